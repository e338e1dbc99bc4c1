"""When each customer's visit may start on each day, as tables."""

from math import inf

import numpy as np

from scheduler.engine.spacing.arrays import Ints
from scheduler.engine.spacing.model import Model
from scheduler.engine.times import Span
from scheduler.engine.timetable import start_spans
from scheduler.engine.travel.records import SPAN, Table


def hours_tables(model: Model) -> tuple[Ints, Table, Table]:
    """Each customer's row, and `Territory.first_span` and `spans`. Those with the same hours share a row."""
    problem, spans = model.problem, [(inf, inf)]
    if not problem.has_clock:
        return np.zeros(len(model.codes), np.int64), np.zeros((1, 1), np.int32), np.array(spans, SPAN)
    starts: dict[tuple[Span, ...], int] = {}

    def start_of(listed: list[Span]) -> int:
        if tuple(listed) not in starts:
            starts[tuple(listed)] = len(spans)
            spans.extend([*listed, (inf, inf)])
        return starts[tuple(listed)]

    rows: dict[object, int] = {}
    row_of, first_span = [], []
    for customer in map(problem.customer, model.codes):
        hours = None if customer.hours is None else tuple(customer.hours.items())
        key = (problem.visit_minutes(customer), hours, tuple(customer.appointments.items()))
        if key not in rows:
            rows[key] = len(rows)
            kinds = [day if day in customer.appointments else day.weekday() for day in model.calendar]
            one_of_each = dict(zip(kinds, model.calendar, strict=True))
            by_kind = {
                kind: start_of(start_spans(problem, customer, day)) for kind, day in one_of_each.items()
            }
            first_span.append([by_kind[kind] for kind in kinds])
        row_of.append(rows[key])
    return np.array(row_of), np.array(first_span, np.int32), np.array(spans, SPAN)
