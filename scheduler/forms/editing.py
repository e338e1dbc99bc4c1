from django import forms

from scheduler.forms.fields import DayField
from scheduler.services.plans.editing import Action, Edit


class CellForm(forms.Form):
    code = forms.CharField(strip=False)
    day = DayField()


class RevisionForm(forms.Form):
    """The revision that the user's page shows, by which a clash with another editor is caught."""

    revision = forms.IntegerField(min_value=0)


class EditForm(CellForm, RevisionForm):
    action = forms.TypedChoiceField(choices=[(action, action) for action in Action], coerce=Action)
    to = DayField(required=False)
    time = forms.TimeField(required=False)

    def clean_time(self) -> int | None:
        time = self.cleaned_data["time"]
        return None if time is None else 60 * time.hour + time.minute

    def edit(self) -> Edit:
        return Edit(**{name: self.cleaned_data[name] for name in ("action", "code", "day", "to", "time")})
