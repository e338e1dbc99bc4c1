from datetime import date, timedelta

import pytest
from django.utils import timezone

from scheduler.models import Executive, Plan, Saving
from scheduler.services.company.working_days import month_of
from scheduler.services.driving import savings
from scheduler.services.errors import Refused
from scheduler.services.planning.opening import plan_as_usual
from scheduler.services.planning.start import SearchSettings
from scheduler.services.plans import editing, versions
from scheduler.services.plans.editing import Action, Edit
from scheduler.services.plans.out_of_date import changes_since
from scheduler.services.workers import dispatch
from tests import factories
from tests.factories import MARCH, march
from tests.fieldwork import set_today
from tests.views.pages import text_of


@pytest.fixture
def queued(monkeypatch):
    """The ids of the searches that wait for a worker."""
    ids = []
    monkeypatch.setattr(dispatch, "in_spare_time", lambda job, row_id: ids.append(row_id))
    return ids


def far_town(manager, **columns):
    """Two shops in one town far from the base. Evenly spaced, their visits seldom share a trip."""
    executive = factories.executive(manager, location=(0, 0))
    factories.customer(executive, "C1", "A", location=(0, 1), **columns.get("first", {}))
    factories.customer(executive, "C2", "B", location=(0.01, 1), **columns.get("second", {}))
    return executive


def planned(manager, executive, month=MARCH):
    executive = Executive.objects.get(pk=executive.pk)
    run = plan_as_usual(manager, executive, *month_of(month), search=SearchSettings(time_limit=1))
    return factories.finish(run).plans.get()


def fresh(plan):
    return Plan.objects.get(pk=plan.pk)


def searched(plan, queued):
    assert savings.offers_on(fresh(plan)).is_searching
    for saving_id in queued:
        savings.look_for(saving_id)
    return savings.offers_on(fresh(plan))


@pytest.fixture
def draft(manager):
    return planned(manager, far_town(manager))


def test_an_offer_is_taken_and_holds_for_the_next_month(as_manager, manager, draft, queued):
    url = draft.get_absolute_url()
    assert "Looking for a plan that drives less" in text_of(as_manager.get(url))
    assert queued == []
    offer = searched(draft, queued).found[0]
    words = text_of(as_manager.get(url))
    assert f"Drive {offer.saved.figure} less ({offer.percent}%, estimated). The price: " in words

    as_manager.post(f"{url}offers/answer/", {"km_weight": offer.km_weight})
    taken = fresh(draft).period.current
    assert taken.distance_km == pytest.approx(draft.distance_km - offer.saved.km)
    assert taken.distance_km < 0.9 * draft.distance_km and taken.objective > draft.objective
    assert (taken.broken_count, taken.verdict.title, changes_since(taken.snapshot)) == (0, "Good plan", [])
    assert "Drive" not in text_of(as_manager.get(url)) + text_of(as_manager.get(taken.get_absolute_url()))
    with pytest.raises(Refused, match="no longer stands"):
        savings.accept(manager, draft, offer.km_weight)

    april = planned(manager, draft.period.executive, date(2027, 4, 1))
    assert (april.problem.km_weight, savings.offers_on(april)) == (offer.km_weight, savings.Offers([]))


def test_a_refusal_is_remembered_too(as_manager, manager, draft, queued):
    as_manager.post(f"{draft.get_absolute_url()}offers/answer/", {"km_weight": 0})
    april = planned(manager, draft.period.executive, date(2027, 4, 1))
    assert (april.problem.km_weight, savings.offers_on(april), queued) == (0, savings.Offers([]), [])
    assert (fresh(draft).period.current, changes_since(fresh(draft).snapshot)) == (draft, [])


def test_nothing_is_offered_that_saves_a_tenth_or_less(manager, queued):
    executive = far_town(manager, second={"visits": 8})
    assert searched(planned(manager, executive), queued) == savings.Offers([])


def test_standing_days_are_not_offered_up(manager, queued):
    first, second = ({"every_days": 7, "standing_days": day} for day in ("Mon", "Tue"))
    assert searched(planned(manager, far_town(manager, first=first, second=second)), queued).found == []


def test_a_search_is_queued_once_unless_it_was_lost(draft, queued):
    for _ in range(2):
        savings.offers_on(fresh(draft))
    assert len(queued) == len(savings.KM_WEIGHTS)
    Saving.objects.filter(pk=queued[0]).update(queued_at=timezone.now() - timedelta(hours=1))
    savings.offers_on(fresh(draft))
    assert queued[len(savings.KM_WEIGHTS) :] == queued[:1]


def test_a_search_that_crashes_ends_the_wait(draft, queued, monkeypatch):
    savings.offers_on(fresh(draft))
    monkeypatch.setattr(savings.engine, "solve", lambda *problem, **options: 1 / 0)
    for saving_id in queued:
        with pytest.raises(ZeroDivisionError):
            savings.look_for(saving_id)
    assert savings.offers_on(fresh(draft)) == savings.Offers([])


@pytest.mark.parametrize("since", ["edited", "published", "lived"])
def test_an_offer_lapses_with_the_draft_it_was_made_for(manager, draft, queued, monkeypatch, since):
    savings.offers_on(fresh(draft))
    Saving.objects.update(queued_at=None, visits_json=draft.visits_json, distance_km=1)
    assert savings.offers_on(fresh(draft)).found
    if since == "edited":
        editing.edit(manager, draft, 0, Edit(Action.FORBID, "C1", march(31)))
    elif since == "published":
        versions.publish(manager, draft)
    else:
        versions.publish(
            manager, factories.hand_plan(manager, draft.period.executive, {}), despite_broken_rules=True
        )
        versions.choose(draft)
        set_today(monkeypatch, march(10))
    assert savings.offers_on(fresh(draft)).found == []
    with pytest.raises(Refused):
        savings.accept(manager, draft, savings.KM_WEIGHTS[0])


def test_the_papers_case_is_offered_nothing(as_manager, manager, executive, queued):
    factories.customers(executive, 3)
    url = factories.plan(manager, executive).get_absolute_url()
    assert "drives less" not in text_of(as_manager.get(url)) + text_of(as_manager.post(f"{url}offers/"))
    assert queued == []
    assert as_manager.post(f"{url}offers/answer/", {"km_weight": "nan"}).status_code == 400
