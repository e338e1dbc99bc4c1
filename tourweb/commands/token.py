"""`tourweb token USERNAME`. It prints the token and nothing else, so that a script can capture it."""

import argparse

from scheduler.services.errors import Refused
from tourweb import startup


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("username", metavar="USERNAME", help="the user as whom the token acts")
    parser.add_argument("--name", default="Made with tourweb token", help="what the API tokens page calls it")
    parser.add_argument("--read-only", action="store_true", help="it can see, and change nothing")


@startup.with_plain_errors
def run(arguments: argparse.Namespace) -> int:
    startup.load_django()
    from django.contrib.auth.models import User

    from scheduler.forms.tokens import TokenForm
    from scheduler.services.company.tokens import issue
    from scheduler.services.installation.upgrades import is_behind

    form = TokenForm({"name": arguments.name, "read_only": arguments.read_only})
    if not form.is_valid():
        raise Refused(f"--name: {form.errors['name'][0]}")
    if is_behind():
        raise Refused(
            f"{startup.where_the_data_is()}, which is empty or from an older Tourweb. "
            "Set TOURWEB_DATA or DATABASE_URL as the server has it, or run `tourweb serve` first."
        )
    user = User.objects.filter(username=arguments.username).first()
    if user is None:
        raise Refused(f"There is no user {arguments.username!r}. Give the name with which they log in.")
    print(issue(user, **form.cleaned_data))
    return 0
