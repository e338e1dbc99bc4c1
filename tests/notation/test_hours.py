import pytest

from scheduler.notation import NotationError, parse_day_count, parse_hours, parse_minutes, parse_time_span


@pytest.mark.parametrize(
    ("text", "canonical"),
    [
        ("Tue, Thu 14:00-16:00", "Tue, Thu 14:00-16:00"),
        ("Mon-Sat 10-1, 5-7 pm", "Mon-Sat 10:00-13:00, 17:00-19:00"),
        ("Mon-Sat 10-1 and 5-7", "Mon-Sat 10:00-13:00, 17:00-19:00"),
        ("mon–fri: 9.30am to 5 p.m.\nsat 9-noon", "Mon-Fri 09:30-17:00; Sat 09:00-12:00"),
        ("11-1 pm (Mon, Wed)", "Mon, Wed 11:00-13:00"),
        ("Mon 8-10 pm", "Mon 20:00-22:00"),
        ("Mon 6 pm - midnight", "Mon 18:00-24:00"),
        ("0900-1700", "Mon-Sun 09:00-17:00"),
        ("9-5, closed Sun", "Mon-Sat 09:00-17:00"),
        ("Mon-Fri 9-5, Sat & Sun closed", "Mon-Fri 09:00-17:00"),
        ("Mon-Sat 9-5 except Wed", "Mon, Tue, Thu-Sat 09:00-17:00"),
        ("Mon-Wed 10-1; Wed 5-7 pm", "Mon, Tue 10:00-13:00; Wed 10:00-13:00, 17:00-19:00"),
        ("Thu and Mon", "Mon, Thu"),
        ("Mon all day, Sat 10-12", "Mon all day; Sat 10:00-12:00"),
        ("Mo-Fr 9-12 und 14-18 Uhr", "Mon-Fri 09:00-12:00, 14:00-18:00"),
        ("du lundi au vendredi de 9h à 12h30", "Mon-Fri 09:00-12:30"),
        ("lunes a viernes de 10:00 a 14:00", "Mon-Fri 10:00-14:00"),
        ("2ª a 6ª das 9h às 18h", "Mon-Fri 09:00-18:00"),
        *[(always, "") for always in ("", "Any day", "anytime", "24/7", "daily", "N/A")],
    ],
)
def test_spellings(text, canonical):
    assert str(parse_hours(text)) == canonical
    assert parse_hours(canonical) == parse_hours(text)


def test_hours_as_a_problem_file_has_them():
    assert parse_hours("Tue 10-1, 5-7 pm").as_json() == {"tue": [["10:00", "13:00"], ["17:00", "19:00"]]}


@pytest.mark.parametrize(
    ("text", "fix"),
    [
        ("Mon 5-7", "17:00-19:00"),
        ("Mon 2:00-4:00", "am or pm"),
        ("Mon 22:00-02:00", "within one day"),
        ("Mon 9-25", "00:00 to 24:00"),
        ("Mon 10-12, Thu", "which hours go with which days"),
        ("Mon-Fri 9-5, Wed 9-12", "Wed hours that overlap"),
        ("Sun closed", "Name the open ones"),
        ("closed Sun, Mon-Fri 9-5", "Name the open ones"),
        ("2nd Sat 10-12", "Write them as in"),
        ("mornings", "Write them as in"),
        ("Mon after 5", "Write them as in"),
        ("Di 9-12", "in full"),
    ],
)
def test_what_is_unclear_is_given_its_fix(text, fix):
    with pytest.raises(NotationError, match=fix):
        parse_hours(text)


def test_a_workday_and_its_lunch():
    assert str(parse_time_span("9-6")) == "09:00-18:00"
    assert str(parse_time_span("1-2", after=600)) == "13:00-14:00"
    assert str(parse_time_span("11:30-12", after=600)) == "11:30-12:00"


def test_lengths():
    texts = ["30", "45 min", "1.5 h", "1:30", "1h15", "2 Std.", ""]
    assert list(map(parse_minutes, texts)) == [30, 45, 90, 90, 75, 120, None]
    assert list(map(parse_day_count, ["0", "± 3 days", "2 weeks", ""])) == [0, 3, 14, None]
    for text in ("1.5", "721", "long"):
        with pytest.raises(NotationError, match=f"“{text}”"):
            parse_minutes(text)
