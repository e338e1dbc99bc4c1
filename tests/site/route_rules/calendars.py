from tests.site.route_rules.rule import ADMIN, rules

RULES = {
    **rules("calendars calendar", ADMIN),
    **rules("calendar_states calendar_restore calendar_upload calendar_import", ADMIN, has_data=False),
    **rules("calendar_correct", ADMIN, has_data=False),
    **rules("calendar_fill", ADMIN, lambda team: {"country": "PT", "year": 2027}),
}
