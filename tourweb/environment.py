"""Reading what differs between installations. A bad value is refused with the variable's name."""

import os
from importlib.util import find_spec
from ipaddress import ip_address
from pathlib import Path
from typing import Any
from urllib.parse import SplitResult, urlsplit

import environ
from django.core.exceptions import ImproperlyConfigured


def text(name: str, default: str = "") -> str:
    return os.environ.get(name, "").strip() or default


def data_folder(default: Path) -> Path:
    folder = Path(text("TOURWEB_DATA", str(default))).expanduser().resolve()
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    except OSError as error:
        raise ImproperlyConfigured(
            f"The data folder {folder} cannot be made ({error.strerror}). Set TOURWEB_DATA to another."
        ) from error
    return folder


def sqlite_database(file: Path) -> dict[str, Any]:
    return {
        "ENGINE": "django.db.backends.sqlite3",
        "NAME": file,
        "OPTIONS": {
            # A transaction that takes the write lock first waits its turn; one that upgrades would fail.
            "transaction_mode": "IMMEDIATE",
            "timeout": 60,
            "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=NORMAL",
        },
    }


def database(folder: Path) -> dict[str, Any]:
    url = text("DATABASE_URL")
    chosen = _postgres_database(url) if url else sqlite_database(folder / "tourweb.sqlite3")
    return {"CONN_MAX_AGE": 600, "CONN_HEALTH_CHECKS": True, **chosen}


def _postgres_database(url: str) -> dict[str, Any]:
    if _split(url).scheme not in ("postgres", "postgresql"):
        raise ImproperlyConfigured(
            "DATABASE_URL must look like postgres://USER:PASSWORD@HOST/NAME, with any / # ? in the password "
            "written as %2F %23 %3F. Unset it to use SQLite."
        )
    if not find_spec("psycopg"):
        raise ImproperlyConfigured('DATABASE_URL needs the PostgreSQL driver: pip install "psycopg[binary]"')
    chosen: dict[str, Any] = environ.Env.db_url_config(url)
    return chosen | {"OPTIONS": {"connect_timeout": 5, **chosen.get("OPTIONS", {})}}


def public_address() -> SplitResult | None:
    url = text("TOURWEB_URL")
    address = _split(url)
    if url and (address.scheme not in ("http", "https") or not address.hostname or address.path.strip("/")):
        raise ImproperlyConfigured("TOURWEB_URL must look like https://tourweb.example.com, with no path.")
    return address if url else None


def server_url(name: str) -> str:
    url = text(name)
    address = _split(url)
    is_plain = url.isascii() and url.isprintable() and " " not in url
    if url and not (address.scheme in ("http", "https") and address.hostname and is_plain):
        raise ImproperlyConfigured(f"{name} must look like http://HOST:PORT or https://HOST/PATH.")
    return url


def country_codes(name: str) -> list[str]:
    codes = text(name).lower().replace(",", " ").split()
    if not all(len(code) == 2 and code.isascii() and code.isalpha() for code in codes):
        raise ImproperlyConfigured(f"{name} must list two-letter country codes, such as de,at.")
    return codes


def rate(name: str, default: float) -> float:
    try:
        value = float(text(name, str(default)))
    except ValueError:
        value = 0
    if not 0.01 <= value <= 1000:
        raise ImproperlyConfigured(f"{name} must be a number of requests a second, from 0.01 to 1000.")
    return value


def _split(url: str) -> SplitResult:
    """A malformed address has no parts."""
    try:
        address = urlsplit(url)
        return address if address.port != 0 else urlsplit("")
    except ValueError:
        return urlsplit("")


def trusted_proxy() -> str:
    """The web server compares this with a request's address as text, so a name would never match."""
    value = text("TOURWEB_PROXY", "localhost").lower()
    try:
        return value if value in ("localhost", "*") else str(ip_address(value.strip("[]")))
    except ValueError as error:
        raise ImproperlyConfigured(
            f"TOURWEB_PROXY is {value!r}. Give the address that the proxy connects from, such as 10.0.0.5."
        ) from error


def seconds(name: str, default: int) -> int:
    value = text(name, str(default))
    if not value.isdecimal() or not int(value):
        raise ImproperlyConfigured(f"{name} must be a whole number of seconds, 1 or more.")
    return int(value)


def tile_sources(url: str) -> list[str]:
    """What the content security policy must allow for these map tiles."""
    address = _split(url)
    return [f"{address.scheme}://{address.netloc.replace('{s}', '*')}"] if address.netloc else []
