"""An account as an admin sees it: a name, a password, a role and the executives that go with it."""

from typing import Any

from django import forms
from django.contrib.auth import password_validation
from django.contrib.auth.forms import UsernameField
from django.contrib.auth.models import User

from scheduler.forms.accounts import PASSWORD_HELP
from scheduler.models import Executive
from scheduler.services.access import Role, own_executive, role_of
from scheduler.services.company import accounts

ROLES = {
    Role.MANAGER: "Manager: plans for the executives assigned below",
    Role.EXECUTIVE: "Executive: sees their own published plans and marks their visits",
    Role.ADMIN: "Admin: sees and changes everything, users included",
}


def _password_field(label: str, help_text: str = "") -> forms.CharField:
    widget = forms.PasswordInput({"autocomplete": "new-password", "class": "vTextField"})
    return forms.CharField(label=label, help_text=help_text, strip=False, widget=widget)


class UserForm(forms.ModelForm):
    password1 = _password_field("Password", PASSWORD_HELP)
    password2 = _password_field("Password again")
    role = forms.ChoiceField(choices=ROLES, widget=forms.RadioSelect, initial=Role.MANAGER)
    manages = forms.ModelMultipleChoiceField(
        Executive.objects.all(),
        label="Assigned executives",
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text="A manager sees only these. Executives are added on the site's Executives page.",
    )
    own = forms.ModelChoiceField(
        Executive.objects.all(),
        label="Is the executive",
        required=False,
        empty_label="None",
        help_text="Whose visits this person makes. A manager may be an executive too.",
    )
    editor: User

    class Meta:
        model = User
        fields = ["username", "first_name", "last_name", "is_active"]
        field_classes = {"username": UsernameField}
        labels = {"is_active": "Can log in"}
        help_texts = {"username": "", "is_active": "Untick it when someone leaves. Their plans stay."}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if user := self.instance.pk and self.instance:
            self.initial.update(
                role=role_of(user), manages=list(user.managed_executives.all()), own=own_executive(user)
            )
            self.fields["password1"].label = "New password"
            self.fields["password1"].help_text = f"Leave it empty to keep the old one. {PASSWORD_HELP}"
            self.fields["password1"].required = self.fields["password2"].required = False

    def clean_username(self) -> str:
        name: str = self.cleaned_data["username"]
        if User.objects.filter(username__iexact=name).exclude(pk=self.instance.pk).exists():
            raise forms.ValidationError("Another user has this username. Choose a different one.")
        return name

    def clean_own(self) -> Executive | None:
        own: Executive | None = self.cleaned_data["own"]
        if own and own.user_id not in (None, self.instance.pk):
            raise forms.ValidationError(f"{own} logs in as {own.user}. Take that away from {own.user} first.")
        return own

    def clean(self) -> dict[str, Any]:
        super().clean()
        self._check_password()
        self._check_role()
        return self.cleaned_data

    def _check_password(self) -> None:
        data = self.cleaned_data
        if data.get("password1") != data.get("password2"):
            self.add_error("password2", "The two passwords differ. Type both again.")
        elif data.get("password1"):
            names = {name: data.get(name, "") for name in ("username", "first_name", "last_name")}
            try:
                password_validation.validate_password(data["password1"], User(**names))
            except forms.ValidationError as error:
                self.add_error("password1", error)

    def _check_role(self) -> None:
        data = self.cleaned_data
        if self.instance == self.editor and (data.get("role") != Role.ADMIN or not data["is_active"]):
            self.add_error("role", "You cannot take away your own access. Another admin can.")
        if data.get("role") != Role.EXECUTIVE:
            return
        if data.get("manages"):
            self.add_error(
                "manages", "Only a manager has assigned executives. Untick them, or choose Manager."
            )
        if data["is_active"] and not data.get("own") and "own" not in self.errors:
            self.add_error("own", "Choose which executive this person is.")

    def save_account(self) -> None:
        data, user = self.cleaned_data, self.instance
        if data["password1"]:
            user.set_password(data["password1"])
            accounts.unlock(user)
        user.save()
        accounts.assign(user, Role(data["role"]), data["manages"], data["own"])
