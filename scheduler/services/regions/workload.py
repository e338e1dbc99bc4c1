"""Each region's visits in a month, against the room that its days have for them."""

from datetime import date
from functools import cached_property

from django.contrib.auth.models import User
from django.db.models import QuerySet

from scheduler.display.labels import counted
from scheduler.engine import Capacity, Problem, capacity
from scheduler.models import Executive
from scheduler.models.choices import Choices
from scheduler.services.access import managed
from scheduler.services.company.locations import Survey
from scheduler.services.company.working_days import month_of
from scheduler.services.errors import Refused
from scheduler.services.plans.build_problem import Region


def team_of(user: User) -> QuerySet[Executive]:
    return managed(Executive, user).filter(active=True).select_related("calendar")


class Load:
    """A region's month as it would be planned now. If it cannot even be stated, `refusal` says why."""

    def __init__(self, executive: Executive, month: date) -> None:
        self.executive, self.region = executive, Region(executive, *month_of(month))
        self.choices: Choices = self.region.usual_choices()
        self.problem: Problem | None = None
        self.refusal = ""
        try:
            self.problem = self.region.problem(self.choices)
        except Refused as error:
            self.refusal = str(error)

    @cached_property
    def survey(self) -> Survey:
        return Survey(self.executive, self.region.customers)

    @cached_property
    def totals(self) -> Capacity | None:
        return capacity(self.problem) if self.problem else None

    @property
    def verdict(self) -> tuple[str, str]:
        """A few words, and their tone."""
        if not (totals := self.totals):
            return "Cannot be planned", "bad"
        if not self.region.customers:
            return "No customers", "plain"
        if (room := totals.most - totals.visits_needed) < 0:
            return f"{counted(-room, 'visit')} too many", "bad"
        if not totals.fits_hours:
            return f"{_hours(-self._spare_minutes)} too much", "bad"
        if (lack := totals.least - totals.visits_needed) > 0:
            return f"{counted(lack, 'visit')} too few", "warn"
        if totals.minutes_needed:
            return f"{_hours(self._spare_minutes)} left for driving", "plain"
        return (f"Room for {room:,} more", "good") if room else ("Full", "plain")

    @property
    def _spare_minutes(self) -> int:
        assert self.totals
        return (self.totals.minutes_available or 0) - (self.totals.minutes_needed or 0)


def _hours(minutes: int) -> str:
    return f"{minutes / 60:,.0f} h" if minutes >= 60 else f"{minutes} min"
