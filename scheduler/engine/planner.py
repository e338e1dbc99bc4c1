"""One run, step by step: diagnose, space, bend if need be, find alternatives, shorten, and check."""

from dataclasses import replace
from time import monotonic

import numpy as np

from scheduler.engine import travel
from scheduler.engine.budget import Budget
from scheduler.engine.checker import Report, check
from scheduler.engine.diagnosis.causes import evident_reasons, pins_can_hold
from scheduler.engine.diagnosis.conflict import find_conflict
from scheduler.engine.diagnosis.time_causes import unproven_time_reason
from scheduler.engine.problem import Problem, Visits
from scheduler.engine.result import Alternative, Method, Progress, Reason, Result, Rule, Status
from scheduler.engine.spacing.alternatives import are_alike, with_alternatives
from scheduler.engine.spacing.best_effort import best_effort_plan
from scheduler.engine.spacing.finding import Finding
from scheduler.engine.spacing.goals import goals_of, objective_bound, objective_of, values_of
from scheduler.engine.spacing.model import Model, PlanArray
from scheduler.engine.spacing.paper import require_expressible, solve_as_printed
from scheduler.engine.spacing.search import RankedSearch, without_customers

SPACING = "Spacing the visits"
BENDABLE = frozenset({Rule.MIN_PER_DAY, Rule.MIN_GAP, Rule.VISIT_COUNT})
SHORT_OF_TIME = frozenset({Rule.MIN_PER_DAY, Rule.VISIT_COUNT, Rule.PINNED})
SECONDS_TO_CHECK_A_VISIT = 3e-6

# The share of the time left that a step may take when others must follow it.
BEFORE_TRAVEL = 0.35
BEFORE_ALTERNATIVES = 0.4
BEFORE_BEST_EFFORT = 0.75
BENDING_BEFORE_TRAVEL = 0.5
FOR_DIAGNOSIS = 0.3
FOR_A_FIRST_LOOK = 0.1
FOR_ROUTING_ALTERNATIVES = 0.3


