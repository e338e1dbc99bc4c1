"""Rows whose code is new, though the customer may not be."""

from collections import Counter
from collections.abc import Mapping

from scheduler.display.labels import counted
from scheduler.exchange.customer_columns import FORMER_CODE
from scheduler.exchange.customers import CustomerList, CustomerRow
from scheduler.exchange.tables import Question
from scheduler.models import Customer
from scheduler.notation.text import folded, quoted
from scheduler.services.imports.roster import Roster


def settle_new_codes(source: CustomerList, roster: Roster, replies: Mapping[str, str]) -> None:
    """Asks about those that look like a stored customer whom the file no longer lists."""
    unknown = [
        row for row in source.rows if row.code and FORMER_CODE not in row.values and not roster.find(row.code)
    ]
    if not unknown or not roster.customers:
        return
    listed = {folded(text) for row in source.rows for text in (row.code, row.values.get(FORMER_CODE, ""))}
    unlisted = [customer for customer in roster.customers if folded(customer.code) not in listed]
    unknown = _settle_lost_zeros(source, unknown, unlisted, replies)
    if not (pairs := _same_name_and_place(unknown, unlisted)):
        return
    row, customer = pairs[0]
    text = (
        f"{counted(len(pairs), 'new code')} with the name and address of a customer who is not in the file: "
        f"{quoted(row.code)} is like {quoted(str(customer))}. Who are they?"
    )
    options = {"same": "The same customers under new codes, who keep their history", "new": "New customers"}
    if source.table.ask(Question("new-codes", text, options), replies) == "same":
        for row, customer in pairs:
            row.values[FORMER_CODE] = customer.code


def _settle_lost_zeros(
    source: CustomerList, unknown: list[CustomerRow], unlisted: list[Customer], replies: Mapping[str, str]
) -> list[CustomerRow]:
    """Returns the rows that are not in question."""
    padded = {row.code.lstrip("0"): row.code for row in unlisted if row.code.startswith("0")}
    if not (suspects := [row for row in unknown if row.code in padded]):
        return unknown
    others = [row for row in unknown if row.code not in padded]
    text = (
        f"{counted(len(suspects), 'new code')} may have lost leading zeros in the spreadsheet: "
        f"{quoted(suspects[0].code)} would be added beside {quoted(padded[suspects[0].code])}. Who are they?"
    )
    options = {"same": "The same customers, who keep their zeros", "new": "New customers"}
    if source.table.ask(Question("lost-zeros", text, options, suggested="same"), replies) == "same":
        for row in suspects:
            row.values["code"] = padded[row.code]
    return others


def _same_name_and_place(
    unknown: list[CustomerRow], unlisted: list[Customer]
) -> list[tuple[CustomerRow, Customer]]:
    stored = [((folded(row.name), folded(row.address)), row) for row in unlisted if row.name and row.address]
    given = [
        ((folded(row.values.get("name", "")), folded(row.values.get("address", ""))), row) for row in unknown
    ]
    counts, by_place = Counter(place for place, _ in (*stored, *given)), dict(stored)
    return [(row, by_place[place]) for place, row in given if place in by_place and counts[place] == 2]
