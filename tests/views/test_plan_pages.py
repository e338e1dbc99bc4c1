from tests import factories
from tests.views.pages import text_of


def test_a_base_with_no_located_customer_claims_no_distance_and_no_order(as_manager, manager, executive):
    executive.location = (47, 9)
    executive.save()
    factories.customers(executive, 2)
    plan = factories.hand_plan(manager, executive, {"C001": [1], "C002": [1]})
    for page in ("", "days/", "print/", "compare/", "publish/"):
        words = text_of(as_manager.get(f"/plans/{plan.pk}/{page}"))
        assert " km" not in words and "driving order" not in words, page


def test_a_distance_says_whom_it_leaves_out(as_manager, manager, executive):
    executive.location = (0, 0)
    executive.save()
    factories.customer(executive, "C1", latitude=0, longitude=1), factories.customer(executive, "C2")
    plan = factories.hand_plan(manager, executive, {"C1": [1], "C2": [1, 2]})
    assert "222 km estimated, without 1 unlocated customer" in text_of(as_manager.get(f"/plans/{plan.pk}/"))
    assert "Tue 2 Mar 1 visit A C2" in text_of(as_manager.get(f"/plans/{plan.pk}/days/"))
