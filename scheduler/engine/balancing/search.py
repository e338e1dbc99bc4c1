"""Choose moves by the regions' limits, solve each changed region, and learn a limit from each that fails."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

import numpy as np

from scheduler.engine.balancing.choice import Choice
from scheduler.engine.balancing.host import Host
from scheduler.engine.balancing.options import Move, Options
from scheduler.engine.budget import Budget
from scheduler.engine.checker import check
from scheduler.engine.diagnosis.causes import evident_reasons
from scheduler.engine.problem import Problem
from scheduler.engine.spacing.finding import Finding
from scheduler.engine.spacing.model import Model
from scheduler.engine.spacing.search import any_plan

SHARE_OF_ONE_SOLVE = 0.2


@dataclass(frozen=True)
class Stuck:
    """A region that still has no plan."""

    region: int
    why: str


@dataclass(frozen=True)
class Balance:
    """Every region that the moves touch has been solved with them. `is_fewest` is set only with a proof."""

    moves: tuple[Move, ...] = ()
    stuck: tuple[Stuck, ...] = ()
    is_fewest: bool = True


def balance(regions: Sequence[Problem], budget: Budget, staying: Collection[str] = ()) -> Balance:
    """The regions share a period and class names, but no codes. One with no customers needs no plan."""
    outcomes = {index: _solve(region, budget) for index, region in enumerate(regions) if region.customers}
    troubled = {index: finding for index, finding in outcomes.items() if finding.plan is None}
    if not troubled:
        return Balance()
    moves: list[Move] = []
    is_fewest = False
    if not budget.is_spent:
        search = _Search(regions, Options(regions, troubled, staying), troubled, budget)
        moves, is_fewest = search.run(), search.is_exact
    touched = {region for move in moves for region in (move.source, move.target)}
    stuck = (
        Stuck(index, _why(regions[index], troubled[index])) for index in troubled if index not in touched
    )
    return Balance(tuple(moves), tuple(stuck), is_fewest)


class _Search:
    def __init__(
        self, regions: Sequence[Problem], options: Options, troubled: dict[int, Finding], budget: Budget
    ) -> None:
        self.moves, self.budget, self.is_exact = options.moves, budget, options.is_complete
        involved = {*troubled, *(region for move in self.moves for region in (move.source, move.target))}
        self.hosts = {index: Host(regions[index], index, self.moves) for index in sorted(involved)}
        self.choice = Choice(options, troubled)
        for index, host in self.hosts.items():
            for limit in host.first_limits:
                self.choice.keep(index, limit)
        for index, finding in troubled.items():
            self._learn(index, [], finding)

    def run(self) -> list[Move]:
        """If time runs out, give the most moves that were seen to work."""
        sound: list[int] = []
        while not self.budget.is_spent:
            chosen, is_fewest = self.choice.best(self.budget)
            failed = {region for region in self._touched(chosen) if not self._works(region, chosen)}
            if not failed and (chosen or is_fewest):
                self.is_exact &= is_fewest
                return [self.moves[number] for number in chosen]
            sound = max(sound, self._apart_from(failed, chosen), key=len)
            if not failed:
                break
        self.is_exact = False
        return [self.moves[number] for number in sound]

    def _touched(self, chosen: Collection[int]) -> set[int]:
        return {
            region for number in chosen for region in (self.moves[number].source, self.moves[number].target)
        }

    def _apart_from(self, regions: set[int], chosen: list[int]) -> list[int]:
        """The moves that no chain of moves links to these regions."""
        while linked := [number for number in chosen if self._touched([number]) & regions]:
            regions, chosen = regions | self._touched(linked), [each for each in chosen if each not in linked]
        return chosen

    def _works(self, region: int, chosen: list[int]) -> bool:
        finding = _solve(self.hosts[region].after(chosen), self.budget)
        if finding.plan is None:
            self._learn(region, chosen, finding)
        return finding.plan is not None

    def _learn(self, region: int, chosen: list[int], finding: Finding) -> None:
        """Make sure that this choice, which gave the region no plan, is not made again."""
        host = self.hosts[region]
        limits = list(host.first_limits)
        if finding.refutation and finding.refutation.days.any():
            limits.append(host.refuting_limit(finding.refutation.days))
            self.choice.keep(region, limits[-1])
        if all(limit.used_by(chosen) <= limit.room for limit in limits):
            self.choice.keep(region, host.cautious_limit(chosen))
            self.is_exact = False


def _solve(problem: Problem, budget: Budget) -> Finding:
    model = Model.of(problem)
    finding = any_plan(model, budget.share(SHARE_OF_ONE_SOLVE), np.random.default_rng(0))
    if finding.plan is not None and check(problem, model.to_visits(finding.plan)).broken:
        return Finding()
    return finding


def _why(problem: Problem, finding: Finding) -> str:
    if reasons := evident_reasons(Model.of(problem)):
        return reasons[0].message
    if finding.is_proven:
        return "The customers' closures and gaps do not fit the daily limits."
    return "No plan was found in the time allowed."
