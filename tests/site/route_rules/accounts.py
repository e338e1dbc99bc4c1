from tests.site.route_rules.rule import ANYONE, USERS, march, rules

RULES = {
    **rules("login health", ANYONE, has_data=False),
    **rules("welcome", set(), has_data=False),  # there is an admin already
    **rules("logout password_change", USERS, has_data=False),
    **rules("home field_today", USERS, march),
}
