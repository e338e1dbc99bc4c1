"""The team meeting: one head-office day a month, which each executive of a team holds as a row."""

from datetime import date

from django.db.models import Count
from django.utils import timezone

from scheduler.models import Executive, TeamMeeting
from scheduler.services.company.working_days import month_of


def join_team_meetings(executive: Executive) -> None:
    """Give a newcomer to a team its coming meetings. Call it once their managers are set.

    The team is those who share a manager with them. Someone with no manager joins only what everybody keeps.
    """
    others = Executive.objects.filter(active=True).exclude(pk=executive.pk)
    managers = list(executive.managers.all())
    team = others.filter(managers__in=managers) if managers else others
    coming = TeamMeeting.objects.filter(executive__in=team.values("pk"), date__gte=timezone.localdate())
    attended = coming.values_list("date").annotate(attending=Count("pk")).order_by("-attending", "date")
    needed = 1 if managers else team.count()
    for day, attending in attended:
        if attending >= needed and not _has_meeting_in_month(executive, day):
            executive.meetings.create(date=day)


def _has_meeting_in_month(executive: Executive, day: date) -> bool:
    return executive.meetings.filter(date__range=month_of(day)).exists()
