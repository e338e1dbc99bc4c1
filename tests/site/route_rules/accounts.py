from tests.site.route_rules.rule import ANYONE, OWNERS, USERS, march, rules

RULES = {
    **rules("login health", ANYONE, has_data=False),
    **rules("welcome", set(), has_data=False),  # there is an admin already
    **rules("invitation", set(), has_data=False),  # the token in its address is no invitation's
    **rules("invite invite_cancel", OWNERS),
    **rules("logout password_change", USERS, has_data=False),
    **rules("home field_today", USERS, march),
}
