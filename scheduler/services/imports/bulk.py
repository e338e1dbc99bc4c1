"""Saves many customers by one prepared statement.

`bulk_create` builds SQL for each value anew, which made it most of the time of a large import.
"""

from collections.abc import Iterator, Sequence
from operator import attrgetter
from typing import Any

from django.db import connections, models

from scheduler.models import Customer
from scheduler.models.fields import DerivedField

_FIELDS = [field for field in Customer._meta.concrete_fields if not field.primary_key]
# Python's own values suit these. Any other kind of field, such as a date, prepares its value itself.
_PLAIN = (
    *(models.CharField, models.TextField, models.IntegerField, models.FloatField),
    *(models.BooleanField, models.ForeignKey),
)
_KEYS_A_QUERY = 900


def insert_customers(customers: Sequence[Customer]) -> None:
    """They are given their ids."""
    _execute(
        f"INSERT INTO {{table}} ({', '.join(_columns())}) VALUES ({', '.join(['%s'] * len(_FIELDS))})",
        customers,
    )
    for start in range(0, len(customers), _KEYS_A_QUERY):
        by_key = {customer.code_key: customer for customer in customers[start : start + _KEYS_A_QUERY]}
        for key, pk in Customer.objects.filter(code_key__in=by_key).order_by().values_list("code_key", "pk"):
            by_key[key].pk, by_key[key]._state.adding = pk, False


def update_customers(customers: Sequence[Customer]) -> None:
    changes = ", ".join(f"{column} = %s" for column in _columns())
    _execute(f"UPDATE {{table}} SET {changes} WHERE id = %s", customers, with_id=True)


def _columns() -> list[str]:
    return [connections["default"].ops.quote_name(str(field.column)) for field in _FIELDS]


def _execute(statement: str, customers: Sequence[Customer], with_id: bool = False) -> None:
    if customers:
        with connections["default"].cursor() as cursor:
            table = cursor.db.ops.quote_name(Customer._meta.db_table)
            cursor.executemany(statement.format(table=table), list(_rows(customers, with_id)))


def _rows(customers: Sequence[Customer], with_id: bool) -> Iterator[list[Any]]:
    connection = connections["default"]
    values_of = attrgetter(*(field.attname for field in _FIELDS), *["pk"] * with_id)
    derived = [field for field in _FIELDS if isinstance(field, DerivedField)]
    prepared = [(place, field) for place, field in enumerate(_FIELDS) if not isinstance(field, _PLAIN)]
    for customer in customers:
        # Its class or its executive may have had no id when it was linked.
        if customer.customer_class_id is None:
            customer.customer_class = customer.customer_class
        if customer.executive_id is None and customer.executive:
            customer.executive = customer.executive
        for field in derived:
            field.pre_save(customer, add=not with_id)
        values = list(values_of(customer))
        for place, each in prepared:
            values[place] = each.get_db_prep_save(values[place], connection)
        yield values
