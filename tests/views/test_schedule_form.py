"""The scheduling and replan forms, sent as a browser sends them."""

import re
from html.parser import HTMLParser

import pytest

from scheduler.engine import DayOff, Fix, Rhythm
from scheduler.models import CustomerClass, Executive, Run
from scheduler.models.choices import Choices
from scheduler.services.planning.opening import plan_as_usual
from tests import factories
from tests.factories import MARCH, march
from tests.fieldwork import set_today
from tests.views.pages import text_of


class _Fields(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.values, self.folded, self._folds, self._select = {}, set(), [], None
        self.feed(html[html.rindex('<form method="post"') :])

    def handle_starttag(self, tag, attrs):
        attrs = dict(attrs)
        if tag == "details":
            self._folds.append("open" not in attrs)
        elif tag == "select":
            self._select = attrs["name"]
        elif tag == "option" and "selected" in attrs:
            self._add(self._select, attrs)
        elif tag == "input" and (attrs["type"] not in ("radio", "checkbox") or "checked" in attrs):
            self._add(attrs["name"], attrs)

    def handle_endtag(self, tag):
        if tag == "details":
            self._folds.pop()

    def _add(self, name, attrs):
        self.values[name] = attrs.get("value", "")
        if any(self._folds) or attrs.get("type") == "hidden":
            self.folded.add(name)


class Form:
    def __init__(self, client, url, query=None):
        self.client, self.url, self.page = client, url, client.get(url, query)
        fields = _Fields(self.page.text)
        self.values, self.in_view = fields.values, fields.values.keys() - fields.folded
        self.text = text_of(self.page)
        self.marked = re.findall(r'data-field="id_([\w-]+)" data-usual="(\d+)">', self.page.text)

    def send(self, **changed):
        response = self.client.post(self.url, self.values | changed)
        assert response.status_code == 302, text_of(response)
        return factories.finish(Run.objects.first())

    def fit(self, **changed):
        return text_of(self.client.post("/plans/new/fit/", self.values | changed))


@pytest.fixture
def opened(as_manager, executive):
    factories.customers(executive, 6)
    usual = {"executive": executive.pk, "month": "2027-03"}
    return lambda **query: Form(as_manager, "/plans/new/", usual | query)


def field(prefix, class_name):
    return f"{prefix}-{factories.classes()[class_name].pk}"


def test_the_papers_case_shows_five_fields_and_decides_nothing(opened):
    form = opened()
    assert form.in_view == {"min_per_day", "max_per_day", *(field("visits", name) for name in "ABC")}
    assert (form.marked, form.send().snapshot.choices) == ([], Choices())
    assert not {"Hours", "Travel", "How often"} & set(re.findall("Hours|Travel|How often", form.text))


def test_each_difference_is_marked_until_it_is_reset(opened):
    visits, weight = field("visits", "A"), field("weight", "B")
    opened().send(**{"max_per_day": 3, visits: 5, weight: 2, "day-2027-03-02": "leave"})
    form = opened()
    assert form.marked == [(visits, "8"), ("max_per_day", "8"), (weight, "10")]
    assert weight in form.in_view
    assert re.findall(r'data-label="([\w ]+)"[^>]+differs" data-usual="work"', form.page.text) == [
        "Tue 2 Mar"
    ]
    assert form.send(**dict(form.marked), **{"day-2027-03-02": "work"}).snapshot.choices == Choices()


def test_fixes_are_listed_and_each_can_be_reset(opened, manager, executive):
    fix = Fix(day_limits={march(3): (0, 9)}, rhythms={"C001": Rhythm(2, 3, 4)})
    factories.finish(
        plan_as_usual(manager, executive, MARCH, march(31), fix=fix, fixed_for={"C001": (8, None)})
    )
    form = opened()
    assert "Wed 3 Mar: 0 to 9 visits Reset C001: 2 visits, at least 3 working days apart Reset" in form.text
    assert form.send().snapshot.choices.fix == fix
    assert form.send(reset="customers").snapshot.choices.fix == Fix(day_limits=fix.day_limits)


def test_a_weekly_off_can_be_worked_but_a_holiday_cannot(opened, executive):
    executive.calendar.holidays.create(date=march(22), name="Holi")
    form = opened()
    assert "Working days 27" in form.fit(**{"day-2027-03-07": "work"})
    days_off = form.send(**{"day-2027-03-07": "work", "day-2027-03-22": "work"}).problem.days_off
    assert (march(7) in days_off, days_off[march(22)]) == (False, DayOff.HOLIDAY)


def test_a_month_that_has_begun_is_planned_from_today_unless_asked(opened, monkeypatch):
    set_today(monkeypatch, march(22))
    rest = opened()
    assert "the plan starts on Mon 22 Mar" in rest.text
    assert "Working days 9 Visits needed 12" in rest.fit()
    assert rest.send().problem.start == march(22)
    whole = opened(whole=1)
    assert "its past days will get visits too" in whole.text
    assert whole.send().plans.get().visit_count == 36


def test_a_month_under_way_goes_on_from_its_published_plan(opened, manager, executive, monkeypatch):
    published = factories.published_plan(manager, executive)
    set_today(monkeypatch, march(15))
    form = opened()
    assert "the days before Mon 15 Mar stay as they happened" in form.text
    past = {day: list(codes) for day, codes in form.send().problem.replan.fixed.items()}
    assert past == {day: codes for day, codes in published.visits.items() if day < march(15)}


def test_visits_each_says_whom_it_leaves_out(opened, executive):
    executive.customers.filter(code="C001").update(visits=3)
    CustomerClass.objects.filter(name="C").update(visits=None, every_days=7)
    form = opened()
    assert "Changes nothing for the 1 with its own frequency" in form.text
    assert ("C 2 weekly" in form.text, field("visits", "C") in form.values) == (True, False)
    assert "even out the days" not in form.text


def test_the_fit_box_counts_hours(opened):
    Executive.objects.update(workday="09:00-13:00")
    CustomerClass.objects.update(minutes=90)
    assert "Hours of visits 54 of 108 The visits fit, and leave 2 h a day for driving" in opened().fit()
    CustomerClass.objects.update(minutes=200)
    page = opened().fit()
    assert ("12 h more than the workdays hold" in page, "Use " in page) == (True, False)


def test_the_travel_choice_is_remembered_for_the_executive(opened, executive):
    Executive.objects.update(latitude=22.5, longitude=88.3)
    assert "km_weight" not in opened().values
    executive.customers.filter(code="C001").update(latitude=22.6, longitude=88.3)
    opened().send(time_limit=1)
    assert Executive.objects.get().km_weight is None
    assert opened().send(km_weight=100, time_limit=1).problem.km_weight == 100
    assert opened(month="2027-04").values["km_weight"] == "100"
    assert opened().send(km_weight=0, mode="preemptive", time_limit=1).problem.km_weight == 0
    assert opened(month="2027-04").values["km_weight"] == "100"


def test_a_replan_takes_the_executives_limits_of_today(as_manager, manager, executive):
    factories.customers(executive, 6)
    url = f"/plans/{factories.published_plan(manager, executive).pk}/replan/"
    Executive.objects.update(max_per_day=3)
    run = Form(as_manager, url).send()
    assert (run.problem.max_per_day, run.snapshot.choices) == (3, Choices())
    other = Form(as_manager, url).send(max_per_day=4).plans.get()
    form = Form(as_manager, f"/plans/{other.pk}/replan/")
    assert (form.marked, "max_per_day" in form.in_view) == ([("max_per_day", "3")], True)
