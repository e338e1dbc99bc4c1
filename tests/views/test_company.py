from datetime import timedelta

from scheduler.models import CustomerClass, Executive
from scheduler.models.rhythms import VisitRule
from scheduler.notation import Frequency
from scheduler.services.plans.out_of_date import changes_since
from tests import factories
from tests.factories import march
from tests.fieldwork import set_today
from tests.views.pages import text_of


def new_executive(client, **fields):
    data = {
        "name": "West",
        "working_week": ["Mon", "Wed"],
        "min_per_day": 2,
        "max_per_day": 5,
        "active": "on",
    }
    return client.post("/executives/new/", data | {"calendar": factories.calendar().pk} | fields, follow=True)


def test_a_manager_manages_the_executive_that_they_add(as_manager, manager):
    new_executive(as_manager, location="12.9, 77.6")
    added = manager.managed_executives.get()
    assert (added.working_week, added.location) == ("Mon, Wed", (12.9, 77.6))


def test_limits_the_wrong_way_round_or_missing_are_refused(as_manager):
    assert "cannot be above the most" in text_of(new_executive(as_manager, min_per_day=9))
    assert "This field is required" in text_of(new_executive(as_manager, min_per_day=""))
    assert not Executive.objects.exists()


def test_leave_is_a_day_or_a_range_in_order(as_manager, executive):
    url = f"/executives/{executive.pk}/leave/"
    as_manager.post(url, {"start": "2027-03-04"})
    backwards = as_manager.post(url, {"start": "2027-03-09", "end": "2027-03-08"}, follow=True)
    assert "cannot come before" in text_of(backwards)
    assert list(executive.leaves.values_list("start", "end")) == [(march(4), march(4))]


def save_classes(client, **changes):
    formset = client.get("/classes/").context["formset"]
    fields = [field for form in (formset.management_form, *formset) for field in form]
    data = {field.html_name: field.value() for field in fields if field.value() is not None}
    return client.post(
        "/classes/", data | {f"form-{key[1]}-{key[3:]}": value for key, value in changes.items()}
    )


def test_classes_are_changed_added_and_deleted_in_one_save(as_manager):
    factories.classes()
    save_classes(as_manager, _0_min_gap=2, _1_DELETE="on", _3_name="Key", _3_visits=12)
    assert list(CustomerClass.objects.values_list("name", "visits", "min_gap")) == [
        ("A", 8, 2),
        ("C", 4, None),
        ("Key", 12, None),
    ]


def test_a_class_says_how_often_in_words(as_manager):
    factories.classes()
    save_classes(as_manager, _0_visits="Twice a week", _1_visits="every 6 weeks", _1_minutes="1 h")
    save_classes(as_manager, _0_skips_holidays="True", _1_leeway="3", _1_max_shift="5 days")
    twice, six_weekly, counted = CustomerClass.objects.all()
    assert twice.rhythm == VisitRule(Frequency(every_days=7, times=2), 0, None, True)
    assert (six_weekly.rhythm, six_weekly.minutes) == (VisitRule(Frequency(every_days=42), 3, 5, False), 60)
    assert (twice.visits, counted.visits) == (None, 4)


def test_a_post_of_the_first_releases_fields_keeps_the_newer_ones(as_manager, executive):
    gold = factories.classes()["A"]
    CustomerClass.objects.filter(pk=gold.pk).update(minutes=40, skips_holidays=True, leeway=2)
    row = {"id": gold.pk, "name": "A", "visits": 9, "weight": 25, "order": 1, "min_gap": "", "ideal_gap": ""}
    data = {f"form-0-{name}": value for name, value in row.items()}
    as_manager.post(
        "/classes/",
        data | {"form-TOTAL_FORMS": 2, "form-INITIAL_FORMS": 1, "form-1-order": 4, "form-1-weight": 1},
    )
    gold.refresh_from_db()
    assert (gold.visits, gold.minutes, gold.skips_holidays, gold.leeway) == (9, 40, True, 2)

    Executive.objects.update(workday="09:00-17:00", lunch="13:00-14:00", pace=1.3)
    fields = {"name": "N", "working_week": "Mon", "min_per_day": 0, "max_per_day": 4}
    as_manager.post(f"/executives/{executive.pk}/", fields | {"calendar": executive.calendar_id})
    assert list(Executive.objects.values_list("name", "lunch", "pace")) == [("N", "13:00-14:00", 1.3)]


def test_a_company_that_counts_visits_sees_nothing_of_intervals(as_manager, executive):
    factories.customers(executive, 3)
    customer_page = f"/customers/{executive.customers.first().pk}/"
    assert "Standing day" not in text_of(as_manager.get(customer_page))
    for url in ("/classes/", "/customers/", "/executives/"):
        page = text_of(as_manager.get(url))
        assert not [word for word in ("Leeway", "On a day off", "Standing week", "Hours") if word in page]


