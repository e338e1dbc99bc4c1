"""Numbers, dates and names as a manager reads them."""

from collections.abc import Collection, Iterable, Sequence
from datetime import date

from scheduler.engine.problem import Problem

LISTED = 5  # a longer list ends in "and 7 more"
NAMED = 2  # more customers or dates are only counted, so that a message stays one line


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def duration(minutes: int) -> str:
    hours, minutes = divmod(minutes, 60)
    return " ".join([f"{hours:,} h"] * bool(hours) + [f"{minutes} min"] * bool(minutes or not hours))


def dates(days: Iterable[date]) -> str:
    days = sorted(days)
    if len(days) > NAMED:
        return f"{len(days)} days between {days[0].day} {days[0]:%b} and {days[-1].day} {days[-1]:%b}"
    return listed([f"{day:%a} {day.day} {day:%b %Y}" for day in days])


def names(problem: Problem, codes: Collection[str]) -> str:
    customers = list(map(problem.customer, codes))
    if len(customers) <= NAMED:
        return listed([f"{each.name} ({each.code})" if each.name else each.code for each in customers])
    class_name = customers[0].class_name
    is_whole_class = {each.code for each in problem.customers if each.class_name == class_name} == set(codes)
    return counted(len(customers), "customer") + f" (all of class {class_name})" * is_whole_class


def subject(problem: Problem, codes: Collection[str]) -> str:
    """The start of a sentence that holds for each of them."""
    return f"{names(problem, codes)} {'is' if len(codes) == 1 else 'are each'}"


def listed(items: Sequence[str]) -> str:
    if len(items) > LISTED + 1:
        items = [*items[:LISTED], f"{len(items) - LISTED:,} more"]
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))
