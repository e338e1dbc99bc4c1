from django.conf import settings
from django.core.exceptions import ValidationError
from django.db import models

from scheduler.engine.limits import MAX_VISITS_PER_DAY, MAX_WEIGHT
from scheduler.models.calendars import HolidayCalendar
from scheduler.models.fields import Located, LunchField, TimeSpanField, WeekdayRulesField, between
from scheduler.notation import NotationError, parse_time_span


class Executive(Located):
    name = models.CharField(max_length=100)
    region = models.CharField(max_length=100, blank=True)
    working_week = WeekdayRulesField(default="Mon, Tue, Wed, Thu, Fri, Sat")
    min_per_day = models.PositiveIntegerField(
        "least visits a day", default=0, validators=between(0, MAX_VISITS_PER_DAY)
    )
    max_per_day = models.PositiveIntegerField(
        "most visits a day", default=8, validators=between(1, MAX_VISITS_PER_DAY)
    )
    calendar = models.ForeignKey(HolidayCalendar, models.PROTECT, related_name="executives")
    head_office_days = WeekdayRulesField(
        "head-office days", blank=True, help_text="For example: every Tuesday but the last"
    )
    workday = TimeSpanField(
        blank=True, help_text="From leaving the base to being back, such as 9:00-18:00. It turns times on."
    )
    lunch = LunchField(blank=True, help_text="For example: 13:00-14:00")
    half_day_workday = TimeSpanField(
        "workday on half days", blank=True, help_text="For the calendar's half days, such as 9:00-13:00."
    )
    pace = models.FloatField(
        default=1,
        validators=between(0.3, 5),
        help_text="Driving times are multiplied by this: 1.3 in heavy traffic, or 0.8 on a two-wheeler.",
    )
    # The choice between even spacing and less travel that was last made. Empty until one is.
    km_weight = models.FloatField(null=True, blank=True, editable=False, validators=between(0, MAX_WEIGHT))
    base_address = models.CharField(max_length=500, blank=True)
    active = models.BooleanField(default=True)
    managers = models.ManyToManyField(settings.AUTH_USER_MODEL, blank=True, related_name="managed_executives")
    user = models.OneToOneField(
        settings.AUTH_USER_MODEL,
        models.SET_NULL,
        null=True,
        blank=True,
        related_name="executive",
        verbose_name="own login",
        help_text="The account with which this executive sees their published plans.",
    )
    feed_token = models.CharField(max_length=64, blank=True, editable=False, db_index=True)

    class Meta:
        ordering = ["name", "pk"]

    def __str__(self) -> str:
        return f"{self.name} ({self.region})" if self.region else self.name

    def clean(self) -> None:
        if self.min_per_day > self.max_per_day:
            raise ValidationError({"min_per_day": "The least cannot be above the most. Lower it."})
        for name in ("lunch", "half_day_workday"):
            if getattr(self, name) and not self.workday:
                raise ValidationError({name: "This needs a workday. Give one, or leave this empty."})
        try:
            workday, lunch = parse_time_span(self.workday), parse_time_span(self.lunch)
        except NotationError:
            return  # the field itself reports it
        if workday and lunch and not workday.start < lunch.start < lunch.end < workday.end:
            raise ValidationError({"lunch": f"Lunch must lie within the workday, {workday}. Move it."})


class Leave(models.Model):
    executive = models.ForeignKey(Executive, models.CASCADE, related_name="leaves")
    start = models.DateField("first day")
    end = models.DateField("last day")

    class Meta:
        ordering = ["start"]

    def __str__(self) -> str:
        return f"{self.start:%d %b %Y} to {self.end:%d %b %Y}"


class TeamMeeting(models.Model):
    """The month's last head-office day, set once for everyone in a team."""

    executive = models.ForeignKey(Executive, models.CASCADE, related_name="meetings")
    date = models.DateField()

    class Meta:
        ordering = ["date"]
        constraints = [models.UniqueConstraint(fields=["executive", "date"], name="one_meeting_a_date")]

    def __str__(self) -> str:
        return f"Team meeting, {self.date:%d %b %Y}"
