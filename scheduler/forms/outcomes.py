from django import forms

from scheduler.forms.fields import DayField
from scheduler.models import Outcome
from scheduler.models.outcomes import MAX_NOTE_LENGTH


class NoteField(forms.CharField):
    def to_python(self, value: str | None) -> str:
        # A browser counts a line break as one character, then sends two.
        return (super().to_python(value) or "").replace("\r\n", "\n")


class SearchForm(forms.Form):
    q = forms.CharField(required=False, max_length=100)


class VisitForm(forms.Form):
    day = DayField()
    code = forms.CharField(max_length=50, strip=False)


class OutcomeForm(VisitForm):
    kind = forms.TypedChoiceField(choices=Outcome.Kind, coerce=Outcome.Kind, required=False, empty_value=None)
    note = NoteField(required=False, max_length=MAX_NOTE_LENGTH)
    shown_note = NoteField(required=False)
    made_at = forms.DateTimeField(required=False)  # from a phone's outbox, which may send it days later

    @property
    def new_note(self) -> str | None:
        """None unless the note was changed here, so that a tap on an old page keeps a newer note."""
        note: str = self.cleaned_data["note"]
        return None if note == self.cleaned_data["shown_note"] else note
