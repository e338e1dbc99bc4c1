from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from scheduler.display.grid import class_colour
from scheduler.models import Customer, CustomerClass, Executive
from scheduler.notation.text import folded
from scheduler.services.errors import Refused

# The name, visits a month and weight of the classes that an installation starts with.
STARTERS = {("A", 8, 25), ("B", 6, 10), ("C", 4, 1)}


@dataclass(frozen=True)
class InUse:
    """Which kinds of rule the classes use. Pages leave the others out of view."""

    counts: bool
    intervals: bool
    clock: bool


def class_colours() -> dict[str, int]:
    names = CustomerClass.objects.values_list("name", flat=True)
    return {name: class_colour(position) for position, name in enumerate(names)}


def rules_in_use() -> InUse:
    classes = list(CustomerClass.objects.all())
    intervals = any(each.every_days for each in classes)
    return InUse(
        counts=not intervals or not all(each.every_days for each in classes),
        intervals=intervals,
        clock=any(each.minutes for each in classes) or Executive.objects.exclude(workday="").exists(),
    )


def anyone_on_an_interval() -> bool:
    return any(each.objects.filter(every_days__isnull=False).exists() for each in (CustomerClass, Customer))


def anyone_with_hours() -> bool:
    return rules_in_use().clock or Customer.objects.exclude(hours="", minutes=None).exists()


def untouched_starters() -> list[CustomerClass]:
    """The classes that an installation starts with, until there is a customer or someone changes them."""
    classes = list(CustomerClass.objects.all())
    is_as_installed = {(each.name, each.visits, each.weight) for each in classes} == STARTERS and not any(
        each.min_gap or each.ideal_gap or each.minutes for each in classes
    )
    return classes if is_as_installed and not Customer.objects.exists() else []


def check_classes(names: Sequence[str], deleted: Iterable[CustomerClass]) -> None:
    """For a save of all classes at once. Twins that are stored already, such as É and é, may stay."""
    for each in deleted:
        if each.customers.exists():
            raise Refused(f"Class {each} has customers. Move them to another class first.")
    stored = set(CustomerClass.objects.values_list("name", flat=True))
    alike = Counter(map(folded, names))
    if any(alike[folded(name)] > 1 and (name not in stored or names.count(name) > 1) for name in names):
        raise Refused("Two classes have the same name. Rename one.")
