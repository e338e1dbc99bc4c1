from scheduler.urls import accounts, calendars, company, field, imports, maps, planning, plans, team, tokens

urlpatterns = [
    route
    for subject in (accounts, calendars, company, field, imports, maps, planning, plans, team, tokens)
    for route in subject.urlpatterns
]
