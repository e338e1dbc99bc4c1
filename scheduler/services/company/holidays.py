"""Adds holidays to a calendar as ordinary rows, and never undoes what an admin did to them."""

import datetime
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date

from django.db import transaction
from django.db.models import QuerySet

from scheduler.exchange.holidays import FoundHolidays
from scheduler.exchange.holidays.library import public_holidays
from scheduler.models import Holiday, HolidayCalendar, OfferedHoliday


@dataclass(frozen=True)
class HolidayChoice:
    date: datetime.date
    name: str
    is_present: bool  # the calendar has a holiday on that date
    was_removed: bool  # it came once before, and the admin deleted or moved it
    corrects: datetime.date | None = (
        None  # where the calendar has it, from before the library changed its date
    )
    doubt: str = ""

    @property
    def is_new(self) -> bool:
        return not (self.is_present or self.was_removed or self.corrects or self.doubt)


def offers(calendar: HolidayCalendar, found: FoundHolidays, source: str = "") -> list[HolidayChoice]:
    present = set(calendar.holidays.values_list("date", flat=True))
    earlier = list(calendar.offered_holidays.all())
    offered = {row.date for row in earlier}
    unseen = {day: name for day, name in found.names.items() if day not in present | offered}
    no_longer_listed = [
        row for row in earlier if source and row.source == source and row.date not in found.names
    ]
    former = _former_dates(unseen, no_longer_listed)
    return [
        HolidayChoice(
            day,
            name,
            is_present=day in present,
            was_removed=day not in present
            and (day in offered or former.get(day, day) not in present | {day}),
            corrects=former[day] if former.get(day) in present else None,
            doubt=found.doubts.get(day, ""),
        )
        for day, name in sorted(found.names.items())
    ]


def _former_dates(unseen: Mapping[date, str], no_longer_listed: list[OfferedHoliday]) -> dict[date, date]:
    """For each festival that a newer library has moved, the date on which the older one offered it."""
    former: dict[date, date] = {}
    for day, name in sorted(unseen.items()):
        same = (row for row in no_longer_listed if _festivals(row.date, row.name) & _festivals(day, name))
        if row := next((row for row in same if row.date not in former.values()), None):
            former[day] = row.date
    return former


def _festivals(day: date, name: str) -> set[tuple[int, str]]:
    plain = name.replace(" (estimated)", "").replace(", estimated)", ")")
    return {(day.year, each) for each in plain.split("; ")}


def _source(calendar: HolidayCalendar) -> str:
    return f"{calendar.country}-{calendar.state}"


def _listed(calendar: HolidayCalendar, year: int) -> FoundHolidays:
    return public_holidays(calendar.country, calendar.state, year, calendar.categories)


@transaction.atomic
def fill(
    calendar: HolidayCalendar, country: str, state: str, year: int, categories: Sequence[str] = ()
) -> tuple[list[HolidayChoice], list[str]]:
    """Adds the year's public holidays. Gives what became of each, and any warning about the list."""
    calendar.country, calendar.state, calendar.categories = country, state, list(categories)
    calendar.save(update_fields=["country", "state", "categories"])
    found, source = _listed(calendar, year), _source(calendar)
    offered = offers(calendar, found, source)
    add(calendar, {offer.date: offer.name for offer in offered if offer.is_new}, source)
    _remember(calendar, {offer.date: offer.name for offer in offered if offer.is_present}, source)
    return offered, found.notes


def corrections(calendar: HolidayCalendar, year: int) -> list[HolidayChoice]:
    """Holidays that stand where a fill put them, and that the library now has on another date."""
    if not calendar.offered_holidays.filter(source=_source(calendar), date__year=year).exists():
        return []
    return [offer for offer in offers(calendar, _listed(calendar, year), _source(calendar)) if offer.corrects]


@transaction.atomic
def settle_correction(calendar: HolidayCalendar, day: date, *, accept: bool) -> None:
    """Move the holiday to the library's new date, or keep it. Either way it is not offered again."""
    for offer in corrections(calendar, day.year):
        if offer.date != day:
            continue
        if accept and offer.corrects:
            earlier = calendar.offered_holidays.get(date=offer.corrects)
            holiday = calendar.holidays.get(date=offer.corrects)
            holiday.date, holiday.name = day, offer.name if holiday.name == earlier.name else holiday.name
            holiday.save()
            earlier.delete()
        _remember(calendar, {day: offer.name}, _source(calendar))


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
    """What fills and imports brought, and the admin then deleted, moved or declined."""
    return calendar.offered_holidays.exclude(date__in=calendar.holidays.values("date"))
