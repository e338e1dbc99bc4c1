"""A customer as the executive's pages and calendar name it."""

from dataclasses import dataclass

from scheduler.display.navigation import Destination, destination_of, place_link
from scheduler.display.phones import Phone, phones_in
from scheduler.engine import Location


@dataclass(frozen=True)
class Place:
    code: str
    name: str = ""
    address: str = ""
    location: Location | None = None
    class_name: str = ""
    colour: int = 0
    phone: str = ""
    area: str = ""
    facts: tuple[tuple[str, str], ...] = ()  # opening hours and the company's own columns, with headings

    @property
    def title(self) -> str:
        return self.name or self.code

    @property
    def destination(self) -> Destination | None:
        return destination_of(self.location, self.address)

    @property
    def link(self) -> str | None:
        return place_link(self.location, self.address)

    @property
    def phones(self) -> list[Phone]:
        return phones_in(self.phone)
