"""The values that a problem may hold. Messages name fields as the problem file does."""

from collections import Counter
from collections.abc import Iterable
from datetime import date

from scheduler.engine import limits
from scheduler.engine.errors import ProblemError, require_count, require_range
from scheduler.engine.inputs import Customer, Hours, Inputs, Location, Replan, VisitClass
from scheduler.engine.times import MINUTES_IN_A_DAY, WEEKDAYS, Span, time_text


def validate(problem: Inputs) -> None:
    _period(problem)
    _day_limits(problem)
    _classes(problem.classes)
    _customers(problem)
    _travel(problem)
    _clock(problem)
    if problem.replan:
        _replan(problem, problem.replan)


def _period(problem: Inputs) -> None:
    length = (problem.end - problem.start).days + 1
    if length < 1:
        raise ProblemError(f"end: {problem.end} is before the start. Use {problem.start} or later.")
    if length > limits.MAX_PERIOD_DAYS:
        raise ProblemError(f"end: the period has {length:,} days. Use at most {limits.MAX_PERIOD_DAYS}.")


def _day_limits(problem: Inputs) -> None:
    _least_and_most("min_per_day", problem.min_per_day, "max_per_day", problem.max_per_day)
    for day, (least, most) in problem.day_limits.items():
        _least_and_most(f"day_limits[{day}] least", least, f"day_limits[{day}] most", most)


def _least_and_most(least_field: str, least: int, most_field: str, most: int) -> None:
    require_range(least_field, least, 0, limits.MAX_VISITS_PER_DAY)
    require_range(most_field, most, 0, limits.MAX_VISITS_PER_DAY)
    if least > most:
        raise ProblemError(
            f"{least_field}: {least} is above {most_field}, {most}. Lower it to {most} or less."
        )


def _classes(classes: tuple[VisitClass, ...]) -> None:
    require_count("classes", len(classes), limits.MAX_CLASSES)
    _unique("classes", "name", (each.name for each in classes))
    for each in classes:
        field = f"classes[{each.name}]"
        require_range(f"{field}.weight", each.weight, 1, limits.MAX_WEIGHT)
        if each.visits is None and each.every_days is None:
            raise ProblemError(f"{field}.visits: it is missing. Add it, or every_days.")
        _how_often(field, each)
        require_range(f"{field}.minutes", each.minutes, 0, MINUTES_IN_A_DAY)


def _customers(problem: Inputs) -> None:
    require_count("customers", len(problem.customers), limits.MAX_CUSTOMERS)
    _unique("customers", "code", (customer.code for customer in problem.customers))
    classes = {each.name: each for each in problem.classes}
    for customer in problem.customers:
        field = f"customers[{customer.code}]"
        if customer.class_name not in classes:
            known = f"Use one of {', '.join(classes)}" if classes else "Add it to classes"
            raise ProblemError(f'{field}.class: there is no class "{customer.class_name}". {known}.')
        _customer(problem, field, customer)
        if customer.due or customer.skipped:
            has_own = customer.visits is not None or customer.every_days is not None
            _due(problem, field, customer, (customer if has_own else classes[customer.class_name]).every_days)


def _customer(problem: Inputs, field: str, customer: Customer) -> None:
    _how_often(field, customer)
    if customer.last_visit_ago is not None:
        require_range(f"{field}.last_visit_ago", customer.last_visit_ago, 1, limits.MAX_GAP)
    if customer.location is not None:
        _location(f"{field}.location", customer.location)
    if customer.minutes is not None:
        require_range(f"{field}.minutes", customer.minutes, 0, MINUTES_IN_A_DAY)
    if customer.hours:
        _hours(f"{field}.hours", customer.hours)
    for day in customer.pinned:
        _pin(problem, f"{field}.pinned", day)
    for day, time in customer.appointments.items():
        _pin(problem, f"{field}.appointments", day)
        require_range(f"{field}.appointments[{day}]", time, 0, MINUTES_IN_A_DAY)


def _pin(problem: Inputs, field: str, day: date) -> None:
    if not problem.start <= day <= problem.end:
        raise ProblemError(f"{field}: {day} is outside the period. Move or remove the pin.")


def _how_often(field: str, owner: VisitClass | Customer) -> None:
    if owner.visits is not None and owner.every_days is not None:
        raise ProblemError(f"{field}.every_days: it cannot stand beside visits. Keep only one of the two.")
    if owner.visits is not None:
        _rhythm(field, owner.visits, owner.min_gap, owner.ideal_gap)
    elif owner.min_gap is not None or owner.ideal_gap is not None:
        if owner.every_days is None:
            raise ProblemError(f"{field}.visits: a customer's own min_gap or ideal_gap needs it. Add visits.")
        gap = "ideal_gap" if owner.min_gap is None else "min_gap"
        raise ProblemError(f"{field}.{gap}: it cannot stand beside every_days. Use leeway or max_shift.")
    if owner.every_days is not None:
        require_range(f"{field}.every_days", owner.every_days, 1, limits.MAX_INTERVAL)
        require_range(f"{field}.leeway", owner.leeway, 0, limits.MAX_INTERVAL)
        require_range(f"{field}.max_shift", owner.max_shift or 0, 0, limits.MAX_INTERVAL)
    elif owner.leeway or owner.skip_days_off or owner.max_shift is not None:
        key = "leeway" if owner.leeway else "skip_days_off" if owner.skip_days_off else "max_shift"
        raise ProblemError(f"{field}.{key}: it needs every_days beside it. Add that, or remove {key}.")


