import re

from django.urls import reverse

from scheduler.models import ApiToken
from tests import factories

PAGE = "/tokens/"


def make(client, **fields):
    return re.findall(r'value="(tourweb_[^"]+)"', client.post(PAGE, {"name": "Our CRM", **fields}).text)


def status_with(client, secret, method="get"):
    return client.generic(
        method.upper(), "/api/v1/classes", headers={"Authorization": f"Bearer {secret}"}
    ).status_code


def test_a_token_is_shown_once_stored_hashed_and_ends_when_revoked(as_manager):
    [secret] = make(as_manager)
    assert make(as_manager) == []  # the page, reloaded
    token = ApiToken.objects.get()
    assert secret not in as_manager.get(PAGE).text + str(vars(token)) + str(dict(as_manager.session))
    assert "Never" in as_manager.get(PAGE).text
    assert status_with(as_manager, secret) == 200
    assert "15 Feb 2027" in as_manager.get(PAGE).text
    as_manager.post(reverse("api_token_revoke", args=[token.pk]))
    assert status_with(as_manager, secret) == 401


def test_a_read_only_token_only_reads(as_manager):
    [secret] = make(as_manager, read_only="on")
    assert (status_with(as_manager, secret), status_with(as_manager, secret, "post")) == (200, 403)


def test_only_an_admin_sees_the_tokens_of_others(as_manager):
    make(as_manager, name="Hers")
    as_manager.force_login(factories.manager("omar"))
    assert "Hers" not in as_manager.get(PAGE).text
    as_manager.force_login(factories.admin())
    assert "acts as meera" in as_manager.get(PAGE).text
