"""A short attempt at any plan at all, for those who only need to know that there is one."""

from dataclasses import dataclass

import numpy as np

from scheduler.engine.budget import Budget
from scheduler.engine.checker import check
from scheduler.engine.diagnosis.causes import evident_reasons
from scheduler.engine.problem import Visits
from scheduler.engine.result import Reason
from scheduler.engine.spacing.model import Model, PlanArray
from scheduler.engine.spacing.prices import Prices
from scheduler.engine.spacing.search import any_plan

SEED = 0


@dataclass(frozen=True)
class Trial:
    """`visits` have passed the checker. Without them, the rest says what is known of the cause."""

    visits: Visits | None = None
    reasons: tuple[Reason, ...] = ()
    is_impossible: bool = False
    refutation: Prices | None = None
    left_out: tuple[str, ...] = ()  # a code for each visit that had a day, but found no time in it


def try_to_plan(model: Model, budget: Budget) -> Trial:
    if reasons := evident_reasons(model):
        return Trial(reasons=reasons, is_impossible=True)
    finding = any_plan(model, budget, np.random.default_rng(SEED))
    if finding.plan is None:
        return Trial(is_impossible=finding.is_proven, refutation=finding.refutation)
    visits = timetabled(model, finding.plan, budget)
    report = check(model.problem, visits)
    if not report.broken:
        return Trial(visits)
    lacks = ((code, each.required - len(each.dates)) for code, each in report.customers.items())
    return Trial(left_out=tuple(code for code, lack in lacks for _ in range(lack)))


def timetabled(model: Model, plan: PlanArray, budget: Budget) -> Visits:
    """With a clock, visits may change days, and those that find no time are left out."""
    visits = model.to_visits(plan)
    if model.clock is None:
        return visits
    from scheduler.engine.travel import keep_the_clock

    return keep_the_clock(model.problem, visits, budget, SEED)
