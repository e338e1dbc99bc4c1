from tests.site.route_rules.rule import OWNERS, USERS, rules


def managers_token(team):
    return {"token_id": team.manager.api_tokens.earliest("pk").pk}


RULES = {
    **rules("api_tokens", USERS, lambda team: {"name": "Our CRM"}),
    **rules("api_token_revoke", OWNERS, ids=managers_token),
}
