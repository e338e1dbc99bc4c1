"""What a column is taken to hold, for other files of each kind."""

from datetime import date, time

import pytest

from scheduler.exchange.customers import customers_in, read_customers
from scheduler.exchange.customers.headings import VOCABULARY
from scheduler.exchange.tables import Answers, read_table
from tests.exchange.spreadsheets import clean_rows, read, saved, workbook

WEEK = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat"]


def one_row(headings, cells, **answers):
    """The fields that the columns give, as text."""
    found = read_customers(f"Code;Class;{headings}\nC1;A;{cells}\n".encode(), Answers(**answers))
    assert (found.table.faults, found.table.questions) == ([], [])
    [row] = found.rows
    return {key: str(value) for key, value in row.values.items() if value and key not in ("code", "class")}


def merged(rows, *spans):
    book = workbook(rows)
    for span in spans:
        book.active.merge_cells(span)
    return saved(book)


@pytest.mark.parametrize(
    ("heading", "cell", "frequency"),
    [
        ("Frequency in days", "30", "every 30 days"),
        ("Visit frequency [weeks]", "6", "every 6 weeks"),
        ("Visits per week", "2", "twice a week"),
        ("Calls/yr", "4", "quarterly"),
        ("Visits p.a.", "24", "2 a month"),
        ("Interval (months)", "3", "quarterly"),
        ("Days between calls", "21", "every 3 weeks"),
        ("Every x weeks", "3", "every 3 weeks"),
        ("Besuchsrhythmus (Wochen)", "4", "every 4 weeks"),
        ("Visites par an", "2", "twice a year"),
        ("Visits (last month);Visits (target)", "3;2", "2 a month"),
        ("Frequency (days)", "monthly", "1 a month"),
        ("Frequency", "Qtrly", "quarterly"),
        ("Frequency", "2 p.m.", "2 a month"),
    ],
)
def test_a_unit_counts(heading, cell, frequency):
    assert one_row(heading, cell) == {"frequency": frequency}


@pytest.mark.parametrize(
    ("headings", "cells", "fields"),
    [
        ("Frequency", "Fortnightly - Tue", {"frequency": "fortnightly", "standing_days": "Tue"}),
        ("Visit length (hrs)", "1.5", {"minutes": "90"}),
        ("Time (min)", "20", {"minutes": "20"}),
        ("Opens;Closes", "9:00 AM;6:00 PM", {"hours": "Mon-Sun 09:00-18:00"}),
        ("Open days;Timing", "MWF;10 am to 1 pm", {"hours": "Mon, Wed, Fri 10:00-13:00"}),
        ("Mon;Tue;Wed;Thu;Fri", "9-17;9-17;closed;;9-13", {"hours": "Mon, Tue 09:00-17:00; Fri 09:00-13:00"}),
        ("Horario", "L-V 9:00-14:00", {"hours": "Mon-Fri 09:00-14:00"}),
        ("Not available on", "Mon", {"closed_weekdays": "Mon"}),
        ("Closed from;Closed to", "2027-03-01;2027-03-15", {"closed_dates": "2027-03-01 to 2027-03-15"}),
        ("Lng/Lat", "77.59, 12.97", {"location": "(12.97, 77.59)"}),
        ("Location (long/lat)", "77.59, 12.97", {"location": "(12.97, 77.59)"}),
        ("X;Y", "77.59;12.97", {"location": "(12.97, 77.59)"}),
        ("X", "77.59", {}),
        ("Street;No.;Zip;Town", "Ring;4;1010;Wien", {"address": "Ring 4, 1010, Wien", "area": "Wien"}),
        ("Address;City;Beat", "1 Main St, Pune;Pune;Camp", {"address": "1 Main St, Pune", "area": "Camp"}),
        ("Order frequency;Days since last visit", "weekly;30", {}),
        (
            "Dr. Name;M.R. Name;Mobile",
            "Rao;Asha;098 1",
            {"name": "Rao", "executive": "Asha", "phone": "098 1"},
        ),
    ],
)
def test_headings_and_values_together_say_what_a_column_holds(headings, cells, fields):
    assert one_row(headings, cells) == fields


@pytest.mark.parametrize(
    "text",
    [
        "Código;Nombre;Clase;Vendedor;Dirección;Cerrado;Frecuencia\n1;Sol;A;Ana;Real 4;lunes;quincenal",
        "Código;Nome;Classe;Vendedor;Endereço;Fechado;Frequência\n1;Sol;A;Ana;Real 4;2ª feira;quinzenal",
        "Kd.-Nr.;Firma;Klasse;Vertreter;Straße;Ruhetag;Turnus\n1;Sol;A;Ana;Real 4;Mo;14-tägig",
        "N° client;Nom;Classe;Vendeur;Adresse;Fermé le;Fréquence\n1;Sol;A;Ana;Real 4;lun.;par quinzaine",
        "HCP ID;HCP Name;Tier;Account Owner;Billing Street;Day off;Cadence\n1;Sol;A;Ana;Real 4;Mon;2 weeks",
    ],
)
def test_five_languages_give_the_same_customer(text):
    [row] = clean_rows(text)
    assert (row.code, row.name, row.class_name, row.executive) == ("1", "Sol", "A", "Ana")
    assert (row.address, row.closed_weekdays, row.frequency.every_days) == ("Real 4", "Mon", 14)