class Planner:
    def __init__(
        self, problem: Problem, method: Method, budget: Budget, seed: int, time_limit: float
    ) -> None:
        if method == Method.PAPER:
            require_expressible(problem)
        self.problem, self.method, self.seed = problem, method, seed % 2**32
        self.model, self.rng = Model.of(problem), np.random.default_rng(self.seed)
        self.budget = _less_time_to_check(budget, self.model)
        self.exact, self.time_limit = method != Method.HEURISTIC, time_limit
        self.has_routes = travel.needs_routes(problem)
        self.seconds_preparing = 0.0

    def plan(self, best_effort: bool, alternatives: int) -> Result:
        self.budget.report(Progress("Checking that the visits can fit"))
        reasons = evident_reasons(self.model)
        if self.has_routes and (best_effort or not reasons) and not self._prepare_routes():
            return Result(Status.INFEASIBLE if reasons else Status.UNKNOWN, reasons=reasons)
        finding = Finding() if reasons else self._space(best_effort, alternatives)
        if finding.plan is not None:
            return self._finish(finding, finding.plan, best_effort, alternatives)
        if finding.is_impossible:
            self.budget.report(Progress("Finding out why the visits cannot fit"))
            budget = self.budget.share(FOR_DIAGNOSIS)
            reasons = (find_conflict(self.model, finding.refutation, budget, self.rng),)
        if best_effort and pins_can_hold(self.model) and (reasons or not self.budget.is_spent):
            return self._bend(reasons)
        if reasons:
            return Result(Status.INFEASIBLE, reasons=reasons)
        return Result(Status.UNKNOWN, bound=objective_bound(self.model, finding.bound))

    def _prepare_routes(self) -> bool:
        """Compiling and loading the route search count against no limit. False if the wait was cancelled."""
        started = monotonic()
        if not travel.is_compiled():
            self.budget.report(Progress(travel.COMPILING))
        is_ready = travel.prepare(self.budget.should_stop)
        self.seconds_preparing = monotonic() - started
        self.budget = replace(self.budget, deadline=self.budget.deadline + self.seconds_preparing)
        return is_ready

    def _space(self, best_effort: bool, alternatives: int) -> Finding:
        self.budget.report(Progress(SPACING))
        if not self.model.groups:
            return without_customers(self.model)
        improving = self._before_travel(BEFORE_ALTERNATIVES if alternatives else 1)
        if self.method == Method.PAPER:
            return solve_as_printed(self.model, improving, self.seed)
        seeking = self.budget.share(BEFORE_BEST_EFFORT if best_effort else 1)
        search = RankedSearch(self.model, goals_of(self.model), self.rng)
        if self.budget.on_progress:
            search.on_change = lambda: self._report_on(search.finding)

        def has_had_its_share() -> bool:
            return (seeking if search.best.plan is None else improving).is_spent

        run = search.run_exact if self.exact else search.run_heuristic
        run(replace(self.budget, should_stop=has_had_its_share))
        return search.finding

    def _before_travel(self, otherwise: float = 1) -> Budget:
        return self.budget.share(BEFORE_TRAVEL if self.has_routes else otherwise)

    def _report_on(self, finding: Finding) -> None:
        objective = None if finding.plan is None else objective_of(self.model, finding.plan)
        self.budget.report(Progress(SPACING, objective, objective_bound(self.model, finding.bound)))

    def _bend(self, reasons: tuple[Reason, ...]) -> Result:
        self.budget = self.budget.adding(reasons=reasons)
        self.budget.report(Progress("Finding the plan that bends the fewest rules"))
        budget = self.budget.share(BENDING_BEFORE_TRAVEL if self.has_routes else 1)
        plan = best_effort_plan(self.model, budget, self.rng, exact=self.exact)
        return self._bent_result(self._shorten(plan, Finding(), may_drop=True), reasons)

    def _bent_result(self, visits: Visits, reasons: tuple[Reason, ...]) -> Result:
        report = self._check(visits, BENDABLE | {Rule.PINNED} if self.problem.has_clock else BENDABLE)
        if any(rule == Rule.PINNED for rule, _ in report.broken):
            return Result(Status.INFEASIBLE if reasons else Status.UNKNOWN, reasons=reasons)
        result = _result(Status.RELAXED if report.broken else Status.FEASIBLE, visits, report)
        return replace(result, reasons=reasons, relaxed=report.broken)

    def _finish(self, finding: Finding, plan: PlanArray, best_effort: bool, alternatives: int) -> Result:
        model, bound = self.model, objective_bound(self.model, finding.bound)
        plans = self._with_alternatives(finding, plan, alternatives)
        others = self._alternatives(plans) if len(plans) > 1 else []
        visits = self._shorten(plans[0], finding, may_drop=best_effort)
        report = self._check(visits, self._left_to_the_clock)
        if report.broken:
            return self._short_of_time(visits, report, bound, best_effort)
        final = model.to_plan(visits) if self.has_routes else plans[0]
        is_optimal = finding.is_proven and (
            final is plan or values_of(model, final) == values_of(model, plan)
        )
        return replace(
            _result(Status.OPTIMAL if is_optimal else Status.FEASIBLE, visits, report),
            bound=bound,
            alternatives=tuple(_unlike(model, final, others)[:alternatives]),
        )

    def _short_of_time(self, visits: Visits, report: Report, bound: int | None, best_effort: bool) -> Result:
        """The visits fit the days, but the search found no timetable for them. That proves nothing."""
        left_out = [code for rule, code in report.broken if rule == Rule.VISIT_COUNT]
        reasons = (unproven_time_reason(self.problem, left_out),)
        if best_effort and (bent := self._bent_result(visits, reasons)).has_plan:
            return bent
        return Result(Status.UNKNOWN, bound=bound, reasons=reasons)

    def _with_alternatives(self, finding: Finding, plan: PlanArray, wanted: int) -> list[PlanArray]:
        if not (wanted and self.model.groups):
            return [plan]
        self._show("Looking for other plans", plan, finding)
        budget, is_proven = self._before_travel(), finding.is_proven
        return with_alternatives(
            self.model, plan, wanted, budget, self.rng, exact=self.exact, is_proven=is_proven
        )

    def _shorten(self, plan: PlanArray, finding: Finding, *, may_drop: bool) -> Visits:
        if not self.has_routes:
            return self.model.to_visits(plan)
        from scheduler.engine.travel.routing import shorten

        budget = self._telling_the_proof(finding)
        return shorten(self.model, plan, budget, self.seed, time_limit=self.time_limit, may_drop=may_drop)

    def _show(self, stage: str, plan: PlanArray, finding: Finding) -> None:
        if self.budget.on_progress:
            visits = self._ordered(plan, self.budget.share(FOR_A_FIRST_LOOK))
            report = self._check(visits, self._left_to_the_clock)
            progress = Progress(
                stage, report.objective, distance_km=report.distance_km, visits=visits, proven=True
            )
            self._telling_the_proof(finding).report(Progress(stage) if report.broken else progress)

    def _telling_the_proof(self, finding: Finding) -> Budget:
        """The budget, with what is proven about the spacing added to each report."""
        if not self.budget.on_progress:
            return self.budget
        # With a weight on kilometres the spacing may yet be traded away, and a clock may not allow it.
        holds = finding.is_proven and not (self.problem.has_travel and self.problem.km_weight)
        optimum = objective_of(self.model, finding.plan) if holds and finding.plan is not None else None
        bound = objective_bound(self.model, finding.bound)

        def report(progress: Progress) -> None:
            proven = progress.proven and progress.objective == optimum
            self.budget.report(replace(progress, bound=bound, proven=proven))

        return replace(self.budget, on_progress=report)

    def _alternatives(self, plans: list[PlanArray]) -> list[Alternative]:
        """Those of the plans that can be given routes, best first."""
        budget, found = self.budget.share(FOR_ROUTING_ALTERNATIVES), []
        for left, plan in zip(range(len(plans), 0, -1), plans, strict=True):
            visits = self._ordered(plan, budget.share(1 / left))
            if not (report := self._check(visits, self._left_to_the_clock)).broken:
                found.append(Alternative(visits, report.objective, report.deviations))
        if self.has_routes:
            found.sort(key=lambda each: values_of(self.model, self.model.to_plan(each.visits)))
        return found

    def _ordered(self, plan: PlanArray, budget: Budget) -> Visits:
        visits = self.model.to_visits(plan)
        if self.problem.has_clock:
            return travel.keep_the_clock(self.problem, visits, budget, self.seed)
        return travel.order_days(self.problem, visits, budget) if self.has_routes else visits

    @property
    def _left_to_the_clock(self) -> frozenset[Rule]:
        """The rules that break when the route search leaves out a visit for lack of time."""
        return SHORT_OF_TIME if self.problem.has_clock else frozenset()

    def _check(self, visits: Visits, may_break: frozenset[Rule] = frozenset()) -> Report:
        """No plan leaves the engine on a solver's word."""
        report = check(self.problem, visits)
        if faults := [broken for broken in report.broken if broken[0] not in may_break]:
            raise RuntimeError(f"The engine made a plan that breaks its rules: {faults[:5]}")
        return report


def _unlike(model: Model, plan: PlanArray, alternatives: list[Alternative]) -> list[Alternative]:
    """Those that differ from the plan and from one another."""
    plans, kept = [plan], []
    for alternative in alternatives:
        other = model.to_plan(alternative.visits)
        if not any(are_alike(model, other, each) for each in plans):
            plans.append(other)
            kept.append(alternative)
    return kept


def _less_time_to_check(budget: Budget, model: Model) -> Budget:
    seconds = SECONDS_TO_CHECK_A_VISIT * int(model.sizes @ model.visits.clip(0, model.days))
    return replace(budget, deadline=budget.deadline - min(seconds, budget.seconds_left / 2))


def _result(status: Status, visits: Visits, report: Report) -> Result:
    return Result(
        status,
        visits,
        report.objective,
        report.deviations,
        distance_km=report.distance_km,
        moves=report.moves,
        due=report.due,
        lapsed=report.lapsed,
        times=report.times,
    )
