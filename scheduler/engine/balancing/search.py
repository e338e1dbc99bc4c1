"""Choose moves by the regions' limits, solve each changed region, and learn a limit from each that fails."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

import numpy as np

from scheduler.engine.balancing.choice import Choice
from scheduler.engine.balancing.options import Move, Options
from scheduler.engine.balancing.region_limits import RegionLimits
from scheduler.engine.budget import Budget
from scheduler.engine.diagnosis.words import counted
from scheduler.engine.problem import Problem
from scheduler.engine.result import ReasonKind
from scheduler.engine.spacing.model import Model
from scheduler.engine.spacing.search import any_plan
from scheduler.engine.trial import Trial, try_to_plan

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
    trials = {index: _try(region, budget) for index, region in enumerate(regions) if region.customers}
    troubled = {index: trial for index, trial in trials.items() if trial.visits is None}
    if not troubled:
        return Balance()
    moves: list[Move] = []
    is_fewest = False
    if not budget.is_spent:
        search = _Search(regions, Options(regions, troubled, staying), troubled, budget)
        moves, is_fewest = search.run(), search.is_exact
    touched = {region for move in moves for region in (move.source, move.target)}
    stuck = (Stuck(index, _why(trial)) for index, trial in troubled.items() if index not in touched)
    return Balance(tuple(moves), tuple(stuck), is_fewest)


class _Search:
    def __init__(
        self, regions: Sequence[Problem], options: Options, troubled: dict[int, Trial], budget: Budget
    ) -> None:
        self.moves, self.budget, self.is_exact = options.moves, budget, options.is_complete
        involved = {*troubled, *(region for move in self.moves for region in (move.source, move.target))}
        self.regions = {index: RegionLimits(regions[index], index, self.moves) for index in sorted(involved)}
        self.choice = Choice(options, troubled)
        for index, region in self.regions.items():
            for limit in region.first_limits:
                self.choice.keep(index, limit)
        for index, trial in troubled.items():
            self._learn(index, [], trial)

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
        trial = _try(self.regions[region].after(chosen), self.budget)
        if trial.visits is None:
            self._learn(region, chosen, trial)
        return trial.visits is not None

    def _learn(self, index: int, chosen: list[int], trial: Trial) -> None:
        """Make sure that this choice, which gave the region no plan, is not made again."""
        region = self.regions[index]
        limits = list(region.first_limits)
        if trial.refutation and trial.refutation.days.any():
            limits.append(region.refuting_limit(trial.refutation.days))
            self.choice.keep(index, limits[-1])
        if all(limit.used_by(chosen) <= limit.room for limit in limits):
            self.choice.keep(index, region.cautious_limit(chosen, trial))
            self.is_exact = False


def _try(problem: Problem, budget: Budget) -> Trial:
    """Even an evident failure is searched for its prices, which rule out the choices like it."""
    model, budget = Model.of(problem), budget.share(SHARE_OF_ONE_SOLVE)
    trial = try_to_plan(model, budget)
    if trial.reasons and all(reason.kind != ReasonKind.TIME for reason in trial.reasons):
        return replace(trial, refutation=any_plan(model, budget, np.random.default_rng(0)).refutation)
    return trial


def _why(trial: Trial) -> str:
    if trial.reasons:
        return trial.reasons[0].message
    if trial.is_impossible:
        return "The customers' closures, gaps and due dates do not fit the days."
    if trial.left_out:
        return f"No time was found for {counted(len(trial.left_out), 'visit')} within the hours and workdays."
    return "No plan was found in the time allowed."
