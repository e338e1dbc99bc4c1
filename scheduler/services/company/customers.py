"""Changing many customers at once."""

from django.db import transaction
from django.db.models import QuerySet

from scheduler.models import Customer
from scheduler.notation import parse_date_ranges, parse_weekday_rules


@transaction.atomic
def add_closure(customers: QuerySet[Customer], weekdays: str, dates: str) -> None:
    """Closures that a customer has already are kept."""
    for column, parse, added in (
        ("closed_weekdays", parse_weekday_rules, weekdays),
        ("closed_dates", parse_date_ranges, dates),
    ):
        if added:
            for text in list(customers.order_by().values_list(column, flat=True).distinct()):
                united = parse(text) | parse(added)  # type: ignore[operator]
                customers.filter(**{column: text}).update(**{column: str(united)})
