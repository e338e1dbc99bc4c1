"""A problem to and from the objects of its JSON file."""

from collections.abc import Callable, Iterable, Mapping
from datetime import date
from typing import Any

from scheduler.engine.errors import require_count
from scheduler.engine.formats.values import Json, Value
from scheduler.engine.inputs import DEFAULT_SPEED_KMH, DEFAULT_TOWN_KM, Hours
from scheduler.engine.limits import MAX_CUSTOMERS
from scheduler.engine.matrix import Matrix, require_matrix_size
from scheduler.engine.problem import Customer, DayOff, Location, Mode, Problem, Replan, VisitClass, Visits
from scheduler.engine.times import WEEKDAYS, Span, time_text

Readers = Mapping[str, Callable[[Value], Any]]
"""How to read each optional key. Each is named as the field that it fills."""


def problem_from_json(data: Json) -> Problem:
    value = Value(data).record(
        required=("start", "end", "min_per_day", "max_per_day", "mode", "classes", "customers"),
        optional=PROBLEM_OPTIONS,
    )
    return Problem(
        start=value["start"].day(),
        end=value["end"].day(),
        min_per_day=value["min_per_day"].whole(),
        max_per_day=value["max_per_day"].whole(),
        mode=value["mode"].choice(Mode),
        classes=tuple(map(_read_class, value["classes"].items())),
        customers=_read_customers(value["customers"]),
        **_read_options(value, PROBLEM_OPTIONS),
    )


def problem_to_json(problem: Problem) -> Json:
    return _present(
        start=problem.start.isoformat(),
        end=problem.end.isoformat(),
        days_off={day.isoformat(): str(kind) for day, kind in sorted(problem.days_off.items())} or None,
        min_per_day=problem.min_per_day,
        max_per_day=problem.max_per_day,
        day_limits={day.isoformat(): list(pair) for day, pair in sorted(problem.day_limits.items())} or None,
        mode=str(problem.mode),
        classes=[_write_class(each) for each in problem.classes],
        customers=[_write_customer(customer) for customer in problem.customers],
        base=problem.base and list(problem.base),
        km_weight=problem.km_weight or None,
        replan=problem.replan and _write_replan(problem.replan),
        workday=problem.workday and write_span(problem.workday),
        day_hours=write_day_hours(problem.day_hours) or None,
        lunch=problem.lunch and write_span(problem.lunch),
        speed_kmh=None if problem.speed_kmh == DEFAULT_SPEED_KMH else problem.speed_kmh,
        open_road_kmh=problem.open_road_kmh,
        town_km=None if problem.town_km == DEFAULT_TOWN_KM else problem.town_km,
        minutes_within_area=problem.minutes_within_area or None,
        minutes_between_areas=problem.minutes_between_areas or None,
        matrix=problem.matrix and _write_matrix(problem.matrix),
    )


def visits_from_json(data: Json) -> Visits:
    return _read_visits(Value(data, "visits"))


def visits_to_json(visits: Visits) -> dict[str, list[str]]:
    return {day.isoformat(): list(visits[day]) for day in sorted(visits)}


def write_days(days: Iterable[date]) -> list[str]:
    return [day.isoformat() for day in sorted(days)]


def read_day_limits(value: Value) -> dict[date, tuple[int, int]]:
    return value.by_date(lambda limits: limits.pair(Value.whole, "[least, most]"))


def write_span(span: Span) -> list[str]:
    return [time_text(time) for time in span]


def read_day_hours(value: Value) -> dict[date, Span]:
    return value.by_date(Value.span)


def write_day_hours(day_hours: Mapping[date, Span]) -> Json:
    return {day.isoformat(): write_span(span) for day, span in sorted(day_hours.items())}


def _read_options(value: Value, readers: Readers) -> dict[str, Any]:
    given = (key for key, raw in value.raw.items() if key in readers and raw is not None)
    return {key: readers[key](value[key]) for key in given}


def _read_class(value: Value) -> VisitClass:
    value.record(required=("name", "weight"), optional=CLASS_OPTIONS)
    options: dict[str, Any] = {"visits": None} | _read_options(value, CLASS_OPTIONS)
    return VisitClass(name=value["name"].text(), weight=value["weight"].whole(), **options)


def _write_class(each: VisitClass) -> Json:
    return _present(
        name=each.name, weight=each.weight, **_write_how_often(each), minutes=each.minutes or None
    )


def _write_how_often(owner: VisitClass | Customer) -> Json:
    return {
        "visits": owner.visits,
        "min_gap": owner.min_gap,
        "ideal_gap": owner.ideal_gap,
        "every_days": owner.every_days,
        "leeway": owner.leeway or None,
        "max_shift": owner.max_shift,
        "skip_days_off": owner.skip_days_off or None,
    }


def _read_customers(value: Value) -> tuple[Customer, ...]:
    customers = value.items()
    require_count("customers", len(value.raw), MAX_CUSTOMERS)
    return tuple(map(_read_customer, customers))


