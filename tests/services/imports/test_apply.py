from datetime import timedelta

import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from scheduler.models import Customer, Executive, Upload
from scheduler.services.errors import Refused
from scheduler.services.imports import apply, export
from tests import factories
from tests.exchange.spreadsheets import SAMPLES
from tests.imported import compared, upload_of


def preview_of(upload):
    return compared(upload).preview


def imported(user, content, **answers):
    upload = upload_of(user, content, **answers)
    return apply.confirm(user, upload, preview_of(upload).fingerprint)


def faults(user, content, **answers):
    table = preview_of(upload_of(user, content, **answers)).source.table
    return [(fault.row, fault.column, fault.message) for fault in table.faults]


def stored(*fields):
    return list(Customer.objects.order_by("code").values_list(*fields))


@pytest.fixture(autouse=True)
def classes(db):
    return factories.classes()


def test_the_clean_file_is_stored_and_importing_it_again_changes_nothing(manager, executive):
    factories.executive(manager, name="Ravi", region="South")
    content = (SAMPLES / "clean.csv").read_bytes()
    assert len(imported(manager, content).added) == 4
    assert stored(
        "code", "customer_class__name", "executive__name", "visits", "closed_weekdays", "latitude"
    ) == [
        ("0042", "A", "North", None, "Mon", 12.9716),
        ("C02", "B", "North", None, "Wed, Sat", 12.9352),
        ("C03", "C", "Ravi", 3, "", 13.0358),
        ("C04", "C", "Ravi", None, "", None),
    ]
    assert Customer.objects.get(code="C03").closed_dates == "2027-03-18 to 2027-03-19"
    again = imported(manager, content)
    assert (again.size, len(again.unchanged)) == (0, 4)


def test_an_absent_column_leaves_its_field_and_an_empty_cell_clears_it(manager, executive):
    factories.customer(executive, "C1", "B", name="Shop", address="Old", visits=2, latitude=1, longitude=2)
    [entry] = imported(manager, "Code,Address,Visits,Executive,Active\nc1,New,,,\n").changed
    assert entry.differences == (("How often", "2 a month", ""), ("Address", "Old", "New"))
    assert stored(
        "code", "name", "customer_class__name", "executive", "address", "visits", "latitude", "active"
    ) == [("C1", "Shop", "B", executive.pk, "New", None, 1, True)]


@pytest.mark.parametrize(("choice", "inactive"), [("", []), ("listed", ["N3"]), ("all", ["N3", "S1"])])
def test_missing_customers_are_deactivated_only_on_request(manager, executive, choice, inactive):
    south, foreign = factories.executive(manager, name="South"), factories.executive(name="West")
    for owner, code in [
        (executive, "N1"),
        (executive, "N2"),
        (executive, "N3"),
        (south, "S1"),
        (foreign, "W1"),
    ]:
        factories.customer(owner, code)
    imported(manager, "Code,Class\nN1,A\nN2,Left out\n", deactivate=choice, skipped=[3])
    assert [code for code, active in stored("code", "active") if not active] == inactive


def test_a_manager_cannot_reach_another_team_by_code_name_or_id(manager, executive):
    west = factories.executive(factories.manager("other"), name="West")
    factories.customer(west, "W1", name="Secret shop")
    factories.customer(None, "U1")
    content = "Code,Class,Executive\nw1,B,North\nU1,B,North\nN1,B,West\nN2,B,\n"
    answers = {"executives": {"West": str(west.pk)}, "default_executive": str(west.pk)}
    found = faults(manager, content, **answers)
    assert [fault[:2] for fault in found] == [(2, 1), (3, 1)]
    executives = compared(upload_of(manager, content, **answers)).executives
    assert (list(executives.names.open), executives.needs_default) == (["west"], True)
    assert "outside your team" in found[0][2] and "Secret" not in str(found)
    with pytest.raises(Refused, match="Nothing was imported"):
        imported(manager, content, **answers)
    assert stored("code", "customer_class__name", "executive") == [("U1", "A", None), ("W1", "A", west.pk)]


def test_unknown_names_are_open_until_they_are_matched(manager, executive, classes):
    content = "Code,Class,Executive\nC1,Gold,Asha\nC2,class c,ASHA\n"
    seen = compared(upload_of(manager, content))
    names = [*seen.classes.names.open.values(), *seen.executives.names.open.values()]
    assert [(name.text, name.rows) for name in names] == [("Gold", 1), ("Asha", 2)]
    assert not seen.preview.is_ready
    imported(manager, content, classes={"gold": str(classes["B"].pk)}, executives={"Asha": "new"})
    asha = manager.managed_executives.get(name="Asha")
    assert stored("customer_class__name", "executive") == [("B", asha.pk), ("C", asha.pk)]


