"""One remedy for all the rows that are at fault in the same way."""

from collections.abc import Mapping
from typing import Any

from scheduler.exchange.customer_columns import EXTRA
from scheduler.exchange.customers.causes import Cause
from scheduler.exchange.customers.roles.code import EMPTY_CODES, FROM_NAMES
from scheduler.exchange.tables import Table

REPLACE, EMPTY, OWN, SKIP = "replace", "empty", "own", "skip"


def remedies_for(table: Table, cause: Cause) -> dict[str, str]:
    """Each that suits the cause, and how it is worded."""
    key, offered = table.mapping.get(cause.column or 0), {}
    is_empty = not any(cause.column in table.rows[row] for row in cause.rows)
    if key == "code" and is_empty and table.columns_of("name"):
        offered[FROM_NAMES] = "Make their codes from their names"
    if cause.text is not None:
        offered[REPLACE] = "Fill them all with" if is_empty else "Read them all as"
    if key and key not in ("code", "class") and not is_empty:
        offered[EMPTY] = "Read those cells as empty"
    if key and key not in ("code", EXTRA) and not is_empty:
        offered[OWN] = "Keep the whole column as your own, which plans ignore"
    return offered | {SKIP: "Leave those rows out"}


def remedied(
    answers: Mapping[str, Any], table: Table, cause: Cause, remedy: str, text: str
) -> dict[str, Any]:
    """The answers with the remedy among them. `text` is the replacement, if it takes one."""
    column, revised = cause.column or 0, dict(answers)
    if remedy not in remedies_for(table, cause):
        return revised
    if remedy == SKIP:
        revised["skipped"] = sorted({*answers.get("skipped", []), *cause.rows})
    elif remedy == FROM_NAMES:
        revised["replies"] = answers.get("replies", {}) | {EMPTY_CODES: FROM_NAMES}
    elif remedy == OWN:
        revised["mapping"] = list((dict(answers.get("mapping", [])) | {column: EXTRA}).items())
    else:
        new, faulty = text if remedy == REPLACE else "", {table.rows[n].get(column, "") for n in cause.rows}
        replacements = {(each, old): now for each, old, now in answers.get("replacements", [])}
        # A replacement that was itself at fault is replaced where it came from.
        earlier = [place for place, now in replacements.items() if place[0] == column and now in faulty]
        replacements |= dict.fromkeys([*earlier, *((column, old) for old in sorted(faulty))], new)
        revised["replacements"] = [(*place, now) for place, now in replacements.items()]
    return revised
