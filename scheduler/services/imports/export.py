"""The customer list and the empty template, as files that the import reads back."""

from collections.abc import Iterator

from django.contrib.auth.models import User
from django.db.models import QuerySet

from scheduler.exchange.customers import CustomerRow
from scheduler.exchange.customers.writer import customers_csv, customers_workbook
from scheduler.models import Customer, CustomerClass, Executive
from scheduler.notation import parse_date_ranges, parse_weekday_rules
from scheduler.services.access import managed
from scheduler.services.imports.names import executive_names


def as_csv(user: User, customers: QuerySet[Customer]) -> bytes:
    return customers_csv(_rows(customers, _executives(user)))


def as_workbook(user: User, customers: QuerySet[Customer]) -> bytes:
    executives = _executives(user)
    classes = list(CustomerClass.objects.values_list("name", flat=True))
    return customers_workbook(_rows(customers, executives), classes, list(executives.values()))


def _executives(user: User) -> dict[int, str]:
    names = executive_names(managed(Executive, user))
    return {executive.pk: names.surest_name(executive) for executive in names.known}


def _rows(customers: QuerySet[Customer], executives: dict[int, str]) -> Iterator[CustomerRow]:
    for number, customer in enumerate(customers.prefetch_related("customer_class"), 2):
        yield CustomerRow(
            number=number,
            code=customer.code,
            name=customer.name,
            class_name=customer.customer_class.name,
            executive=executives.get(customer.executive_id or 0, ""),
            visits=customer.visits,
            closed_weekdays=parse_weekday_rules(customer.closed_weekdays),
            closed_dates=parse_date_ranges(customer.closed_dates),
            address=customer.address,
            location=customer.location,
            active=customer.active,
        )
