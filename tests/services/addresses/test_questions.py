import pytest

from scheduler.services.addresses.questions import questions_for


@pytest.mark.parametrize(
    ("address", "area", "streets", "postcode", "town"),
    [
        ("Ringstr. 75, 50667 Köln, Germany", "Köln", 1, "50667 Köln, Germany", "Köln, Germany"),
        ("Tor 2, Ringstr. 75, 50667, Köln, Germany", "Köln", 2, "50667, Köln, Germany", "Köln, Germany"),
        ("Shop 4, MG Road, Pune", "Pune", 2, None, "Pune"),
        ("Ringstr. 75 50667 Köln", "", 1, "50667 Köln", "Köln"),
        ("Ringstr. 75\n50667\nKöln", "Beat 3", 1, "50667, Köln", "Köln"),
        ("16001 Main St, Springfield, IL 62701", "", 1, "Springfield, IL 62701", "Springfield, IL"),
        ("16001 Main St, Springfield", "", 1, None, "Springfield"),
        ("10 High Street, Leeds, LS1 4AP", "", 1, "Leeds, LS1 4AP", "Leeds"),
        ("Shop 4, Ganesh Plaza, MG Road, Pune - 411 001", "", 3, "Pune - 411 001", "Pune"),
        ("Damrak 1, 1012 LG Amsterdam", "", 1, "1012 LG Amsterdam", "Amsterdam"),
        ("Städtle 5, FL-9490 Vaduz", "", 1, "FL-9490 Vaduz", "Vaduz"),
        ("12 High Street", "Leeds", 1, None, "Leeds"),
        ("12 High Street", "", 1, None, None),
        ("50667 Köln", "", 0, "50667 Köln", "Köln"),
        ("", " Nashik ", 0, None, "Nashik"),
        (" , ", "", 0, None, None),
    ],
)
def test_an_address_falls_back_from_street_to_postcode_to_town(address, area, streets, postcode, town):
    asked = questions_for(address, area)
    assert [level for _, level in asked[:streets]] == ["street"] * streets
    assert asked[streets:] == [each for each in [(postcode, "postcode"), (town, "town")] if each[0]]


def test_a_unit_and_a_building_are_dropped_before_the_street_is_given_up():
    asked = questions_for("Shop 4, Ganesh Plaza, MG Road, Pune 411001")
    assert [text for text, _ in asked[1:3]] == ["Ganesh Plaza, MG Road, Pune 411001", "MG Road, Pune 411001"]
