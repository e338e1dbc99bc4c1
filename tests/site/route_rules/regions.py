from tests.site.route_rules.rule import MANAGERS, OWNERS, UPLOADER, march, rules

RULES = {
    **rules("location_picker regions_balance", MANAGERS, march),
    **rules("location_swap", OWNERS, march),
    **rules("proposal proposal_accept proposal_discard", UPLOADER),
    **rules("regions", MANAGERS, march),
}
