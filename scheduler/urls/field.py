from django.urls import path

from scheduler.views import feeds, field, offline, outcomes

urlpatterns = [
    path("field/", field.today, name="field_today"),
    path("field/<int:executive_id>/", field.day, name="field_visits"),
    path("field/<int:executive_id>/week/", field.week, name="field_week"),
    path("field/<int:executive_id>/month/", field.month, name="field_month"),
    path("field/<int:executive_id>/kept/", offline.kept_week, name="field_kept"),
    path("field-worker.js", offline.service_worker, name="field_worker"),
    path("field/<int:executive_id>/record/", outcomes.record, name="field_record"),
    path("field/<int:executive_id>/unplanned/", outcomes.choose_unplanned, name="field_unplanned"),
    path("field/<int:executive_id>/unplanned/add/", outcomes.change_unplanned, {"adding": True}, "field_add"),
    path("field/<int:executive_id>/unplanned/remove/", outcomes.change_unplanned, name="field_remove"),
    path("field/<int:executive_id>/calendar/", feeds.feed_page, name="field_feed"),
    path("field/<int:executive_id>/calendar/renew/", feeds.renew, name="field_feed_renew"),
    path("field/<int:executive_id>/calendar/revoke/", feeds.revoke, name="field_feed_revoke"),
    path("feeds/<slug:token>.ics", feeds.feed, name="feed"),
    path("plans/<int:plan_id>/visits.ics", feeds.plan_ics, name="plan_ics"),
]
