from datetime import date

import pytest

from scheduler.notation import NotationError, parse_standing_days


@pytest.mark.parametrize(
    ("text", "canonical"),
    [
        ("thursday & MON", "Mon, Thu"),
        ("Tue (week 2)", "Tue, week B"),
        ("Week A: Friday", "Fri, week A"),
        ("Dienstag, Woche 1", "Tue, week A"),
        ("-", ""),
    ],
)
def test_spellings(text, canonical):
    assert str(parse_standing_days(text)) == canonical
    assert parse_standing_days(canonical) == parse_standing_days(text)


@pytest.mark.parametrize("text", ["2nd Tue", "week A", "Tue week 3", "Tue week A, Wed week B"])
def test_what_is_unclear_is_named(text):
    with pytest.raises(NotationError, match=f"“{text}”"):
        parse_standing_days(text)


def test_a_fortnight_keeps_its_step_through_a_year_of_53_weeks():
    days = parse_standing_days("Tue, week A")
    (december,), (january,) = (
        days.first_dates(start, 14) for start in (date(2026, 12, 20), date(2027, 1, 3))
    )
    assert (december, january) == (date(2026, 12, 29), date(2027, 1, 12))
