"""How often and for how long to visit, which a class says and a customer may say otherwise."""

from dataclasses import dataclass

from django.db import models

from scheduler.models.fields import between
from scheduler.notation import Frequency
from scheduler.notation.frequency import MAX_EVERY_DAYS, MAX_TIMES_A_WEEK, MAX_VISITS_A_MONTH
from scheduler.notation.times import MAX_LEEWAY_DAYS, MAX_VISIT_MINUTES

USUAL_VISIT_MINUTES = 15  # where there is a workday but nobody has given a length
LONGEST_SKIPPED = 14  # days; on a longer interval a visit has no fixed day, so it always moves


@dataclass(frozen=True)
class VisitRule:
    """A frequency with everything that goes with it, once the class and the defaults have had their say."""

    frequency: Frequency
    leeway: int
    max_shift: int | None
    skips_holidays: bool

    @classmethod
    def of(cls, frequency: Frequency, leeway: int | None, max_shift: int | None, skips: bool) -> "VisitRule":
        if frequency.every_days is None:
            return cls(frequency, 0, None, False)
        leeway = frequency.default_leeway if leeway is None else leeway
        leeway = leeway if max_shift is None else min(leeway, max_shift)
        return cls(frequency, leeway, max_shift, skips and frequency.every_days <= LONGEST_SKIPPED)


class Rhythmic(models.Model):
    visits = models.PositiveIntegerField(
        "visits a month", null=True, blank=True, validators=between(0, MAX_VISITS_A_MONTH)
    )
    every_days = models.PositiveIntegerField(null=True, blank=True, validators=between(1, MAX_EVERY_DAYS))
    times = models.PositiveSmallIntegerField(default=1, validators=between(1, MAX_TIMES_A_WEEK))
    leeway = models.PositiveIntegerField(null=True, blank=True, validators=between(0, MAX_LEEWAY_DAYS))
    max_shift = models.PositiveIntegerField(
        "give or take", null=True, blank=True, validators=between(0, MAX_LEEWAY_DAYS)
    )
    minutes = models.PositiveIntegerField(
        "visit length", null=True, blank=True, validators=between(0, MAX_VISIT_MINUTES)
    )

    class Meta:
        abstract = True

    @property
    def frequency(self) -> Frequency | None:
        """The row's own. A customer with none follows its class."""
        if self.every_days:
            return Frequency(every_days=self.every_days, times=self.times)
        return None if self.visits is None else Frequency(self.visits)

    @frequency.setter
    def frequency(self, value: Frequency | None) -> None:
        value = value or Frequency()
        self.visits, self.every_days, self.times = value.visits, value.every_days, value.times
