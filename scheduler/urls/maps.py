from django.urls import path

from scheduler.views import addresses, maps, regions

urlpatterns = [
    path("plans/<int:plan_id>/map/", maps.plan_map, name="plan_map"),
    path("regions/", regions.regions, name="regions"),
    path("regions/locate/", addresses.locate, name="locate"),
    path("regions/locate/start/", addresses.start, name="locate_start"),
    path("regions/locate/cancel/", addresses.cancel, name="locate_cancel"),
    path("regions/locate/decide/", addresses.decide, name="locate_decide"),
    path("regions/picker/", maps.picker, name="location_picker"),
    path("regions/<int:executive_id>/swap/", regions.swap, name="location_swap"),
    path("regions/balance/", regions.balance, name="regions_balance"),
    path("regions/balance/<int:proposal_id>/", regions.proposal, name="proposal"),
    path("regions/balance/<int:proposal_id>/accept/", regions.accept, name="proposal_accept"),
    path("regions/balance/<int:proposal_id>/discard/", regions.discard, name="proposal_discard"),
]
