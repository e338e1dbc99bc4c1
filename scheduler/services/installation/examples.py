"""Example data for a new installation: the paper's case, and a small fictional team."""

from datetime import date
from itertools import product
from random import Random

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone

from scheduler.engine import Location
from scheduler.models import Customer, CustomerClass, Executive, Holiday, HolidayCalendar, TeamMeeting
from scheduler.services.company.working_days import month_of, next_month
from scheduler.services.planning.start import plan_period
from scheduler.services.plans.build_problem import Region

PAPER_MONTH = date(2005, 1, 1)
PAPER_CLASSES = {
    "A": (8, 25, "C10 C11 C09"),
    "B": (6, 10, "C01 C03 C25 C31 C24 C23 C32 C27 C05"),
    "C": (4, 1, "C26 C02 C21 C22 C06 C07 C39 C08 C30"),
}
PAPER_CLOSURES = {"C11": "Mon", "C01": "Wed"}

# Name, region, base, the least visits a day, and the customers in classes A, B and C.
TEAM = (
    ("North executive", "Hebbal", (13.045, 77.590), 4, (3, 8, 14)),
    ("East executive", "Whitefield", (12.980, 77.690), 5, (4, 8, 15)),
    ("South executive", "Jayanagar", (12.900, 77.585), 3, (2, 7, 12)),
)
PLACES = (
    "Lakeview",
    "Hilltop",
    "Sunrise",
    "Lotus",
    "Metro",
    "Garden",
    "Royal",
    "Silver",
    "Banyan",
    "Crescent",
)
TRADES = ("Electronics", "Appliances", "Home Store", "Traders", "Digital", "Electricals", "Agencies", "Mart")
STREETS = ("Market Road", "Station Street", "Temple Lane", "Ring Road", "Park Avenue", "Mill Road")
CLOSURES = ("", "", "", "", "", "Mon", "Wed", "Thu", "2nd Sat")


@transaction.atomic
def load_examples(user: User) -> None:
    """The paper's month is planned at once, so that there is a grid to look at."""
    classes = {
        name: CustomerClass.objects.get_or_create(
            name=name, defaults={"visits": visits, "weight": weight, "order": order}
        )[0]
        for order, (name, (visits, weight, _)) in enumerate(PAPER_CLASSES.items(), start=1)
    }
    _add_team(classes)
    paper = Region(_add_paper_case(classes), *month_of(PAPER_MONTH))
    plan_period(user, paper, paper.usual_choices())


def _add_paper_case(classes: dict[str, CustomerClass]) -> Executive:
    calendar = HolidayCalendar.objects.create(name="The paper's calendar")
    Holiday.objects.create(calendar=calendar, date=date(2005, 1, 14), name="General holiday")
    executive = Executive(
        name="The paper's executive",
        calendar=calendar,
        min_per_day=4,
        max_per_day=6,
        head_office_days="every Tuesday but the last",
    )
    executive.full_clean()
    executive.save()
    TeamMeeting.objects.create(executive=executive, date=date(2005, 1, 29))
    Customer.objects.bulk_create(
        Customer(
            code=code,
            customer_class=classes[name],
            executive=executive,
            closed_weekdays=PAPER_CLOSURES.get(code, ""),
        )
        for name, (_, _, codes) in PAPER_CLASSES.items()
        for code in codes.split()
    )
    return executive


def _add_team(classes: dict[str, CustomerClass]) -> None:
    random = Random(1)
    names = [f"{place} {trade}" for place, trade in product(PLACES, TRADES)]
    random.shuffle(names)
    calendar = _team_calendar()
    for name, region, base, least, counts in TEAM:
        executive = Executive(
            name=name, region=region, calendar=calendar, min_per_day=least, max_per_day=least + 2
        )
        executive.location = base
        executive.save()
        members = [each for each, count in zip(classes.values(), counts, strict=True) for _ in range(count)]
        Customer.objects.bulk_create(
            _fictional_customer(random, executive, base, f"{name[0]}{number:02}", names.pop(), customer_class)
            for number, customer_class in enumerate(members, start=1)
        )


def _team_calendar() -> HolidayCalendar:
    calendar = HolidayCalendar.objects.create(name="Example calendar")
    month = next_month(timezone.localdate())
    third_friday = next(day for number in range(15, 22) if (day := month.replace(day=number)).weekday() == 4)
    Holiday.objects.create(calendar=calendar, date=third_friday, name="Founders' Day")
    return calendar


def _fictional_customer(
    random: Random, executive: Executive, base: Location, code: str, name: str, customer_class: CustomerClass
) -> Customer:
    return Customer(
        code=code,
        name=name,
        customer_class=customer_class,
        executive=executive,
        address=f"{random.randint(1, 180)} {random.choice(STREETS)}",
        closed_weekdays=random.choice(CLOSURES),
        latitude=round(base[0] + random.uniform(-0.055, 0.055), 5),
        longitude=round(base[1] + random.uniform(-0.065, 0.065), 5),
    )
