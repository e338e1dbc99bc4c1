"""Adds holidays to a calendar as ordinary rows, and never undoes what an admin did to them."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

from django.db import transaction
from django.db.models import QuerySet

from scheduler.exchange.holidays import FoundHolidays
from scheduler.exchange.holidays.library import public_holidays
from scheduler.models import Holiday, HolidayCalendar, OfferedHoliday


@dataclass(frozen=True)
class Offer:
    date: date
    name: str
    is_present: bool  # the calendar has a holiday on that date
    was_removed: bool  # it came once before, and the admin deleted or moved it

    @property
    def is_new(self) -> bool:
        return not (self.is_present or self.was_removed)


def offers(calendar: HolidayCalendar, found: FoundHolidays, source: str = "") -> list[Offer]:
    present = set(calendar.holidays.values_list("date", flat=True))
    earlier = list(calendar.offered_holidays.all())
    dates = {offer.date for offer in earlier}
    # A newer library may have another date for a festival that the admin has already dealt with.
    names = {_festival(offer.date, offer.name) for offer in earlier if source and offer.source == source}
    return [
        Offer(
            day, name, day in present, day not in present and (day in dates or _festival(day, name) in names)
        )
        for day, name in sorted(found.names.items())
    ]


def _festival(day: date, name: str) -> tuple[int, str]:
    return day.year, name.replace(" (estimated)", "")


@transaction.atomic
def fill(calendar: HolidayCalendar, country: str, state: str, year: int) -> tuple[list[Offer], list[str]]:
    """Adds the year's public holidays. Gives what became of each, and any warning about the list."""
    found, source = public_holidays(country, state, year), f"{country}-{state}"
    offered = offers(calendar, found, source)
    add(calendar, {offer.date: offer.name for offer in offered if offer.is_new}, source)
    _remember(calendar, {offer.date: offer.name for offer in offered if offer.is_present}, source)
    HolidayCalendar.objects.filter(pk=calendar.pk).update(country=country, state=state)
    return offered, found.notes


@transaction.atomic
def add(calendar: HolidayCalendar, names: Mapping[date, str], source: str = "") -> None:
    """A date that has a holiday keeps it."""
    rows = [Holiday(calendar=calendar, date=day, name=name) for day, name in names.items()]
    Holiday.objects.bulk_create(rows, ignore_conflicts=True)
    _remember(calendar, names, source)


def _remember(calendar: HolidayCalendar, names: Mapping[date, str], source: str) -> None:
    rows = [
        OfferedHoliday(calendar=calendar, date=day, name=name, source=source) for day, name in names.items()
    ]
    OfferedHoliday.objects.bulk_create(rows, ignore_conflicts=True)


def removed(calendar: HolidayCalendar) -> QuerySet[OfferedHoliday]:
    """What fills and imports brought, and the admin then deleted or moved."""
    return calendar.offered_holidays.exclude(date__in=calendar.holidays.values("date"))
