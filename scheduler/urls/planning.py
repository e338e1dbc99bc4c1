from django.urls import path

from scheduler.views import home, periods, schedule

urlpatterns = [
    path("", home.home, name="home"),
    path("meeting/", home.team_meeting, name="team_meeting"),
    path("plans/new/", schedule.schedule, name="schedule"),
    path("plans/new/fit/", schedule.fit, name="schedule_fit"),
    path("periods/<int:period_id>/", periods.period, name="period"),
    path("periods/<int:period_id>/withdraw/", periods.withdraw, name="period_withdraw"),
    path("periods/<int:period_id>/delete/", periods.delete, name="period_delete"),
    path("plans/<int:plan_id>/replan/", schedule.replan, name="plan_replan"),
]
