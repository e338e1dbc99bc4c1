"""Rows for tests. Each function also works after a transactional test has emptied the database."""

from datetime import date

from django.contrib.auth.models import Group, User

from scheduler.models import Customer, CustomerClass, Executive, HolidayCalendar, Plan
from scheduler.models.marks import Marks
from scheduler.services.access import MANAGERS_GROUP
from scheduler.services.company.working_days import month_of
from scheduler.services.planning.start import plan_period
from scheduler.services.plans import versions
from scheduler.services.plans.build_problem import Region
from scheduler.services.workers import dispatch

PASSWORD = "a long test password"
MARCH = date(2027, 3, 1)  # starts on a Monday; 27 working days with Sundays off


def user(name, **fields):
    return User.objects.create_user(name, password=PASSWORD, **fields)


def admin(name="admin"):
    return user(name, is_superuser=True, is_staff=True)


def manager(name):
    account = user(name)
    account.groups.add(Group.objects.get_or_create(name=MANAGERS_GROUP)[0])
    return account


def calendar():
    return HolidayCalendar.objects.get_or_create(name="Company calendar")[0]


def classes():
    """A, B and C as a new install has them: 8, 6 and 4 visits a month."""
    policy = [("A", 8, 25), ("B", 6, 10), ("C", 4, 1)]
    return {
        name: CustomerClass.objects.get_or_create(
            name=name, defaults={"visits": visits, "weight": weight, "order": order}
        )[0]
        for order, (name, visits, weight) in enumerate(policy, 1)
    }


def executive(*managers, **fields):
    row = Executive.objects.create(**{"name": "North", "calendar": calendar(), **fields})
    row.managers.set(managers)
    return row


def customer(executive, code, class_name="A", **fields):
    return Customer.objects.create(
        executive=executive, code=code, customer_class=classes()[class_name], **fields
    )


def customers(executive, count, prefix="C"):
    """Codes C001 and up, in classes A, B and C by turns."""
    by_turn = list(classes().values())
    return Customer.objects.bulk_create(
        Customer(
            executive=executive,
            code=f"{prefix}{n + 1:03}",
            name=f"Shop {n + 1}",
            customer_class=by_turn[n % 3],
        )
        for n in range(count)
    )


def finish(run):
    """Do the worker's part here and now."""
    dispatch.work_on(run.pk)
    return type(run).objects.get(pk=run.pk)


def run(user, executive, month=MARCH):
    region = Region(executive, *month_of(month))
    return finish(plan_period(user, region, region.usual_choices()))


def plan(user, executive, month=MARCH):
    return Plan.objects.get(run=run(user, executive, month), rank=0)


def published_plan(user, executive, month=MARCH):
    return versions.publish(user, plan(user, executive, month))


def march(day):
    return MARCH.replace(day=day)


def hand_plan(user, executive, days_by_code, month=MARCH):
    """A draft with exactly these visits, given as days of the month."""
    region, visits = Region(executive, *month_of(month)), {}
    for code, days in days_by_code.items():
        for day in days:
            visits.setdefault(month.replace(day=day), []).append(code)
    draft = versions.create_plan(
        region.take_snapshot(region.usual_choices()), visits, Marks(), status="feasible"
    )
    versions.choose(draft)
    return Plan.objects.get(pk=draft.pk)


def days_of(plan, code):
    """The days of the month on which the stored plan visits a customer."""
    return sorted(day.day for day, codes in Plan.objects.get(pk=plan.pk).visits.items() if code in codes)
