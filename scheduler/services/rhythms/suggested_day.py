"""Day limits and a workday that suit a region's customers."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations
from math import ceil, floor
from statistics import median

from scheduler.display.travel import duration_label
from scheduler.engine import Location
from scheduler.engine.distance import kilometres
from scheduler.models import Customer, Executive
from scheduler.notation import TimeSpan, parse_hours, parse_standing_days, parse_weekday_rules
from scheduler.notation.hours import ALL_DAY
from scheduler.notation.times import DAY_END
from scheduler.services.rhythms.clock import estimated_minutes, hours_of

WEEKS_A_MONTH = 365 / 7 / 12
# The most leaves room for a short month, and for the visits of a holiday.
MOST_TO_AVERAGE, LEAST_TO_AVERAGE = 1.35, 0.6
USUAL_WORKDAY = TimeSpan(9 * 60, 18 * 60)
SPARE_MINUTES = 90  # so that a customer's hours hold its neighbours' visits too


@dataclass(frozen=True)
class SuggestedDay:
    """`workday` is empty unless customers have hours or lengths. `base` is the customer in their midst."""

    min_per_day: int
    max_per_day: int
    workday: str
    base: Location | None
    why_so_late: str = ""


def suggest_day(executive: Executive, customers: Sequence[Customer]) -> SuggestedDay:
    """It makes no query, so the rows may be unsaved."""
    customers = [each for each in customers if each.active]
    middle = _middle([each.location for each in customers if each.location])
    least, most = _limits(executive, customers)
    workday, why_so_late = _workday(executive, customers, executive.location or middle)
    return SuggestedDay(least, most, workday, middle, why_so_late)


def missing_workday(executive: Executive) -> str:
    """The workday to offer an executive whose customers' hours or lengths count for nothing without one."""
    if executive.workday:
        return ""
    return suggest_day(executive, list(executive.customers.select_related("customer_class"))).workday


def _limits(executive: Executive, customers: Sequence[Customer]) -> tuple[int, int]:
    visits = sum(each.usual_frequency.visits_a_month for each in customers)
    weekdays = _working_weekdays(executive)
    if not visits or not weekdays:
        return executive.min_per_day, executive.max_per_day
    average = visits / WEEKS_A_MONTH / len(weekdays)
    standing = [each for each in customers if each.usual_frequency.has_standing_days]
    loads = Counter[int]()
    for customer in standing:
        loads.update(parse_standing_days(customer.standing_days).weekdays)
    most = max(ceil(average * MOST_TO_AVERAGE) + 1, *loads.values(), 0)
    # Standing days leave some days light, and a least would then stop the month.
    return 0 if standing else floor(_leanest_average(weekdays, customers) * LEAST_TO_AVERAGE), most


def _leanest_average(weekdays: Sequence[int], customers: Sequence[Customer]) -> float:
    """The visits a day that are to be had on those weekdays on which the fewest customers receive."""
    visits = defaultdict[frozenset[int], float](float)
    for customer in customers:
        visits[_open_weekdays(customer)] += customer.usual_frequency.visits_a_month
    return min(
        sum(count for days, count in visits.items() if not days.isdisjoint(some)) / WEEKS_A_MONTH / size
        for size in range(1, len(weekdays) + 1)
        for some in combinations(weekdays, size)
    )


def _open_weekdays(customer: Customer) -> frozenset[int]:
    closed = parse_weekday_rules(customer.closed_weekdays).whole_weekdays
    return frozenset(hours_of(customer.hours) or range(7)).difference(closed)


def _working_weekdays(executive: Executive) -> list[int]:
    calendar = getattr(executive, "calendar", None)
    off = parse_weekday_rules(calendar.weekly_offs if calendar else "").whole_weekdays
    return sorted(set(parse_weekday_rules(executive.working_week).whole_weekdays).difference(off))


def _workday(executive: Executive, customers: Sequence[Customer], base: Location | None) -> tuple[str, str]:
    """And, if it ends later than usual, the reason."""
    start, end, why_so_late = USUAL_WORKDAY.start, USUAL_WORKDAY.end, ""
    is_timed = any(each.minutes or each.customer_class.minutes for each in customers)
    for customer in customers:
        spans = {span for day in parse_hours(customer.hours).days for span in day} - {ALL_DAY}
        is_timed = is_timed or bool(spans)
        km = kilometres(base, customer.location) if base and customer.location else 0
        end_before = end
        drive, stay = estimated_minutes(executive, km), customer.visit_minutes + SPARE_MINUTES
        if spans:
            span = min(spans, key=lambda each: (abs(each.start + each.end - start - end), each))
            stay = min(stay, span.minutes)
            start, end = min(start, floor(span.end - stay - drive)), max(end, ceil(span.start + stay + drive))
        end = max(end, ceil(start + 2 * drive + stay))
        if end > end_before:
            why_so_late = _why_so_late(customer, drive)
    workday = TimeSpan(max(0, start // 30 * 30), min(DAY_END, ceil(end / 30) * 30))
    return (str(workday), why_so_late) if is_timed else ("", "")


def _why_so_late(customer: Customer, drive: float) -> str:
    facts = [f"open {customer.hours}"] * bool(customer.hours) + [f"{duration_label(drive)} away"] * (
        drive >= 1
    )
    named = ", ".join([customer.name or customer.code, *facts])
    return f"The workday is the longest that a day may be. It ends this late to reach {named}."


def _middle(places: Sequence[Location]) -> Location | None:
    if not places:
        return None
    centre = median(north for north, _ in places), median(east for _, east in places)
    return min(places, key=lambda place: kilometres(centre, place))
