"""One customer's line of the grid."""

from dataclasses import dataclass
from datetime import date

from scheduler.display.cells import (
    CLOSED_CELL,
    DUE_SYMBOL,
    FORBIDDEN_CELL,
    FREE_CELL,
    LAPSED_SYMBOL,
    VISIT_CELL,
    VISIT_SYMBOL,
    GridCell,
    Look,
)
from scheduler.display.labels import counted, day_label
from scheduler.engine import Customer, CustomerReport, Problem, Rhythm
from scheduler.notation import Frequency


@dataclass(slots=True, eq=False)
class Row:
    """A region has thousands and a page shows few, so a row works nothing out until it is asked."""

    problem: Problem
    customer: Customer
    checked: CustomerReport
    address: str
    colour: int
    miscounted: bool
    forbidden: frozenset[date]
    out_of_hours: frozenset[date]

    @property
    def visits(self) -> frozenset[date]:
        return frozenset(self.checked.dates)

    @property
    def total(self) -> int:
        return len(self.checked.dates)

    @property
    def required(self) -> int:
        return self.checked.required

    @property
    def rhythm(self) -> Rhythm:
        return self.problem.rhythm(self.customer)

    @property
    def on_interval(self) -> bool:
        return self.problem.interval(self.customer) is not None

    @property
    def is_resting(self) -> bool:
        """Whether the customer is on an interval, and this period has nothing to show for it."""
        checked = self.checked
        is_busy = checked.dates or checked.owed or checked.lapsed or self.forbidden or self.pins
        return not is_busy and self.on_interval

    @property
    def has_set_day(self) -> bool:
        """Whether the customer expects each visit on its very due date, as with a standing day."""
        interval = self.problem.interval(self.customer)
        return interval is not None and not interval.leeway

    @property
    def closures(self) -> frozenset[date]:
        return self.problem.closures(self.customer)

    @property
    def pins(self) -> frozenset[date]:
        """Appointments too."""
        customer = self.customer
        return customer.pinned.union(customer.appointments) if customer.appointments else customer.pinned

    @property
    def due_elsewhere(self) -> list[date]:
        """The due dates whose visit is on another day, or lacking."""
        return [each.due for each in self.checked.owed if each.visit != each.due]

    @property
    def how_often(self) -> str:
        """As "weekly" or "gaps of at least 3 working days, ideally 4". Empty for a single visit."""
        interval, due = self.problem.interval(self.customer), self.customer.due
        if interval is None:
            rhythm = self.rhythm
            least = counted(rhythm.min_gap, "working day")
            return f"gaps of at least {least}, ideally {rhythm.ideal_gap}" if rhythm.visits > 1 else ""
        if len(due) > 1 and interval.every_days != 7:
            return f"{len(due)} times every {interval.every_days} days"
        words = str(Frequency(every_days=interval.every_days, times=len(due) or 1))
        if due and due[0] > self.problem.end:
            return f"{words}, next due {day_label(due[0])} {due[0].year}"
        if due and due[0] < self.problem.start:
            return f"{words}, overdue since {day_label(due[0])} {due[0].year}"
        return words

    def own_cells(self) -> dict[date, GridCell]:
        """The cells that differ from their column's blank. Each step may overrule those before it."""
        problem, checked, pins = self.problem, self.checked, self.pins
        days_off, closures = problem.days_off, self.closures
        cells = {day: CLOSED_CELL for day in closures if day not in days_off}
        for day in self.forbidden.difference(days_off):
            cells[day] = FORBIDDEN_CELL
        for symbol, days in ((DUE_SYMBOL, self.due_elsewhere), (LAPSED_SYMBOL, checked.lapsed)):
            for day in days:
                cells[day] = GridCell(symbol, Look.OFF if day in days_off else cells.get(day, FREE_CELL).look)
        for day in pins:
            if day >= problem.plan_from:
                cells[day] = GridCell("", Look.BROKEN, True, self.customer.appointments.get(day))
        odd_days = closures | pins | checked.uneven | checked.too_soon | checked.surplus | self.out_of_hours
        for day in checked.dates:
            cells[day] = self.visit_cell(day) if day in odd_days else VISIT_CELL
        return cells

    def remark_on(self, day: date) -> str:
        """Of the day's visit, for a list in which its due date cannot be seen."""
        cell = self.visit_cell(day)
        if cell.look != Look.UNEVEN or not cell.on_interval:
            return cell.remark
        due = next(each.due for each in self.checked.owed if each.visit == day)
        return ", ".join(filter(None, (cell._replace(look=Look.VISIT).remark, f"Due {day_label(due)}")))

    def visit_cell(self, day: date) -> GridCell:
        checked, appointment = self.checked, self.customer.appointments.get(day)
        is_pinned = appointment is not None or day in self.customer.pinned
        faults = (self.closures, checked.too_soon, checked.surplus, self.out_of_hours)
        if day >= self.problem.plan_from and any(day in days for days in faults):
            return GridCell(VISIT_SYMBOL, Look.BROKEN, is_pinned, appointment)
        if day in checked.uneven:
            return GridCell(VISIT_SYMBOL, Look.UNEVEN, is_pinned, appointment, self.on_interval)
        return GridCell(VISIT_SYMBOL, Look.VISIT, is_pinned, appointment)
