"""`tourweb read-customers`: the import's reader on its own, with no database."""

import argparse
import json
import shlex
import sys
from collections.abc import Callable
from datetime import date
from pathlib import Path
from typing import Any

from scheduler.exchange.customers import CustomerList, read_customers
from scheduler.exchange.customers.no_class import FROM_FREQUENCIES, class_for
from scheduler.exchange.tables import Answers, Fault, OpenQuestion, Question, UnreadableFile
from scheduler.exchange.tables.encodings import CODE_PAGES
from scheduler.exchange.tables.limits import MAX_FILE_BYTES
from scheduler.notation import (
    Frequency,
    parse_date_ranges,
    parse_hours,
    parse_standing_days,
    parse_weekday_rules,
)
from scheduler.notation.weekdays import SHORT_NAMES

BAD_INPUT = 2
MAX_PRINTED_DATES = 5_000_000
_OWN_OPTIONS = ("dates", "sheet", "encoding")

# What is printed only if the file has such a column: by field, its key and how it is written.
_OPTIONAL: dict[str, tuple[str, Callable[[Any], Any]]] = {
    "active": ("active", lambda active: active),
    "standing_days": (
        "weekdays",
        lambda text: [SHORT_NAMES[day].lower() for day in parse_standing_days(text or "").weekdays],
    ),
    "last_visit": ("last_visit", lambda day: day and str(day)),
    "minutes": ("minutes", lambda minutes: minutes),
    "hours": ("hours", lambda text: parse_hours(text or "").as_json() or None),
    "phone": ("phone", lambda text: text or ""),
    "area": ("area", lambda text: text or ""),
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, help="an .xlsx, .xls, .ods, CSV or tab-separated file")
    parser.add_argument("--dates", choices=["dmy", "mdy"], help="whether 03/04/2027 is day or month first")
    parser.add_argument("--sheet", help="the sheet to read, where several hold customers")
    parser.add_argument(
        "--encoding",
        choices=CODE_PAGES,
        metavar="CODE_PAGE",
        help="of text that is not Unicode, such as cp1251",
    )
    parser.add_argument(
        "--answer",
        action="append",
        default=[],
        type=_reply,
        metavar="TOPIC=ANSWER",
        help="to any other question, as the question spells it",
    )


def _reply(text: str) -> tuple[str, str]:
    topic, _, answer = text.partition("=")
    if not (topic and answer):
        raise argparse.ArgumentTypeError("write it as the question does, such as unit=days")
    return topic, answer


def run(arguments: argparse.Namespace) -> int:
    answers = Answers(
        encoding=arguments.encoding,
        sheet=arguments.sheet,
        dates=arguments.dates,
        replies=dict(arguments.answer),
    )
    try:
        with arguments.file.open("rb") as file:
            customers = read_customers(file.read(MAX_FILE_BYTES + 1), answers)
    except OSError as error:
        return _refuse([f"{arguments.file} cannot be opened: {error.strerror}. Check the path."])
    except OpenQuestion as error:
        return _refuse([_asked(error.question)])
    except UnreadableFile as error:
        return _refuse([str(error)])
    _give_classes(customers, answers.replies.get("class", ""))
    return _report(customers)


def _give_classes(customers: CustomerList, answer: str) -> None:
    table = customers.table
    faulty = {fault.row for fault in table.faults}
    classless = [row for row in customers.rows if "class" not in row.values and row.number not in faulty]
    if answer:
        for row in classless:
            row.values["class"] = (
                class_for(row.values.get("frequency")) if answer == FROM_FREQUENCIES else answer
            )
    elif classless:
        options = (
            {FROM_FREQUENCIES: "Make classes from the frequencies"} if "frequency" in customers.fields else {}
        )
        text = "No column holds the class. Head one “Class”, or say which to use."
        table.questions.append(
            Question("class", text, options | {"A": "Give everyone class A, or any other"})
        )


def _report(customers: CustomerList) -> int:
    table = customers.table
    for note in table.notes:
        print(note, file=sys.stderr)
    faults = sorted(table.faults, key=Fault.place)
    if faults or table.questions:
        lines = [": ".join(filter(None, [table.place(fault), fault.message])) for fault in faults]
        return _refuse([*lines, *map(_asked, table.questions)])
    closures = [parse_date_ranges(row.values.get("closed_dates", "")) for row in customers.rows]
    if sum((last - first).days + 1 for dates in closures for first, last in dates.spans) > MAX_PRINTED_DATES:
        return _refuse([f"The closures come to more than {MAX_PRINTED_DATES:,} dates. Check their years."])
    lines = [json.dumps(customer, ensure_ascii=False) for customer in _as_json(customers)]
    # Bytes, because JSON is UTF-8 whatever the console's code page.
    sys.stdout.buffer.write(("[\n  " + ",\n  ".join(lines) + "\n]\n").encode())
    return 0


def _as_json(customers: CustomerList) -> list[dict[str, Any]]:
    frequencies = [row.values.get("frequency") or Frequency() for row in customers.rows]
    printed = [_usual_keys(row.values, each) for row, each in zip(customers.rows, frequencies, strict=True)]
    has_intervals = any(frequency.every_days for frequency in frequencies)
    has_times = any(frequency.times > 1 for frequency in frequencies)
    for keys, row, frequency in zip(printed, customers.rows, frequencies, strict=True):
        if has_intervals:
            keys["every_days"] = frequency.every_days
        if has_times:
            keys["times"] = frequency.times
        for field, (key, write) in _OPTIONAL.items():
            if field in customers.fields:
                keys[key] = write(row.values.get(field))
    return printed


def _usual_keys(values: dict[str, Any], frequency: Frequency) -> dict[str, Any]:
    closed = parse_date_ranges(values.get("closed_dates", ""))
    return {
        **{key: values.get(key, "") for key in ("code", "name", "class", "executive")},
        "visits": frequency.visits,
        "closed_weekdays": [
            rule.lower() for rule in parse_weekday_rules(values.get("closed_weekdays", "")).terms
        ],
        "closed_dates": [str(day) for day in sorted(closed.within(date.min, date.max))],
        "address": values.get("address", ""),
        "location": values.get("location"),
    }


def _asked(question: Question) -> str:
    topic, lines = question.topic, [f"{question.text} Run again with one of:"]
    for answer, label in question.options.items():
        if topic in _OWN_OPTIONS:
            lines.append(f"  --{topic} {shlex.quote(answer):12} {label}")
        else:
            lines.append(f"  --answer {shlex.quote(f'{topic}={answer}'):18} {label}")
    return "\n".join(lines)


def _refuse(lines: list[str]) -> int:
    print(*lines, sep="\n", file=sys.stderr)
    return BAD_INPUT
