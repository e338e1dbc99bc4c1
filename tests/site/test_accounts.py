from datetime import timedelta

import pytest
from axes.models import AccessAttempt
from django.contrib.auth import get_user
from django.contrib.auth.models import User
from django.db.models import F
from django.test import Client

from scheduler.models import Customer
from scheduler.services.company import accounts
from tests import factories
from tests.factories import PASSWORD

NEW_ADMIN = {"username": "asha", "password1": PASSWORD, "password2": PASSWORD}


@pytest.fixture
def link(db):
    factories.calendar()
    return f"/welcome/{accounts.welcome_token()}/"


def log_in(client, password, name="meera", **request):
    return client.post("/login/", {"username": name, "password": password}, **request)


def lock_out(client):
    return [log_in(client, "wrong").status_code for _ in range(5)]


def test_the_first_start_link_creates_an_admin_who_is_logged_in(client, link):
    assert client.post(link, NEW_ADMIN).url == "/"
    assert get_user(client).is_superuser
    assert not Customer.objects.exists()


def test_the_first_start_offers_example_data(client, link):
    client.post(link, NEW_ADMIN | {"examples": "on"})
    assert Customer.objects.count() > 21


def test_the_link_works_once_even_if_the_admin_is_deleted(client, link):
    client.post(link, NEW_ADMIN)
    assert Client().post(link, NEW_ADMIN | {"username": "other"}).status_code == 404
    assert User.objects.get().delete()
    assert Client().get(link).status_code == 404


def test_the_link_dies_when_an_admin_is_made_in_another_way(client, link):
    factories.admin()
    assert client.get(link).status_code == 404


@pytest.mark.parametrize("token", ["guess", "é", " "])
def test_a_wrong_link_creates_nobody(client, link, token):
    assert client.post(f"/welcome/{token}/", NEW_ADMIN).status_code == 404
    assert not User.objects.exists()


def test_a_weak_password_is_refused_and_the_link_still_works(client, link):
    reply = client.post(link, NEW_ADMIN | {"password1": "password", "password2": "password"})
    assert "too common" in reply.text
    assert client.post(link, NEW_ADMIN).status_code == 302


def test_the_login_page_points_to_the_link_without_showing_it(client, link):
    page = client.get("/login/").text
    assert "no admin account yet" in page
    assert accounts.welcome_token() not in page


def test_five_wrong_passwords_lock_the_account_for_a_while(client, manager):
    assert lock_out(client) == [200, 200, 200, 200, 429]
    assert "locked here for up to 15 minutes" in log_in(client, PASSWORD).text
    assert accounts.is_locked(manager)
    AccessAttempt.objects.update(attempt_time=F("attempt_time") - timedelta(minutes=16))
    assert not accounts.is_locked(manager)
    assert log_in(client, PASSWORD).status_code == 302


def test_a_lock_spares_colleagues_and_the_same_user_elsewhere(client, manager):
    factories.manager("ravi")
    lock_out(client)
    assert log_in(Client(), PASSWORD, "ravi").status_code == 302
    assert log_in(Client(), PASSWORD, REMOTE_ADDR="127.0.0.2").status_code == 302


def test_another_browser_name_does_not_reset_the_count(client, manager):
    replies = [log_in(client, "wrong", HTTP_USER_AGENT=f"Browser {number}") for number in range(5)]
    assert replies[-1].status_code == 429
    assert accounts.is_locked(manager)


@pytest.mark.parametrize("name", ["", "x" * 5000])
def test_an_odd_username_is_only_a_failed_login(client, manager, name):
    assert log_in(client, "wrong", name).status_code == 200


def test_logging_in_never_leads_to_another_site(client, manager):
    reply = client.post("/login/", {"username": "meera", "password": PASSWORD, "next": "//example.com/"})
    assert reply.url == "/"


def test_a_password_change_needs_the_old_one_and_ends_other_sessions(as_manager, manager):
    elsewhere = Client()
    elsewhere.force_login(manager)
    new = {"new_password1": "another long phrase", "new_password2": "another long phrase"}
    assert "entered incorrectly" in as_manager.post("/password/", new | {"old_password": "wrong"}).text
    assert (
        "password is changed"
        in as_manager.post("/password/", new | {"old_password": PASSWORD}, follow=True).text
    )
    assert elsewhere.get("/").url.startswith("/login/")
    assert log_in(Client(), "another long phrase").status_code == 302
