from tests.site.route_rules.rule import ANYONE, READERS, rules


def marking(team):
    return {"code": team.code, "day": team.day, "kind": "done"}


def unplanned(team):
    return {"code": team.spare_code, "day": team.day, "q": "shop"}


RULES = {
    **rules("feed", ANYONE),  # the token in its address stands for a login
    **rules("field_worker", ANYONE, has_data=False),
    **rules("field_visits field_week field_month field_kept field_record", READERS, marking),
    **rules("field_unplanned field_add field_remove", READERS, unplanned),
    **rules("field_feed field_feed_renew field_feed_revoke", READERS),
}
