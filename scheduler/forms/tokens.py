from django import forms

from scheduler.models.tokens import ApiToken


class TokenForm(forms.ModelForm):
    class Meta:
        model = ApiToken
        fields = ["name", "read_only"]
        labels = {"name": "What will use it", "read_only": "Read-only: it can see, and change nothing"}
        widgets = {"name": forms.TextInput({"placeholder": "Our CRM"})}
