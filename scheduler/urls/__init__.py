from scheduler.urls import accounts, calendars, company, field, imports, maps, planning, plans, team

urlpatterns = [
    route
    for subject in (accounts, calendars, company, field, imports, maps, planning, plans, team)
    for route in subject.urlpatterns
]
