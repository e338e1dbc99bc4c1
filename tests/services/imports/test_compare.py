"""What the preview offers and asks, and what next month's file then does."""

import random
from contextlib import suppress
from datetime import date

import pytest

from scheduler.exchange.customer_columns import COLUMNS
from scheduler.exchange.tables import UnreadableFile
from scheduler.models import Customer, CustomerClass, Executive, Outcome
from scheduler.services.errors import Refused
from scheduler.services.imports import export
from scheduler.services.imports.layouts import RECALLED
from tests import factories
from tests.exchange.spreadsheets import SAMPLES
from tests.exchange.test_fuzz import damaged
from tests.imported import compared, import_company, import_file, upload_of


@pytest.fixture(autouse=True)
def classes(db):
    return factories.classes()


def rhythms():
    return [(row.code, row.customer_class.name, str(row.frequency or "")) for row in Customer.objects.all()]


def class_rules(*names):
    return [(str(row.frequency), row.minutes) for row in CustomerClass.objects.filter(name__in=names)]


def topics(user, content, **answers):
    return [question.topic for question in compared(upload_of(user, content, **answers)).table.questions]


def test_classes_made_from_frequencies_follow_next_months_file(manager, executive):
    import_file(manager, "Code,Frequency\nC1,weekly\nC2,weekly\nC3,2\nC4,\n")
    assert rhythms() == [
        ("C1", "Weekly", ""),
        ("C2", "Weekly", ""),
        ("C3", "2 a month", ""),
        ("C4", "Other", ""),
    ]
    Customer.objects.filter(code="C2").update(customer_class=factories.classes()["A"])
    upload = upload_of(manager, "Code,Frequency\nC1,2\nC2,2\nC5,weekly\n")
    assert compared(upload).preview.is_ready and upload.answers[RECALLED]
    import_file(manager, bytes(upload.content))
    assert [rhythms()[n] for n in (0, 1, 4)] == [
        ("C1", "2 a month", ""),
        ("C2", "A", "2 a month"),
        ("C5", "Weekly", ""),
    ]


def test_a_new_class_takes_what_most_of_its_customers_have(manager, executive):
    import_file(manager, "Code,Class,Visits,Minutes\nC1,Gold,3,45\nC2,Gold,3,45\nC3,gold,1,45\nC4,Star,6,\n")
    assert class_rules("Gold", "Star") == [("6 a month", None), ("3 a month", 45)]
    assert [frequency for *_, frequency in rhythms()] == ["", "", "1 a month", ""]
    assert not Customer.objects.filter(minutes__isnull=False).exists()


def test_an_unused_class_is_set_to_what_its_customers_share_unless_declined(manager, executive):
    import_file(manager, "Code,Class,Visits\nC1,A,3\nC2,A,3\nC3,B,2\nC4,B,2\n", shared={"frequency:b": False})
    assert class_rules("A", "B") == [("3 a month", None), ("6 a month", None)]
    assert [frequency for *_, frequency in rhythms()] == ["", "", "2 a month", "2 a month"]


def test_a_class_in_use_changes_only_on_request_and_never_for_customers_outside_the_file(manager, executive):
    content = "Code,Visits\nC1,3\nC2,3\n"
    for code in ("C1", "C2"):
        factories.customer(executive, code, visits=3)
    outsider = factories.customer(factories.executive(name="Another team"), "W1")
    assert import_file(manager, content, shared={"frequency:a": True}).size == 0
    outsider.delete()
    [offer] = compared(upload_of(manager, content)).classes.offers
    assert (offer.shown, offer.is_taken) == ("3 a month", False)
    import_file(manager, content, shared={offer.name: True})
    assert (class_rules("A"), rhythms()) == ([("3 a month", None)], [("C1", "A", ""), ("C2", "A", "")])


def test_a_column_of_too_many_classes_is_refused(manager, executive):
    content = "Code,Class\n" + "".join(f"C{n},Kind {n}\n" for n in range(41))
    assert "more than 40 new classes" in compared(upload_of(manager, content)).table.faults[0].message


