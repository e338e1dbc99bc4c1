from datetime import date

from scheduler.engine import DayOff
from scheduler.services.company.working_days import month_of, work_calendar, years_without_holidays
from scheduler.services.team.month_status import set_team_meeting
from tests import factories
from tests.factories import MARCH, march


def days_off(executive, kind, month=MARCH):
    found = work_calendar(executive, *month_of(month)).days_off
    return sorted(day.day for day, off in found.items() if off == kind)


def test_the_calendar_and_the_executives_week_both_give_weekly_offs(executive):
    executive.calendar.weekly_offs = "Sun, 2nd Sat, 4th Sat"
    executive.working_week = "Tue, Wed, Thu, Fri, Sat, Sun"
    assert days_off(executive, DayOff.WEEKLY_OFF) == [1, 7, 8, 13, 14, 15, 21, 22, 27, 28, 29]


def test_a_fifth_sunday_is_a_sunday(executive):
    assert days_off(executive, DayOff.WEEKLY_OFF, date(2027, 1, 1)) == [3, 10, 17, 24, 31]


def test_the_team_meeting_joins_the_head_office_rule_for_the_managers_team_only(manager, executive):
    executive.head_office_days = "every Tuesday but the last"
    colleague, stranger = factories.executive(manager), factories.executive()
    set_team_meeting(manager, MARCH, march(26))
    set_team_meeting(manager, MARCH, march(27))
    assert days_off(executive, DayOff.HEAD_OFFICE) == [2, 9, 16, 23, 27]
    assert days_off(colleague, DayOff.HEAD_OFFICE) == [27]
    assert days_off(stranger, DayOff.HEAD_OFFICE) == []


def test_leave_is_cut_to_the_period_and_gives_way_to_holidays_and_weekly_offs(executive):
    executive.leaves.create(start=date(2027, 2, 20), end=march(8))
    executive.calendar.holidays.create(date=march(3), name="Fair")
    assert days_off(executive, DayOff.LEAVE) == [1, 2, 4, 5, 6, 8]
    assert days_off(executive, DayOff.HOLIDAY) == [3]


def test_the_form_can_change_head_office_days_but_not_holidays(executive):
    executive.head_office_days = "1st Mon"
    executive.calendar.holidays.create(date=march(3), name="Fair")
    marks = {march(1): "work", march(2): "leave", march(3): "work"}
    assert work_calendar(executive, march(1), march(6)).marked(marks) == {
        march(2): DayOff.LEAVE,
        march(3): DayOff.HOLIDAY,
    }


def test_years_without_holidays(executive):
    executive.calendar.holidays.create(date=date(2026, 1, 1), name="New Year")
    assert years_without_holidays(executive, date(2026, 12, 1), date(2027, 1, 31)) == [2027]
