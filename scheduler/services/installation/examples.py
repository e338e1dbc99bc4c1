"""Example data for a new installation: the paper's case, and a small fictional team.

Two of the team work to standing days and to hours. Their customers say so themselves, so that the classes
stay the paper's three.
"""

from collections.abc import Sequence
from datetime import date
from itertools import product
from random import Random

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone

from scheduler.engine import Location
from scheduler.models import Customer, CustomerClass, Executive, Holiday, HolidayCalendar, TeamMeeting
from scheduler.notation import parse_frequency, parse_hours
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

WEST_BASE = (12.990, 77.550)
# Each beat's middle, and its standing day. Tourweb picks the days of those that have none.
BEATS = {
    "Rajajinagar": ((12.996, 77.556), "Mon"),
    "Vijayanagar": ((12.968, 77.536), "Tue"),
    "Mahalakshmi Layout": ((13.015, 77.543), "Wed"),
    "Nagarbhavi": ((12.959, 77.510), "Thu"),
    "Peenya": ((13.030, 77.518), ""),
    "Kamakshipalya": ((12.986, 77.524), ""),
}
SHOPS_OF_A_BEAT = (("A", "weekly"), *[("B", "weekly")] * 4, *[("C", "fortnightly")] * 4)
SHOP_TRADES = ("Stores", "Provisions", "Supermarket", "Bakery", "Chemist", "Fresh")
# Class, how many, how often and the minutes of a visit.
PRACTICES = (("A", 8, "3 a month", 30), ("B", 20, "2 a month", 20), ("C", 22, "every 6 weeks", 20))
PRACTICE_KINDS = ("Clinic", "Hospital", "Health Centre", "Surgery", "Nursing Home")
PRACTICE_HOURS = (
    "Mon-Fri 10:00-13:00",
    "Tue, Thu 14:00-16:00",
    "Mon-Sat 10-1, 5-7 pm",
    "Mon, Wed, Fri 11:00-13:00",
    "Mon-Sat 16:00-18:00",
    "",
)


@transaction.atomic
def load_examples(user: User) -> None:
    """The paper's month is planned at once, so that there is a grid to look at."""
    classes = {
        name: CustomerClass.objects.get_or_create(
            name=name, defaults={"visits": visits, "weight": weight, "order": order}
        )[0]
        for order, (name, (visits, weight, _)) in enumerate(PAPER_CLASSES.items(), start=1)
    }
    calendar = _team_calendar()
    _add_team(classes, calendar)
    paper = Region(_add_paper_case(classes), *month_of(PAPER_MONTH))
    _add_beats(classes, calendar)
    _add_practices(classes, calendar)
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


def _add_team(classes: dict[str, CustomerClass], calendar: HolidayCalendar) -> None:
    random = Random(1)
    names = _names(random, TRADES)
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


def _add_beats(classes: dict[str, CustomerClass], calendar: HolidayCalendar) -> None:
    random = Random(2)
    names = _names(random, SHOP_TRADES)
    executive = Executive(name="West salesman", region="Weekly beats", calendar=calendar, max_per_day=10)
    executive.location = WEST_BASE
    executive.save()
    shops = []
    for number, (area, (class_name, how_often)) in enumerate(product(BEATS, SHOPS_OF_A_BEAT), start=1):
        middle, day = BEATS[area]
        shop = _fictional_customer(
            random, executive, middle, f"W{number:02}", names.pop(), classes[class_name]
        )
        shop.location, shop.frequency = _near(random, middle, 0.15), parse_frequency(how_often)
        shop.area, shop.standing_days, shop.closed_weekdays = area, day, ""
        shops.append(shop)
    Customer.objects.bulk_create(shops)


def _add_practices(classes: dict[str, CustomerClass], calendar: HolidayCalendar) -> None:
    random = Random(3)
    names = _names(random, PRACTICE_KINDS)
    executive = Executive(
        name="West medical rep",
        region="Doctors' hours",
        calendar=calendar,
        min_per_day=2,
        max_per_day=5,
        workday="09:30-19:00",
        lunch="13:15-14:00",
    )
    executive.location = WEST_BASE
    executive.full_clean()
    executive.save()
    practices: list[Customer] = []
    for class_name, count, how_often, minutes in PRACTICES:
        for _ in range(count):
            code = f"WD{len(practices) + 1:02}"
            practice = _fictional_customer(
                random, executive, WEST_BASE, code, names.pop(), classes[class_name]
            )
            practice.frequency, practice.minutes = parse_frequency(how_often), minutes
            practice.hours, practice.closed_weekdays = str(parse_hours(random.choice(PRACTICE_HOURS))), ""
            practices.append(practice)
    Customer.objects.bulk_create(practices)


def _names(random: Random, trades: Sequence[str]) -> list[str]:
    names = [f"{place} {trade}" for place, trade in product(PLACES, trades)]
    random.shuffle(names)
    return names


def _team_calendar() -> HolidayCalendar:
    calendar = HolidayCalendar.objects.create(name="Example calendar")
    month = next_month(timezone.localdate())
    third_friday = next(day for number in range(15, 22) if (day := month.replace(day=number)).weekday() == 4)
    Holiday.objects.create(calendar=calendar, date=third_friday, name="Founders' Day")
    return calendar


def _fictional_customer(
    random: Random, executive: Executive, base: Location, code: str, name: str, customer_class: CustomerClass
) -> Customer:
    customer = Customer(
        code=code,
        name=name,
        customer_class=customer_class,
        executive=executive,
        address=f"{random.randint(1, 180)} {random.choice(STREETS)}",
        closed_weekdays=random.choice(CLOSURES),
    )
    customer.location = _near(random, base)
    return customer


def _near(random: Random, middle: Location, reach: float = 1) -> Location:
    """Within about 6 km, times `reach`."""
    north, east = reach * random.uniform(-0.055, 0.055), reach * random.uniform(-0.065, 0.065)
    return round(middle[0] + north, 5), round(middle[1] + east, 5)
