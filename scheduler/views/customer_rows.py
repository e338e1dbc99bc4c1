"""The lines of the customers' table, worded here because a template does it several times slower."""

from collections.abc import Iterable, Sequence
from typing import Any

from django.urls import reverse

from scheduler.display.grid import class_colour
from scheduler.models import Customer, CustomerClass, Executive
from scheduler.templatetags.tourweb import class_chip


def customer_rows(
    customers: Iterable[Customer], classes: Sequence[CustomerClass], executives: Iterable[Executive]
) -> list[dict[str, Any]]:
    chips = {each.pk: class_chip(each.name, class_colour(position)) for position, each in enumerate(classes)}
    frequencies = {each.pk: each.rhythm.frequency for each in classes}
    names: dict[int | None, str] = {each.pk: each.name for each in executives}
    table_url, rows = reverse("customers"), []
    for customer in customers:
        own = customer.frequency
        frequency = own or frequencies[customer.customer_class_id]
        closures = ", ".join(filter(None, (customer.closed_weekdays, _cut(customer.closed_dates, 50))))
        hours = f"Open {_cut(customer.hours, 50)}" if customer.hours else ""
        rows.append(
            {
                "pk": str(customer.pk),
                "url": f"{table_url}{customer.pk}/",
                "code": customer.code,
                "name": customer.name,
                "active": customer.active,
                "chip": chips[customer.customer_class_id],
                "executive": names.get(customer.executive_id, "–"),
                "place": _place(customer),
                "closed": "; closed ".join(filter(None, (hours, closures))),
                "frequency": str(frequency),
                "is_own": own is not None,
                "executive_id": customer.executive_id,
                "has_standing_days": frequency.has_standing_days and customer.active,
                "standing": customer.standing_days if frequency.has_standing_days else "",
            }
        )
    return rows


def _place(customer: Customer) -> str:
    area = "" if customer.area in customer.address else customer.area
    return " · ".join(filter(None, (_cut(customer.address, 60), area)))


def _cut(text: str, longest: int) -> str:
    return text if len(text) <= longest else text[: longest - 1] + "…"
