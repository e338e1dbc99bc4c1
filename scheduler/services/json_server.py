"""Asking a server that an admin has named, such as the router or the geocoder, for JSON."""

import json
import logging
from base64 import b64encode
from collections.abc import Mapping
from dataclasses import dataclass
from email.message import Message
from hashlib import sha256
from http.client import HTTPException
from time import monotonic
from typing import Any
from urllib import request
from urllib.parse import unquote, urlencode, urlsplit, urlunsplit

from django.conf import settings

log = logging.getLogger(__name__)

MOST_REPLY_BYTES = 32 * 2**20
LOOPBACK = ("127.0.0.1", "localhost", "::1")


class NoReply(Exception):
    """Its text completes a sentence that begins with the server's name."""


class TooSlow(NoReply):
    pass


@dataclass(frozen=True)
class Reply:
    """`body` is None if it was not JSON."""

    status: int
    headers: Message
    body: Any


class JsonServer:
    """A user name and password in the address become basic authentication. Its query goes with each request.

    Redirects are not followed, so customers' places go to the named host and to no other.
    """

    def __init__(self, url: str, seconds: float) -> None:
        address = urlsplit(url)
        self.host, self.path = str(address.hostname), address.path.rstrip("/")
        self._address = address._replace(netloc=address.netloc.rpartition("@")[2], fragment="")
        self._seconds = seconds
        self._headers = {"User-Agent": _user_agent(), "Accept": "application/json"}
        if address.username:
            login = unquote(f"{address.username}:{address.password or ''}")
            self._headers["Authorization"] = f"Basic {b64encode(login.encode()).decode()}"
        self._opener = request.OpenerDirector()
        proxies = request.ProxyHandler({} if self.host in LOOPBACK else None)
        transport = request.HTTPSHandler() if address.scheme == "https" else request.HTTPHandler()
        for handler in (proxies, transport, request.UnknownHandler()):
            self._opener.add_handler(handler)

    @property
    def identity(self) -> str:
        """The same for as long as the address is, and safe to store."""
        return sha256(f"{self._address.netloc}{self.path}".encode()).hexdigest()[:32]

    def get(self, path: str, parameters: Mapping[str, Any]) -> Reply:
        query = "&".join(filter(None, [urlencode(parameters, doseq=True, safe=",;"), self._address.query]))
        url = urlunsplit(self._address._replace(path=path, query=query))
        deadline = monotonic() + self._seconds
        try:
            with self._opener.open(request.Request(url, headers=self._headers), None, self._seconds) as reply:
                return Reply(reply.status, reply.headers, _parsed(_read(reply, deadline)))
        except (OSError, HTTPException) as error:
            log.warning("No reply from %s: %s", self.host, repr(error))
            if isinstance(getattr(error, "reason", error), TimeoutError):
                raise TooSlow(f"did not answer within {self._seconds:g} seconds") from error
            raise NoReply("could not be reached") from error


def _user_agent() -> str:
    """Nominatim's policy asks an application to name itself, and to say who runs it."""
    return (
        f"Tourweb visit planner (+{settings.PUBLIC_URL})" if settings.PUBLIC_URL else "Tourweb visit planner"
    )


def _read(reply: Any, deadline: float) -> bytes:
    """A socket's own timeout would let a reply trickle in for ever."""
    body = bytearray()
    while piece := reply.read1(2**16):
        body += piece
        if len(body) > MOST_REPLY_BYTES:
            raise NoReply("sent an answer that was far too long")
        if monotonic() > deadline:
            raise TimeoutError
    return bytes(body)


def _parsed(body: bytes) -> Any:
    try:
        return json.loads(body)
    except (ValueError, RecursionError):
        return None
