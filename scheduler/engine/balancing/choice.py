"""Choose among the possible moves within the regions' limits, as an integer program."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from statistics import mean

from scheduler.engine.balancing.options import Options
from scheduler.engine.balancing.region_limits import Limit
from scheduler.engine.budget import Budget
from scheduler.engine.spacing.arrays import Ints
from scheduler.engine.spacing.or_tools import IntegerProgram

# One worker and a cap on counted work, so that a proposal does not depend on the machine's speed.
SOLVER = "num_workers:1 linearization_level:2 max_deterministic_time:"
WORK_FOR_FEWEST, WORK_FOR_NEAREST = 1, 0.3
LOOK_AHEAD = 4  # how many of the next nearest customers set the price of a second move of a kind

Lane = list[int]
"""The moves that take customers of one kind to one region, the most welcome first."""


class Choice:
    """A region either keeps its limits or is left untouched.

    Customers that no limit tells apart are one kind, and the program only counts how many of a kind move.
    """

    def __init__(self, options: Options, troubled: Collection[int]) -> None:
        self._moves, self._reluctance, self._troubled = options.moves, options.reluctance(), troubled
        self._limits: list[tuple[int, Limit]] = []

    def keep(self, region: int, limit: Limit) -> None:
        self._limits.append((region, limit))

    def best(self, budget: Budget) -> tuple[list[int], bool]:
        """The chosen moves, and whether it is proven that none could mend more regions or be fewer."""
        kinds = self._kinds()
        lanes = [lane for kind in kinds for lane in kind]
        program, effort = self._program(kinds, lanes)
        program.minimise(effort)
        fewest = program.solve(budget.share(0.4), 0, f"{SOLVER}{WORK_FOR_FEWEST}")
        if fewest.values is None:
            return [], False
        least_effort = sum(int(fewest.values[number]) * cost for number, cost in effort)
        program.require(effort, most=least_effort)
        program.minimise(list(self._prices(program, lanes)))
        program.start_from([*fewest.values.tolist(), *(fewest.values[: len(lanes)] - 1).clip(0).tolist()])
        nearest = program.solve(budget.share(0.3), 0, f"{SOLVER}{WORK_FOR_NEAREST}").values
        counts = fewest.values if nearest is None else nearest
        return self._members(lanes, counts), fewest.bound >= least_effort

    def _kinds(self) -> list[list[Lane]]:
        traits = defaultdict(list)
        for _, limit in self._limits:
            for number, change in limit.changes.items():
                traits[self._moves[number].customer.code].append(change)
        keys = {code: tuple(changes) for code, changes in traits.items()}
        kinds: dict[object, dict[int, Lane]] = defaultdict(lambda: defaultdict(list))
        for number in sorted(range(len(self._moves)), key=self._reluctance.__getitem__):
            move = self._moves[number]
            kinds[move.source, keys[move.customer.code]][move.target].append(number)
        return [list(by_target.values()) for by_target in kinds.values()]

    def _program(
        self, kinds: list[list[Lane]], lanes: list[Lane]
    ) -> tuple[IntegerProgram, list[tuple[int, int]]]:
        """The first variables count the moves in each lane. The terms returned are the effort to minimise."""
        program = IntegerProgram()
        counts = {lane[0]: program.variable(len(lane)) for lane in lanes}
        untouched = {region: program.variable(1) for region in sorted({region for region, _ in self._limits})}
        for kind in kinds:
            program.require(((counts[lane[0]], 1) for lane in kind), most=len(kind[0]))
        for lane in lanes:
            for region in (self._moves[lane[0]].source, self._moves[lane[0]].target):
                program.require([(counts[lane[0]], 1), (untouched[region], len(lane))], most=len(lane))
        for region, limit in self._limits:
            changes = [
                (count, change) for first, count in counts.items() if (change := limit.changes.get(first))
            ]
            waiver = [(untouched[region], limit.room)] if limit.room < 0 else []
            program.require(changes + waiver, most=limit.room)
        giving_up = [(untouched[region], len(self._moves) + 1) for region in self._troubled]
        return program, [(count, 1) for count in counts.values()] + giving_up

    def _prices(self, program: IntegerProgram, lanes: list[Lane]) -> Iterator[tuple[int, int]]:
        """Moves after a lane's first cost more, since its nearest customer is then gone."""
        for count, lane in enumerate(lanes):
            first, *rest = (self._reluctance[number] for number in lane[: LOOK_AHEAD + 1])
            further = program.variable(len(lane) - 1)
            program.require([(count, 1), (further, -1)], most=1)
            yield count, first
            yield further, round(mean(rest or [first])) - first

    def _members(self, lanes: Sequence[Lane], counts: Ints) -> list[int]:
        """Fill each lane's count with the most welcome customers still free."""
        wanted, chosen = counts.tolist(), {}
        offers = [(number, index) for index, lane in enumerate(lanes) if wanted[index] for number in lane]
        for number, index in sorted(offers, key=lambda offer: self._reluctance[offer[0]]):
            code = self._moves[number].customer.code
            if wanted[index] and code not in chosen:
                wanted[index] -= 1
                chosen[code] = number
        return sorted(chosen.values())
