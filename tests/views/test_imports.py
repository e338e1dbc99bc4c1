from io import BytesIO

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from openpyxl import load_workbook

from scheduler.exchange.customers.no_class import FROM_FREQUENCIES
from scheduler.exchange.tables import limits
from scheduler.models import Customer, CustomerClass, Upload
from tests import factories
from tests.exchange.spreadsheets import SAMPLES, untidy_workbook, xlsx
from tests.views.pages import text_of

START = "/customers/import/"


class Review:
    """The review page of a file that has just been uploaded or pasted."""

    def __init__(self, client, content):
        given = (
            {"rows": content} if isinstance(content, str) else {"file": SimpleUploadedFile("a.xlsx", content)}
        )
        self.client, self.url = client, client.post(START, given).url
        self.page = client.get(self.url)

    def send(self, boxes):
        self.page = self.client.post(self.url, boxes, follow=True)
        return text_of(self.page)

    def confirm(self, **boxes):
        fingerprint = self.page.context["preview"].fingerprint
        return text_of(
            self.client.post(f"{self.url}confirm/", {"fingerprint": fingerprint, **boxes}, follow=True)
        )


@pytest.fixture(autouse=True)
def _team(executive):
    factories.classes()


def test_pasted_rows_are_previewed_then_imported_once(as_manager, executive):
    review = Review(as_manager, "Outlet\tGrade\tName\r\n007\ta\t<b>Shop</b>\r\n")
    assert "Ready: 1 customer to add" in text_of(review.page)
    assert b"<b>Shop" not in review.page.content and not Customer.objects.exists()
    assert "Imported: 1 customer added" in review.confirm()
    assert "Nothing was imported twice" in review.confirm()
    assert list(executive.customers.values_list("code", "name")) == [("007", "<b>Shop</b>")]


def test_imported_locations_lead_on_to_the_map(as_manager):
    assert "See them on the map" not in Review(as_manager, "Code,Class,GPS\nC1,A,\n").confirm()
    assert "See them on the map , which" in Review(as_manager, "Code,Class,GPS\nC1,A,12.9 77.5\n").confirm()


def test_the_sheet_headings_and_columns_can_be_changed(as_manager):
    review = Review(as_manager, untidy_workbook())
    review.send({"was-column-1": "", "column-1": "code", "column-4": "class", "column-5": "no such field"})
    assert review.page.context["table"].mapping.items() >= {1: "code", 4: "class"}.items()
    assert review.page.context["table"].mapping.get(2) == "extra"
    assert 5 not in review.page.context["table"].mapping
    assert "No column holds the code" in review.send({"was-header_row": "3", "header_row": "4"})
    review.send({"was-sheet": "Dealers", "sheet": "Notes", "was-header_row": "4", "header_row": "4"})
    assert (review.page.context["table"].sheet_name, review.page.context["table"].header_row) == ("Notes", 0)
    review.send({"action": "undo"})
    assert review.page.context["table"].mapping[2] == "code"


def test_a_faulty_cell_that_is_sent_back_untouched_is_still_faulty(as_manager):
    review = Review(as_manager, "Code,Class,Name\nC1,A,#N/A\n")
    assert "1 row to mend" in review.send({"was-cell-2-3": "#N/A", "cell-2-3": "#N/A"})
    assert "Nothing was imported" in review.confirm()
    assert "Ready: 1 customer to add" in review.send({"was-cell-2-3": "#N/A", "cell-2-3": ""})


def test_many_problems_are_paged_and_can_be_left_out_together(as_manager):
    review = Review(as_manager, "Code,Class\nC0,A\n" + "".join(f"C{n},\n" for n in range(1, 61)))
    assert "Row 62 , column B “Class”" in text_of(as_manager.get(review.url, {"cause": "3-2", "page": 2}))
    text = review.send({"action": "skip_faulty"})
    assert "Ready: 1 customer to add" in text and "Left out: rows 3, 4," in text


def test_a_whole_team_is_added_from_the_file(as_manager, manager):
    review = Review(as_manager, "Code,Class,Executive\nC1,A,Asha\nC2,A,Ravi\nC3,A,north\n")
    review.send({"action": "add_executives"})
    assert manager.managed_executives.count() == 1
    review.confirm()
    assert list(Customer.objects.values_list("executive__name", flat=True)) == ["Asha", "Ravi", "North"]


