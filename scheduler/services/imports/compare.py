"""Sets a file's rows against the stored customers. Nothing here writes."""

from collections import Counter
from collections.abc import Mapping
from typing import Any

from django.contrib.auth.models import User

from scheduler.exchange.customer_columns import EXTRA
from scheduler.exchange.customers import CustomerList, CustomerRow
from scheduler.exchange.customers.made_codes import Known
from scheduler.exchange.customers.no_class import FROM_FREQUENCIES, class_for
from scheduler.exchange.tables import Fault
from scheduler.models import Customer
from scheduler.notation import NotationError
from scheduler.notation.text import folded
from scheduler.services.company.classes import untouched_starters
from scheduler.services.errors import Refused
from scheduler.services.imports.class_choice import MAX_NEW_CLASSES, ClassChoice
from scheduler.services.imports.executive_choice import ExecutiveChoice
from scheduler.services.imports.names import NEW
from scheduler.services.imports.new_codes import settle_new_codes
from scheduler.services.imports.preview import Listed, Preview
from scheduler.services.imports.roster import Roster
from scheduler.services.imports.visit_days import settle_visit_days


class Comparison:
    def __init__(self, user: User, source: CustomerList, answers: Mapping[str, Any]) -> None:
        self.source, self.table, self.answers = source, source.table, answers
        self.preview, self.roster = Preview(source=source), Roster(user)
        self.classes = ClassChoice(self.roster.classes, answers)
        self.executives = ExecutiveChoice(user, self.roster.executives, answers)
        self.missing: dict[str, list[Customer]] = {}  # by the answer that deactivates them
        self.is_first_list = not self.roster.customers
        busy = {customer.executive_id for customer in self.roster.customers}
        self._settle_codes()
        rows = self._listed()
        settle_visit_days(self.table, rows, answers.get("replies", {}))
        self.preview.classes = self.classes.share(rows)
        customers = self._take(rows)
        if customers and not any(customer.customer_class.pk for customer in customers):
            self.preview.unused_starters = untouched_starters()
        self.preview.executives = self.executives.propose_days(customers, busy)
        self._find_missing(customers)
        self._check_choices()

    @property
    def suggested_class(self) -> str:
        """For a file that gives none."""
        if "frequency" in self.source.fields:
            return FROM_FREQUENCIES
        return "" if self.roster.customers else NEW

    @property
    def frequency_classes(self) -> list[str]:
        """Those that the frequencies would give, the largest first."""
        counts = Counter(row.values.get("frequency") for row in self.source.rows)
        return [class_for(frequency) for frequency, _ in counts.most_common()]

    def with_faulty_rows_skipped(self) -> dict[str, Any]:
        faulty = {fault.row for fault in self.table.faults if fault.row}
        return {**self.answers, "skipped": sorted(faulty.union(self.answers.get("skipped", [])))}

    def with_unknown_names_added(self, kind: str) -> dict[str, Any]:
        """`kind` is "classes" or "executives"."""
        names = self.classes.names.open if kind == "classes" else self.executives.names.open
        unknown = {name.text: name.suggested for name in names.values() if name.suggested}
        return {**self.answers, kind: self.answers.get(kind, {}) | unknown}

    def _settle_codes(self) -> None:
        if self.source.made_codes:
            known = (Known(row.code, row.name, row.address) for row in self.roster.customers)
            self.source.make_codes(known, self.roster.taken)
        settle_new_codes(self.source, self.roster, self.answers.get("replies", {}))

    def _listed(self) -> list[Listed]:
        """The rows that are sound. The names in the others count too, so that all is asked at once."""
        faulty: dict[int | None, set[str]] = {}
        for fault in self.table.faults:
            faulty.setdefault(fault.row, set()).add(self.table.mapping.get(fault.column or 0, ""))
        rows = []
        for row in self.source.rows:
            faults = faulty.get(row.number, ())
            try:
                stored = None if "code" in faults or not row.code else self.roster.match(row.values)
            except Refused as error:
                self._fault(row, "code", str(error))
                continue
            listed = Listed(row.number, stored, dict(row.values))
            is_settled = [self.executives.settle(listed), "class" in faults or self.classes.settle(listed)]
            if not all(is_settled):
                self.preview.has_open_names = True
            elif not faults:
                rows.append(listed)
        return rows

    def _fault(self, row: CustomerRow | Listed, key: str, message: str) -> None:
        self.table.faults.append(Fault(message, row.number, self.table.column_for(row.number, key)))

    def _take(self, rows: list[Listed]) -> list[Customer]:
        customers = []
        for row in rows:
            try:
                customers.append(self.preview.take(*row).customer)
            except NotationError as error:
                self._fault(row, EXTRA, str(error))
        return customers

    def _find_missing(self, customers: list[Customer]) -> None:
        """A row that was left out or is at fault still shows that its customer is not missing."""
        unmatched = [row for row in self.roster.customers if row.active and not self.roster.is_matched(row)]
        if not unmatched or not customers:
            return
        codes = {folded(text) for *_, text in self.table.cells_of("code", self.table.rows)}
        names = set() if codes else {folded(text) for *_, text in self.table.cells_of("name", self._left_out)}
        everyone = [
            row for row in unmatched if folded(row.code) not in codes and folded(row.name) not in names
        ]
        listed = {customer.executive_id for customer in customers} - {None}
        self.missing = {"listed": [row for row in everyone if row.executive_id in listed], "all": everyone}
        for customer in self.missing.get(self.answers.get("deactivate", ""), []):
            self.preview.deactivate(customer)

    @property
    def _left_out(self) -> set[int]:
        return set(self.table.rows).intersection(self.answers.get("skipped", []))

    def _check_choices(self) -> None:
        self.preview.has_open_names |= self.executives.needs_default
        errors = [f"{day.executive.name}: {day.error}" for day in self.executives.days if day.error]
        if len(self.classes.added) + len(self.classes.names.open) > MAX_NEW_CLASSES:
            errors.append(
                f"The file names more than {MAX_NEW_CLASSES} new classes. "
                "Check which column holds the class, or give everyone one class."
            )
        self.table.faults += map(Fault, [*self.classes.errors, *errors])
