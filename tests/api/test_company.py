from scheduler.exchange.customer_columns import COLUMNS
from scheduler.models import Customer, CustomerClass, Executive
from tests import factories


def test_an_executive_is_added_once_and_changed_field_by_field(api, manager):
    asha = {"name": " Asha ", "region": "North", "workday": "9-6", "location": [22.5, 88]}
    added = api.post("executives", asha, 201)
    assert (added["name"], added["workday"], added["max_per_day"]) == ("Asha", "09:00-18:00", 8)
    assert api.post("executives", asha) == added
    assert api.patch(f"executives/{added['id']}", {"max_per_day": 5}) == added | {"max_per_day": 5}
    api.post("executives", {"name": "Asha", "region": "South"}, 201)
    assert "Give the region" in api.post("executives", {"name": "asha"}, 409)["detail"]
    assert manager.managed_executives.count() == 2


def test_an_executive_is_checked_as_on_the_page(api):
    wrong = {"name": "Asha", "working_week": "whenever", "min_per_day": 9, "lunch": "1-2"}
    assert api.faults("executives", wrong) == ["working_week", "min_per_day"]
    assert api.faults("executives", {"name": "Asha", "calendar": "Mars"}) == ["calendar"]
    assert not Executive.objects.exists()


def test_leave_is_added_once_and_removed(api, executive):
    address, week = f"executives/{executive.pk}", {"start": "2027-03-08", "end": "2027-03-12"}
    leave = api.post(f"{address}/leave", week)
    assert api.post(f"{address}/leave", week) == leave
    assert api.get(address)["leave"] == [leave]
    assert api.faults(f"{address}/leave", week | {"end": "2027-03-01"}) == ["end"]
    assert api.client.delete(f"/api/v1/leave/{leave['id']}").status_code == 204
    assert api.get(address)["leave"] == []


def test_a_class_is_added_once_and_can_change_from_a_count_to_an_interval(api):
    added = api.post("classes", {"name": "Key", "frequency": "2 a month"}, 201)
    assert api.post("classes", {"name": "Key", "frequency": "2 a month"}) == added
    api.patch(f"classes/{added['id']}", {"frequency": "every 6 weeks"})
    assert CustomerClass.objects.values_list("visits", "every_days", "order").get(name="Key") == (None, 42, 4)
    assert api.faults("classes", {"name": "New"}) == ["frequency"]
    assert api.patch(f"classes/{added['id']}", {"name": "a"}, 422)["errors"][0]["field"] == "name"


def test_customers_are_tried_stored_and_read_back_as_they_can_be_sent(api, executive):
    row = {
        "code": 1001,
        "name": "=Lake “Stores” 🛒",
        "class": "A",
        "executive": "North",
        "frequency": "every 2 weeks",
        "standing_days": "Tue, week A",
        "last_visit": "2027-01-05",
        "minutes": 20,
        "location": [22.5, 88.25],
        "extra": {"Channel": "Chemist"},
    }
    tried = api.post("customers?dry_run=true", {"customers": [row]})
    assert (tried["added"], Customer.objects.count()) == (["1001"], 0)
    assert api.post("customers", {"customers": [row]}) == tried | {"dry_run": False}
    [stored] = api.every("customers")
    assert set(stored) == {*COLUMNS, "extra"}
    assert stored | row == stored | {"code": 1001, "executive": "North", "frequency": "every 2 weeks"}
    assert (
        api.post(
            "customers",
            {
                "customers": [
                    stored,
                ]
            },
        )["unchanged"]
        == 1
    )
    [changed] = api.post("customers", {"customers": [{"code": "1001", "minutes": None}]})["changed"]
    assert changed == {"code": "1001", "changes": [{"field": "minutes", "old": "20", "new": ""}]}


def test_one_bad_row_stores_none_and_every_fault_is_named(api, executive):
    good = {"class": "A", "executive": executive.pk}
    rows = [good | {"code": "C1"}, good | {"code": "C2", "hours": "soon", "name": True}, {"code": "C3"}]
    fields = api.faults("customers", {"customers": rows})
    assert fields == ["customers[1].hours", "customers[1].name", "customers[2].class"]
    assert not Customer.objects.exists()


def test_pages_miss_nobody_when_a_row_goes_between_them(api, executive, django_assert_max_num_queries):
    first, *others = factories.customers(executive, 30)
    with django_assert_max_num_queries(4):
        page = api.get("customers", limit=20, active="true")
    first.delete()
    rest = api.client.get(page["next"]).json()
    assert [each["code"] for each in page["items"] + rest["items"]][1:] == [each.code for each in others]
    assert rest["next"] is None
    assert [each["code"] for each in api.every("customers", code="c007")] == ["C007"]
    assert api.every("customers", active="false") == []