@pytest.mark.parametrize(
    ("headings", "cells", "reply", "fields"),
    [
        ("Frequency", "14", {"unit": "days"}, {"frequency": "fortnightly"}),
        ("Call freq. (per cycle)", "2", {"unit": "quarter"}, {"frequency": "every 46 days"}),
        ("Visits;Per", "2;Week", {"span": "count"}, {"frequency": "twice a week"}),
        ("Frequency;Frequency unit", "2;Weeks", {"span": "interval"}, {"frequency": "fortnightly"}),
        ("Duration", "2", {"length": "hours"}, {"minutes": "120"}),
        ("Day", "Tue", {"days-3": "open"}, {"hours": "Tue"}),
        ("Mo;Di;Mi;Do;Fr", "x;;;x;", {"days-3": "closed"}, {"closed_weekdays": "Mon, Thu"}),
        ("M;T;W;T;F;S", "Y;N;N;Y;N;N", {"days-3": "visit"}, {"standing_days": "Mon, Thu"}),
        ("W1;W2;W3;W4", "1;0;1;0", {"weeks-3": "visits"}, {"frequency": "2 a month"}),
        ("Latitude;Longitude", "-122.4;37.7", {"axes": "swapped"}, {"location": "(37.7, -122.4)"}),
    ],
)
def test_what_could_be_read_two_ways_is_asked(headings, cells, reply, fields):
    [question] = read(f"Code;Class;{headings}\nC1;A;{cells}\n").table.questions
    assert [question.topic] == list(reply)
    assert one_row(headings, cells, replies=reply) == fields


@pytest.mark.parametrize(
    ("headings", "cells", "note"),
    [
        ("Market day", "Tue", "holds weekdays, which plans ignore"),
        ("Leeway (weeks)", "1", "whatever “weeks” means"),
        ("Region;Salesman", "North;Asha", "is read from column D “Salesman”, not from C “Region”"),
        ("Customer Code", "77", "The code is read from column A “Code”, not from C"),
    ],
)
def test_a_choice_that_is_made_unasked_is_noted(headings, cells, note):
    assert note in " ".join(read(f"Code;Class;{headings}\nC1;A;{cells}\n").table.notes)


@pytest.mark.parametrize(
    ("heading", "field"),
    [("Visit days", "standing_days"), ("Open on", "hours"), ("Ruhetag", "closed_weekdays")],
)
def test_a_heading_merged_over_weekdays_says_what_the_ticks_mean(heading, field):
    rows = [["Code", "Class", heading], [None, None, *WEEK], ["C1", "A", "x", None, None, "✓"]]
    assert getattr(clean_rows(merged(rows, "C1:H1", "A1:A2", "B1:B2"))[0], field) == "Mon, Thu"


@pytest.mark.parametrize(
    ("upper", "lower", "cells", "field", "value"),
    [
        ("Visits", [f"Week {n}" for n in range(1, 6)], ["X", None, "X", None, None], "visits", 2),
        ("Visits", ["Done", "Target"], [3, 4], "visits", 4),
        ("Opening hours", ["From", "To"], [time(9), time(17, 30)], "hours", "Mon-Sun 09:00-17:30"),
        ("GPS", [], [12.9, 77.5], "location", (12.9, 77.5)),
        ("Name", [], ["Shop", None], "name", "Shop"),
    ],
)
def test_other_merged_headings(upper, lower, cells, field, value):
    rows = [["Code", "Class", upper], *[[None, None, *lower]] * bool(lower), ["C1", "A", *cells]]
    assert getattr(clean_rows(merged(rows, f"C1:{'BCDEFG'[len(cells)]}1"))[0], field) == value


@pytest.mark.parametrize(
    ("heading", "number_format", "field", "value"),
    [
        ("Closed dates", "mmmm", "closed_dates", "2027-08-01 to 2027-08-31"),
        ("Closed dates", "d-mmm", "closed_dates", "2027-08-01"),
        ("Beat day", "dddd", "standing_days", "Sun"),
    ],
)
def test_a_date_means_what_it_shows(heading, number_format, field, value):
    book = workbook([["Code", "Class", heading], ["C1", "A", date(2027, 8, 1)]])
    book.active["C2"].number_format = number_format
    assert getattr(clean_rows(saved(book))[0], field) == value


@pytest.mark.parametrize(
    "text",
    [
        "Report of 1 May\nCode   Name        Class\n-----  ----------  -----\n42     Radio Haus  A\n"
        "\n(1 row affected)",
        " code | name       | class\n------+------------+------\n 42   | Radio Haus | A\n(1 row)\n",
        "| Code | Name | Class |\n|---|---|---|\n| 42 | Radio Haus | A |\n",
    ],
)
def test_printed_lists(text):
    assert [(row.code, row.name, row.class_name) for row in clean_rows(text)] == [("42", "Radio Haus", "A")]


def test_sheets_named_by_weekday_give_the_standing_day():
    book = workbook([["Code", "Name"], ["C1", "Lake Stores"]], "Monday")
    second = book.create_sheet("Tue")
    second.append(["Name", "Code"])
    second.append(["Hill Mart", "C2"])
    rows = clean_rows(saved(book), sheet="*named")
    assert [(row.code, row.standing_days) for row in rows] == [("C1", "Mon"), ("C2", "Tue")]


def test_own_columns_are_kept_up_to_the_limits():
    headings = ["Code", "Essay", *(f"Fact {letter}{n}" for letter in "ab" for n in range(20))]
    content = f"{','.join(headings)}\nC1,{'x' * 501}{',text' * 40}\n".encode()
    found = customers_in(read_table(content, VOCABULARY, Answers()), Answers(), keeps_own_columns=True)
    assert [heading for heading, _ in found.rows[0].values["extra"]] == headings[2:32]
    assert "“Essay” is past the limit" in found.table.notes[0] and "Up to 30" in found.table.notes[1]


def test_a_row_of_units_belongs_to_the_headings():
    [row] = clean_rows("```csv\nCode,Class,Frequency,Duration\n,-,days,(hours)\nC1,A,30,2\n```\n")
    assert (row.frequency.every_days, row.minutes) == (30, 120)
