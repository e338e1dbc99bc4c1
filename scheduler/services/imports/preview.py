"""What an import would do, and the rows on their way there."""

from dataclasses import dataclass, field
from typing import NamedTuple

from scheduler.exchange.customers import CustomerList
from scheduler.models import Customer, CustomerClass
from scheduler.services.imports.changes import Changes, Values


class Listed(NamedTuple):
    """A row of the file, beside the stored customer that it is about."""

    number: int
    stored: Customer | None
    values: Values


@dataclass
class Preview(Changes):
    source: CustomerList = field(kw_only=True)
    has_open_names: bool = False  # some rows wait for a class or an executive
    unused_starters: list[CustomerClass] = field(default_factory=list)  # which the file's classes replace

    @property
    def is_ready(self) -> bool:
        return not (self.source.table.faults or self.source.table.questions or self.has_open_names)
