from django.urls import path

from scheduler.views import calendars, holiday_import

urlpatterns = [
    path("calendars/", calendars.first_calendar, name="calendars"),
    path("calendars/states/", calendars.states, name="calendar_states"),
    path("calendars/<int:calendar_id>/", calendars.calendar_year, name="calendar"),
    path("calendars/<int:calendar_id>/fill/", calendars.fill, name="calendar_fill"),
    path("calendars/<int:calendar_id>/correct/", calendars.correct, name="calendar_correct"),
    path("calendars/<int:calendar_id>/restore/", calendars.restore, name="calendar_restore"),
    path("calendars/<int:calendar_id>/import/", holiday_import.upload, name="calendar_upload"),
    path(
        "calendars/<int:calendar_id>/import/<int:upload_id>/", holiday_import.review, name="calendar_import"
    ),
]
