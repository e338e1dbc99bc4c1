"""A small set of days and customers that cannot all be satisfied, when no single one is to blame."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np
from numpy.random import Generator

from scheduler.engine.budget import Budget
from scheduler.engine.diagnosis.words import counted, dates, listed, names
from scheduler.engine.limits import MAX_CUSTOMERS
from scheduler.engine.result import Reason, ReasonKind
from scheduler.engine.spacing.arrays import Flags, Floats, Ints
from scheduler.engine.spacing.columns import Columns
from scheduler.engine.spacing.costs import Costs
from scheduler.engine.spacing.model import Model
from scheduler.engine.spacing.prices import Prices, Relaxation, proves_impossible
from scheduler.engine.spacing.search import any_plan, is_slow
from scheduler.engine.spacing.subproblem import Subproblem

THRESHOLDS = 24
SEARCHED_CELLS = 30_000  # groups x days, over all the searches that shrink one conflict
MAX_SEARCHES = 60
MAX_PIECES = 200
UNLIMITED = MAX_CUSTOMERS + 1


def find_conflict(model: Model, refutation: Prices | None, budget: Budget, rng: Generator) -> Reason:
    """Explain a problem that is proven impossible. With no time left, the sets are just less small."""
    if model.clock is None:
        return _explain(model, refutation, budget, rng)
    untimed = Model.of(model.problem, with_clock=False)
    if (finding := any_plan(untimed, budget.share(0.5), rng)).is_impossible:
        return _explain(untimed, finding.refutation, budget, rng)
    return replace(_explain(model, refutation, budget, rng), kind=ReasonKind.TIME)


def _explain(model: Model, refutation: Prices | None, budget: Budget, rng: Generator) -> Reason:
    model, refutation = _simplest_version(model, refutation, budget, rng)
    subproblem = Subproblem.of(model, Costs.nothing(model))
    if refutation is not None:
        for sign, explain in ((1, _overfull), (-1, _underfull)):
            if (days := _dearest_days(subproblem, sign, sign * refutation.days, budget)) is not None:
                return explain(model, days, _visits_on(subproblem, sign * days.astype(float)))
    return _tangle(model, refutation, budget, rng)


def _simplest_version(
    model: Model, refutation: Prices | None, budget: Budget, rng: Generator
) -> tuple[Model, Prices | None]:
    """A conflict with only the days' most, or only their least, is easier to tell than one with both."""
    if is_slow(model):
        return model, refutation
    only_most = replace(model, least=np.zeros_like(model.least))
    only_least = replace(model, most=np.full_like(model.most, UNLIMITED))
    for version in (only_most, only_least, model):
        columns = Columns(Subproblem.of(version, Costs.nothing(version)), rng, None)
        columns.converge(budget)
        if columns.refutation:
            return version, columns.refutation
    return model, refutation


def _dearest_days(subproblem: Subproblem, sign: int, prices: Floats, budget: Budget) -> Flags | None:
    """Few days whose limits, simply added up, the customers must pass (sign 1) or cannot reach (-1)."""

    def conflicts(days: Flags) -> bool:
        return proves_impossible(subproblem, Prices(sign * days.astype(float), np.zeros(0)))

    for threshold in np.unique(np.quantile(prices, np.linspace(0, 1, THRESHOLDS), method="lower"))[::-1]:
        if not budget.is_spent and conflicts(days := prices >= threshold):
            return _shrink(days, conflicts, budget)
    return None


def _visits_on(subproblem: Subproblem, prices: Floats) -> Ints:
    """Each customer's visits on the priced days, when it seeks the cheapest."""
    visited = Relaxation.at(subproblem, Prices(prices, np.zeros(0))).visited
    visits: Ints = visited[:, prices != 0].sum(1)[subproblem.group_of]
    return visits


def _overfull(model: Model, days: Flags, forced: Ints) -> Reason:
    room = int(model.most[days].sum())
    order = np.argsort(-forced, kind="stable")
    culprits = order[: np.searchsorted(forced[order].cumsum(), room + 1) + 1]
    codes = [model.codes[row] for row in culprits]
    holds = f"{'has' if days.sum() == 1 else 'have'} time and room for" if model.clock else "can hold"
    message = (
        f"{dates(model.dates(days))} {holds} at most {counted(room, 'visit')}, but the "
        f"{_rules(model, codes)} of {names(model.problem, codes)} force at least "
        f"{forced[culprits].sum():,} there."
    )
    return Reason(ReasonKind.CONFLICT, message, tuple(codes), tuple(model.dates(days)))


