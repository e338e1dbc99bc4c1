"""Sets a file's rows against the stored customers. Nothing here writes."""

from collections.abc import Mapping
from typing import Any

from django.contrib.auth.models import User
from django.core.exceptions import ValidationError

from scheduler.display.labels import counted
from scheduler.exchange.customers import CustomerList, CustomerRow, cells
from scheduler.exchange.tables import Fault
from scheduler.models import Customer, CustomerClass, Executive, HolidayCalendar
from scheduler.notation.text import quoted
from scheduler.services.access import managed
from scheduler.services.imports.names import NEW, class_names, executive_names, name_key
from scheduler.services.imports.preview import ATTRIBUTES, Entry, Preview, update

_LIMITED = [
    column
    for name in ("code", "name", "address", "visits")
    for column in Customer._meta.fields
    if column.name == name
]
_LONGEST_EXECUTIVE = Executive._meta.get_field("name").max_length or 0


class Comparison:
    def __init__(self, user: User, source: CustomerList, answers: Mapping[str, Any]) -> None:
        self.user, self.source, self.answers = user, source, answers
        self.table, self.fields = self.source.table, self.source.fields
        self.preview = Preview(self.source)
        self._load()
        self._compare()

    def with_faulty_rows_skipped(self) -> dict[str, Any]:
        faulty = {fault.row for fault in self.table.faults if fault.row}
        return {**self.answers, "skipped": sorted(faulty.union(self.answers.get("skipped", [])))}

    def with_unknown_executives_added(self) -> dict[str, Any]:
        unknown = {name.text: NEW for name in self.executives.open.values() if not name.is_ambiguous}
        return {**self.answers, "executives": self.answers.get("executives", {}) | unknown}

    def _load(self) -> None:
        self.classes = class_names(CustomerClass.objects.all())
        self.classes.choose(self.answers.get("classes", {}))
        self.executives = executive_names(managed(Executive, self.user))
        self.executives.choose(self.answers.get("executives", {}))
        self.executives.meant |= self._new_executives()
        self.default_executive = self._default_executive()
        self.without_executive = 0
        own = managed(Customer, self.user).prefetch_related("customer_class", "executive")
        self.own = {cells.code_key(customer.code): customer for customer in own}
        self.taken = {cells.code_key(code) for code in Customer.objects.values_list("code", flat=True)}

    def _new_executives(self) -> dict[str, Executive]:
        names = [text for text, choice in self.answers.get("executives", {}).items() if choice == NEW]
        calendar = HolidayCalendar.objects.order_by("pk").first() if names else None
        return {name_key(name): Executive(name=name, calendar=calendar) for name in names if calendar}

    def _default_executive(self) -> Executive | None:
        known = self.executives.known
        if "default_executive" not in self.answers:
            return known[0] if len(known) == 1 else None
        return next((row for row in known if str(row.pk) == self.answers["default_executive"]), None)

    def _compare(self) -> None:
        faulty = {fault.row for fault in self.table.faults}
        for row in self.source.rows:
            faults = len(self.table.faults)
            customer = self.own.get(cells.code_key(row.code))
            values = self._values(row, customer)
            if row.number not in faulty and len(self.table.faults) == faults:
                self._sort(row, customer, values)
        self._check_executives_given()
        self._find_missing()
        self._note_lost_zeros()

    def _values(self, row: CustomerRow, customer: Customer | None) -> dict[str, Any]:
        """What the row sets. An absent column sets nothing, nor does an empty executive or active cell."""
        self._check_limits(row)
        if customer is None:
            self._check_new(row)
        plain = {
            "name": row.name,
            "visits": row.visits,
            "closed_weekdays": str(row.closed_weekdays),
            "closed_dates": str(row.closed_dates),
            "address": row.address,
            "location": row.location,
        }
        optional = {
            "class": self._class(row),
            "executive": self._executive(row, customer),
            "active": row.active,
        }
        given = {key: value for key, value in optional.items() if value is not None}
        return given | {key: value for key, value in plain.items() if key in self.fields}

    def _check_limits(self, row: CustomerRow) -> None:
        for column in _LIMITED:
            value = getattr(row, column.name)
            try:
                column.run_validators(value)
            except ValidationError as error:
                self._fault(row, column.name, f"{quoted(str(value))} is past the limit. {error.messages[0]}")

    def _check_new(self, row: CustomerRow) -> None:
        if cells.code_key(row.code) in self.taken:
            message = "belongs to a customer outside your team. Use another code, or ask an admin."
            self._fault(row, "code", f"The code {quoted(row.code)} {message}")
        elif row.code and "class" not in self.fields:
            self._fault(
                row, "code", f"{quoted(row.code)} is a new customer, so the file needs a class column."
            )

    def _class(self, row: CustomerRow) -> CustomerClass | None:
        found = self.classes.find(row.class_name) if row.class_name else None
        if row.class_name and not found:
            self._fault(
                row, "class", f"There is no class {quoted(row.class_name)}. Match it to one, or correct it."
            )
        return found

    def _executive(self, row: CustomerRow, customer: Customer | None) -> Executive | None:
        if not row.executive:
            self.without_executive += customer is None
            return None if customer else self.default_executive
        found = self.executives.find(row.executive, customer.executive if customer else None)
        if not found:
            many = self.executives.open[name_key(row.executive)].is_ambiguous
            cause = "Several of your executives go by" if many else "None of your executives is called"
            self._fault(
                row, "executive", f"{cause} {quoted(row.executive)}. Match the name to one, or correct it."
            )
        elif len(found.name) > _LONGEST_EXECUTIVE:
            self._fault(row, "executive", f"Keep an executive's name within {_LONGEST_EXECUTIVE} characters.")
        return found

    def _fault(self, row: CustomerRow, key: str, message: str) -> None:
        self.table.faults.append(Fault(message, row.number, self.table.columns_of(key)[0]))

    def _sort(self, row: CustomerRow, customer: Customer | None, values: dict[str, Any]) -> None:
        if customer is None:
            attributes = {ATTRIBUTES[key]: value for key, value in values.items()}
            self.preview.added.append(Entry(row.number, Customer(code=row.code, **attributes)))
        else:
            entry = Entry(row.number, customer, update(customer, values))
            (self.preview.changed if entry.differences else self.preview.unchanged).append(entry)

    def _check_executives_given(self) -> None:
        """Only an admin can see customers who have no executive."""
        if self.without_executive and not self.default_executive and not self.user.is_superuser:
            message = f"The file gives no executive for {counted(self.without_executive, 'new customer')}."
            self.table.faults.append(Fault(f"{message} Choose one for them."))

    def _find_missing(self) -> None:
        """A row that was left out or is at fault still shows that its customer is not missing."""
        codes = {cells.code_key(text) for *_, text in self.table.cells_of("code", self.table.rows)}
        entries = self.preview.added + self.preview.changed + self.preview.unchanged
        listed = {entry.customer.executive_id for entry in entries if entry.customer.executive_id}
        everyone = (
            [row for code, row in self.own.items() if row.active and code not in codes] if entries else []
        )
        self.missing = {"listed": [row for row in everyone if row.executive_id in listed], "all": everyone}
        for customer in self.missing.get(self.answers.get("deactivate", ""), []):
            self.preview.deactivated.append(Entry(None, customer, update(customer, {"active": False})))

    def _note_lost_zeros(self) -> None:
        padded = {row.code.lstrip("0"): row.code for row in self.own.values() if row.code.startswith("0")}
        if suspects := [entry.customer.code for entry in self.preview.added if entry.customer.code in padded]:
            self.table.notes.append(
                f"{counted(len(suspects), 'new code')} may have lost leading zeros in the spreadsheet: "
                f"{quoted(suspects[0])} would be added beside {quoted(padded[suspects[0]])}."
            )