def test_a_new_executives_day_comes_from_their_customers(manager):
    import_file(manager, "Code,Salesman,Frequency\n" + "".join(f"C{n},Asha,Sundays\n" for n in range(30)))
    asha = manager.managed_executives.get()
    assert asha.max_per_day >= 30 and asha.working_week.endswith("Sat, Sun") and not asha.workday


def test_an_executive_with_limits_or_customers_of_their_own_is_left_alone(manager):
    for name, most in (("Bare", 8), ("Set", 9), ("Busy", 8)):
        executive = factories.executive(manager, name=name, max_per_day=most)
    factories.customer(executive, "Old")
    rows = "".join(f"{name}{n},A,{name}\n" for name in ("Bare", "Set", "Busy") for n in range(40))
    import_file(manager, f"Code,Class,Executive\n{rows}")
    limits = dict(Executive.objects.values_list("name", "max_per_day"))
    assert limits.pop("Bare") > 40 * 8 / 26 and limits == {"Set": 9, "Busy": 8}


def test_only_the_same_words_suggest_a_known_executive(manager):
    asha, _ = (factories.executive(manager, name=name) for name in ("Asha Rao", "East salesman"))
    seen = compared(upload_of(manager, 'Code,Class,Rep\nC1,A,"RAO, Asha"\nC2,A,West salesman\n'))
    assert [name.suggested for name in seen.executives.names.open.values()] == [str(asha.pk), "new"]


@pytest.mark.parametrize(
    ("reply", "stored"),
    [
        ("only", ("2 a month", "", "Mon, Thu")),
        ("weekly", ("twice a week", "Mon, Thu", "")),
        ("ignore", ("2 a month", "", "")),
    ],
)
def test_visit_days_that_a_frequency_cannot_keep_are_asked_about(manager, executive, reply, stored):
    content = 'Code,Class,Visits,Visit days\nC1,A,2,"Mon, Thu"\n'
    assert topics(manager, content) == ["visit-days"]
    import_file(manager, content, replies={"visit-days": reply})
    row = Customer.objects.get()
    assert (str(row.frequency), row.standing_days, row.hours) == stored
    assert import_file(manager, content).size == 0


def test_codes_made_from_names_stay_with_their_customers(manager, executive):
    import_file(
        manager, "Name,Class,Address\nRadio Hut,A,1 Main St\nRadio Hut,A,2 High St\nTV Barn,B,3 Lane\n"
    )
    done = import_file(manager, "Name,Class,Address\nTV Barn,B,9 New Rd\nRadio Hut,B,2 High St\nSol,A,\n")
    assert [entry.customer.code for entry in done.changed + done.added] == ["TV-BARN", "RADIO-HUT-2", "SOL"]


@pytest.mark.parametrize(
    ("content", "replies", "code"),
    [
        ("Code,Name\nÉ1,Sol\n", {}, "é1"),
        ("Code,Former code\nÉ1,é1\n", {}, "É1"),
        ("Code,Old code\nN7,É1\n", {}, "N7"),
        ("Code,Name,Address\nN7,Sol,1 Main St\n", {"new-codes": "same"}, "N7"),
    ],
)
def test_a_customer_keeps_its_history_under_a_new_code(manager, executive, content, replies, code):
    customer = factories.customer(executive, "é1", name="Sol", address="1 Main St")
    Outcome.objects.create(executive=executive, code="é1", date=date(2027, 3, 1), kind="done")
    assert topics(manager, content) == list(replies)
    import_file(manager, content, replies=replies)
    assert list(Customer.objects.values_list("pk", "code")) == [(customer.pk, code)]
    assert Outcome.objects.get().code == code


def test_a_looked_up_location_lasts_as_long_as_its_address(manager, executive):
    factories.customer(executive, "C1", address="Old", latitude=1, longitude=2, location_source="street")
    assert import_file(manager, "Code,Address,GPS\nC1,Old,\n").size == 0
    import_file(manager, "Code,Address\nC1,New\n")
    assert Customer.objects.get().location is None


