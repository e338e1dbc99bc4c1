from tests.site.route_rules.rule import MANAGERS, UPLOADER, march, rules

RULES = {
    **rules("customer_import_review", UPLOADER),
    **rules("customer_import_confirm", UPLOADER, lambda team: {"fingerprint": team.fingerprint}),
    **rules("customer_template customer_import", MANAGERS, has_data=False),
    **rules("customer_export", MANAGERS, march),
}
