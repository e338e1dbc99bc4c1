from typing import Any

from django import forms
from django.contrib.auth import forms as auth

PASSWORD_HELP = "At least 8 characters. Not a common password, only digits, or like the username."


class NewLoginForm(auth.UserCreationForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["username"].help_text = ""
        self.fields["password1"].help_text = PASSWORD_HELP
        self.fields["password2"].label, self.fields["password2"].help_text = "Password again", ""


class WelcomeForm(NewLoginForm):
    examples = forms.BooleanField(
        label="Add example data",
        required=False,
        initial=True,
        help_text="The paper's January 2005 case, and a small fictional team with next month ready to plan.",
    )


class NewPasswordForm(auth.SetPasswordForm):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["new_password1"].help_text = PASSWORD_HELP
        self.fields["new_password2"].label, self.fields["new_password2"].help_text = "New password again", ""


class PasswordChangeForm(NewPasswordForm, auth.PasswordChangeForm):
    pass
