import re
from datetime import timedelta

import pytest
from django.contrib.auth.models import User
from django.test import Client
from django.urls import reverse
from django.utils import timezone

from scheduler.models import Executive, Invitation
from scheduler.services.access import Role, role_of
from scheduler.services.company import tokens
from scheduler.services.field import feed_links
from tests import factories

NEW_LOGIN = {"username": "nina", "password1": factories.PASSWORD, "password2": factories.PASSWORD}
NEW_PASSWORD = {"new_password1": "another long one", "new_password2": "another long one"}


def invite(client, executive):
    page = client.post(reverse("invite", args=[executive.pk]), follow=True)
    link = re.search(r"/invitation/[\w-]+/", page.text)
    return link[0] if link else page.text


def test_an_executive_makes_their_own_login_once(as_manager, executive):
    link, phone = invite(as_manager, executive), Client()
    assert link.split("/")[2] not in str(list(Invitation.objects.values()))
    assert [phone.get(link).status_code for _ in range(2)] == [200, 200]
    assert (
        "too common" in phone.post(link, NEW_LOGIN | {"password1": "password", "password2": "password"}).text
    )
    assert "already exists" in phone.post(link, NEW_LOGIN | {"username": "Meera"}).text

    assert "No published plan" in phone.post(link, NEW_LOGIN, follow=True).text
    nina = User.objects.get(username="nina")
    assert (role_of(nina), nina.executive) == (Role.EXECUTIVE, executive)
    assert Client().post(link, NEW_LOGIN | {"username": "second"}).status_code == 404
    assert not User.objects.filter(username="second").exists()


def test_a_forgotten_password_is_set_anew_and_the_lost_phone_is_logged_out(as_manager, executive):
    lost_phone, new_phone = Client(), Client()
    lost_phone.post(invite(as_manager, executive), NEW_LOGIN)
    assert lost_phone.get("/field/").status_code == 200
    executive.refresh_from_db()
    secret = tokens.issue(executive.user, "Thief")
    feed_links.renew(executive, executive.user)
    assert feed_links.working_tokens()
    new_phone.post(invite(as_manager, executive), NEW_PASSWORD)
    assert [phone.get("/field/").status_code for phone in (lost_phone, new_phone)] == [302, 200]
    assert User.objects.get(username="nina").check_password("another long one")
    assert tokens.recognise(secret) is None and not feed_links.working_tokens()


def a_week_passes(client, executive):
    Invitation.objects.update(expires_at=timezone.now() - timedelta(seconds=1))


ENDINGS = {
    "expired": a_week_passes,
    "replaced": invite,
    "cancelled": lambda client, executive: client.post(reverse("invite_cancel", args=[executive.pk])),
    "manager unassigned": lambda client, executive: executive.managers.clear(),
    "manager turned off": lambda client, executive: executive.managers.update(is_active=False),
    "executive inactive": lambda client, executive: Executive.objects.update(active=False),
    "login given otherwise": lambda client, executive: Executive.objects.update(user=factories.user("sam")),
}


@pytest.mark.parametrize("ending", ENDINGS)
def test_a_link_ends(as_manager, executive, ending):
    link = invite(as_manager, executive)
    assert Client().get(link).status_code == 200
    ENDINGS[ending](as_manager, executive)
    assert Client().post(link, NEW_LOGIN).status_code == 404
    assert not User.objects.filter(username="nina").exists()


@pytest.mark.parametrize("make_login", [factories.admin, factories.manager])
def test_a_manager_cannot_take_over_a_login_that_sees_more(as_manager, executive, make_login):
    Executive.objects.update(user=make_login("boss"))
    assert "only an admin can set its password" in invite(as_manager, executive)
    assert not Invitation.objects.exists()


def test_a_link_ends_when_its_login_is_promoted(as_manager, executive):
    Executive.objects.update(user=factories.user("nina"))
    link = invite(as_manager, executive)
    User.objects.filter(username="nina").update(is_superuser=True)
    assert Client().post(link, NEW_PASSWORD).status_code == 404
