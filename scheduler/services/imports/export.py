"""The customer list and the empty template, as files that the import reads back."""

from django.contrib.auth.models import User
from django.db.models import QuerySet

from scheduler.exchange.customers.export_columns import ExportColumn, export_columns
from scheduler.exchange.customers.writer import customers_csv, customers_workbook
from scheduler.models import Customer, CustomerClass, Executive
from scheduler.services.access import managed
from scheduler.services.imports.names import executive_names


def as_csv(user: User, customers: QuerySet[Customer]) -> bytes:
    return customers_csv(_columns(customers, _executives(user)))


def as_workbook(user: User, customers: QuerySet[Customer]) -> bytes:
    executives = _executives(user)
    classes = list(CustomerClass.objects.values_list("name", flat=True))
    return customers_workbook(_columns(customers, executives), classes, list(executives.values()))


def _executives(user: User) -> dict[int, str]:
    names = executive_names(managed(Executive, user))
    return {executive.pk: names.surest_name(executive) for executive in names.known}


def _columns(customers: QuerySet[Customer], executives: dict[int, str]) -> list[ExportColumn]:
    rows = list(customers.prefetch_related("customer_class"))
    return export_columns(rows, lambda customer: executives.get(customer.executive_id or 0, ""))