def test_a_code_page_is_asked_for_before_anything_else(as_manager):
    review = Review(as_manager, "Code,Class,Name\nC1,A,Магазин\n".encode("cp1251"))
    assert "Which reads correctly?" in text_of(review.page)
    review.send({"answer-encoding": "cp1251"})
    review.confirm()
    assert Customer.objects.get().name == "Магазин"


def test_nonsense_in_the_boxes_does_no_harm(as_manager):
    review = Review(as_manager, "Code,Class\nC1,A\n")
    boxes = [
        "header_row",
        "dates",
        "encoding",
        "skip",
        "deactivate",
        "classes",
        "classes-text",
        "cell-0-0",
        "cell-9-9",
        *(
            "default_class",
            "new_class",
            "answer-unit",
            "cause-2-1",
            "shared",
            "offered",
            "day-1",
            "frequency-of",
        ),
    ]
    for nonsense in ("²", "9" * 5_000, "-1"):
        assert "Ready: 1 customer to add" in review.send(dict.fromkeys(boxes, nonsense))


def test_a_bad_upload_gets_a_message(as_manager, monkeypatch):
    assert "Choose a file or paste" in text_of(as_manager.post(START, {"rows": " "}))
    assert "The file is damaged" in text_of(Review(as_manager, xlsx(["Code"])[:500]).page)
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 2**20)
    large = SimpleUploadedFile("a.csv", b"x" * (2**20 + 1))
    assert "larger than 1 MB" in text_of(as_manager.post(START, {"file": large}))
    assert Upload.objects.count() == 1


def test_an_upload_is_its_owners_alone(as_manager):
    review = Review(as_manager, "Code,Class\nC1,A\n")
    as_manager.force_login(factories.admin())
    fingerprint = {"fingerprint": review.page.context["preview"].fingerprint}
    assert as_manager.get(review.url).status_code == 404
    assert as_manager.post(f"{review.url}confirm/", fingerprint).status_code == 404


def test_downloads_hold_only_the_managers_own_team(as_manager, manager, executive):
    south, foreign = factories.executive(manager, name="South"), factories.executive(name="Foreign")
    for owner, code in [(executive, "=1+1"), (south, "0042"), (foreign, "F1")]:
        factories.customer(owner, code)
    export = reverse("customer_export")
    codes = load_workbook(BytesIO(as_manager.get(export).content))["Customers"]["A"][1:]
    assert {(cell.value, cell.data_type) for cell in codes} == {("=1+1", "s"), ("0042", "s")}
    one = as_manager.get(export, {"executive": executive.pk, "format": "csv"})
    assert one.content.decode("utf-8-sig").splitlines()[1:] == ["'=1+1,,A,North,,,,,,,Yes"]
    assert [as_manager.get(export, {"executive": pk}).status_code for pk in (foreign.pk, "x")] == [404, 404]


def test_the_template_can_be_filled_in_and_imported(as_manager):
    factories.executive(name="Foreign")
    book = load_workbook(BytesIO(as_manager.get(reverse("customer_template")).content))
    assert [cell.value for cell in book["How to fill it in"]["E"] if cell.value] == ["Executives", "North"]
    assert book["Customers"].column_dimensions["A"].number_format == "@"
    book["Customers"].append(["0042", "Shop", "B"])
    book.save(filled := BytesIO())
    assert "1 customer added" in Review(as_manager, filled.getvalue()).confirm()


def test_a_list_with_no_class_or_executive_gets_two_questions_and_no_list_of_rows(client):
    client.force_login(factories.manager("new"))
    assert "Drop your customer list here" in text_of(client.get("/"))
    review = Review(client, "Code,Name\n" + "".join(f"C{n},Shop\n" for n in range(60)))
    text = text_of(review.page)
    assert "2 questions about this file" in text and "Row 2" not in text
    boxes = {"default_class": "new", "new_class": "Shops", "new_class_frequency": "often"}
    text = review.send({**boxes, "default_executive": "new", "new_executive": "Asha"})
    assert "Class Shops: “often” does not say how often" in text
    assert "Ready: 60 customers" in review.send({"frequency-of": "Shops", "frequency": "2"})
    assert "Plan a period" in review.confirm(then="plan")
    assert set(Customer.objects.values_list("customer_class__visits", "executive__name")) == {(2, "Asha")}
    assert "Drop your customer list here" not in text_of(client.get("/"))


