from django.urls import reverse

from scheduler.models import Placing
from scheduler.services.addresses import lookup
from tests import factories
from tests.services.addresses import geocoders as known
from tests.services.addresses.steps import customers_at, finish, locate, stored

POLL = {"HX-Request": "true"}


def test_without_a_geocoder_no_page_offers_it(as_manager, executive):
    customers_at(executive, "Marktstr. 5, 50667 Altdorf")
    assert reverse("locate") not in as_manager.get(reverse("regions")).text
    page = as_manager.get(reverse("locate")).text
    assert "no address is sent anywhere" in page and reverse("locate_start") not in page


def test_from_the_offer_to_an_accepted_location(geocoder, as_manager, manager, executive):
    _, town, _ = customers_at(executive, "Marktstr. 5, 50667 Altdorf", "<b>Holzweg</b>, Altdorf", "Atlantis")
    assert "3 addresses have no location yet" in as_manager.get(reverse("regions")).text
    page = as_manager.get(reverse("locate")).text
    assert "sent to <strong>127.0.0.1</strong>" in page and "Look up 3 addresses" in page
    assert "0 of 3 looked up" in as_manager.post(reverse("locate_start"), follow=True).text
    assert "0 of 3 looked up" in as_manager.get(reverse("locate"), headers=POLL).text
    assert geocoder.asked == []  # only workers ask
    finish(manager)
    assert as_manager.get(reverse("locate"), headers=POLL).headers["HX-Refresh"] == "true"

    page = as_manager.get(reverse("locate"))
    assert all(
        words in page.text
        for words in ("1 by their street", "1 result to check", "1 not found", "need a base")
    )
    assert "<b>Holzweg" not in page.text
    assert [pin["at"] for pin in page.context["drawing"]["pins"] if pin["key"]] == [known.ALTDORF.location]
    assert "Nothing changed" in as_manager.post(reverse("locate_decide"), {"placing": "x"}, follow=True).text
    page = as_manager.post(reverse("locate_decide"), {"placing": town.placing.pk}, follow=True).text
    assert "Accepted 1 location." in page and "1 by their town" in page
    assert stored(town) == (known.ALTDORF.location, "town")
    assert reverse("locate") not in as_manager.get(reverse("regions")).text


def test_a_manager_neither_sees_nor_sends_nor_decides_anothers(geocoder, as_manager, manager, executive):
    other = factories.manager("other")
    theirs = factories.executive(other, name="Hush")
    (doubtful,) = customers_at(theirs, "Hushweg 1, Altdorf")
    locate(other)
    customers_at(theirs, "Hushgasse 2")
    lookup.start(other)
    customers_at(executive, "Marktstr. 5, 50667 Altdorf")
    locate(manager)
    for fields in ({}, {"reject": "on"}):
        page = as_manager.post(
            reverse("locate_decide"), {"placing": doubtful.placing.pk} | fields, follow=True
        )
        assert "Hush" not in page.text
    as_manager.post(reverse("locate_cancel"))
    assert lookup.latest(other).is_active and "Hushgasse 2" not in geocoder.texts
    assert Placing.objects.get(customer=doubtful).state == "doubtful"
