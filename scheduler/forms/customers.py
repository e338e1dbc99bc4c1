from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django import forms
from django.contrib.auth.models import User
from django.db.models import QuerySet

from scheduler.exchange.customer_columns import CLOCK, COLUMNS, RHYTHM
from scheduler.forms.columns import ColumnForm, field_name
from scheduler.forms.fields import LocatedForm, offer
from scheduler.forms.own_columns import OwnColumnsForm
from scheduler.models import Customer, CustomerClass, Executive
from scheduler.services.access import managed
from scheduler.services.company.classes import anyone_on_an_interval, anyone_with_hours
from scheduler.services.company.customers import (
    SORTS,
    add_closure,
    change_all,
    in_order,
    matching,
    own_headings,
    save_customer,
)
from scheduler.services.errors import Refused
from scheduler.services.rhythms.standing_days import check_standing_days

_MODEL_FIELDS = ["code", "name", "customer_class", "executive", "active"]


class _SavesCustomer(forms.ModelForm):
    def __init__(self, user: User, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        # Only an admin would still see a customer that has no executive.
        offer(self, "executive", managed(Executive, user))
        self.fields["executive"].required = not user.is_superuser

    def saves(self) -> bool:
        """Save if all is well. Otherwise the form holds the reasons."""
        try:
            if self.is_valid():
                save_customer(self.instance)
        except Refused as error:
            self.add_error("code", str(error))
        return self.is_valid()


class QuickAddForm(_SavesCustomer):
    class Meta:
        model = Customer
        fields = ["code", "name", "customer_class", "executive"]

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, prefix="new", **options)
        self.fields["executive"].required = True
        for name in ("customer_class", "executive"):
            self.fields[name].empty_label = None  # type: ignore[attr-defined]


@dataclass(frozen=True)
class FieldGroup:
    title: str
    fields: Sequence[forms.BoundField]

    @property
    def is_open(self) -> bool:
        return any(field.errors or field.value() not in (None, "") for field in self.fields)


class CustomerForm(_SavesCustomer, ColumnForm, OwnColumnsForm, LocatedForm):
    """Every column of the table has a field here: the model's own, the location picker, or one for text."""

    class Meta:
        model = Customer
        fields = _MODEL_FIELDS

    columns = [each for each in COLUMNS.values() if each.attribute not in (*_MODEL_FIELDS, "location")]

    def __init__(self, user: User, *args: Any, **options: Any) -> None:
        super().__init__(user, *args, **options)
        self.add_own_columns(own_headings(managed(Customer, user)))
        customer = self.instance
        placeholders = {
            "visits": customer.customer_class.frequency,
            "leeway": customer.rhythm.leeway if customer.usual_frequency.every_days else None,
            "max_shift": customer.rhythm.max_shift,
            "minutes": customer.customer_class.minutes,
        }
        for name, usual in placeholders.items():
            self.fields[name].widget.attrs["placeholder"] = "" if usual is None else str(usual)
        if customer.standing_picked and customer.standing_days:
            self.fields["standing_days"].help_text = "Picked by Tourweb, and kept. Type another to change it."

    @cached_property
    def sections(self) -> list[FieldGroup]:
        """The first is always in view. A company that only counts visits sees no due dates or hours."""
        titles = dict.fromkeys(["", *(column.section for column in self.columns)])
        sections = [
            FieldGroup(title, [self[field_name(each)] for each in self.columns if each.section == title])
            for title in titles
        ]
        if self.own_fields:
            sections.append(FieldGroup("Your own columns", self.own_fields))
        is_used = {RHYTHM: anyone_on_an_interval, CLOCK: anyone_with_hours}
        return [
            each for each in sections if each.title not in is_used or each.is_open or is_used[each.title]()
        ]

    def full_clean(self) -> None:
        super().full_clean()
        if self.is_bound and not self.errors and "standing_days" in self.changed_data:
            try:
                check_standing_days(self.instance)
            except Refused as error:
                self.add_error("standing_days", str(error))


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
        return in_order(matching(managed(Customer, self.user).filter(**exact), data["q"]), data["sort"])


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
        else:
            change_all(customers, action, data.get(action))