def test_a_name_that_two_executives_share_is_asked_about(manager):
    east, _ = (factories.executive(manager, name="Rao", region=region) for region in ("East", "West"))
    factories.customer(east, "C1")
    seen = compared(upload_of(manager, "Code,Class,Executive\nC1,A,Rao\nC2,A,Rao\nC3,A,Rao (West)\n"))
    [name] = seen.executives.names.open.values()
    assert (name.rows, name.is_ambiguous, name.suggested) == (1, True, "")


def test_what_the_database_could_not_hold_is_a_fault(manager, executive):
    found = faults(manager, f"Code,Name,Visits\n{'x' * 51},{'y' * 201},32\n")
    assert [column for _, column, _ in found] == [1, 2, 3]


def test_codes_that_may_have_lost_their_zeros_are_asked_about(manager, executive):
    factories.customer(executive, "0042")
    [question] = preview_of(upload_of(manager, "Code,Class\n42,B")).source.table.questions
    assert "“42” would be added beside “0042”" in question.text
    imported(manager, "Code,Class\n42,B", replies={"lost-zeros": "same"})
    assert stored("code", "customer_class__name") == [("0042", "B")]


def test_only_what_was_previewed_is_applied_and_only_once(manager, executive):
    upload = upload_of(manager, "Code,Class\nC1,A\nC2,A\n")
    seen = preview_of(upload).fingerprint
    factories.customer(executive, "C2", "B")
    with pytest.raises(Refused, match="changed since this preview"):
        apply.confirm(manager, upload, seen)
    apply.confirm(manager, upload, seen := preview_of(upload).fingerprint)
    with pytest.raises(Refused, match="has been imported"):
        apply.confirm(manager, upload, seen)
    assert stored("code", "customer_class__name") == [("C1", "A"), ("C2", "A")]


def test_a_failure_halfway_leaves_nothing_behind(manager, executive):
    factories.customer(executive, "C1")

    def fail_on_update(execute, sql, *rest):
        if sql.startswith('UPDATE "scheduler_customer" '):
            raise OSError("The disk is full")
        return execute(sql, *rest)

    with connection.execute_wrapper(fail_on_update), pytest.raises(OSError):
        imported(manager, "Code,Class,Executive\nC1,B,\nC2,B,Asha\n", executives={"Asha": "new"})
    assert stored("code", "customer_class__name") == [("C1", "A")]
    assert (Executive.objects.count(), Upload.objects.get().imported) == (1, False)


def test_there_is_no_query_for_each_row(manager, executive):
    factories.customers(executive, 300)
    content = "Code,Class,Executive,Name\n" + "".join(f"C{n:03},A,North,New\n" for n in range(1, 601))
    with CaptureQueriesContext(connection) as queries:
        done = imported(manager, content)
    assert (len(done.added), len(done.changed)) == (300, 300)
    assert len(queries) < 60


@pytest.mark.parametrize("export", [export.as_workbook, export.as_csv])
def test_an_export_imports_back_with_no_change(export):
    admin = factories.admin()
    twins = [factories.executive(name="=Rao") for _ in range(2)]
    texts = [
        "=1+1",
        "#N/A",
        "'007",
        "0042",
        "1001.0",
        "Total",
        "Code",
        "Nil",
        "-5",
        "a  b\u00a0c",
        '"x", y;',
        "_x0041_",
    ]
    for n, text in enumerate(texts):
        factories.customer(twins[n % 2], text, name=text, address=text, latitude=-1 / 3, longitude=1e-7 * n)
    rules = {
        "closed_weekdays": "Sun; Tue except last",
        "closed_dates": "2027-03-04, 2027-04-01 to 2027-04-09",
    }
    factories.customer(None, "C1", "B", address="Line 1\nLine 2", visits=0, active=False, **rules)
    preview = preview_of(upload_of(admin, export(admin, Customer.objects.all()), deactivate="all"))
    assert (preview.source.table.faults, preview.source.table.notes) == ([], [])
    assert (preview.added, preview.changed, preview.deactivated) == ([], [], [])
    assert len(preview.unchanged) == len(texts) + 1


def test_unfinished_uploads_are_cleared_away(manager):
    old = upload_of(factories.manager("other"), "old")
    Upload.objects.filter(pk=old.pk).update(created=timezone.now() - timedelta(days=2))
    kept = [upload_of(manager, "new") for _ in range(7)]
    assert list(Upload.objects.order_by("pk")) == kept[-5:]
