"""Asking the geocoder: each text once, one request at a time, and no faster than it allows."""

from collections.abc import Callable
from dataclasses import asdict
from datetime import UTC, timedelta
from email.utils import parsedate_to_datetime
from hashlib import sha256

from django.conf import settings
from django.db.models.functions import Now
from django.utils import timezone

from scheduler.models.addresses import GeocoderAnswer, GeocoderState
from scheduler.services.addresses.dialects import DIALECTS, Dialect, Match
from scheduler.services.json_server import JsonServer, NoReply, Reply

REPLY_SECONDS = 15
LONGEST_PAUSE = timedelta(minutes=10)
LONGEST_BAN = timedelta(days=1)
NOT_A_GEOCODER = "The geocoder's address leads to neither Nominatim nor Photon. Ask your admin to check it."
TURNED_AWAY = (
    "The geocoder refuses this site's requests (error {}). Ask your admin to check its usage policy."
)
COME_BACK_LATER = "The geocoder has asked for a long pause. Try again later."


class GeocoderTrouble(Exception):
    """Its text is a sentence for the manager. Asking again soon would not help."""


class PassingTrouble(GeocoderTrouble):
    """Worth asking again."""


def geocoder_host() -> str:
    """Where addresses go. Empty if they go nowhere."""
    return JsonServer(settings.GEOCODER_URL, 0).host if settings.GEOCODER_URL else ""


def has_answered(text: str) -> bool:
    return GeocoderAnswer.objects.filter(question=_digest(text)).exists()


def _digest(text: str) -> str:
    """Another server, or other countries, may answer otherwise."""
    server, countries = JsonServer(settings.GEOCODER_URL, 0).identity, sorted(settings.GEOCODER_COUNTRIES)
    return sha256(f"{server} {countries} {text.casefold()}".encode()).hexdigest()


class Geocoder:
    """`wait` is called with the seconds to pass before a request, and may raise to give it up.

    After trouble, the next request waits `pause_after_trouble` seconds, or as long as the server asks.
    """

    def __init__(self, wait: Callable[[float], None]) -> None:
        self._server, self._wait = JsonServer(settings.GEOCODER_URL, REPLY_SECONDS), wait
        self._countries: list[str] = settings.GEOCODER_COUNTRIES
        self._interval = timedelta(seconds=1 / settings.GEOCODER_RATE)
        self.pause_after_trouble = 0.0
        GeocoderState.objects.get_or_create(server=self._server.identity, defaults={"free_at": Now()})
        self._state = GeocoderState.objects.filter(server=self._server.identity)

    def search(self, text: str) -> list[Match]:
        answer = GeocoderAnswer.objects.filter(question=(digest := _digest(text)))
        while not (kept := answer.first()):
            # Whoever had the turn before may have asked the same.
            if self._take_turn(unless=answer.exists):
                self._use_turn(text, digest)
        return [Match(**match) for match in kept.matches]

    def _take_turn(self, unless: Callable[[], bool]) -> bool:
        """The turn is held for as long as a request can last, so that it ends even if its worker dies."""
        self._wait(0)
        free = self._state.filter(free_at__lte=Now())
        while not unless():
            if free.exists() and free.update(free_at=Now() + timedelta(seconds=2 * REPLY_SECONDS)):
                return True
            if self._state.filter(free_at__gt=Now() + LONGEST_PAUSE).exists():
                raise GeocoderTrouble(COME_BACK_LATER)
            self._wait(min(0.1, self._interval.total_seconds()))
        return False

    def _use_turn(self, text: str, digest: str) -> None:
        """One request. It gives no answer if it only showed that the server speaks another dialect."""
        pause, known = self._interval, self._state.get().dialect
        name = known.removesuffix("?") or next(iter(DIALECTS))
        reply = None
        try:
            reply = self._get(DIALECTS[name], text)
            if reply.status == 404 or (reply.status == 400 and (name != known or name == "photon")):
                self._try_the_dialect_after(name)
                return
            matches = [] if reply.status == 400 else self._read(DIALECTS[name], reply)
            GeocoderAnswer.objects.get_or_create(
                question=digest, defaults={"matches": [asdict(match) for match in matches]}
            )
            self._state.update(dialect=name)
        except PassingTrouble:
            pause = max(pause, timedelta(seconds=self.pause_after_trouble), _pause_asked_for(reply))
            raise
        finally:
            self._state.update(free_at=Now() + pause)

    def _try_the_dialect_after(self, name: str) -> None:
        """A question mark stands after a dialect that has yet to be answered in."""
        later = list(DIALECTS)[list(DIALECTS).index(name) + 1 :]
        self._state.update(dialect=f"{later[0]}?" if later else "")
        if not later:
            raise GeocoderTrouble(NOT_A_GEOCODER)

    def _get(self, dialect: Dialect, text: str) -> Reply:
        root = self._server.path.removesuffix("/search").removesuffix(dialect.endpoint)
        try:
            return self._server.get(root + dialect.endpoint, {"q": text, **dialect.options(self._countries)})
        except NoReply as error:
            raise PassingTrouble(f"The geocoder {error}.") from error

    def _read(self, dialect: Dialect, reply: Reply) -> list[Match]:
        if reply.status == 429:
            raise PassingTrouble("The geocoder has had too many requests.")
        if reply.status >= 500:
            raise PassingTrouble(f"The geocoder answered with error {reply.status}.")
        if reply.status != 200:
            is_moved = reply.status < 400
            raise GeocoderTrouble(NOT_A_GEOCODER if is_moved else TURNED_AWAY.format(reply.status))
        try:
            return dialect.read(reply.body, self._countries)
        except (LookupError, TypeError, ValueError, AttributeError, OverflowError) as error:
            raise PassingTrouble("The geocoder's answer made no sense.") from error


def _pause_asked_for(reply: Reply | None) -> timedelta:
    """Retry-After holds seconds or a date."""
    text = reply.headers.get("Retry-After", "").strip() if reply else ""
    try:
        if text.isdecimal():
            return min(timedelta(seconds=int(text[:9])), LONGEST_BAN)
        until = parsedate_to_datetime(text)
    except (ValueError, OverflowError):
        return timedelta()
    return min(until.replace(tzinfo=until.tzinfo or UTC) - timezone.now(), LONGEST_BAN)
