from tests.site.route_rules.rule import MANAGERS, OWNERS, limits, march, rules


def bulk(team):
    chosen = {"customers": team.customer.pk, "bulk-executive": team.executive.pk}
    return chosen | {"bulk-action": "executive"}


def customer(team):
    fields = {"code": "N1", "customer_class": team.customer.customer_class_id, "executive": team.executive.pk}
    return march(team) | fields | {f"new-{name}": value for name, value in fields.items()}


def executive(team):
    people = {"managers": team.manager.pk, "user": team.executive.user_id, "id": team.executive.pk}
    usual = {"name": "New", "working_week": "Mon", "calendar": team.executive.calendar_id, "active": "on"}
    return usual | limits(team) | people


RULES = {
    **rules("classes", MANAGERS, has_data=False),
    **rules("customers", MANAGERS, customer),
    **rules("customer_bulk", MANAGERS, bulk),
    **rules("customer_edit customer_row customer_delete", OWNERS, customer),
    **rules("executive_new", MANAGERS, executive),
    **rules("executive_edit leave_remove", OWNERS, executive),
    **rules("executive_delete standing_week standing_week_move standing_week_adopt", OWNERS),
    **rules("leave_add", OWNERS, lambda team: {"start": "2027-06-01", "end": "2027-06-02"}),
    **rules("executives", MANAGERS, march),
}
