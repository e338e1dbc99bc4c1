import pytest

from scheduler.services.company.tokens import recognise
from tourweb.cli import main


@pytest.fixture
def command(capsys):
    return lambda *words: (main(["token", *words]), *capsys.readouterr())


def test_it_prints_the_token_alone(command, manager):
    code, printed, complaints = command("meera", "--read-only", "--name", "Reports")
    token = recognise(printed.removesuffix("\n"))
    assert (code, complaints) == (0, "")
    assert (token.user, token.name, token.read_only) == (manager, "Reports", True)


def test_a_script_captures_nothing_for_an_unknown_or_inactive_user(command, manager):
    manager.is_active = False
    manager.save()
    for name, cause in (("omar", "no user 'omar'"), ("meera", "cannot log in")):
        code, printed, complaints = command(name)
        assert code != 0 and printed == "" and cause in complaints
