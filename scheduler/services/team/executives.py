from django.contrib.auth.models import User
from django.db import transaction

from scheduler.display.labels import counted
from scheduler.models import Executive, Run
from scheduler.services.errors import Refused
from scheduler.services.workers import dispatch


@transaction.atomic
def save_executive(user: User, executive: Executive) -> None:
    """A manager who adds an executive becomes their manager, or could not see them again."""
    is_new = executive.pk is None
    executive.save()
    if is_new and not user.is_superuser:
        executive.managers.add(user)
    executive.periods.update(executive_name=executive.name)


@transaction.atomic
def delete_executive(executive: Executive) -> None:
    if count := executive.customers.filter(active=True).count():
        raise Refused(
            f"{executive.name} has {counted(count, 'active customer')}. Move or deactivate them first."
        )
    for run in Run.objects.filter(period__executive=executive, state__in=Run.ACTIVE):
        dispatch.cancel(run)
    executive.delete()