def _read_customer(value: Value) -> Customer:
    value.record(required=("code", "class"), optional=CUSTOMER_OPTIONS)
    code = value["code"].text()
    value = Value(value.raw, f"customers[{code}]")
    return Customer(code, value["class"].text(), **_read_options(value, CUSTOMER_OPTIONS))


def _write_customer(customer: Customer) -> Json:
    return {"code": customer.code, "class": customer.class_name} | _present(
        name=customer.name or None,
        closed=write_days(customer.closed) or None,
        pinned=write_days(customer.pinned) or None,
        location=customer.location and list(customer.location),
        last_visit_ago=customer.last_visit_ago,
        **_write_how_often(customer),
        due=customer.due[0].isoformat() if len(customer.due) == 1 else write_days(customer.due) or None,
        skipped=write_days(customer.skipped) or None,
        minutes=customer.minutes,
        hours=None if customer.hours is None else _write_hours(customer.hours),
        appointments={day.isoformat(): time_text(at) for day, at in sorted(customer.appointments.items())}
        or None,
        area=customer.area or None,
    )


def _read_due(value: Value) -> tuple[date, ...]:
    if not isinstance(value.raw, list | tuple):
        return (value.day(),)
    return tuple(sorted(map(Value.day, value.items()))) or value.refuse("a date, or a list of dates")


def _read_hours(value: Value) -> Hours:
    value.record(required=(), optional=WEEKDAYS)
    given = (name for name in WEEKDAYS if value.raw.get(name) is not None)
    return {WEEKDAYS.index(name): tuple(map(Value.span, value[name].items())) for name in given}


def _write_hours(hours: Hours) -> Json:
    return {WEEKDAYS[weekday]: list(map(write_span, spans)) for weekday, spans in sorted(hours.items())}


def _read_matrix(value: Value) -> Matrix:
    value.record(required=("km", "minutes"), optional=("unplaced",))
    unplaced = value.optional("unplaced", lambda places: list(map(Value.whole, places.items())))
    return Matrix(_read_rows(value["km"]), _read_rows(value["minutes"]), unplaced or ())


def _write_matrix(matrix: Matrix) -> Json:
    return _present(
        km=matrix.km.tolist(), minutes=matrix.minutes.tolist(), unplaced=sorted(matrix.unplaced) or None
    )


def _read_rows(value: Value) -> Any:
    rows = value.items()
    require_matrix_size(len(value.raw))
    for row in rows:
        cells = row.items()
        # There may be millions, so they are read one by one only to name a bad one.
        if not {int, float}.issuperset(map(type, row.raw)):
            for cell in cells:
                cell.number()
    return value.raw


def _read_days_off(value: Value) -> dict[date, DayOff]:
    return value.by_date(lambda kind: kind.choice(DayOff))


def _read_location(value: Value) -> Location:
    return value.pair(Value.number, "[latitude, longitude]")


def _read_visits(value: Value) -> Visits:
    return value.by_date(lambda codes: [code.text() for code in codes.items()])


def _read_replan(value: Value) -> Replan:
    value.record(required=("from",), optional=("fixed", "previous", "counted_days_off"))
    fixed = value.optional("fixed", _read_visits) or {}
    counted = value.optional("counted_days_off", Value.days) or frozenset()
    return Replan(value["from"].day(), fixed, value.optional("previous", _read_visits), counted)


def _write_replan(replan: Replan) -> Json:
    previous = None if replan.previous is None else visits_to_json(replan.previous)
    return {"from": replan.start.isoformat()} | _present(
        fixed=visits_to_json(replan.fixed),
        previous=previous,
        counted_days_off=write_days(replan.counted_days_off) or None,
    )


def _present(**entries: object) -> Json:
    return {key: entry for key, entry in entries.items() if entry is not None}


CLASS_OPTIONS: Readers = {
    "visits": Value.whole,
    "min_gap": Value.whole,
    "ideal_gap": Value.whole,
    "every_days": Value.whole,
    "leeway": Value.whole,
    "max_shift": Value.whole,
    "skip_days_off": Value.flag,
    "minutes": Value.whole,
}
CUSTOMER_OPTIONS: Readers = {
    "name": Value.text,
    "closed": Value.days,
    "pinned": Value.days,
    "location": _read_location,
    "last_visit_ago": Value.whole,
    **CLASS_OPTIONS,
    "due": _read_due,
    "skipped": Value.days,
    "hours": _read_hours,
    "appointments": lambda value: value.by_date(Value.time),
    "area": Value.text,
}
PROBLEM_OPTIONS: Readers = {
    "days_off": _read_days_off,
    "day_limits": read_day_limits,
    "base": _read_location,
    "km_weight": Value.number,
    "replan": _read_replan,
    "workday": Value.span,
    "day_hours": read_day_hours,
    "lunch": Value.span,
    "speed_kmh": Value.number,
    "open_road_kmh": Value.number,
    "town_km": Value.number,
    "minutes_within_area": Value.number,
    "minutes_between_areas": Value.number,
    "matrix": _read_matrix,
}
