"""Finding customers, and changing one or many."""

from django.db import IntegrityError, transaction
from django.db.models import Case, F, FloatField, QuerySet, When

from scheduler.models import Customer
from scheduler.models.customers import CODE_TAKEN
from scheduler.notation import parse_date_ranges, parse_weekday_rules
from scheduler.notation.text import searchable
from scheduler.services.company.codes import carry_history
from scheduler.services.errors import Refused

MAX_SEARCH_WORDS = 10
_DAYS_A_MONTH = 365 / 12
_VISITS_A_MONTH = Case(
    When(every_days__isnull=False, then=F("times") * _DAYS_A_MONTH / F("every_days")),
    When(visits__isnull=False, then=F("visits") * 1.0),
    When(
        customer_class__every_days__isnull=False,
        then=F("customer_class__times") * _DAYS_A_MONTH / F("customer_class__every_days"),
    ),
    default=F("customer_class__visits") * 1.0,
    output_field=FloatField(),
)
SORTS: dict[str, F | Case] = {
    "code": F("code"),
    "name": F("name"),
    "class": F("customer_class__order"),
    "executive": F("executive__name"),
    "address": F("address"),
    "visits": _VISITS_A_MONTH,
}


def matching(customers: QuerySet[Customer], words: str) -> QuerySet[Customer]:
    """Those that hold every word, in any letter case and with or without accents."""
    for word in searchable(words).split(maxsplit=MAX_SEARCH_WORDS - 1):
        customers = customers.filter(search_text__contains=word)
    return customers


def in_order(customers: QuerySet[Customer], sort: str) -> QuerySet[Customer]:
    """`sort` is a key of SORTS, after a minus for the reverse."""
    column = SORTS[sort.removeprefix("-") or "code"]
    return customers.order_by(column.desc() if sort.startswith("-") else column.asc(), "code")


def save_customer(customer: Customer) -> None:
    """The customer keeps its history under a new code, and loses a place looked up for an old address."""
    try:
        with transaction.atomic():
            stored = Customer.objects.select_for_update().filter(pk=customer.pk).first()
            if stored and stored.address != customer.address and customer.location_source:
                customer.location = None
            if stored and stored.standing_days != customer.standing_days:
                customer.standing_picked = False
            customer.save()
            if stored:
                carry_history({stored.code: customer.code})
    except IntegrityError as error:  # two requests passed the form's check at once
        raise Refused(CODE_TAKEN) from error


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


def change_all(customers: QuerySet[Customer], action: str, value: object = None) -> None:
    """`action` is "activate" or "deactivate", or else the class or executive column to set."""
    if action in ("activate", "deactivate"):
        customers.update(active=action == "activate")
    else:
        customers.update(**{action: value})


def own_headings(customers: QuerySet[Customer], sample: int = 100) -> list[str]:
    """Of the company's own columns, as the newest customers that have any show them."""
    newest = customers.exclude(extra=[]).order_by("-pk").values_list("extra", flat=True)[:sample]
    return list(dict.fromkeys(heading for pairs in newest for heading, _ in pairs))
