"""What a snapshot keeps of each customer beside the problem. It follows the table of columns."""

from collections.abc import Iterator, Mapping
from typing import Any

from scheduler.exchange.customer_columns import COLUMNS, EXTRA
from scheduler.models import Customer

# The problem holds these as they are.
IN_THE_PROBLEM = ("name", "location", "hours", "minutes")
# These matter only as far as they change the period's visits, closures and due dates.
AS_THEY_BEAR = ("frequency", "closed_weekdays", "closed_dates", "last_visit")
_KEPT = [each for each in COLUMNS.values() if each.change and each.key not in IN_THE_PROBLEM + AS_THEY_BEAR]


def details_of(row: Customer) -> dict[str, Any]:
    texts: dict[str, Any] = {
        column.key: text for column in _KEPT if (text := column.shown(getattr(row, column.attribute)))
    }
    return texts | {EXTRA: row.extra} if row.extra else texts


def changed_details(then: Mapping[str, Any], now: Mapping[str, Any]) -> Iterator[str]:
    return (column.change for column in _KEPT if then.get(column.key) != now.get(column.key))
