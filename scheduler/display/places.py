"""A customer as the executive's pages and calendar name it."""

from dataclasses import dataclass

from scheduler.display.navigation import place_link
from scheduler.engine import Location


@dataclass(frozen=True)
class Place:
    code: str
    name: str = ""
    address: str = ""
    location: Location | None = None
    class_name: str = ""
    colour: int = 0

    @property
    def title(self) -> str:
        return self.name or self.code

    @property
    def link(self) -> str | None:
        return place_link(self.location, self.address)
