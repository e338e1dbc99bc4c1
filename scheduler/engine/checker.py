"""Judge any plan against its problem. Nothing here depends on how the plan was made."""

from bisect import bisect_left
from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date

from scheduler.engine.customer_report import CustomerReport, report_on, visit_counts_on
from scheduler.engine.distance import route_km
from scheduler.engine.problem import Customer, Problem, Visits, dates_by_code
from scheduler.engine.result import Broken, Rule
from scheduler.engine.times import whole_minute
from scheduler.engine.timetable import Timetable, timetable


@dataclass(frozen=True)
class Report:
    """`due` has the first due date of each customer on an interval that the problem gives none."""

    broken: tuple[Broken, ...]
    deviations: dict[str, int]
    objective: int
    distance_km: float | None
    day_km: dict[date, float]
    customers: dict[str, CustomerReport]
    uneven_gaps: dict[str, int]
    moves: int | None
    due: dict[str, date] = field(default_factory=dict)
    timetables: dict[date, Timetable] = field(default_factory=dict)  # empty without a clock

    @property
    def lapsed(self) -> tuple[tuple[str, date], ...]:
        return tuple((code, due) for code, report in self.customers.items() for due in report.lapsed)

    @property
    def times(self) -> dict[date, list[int]]:
        """When each visit starts."""
        return {
            day: [whole_minute(stop.start) for stop in each.stops] for day, each in self.timetables.items()
        }


def check(problem: Problem, visits: Visits, due: Mapping[str, date] | None = None) -> Report:
    """`due` holds first due dates that were picked. Where one is lacking, the best fit is taken."""
    customers = _customer_reports(problem, visits, due or {})
    timetables = _timetables(problem, visits)
    broken = [
        *_broken_entries(problem, visits),
        *_broken_day_limits(problem, visits),
        *dict.fromkeys(_broken_times(problem, timetables)),
    ]
    deviations = {each.name: 0 for each in problem.classes}
    uneven_gaps, picked = dict(deviations), {}
    for customer, report in zip(problem.customers, customers.values(), strict=True):
        for rule in _broken_for(problem, customer, report):
            broken.append((rule, customer.code))
        deviations[customer.class_name] += report.deviation
        uneven_gaps[customer.class_name] += report.uneven_gaps
        if report.first_due and not customer.due:
            picked[customer.code] = report.first_due
    day_km = {day: route_km(problem, codes) for day, codes in visits.items()} if problem.has_travel else {}
    return Report(
        broken=tuple(broken),
        deviations=deviations,
        objective=sum(each.weight * deviations[each.name] for each in problem.classes),
        distance_km=sum(day_km.values(), 0.0) if problem.has_travel else None,
        day_km=day_km,
        customers=customers,
        uneven_gaps=uneven_gaps,
        moves=_moves(problem, visits),
        due=picked,
        timetables=timetables,
    )


def _broken_entries(problem: Problem, visits: Visits) -> Iterator[Broken]:
    for day, codes in visits.items():
        if problem.start <= day < problem.plan_from:
            continue
        if codes and not visit_counts_on(problem, day):
            yield Rule.DAY_OFF, day.isoformat()
        if len(set(codes)) < len(codes) or not all(map(problem.has_customer, codes)):
            yield Rule.UNKNOWN_OR_REPEATED, day.isoformat()


def _broken_day_limits(problem: Problem, visits: Visits) -> Iterator[Broken]:
    for day in problem.days_to_plan:
        load = len(visits.get(day, ()))
        least, most = problem.limits_on(day)
        if load < least:
            yield Rule.MIN_PER_DAY, day.isoformat()
        if load > most:
            yield Rule.MAX_PER_DAY, day.isoformat()


def _timetables(problem: Problem, visits: Visits) -> dict[date, Timetable]:
    return {day: timetable(problem, day, visits[day]) for day in sorted(visits)} if problem.has_clock else {}


def _broken_times(problem: Problem, timetables: Mapping[date, Timetable]) -> Iterator[Broken]:
    for day in problem.days_to_plan:
        if times := timetables.get(day):
            yield from ((Rule.HOURS, stop.code) for stop in times.stops if not stop.keeps_hours)
            if not times.keeps_workday:
                yield Rule.WORKDAY, day.isoformat()


def _customer_reports(problem: Problem, visits: Visits, due: Mapping[str, date]) -> dict[str, CustomerReport]:
    """In a large region many customers have the same rules and dates, and so can share one report."""
    dates, reports = dates_by_code(visits), {}
    shared: dict[Hashable, CustomerReport] = {}
    for each in problem.customers:
        visited, picked = dates.get(each.code, ()), due.get(each.code)
        key = (_own_rules(problem, each), picked, *visited)
        if (report := shared.get(key)) is None:
            report = shared[key] = report_on(problem, each, visited, picked)
        reports[each.code] = report
    return reports


def _own_rules(problem: Problem, customer: Customer) -> Hashable:
    if interval := problem.interval(customer):
        days = problem.closures(customer), problem.pins(customer), tuple(problem.fixed_dates(customer))
        return interval, customer.due, customer.skipped, days
    return problem.rhythm(customer), customer.last_visit_ago, problem.is_served(customer)


def _broken_for(problem: Problem, customer: Customer, report: CustomerReport) -> Iterator[Rule]:
    past = bisect_left(report.dates, problem.plan_from)
    planned = report.dates[past:]
    if len(planned) != max(0, report.required - past) or report.surplus:
        yield Rule.VISIT_COUNT
    if not problem.closures(customer).isdisjoint(planned):
        yield Rule.CLOSED
    if not problem.pins(customer).issubset(planned):
        yield Rule.PINNED
    if report.too_soon:
        yield Rule.MIN_GAP


def _moves(problem: Problem, visits: Visits) -> int | None:
    """How many of the previous plan's remaining visits are not kept on their date."""
    if problem.replan is None or problem.replan.previous is None:
        return None
    return sum(
        problem.has_customer(code)
        for day, codes in problem.replan.previous.items()
        if day >= problem.plan_from
        for code in set(codes).difference(visits.get(day, ()))
    )
