"""An executive's leave, whether it is entered on their page, with a replan or through the API."""

from datetime import date

from django.db import transaction

from scheduler.models import Executive, Leave


@transaction.atomic
def add_leave(executive: Executive, start: date, end: date) -> Leave:
    """Days that one leave covers already are not added again."""
    Executive.objects.select_for_update().get(pk=executive.pk)
    covering = executive.leaves.filter(start__lte=start, end__gte=end).first()
    return covering or executive.leaves.create(start=start, end=end)
