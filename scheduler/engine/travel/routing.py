"""From a plan's days to its routes: keep the clock first, then the spacing, and then drive the least."""

from dataclasses import replace
from itertools import takewhile
from time import monotonic

import numpy as np
from numpy.random import Generator

from scheduler.engine.budget import Budget
from scheduler.engine.checker import check
from scheduler.engine.problem import Problem, Visits
from scheduler.engine.result import Progress
from scheduler.engine.spacing.costs import Costs, Patterns
from scheduler.engine.spacing.model import Model, PlanArray
from scheduler.engine.spacing.pricing import cheapest_patterns
from scheduler.engine.travel.choices import Choices
from scheduler.engine.travel.geography import Geography
from scheduler.engine.travel.ordering import order_days
from scheduler.engine.travel.search import RouteSearch
from scheduler.engine.travel.terms import Terms

STAGE = "Shortening the routes"
SECONDS_BETWEEN_REPORTS = 0.25
SECONDS_TO_FINISH_A_VISIT, SECONDS_TO_TIME_A_VISIT = 5e-6, 3e-5

WORK_A_SECOND = 6e8  # of the time limit
WORK_A_VISIT, FULL_EFFORT_VISITS = 2e7, 100  # a smaller plan needs less for each visit, too
BRIEF = 0.1  # of the full effort


def shorten(
    model: Model, plan: PlanArray, budget: Budget, seed: int, *, time_limit: float, may_drop: bool = False
) -> Visits:
    """The whole period in visiting order. Visits that find no time are left out; the clock always holds.

    As far as the clock allows, the spacing is no worse than the plan's and a replan moves no more visits.
    With a weight on kilometres, it is objective + weight x km that is no worse.
    """
    if not plan.any():
        return model.to_visits(plan)
    rng, budget = np.random.default_rng(seed), _less_time_to_finish(model, plan, budget)
    geography, work = (
        Geography.of(model.problem, model.codes),
        min(_full_effort(plan), WORK_A_SECOND * time_limit),
    )
    terms = _terms(model, plan, geography).priced(model, plan, rng, budget.share(0.15))
    if not (model.clock or terms.traded_rate):
        terms = terms.tightened()
    search = RouteSearch(model, plan, geography, Choices.of(model, plan), terms, rng)
    if not search.seat(budget):
        return _roughly_ordered(model, plan, geography)
    reporter = _Reporter(search, budget)
    if not search.keeps_rules:
        share = 0.3 if may_drop else 1
        search.cool(share * work, budget.share(share), lambda: search.keeps_rules)
    if not search.keeps_rules:
        if not may_drop:
            return _whole_period(search)
        search = _with_drops(search, plan, geography, rng, budget)
    search.cool(work, budget.share(0.97), reporter.look)
    visits = dict(_whole_period(search))
    # The last touch: short days get their provably shortest order, and customers with no place come last.
    for day in takewhile(lambda _: not budget.is_spent, visits):
        visits.update(order_days(model.problem, {day: visits[day]}, budget))
    return visits


def keep_the_clock(problem: Problem, visits: Visits, budget: Budget, seed: int) -> Visits:
    """A brief search that ends as soon as every visit has a time. Those that find none are left out."""
    model = Model.of(problem)
    if not (plan := model.to_plan(visits)).any():
        return visits
    rng, geography = np.random.default_rng(seed), Geography.of(problem, model.codes)
    search = RouteSearch(model, plan, geography, Choices.of(model, plan), _terms(model, plan, geography), rng)
    if not search.seat(budget):
        return _roughly_ordered(model, plan, geography)
    search.cool(BRIEF * _full_effort(plan), budget, lambda: search.keeps_rules)
    return _whole_period(search)


def _with_drops(
    search: RouteSearch, plan: PlanArray, geography: Geography, rng: Generator, budget: Budget
) -> RouteSearch:
    """The clock decides anew which visits go, so those that the plan had dropped get another chance."""
    model = search.model
    keeping = Costs.nothing(model).take(model.group_of).plus_days(-1.0 * plan)
    whole, costs = cheapest_patterns(model, model.group_of, keeping)
    is_dropped = Patterns(model, model.group_of, plan).counts < model.visits[model.group_of]
    if (is_restored := is_dropped & np.isfinite(costs)).any():
        fuller = np.where(is_restored[:, None], whole, plan)
        again = RouteSearch(model, fuller, geography, Choices.of(model, fuller), search.terms, rng)
        again.territory.days["room"] = np.minimum(again.territory.days["room"], model.most)
        search = again if again.seat(budget) else search
    search.allow_drops()
    return search


def _terms(model: Model, plan: PlanArray, geography: Geography) -> Terms:
    return Terms.of(model, plan, longest_km=float(geography.round_trips @ plan.sum(1)))


def _full_effort(plan: PlanArray) -> float:
    visits = int(plan.sum())
    return WORK_A_VISIT * visits * min(1, visits / FULL_EFFORT_VISITS) ** 1.5


def _less_time_to_finish(model: Model, plan: PlanArray, budget: Budget) -> Budget:
    seconds = (SECONDS_TO_TIME_A_VISIT if model.clock else SECONDS_TO_FINISH_A_VISIT) * int(plan.sum())
    return replace(budget, deadline=budget.deadline - seconds)


def _whole_period(search: RouteSearch) -> Visits:
    model = search.model
    return {**model.to_visits(np.zeros((len(model.codes), model.days), dtype=bool)), **search.visits}


def _roughly_ordered(model: Model, plan: PlanArray, geography: Geography) -> Visits:
    """For when there was no time for more. With a clock that is no plan, so the days stay empty."""
    if model.clock:
        return model.to_visits(np.zeros_like(plan))
    ranks = {model.codes[row]: rank for rank, row in enumerate(geography.rough_order().tolist())}
    return {
        day: sorted(codes, key=ranks.__getitem__) if day >= model.problem.plan_from else codes
        for day, codes in model.to_visits(plan).items()
    }


class _Reporter:
    """Tells of the best plan now and then, by the checker's figures. The first report has the plan too."""

    def __init__(self, search: RouteSearch, budget: Budget) -> None:
        self._search, self._budget = search, budget
        self._told: list[float] = []
        self._quiet_until = 0.0

    def look(self) -> bool:
        search, started = self._search, monotonic()
        standing = search.best.standing.tolist()
        if (
            self._budget.on_progress
            and started >= self._quiet_until
            and standing != self._told
            and search.keeps_rules
        ):
            visits = _whole_period(search)
            report = check(search.model.problem, visits)
            shown = None if self._told else visits
            self._budget.report(
                Progress(STAGE, report.objective, distance_km=report.distance_km, visits=shown)
            )
            self._told = standing
            self._quiet_until = monotonic() + max(SECONDS_BETWEEN_REPORTS, 20 * (monotonic() - started))
        return False
