from typing import Any

from django import forms

from scheduler.engine.limits import MAX_CLASSES
from scheduler.exchange.customer_columns import COLUMNS
from scheduler.forms.columns import ColumnForm
from scheduler.models import CustomerClass
from scheduler.models.rhythms import USUAL_VISIT_MINUTES
from scheduler.services.company.classes import check_classes
from scheduler.services.errors import Refused


class ClassForm(ColumnForm):
    columns = [COLUMNS[key] for key in ("frequency", "leeway", "max_shift", "minutes")]
    skips_holidays = forms.TypedChoiceField(
        label="On a day off",
        choices=[(False, "Move"), (True, "Skip")],
        coerce=lambda text: text == "True",
        initial=False,
    )

    class Meta:
        model = CustomerClass
        fields = ["name", "weight", "order", "min_gap", "ideal_gap", "skips_holidays"]

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.keep_if_left_out(["min_gap", "ideal_gap", "skips_holidays"])
        self.fields["visits"].required = True
        owner = f"class {self.instance}" if self.instance.pk else "a new class"
        for field in self.fields.values():
            field.widget.attrs["aria-label"] = f"{field.label} of {owner}"
            field.help_text = ""
        placeholders = {
            "min_gap": "auto",
            "ideal_gap": "auto",
            "leeway": self.instance.rhythm.frequency.default_leeway if self.instance.pk else "auto",
            "max_shift": "no limit",
            "minutes": f"{USUAL_VISIT_MINUTES} min",
            "visits": "4 a month",
            "name": "New class",
        }
        for name, text in placeholders.items():
            self.fields[name].widget.attrs["placeholder"] = text
        if not self.instance.pk:
            self.initial["order"] = CustomerClass.objects.count() + 1

    def clean(self) -> dict[str, Any] | None:
        data = super().clean()
        if self.instance.frequency is None and "visits" not in self.errors:
            self.add_error("visits", "Say how often, as in “4 a month” or “weekly”.")
        return data


class _Classes(forms.BaseModelFormSet):
    def clean(self) -> None:
        super().clean()
        names = [form.cleaned_data["name"] for form in self.forms if "name" in form.cleaned_data]
        deleted = [form.instance for form in self.initial_forms if form.cleaned_data.get("DELETE")]
        try:
            check_classes(names, [each for each in deleted if each.pk])
        except Refused as error:
            raise forms.ValidationError(str(error)) from error


ClassFormSet = forms.modelformset_factory(
    CustomerClass,
    ClassForm,
    formset=_Classes,
    can_delete=True,
    can_delete_extra=False,
    max_num=MAX_CLASSES,
    validate_max=True,
)
