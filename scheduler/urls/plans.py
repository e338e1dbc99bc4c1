from django.urls import path

from scheduler.views import comparison, editing, plans, runs, savings

urlpatterns = [
    path("runs/<int:run_id>/", runs.detail, name="run"),
    path("runs/<int:run_id>/progress/", runs.progress, name="run_progress"),
    path("runs/<int:run_id>/cancel/", runs.cancel, name="run_cancel"),
    path("runs/<int:run_id>/fixes/<int:number>/", runs.fix, name="run_fix"),
    path("plans/<int:plan_id>/", plans.grid, name="plan"),
    path("plans/<int:plan_id>/out-of-date/", plans.out_of_date, name="plan_out_of_date"),
    path("plans/<int:plan_id>/days/", plans.days, name="plan_days"),
    path("plans/<int:plan_id>/print/", plans.print_view, name="plan_print"),
    path("plans/<int:plan_id>/workbook/", plans.workbook, name="plan_workbook"),
    path("plans/<int:plan_id>/history/", plans.history, name="plan_history"),
    path("plans/<int:plan_id>/compare/", comparison.comparison, name="plan_compare"),
    path("plans/<int:plan_id>/alternatives/", runs.alternatives, name="plan_alternatives"),
    path("plans/<int:plan_id>/rest/", runs.plan_the_rest, name="plan_rest"),
    path("plans/<int:plan_id>/offers/", savings.offers, name="plan_offers"),
    path("plans/<int:plan_id>/offers/answer/", savings.answer, name="plan_offer_answer"),
    path("plans/<int:plan_id>/edit/", editing.edit, name="plan_edit"),
    path("plans/<int:plan_id>/undo/", editing.undo, name="plan_undo"),
    path("plans/<int:plan_id>/allowed/", editing.allowed, name="plan_allowed"),
    path("plans/<int:plan_id>/revise/", editing.revise, name="plan_revise"),
    path("plans/<int:plan_id>/choose/", editing.choose, name="plan_choose"),
    path("plans/<int:plan_id>/publish/", editing.publish, name="plan_publish"),
]
