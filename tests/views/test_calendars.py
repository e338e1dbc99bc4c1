from datetime import date

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from scheduler.models import HolidayCalendar
from tests import factories
from tests.exchange.spreadsheets import SAMPLES
from tests.views.pages import text_of


@pytest.fixture
def calendar(db, client):
    client.force_login(factories.admin())
    return factories.calendar()


def post(client, name, calendar, **boxes):
    return client.post(reverse(name, args=[calendar.pk]), {"year": 2027, **boxes}, follow=True)


def uploaded(client, calendar, content):
    return post(client, "calendar_upload", calendar, file=SimpleUploadedFile("holidays", content))


def days(calendar):
    return [str(day) for day in calendar.holidays.values_list("date", flat=True)]


def test_a_year_is_filled_and_a_deleted_holiday_comes_back_only_on_request(client, calendar):
    assert "2027 has no holidays yet" in text_of(client.get(calendar.year_url(2027)))
    assert "Karnataka" in text_of(client.get(reverse("calendar_states"), {"country": "IN"}))
    assert "Tue 26 Jan Republic Day" in text_of(
        post(client, "calendar_fill", calendar, country="IN", state="KA")
    )

    holiday = calendar.holidays.get(date=date(2027, 1, 26))
    deleted = client.post(reverse("admin:scheduler_holiday_delete", args=[holiday.pk]), {"post": "yes"})
    assert deleted.url == calendar.year_url(2027)
    assert "Left out 1 that" in text_of(post(client, "calendar_fill", calendar, country="IN", state="KA"))
    assert "2027-01-26" not in days(calendar)
    post(client, "calendar_restore", calendar, date="2027-01-26")
    assert "2027-01-26" in days(calendar)


@pytest.mark.parametrize(
    "boxes", [{"country": "XX"}, {"country": "US", "state": "KA"}, {"country": "IN", "year": 0}]
)
def test_a_place_or_year_that_does_not_exist_fills_nothing(client, calendar, boxes):
    assert "Choose a country" in text_of(post(client, "calendar_fill", calendar, **boxes))
    assert days(calendar) == []


def test_only_the_ticked_holidays_of_a_calendar_file_are_added(client, calendar):
    page = uploaded(client, calendar, (SAMPLES / "holidays.ics").read_bytes())
    assert "also has holidays in 2028." in text_of(page) and "“Budget meeting” is not" in text_of(page)
    url = page.redirect_chain[-1][0]
    client.post(url, {"year": 2027, "last_year": 2028})
    client.post(url, {"action": "add", "date": ["2027-11-25", "2028-01-01", "2027-06-06"]})
    assert days(calendar) == ["2027-11-25", "2028-01-01"]


def test_a_spreadsheets_dates_are_asked_about_first(client, calendar):
    page = uploaded(client, calendar, b"Date,Holiday\n01/05/2027,May Day\n")
    assert "could be read two ways" in text_of(page) and "Add the ticked" not in text_of(page)
    answer = {"answer-dates": "dmy", "year": 2027, "last_year": 2027}
    assert "Sat 1 May 2027 May Day" in text_of(client.post(page.redirect_chain[-1][0], answer, follow=True))


def test_a_file_that_holds_no_holidays_gets_a_message(client, calendar):
    assert "not a spreadsheet" in text_of(uploaded(client, calendar, b"%PDF-1.7"))


def test_a_new_calendar_is_checked_and_then_shown(client, calendar):
    add = reverse("admin:scheduler_holidaycalendar_add")
    boxes = {
        "name": "Gulf",
        "weekly_offs": "fridays",
        "half_days": "",
        "half_day_least": 1,
        "half_day_most": 2,
    }
    assert "does not say which weeks" in text_of(client.post(add, boxes | {"half_days": "alternate Sat"}))
    assert "cannot be above the most" in text_of(client.post(add, boxes | {"half_day_least": 3}))
    assert "Gulf Weekly offs: Fri" in text_of(client.post(add, boxes, follow=True))


def test_with_no_calendar_the_page_says_how_to_add_one(client, calendar):
    HolidayCalendar.objects.all().delete()
    assert "No calendar yet" in text_of(client.get(reverse("calendars")))


def test_a_manager_cannot_fill_a_calendar(calendar, as_manager):
    assert post(as_manager, "calendar_fill", calendar, country="IN").status_code == 403
    assert days(calendar) == []


def test_a_countrys_other_categories_are_offered_and_filled(client, calendar):
    assert 'value="de_facto"' in client.get(reverse("calendar_states"), {"country": "SE"}).content.decode()
    assert "Midsummer Eve" not in text_of(post(client, "calendar_fill", calendar, country="SE"))
    filled = post(client, "calendar_fill", calendar, country="SE", categories="de_facto")
    assert "Fri 25 Jun Midsummer Eve" in text_of(filled)
