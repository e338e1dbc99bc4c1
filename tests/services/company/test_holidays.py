from datetime import date

import pytest
from django.urls import reverse

from scheduler.exchange.holidays import FoundHolidays
from scheduler.models import HolidayCalendar
from scheduler.services.company import holidays
from scheduler.services.company.calendar_year import year_of
from tests import factories
from tests.views.pages import text_of

REPUBLIC_DAY, RAJYOTSAVA, CHRISTMAS = date(2027, 1, 26), date(2027, 11, 1), date(2027, 12, 25)


@pytest.fixture
def calendar(db):
    return HolidayCalendar.objects.create(name="South", weekly_offs="Sun, 2nd Sat, 4th Sat", half_days="Sat")


def names(calendar):
    return dict(calendar.holidays.values_list("date", "name"))


def test_a_state_adds_its_own_holidays_to_the_countrys(calendar):
    holidays.fill(calendar, "IN", "", 2027)
    assert names(calendar)[REPUBLIC_DAY] == "Republic Day" and RAJYOTSAVA not in names(calendar)
    holidays.fill(calendar, "IN", "KA", 2027)
    assert "Rajyotsava" in names(calendar)[RAJYOTSAVA]


def test_filling_again_undoes_no_edit_or_deletion(calendar):
    calendar.holidays.create(date=date(2027, 8, 15), name="Ours, and deleted after the fill")
    holidays.fill(calendar, "IN", "KA", 2027)
    calendar.holidays.filter(date=REPUBLIC_DAY).update(name="Renamed")
    calendar.holidays.filter(date=RAJYOTSAVA).update(date=date(2027, 11, 2))
    calendar.holidays.filter(date__in=[CHRISTMAS, date(2027, 8, 15)]).delete()
    edited = names(calendar)
    holidays.fill(calendar, "IN", "KA", 2027)
    assert names(calendar) == edited
    assert [row.date for row in holidays.removed(calendar)] == [date(2027, 8, 15), RAJYOTSAVA, CHRISTMAS]


@pytest.fixture
def fill_with(calendar, monkeypatch):
    def fill(name, *days):
        found = FoundHolidays(range(2027, 2028), {date(2027, 3, day): name for day in days})
        monkeypatch.setattr(holidays, "public_holidays", lambda *_: found)
        return holidays.fill(calendar, "IN", "", 2027)[0]

    return fill


def test_a_deleted_festival_stays_away_when_the_library_moves_it(calendar, fill_with):
    fill_with("Eid (estimated)", 10)
    calendar.holidays.all().delete()
    fill_with("Eid", 11)
    assert names(calendar) == {} and not holidays.corrections(calendar, 2027)


@pytest.mark.parametrize(
    ("accept", "after"),
    [("yes", {date(2027, 3, 11): "Eid"}), ("", {date(2027, 3, 10): "Eid (estimated)"})],
)
def test_a_corrected_date_is_offered_once(calendar, fill_with, client, accept, after):
    fill_with("Eid (estimated)", 10)
    (offer,) = fill_with("Eid", 11)
    assert (offer.corrects, offer.was_removed) == (date(2027, 3, 10), False)
    client.force_login(factories.admin())
    assert "moved Eid from Wed 10 Mar to Thu 11 Mar" in text_of(client.get(calendar.year_url(2027)))
    for _ in range(2):
        client.post(reverse("calendar_correct", args=[calendar.pk]), {"date": "2027-03-11", "accept": accept})
    fill_with("Eid", 11)
    assert names(calendar) == after and not holidays.corrections(calendar, 2027)


def test_a_further_day_of_a_festival_is_added(calendar, fill_with):
    fill_with("Eid", 10)
    fill_with("Eid", 10, 11)
    assert [day.day for day in names(calendar)] == [10, 11]


def test_the_librarys_other_categories_come_on_request(calendar):
    holidays.fill(calendar, "SE", "", 2027)
    assert date(2027, 6, 25) not in names(calendar)
    holidays.fill(calendar, "SE", "", 2027, ["de_facto"])
    assert names(calendar)[date(2027, 6, 25)] == "Midsummer Eve"


def test_a_year_that_the_library_knows_only_in_part_is_said_to_be(calendar):
    assert "incomplete" in holidays.fill(calendar, "IN", "", 2099)[1][0]


def test_the_year_at_a_glance(calendar):
    holidays.add(calendar, {date(2027, 5, 1): "May Day", date(2027, 5, 2): "On a Sunday"})
    may = year_of(calendar, 2027).months[4]
    kinds = {
        kind: [day.date.day for day in may.days if day.kind == kind]
        for kind in ("weekly_off", "half_day", "holiday")
    }
    assert kinds == {"weekly_off": [2, 8, 9, 16, 22, 23, 30], "half_day": [15, 29], "holiday": [1]}
    assert may.working_days == 23
    assert [[day and day.date.day for day in week] for week in may.weeks[::5]] == [
        [None] * 5 + [1, 2],
        [31] + [None] * 6,
    ]
