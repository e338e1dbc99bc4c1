from tests.site.route_rules.rule import MANAGERS, OWNERS, UPLOADER, march, rules


def may(team):
    return {"month": "2027-05"}


RULES = {
    **rules("team_meeting", MANAGERS, lambda team: march(team) | {"date": "2027-03-29"}),
    **rules("team team_drafts team_workbook", MANAGERS, march),
    **rules("team_workbook_order", MANAGERS, may),
    **rules("team_workbook_progress team_workbook_file", UPLOADER),
    **rules("team_plan", MANAGERS, lambda team: {"month": "2027-06"}),
    **rules("team_cancel", MANAGERS, may),
    **rules("team_draft_changes", OWNERS, has_data=False),
    **rules("team_publish", MANAGERS, lambda team: march(team) | {"plans": f"{team.draft.pk}:1"}),
}
