from datetime import timedelta
from itertools import pairwise

import pytest
from django.utils import timezone

from scheduler.models import AddressLookup, Customer, GeocoderState, Placing
from scheduler.services.addresses import geocoder as asking
from scheduler.services.addresses import lookup, placings
from scheduler.services.addresses.placings import Unplaced
from scheduler.services.errors import Refused
from tests import factories
from tests.mock_server import Answer
from tests.services.addresses import geocoders as known
from tests.services.addresses.geocoders import Nominatim, OlderPhoton, Photon
from tests.services.addresses.steps import customers_at, finish, locate, stored

every_kind = pytest.mark.parametrize("geocoder", [Nominatim, Photon, OlderPhoton], indirect=True)
MARKET, MILL, HARBOUR = (f"{street} 5, 50667 Altdorf" for street in ("Marktstr.", "Mühlenweg", "Hafenallee"))
UNPLACED = (None, "")


def doubts(user):
    return {each.address: (each.location, each.doubt) for each in Unplaced(user).in_state("doubtful")}


def test_nothing_is_sent_until_an_admin_names_a_geocoder(manager, executive, settings):
    customers_at(executive, MARKET)
    assert settings.GEOCODER_URL == ""
    with pytest.raises(Refused, match="No geocoder is set up"):
        lookup.start(manager)


@every_kind
def test_it_falls_back_from_street_to_postcode_to_town_and_records_which(geocoder, manager, executive):
    lost = "Holzweg 1, 99999 Altdorf"
    street, postcode, town, nowhere, country = customers_at(
        executive, MARKET, "Holzweg 1, 50667 Altdorf", lost, "Holzweg 1, 99999 Atlantis", "Germany"
    )
    assert locate(manager).state == "done"
    assert stored(street) == (known.MARKET.location, "street")
    assert stored(postcode) == (known.POSTCODE.location, "postcode")
    assert stored(town) == stored(nowhere) == stored(country) == UNPLACED
    assert doubts(manager) == {lost: (known.ALTDORF.location, "Only the town was found.")}
    assert placings.accept(manager, Placing.objects.values_list("pk", flat=True)) == 1
    assert stored(town) == (known.ALTDORF.location, "town")
    assert len(Unplaced(manager).in_state("not_found")) == 2


@every_kind
def test_a_stray_or_ambiguous_result_waits_for_the_manager(geocoder, manager, executive):
    far, twice = "Bergstraße 2, Fernau", "Kirchgasse 3, Neustadt"
    *_, stray, ambiguous = customers_at(executive, MARKET, MILL, HARBOUR, far, twice)
    locate(manager)
    assert stored(stray) == stored(ambiguous) == UNPLACED
    assert doubts(manager) == {
        far: (known.FAR_AWAY.location, "It is 753 km from the rest of the region."),
        twice: (known.NEAR_CHURCH.location, "Several places have this address."),
    }


@pytest.mark.parametrize("geocoder", [Photon], indirect=True)
def test_photons_guess_at_the_same_street_in_another_town_is_doubtful(geocoder, manager, executive):
    customers_at(executive, "Mühlenweg 5, Oberbach")
    locate(manager)
    assert list(doubts(manager).values()) == [(known.MILL.location, "It differs from the address.")]


@every_kind
def test_results_keep_to_the_admins_countries(geocoder, manager, executive, settings):
    settings.GEOCODER_COUNTRIES = ["de", "li"]
    home, _ = customers_at(executive, MARKET, "Bergstraße 2, Fernau")
    locate(manager)
    assert stored(home)[0] == known.MARKET.location
    assert [each.address for each in Unplaced(manager).in_state("not_found")] == ["Bergstraße 2, Fernau"]
    assert lookup.left_to_ask(Unplaced(manager)) == []
    settings.GEOCODER_COUNTRIES = ["de", "at"]
    assert locate(manager).total == 1 and list(doubts(manager)) == ["Bergstraße 2, Fernau"]


