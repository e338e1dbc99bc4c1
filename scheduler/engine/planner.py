"""One run, step by step: diagnose, space, bend if need be, find alternatives, shorten, and check."""

from dataclasses import replace

import numpy as np

from scheduler.engine import travel
from scheduler.engine.budget import Budget
from scheduler.engine.checker import Report, check
from scheduler.engine.diagnosis.causes import evident_reasons, pins_can_hold
from scheduler.engine.diagnosis.conflict import find_conflict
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
SECONDS_TO_CHECK_A_VISIT = 3e-6

# The share of the time left that a step may take when others must follow it.
BEFORE_TRAVEL = 0.35
BEFORE_ALTERNATIVES = 0.4
BEFORE_BEST_EFFORT = 0.75
FOR_DIAGNOSIS = 0.3


class Planner:
    def __init__(self, problem: Problem, method: Method, budget: Budget, seed: int) -> None:
        if method == Method.PAPER:
            require_expressible(problem)
        self.problem, self.method, self.seed = problem, method, seed % 2**32
        self.model, self.rng = Model.of(problem), np.random.default_rng(self.seed)
        self.budget = _less_time_to_check(budget, self.model)
        self.exact = method != Method.HEURISTIC

    def plan(self, best_effort: bool, alternatives: int) -> Result:
        self.budget.report(Progress("Checking that the visits can fit"))
        reasons = evident_reasons(self.model)
        finding = Finding() if reasons else self._space(best_effort, alternatives)
        if finding.plan is not None:
            return self._finish(finding, finding.plan, alternatives)
        if finding.is_impossible:
            self.budget.report(Progress("Finding out why the visits cannot fit"))
            budget = self.budget.share(FOR_DIAGNOSIS)
            reasons = (find_conflict(self.model, finding.refutation, budget, self.rng),)
        if best_effort and pins_can_hold(self.model) and (reasons or not self.budget.is_spent):
            return self._bend(reasons)
        if reasons:
            return Result(Status.INFEASIBLE, reasons=reasons)
        return Result(Status.UNKNOWN, bound=objective_bound(self.model, finding.bound))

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
        return self.budget.share(BEFORE_TRAVEL if self.problem.base else otherwise)

    def _report_on(self, finding: Finding) -> None:
        objective = None if finding.plan is None else objective_of(self.model, finding.plan)
        self.budget.report(Progress(SPACING, objective, objective_bound(self.model, finding.bound)))

    def _bend(self, reasons: tuple[Reason, ...]) -> Result:
        self.budget = self.budget.adding(reasons=reasons)
        self.budget.report(Progress("Finding the plan that bends the fewest rules"))
        budget = self.budget.share(0.6 if self.problem.base else 1)
        plan = best_effort_plan(self.model, budget, self.rng, exact=self.exact)
        visits = self._shorten(plan, Finding())
        report = self._check(visits, BENDABLE)
        result = _result(Status.RELAXED if report.broken else Status.FEASIBLE, visits, report)
        return replace(result, reasons=reasons, relaxed=report.broken)

    def _finish(self, finding: Finding, plan: PlanArray, alternatives: int) -> Result:
        model = self.model
        plans = self._with_alternatives(finding, plan, alternatives)
        visits = self._shorten(plans[0], finding)
        final = model.to_plan(visits) if self.problem.base else plans[0]
        is_optimal = finding.is_proven and (
            final is plan or values_of(model, final) == values_of(model, plan)
        )
        others = [each for each in plans if alternatives and not are_alike(model, each, final)]
        return replace(
            _result(Status.OPTIMAL if is_optimal else Status.FEASIBLE, visits, self._check(visits)),
            bound=objective_bound(model, finding.bound),
            alternatives=tuple(map(self._alternative, others[:alternatives])),
        )

    def _with_alternatives(self, finding: Finding, plan: PlanArray, wanted: int) -> list[PlanArray]:
        if not (wanted and self.model.groups):
            return [plan]
        self._show("Looking for other plans", plan, finding)
        budget, is_proven = self._before_travel(), finding.is_proven
        return with_alternatives(
            self.model, plan, wanted, budget, self.rng, exact=self.exact, is_proven=is_proven
        )

    def _shorten(self, plan: PlanArray, finding: Finding) -> Visits:
        visits = self.model.to_visits(plan)
        if self.problem.base is None:
            return visits
        self._show("Shortening the routes", plan, finding)
        return travel.shorten(self.problem, visits, self._telling_the_proof(finding), self.seed)

    def _show(self, stage: str, plan: PlanArray, finding: Finding) -> None:
        if self.budget.on_progress:
            visits = self._ordered(plan)
            report = self._check(visits, BENDABLE if finding.plan is None else frozenset())
            progress = Progress(stage, report.objective, distance_km=report.distance_km, visits=visits)
            self._telling_the_proof(finding).report(progress)

    def _telling_the_proof(self, finding: Finding) -> Budget:
        """The budget, with what is proven about the spacing added to each report."""
        # With a weight on kilometres the spacing may yet be traded away.
        proven = finding.is_proven and not (self.problem.base and self.problem.km_weight)
        return self.budget.adding(bound=objective_bound(self.model, finding.bound), proven=proven)

    def _alternative(self, plan: PlanArray) -> Alternative:
        visits = self._ordered(plan)
        report = self._check(visits)
        return Alternative(visits, report.objective, report.deviations)

    def _ordered(self, plan: PlanArray) -> Visits:
        visits = self.model.to_visits(plan)
        return (
            visits
            if self.problem.base is None
            else travel.order_days(self.problem, visits, self.budget.share(0.1))
        )

    def _check(self, visits: Visits, may_break: frozenset[Rule] = frozenset()) -> Report:
        """No plan leaves the engine on a solver's word."""
        report = check(self.problem, visits)
        if faults := [broken for broken in report.broken if broken[0] not in may_break]:
            raise RuntimeError(f"The engine made a plan that breaks its rules: {faults[:5]}")
        return report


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