def test_a_renamed_class_keeps_its_customers_and_earlier_plans_keep_its_old_name(
    as_manager, manager, executive
):
    factories.customers(executive, 3)
    plan = factories.published_plan(manager, executive)
    save_classes(as_manager, _0_name="Gold")
    assert executive.customers.get(code="C001").customer_class.name == "Gold"
    assert plan.problem.customer("C001").class_name == "A"
    assert changes_since(plan.snapshot) == ["Class A is now called Gold."]


def test_a_base_is_asked_as_an_address_only_where_it_can_be_looked_up(as_manager, settings):
    assert "Base address" not in text_of(as_manager.get("/executives/new/"))
    settings.GEOCODER_URL = "http://127.0.0.1/"  # never asked: no lookup is started
    assert "Base address" in text_of(as_manager.get("/executives/new/"))
    assert "1 address has no location yet" in text_of(new_executive(as_manager, base_address="1 High Street"))


def test_twin_classes_are_refused_but_stored_ones_can_still_be_saved(as_manager):
    factories.classes()
    assert "same name" in text_of(save_classes(as_manager, _0_name="É", _1_name="é"))
    CustomerClass.objects.filter(name="A").update(name="É", name_key="é")
    CustomerClass.objects.filter(name="B").update(name="é", name_key="é\n2")
    save_classes(as_manager, _1_visits=5)
    assert CustomerClass.objects.get(name="é").visits == 5


def test_a_double_submit_doubles_neither_an_executive_nor_leave(as_manager):
    first, second = new_executive(as_manager), new_executive(as_manager)
    assert first.redirect_chain == second.redirect_chain
    executive = Executive.objects.get()
    for _ in range(2):
        as_manager.post(f"/executives/{executive.pk}/leave/", {"start": "2027-03-04", "end": "2027-03-06"})
    assert executive.leaves.count() == 1
    new_executive(as_manager, region="A namesake's")
    assert Executive.objects.count() == 2


def test_a_workday_is_typed_as_people_write_it(as_manager):
    assert "needs a workday" in text_of(new_executive(as_manager, lunch="1-2"))
    new_executive(as_manager, workday="9-6", lunch="1-2", half_day_workday="9 am to 1 pm", pace="")
    assert list(Executive.objects.values_list("workday", "lunch", "half_day_workday", "pace")) == [
        ("09:00-18:00", "13:00-14:00", "09:00-13:00", 1)
    ]


def test_an_executive_whose_customers_have_hours_is_offered_a_workday(as_manager, executive):
    factories.customer(executive, "D1", hours="Mon-Sat 18:00-20:00")
    assert "09:00-20:00 would cover them" in text_of(as_manager.get(f"/executives/{executive.pk}/"))


def test_a_bad_class_is_named(as_manager, executive):
    factories.customer(executive, "C1", "A")
    assert "Class A has customers" in text_of(save_classes(as_manager, _0_DELETE="on"))
    assert "has two meanings" in text_of(save_classes(as_manager, _0_visits="biweekly"))
    assert "Say how often" in text_of(save_classes(as_manager, _0_visits="-"))
    assert "same name" in text_of(save_classes(as_manager, _0_name="x", _1_name="X"))
    assert "cannot be above the ideal" in text_of(save_classes(as_manager, _0_min_gap=5, _0_ideal_gap=4))
    assert list(CustomerClass.objects.values_list("name", "min_gap")) == [
        ("A", None),
        ("B", None),
        ("C", None),
    ]


def test_the_team_is_warned_of_a_year_with_no_holidays_before_it_is_planned(as_manager, executive):
    factories.customer(executive, "C1")
    executive.calendar.holidays.create(date=march(4).replace(year=2026), name="Fair")
    assert "has no holidays for 2027" in text_of(as_manager.get("/?month=2027-03"))
    executive.calendar.holidays.create(date=march(4), name="Fair")
    assert "has no holidays" not in text_of(as_manager.get("/?month=2027-03"))


def test_leave_on_published_visits_leads_to_a_replan(manager, as_manager, executive, monkeypatch):
    set_today(monkeypatch, march(3))
    factories.customer(executive, "C1", visits=2)
    plan = factories.published_plan(manager, executive)
    first, last = sorted(day for day, codes in plan.visits.items() if codes)

    def leads_to_replan(day):
        page = as_manager.post(f"/executives/{executive.pk}/leave/", {"start": day}, follow=True)
        return f"/plans/{plan.pk}/replan/" in page.text

    assert leads_to_replan(last)
    assert not leads_to_replan(last - timedelta(1))
    set_today(monkeypatch, last)
    assert not leads_to_replan(first)
