"""Customers' names, addresses and phone numbers, for the executive's pages and calendar."""

from scheduler.display.grid import class_colour
from scheduler.display.places import Place
from scheduler.models import Customer, Executive, Plan
from scheduler.models.fields import LocationSource
from scheduler.services.company.classes import class_colours

# Such a point is the middle of a town or a postcode, so the address is a better guide.
_NOT_THE_DOOR = (LocationSource.POSTCODE, LocationSource.TOWN)


class Directory:
    """Customers as they are now, since addresses get corrected; former ones as the plan knew them."""

    def __init__(self, executive: Executive | None) -> None:
        self._colours = class_colours()
        rows = executive.customers.select_related("customer_class") if executive else ()
        self._current = {row.code: row for row in rows}

    def place(self, code: str, plan: Plan | None, code_in_plan: str) -> Place:
        if code in self._current:
            return self._as_today(self._current[code])
        return self.as_planned(code_in_plan, plan, code) if plan else Place(code)

    def as_planned(self, code_in_plan: str, plan: Plan, shown_code: str) -> Place:
        if not plan.snapshot.stated_problem.has_customer(code_in_plan):
            return Place(shown_code)
        then = plan.snapshot.stated_problem.customer(code_in_plan)
        details = plan.snapshot.details.get(code_in_plan, {})
        return Place(
            code=shown_code,
            name=then.name,
            address=details.get("address", ""),
            location=then.location,
            class_name=then.class_name,
            colour=self._colour(then.class_name),
            phone=details.get("phone", ""),
            area=details.get("area", ""),
        )

    def _as_today(self, row: Customer) -> Place:
        hours = [("Open", row.hours)] if row.hours else []
        return Place(
            code=row.code,
            name=row.name,
            address=row.address,
            location=None if row.location_source in _NOT_THE_DOOR else row.location,
            class_name=row.customer_class.name,
            colour=self._colour(row.customer_class.name),
            phone=row.phone,
            area=row.area,
            facts=tuple((heading, text) for heading, text in [*hours, *row.extra] if text),
        )

    def _colour(self, class_name: str) -> int:
        return self._colours.get(class_name, class_colour(len(self._colours)))
