"""The installation's time zone, which decides when a day ends and what a calendar's times mean."""

import time
import warnings
from contextlib import suppress
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo, available_timezones

import tzlocal
from django.core.exceptions import ImproperlyConfigured

from tourweb.environment import text

_NO_ZONE = (LookupError, ValueError, OSError)
_WEEK = 7 * 24 * 3600


def chosen() -> tuple[str, bool]:
    """The zone's name, and whether that is only a guess from the machine's clock."""
    if name := text("TOURWEB_TIME_ZONE"):
        try:
            return ZoneInfo(name).key, False
        except _NO_ZONE as error:
            raise ImproperlyConfigured(
                f"TOURWEB_TIME_ZONE is {name!r}, which is no time zone. Use a name such as Asia/Kolkata."
            ) from error
    with suppress(*_NO_ZONE), warnings.catch_warnings(action="ignore"):
        name = tzlocal.get_localzone_name() or ""
        # A rule in the TZ variable, such as IST-5:30, overrules the name that the system has on file.
        if _shows_our_time(name, [time.time()]):
            return name, False
    return _zone_like_the_clock(), True


def _shows_our_time(name: str, moments: list[float]) -> bool:
    zone = ZoneInfo(name)
    return all(
        datetime.fromtimestamp(moment, zone).utcoffset()
        == timedelta(seconds=time.localtime(moment).tm_gmtoff)
        for moment in moments
    )


def _zone_like_the_clock() -> str:
    """One that shows the same time as this machine in each week of the coming year."""
    moments = [time.time() + week * _WEEK for week in range(53)]
    for name in ["UTC", *sorted(name for name in available_timezones() if "/" in name)]:
        if _shows_our_time(name, moments):
            return name
    raise ImproperlyConfigured(
        "This machine's time zone has no name. Set TOURWEB_TIME_ZONE to one, such as Asia/Kolkata."
    )
