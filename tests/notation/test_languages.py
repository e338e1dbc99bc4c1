import pytest

from scheduler.notation import (
    AmbiguousLanguage,
    NotationError,
    language_of,
    parse_date_ranges,
    parse_weekday_rules,
)


@pytest.mark.parametrize(
    ("text", "canonical"),
    [
        ("Montag und Donnerstag", "Mon, Thu"),
        ("Mo, Di", "Mon, Tue"),
        ("Di-Do", "Tue, Wed, Thu"),
        ("Mi", "Wed"),
        ("le lundi", "Mon"),
        ("sam, di", "Sat, Sun"),
        ("dernier samedi du mois", "last Sat"),
        ("miércoles y sábado", "Wed, Sat"),
        ("segunda-feira, terça", "Mon, Tue"),
        ("às quartas", "Wed"),
    ],
)
def test_weekdays(text, canonical):
    assert str(parse_weekday_rules(text)) == canonical


@pytest.mark.parametrize("text", ["Di", "Do", "Sa, Di", "Mi-Do"])
def test_a_word_of_two_languages_is_never_guessed(text):
    with pytest.raises(AmbiguousLanguage, match="in German and"):
        parse_weekday_rules(text)


def test_a_column_settles_its_language():
    assert language_of(["Mo", "Di", "Do", "", "Nil"]) == "German"
    assert language_of(["Di", "Sa"]) is None
    assert str(parse_weekday_rules("Di", "German")) == "Tue"
    assert str(parse_weekday_rules("Di", "French")) == "Sun"


@pytest.mark.parametrize("text", ["Montag, mardi", "segunda terça-feira", "jeden zweiten Dienstag"])
def test_a_mixture_or_a_possible_ordinal_is_refused(text):
    with pytest.raises(NotationError, match=f"“{text}”"):
        parse_weekday_rules(text)


@pytest.mark.parametrize(
    ("text", "canonical"),
    [
        ("Freitag, 1. Januar 2027", "2027-01-01"),
        ("3. März 2027", "2027-03-03"),
        ("1er août 2027", "2027-08-01"),
        ("du 14 au 16 juillet 2027", "2027-07-14 to 2027-07-16"),
        ("25 de diciembre de 2027", "2027-12-25"),
        ("1º de março de 2027", "2027-03-01"),
        ("2027年1月2日", "2027-01-02"),
    ],
)
def test_dates(text, canonical):
    assert str(parse_date_ranges(text)) == canonical
