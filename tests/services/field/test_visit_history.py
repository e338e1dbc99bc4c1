from datetime import date

import pytest

from scheduler.services.field.day_sheet import days_of
from scheduler.services.field.visit_history import agenda_of
from tests import factories
from tests.factories import march
from tests.fieldwork import draft, published, set_today


@pytest.fixture(autouse=True)
def _customers(executive, monkeypatch):
    factories.customers(executive, 3)
    set_today(monkeypatch, march(10))


def visits_on(executive, day):
    return [(visit.code, visit.state) for visit in agenda_of(executive, day, day).visits_on(day)]


def day_of(executive, day):
    return days_of(agenda_of(executive, day, day), day, day)[0]


def test_a_past_visit_is_unmarked_and_todays_is_still_to_do(executive):
    published(executive, {march(9): ["C002", "C001"], march(10): ["C003"]})
    assert visits_on(executive, march(9)) == [("C002", "unmarked"), ("C001", "unmarked")]
    assert visits_on(executive, march(10)) == [("C003", "to_do")]


def test_only_the_latest_published_version_shows(executive):
    draft(executive, {march(10): ["C001"]})
    assert visits_on(executive, march(10)) == []
    published(executive, {march(10): ["C001"]})
    published(executive, {march(10): ["C002"]})
    draft(executive, {march(10): ["C003"]})
    assert visits_on(executive, march(10)) == [("C002", "to_do")]


def test_where_periods_overlap_the_most_recently_published_rules_each_date(executive):
    quarter = {"span": (date(2027, 1, 1), march(31))}
    visits = {date(2027, 2, 1): ["C001"], march(10): ["C001"], march(11): ["C001"]}
    published(executive, visits, **quarter)
    published(executive, {march(10): ["C002"]})
    assert visits_on(executive, date(2027, 2, 1)) == [("C001", "unmarked")]
    assert visits_on(executive, march(10)) == [("C002", "to_do")]
    assert visits_on(executive, march(11)) == []
    published(executive, visits, **quarter)
    assert visits_on(executive, march(10)) == [("C001", "to_do")]


def test_a_corrected_address_shows_at_once(executive):
    executive.customers.update(address="Old Road")
    published(executive, {march(10): ["C001"]})
    executive.customers.update(address="New Road")
    assert day_of(executive, march(10)).stops[0].place.address == "New Road"


def test_a_customer_handed_to_a_colleague_shows_as_the_plan_knew_it(executive):
    executive.customers.update(address="Old Road")
    published(executive, {march(10): ["C001"]})
    executive.customers.update(executive=factories.executive(), name="Renamed", address="Secret Road")
    place = day_of(executive, march(10)).stops[0].place
    assert (place.name, place.address, place.class_name) == ("Shop 1", "Old Road", "A")


def test_a_day_has_its_kilometres_and_its_route_in_visiting_order(executive):
    executive.location = (0, 0)
    executive.customers.filter(code="C001").update(latitude=0, longitude=1)
    executive.customers.filter(code="C002").update(latitude=0, longitude=0.5)
    published(executive, {march(10): ["C002", "C001"]})
    day = day_of(executive, march(10))
    assert day.distance.km == pytest.approx(2 * 111.2, abs=0.1)
    assert "waypoints=0.000000%2C0.500000%7C0.000000%2C1.000000" in day.route_links[0]


def test_a_day_off_says_why(executive):
    executive.calendar.holidays.create(date=march(22), name="Holi")
    published(executive, {})
    assert [day_of(executive, march(n)).off_name for n in (20, 21, 22)] == ["", "Weekly off", "Holi"]
