from django.urls import path

from scheduler.views import dashboard, team

urlpatterns = [
    path("team/", team.progress, name="team"),
    path("team/plan/", team.plan_all, name="team_plan"),
    path("team/cancel/", team.cancel_all, name="team_cancel"),
    path("team/drafts/", team.choose_drafts, name="team_drafts"),
    path("team/drafts/<int:plan_id>/", team.draft_changes, name="team_draft_changes"),
    path("team/publish/", team.publish, name="team_publish"),
    path("team/workbook/", team.workbook, name="team_workbook"),
    path("team/workbooks/", team.order_workbook, name="team_workbook_order"),
    path("team/workbooks/<int:workbook_id>/", team.workbook_progress, name="team_workbook_progress"),
    path("team/workbooks/<int:workbook_id>/file/", team.workbook_file, name="team_workbook_file"),
    path("dashboard/", dashboard.overview, name="dashboard"),
]
