"""Results and fixes to and from JSON. Only the engine writes these, so reading trusts them.

Those that an earlier release stored lack the keys of intervals and the clock.
"""

from collections.abc import Mapping
from dataclasses import asdict
from datetime import date

from scheduler.engine.fix import Fix
from scheduler.engine.formats.problem_json import (
    read_day_hours,
    read_day_limits,
    visits_from_json,
    visits_to_json,
    write_day_hours,
    write_days,
    write_span,
)
from scheduler.engine.formats.values import Json, Value
from scheduler.engine.problem import Interval, Rhythm
from scheduler.engine.result import Alternative, Reason, ReasonKind, Result, Rule, Status
from scheduler.engine.times import time_text


def result_to_json(result: Result) -> Json:
    return {
        "status": str(result.status),
        "visits": visits_to_json(result.visits),
        "objective": result.objective,
        "deviations": dict(result.deviations),
        "bound": result.bound,
        "distance_km": result.distance_km,
        "seconds": result.seconds,
        "reasons": [_write_reason(reason) for reason in result.reasons],
        "relaxed": [[str(rule), subject] for rule, subject in result.relaxed],
        "alternatives": [_write_alternative(alternative) for alternative in result.alternatives],
        "moves": result.moves,
        "due": _write_due(result.due),
        "lapsed": [[code, due.isoformat()] for code, due in result.lapsed],
        "times": {day.isoformat(): list(map(time_text, times)) for day, times in result.times.items()},
    }


def result_from_json(data: Json) -> Result:
    return Result(
        status=Status(data["status"]),
        visits=visits_from_json(data["visits"]),
        objective=data["objective"],
        deviations=data["deviations"],
        bound=data["bound"],
        distance_km=data["distance_km"],
        seconds=data["seconds"],
        reasons=tuple(map(_read_reason, data["reasons"])),
        relaxed=tuple((Rule(rule), subject) for rule, subject in data["relaxed"]),
        alternatives=tuple(map(_read_alternative, data["alternatives"])),
        moves=data["moves"],
        due=_read_due(data),
        lapsed=tuple((code, date.fromisoformat(due)) for code, due in data.get("lapsed", ())),
        times=Value(data.get("times", {})).by_date(lambda times: list(map(Value.time, times.items()))),
    )


def fix_to_json(fix: Fix) -> Json:
    return {
        "message": fix.message,
        "min_per_day": fix.min_per_day,
        "max_per_day": fix.max_per_day,
        "day_limits": {day.isoformat(): list(limits) for day, limits in fix.day_limits.items()},
        "rhythms": {code: asdict(rhythm) for code, rhythm in fix.rhythms.items()},
        "unpin": {code: write_days(days) for code, days in fix.unpin.items()},
        "workday": fix.workday and write_span(fix.workday),
        "day_hours": write_day_hours(fix.day_hours),
        "intervals": {code: asdict(interval) for code, interval in fix.intervals.items()},
        "skip": {code: write_days(days) for code, days in fix.skip.items()},
        "due": _write_due(fix.due),
    }


def fix_from_json(data: Json) -> Fix:
    return Fix(
        message=data["message"],
        min_per_day=data["min_per_day"],
        max_per_day=data["max_per_day"],
        day_limits=read_day_limits(Value(data["day_limits"], "day_limits")),
        rhythms={code: Rhythm(**rhythm) for code, rhythm in data["rhythms"].items()},
        unpin={code: Value(days, "unpin").days() for code, days in data["unpin"].items()},
        workday=Value(data).optional("workday", Value.span),
        day_hours=Value(data).optional("day_hours", read_day_hours) or {},
        intervals={code: Interval(**interval) for code, interval in data.get("intervals", {}).items()},
        skip={code: Value(days, "skip").days() for code, days in data.get("skip", {}).items()},
        due=_read_due(data),
    )


def _write_due(due: Mapping[str, date]) -> Json:
    return {code: day.isoformat() for code, day in due.items()}


def _read_due(data: Json) -> dict[str, date]:
    return {code: date.fromisoformat(day) for code, day in data.get("due", {}).items()}


def _write_reason(reason: Reason) -> Json:
    return {
        "kind": str(reason.kind),
        "message": reason.message,
        "customers": list(reason.customers),
        "days": write_days(reason.days),
    }


def _read_reason(data: Json) -> Reason:
    days = tuple(map(date.fromisoformat, data["days"]))
    return Reason(ReasonKind(data["kind"]), data["message"], tuple(data["customers"]), days)


def _write_alternative(alternative: Alternative) -> Json:
    return {
        "visits": visits_to_json(alternative.visits),
        "objective": alternative.objective,
        "deviations": dict(alternative.deviations),
    }


def _read_alternative(data: Json) -> Alternative:
    return Alternative(visits_from_json(data["visits"]), data["objective"], data["deviations"])