def test_each_text_is_sent_once_and_nothing_but_addresses_is_sent(geocoder, manager, executive):
    addresses = [
        MARKET,
        MARKET.replace("Altdorf", "ALTDORF"),
        "Holzweg 1, 50667 Altdorf",
        "Irrweg 2, 50667 Altdorf",
    ]
    customers_at(executive, *addresses, "Atlantis")
    locate(manager)
    customers_at(executive, MARKET)
    locate(manager)
    assert geocoder.texts == [MARKET, addresses[2], "50667 Altdorf", addresses[3], "Atlantis"]
    assert Customer.objects.exclude(latitude=None).count() == 5
    assert {asked.headers["User-Agent"] for asked in geocoder.asked} == {"Tourweb visit planner"}


def test_a_base_can_be_an_address_and_a_customer_an_area(geocoder, manager):
    executive = factories.executive(manager, base_address=MILL)
    factories.customer(executive, "C1", area="Altdorf")
    locate(manager)
    assert stored(executive) == (known.MILL.location, "street")
    placings.accept(manager, [Placing.objects.get(state="doubtful").pk])
    assert stored(Customer.objects.get()) == (known.ALTDORF.location, "town")


def test_what_someone_types_before_or_during_or_after_a_lookup_is_never_replaced(
    geocoder, manager, executive
):
    before, during, moved, after = customers_at(executive, MARKET, MILL, HARBOUR, "Altdorf")
    Customer.objects.filter(pk=before.pk).update(latitude=50.9, longitude=6.9)
    lookup.start(manager)
    lookup.Slice(lookup.latest(manager).pk)._ask(Placing.objects.get(customer=during))
    lookup.Slice(lookup.latest(manager).pk)._ask(Placing.objects.get(customer=moved))
    Customer.objects.filter(pk=during.pk).update(latitude=50.9, longitude=6.9)
    Customer.objects.filter(pk=moved.pk).update(address="Elsewhere")
    finish(manager)
    Customer.objects.filter(pk=after.pk).update(latitude=50.9, longitude=6.9)
    assert placings.accept(manager, [Placing.objects.get(state="doubtful").pk]) == 0
    assert stored(before) == stored(during) == stored(after) == ((50.9, 6.9), "")
    assert stored(moved) == UNPLACED and Unplaced(manager).not_yet_asked == [moved]
    assert MARKET not in geocoder.texts


def test_a_rejected_result_comes_back_only_with_a_new_address(geocoder, manager, executive):
    (customer,) = customers_at(executive, "Altdorf")
    locate(manager)
    assert Unplaced(manager).count_open() == 1
    placings.reject(manager, [customer.placing.pk])
    assert Unplaced(manager).count_open() == 0
    with pytest.raises(Refused, match="no address left"):
        lookup.start(manager)
    Customer.objects.update(address=MARKET)
    assert Unplaced(manager).count_open() == 1
    locate(manager)
    assert stored(customer) == (known.MARKET.location, "street")


def test_two_managers_together_keep_to_the_rate(geocoder, manager, executive, settings, monkeypatch):
    settings.GEOCODER_RATE = 20
    monkeypatch.setattr(lookup, "SLICE_SECONDS", 0.08)
    other = factories.manager("other")
    customers_at(executive, MARKET, MILL)
    customers_at(factories.executive(other, name="South"), HARBOUR, "Altdorf")
    for user in (manager, other):
        lookup.start(user)
    while running := AddressLookup.objects.filter(state="running"):
        for each in running:
            lookup.work_on(each.pk)
    assert len(geocoder.asked) == 4
    assert min(later.at - earlier.at for earlier, later in pairwise(geocoder.asked)) >= 0.049


def test_cancelling_keeps_what_was_found_and_sends_no_more(geocoder, manager, executive, monkeypatch):
    first, second = customers_at(executive, MARKET, MILL)
    monkeypatch.setattr(lookup, "ROWS_A_QUERY", 1)
    lookup.start(manager)
    lookup.start(manager)  # a double click
    lookup.work_on((started := lookup.latest(manager)).pk)
    assert (lookup.asked_so_far(started), started.total) == (1, 2)
    lookup.cancel(manager)
    lookup.work_on(started.pk)
    assert geocoder.texts == [MARKET]
    assert (stored(first)[0], stored(second)) == (known.MARKET.location, UNPLACED)
    assert locate(manager).total == 1 and stored(second)[0] == known.MILL.location


