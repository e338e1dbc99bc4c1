from datetime import date

import pytest

from scheduler.exchange.customer_columns import COLUMNS
from scheduler.models import Customer
from scheduler.services.field.customer_history import last_visits
from tests import factories
from tests.views.pages import text_of

HTMX = {"HX-Request": "true"}


def listed(client, **query):
    return [customer.code for customer in client.get("/customers/", query).context["page"]]


def quick_add(client, executive, code):
    data = {
        "new-code": code,
        "new-customer_class": factories.classes()["B"].pk,
        "new-executive": executive.pk,
    }
    return client.post("/customers/", data, follow=True)


def test_quick_add_keeps_leading_zeros_and_remembers_the_class(as_manager, executive):
    response = quick_add(as_manager, executive, " 0042 ")
    assert listed(as_manager) == ["0042"]
    assert response.context["quick_add"].initial["customer_class"] == factories.classes()["B"].pk


def test_a_code_is_unique_in_any_case_and_across_managers(as_manager, executive):
    factories.customer(factories.executive(), "c1", name="Secret shop")
    page = text_of(quick_add(as_manager, executive, "C1"))
    assert "Another customer has this code" in page
    assert "Secret shop" not in page


def test_search_filter_and_sort(as_manager, executive):
    factories.customer(executive, "1", "C", name="100% Mart")
    factories.customer(executive, "2", "A", address="Mart Road", active=False)
    factories.customer(executive, "3", "B")
    factories.customer(factories.executive(), "4", name="Mart")
    assert listed(as_manager, q="mart") == ["1", "2"]
    assert listed(as_manager, q="%") == ["1"]
    assert listed(as_manager, active="False") == ["2"]
    assert listed(as_manager, sort="-class") == ["1", "3", "2"]


def edit(client, customer, **fields):
    data = {"code": "C1", "customer_class": customer.customer_class_id, "executive": customer.executive_id}
    return client.post(f"/customers/{customer.pk}/", data | fields, headers=HTMX)


def test_an_edit_stores_closures_and_location_as_typed_in_any_spelling(as_manager, executive):
    customer = factories.customer(executive, "C1")
    typed = {"closed_weekdays": "mondays, second saturday", "closed_dates": "18-20 Mar 2027"}
    row = text_of(edit(as_manager, customer, location="12.97, 77.59", **typed))
    assert "Mon, 2nd Sat, 2027-03-18 to 2027-03-20" in row
    assert Customer.objects.get().location == (12.97, 77.59)


@pytest.mark.parametrize(
    "field",
    [
        {"closed_dates": "03/04/2027"},
        {"closed_weekdays": "Funday"},
        {"location": "95, 200"},
        {"visits": "99"},
        {"hours": "teatime"},
        {"minutes": "-5"},
        {"last_visit": "9999-01-01"},
        {"standing_days": "Tue"},
    ],
)
def test_a_bad_edit_is_named_and_nothing_typed_is_lost(as_manager, executive, field):
    response = edit(as_manager, factories.customer(executive, "C1"), name="Typed name", **field)
    assert list(response.context["form"].errors) == list(field)
    assert b'value="Typed name"' in response.content
    assert Customer.objects.get().name == ""


def test_every_column_of_the_table_is_on_the_form_and_saves_back_unchanged(as_manager, executive):
    customer = factories.customer(executive, "C1", extra=[["Channel", "<b>Chemist</b>"]])
    typed = {
        "visits": "every other week",
        "standing_days": "tuesday, week b",
        "hours": "Mon-Sat 10-1, 5-7 pm",
    }
    typed |= {"last_visit": "2027-01-05", "minutes": "1 h", "leeway": "0", "area": "Camp", "phone": "+91 555"}
    assert "fortnightly own · Tue, week B" in text_of(edit(as_manager, customer, active="on", **typed))
    before = Customer.objects.values().get()
    assert (before["minutes"], before["leeway"], before["hours"]) == (
        60,
        0,
        "Mon-Sat 10:00-13:00, 17:00-19:00",
    )

    response = as_manager.get(f"/customers/{customer.pk}/")
    assert "&lt;b&gt;Chemist" in response.text
    form = response.context["form"]
    assert len(form.fields) == len(COLUMNS) + len(customer.extra)
    assert all(f'name="{name}"' in response.text for name in form.fields)
    shown = {field.name: field.value() for field in form if field.value() is not None}
    assert as_manager.post(f"/customers/{customer.pk}/", shown).status_code == 302
    assert Customer.objects.values().get() == before


