"""From a plan's days to its routes: keep the clock first, then the spacing, and then drive the least."""

from collections.abc import Sequence
from dataclasses import replace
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
from scheduler.engine.travel.areas import area_by_area
from scheduler.engine.travel.effort import BRIEF_SECONDS, Effort, work_to_fit
from scheduler.engine.travel.gathering import gather
from scheduler.engine.travel.geography import Geography
from scheduler.engine.travel.ordering import order_days
from scheduler.engine.travel.priorities import Priorities, bends_no_rule
from scheduler.engine.travel.search import RouteSearch

STAGE = "Shortening the routes"
SECONDS_BETWEEN_REPORTS = 0.25
LONGEST_POLISHED = 100  # stops
SECONDS_TO_FINISH_A_VISIT, SECONDS_TO_TIME_A_VISIT = 5e-6, 3e-5

# The share of the time left that a step may take.
FOR_PRICES, FOR_STARTS, FOR_SHORTENING = 0.15, 0.2, 0.97
BEFORE_DROPPING, BEFORE_DROPPING_MORE, FOR_RESPACING = 0.6, 0.15, 0.45  # and of the work


def shorten(
    model: Model, plan: PlanArray, budget: Budget, seed: int, *, time_limit: float, may_drop: bool = False
) -> Visits:
    """The whole period in visiting order. The clock always holds: visits that find no time are left out.

    As far as the clock allows, the spacing is no worse than the plan's and a replan moves no more visits.
    With a weight on kilometres, it is objective + weight x km that is no worse. With `may_drop`, the visits
    left out are the least important.
    """
    if not plan.any():
        return model.to_visits(plan)
    rng, budget = np.random.default_rng(seed), _less_time_to_finish(model, plan, budget)
    geography, effort = Geography.of(model.problem, model.codes), Effort.of(model, plan, time_limit)
    priorities = Priorities.of(model, plan, geography).priced(model, plan, rng, budget.share(FOR_PRICES))
    starts = _starts(model, plan, geography, effort.chains, rng, budget.share(FOR_STARTS))
    search = RouteSearch(model, starts, geography, priorities, rng)
    if not search.seat(budget):
        return _roughly_ordered(model, starts[0], geography)
    share = (BEFORE_DROPPING if bends_no_rule(model, plan).all() else BEFORE_DROPPING_MORE) if may_drop else 1
    if not search.fit(share * work_to_fit(model, time_limit), budget.share(share)):
        if not may_drop:
            return search.visits
        search = _with_drops(search, starts[0], geography, rng, budget)
    reporter = _Reporter(model.problem, budget)
    reporter.look_at(search)
    if search.keeps_rules:
        for _ in search.respace(FOR_RESPACING * effort.work, budget.share(FOR_RESPACING)):
            reporter.look_at(search)
    work_left = max(effort.work - search.work_done, effort.work / 4)
    for _ in search.shorten(work_left, effort.cooling, budget.share(FOR_SHORTENING)):
        reporter.look_at(search)
    visits = search.visits if model.clock else _polished(model.problem, search.visits, budget)
    if reporter.has_told and not budget.is_spent:
        reporter.tell(search, visits)
    return visits


def keep_the_clock(problem: Problem, visits: Visits, budget: Budget, seed: int) -> Visits:
    """A brief search that ends as soon as every visit has a time. Those that find none are left out."""
    model = Model.of(problem)
    if not (plan := model.to_plan(visits)).any():
        return visits
    rng, geography = np.random.default_rng(seed), Geography.of(problem, model.codes)
    search = RouteSearch(model, [plan], geography, Priorities.of(model, plan, geography), rng)
    if not search.seat(budget):
        return _roughly_ordered(model, plan, geography)
    search.fit(work_to_fit(model, BRIEF_SECONDS), budget)
    return search.visits


def _starts(
    model: Model, plan: PlanArray, geography: Geography, count: int, rng: Generator, budget: Budget
) -> list[PlanArray]:
    """Each gathering ends in another layout of the days."""
    starts = [gather(model, plan, geography, rng, budget)]
    while len(starts) < count and not budget.is_spent:
        starts.append(gather(model, plan, geography, rng, budget))
    return starts


def _with_drops(
    search: RouteSearch, plan: PlanArray, geography: Geography, rng: Generator, budget: Budget
) -> RouteSearch:
    """The clock decides anew which visits go, so those that the plan had dropped get another chance."""
    model = search.model
    keeping = Costs.nothing(model).take(model.group_of).plus_days(-plan.astype(float))
    whole, costs = cheapest_patterns(model, model.group_of, keeping)
    is_dropped = Patterns(model, model.group_of, plan).counts < model.visits[model.group_of]
    if (is_restored := is_dropped & np.isfinite(costs)).any():
        fuller = np.where(is_restored[:, None], whole, plan)
        again = RouteSearch(model, [fuller], geography, replace(search.priorities, overfill=0), rng)
        search = again if again.seat(budget) else search
    search.allow_drops()
    return search


def _less_time_to_finish(model: Model, plan: PlanArray, budget: Budget) -> Budget:
    seconds = (SECONDS_TO_TIME_A_VISIT if model.clock else SECONDS_TO_FINISH_A_VISIT) * int(plan.sum())
    return replace(budget, deadline=budget.deadline - seconds)


def _polished(problem: Problem, visits: Visits, budget: Budget) -> Visits:
    """Short days get their provably shortest order, and longer ones lose any crossing."""
    polished = dict(visits)
    for day in problem.days_to_plan:
        if not budget.is_spent and len(visits[day]) <= LONGEST_POLISHED:
            polished.update(order_days(problem, {day: visits[day]}, budget))
        polished[day] = area_by_area(problem, _clockwise(problem, polished[day]))
    return polished


def _clockwise(problem: Problem, codes: Sequence[str]) -> Sequence[str]:
    """Straight lines cost the same both ways round. One way for all gives a shop the same time each week."""
    if problem.base is None or problem.matrix is not None:
        return codes
    locations = [location for code in codes if (location := problem.customer(code).location)]
    north, east = (np.reshape(locations, (-1, 2)) - problem.base).T
    return codes[::-1] if east[:-1] @ north[1:] > north[:-1] @ east[1:] else codes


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
    """Tells of the best plan now and then, by the checker's figures. The first report has the plan too.

    `proven` says only that the plan is as well spaced as the start; the caller knows what that is worth.
    """

    def __init__(self, problem: Problem, budget: Budget) -> None:
        self._problem, self._budget = problem, budget
        self._last_rank: list[float] = []
        self._quiet_until, self.has_told = 0.0, False

    def look_at(self, search: RouteSearch) -> None:
        is_due = self._budget.on_progress and monotonic() >= self._quiet_until
        if is_due and search.keeps_pins and search.rank != self._last_rank:
            self._last_rank = search.rank
            self.tell(search, search.visits)

    def tell(self, search: RouteSearch, visits: Visits) -> None:
        started, report = monotonic(), check(self._problem, visits)
        shown = None if self.has_told else visits
        progress = Progress(STAGE, report.objective, distance_km=report.distance_km, visits=shown)
        self._budget.report(replace(progress, proven=search.is_well_spaced and not report.broken))
        self.has_told = True
        self._quiet_until = monotonic() + max(SECONDS_BETWEEN_REPORTS, 20 * (monotonic() - started))