def test_a_lookup_whose_worker_died_is_taken_up_again(geocoder, manager, executive):
    (customer,) = customers_at(executive, MARKET)
    lookup.start(manager)
    AddressLookup.objects.update(is_queued=False)
    lookup.resend_lost()
    lookup.work_on(lookup.latest(manager).pk)
    assert geocoder.asked == []
    AddressLookup.objects.update(changed_at=timezone.now() - timedelta(minutes=2))
    lookup.resend_lost()
    assert finish(manager).state == "done" and stored(customer)[0] == known.MARKET.location


TROUBLES = {
    "too many requests": Answer(b"Slow down", 429),
    "error 503": Answer(b"<html>Service unavailable</html>", 503),
    "made no sense": Answer([{"lat": "NaN", "lon": "7", "place_rank": 30, "display_name": "x"}]),
    "no sense": Answer(b"<html>Welcome to the hotel's network</html>"),
    "did not answer": Answer(hangs=True),
}


@pytest.mark.parametrize("words", TROUBLES)
def test_passing_trouble_is_tried_again_and_then_given_up(geocoder, manager, executive, monkeypatch, words):
    monkeypatch.setattr(asking, "REPLY_SECONDS", 0.2 if TROUBLES[words].hangs else 15)
    monkeypatch.setattr(lookup, "MOST_FAILURES", 3)
    first, second = customers_at(executive, MARKET, MILL)
    geocoder.next_answers += [TROUBLES[words], None, *[TROUBLES[words]] * 3]
    ended = locate(manager)
    assert ended.state == "failed" and words in ended.trouble
    assert (stored(first)[0], stored(second)) == (known.MARKET.location, UNPLACED)
    monkeypatch.setattr(asking, "REPLY_SECONDS", 15)
    assert locate(manager).state == "done" and stored(second)[0] == known.MILL.location


def test_a_pause_that_the_server_asks_for_is_kept(geocoder, manager, executive):
    customers_at(executive, MARKET)
    geocoder.next_answers.append(Answer(status=429, headers={"Retry-After": 1}))
    assert locate(manager).state == "done"
    assert geocoder.asked[1].at - geocoder.asked[0].at >= 0.99


@pytest.mark.parametrize("until", ["3600", "9" * 40, "Fri, 31 Dec 2100 23:59:59 GMT"])
def test_a_long_ban_ends_the_lookup_and_holds_for_the_next(geocoder, manager, executive, until):
    customers_at(executive, MARKET)
    geocoder.next_answers.append(Answer(status=429, headers={"Retry-After": until}))
    assert [locate(manager).trouble for _ in range(2)] == [asking.COME_BACK_LATER] * 2
    assert len(geocoder.asked) == 1
    assert GeocoderState.objects.get().free_at < timezone.now() + timedelta(days=1, minutes=1)


@pytest.mark.parametrize(
    ("answers", "words"),
    [
        ([Answer(b"<h1>Access blocked</h1>", 403)], "refuses this site's requests (error 403)"),
        ([Answer(status=404)] * 3, "neither Nominatim nor Photon"),
        ([Answer(status=302, headers={"Location": "/elsewhere"})], "neither Nominatim nor Photon"),
    ],
)
def test_a_refusal_ends_the_lookup_at_once(geocoder, manager, executive, answers, words):
    customers_at(executive, MARKET, MILL)
    geocoder.next_answers += answers
    assert words in locate(manager).trouble
    assert len(geocoder.asked) == len(answers)


def test_one_text_that_the_server_refuses_does_not_stop_the_rest(geocoder, manager, executive):
    *_, last = customers_at(executive, MARKET, "???", MILL)
    geocoder.next_answers += [None, Answer({"error": {"code": 400, "message": "Bad query"}}, 400)]
    assert locate(manager).state == "done" and stored(last)[0] == known.MILL.location


@pytest.mark.parametrize(
    ("geocoder", "path"), [(Nominatim, "/search"), (Photon, "/api/")], indirect=["geocoder"]
)
def test_the_address_may_name_the_endpoint(geocoder, manager, executive, settings, path):
    settings.GEOCODER_URL += path
    (customer,) = customers_at(executive, MARKET)
    locate(manager)
    assert stored(customer)[0] == known.MARKET.location
