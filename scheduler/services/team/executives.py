from django.contrib.auth.models import User
from django.db import transaction

from scheduler.display.labels import counted
from scheduler.models import Executive, Run
from scheduler.services.access import managed
from scheduler.services.company.meetings import join_team_meetings
from scheduler.services.errors import Refused
from scheduler.services.workers import dispatch

# What the page for a new executive asks, apart from the clock.
_IDENTIFYING = (
    "name",
    "region",
    "working_week",
    "min_per_day",
    "max_per_day",
    "calendar",
    "latitude",
    "longitude",
)


@transaction.atomic
def save_executive(user: User, executive: Executive) -> None:
    """A manager who adds an executive becomes their manager, or could not see them again."""
    stored = Executive.objects.filter(pk=executive.pk).first()
    if stored and stored.base_address != executive.base_address and executive.location_source:
        executive.location = None  # it was looked up for the old address
    executive.save()
    if stored is None:
        if not user.is_superuser:
            executive.managers.add(user)
        join_team_meetings(executive)
    executive.periods.update(executive_name=executive.name)


@transaction.atomic
def add_executive(user: User, executive: Executive) -> Executive:
    """A form that is sent twice adds one: the second time gives back the first, who has no customer yet."""
    User.objects.select_for_update().get(pk=user.pk)
    alike = managed(Executive, user).filter(**{name: getattr(executive, name) for name in _IDENTIFYING})
    if twin := alike.filter(customers=None, active=executive.active, workday=executive.workday).last():
        return twin
    save_executive(user, executive)
    return executive


@transaction.atomic
def delete_executive(executive: Executive) -> None:
    if count := executive.customers.filter(active=True).count():
        raise Refused(
            f"{executive.name} has {counted(count, 'active customer')}. Move or deactivate them first."
        )
    for run in Run.objects.filter(period__executive=executive, state__in=Run.ACTIVE):
        dispatch.cancel(run)
    executive.delete()
