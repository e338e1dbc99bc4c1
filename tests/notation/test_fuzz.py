"""Whatever is typed gives a value that parses back, or a message."""

import random

import pytest

from scheduler.notation import (
    NotationError,
    parse_date_ranges,
    parse_frequency,
    parse_hours,
    parse_location,
    parse_standing_days,
    parse_time_span,
    parse_weekday_rules,
)

MARKS = [*" ,;-/.&()°'\n\0²٣İ", " ", " ", ", ", " to ", " and ", "nan", "9" * 30]


@pytest.mark.parametrize(
    ("parse", "words", "write"),
    [
        (parse_weekday_rules, "Mon sat Sundays 2nd 4th last 5 except but every Nil weekend", str),
        (parse_date_ranges, "0 1 15 31 00 2027 0000 9999 Mar feb 2027-03-15 3/4/27 15/03 Mon 1st 12:00", str),
        (
            parse_frequency,
            "0 2 0.5 99999 every weeks a month twice x F4 alle Tage Mon",
            lambda value: f"{value or ''}",
        ),
        (parse_hours, "Mon Sat Di 9-5 10 1 24 5-7pm 0-0 noon 12:60 closed except daily h", str),
        (parse_standing_days, "Mon Sat Do week A 2 w1 2nd", str),
        (parse_time_span, "9-5 9 17:30 0 24 12am 2400 noon 1pm h", lambda value: f"{value or ''}"),
        (
            parse_location,
            "12.5 77,2 0 91 1e-07 1e+99 N W lat geo: https://m.example/?q= @",
            lambda point: f"{point or ''}",
        ),
    ],
)
def test_random_words(parse, words, write):
    chance, values = random.Random(7), 0
    for _ in range(3_000):
        pairs = ((chance.choice(words.split()), chance.choice(MARKS)) for _ in range(chance.randint(1, 4)))
        try:
            value = parse("".join(word + mark for word, mark in pairs))
        except NotationError as error:
            assert "“" in str(error)
        else:
            values += 1
            assert parse(write(value)) == value
    assert values > 10
