from typing import Any

from django import forms
from django.contrib.auth.models import User
from django.db.models import Q, QuerySet

from scheduler.forms.fields import LocatedForm, offer
from scheduler.models import Customer, CustomerClass, Executive
from scheduler.services.access import managed
from scheduler.services.company.customers import add_closure

SORTS = {
    "code": "code",
    "name": "name",
    "class": "customer_class__order",
    "executive": "executive__name",
    "address": "address",
    "visits": "visits",
}


class _OwnExecutives(forms.ModelForm):
    def __init__(self, user: User, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        # Only an admin would still see a customer that has no executive.
        offer(self, "executive", managed(Executive, user))
        self.fields["executive"].required = not user.is_superuser


class QuickAddForm(_OwnExecutives):
    class Meta:
        model = Customer
        fields = ["code", "name", "customer_class", "executive"]

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, prefix="new", **options)
        self.fields["executive"].required = True
        for name in ("customer_class", "executive"):
            self.fields[name].empty_label = None  # type: ignore[attr-defined]


class CustomerForm(_OwnExecutives, LocatedForm):
    class Meta:
        model = Customer
        fields = [
            *QuickAddForm.Meta.fields,
            "address",
            "closed_weekdays",
            "closed_dates",
            "visits",
            "active",
        ]
        help_texts = {"code": "Plans know a customer by its code: under another, it counts as new."}


class FilterForm(forms.Form):
    q = forms.CharField(required=False)
    executive = forms.ModelChoiceField(Executive.objects.none(), required=False, empty_label="All executives")
    customer_class = forms.ModelChoiceField(
        CustomerClass.objects.all(), required=False, empty_label="All classes"
    )
    active = forms.ChoiceField(
        required=False, choices=[("", "Active or not"), ("True", "Active"), ("False", "Inactive")]
    )
    sort = forms.ChoiceField(
        required=False, choices=[(sign + key, key) for key in SORTS for sign in ("", "-")]
    )

    def __init__(self, user: User, data: Any) -> None:
        super().__init__(data)
        self.user = user
        offer(self, "executive", managed(Executive, user))

    def customers(self) -> QuerySet[Customer]:
        if not self.is_valid():
            return Customer.objects.none()
        data = self.cleaned_data
        exact = {name: data[name] for name in ("executive", "customer_class", "active") if data[name]}
        customers = managed(Customer, self.user).filter(**exact)
        if words := data["q"]:
            customers = customers.filter(
                Q(code__icontains=words) | Q(name__icontains=words) | Q(address__icontains=words)
            )
        key = data["sort"].removeprefix("-") or "code"
        return customers.order_by("-" * data["sort"].startswith("-") + SORTS[key], "code")


class BulkForm(forms.Form):
    ACTIONS = {
        "customer_class": "Set the class",
        "executive": "Move to an executive",
        "closure": "Add a closure",
        "deactivate": "Deactivate",
        "activate": "Activate",
    }
    action = forms.ChoiceField(choices=list(ACTIONS.items()))
    customer_class = forms.ModelChoiceField(CustomerClass.objects.all(), required=False, empty_label=None)
    executive = forms.ModelChoiceField(Executive.objects.none(), required=False, empty_label=None)
    closed_weekdays = forms.CharField(required=False)
    closed_dates = forms.CharField(required=False)
    all_matching = forms.BooleanField(required=False)

    def __init__(self, user: User, data: Any = None) -> None:
        super().__init__(data, prefix="bulk")
        offer(self, "executive", managed(Executive, user))

    def clean(self) -> dict[str, Any]:
        data = self.cleaned_data
        action = data.get("action")
        if action == "closure":
            closures = ("closed_weekdays", "closed_dates")
            if not any(map(data.get, closures)):
                raise forms.ValidationError("Type the weekdays or the dates of the closure.")
            for name in filter(data.get, closures):
                data[name] = Customer._meta.get_field(name).clean(data[name], None)  # type: ignore[union-attr]
        elif action in data and not data[action]:
            raise forms.ValidationError("Choose what to change it to.")
        return data

    def apply(self, customers: QuerySet[Customer]) -> None:
        data = self.cleaned_data
        action = data["action"]
        if action == "closure":
            add_closure(customers, data["closed_weekdays"], data["closed_dates"])
        elif action in ("activate", "deactivate"):
            customers.update(active=action == "activate")
        else:
            customers.update(**{action: data[action]})
