from django import forms

from scheduler.forms.fields import LocationField

LARGEST_ID = 2**63 - 1


class PickerForm(forms.Form):
    location = LocationField()
    executive = forms.IntegerField(required=False, min_value=1, max_value=LARGEST_ID)
    is_base = forms.BooleanField(required=False)


class WaitForm(forms.Form):
    """How many of a map's roads were lacking, and how often in a row."""

    lacking = forms.IntegerField()
    tries = forms.IntegerField()


class DecisionForm(forms.Form):
    """The doubtful results that were ticked. Any that are not the user's are passed over later."""

    placing = forms.Field(widget=forms.MultipleHiddenInput)
    reject = forms.BooleanField(required=False)

    def clean_placing(self) -> list[int]:
        one_id = forms.IntegerField(min_value=1, max_value=LARGEST_ID)
        return [one_id.clean(text) for text in self.cleaned_data["placing"]]


class SwapForm(forms.Form):
    """Neither field stands for every customer whose swap would bring them into the region."""

    base = forms.BooleanField(required=False)
    customer = forms.IntegerField(required=False, min_value=1, max_value=LARGEST_ID)
