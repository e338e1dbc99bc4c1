"""How much work a plan deserves. Work is counted, never timed, so that a seed gives one plan anywhere."""

from dataclasses import dataclass

import numpy as np

from scheduler.engine.limits import MAX_MATRIX_PLACES
from scheduler.engine.spacing.model import Model, PlanArray

WORK_A_SECOND = 3e8  # of the time limit; an ordinary core does it in about two thirds of that
SLOWED_BY_CUSTOMERS = 1_500  # so many halve that, as their tables outgrow the processor's caches
LEAST_WORK = 3e6
FULL_EFFORT_CUSTOMERS, FULL_EFFORT = 40, 1e9  # fewer need far less
FURTHER_CUSTOMER = 1e7
SETTLED_CUSTOMER = 0.15  # one with no choice of days counts for this much
FOR_THE_CLOCK, FOR_AREAS_ALONE = 1.8, 0.15  # times the work
BRIEF_SECONDS = 0.5

AMPLE_WORK_A_VISIT = 5e6
MOST_CHAINS, VISITS_IN_ALL_CHAINS = 12, 5_000
PERIODIC = 1.2  # visits a customer


@dataclass(frozen=True)
class Cooling:
    """Temperatures are in typical legs.

    Lively fines swing fast and stay lenient, which shakes patterns loose. In a large region they would
    swing faster than a day can be mended.
    """

    first_temperature: float
    last_temperature: float
    is_lively: bool = False


@dataclass(frozen=True)
class Effort:
    work: float
    chains: int
    cooling: Cooling

    @classmethod
    def of(cls, model: Model, plan: PlanArray, time_limit: float) -> "Effort":
        """A small region settles quickly, and gains more from many hot starts than from cooling slowly.

        A large one gets too few steps to mend what heat would break.
        """
        is_settled = model.open.sum(1)[model.group_of] <= plan.sum(1)
        work = _work_for(np.where(is_settled, SETTLED_CUSTOMER, 1).sum())
        work *= (FOR_THE_CLOCK if model.clock else 1) * (1 if model.problem.has_travel else FOR_AREAS_ALONE)
        work, visits = min(max(LEAST_WORK, work), _work_within(model, time_limit)), int(plan.sum())
        ampleness = min(1, work / (AMPLE_WORK_A_VISIT * visits))
        chains = ampleness * min(MOST_CHAINS, VISITS_IN_ALL_CHAINS / visits)
        if visits < PERIODIC * plan.any(1).sum():
            return cls(work, max(1, round(chains / 5)), Cooling(0.2 + 0.5 * ampleness, 0.02))
        if ampleness < 0.5:
            return cls(work, 1, Cooling(0.3 + 1.4 * ampleness, 0.03))
        if model.clock:  # patterns are slow to settle then, so one start gets all the work
            return cls(work, 1, Cooling(1.1, 0.05, is_lively=True))
        return cls(work, max(1, round(chains)), Cooling(2.2, 0.05, is_lively=True))


def work_to_fit(model: Model, time_limit: float) -> float:
    """The most to spend on finding every visit a time. Giving up leaves no plan, so it is generous."""
    return min(2 * max(LEAST_WORK, _work_for(len(model.codes))), _work_within(model, time_limit))


def _work_for(customers: float) -> float:
    further = max(0, customers - FULL_EFFORT_CUSTOMERS)
    return FULL_EFFORT * min(1, customers / FULL_EFFORT_CUSTOMERS) ** 2 + FURTHER_CUSTOMER * further


def _work_within(model: Model, seconds: float) -> float:
    slowing = 1 + min(len(model.codes), MAX_MATRIX_PLACES) / SLOWED_BY_CUSTOMERS
    return max(1, seconds * WORK_A_SECOND / slowing)
