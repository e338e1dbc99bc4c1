import pytest

from scheduler.display.phones import phones_in


@pytest.mark.parametrize(
    ("cell", "links"),
    [
        ("+91 98300 12345", ["tel:+919830012345"]),
        ("(+91) 98300 12345", ["tel:+919830012345"]),
        ("+44 (0)20 7946 0000", ["tel:+442079460000"]),
        ("030/123456", ["tel:030123456"]),
        ("98300 12345 / 033-2222 3333", ["tel:9830012345", "tel:03322223333"]),
        ("Shop: (212) 555-0100 ext 12; home 555.0101", ["tel:2125550100", "tel:5550101"]),
        ("९८३०० १२३४५", ["tel:9830012345"]),
        ("ask at gate 2", [None]),
        ("javascript:alert(1)", [None]),
        ("", []),
    ],
)
def test_each_number_in_a_cell_can_be_dialled(cell, links):
    assert [phone.link for phone in phones_in(cell)] == links