def _underfull(model: Model, days: Flags, possible: Ints) -> Reason:
    codes = model.codes_of(possible > 0)
    message = (
        f"{dates(model.dates(days))} must hold at least {counted(model.least[days].sum(), 'visit')}, but "
        f"the customers' {_rules(model, model.codes)} allow at most {possible.sum():,} there."
    )
    return Reason(ReasonKind.CONFLICT, message, tuple(codes), tuple(model.dates(days)))


def _tangle(model: Model, refutation: Prices | None, budget: Budget, rng: Generator) -> Reason:
    """No simple count explains it, so lift limits and leave out customers while it stays impossible."""
    searches_left = 0 if is_slow(model) else min(MAX_SEARCHES, SEARCHED_CELLS // model.open.size)
    if refutation is not None:
        least = np.where(refutation.days < 0, model.least, 0)
        model = replace(model, least=least, most=np.where(refutation.days > 0, model.most, UNLIMITED))

    def conflicts(days: Flags, rows: Flags) -> bool:
        nonlocal searches_left
        part = _part(model, days, rows)
        if refutation is not None:
            prices = replace(refutation, days=refutation.days * days)
            if proves_impossible(Subproblem.of(part, Costs.nothing(part)), prices):
                return True
        searches_left -= 1
        return searches_left >= 0 and any_plan(part, budget, rng).is_impossible

    everyone = np.ones(len(model.codes), dtype=bool)
    suspects = np.ones(model.days, dtype=bool) if refutation is None else refutation.days != 0
    days = _shrink(suspects, lambda days: conflicts(days, everyone), budget)
    codes = model.codes_of(_shrink(everyone, lambda rows: conflicts(days, rows), budget))
    message = f"With the {_rules(model, codes)} of {names(model.problem, codes)}, {_clash(model, days)}."
    return Reason(ReasonKind.CONFLICT, message, tuple(codes), tuple(model.dates(days)))


def _rules(model: Model, codes: Sequence[str]) -> str:
    """Those that tie these customers to some days."""
    customers = list(map(model.problem.customer, codes))
    on_interval = [bool(model.problem.interval(each)) for each in customers]
    rules = {
        "hours": model.clock and any(each.hours for each in customers),
        "closures": any(map(model.problem.closures, customers)),
        "pins": any(map(model.problem.pins, customers)),
        "minimum gaps": not all(on_interval),
        "due dates": any(on_interval),
    }
    return listed([name for name, binds in rules.items() if binds] or ["rules"])


def _clash(model: Model, days: Flags) -> str:
    needy, full = days & (model.least > 0), days & (model.most < UNLIMITED)
    if needy.any() and full.any() and not (needy & full).any():
        return (
            f"filling {dates(model.dates(needy))} to the least visits would push "
            f"{dates(model.dates(full))} past the most"
        )
    return f"there is no way to keep the least and most visits of {dates(model.dates(days))}"


def _part(model: Model, days: Flags, rows: Flags) -> Model:
    """Only these days' limits and these customers. Any other could come on any day, and so meets a least."""
    least = np.maximum(model.least - (~rows).sum(), 0) * days
    return replace(
        model, group_of=model.group_of[rows], least=least, most=np.where(days, model.most, UNLIMITED)
    )


def _shrink(members: Flags, conflicts: Callable[[Flags], bool], budget: Budget) -> Flags:
    """Leave out halves, then quarters, and at last single members, wherever the conflict survives."""
    size = int(members.sum())
    while size > 1 and members.sum() < size * MAX_PIECES:
        size = (size + 1) // 2
        indexes = members.nonzero()[0]
        for first in range(0, len(indexes), size):
            fewer = members.copy()
            fewer[indexes[first : first + size]] = False
            if fewer.any() and not budget.is_spent and conflicts(fewer):
                members = fewer
    return members