def test_a_post_of_the_first_releases_fields_keeps_the_newer_ones(as_manager, executive):
    customer = factories.customer(executive, "C1", hours="Tue", area="Camp", last_visit=factories.MARCH)
    edit(as_manager, customer, visits="3")
    stored = Customer.objects.values_list("visits", "hours", "area", "last_visit").get()
    assert stored == (3, "Tue", "Camp", factories.MARCH)
    edit(as_manager, customer, visits="", area="", last_visit="")
    assert Customer.objects.values_list("visits", "hours", "area", "last_visit").get() == (
        None,
        "Tue",
        "",
        None,
    )


@pytest.mark.parametrize(
    ("fields", "advice"),
    [
        ({"standing_days": "Mon, Thu"}, "Give fewer days"),
        ({"standing_days": "Mon, week A"}, "Give the weekday alone"),
        ({"standing_days": "Mon", "closed_weekdays": "Mon"}, "closed on Mon"),
    ],
)
def test_a_standing_day_must_suit_the_customer(as_manager, executive, fields, advice):
    assert advice in text_of(edit(as_manager, factories.customer(executive, "C1"), visits="weekly", **fields))


def test_a_picked_day_becomes_the_managers_only_when_it_is_changed(as_manager, executive):
    customer = factories.customer(executive, "C1", every_days=7, standing_days="Mon", standing_picked=True)
    edit(as_manager, customer, standing_days="Mon", name="Renamed")
    assert Customer.objects.get().standing_picked
    edit(as_manager, customer, standing_days="Wed")
    assert not Customer.objects.get().standing_picked


@pytest.mark.parametrize("code", ["c1", "Магазин 7"])
def test_a_customer_keeps_its_visits_under_a_new_code(as_manager, manager, executive, code):
    customer = factories.customer(executive, "C1")
    last_day = max(factories.published_plan(manager, executive).visits)
    edit(as_manager, customer, code=code)
    assert {each: visit.day for each, visit in last_visits(["C1", code], date(2027, 4, 1)).items()} == {
        code: last_day
    }


def test_a_new_address_drops_only_a_location_that_was_looked_up(as_manager, executive):
    for source, expected in (("town", None), ("", (1, 2))):
        Customer.objects.all().delete()
        customer = factories.customer(executive, "C1", latitude=1, longitude=2, location_source=source)
        edit(as_manager, customer, address="2 New Street", location="1.0, 2.0")
        assert Customer.objects.get().location == expected


def test_search_folds_any_alphabet_and_reads_the_companys_own_columns(as_manager, executive):
    factories.customer(executive, "1", address="Тверская 1, Москва")
    factories.customer(executive, "2", area="Köln", extra=[["Channel", "Chemist"]])
    assert listed(as_manager, q="москва") == ["1"]
    assert listed(as_manager, q="chemist koln") == ["2"]


def test_twin_codes_are_refused_but_stored_ones_still_open(as_manager, executive):
    factories.customer(executive, "É1")
    assert "Another customer has this code" in text_of(quick_add(as_manager, executive, "é1"))
    twin = factories.customer(executive, "other")
    Customer.objects.filter(pk=twin.pk).update(code="é1", code_key=f"é1\n{twin.pk}")
    assert "Renamed" in text_of(edit(as_manager, twin, code="é1", name="Renamed"))
    assert Customer.objects.get(code="é1").name == "Renamed"


