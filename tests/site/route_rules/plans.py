from tests.site.route_rules.rule import OWNERS, READERS, rules


def cell(team):
    return {"code": team.code, "day": team.last_day, "revision": 1, "action": "unpin", "confirm": "on"}


RULES = {
    **rules("run_progress", OWNERS, has_data=False),
    **rules("run_fix", OWNERS, run="impossible_run"),
    **rules("plan plan_days plan_print plan_workbook plan_map plan_ics", READERS),
    **rules("plan_compare", OWNERS, lambda team: {"with": team.published.pk, "against": team.published.pk}),
    **rules("plan_alternatives", OWNERS, lambda team: {"count": 1}),
    **rules("plan_edit plan_undo plan_publish", OWNERS, cell),
    **rules("plan_offers plan_out_of_date", OWNERS, has_data=False),
    **rules("plan_offer_answer", OWNERS, lambda team: {"km_weight": 0}),
    **rules("plan_allowed", OWNERS, cell, has_data=False),
}