def test_a_layouts_answers_serve_only_its_owner_and_its_headings(manager, executive):
    def listed(title="", sales="May", days="Days"):
        return f"{title}Code,Class,Name,{days},Sales {sales}\nC1,Gold,Магазин,Mon,5\n".encode("cp1251")

    answers = {"encoding": "cp1251", "replies": {"days-4": "closed"}, "deactivate": "all"}
    import_file(manager, listed(), classes={"Gold": str(CustomerClass.objects.get(name="B").pk)}, **answers)
    upload = upload_of(manager, listed("June's list\n", "June"))
    [entry] = compared(upload).preview.changed
    assert entry.differences == (("Sales June", "", "5"),) and "deactivate" not in upload.answers
    for user, content in ((manager, listed(days="Weekdays")), (factories.admin(), listed())):
        with pytest.raises(UnreadableFile, match="Which reads correctly"):
            compared(upload_of(user, content))


@pytest.mark.parametrize("company", ["distributor", "pharma", "wholesaler"])
def test_a_companys_list_and_its_export_import_again_with_no_change(manager, company):
    added = len(import_company(manager, company).added)
    assert not Customer.objects.filter(extra=[]).exists()
    assert not Customer.objects.exclude(visits=None, every_days=None, minutes=None).exists()
    own = (SAMPLES / "companies" / f"{company}.xlsx").read_bytes()
    for content in (own, export.as_workbook(manager, Customer.objects.all())):
        preview = compared(upload_of(manager, content)).preview
        assert (preview.is_ready, preview.size, len(preview.unchanged)) == (True, 0, added)


@pytest.mark.parametrize("write", [export.as_workbook, export.as_csv])
def test_an_export_rebuilds_every_column_even_where_own_ones_look_like_ours(manager, executive, write):
    headings = ["City", "Phone", "Sr No", "Mon", "Tue", "Days", "Status", "X", "Y", "Visits (done)", "=Sum"]
    texts = ["Pune", "1", "7", "x", "x", "Mon", "Active", "77.59", "12.97", "3", "=1+1"]
    cells = {
        **{
            "name": "Sol",
            "frequency": "fortnightly",
            "standing_days": "Tue, week B",
            "last_visit": "2027-03-04",
        },
        **{
            "leeway": "1",
            "max_shift": "2",
            "minutes": "3",
            "hours": "Tue 9-12",
            "closed_weekdays": "2nd Sat",
        },
        **{"closed_dates": "2027-04-05", "phone": "+91 020", "address": "1 Main St", "area": "Camp"},
        **{"location": "-1.5, 2.5", "active": "no"},
    }
    assert {*cells, "code", "class", "executive"} == set(COLUMNS)
    values = {key: COLUMNS[key].read(text) for key, text in cells.items()}
    values["extra"] = [list(pair) for pair in zip(headings, texts, strict=True)]
    factories.customer(executive, "C1", **values)
    content = write(manager, Customer.objects.all())
    Customer.objects.all().delete()
    import_file(manager, content)
    assert {key: getattr(Customer.objects.get(), key) for key in values} == values


def test_damaged_lists_are_previewed_or_refused_and_what_is_ready_is_stored(manager, executive):
    chance, stored = random.Random(7), 0
    content = (
        b"Code,Name,Class,Rep,Frequency,Beat day,Hours,Minutes,Last visit,City,Zip,Note\n"
        b"C1,Sol,Gold,Asha,weekly,Mon,Mon-Fri 9-17,30,2027-01-05,Pune,411,a\n"
        b"C2,Mar,A,North,2,,Tue 14:00-16:00,45,,Pune,412,b\n"
    )
    for _ in range(60):
        with suppress(UnreadableFile, Refused):
            stored += bool(import_file(manager, damaged(content, chance)).size)
    assert stored
    for row in (*Customer.objects.all(), *CustomerClass.objects.all(), *Executive.objects.all()):
        row.full_clean()
