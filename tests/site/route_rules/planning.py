from tests.site.route_rules.rule import MANAGERS, OWNERS, limits, march, rules


def scheduling(team):
    return march(team) | limits(team) | {"mode": "weighted", "method": "auto", "time_limit": 5}


def replanning(team):
    emergency = {"emergency_customer": team.customer.pk, "emergency_day": "2027-03-22"}
    return limits(team) | emergency | {"start": "2027-03-16", "frozen_days": 0, "aim": "free"}


RULES = {
    **rules("schedule", MANAGERS, scheduling),
    **rules("schedule_fit", MANAGERS, scheduling, has_data=False),
    **rules("period run run_cancel plan_history plan_rest plan_revise plan_choose", OWNERS),
    **rules("period_withdraw", OWNERS),
    **rules("period_delete", OWNERS, has_data=False),  # a published period is not deleted
    **rules("plan_replan", OWNERS, replanning),
    **rules("dashboard", MANAGERS, march),
}
