import re

import pytest

from scheduler.notation import (
    Frequency,
    NotationError,
    Unit,
    parse_frequency,
    parse_frequency_and_days,
    unit_in,
)


def each(expected):
    return [(text, value) for value, texts in expected.items() for text in texts.split("|")]


@pytest.mark.parametrize(
    ("text", "visits"),
    each(
        {
            0: "0|0 a month",
            1: "monthly|every month|once a month|12 a year|monatlich|mensuel|una vez al mes|mensal",
            2: "2x|twice a month|2/month|2.0|2 visits|zweimal im Monat|2 fois par mois|duas vezes por mês",
            4: "4 a month|F4|4 times|4 calls per month|4x monthly|four times a month",
        }
    ),
)
def test_counts(text, visits):
    assert parse_frequency(text) == Frequency(visits)


@pytest.mark.parametrize(
    ("text", "days"),
    each(
        {
            1: "daily|täglich",
            7: "weekly|Every week|once a week|1/wk|wöchentlich|hebdomadaire|semanal|toutes les semaines",
            14: "fortnightly|every other week|every 2nd week|14-tägig|alle zwei Wochen|quincenal|quinzenal",
            30: "every 30 days|30 days|cada 30 días|a cada 30 dias",
            42: "every 6 weeks|6-weekly|once in six weeks|6 wks|toutes les 6 semaines|6-wöchentlich",
            61: "0.5|0,5|0.5 a month|every 2 months|bimestral|6 a year",
            91: "quarterly|every 3 months|4 a year|vierteljährlich|trimestriel",
            182: "twice a year|half-yearly|every 6 months|2x pro Jahr|deux fois par an|semestral",
            365: "yearly|annual|once a year",
        }
    ),
)
def test_intervals(text, days):
    assert parse_frequency(text) == Frequency(every_days=days)


@pytest.mark.parametrize(
    "text", ["twice a week", "2/week", "weekly twice", "2 veces a la semana", "2x pro Woche"]
)
def test_twice_a_week(text):
    assert parse_frequency(text) == Frequency(every_days=7, times=2)


def test_every_frequency_is_written_so_that_it_reads_back_in_any_unit():
    every = [
        *(Frequency(visits) for visits in range(32)),
        *(Frequency(every_days=days) for days in range(1, 1097)),
        *(Frequency(every_days=7, times=times) for times in range(1, 8)),
    ]
    assert [parse_frequency(str(frequency), Unit.WEEKS) for frequency in every] == every


@pytest.mark.parametrize(
    ("heading", "two"),
    [
        ("Visit frequency (days)", "every 2 days"),
        ("Cycle in weeks", "fortnightly"),
        ("Interval (Monate)", "every 2 months"),
        ("Calls per week", "twice a week"),
        ("Besuche pro Jahr", "twice a year"),
        ("Visits/Month", "2 a month"),
        ("Weekly visits", "twice a week"),
        ("Visitas al año", "twice a year"),
    ],
)
def test_a_heading_gives_bare_numbers_their_unit(heading, two):
    assert str(parse_frequency("2", unit_in(heading))) == two
    assert unit_in("Frequency") is None


@pytest.mark.parametrize(
    ("text", "frequency", "days"),
    [
        ("Every Monday", "weekly", "Mon"),
        ("Alternate Tuesday", "fortnightly", "Tue"),
        ("Mon & Thu", "twice a week", "Mon, Thu"),
        ("tous les lundis", "weekly", "Mon"),
    ],
)
def test_a_frequency_may_name_its_days(text, frequency, days):
    assert list(map(str, parse_frequency_and_days(text))) == [frequency, days]
    with pytest.raises(NotationError, match="as the standing day"):
        parse_frequency(text)


@pytest.mark.parametrize(
    "text",
    [
        "bi-weekly",
        "bimonthly",
        "45",
        "-1",
        "1-2",
        "often",
        "every 0 days",
        "every 9 years",
        "every 2nd Tue",
        "1,000",
    ],
)
def test_what_is_unclear_is_named(text):
    with pytest.raises(NotationError, match=f"“{text}”"):
        parse_frequency(text)


@pytest.mark.parametrize(
    ("text", "remedies"),
    [
        ("1st and 3rd Monday", {"Alternate Mon": "fortnightly", "2 a month": "2 a month"}),
        ("Sat (2nd & 4th)", {"Alternate Sat": "fortnightly", "2 a month": "2 a month"}),
        ("last Friday of the month", {"1 a month": "1 a month"}),
    ],
)
def test_weeks_of_the_month_get_remedies_that_can_be_typed(text, remedies):
    with pytest.raises(NotationError, match="weeks of a month") as refusal:
        parse_frequency_and_days(text)
    offered = re.findall("“(.*?)”", str(refusal.value))[1:]
    assert {each: str(parse_frequency_and_days(each)[0]) for each in offered} == remedies
