"""Whether a period's visits fit its days, before any run."""

from collections.abc import Sequence
from dataclasses import dataclass

from scheduler.display.labels import Note
from scheduler.engine import Capacity, capacity
from scheduler.services.plans.build_problem import Statement


@dataclass(frozen=True)
class Fit:
    room: Capacity
    limits: tuple[int, int]
    has_intervals: bool
    notes: Sequence[Note]

    @classmethod
    def of(cls, statement: Statement) -> "Fit":
        problem = statement.problem
        limits, has_intervals = (
            (problem.min_per_day, problem.max_per_day),
            any(map(problem.interval, problem.customers)),
        )
        return cls(capacity(problem), limits, has_intervals, statement.notes)

    @property
    def too_many(self) -> int:
        return max(0, self.room.visits_needed - self.room.most)

    @property
    def too_few(self) -> int:
        return max(0, self.room.least - self.room.visits_needed - self.room.further_visits)

    @property
    def minutes_over(self) -> int:
        return max(0, -self._spare_minutes)

    @property
    def minutes_a_day_to_drive(self) -> int:
        return self._spare_minutes // max(1, self.room.working_days)

    @property
    def better_limits(self) -> tuple[int, int] | None:
        """For when the visits do not fit, or the limits are so loose that the days come out uneven."""
        suggested = self.room.suggested
        if suggested is None or suggested == self.limits or not self.room.visits_needed:
            return None
        if self.too_many or self.too_few:
            return suggested
        are_loose = self.limits[1] - self.limits[0] > 2 * (suggested[1] - suggested[0] + 1)
        # Tighter limits would push visits off their standing days and due dates.
        return suggested if are_loose and self.room.fits and not self.has_intervals else None

    @property
    def _spare_minutes(self) -> int:
        return (self.room.minutes_available or 0) - (self.room.minutes_needed or 0)
