"""Small versions of three kinds of company, and a year in the life of one."""

from dataclasses import dataclass
from datetime import date, timedelta
from random import Random

from scheduler.engine import Problem
from scheduler.models import Customer, CustomerClass, Holiday, Outcome, Plan
from scheduler.notation import parse_frequency, parse_hours
from scheduler.services.company.working_days import month_of
from scheduler.services.field import outcomes
from scheduler.services.plans import versions
from scheduler.services.rhythms.soft_rules import solve_with_soft_rules
from scheduler.services.workers import solving
from tests import factories
from tests.fieldwork import set_today

YEAR = 2027
HOLIDAYS = [(1, 1), (1, 26), (3, 22), (3, 26), (4, 14), (5, 1), (8, 16), (9, 30), (10, 29), (11, 1), (12, 25)]
LEAVE = [((2, 17), (2, 18)), ((7, 12), (7, 17)), ((11, 22), (11, 22))]
SHARE_MISSED = 0.03
DOCTORS_HOURS = (
    "Mon-Fri 10:00-14:00",
    "Sat 10:00-12:00",
    "Tue, Thu 14:00-16:00",
    "Mon-Sat 18:00-20:00",
    "Mon-Sat 10-1, 5-7 pm",
    "Mon, Wed, Fri 11:00-13:00",
    "",
)


def visit_class(how_often, **fields):
    row = CustomerClass(name=how_often, order=CustomerClass.objects.count() + 1, **fields)
    row.frequency = parse_frequency(how_often)
    row.save()
    return row


def customers(executive, customer_class, count, prefix="C", **fields):
    """A field may be a function of the customer's number."""
    return Customer.objects.bulk_create(
        Customer(
            executive=executive,
            customer_class=customer_class,
            code=f"{prefix}{number:03}",
            **{name: value(number) if callable(value) else value for name, value in fields.items()},
        )
        for number in range(count)
    )


def distributor(manager):
    """Six beats of shops. Four have a given day, and Tourweb picks for the other two."""
    executive = factories.executive(manager, name="Salesman", max_per_day=9)
    beats = {
        "area": lambda number: f"Beat {number % 6}",
        "standing_days": lambda number: ("Mon", "Tue", "Wed", "Thu", "", "")[number % 6],
    }
    customers(executive, visit_class("weekly"), 30, "W", **beats)
    customers(executive, visit_class("fortnightly", skips_holidays=True), 12, "F", **beats)
    return executive


def pharma(manager):
    """Doctors in two towns, on counts a month, most of whom receive only at certain hours."""
    random = Random(1)
    executive = factories.executive(
        manager, name="Rep", latitude=20.0, longitude=73.8, workday="09:00-20:30", lunch="13:00-13:45"
    )
    for visits, count in ((3, 7), (2, 14), (1, 14)):
        customers(
            executive,
            visit_class(f"{visits} a month", minutes=20),
            count,
            f"D{visits}",
            hours=lambda number: str(parse_hours(DOCTORS_HOURS[number % len(DOCTORS_HOURS)])),
            latitude=lambda number: (19.8 if number % 5 == 0 else 20) + random.uniform(-0.03, 0.03),
            longitude=lambda _: 73.8 + random.uniform(-0.03, 0.03),
        )
    return executive


def wholesaler(manager):
    """Accounts on long intervals: a fifth has no last visit, and a quarter of the rest is overdue."""
    random = Random(2)
    executive = factories.executive(
        manager,
        name="Sales rep",
        working_week="Mon, Tue, Wed, Thu, Fri",
        max_per_day=4,
        workday="08:00-13:00",
    )
    for how_often, count, minutes in (
        ("every 4 weeks", 14, 90),
        ("every 8 weeks", 32, 60),
        ("twice a year", 96, 30),
    ):
        row = visit_class(how_often, minutes=minutes)

        def last_visit(number, longest=row.every_days * 4 // 3):
            return date(YEAR, 1, 1) - timedelta(random.randint(1, longest)) if number % 5 else None

        customers(executive, row, count, f"A{row.every_days}-", last_visit=last_visit)
    return executive


@dataclass(frozen=True)
class Month:
    plan: Plan
    missed: frozenset[tuple[str, date]]

    @property
    def problem(self) -> Problem:
        return self.plan.snapshot.problem


def stop_at_the_first_plan(monkeypatch):
    """The rest of a search only shortens routes. A short time limit would fail on a busy machine."""

    def solve(problem, on_progress, should_stop, **options):
        reports = []
        return solve_with_soft_rules(
            problem,
            on_progress=reports.append,
            should_stop=lambda: any(each.visits for each in reports),
            **options,
        )

    monkeypatch.setattr(solving, "solve_with_soft_rules", solve)


def live_a_year(monkeypatch, manager, executive):
    """Plan each month on its eve, publish it, and mark some of its visits, a few of them as missed."""
    for month, day in HOLIDAYS:
        Holiday.objects.get_or_create(
            calendar=executive.calendar, date=date(YEAR, month, day), name="Holiday"
        )
    for first, last in LEAVE:
        executive.leaves.create(start=date(YEAR, *first), end=date(YEAR, *last))
    stop_at_the_first_plan(monkeypatch)
    random, months = Random(3), []
    for number in range(1, 13):
        first, last = month_of(date(YEAR, number, 1))
        set_today(monkeypatch, first - timedelta(1))
        run = factories.run(manager, executive, first)
        assert not run.result.reasons, f"{first:%B} stops: {[each.message for each in run.result.reasons]}"
        plan = versions.publish(manager, Plan.objects.get(run=run, rank=0))
        set_today(monkeypatch, last)
        visits = sorted((code, day) for day, codes in plan.visits.items() for code in codes)
        marked = random.sample(visits, 2 * round(len(visits) * SHARE_MISSED))
        for turn, (code, day) in enumerate(marked):
            outcomes.record(
                manager, executive, day, code, Outcome.Kind.DONE if turn % 2 else Outcome.Kind.MISSED
            )
        months.append(Month(plan, frozenset(marked[::2])))
    return months
