"""Twelve months in a row, with holidays, leave and missed visits, judged by the companies' own rows."""

from collections import defaultdict
from datetime import date, timedelta
from itertools import combinations, pairwise
from statistics import fmean

from scheduler.engine.problem import dates_between
from scheduler.notation import parse_hours, parse_time_span
from tests import factories
from tests.services.rhythms import companies
from tests.services.rhythms.companies import YEAR, live_a_year

LAST_DAY = date(YEAR, 12, 31)


def planned_dates(months):
    dates = defaultdict(list)
    for month in months:
        for day, codes in sorted(month.plan.visits.items()):
            for code in codes:
                dates[code].append(day)
    return dates


def working_days(months):
    return [day for month in months for day in month.problem.working_days]


def off_their_day(executive, months):
    """Standing dates that were worked, but had no visit to the customer."""
    visits = {day: codes for month in months for day, codes in month.plan.visits.items()}
    return [
        (row.code, day)
        for row in executive.customers.all()
        for day in working_days(months)
        if row.standing.falls_on(day) and row.code not in visits.get(day, ())
    ]


def long_waits(executive, months):
    """Waits of over one and a half intervals, up to the year's end, that hold no missed or skipped visit."""
    dates, waits = planned_dates(months), []
    missed = {cell for month in months for cell in month.missed}
    skipped = {cell for month in months for cell in month.plan.run.result.lapsed}
    for row in executive.customers.all():
        every = row.usual_frequency.every_days
        longest = timedelta(every * 1.5)
        # One that was overdue before the year began, or has no history, waits from the year's first day.
        is_on_time = row.last_visit and row.last_visit + timedelta(every) >= date(YEAR, 1, 1)
        made = [day for day in dates[row.code] if (row.code, day) not in missed]
        for before, after in pairwise([row.last_visit if is_on_time else date(YEAR, 1, 1), *made, LAST_DAY]):
            between = {(row.code, day) for day in dates_between(before, after)}
            is_excused = between & missed or (row.standing and between & skipped)
            if after - before > longest and not is_excused:
                waits.append((row.code, before, after))
    return waits


def loads(months):
    """Each month's visits a working day, as a share of the mean."""
    daily = [sum(map(len, each.plan.visits.values())) / len(each.problem.working_days) for each in months]
    return [load / fmean(daily) for load in daily]


def off_the_clock(executive, months):
    """Visits outside their hours or over lunch, and days outside the workday."""
    rows = {row.code: row for row in executive.customers.select_related("customer_class")}
    workday, lunch = parse_time_span(executive.workday), parse_time_span(executive.lunch)
    faults = []
    for month in months:
        for day, codes in month.plan.visits.items():
            if not codes:
                continue
            times = month.plan.report.timetables[day]
            if not workday.start <= times.leave <= times.back <= workday.end + 1e-6:
                faults.append(day)
            for code, stop in zip(codes, times.stops, strict=True):
                start, end = stop.start, stop.start + rows[code].visit_minutes - 1e-6
                hours = parse_hours(rows[code].hours).days[day.weekday()] if rows[code].hours else [workday]
                is_open = any(span.start <= start and end <= span.end for span in hours)
                if not is_open or (lunch and start < lunch.end and end > lunch.start):
                    faults.append((code, day))
    return faults


def hasty_month_ends(months):
    """Gaps across a month's end that are under half the ideal, in working days, and need not be."""
    number = {day: position for position, day in enumerate(working_days(months))}
    missed = {cell for month in months for cell in month.missed}
    return [
        (code, before, after)
        for code, dates in planned_dates(months).items()
        for before, after in pairwise(day for day in dates if (code, day) not in missed)
        if before.month != after.month
        for problem in [months[after.month - 1].problem]
        if number[after] - number[before] < problem.rhythm(problem.customer(code)).ideal_gap / 2
        and can_start_later(problem, code, after)
    ]


def can_start_later(problem, code, first_visit):
    customer = problem.customer(code)
    rhythm, closures = problem.rhythm(customer), problem.closures(customer)
    later = [n for n, day in enumerate(problem.working_days) if day > first_visit and day not in closures]
    return any(
        all(after - before >= rhythm.min_gap for before, after in pairwise(days))
        for days in combinations(later, rhythm.visits)
    )


def test_a_distributors_shops_keep_their_days(monkeypatch, manager):
    executive = companies.distributor(manager)
    months = live_a_year(monkeypatch, manager, executive)

    assert all(row.standing for row in executive.customers.all())
    assert off_their_day(executive, months) == []
    assert [day.day for day in planned_dates(months)["W000"] if day.month == 5] == [3, 10, 17, 24, 31]
    assert long_waits(executive, months) == []
    assert all(0.85 <= load <= 1.15 for load in loads(months))


def test_a_wholesalers_backlog_goes_and_its_months_are_level(monkeypatch, manager):
    executive = companies.wholesaler(manager)
    months = live_a_year(monkeypatch, manager, executive)

    assert long_waits(executive, months) == []
    assert all(0.85 <= load <= 1.15 for load in loads(months[2:]))
    assert loads(months)[0] > 0.85
    assert off_the_clock(executive, months) == []


def test_levelling_never_breaks_a_give_or_take(monkeypatch, manager):
    executive = factories.executive(manager, max_per_day=20)
    row = companies.visit_class("every 6 weeks", max_shift=9)
    companies.customers(executive, row, 60, last_visit=lambda number: date(YEAR - 1, 12, 1 + number % 28))
    months = live_a_year(monkeypatch, manager, executive)

    missed = {code for month in months for code, _ in month.missed}
    made = [dates for code, dates in planned_dates(months).items() if code not in missed]
    gaps = {(after - before).days for dates in made for before, after in pairwise(dates)}
    assert 42 - 9 <= min(gaps) < 42 < max(gaps) <= 42 + 9


def test_a_pharma_rep_keeps_the_doctors_hours(monkeypatch, manager):
    executive = companies.pharma(manager)
    months = live_a_year(monkeypatch, manager, executive)

    dates = planned_dates(months)
    assert all(len(dates[row.code]) == 12 * row.usual_frequency.visits for row in executive.customers.all())
    assert off_the_clock(executive, months) == []
    assert hasty_month_ends(months) == []
    # A count is owed in full however short the month, so a week's leave makes the other days heavier.
    assert len({month.plan.visit_count for month in months}) == 1
    assert [number for number, load in enumerate(loads(months), 1) if not 0.85 <= load <= 1.15] == [7]
