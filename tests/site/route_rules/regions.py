from tests.site.route_rules.rule import MANAGERS, OWNERS, UPLOADER, march, rules

RULES = {
    **rules("location_picker regions_balance", MANAGERS, march),
    **rules("location_swap", OWNERS, march),
    **rules("proposal proposal_accept proposal_discard", UPLOADER),
    # tests/views/test_addresses.py asks these for another manager's rows, with a geocoder set up.
    **rules("locate locate_start locate_cancel locate_decide", MANAGERS, has_data=False),
    **rules("regions", MANAGERS, march),
}
