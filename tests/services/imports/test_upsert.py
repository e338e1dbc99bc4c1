from datetime import date

import pytest

from scheduler.models import Customer
from scheduler.services.imports.upsert import BadRows, upsert
from tests import factories


@pytest.fixture(autouse=True)
def _classes(db):
    factories.classes()


def errors(user, rows):
    with pytest.raises(BadRows) as refusal:
        upsert(user, rows)
    return [error[:2] for error in refusal.value.errors]


def test_rows_are_cleaned_like_cells_and_a_dry_run_stores_nothing(manager, executive):
    row = {
        "code": " É1 ",
        "class": "a",
        "executive": executive.pk,
        "frequency": "Every 6 weeks",
        "last_visit": date(2027, 1, 5),
        "hours": "tue 2-4 pm",
        "location": [12.5, 77.25],
        "active": True,
        "extra": {"Channel": "Chemist"},
    }
    assert len(upsert(manager, [row], dry_run=True).added) == 1
    assert not Customer.objects.exists()
    upsert(manager, [row])
    customer = Customer.objects.get(code="É1")
    assert (customer.every_days, customer.hours, customer.location) == (42, "Tue 14:00-16:00", (12.5, 77.25))
    assert upsert(manager, [row | {"code": "é1"}]).size == 0


def test_an_absent_key_leaves_its_field_and_none_clears_it(manager, executive):
    factories.customer(
        executive, "C1", name="Shop", phone="1", extra=[["Channel", "Chemist"], ["Sales", "5"]]
    )
    [entry] = upsert(manager, [{"code": "c1", "phone": None, "extra": {"sales": None}}]).changed
    assert set(entry.differences) == {("Phone", "1", ""), ("sales", "5", "")}
    assert Customer.objects.values_list("code", "name", "extra").get() == (
        "C1",
        "Shop",
        [["Channel", "Chemist"]],
    )


def test_every_error_names_its_row_and_field_and_nothing_is_stored(manager, executive):
    west = factories.executive(name="West")
    factories.customer(west, "W1")
    good = {"class": "A", "executive": "north"}
    rows = [
        good | {"code": "C1"},
        good | {"code": "c1"},
        good | {"code": "w1"},
        good | {"code": "C2", "frequency": "often", "colour": "red"},
        good | {"code": "C3", "executive": west.pk},
        {"code": "C4", "executive": "North"},
        {"code": "C5", "class": "A"},
        good,
    ]
    assert errors(manager, rows) == [
        (1, "code"),
        (2, "code"),
        (3, "colour"),
        (3, "frequency"),
        (4, "executive"),
        (5, "class"),
        (6, "executive"),
        (7, "code"),
    ]
    assert Customer.objects.count() == 1


def test_a_former_code_renames_the_customer_once(manager, executive):
    old = factories.customer(executive, "C1")
    factories.customer(executive, "C2")
    rename = {"code": "N1", "former_code": "c1"}
    assert errors(manager, [rename | {"code": "C2"}]) == [(0, "code")]
    assert upsert(manager, [rename]).changed[0].differences == (("Code", "C1", "N1"),)
    assert Customer.objects.get(code_key="n1").pk == old.pk
    assert upsert(manager, [rename]).size == 0