def _due(problem: Inputs, field: str, customer: Customer, every_days: int | None) -> None:
    if every_days is None:
        key = "due" if customer.due else "skipped"
        raise ProblemError(f"{field}.{key}: only a customer with every_days has due dates. Remove {key}.")
    if len(customer.due) < 2:
        return
    first, last = min(customer.due), max(customer.due)
    if len(set(customer.due)) < len(customer.due):
        raise ProblemError(f"{field}.due: a date is repeated. List each once.")
    if first < problem.start:
        raise ProblemError(
            f"{field}.due: {first} is before the start. In a list, use {problem.start} or later."
        )
    if (last - first).days >= every_days:
        raise ProblemError(
            f"{field}.due: {first} and {last} are not within one interval. "
            f"Use dates less than {every_days} days apart."
        )


def _rhythm(field: str, visits: int, min_gap: int | None, ideal_gap: int | None) -> None:
    require_range(f"{field}.visits", visits, 0, limits.MAX_VISITS)
    for name, gap in (("min_gap", min_gap), ("ideal_gap", ideal_gap)):
        if gap is not None:
            require_range(f"{field}.{name}", gap, 1, limits.MAX_GAP)
    if min_gap and ideal_gap and min_gap > ideal_gap:
        raise ProblemError(f"{field}.min_gap: {min_gap} is above ideal_gap. Use {ideal_gap} or less.")


def _unique(field: str, key: str, values: Iterable[str]) -> None:
    counts = Counter(values)
    for value, count in counts.items():
        if not value.strip():
            raise ProblemError(f"{field}: a {key} is blank. Give each its own {key}.")
        if count > 1:
            raise ProblemError(
                f'{field}: the {key} "{value}" is used {count} times. Give each its own {key}.'
            )


def _location(field: str, location: Location) -> None:
    latitude, longitude = location
    if not (-90 <= latitude <= 90 and -180 <= longitude <= 180):
        raise ProblemError(f"{field}: use a latitude from -90 to 90, then a longitude from -180 to 180.")


def _travel(problem: Inputs) -> None:
    if problem.base is not None:
        _location("base", problem.base)
    if problem.matrix is not None and len(problem.matrix) != len(problem.customers) + 1:
        raise ProblemError(
            f"matrix: it has {len(problem.matrix):,} rows. "
            f"Use {len(problem.customers) + 1:,}: the base, and then each customer."
        )
    for field, speed in (("speed_kmh", problem.speed_kmh), ("open_road_kmh", problem.open_road_kmh)):
        if speed is not None:
            require_range(field, speed, limits.MIN_SPEED, limits.MAX_SPEED)
    require_range("town_km", problem.town_km, 0, limits.MAX_TOWN_KM)
    require_range("minutes_within_area", problem.minutes_within_area, 0, MINUTES_IN_A_DAY)
    require_range(
        "minutes_between_areas", problem.minutes_between_areas, problem.minutes_within_area, MINUTES_IN_A_DAY
    )
    require_range("km_weight", problem.km_weight, 0, limits.MAX_WEIGHT)
    if problem.km_weight and problem.mode != "weighted":
        raise ProblemError('km_weight: it works in weighted mode only. Remove it, or set mode to "weighted".')


def _clock(problem: Inputs) -> None:
    for field, span in (("workday", problem.workday), ("lunch", problem.lunch)):
        if span is not None:
            _span(field, span)
    for day, span in problem.day_hours.items():
        _span(f"day_hours[{day}]", span)


def _hours(field: str, hours: Hours) -> None:
    for weekday, spans in hours.items():
        require_range(f"{field} weekday", weekday, 0, len(WEEKDAYS) - 1)
        require_count(f"{field}.{WEEKDAYS[weekday]}", len(spans), limits.MAX_SPANS)
        for span in spans:
            _span(f"{field}.{WEEKDAYS[weekday]}", span)


def _span(field: str, span: Span) -> None:
    start, end = span
    require_range(field, start, 0, MINUTES_IN_A_DAY)
    require_range(field, end, 0, MINUTES_IN_A_DAY)
    if end < start:
        raise ProblemError(
            f"{field}: it ends at {time_text(end)}, before it starts at {time_text(start)}. "
            "Put the earlier time first, on the 24-hour clock."
        )


def _replan(problem: Inputs, replan: Replan) -> None:
    # The day after the end is allowed: frozen days may cover the rest of the period.
    if replan.start < problem.start or (replan.start - problem.end).days > 1:
        raise ProblemError(f"replan.from: {replan.start} is outside the period. Use a date inside it.")
    for day, codes in replan.fixed.items():
        if codes and not problem.start <= day < replan.start:
            raise ProblemError(
                f"replan.fixed: remove {day}. Only the period's dates before from can be fixed."
            )
