"""The class of each row of a file, the classes that it adds, and what their customers have in common."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from django.db.models import Count

from scheduler.exchange.customer_columns import COLUMNS
from scheduler.exchange.customers.no_class import FROM_FREQUENCIES, class_for
from scheduler.models import Customer, CustomerClass
from scheduler.notation import Frequency, NotationError, parse_frequency
from scheduler.notation.text import folded
from scheduler.services.imports.names import NEW, class_names
from scheduler.services.imports.preview import Listed

MAX_NEW_CLASSES = 40
USUAL_FREQUENCY = Frequency(visits=1)  # for a new class, until the file or the user gives another
SHARED = ("frequency", "minutes")  # what a class says for its customers
UNNAMED = "Standard"
_LAST_ORDER = 999


@dataclass(frozen=True)
class SharedValue:
    """An offer to make the class's own what most of its customers have."""

    customer_class: CustomerClass
    key: str
    value: Any
    before: Any
    sharing: int
    members: int
    is_taken: bool

    @property
    def name(self) -> str:
        return _offer_name(self.key, self.customer_class)

    @property
    def shown(self) -> str:
        return _shown(self.key, self.value)

    @property
    def shown_before(self) -> str:
        return "" if self.before is None else _shown(self.key, self.before)


def _offer_name(key: str, customer_class: CustomerClass) -> str:
    return f"{key}:{folded(customer_class.name)}"


def _shown(key: str, value: Any) -> str:
    return f"{value} minutes a visit" if key == "minutes" else COLUMNS[key].shown(value)


class ClassChoice:
    def __init__(self, classes: Sequence[CustomerClass], answers: Mapping[str, Any]) -> None:
        self.answers, self.names = answers, class_names(classes)
        self.names.choose(answers.get("classes", {}))
        self.names.add(answers.get("classes", {}), lambda name: CustomerClass(name=name))
        self.default: str = answers.get("default_class", "")  # an id, `NEW` or `FROM_FREQUENCIES`
        self.typed_name: str = answers.get("new_class") or UNNAMED
        self.for_all = next((row for row in classes if str(row.pk) == self.default), None)
        if self.default == NEW:
            self.for_all = self._named(self.typed_name[: self.names.longest])
        self.classless = 0  # new customers for whom the file gives no class
        self.offers: list[SharedValue] = []
        self.added: list[CustomerClass] = []
        self.unsaid: list[CustomerClass] = []  # new classes whose frequency the file does not give
        self.errors: list[str] = []

    @property
    def needs_default(self) -> bool:
        return bool(self.classless) and not self.for_all and self.default != FROM_FREQUENCIES

    def settle(self, row: Listed) -> bool:
        """Puts the class in place of its name. False while that is open."""
        values, stored = row.values, row.stored
        if "class" in values:
            values["class"] = self.names.find(values["class"])
            return values["class"] is not None
        if self.default == FROM_FREQUENCIES and (stored is None or _follows_frequency(stored, values)):
            values["class"] = self._named(class_for(values.get("frequency")))
        elif stored is None:
            values["class"] = self.for_all
        self.classless += stored is None
        return stored is not None or values["class"] is not None

    def _named(self, name: str) -> CustomerClass | None:
        if not self.names.knows(name):
            self.names.add({name: NEW}, lambda name: CustomerClass(name=name))
        return self.names.find(name)

    def share(self, rows: Sequence[Listed]) -> list[CustomerClass]:
        """Moves what customers have in common to their classes. Returns the classes to be saved."""
        members: dict[int, list[Listed]] = defaultdict(list)
        for row in rows:
            members[id(_class_of(row))].append(row)
        in_use = Counter(
            dict(Customer.objects.order_by().values_list("customer_class").annotate(Count("pk")))
        )
        unlisted = in_use - Counter(row.stored.customer_class_id for row in rows if row.stored)
        for listed in members.values():
            customer_class = _class_of(listed[0])
            if customer_class.pk is None:
                self._fill(customer_class, listed)
            for key in SHARED:
                # A class is not changed for customers whom the file does not speak of.
                may_change = customer_class.pk and not unlisted[customer_class.pk]
                is_taken = may_change and self._offer(customer_class, key, listed, in_use[customer_class.pk])
                _drop_copies(getattr(customer_class, key), key, listed, even_stored=bool(is_taken))
        self._rank_added()
        self.offers.sort(key=lambda offer: (offer.customer_class.order, offer.name))
        changed = {offer.customer_class.pk: offer.customer_class for offer in self.offers if offer.is_taken}
        return [*changed.values(), *self.added]

    def _fill(self, customer_class: CustomerClass, listed: list[Listed]) -> None:
        self.added.append(customer_class)
        minutes, sharing = _commonest("minutes", listed)
        customer_class.minutes = minutes if sharing > len(listed) / 2 else None
        frequency, sharing = _commonest("frequency", listed)
        customer_class.frequency = frequency or USUAL_FREQUENCY
        if all(row.values.get("frequency") for row in listed):
            return
        self.unsaid.append(customer_class)
        try:
            typed = self.answers.get("class_frequencies", {}).get(customer_class.name, "")
            customer_class.frequency = parse_frequency(typed) or customer_class.frequency
        except NotationError as error:
            self.errors.append(f"Class {customer_class}: {error}")

    def _offer(self, customer_class: CustomerClass, key: str, listed: list[Listed], in_use: int) -> bool:
        (value, sharing), before = _commonest(key, listed), getattr(customer_class, key)
        if value == before or sharing < 2 or sharing <= len(listed) / 2:
            return False
        # It is ticked from the start only where it changes nobody's visits and nothing that is stored.
        is_harmless = not in_use and all(row.values.get(key) is not None for row in listed)
        is_taken: bool = self.answers.get("shared", {}).get(_offer_name(key, customer_class), is_harmless)
        self.offers.append(SharedValue(customer_class, key, value, before, sharing, len(listed), is_taken))
        if is_taken:
            setattr(customer_class, key, value)
        return is_taken

    def _rank_added(self) -> None:
        """They follow the others, and the more often a class is visited the more its gaps count."""
        self.added.sort(key=lambda row: (-row.rhythm.frequency.visits_a_month, folded(row.name)))
        last = max((row.order for row in self.names.known), default=0)
        for order, row in enumerate(self.added, last + 1):
            row.order = min(order, _LAST_ORDER)
            row.weight = max(1, round(row.rhythm.frequency.visits_a_month))


def _class_of(row: Listed) -> CustomerClass:
    customer_class: CustomerClass = row.values.get("class") or row.stored.customer_class  # type: ignore[union-attr]
    return customer_class


def _follows_frequency(stored: Customer, values: Mapping[str, Any]) -> bool:
    """A customer in a class such as "Weekly" moves on with its frequency. One in "Key accounts" stays."""
    own = stored.customer_class
    return bool(values.get("frequency")) and own.name == class_for(own.frequency)


def _commonest(key: str, listed: list[Listed]) -> tuple[Any, int]:
    counts = Counter(row.values.get(key) for row in listed)
    del counts[None]
    return counts.most_common(1)[0] if counts else (None, 0)


def _drop_copies(usual: Any, key: str, listed: list[Listed], even_stored: bool) -> None:
    """A value that only repeats the class's is no exception. One that was stored as such is left alone."""
    for _, stored, values in listed if usual is not None else ():
        if values.get(key) == usual and (even_stored or stored is None or getattr(stored, key) != usual):
            values[key] = None