def test_how_often_sorts_by_what_the_customer_gets(as_manager, executive):
    factories.customer(executive, "class's 8", "A")
    factories.customer(executive, "own 2", "A", visits=2)
    factories.customer(executive, "weekly", "A", every_days=7)
    assert listed(as_manager, sort="visits") == ["own 2", "weekly", "class's 8"]


class TestBulk:
    def apply(self, client, action, customers=(), query="", **fields):
        data = {f"bulk-{name}": value for name, value in {"action": action, **fields}.items()}
        return client.post(
            f"/customers/bulk/{query}", data | {"customers": [c.pk for c in customers]}, follow=True
        )

    def test_it_never_reaches_another_managers_customers(self, as_manager, executive):
        mine, theirs = (
            factories.customer(executive, "mine"),
            factories.customer(factories.executive(), "theirs"),
        )
        assert "Changed 1 customer." in text_of(self.apply(as_manager, "deactivate", [mine, theirs]))
        assert list(Customer.objects.filter(active=True)) == [theirs]
        assert "Nothing was changed" in text_of(
            self.apply(as_manager, "executive", [mine], executive=theirs.executive_id)
        )

    def test_class_and_executive_for_all_that_match(self, as_manager, manager, executive):
        factories.customers(executive, 12)
        colleague, gold = factories.executive(manager), factories.classes()["A"]
        self.apply(as_manager, "executive", query="?q=C01", all_matching="on", executive=colleague.pk)
        self.apply(as_manager, "customer_class", colleague.customers.all(), customer_class=gold.pk)
        assert list(colleague.customers.values_list("code", "customer_class")) == [
            (f"C01{n}", gold.pk) for n in range(3)
        ]

    def test_a_closure_is_added_to_those_already_there(self, as_manager, executive):
        both = [factories.customer(executive, "1", closed_weekdays="Mon"), factories.customer(executive, "2")]
        self.apply(as_manager, "closure", both, closed_weekdays="wednesday", closed_dates="15 March 2027")
        assert list(Customer.objects.values_list("closed_weekdays", "closed_dates")) == [
            ("Mon, Wed", "2027-03-15"),
            ("Wed", "2027-03-15"),
        ]

    def test_a_bad_closure_is_named(self, as_manager, executive):
        response = self.apply(
            as_manager, "closure", [factories.customer(executive, "1")], closed_weekdays="Funday"
        )
        assert "Funday" in text_of(response)
        assert Customer.objects.get().closed_weekdays == ""


def test_own_columns_are_edited_emptied_and_filled_in_for_a_newcomer(as_manager, executive):
    factories.customer(factories.executive(), "X1", extra=[["Another team's", "Secret"]])
    old = factories.customer(executive, "C1", extra=[["Channel", "Chemist"], ["<b>Sale", "5400"]])
    new = factories.customer(executive, "C2")
    page = as_manager.get(f"/customers/{new.pk}/")
    names = {field.label: field.name for field in page.context["form"].own_fields}
    assert list(names) == ["Channel", "<b>Sale"] and "<b>Sale" not in page.text

    edit(as_manager, new, code="C2", **{names["Channel"]: " Kirana "})
    edit(as_manager, old, **{names["Channel"]: ""})
    assert "at most 500 characters" in text_of(edit(as_manager, old, **{names["Channel"]: "x" * 501}))
    stored = dict(executive.customers.values_list("code", "extra"))
    assert stored == {"C1": [["<b>Sale", "5400"]], "C2": [["Channel", "Kirana"]]}
    assert listed(as_manager, q="kirana") == ["C2"]


@pytest.mark.parametrize(("workday", "hours"), [("09:00-17:00", ""), ("", "Tue")])
def test_hours_are_offered_once_anyone_has_a_workday_or_hours(as_manager, executive, workday, hours):
    url = f"/customers/{factories.customer(executive, 'C1').pk}/"
    assert 'name="hours"' not in as_manager.get(url).text
    factories.customer(factories.executive(workday=workday), "C2", hours=hours)
    assert 'name="hours"' in as_manager.get(url).text