def test_a_day_that_is_typed_beside_the_import_button_is_checked_and_stored(as_manager):
    review = Review(as_manager, "Code,Class,Executive,GPS\nC1,A,Asha,12.9 77.5\n")
    review.send({"action": "add_executives"})
    typed = {"day-1": "Asha", "day-1-working_week": "Mon-Fri", "day-1-min_per_day": "5", "day-1-base": "no"}
    assert "Asha: The least cannot be above the most" in review.confirm(**typed, **{"day-1-max_per_day": "4"})
    assert not Customer.objects.exists()
    review.send({"day-1": "Asha", "day-1-max_per_day": "6"})
    review.confirm(**{"day-1": "Asha", "day-1-min_per_day": "3"})
    asha = Customer.objects.get().executive
    assert (asha.working_week, asha.min_per_day, asha.max_per_day) == ("Mon, Tue, Wed, Thu, Fri", 3, 6)
    assert asha.location is None


def test_each_cause_has_one_remedy_and_a_rows_own_fault_is_listed(as_manager):
    rows = [f"C{n},A,Bi-weekly,ask {chr(65 + n)}\n" for n in range(9)] + ["C9,A,Seldom,\n"]
    content = "Code,Class,Frequency,Opening hours\n" + "".join(rows)
    review = Review(as_manager, content)
    assert [(cause["name"], cause["rows"]) for cause in review.page.context["causes"]] == [
        ("2-3", 9),
        ("2-4", 9),
    ]
    assert [cell.row for cell in review.page.context["faulty_cells"]] == [11]
    review.send({"cause-2-3": "replace", "text-2-3": "forthnightly", "cause-2-4": "own"})
    text = review.send({"cause-2-3": "replace", "text-2-3": "fortnightly", "skip": "11"})
    assert "Ready: 9 customers" in text
    review.confirm()
    first = Customer.objects.first()
    assert (first.usual_frequency.every_days, first.extra) == (14, [["Opening hours", "ask A"]])

    again = Review(as_manager, content.replace("Seldom", "Bi-weekly"))
    assert "your earlier answers" in text_of(again.page) and "Ready: 1 customer" in text_of(again.page)
    assert "2 questions" in again.send({"action": "undo"})


def test_missing_codes_are_made_and_repeated_ones_left_out(as_manager):
    rows = [f",Shop {n},A\n" for n in range(5)] + [f"C{n % 5},Store,A\n" for n in range(10)]
    review = Review(as_manager, "Code,Name,Class\n" + "".join(rows))
    assert "Ready: 10 customers" in review.send({"cause-2-1": "names", "cause-12-1": "skip"})


def test_all_sheets_are_imported_at_once_and_an_answer_can_be_changed(as_manager):
    review = Review(as_manager, (SAMPLES / "customers" / "sheet-for-each.xlsx").read_bytes())
    assert "1 question about this file" in text_of(review.page)
    assert "Executive “South”" in review.send({"answer-sheet": "*named"})
    assert "2 of “South”" in review.send({"executives-text": "South", "executives": "new"})
    review.confirm()
    assert list(Customer.objects.values_list("code", "executive__name")) == [("C1", "North"), ("C2", "South")]
    review = Review(as_manager, "Code,Days\nC1,Mon\n")
    assert "Closed weekdays: empty → Mon" in review.send({"answer-days-2": "closed"})
    assert "Open days and hours: empty → Mon" in review.send(
        {"was-answer-days-2": "closed", "answer-days-2": "open"}
    )


def by_frequency(client):
    review = Review(client, "Code,Frequency\nC1,weekly\nC2,weekly\n")
    review.send({"default_class": FROM_FREQUENCIES})
    return review


def class_names():
    return [each.name for each in CustomerClass.objects.all()]


@pytest.mark.parametrize(("edit", "left"), [({}, ""), ({"weight": 30}, "ABC"), ({"min_gap": 2}, "ABC")])
def test_a_first_list_with_its_own_classes_replaces_untouched_starters(as_manager, edit, left):
    CustomerClass.objects.filter(name="A").update(**edit)
    review = by_frequency(as_manager)
    assert ("starter classes A, B, C" in text_of(review.page)) == (not left)
    assert "Imported: 2 customers added." in review.confirm()
    assert class_names() == [*left, "Weekly"]


def test_starter_classes_stay_when_the_list_uses_one(as_manager):
    Review(as_manager, "Code,Class\nC1,B\n").confirm()
    assert class_names() == ["A", "B", "C"]


def test_starter_classes_stay_once_any_team_has_a_customer(as_manager):
    factories.customer(factories.executive(), "X1")
    by_frequency(as_manager).confirm()
    assert class_names() == ["A", "B", "C", "Weekly"]
