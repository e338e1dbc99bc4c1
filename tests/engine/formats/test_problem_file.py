import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from scheduler.engine import ProblemError, check, limits, problem_from_json, problem_to_json, read_problem
from tests.engine.cases import EXPECTED, SAMPLES, customer, random_replan, random_timed, sample, small

PROBLEM = small(customer("a", name="Café Müller"))
TEXT = json.dumps(problem_to_json(PROBLEM), ensure_ascii=False, indent=1)
FUZZ = settings(derandomize=True, max_examples=300, deadline=None, database=None)


def refusal(raw):
    with pytest.raises(ProblemError) as caught:
        read_problem(raw if isinstance(raw, bytes) else raw.encode())
    return str(caught.value)


@pytest.mark.parametrize("name", EXPECTED)
def test_samples_are_written_back_as_they_were(name):
    assert problem_to_json(sample(name)) == json.loads((SAMPLES / f"{name}.json").read_text())


@pytest.mark.parametrize("seed", range(20))
@pytest.mark.parametrize("make", [random_replan, random_timed])
def test_problems_survive_a_round_trip(make, seed):
    problem = make(seed)
    assert read_problem(json.dumps(problem_to_json(problem)).encode()) == problem


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_any_unicode_encoding_reads_alike(encoding):
    assert read_problem(TEXT.replace("\n", "\r\n").encode(encoding)) == PROBLEM


def test_an_hour_needs_no_leading_zero():
    assert problem_from_json(json.loads(TEXT) | {"workday": ["9:05", "24:00"]}).workday == (545, 1440)


def test_whole_floats_and_nulls_read_like_the_plain_forms():
    text = TEXT.replace('"max_per_day": 9', '"max_per_day": 9.0, "base": null')
    assert read_problem(text.encode()) == PROBLEM


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('"mode"', '"mood"', "mood: there is no such key"),
        ('"max_per_day"', '"max_per_days"', "Did you mean max_per_day?"),
        ('"mode": "weighted",', "", "mode: it is missing"),
        ('"weighted"', '"Weighted"', "Use one of weighted, preemptive"),
        ('"min_per_day": 0', '"min_per_day": 0, "min_per_day": 1', '"min_per_day": this key is repeated'),
        (": 9", ": NaN", "max_per_day: found NaN"),
        (": 9", ": 1e999", "max_per_day: found Infinity"),
        (": 9", ": " + "9" * 5000, "max_per_day: found Infinity"),
        (": 9", ": 9.5", "Use a whole number"),
        (": 9", ": true", "max_per_day: found true"),
        (": 9", ': "9"', "without quotes"),
        (": 9", ": 9,", "Line 5, column"),
        ("2027-03-06", "06/03/2027", "end: found"),
        ("2027-03-06", "2027-02-30", "Use a real date"),
        ("2027-03-06", "2027-W09-6", "Use a real date"),
        ("2027-03-06", "3027-03-06", "Use at most 400"),
        ('"a"', "7", "customers[0].code: found 7"),
        ("Café", "\\ud800", "customers[a].name"),
    ],
)
def test_a_mistake_is_named(old, new, message):
    assert message in refusal(TEXT.replace(old, new))


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: " \n", "empty"),
        (lambda: "[]", "Use an object"),
        (lambda: TEXT.encode("cp1252"), "Save the file as UTF-8"),
        (lambda: "[" * 100_000 + "]" * 100_000, "nested too deeply"),
        (lambda: '{"customers": [' + '{"code": "a", "class": "A"},' * 1_000_000, "too many records"),
        (lambda: b" " * (limits.MAX_FILE_BYTES + 1), "over 32 MB"),
    ],
)
def test_a_file_that_is_no_problem_is_refused(make, message):
    assert message in refusal(make())


SQUARE = [[0, 1], [1, 0]]


@pytest.mark.parametrize(
    ("of_problem", "of_customer", "message"),
    [
        ({}, {"hours": {"mon": [["17:00", "09:00"]]}}, "customers[a].hours.mon: it ends at 09:00, before"),
        ({}, {"hours": {"monday": []}}, "customers[a].hours.monday: there is no such key. Did you mean mon?"),
        ({}, {"hours": {"mon": ["09:00", "17:00"]}}, "customers[a].hours.mon[0]: found"),
        ({}, {"visits": 2, "every_days": 7}, "customers[a].every_days: it cannot stand beside visits"),
        ({}, {"every_days": 7, "min_gap": 2}, "customers[a].min_gap: it cannot stand beside every_days"),
        ({}, {"every_days": 0}, "customers[a].every_days: 0 is out of range. Use 1 to 1,096."),
        ({}, {"every_days": 7, "max_shift": -1}, "customers[a].max_shift: -1 is out of range"),
        ({}, {"every_days": 7, "skip_days_off": "yes"}, "customers[a].skip_days_off: found"),
        ({}, {"leeway": 1}, "customers[a].leeway: it needs every_days"),
        ({}, {"due": "2027-03-01"}, "customers[a].due: only a customer with every_days"),
        ({}, {"every_days": 7, "due": []}, "customers[a].due: found a list of 0"),
        ({}, {"every_days": 7, "due": ["2027-03-01", "2027-03-08"]}, "are not within one interval"),
        ({}, {"every_days": 7, "due": ["2027-02-28", "2027-03-02"]}, "due: 2027-02-28 is before the start"),
        ({}, {"minutes": -5}, "customers[a].minutes: -5 is out of range"),
        ({}, {"appointments": {"2027-04-01": "10:00"}}, "appointments: 2027-04-01 is outside the period"),
        ({"classes": [{"name": "A", "weight": 1}]}, {}, "classes[A].visits: it is missing"),
        ({"workday": ["18:00", "09:00"]}, {}, "workday: it ends at 09:00"),
        ({"lunch": ["12:00", "24:01"]}, {}, 'lunch[1]: found "24:01". Use a time from'),
        ({"day_hours": {"2027-03-01": ["13:00", "01:00"]}}, {}, "day_hours[2027-03-01]: it ends at 01:00"),
        ({"speed_kmh": 0}, {}, "speed_kmh: 0 is out of range"),
        ({"matrix": {"km": SQUARE}}, {}, "matrix.minutes: it is missing"),
        ({"matrix": {"km": SQUARE, "minutes": [[0, 1], [1]]}}, {}, "matrix.minutes[1]: its length is 1."),
        (
            {"matrix": {"km": [[0, -1], [1, 0]], "minutes": SQUARE}},
            {},
            "matrix.km[0][1]: -1.0 is out of range",
        ),
        ({"matrix": {"km": [[0, 1], [None, 0]], "minutes": SQUARE}}, {}, "matrix.km[1][0]: found null"),
        ({"matrix": {"km": [[0]], "minutes": [[0]]}}, {}, "Use 2: the base, and then each customer."),
    ],
)
def test_a_mistake_in_intervals_the_clock_or_a_matrix_is_named(of_problem, of_customer, message):
    data = json.loads(TEXT) | of_problem
    data["customers"][0] |= of_customer
    assert message in refusal(json.dumps(data))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_a_matrix_that_is_too_large_is_refused_by_its_first_row(encoding):
    first_row = json.dumps([0] * (limits.MAX_MATRIX_PLACES + 1))
    unfinished = f'{{"matrix": {{"km": [{first_row}, '.encode(encoding)
    assert refusal(unfinished).startswith("matrix: 2,502 places is too many. Use at most 2,501")


SCALARS = st.sampled_from(
    [None, True, -1, 0, 1, 2.5, 10**30, "", "A", "09:30", "2027-03-02", "0001-01-01", "9999-12-31"]
)
VALUES = st.recursive(
    SCALARS | st.floats() | st.text(max_size=3),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(SCALARS.map(str), inner, max_size=2),
    max_leaves=4,
)


def places(node):
    for key in node if isinstance(node, dict) else range(len(node)):
        yield node, key
        if isinstance(node[key], dict | list):
            yield from places(node[key])


@FUZZ
@given(st.integers(0, 30), st.integers(0, 10_000), VALUES)
def test_any_value_anywhere_gives_a_usable_problem_or_a_message(seed, place, value):
    data = problem_to_json(random_timed(seed) if seed % 3 else random_replan(seed)) | {
        "base": [1, 2],
        "km_weight": 0,
    }
    spots = list(places(data))
    node, key = spots[place % len(spots)]
    node[key] = value
    try:
        problem = read_problem(json.dumps(data).encode())
    except ProblemError as error:
        assert str(error).endswith((".", "?"))
    else:
        assert problem_from_json(problem_to_json(problem)) == problem
        assert check(problem, {}).objective == 0


@FUZZ
@given(st.integers(0, len(TEXT)), st.integers(0, 9), st.binary(max_size=6))
def test_damaged_bytes_give_a_problem_or_a_message(start, length, junk):
    raw = TEXT.encode()
    try:
        assert read_problem(raw[:start] + junk + raw[start + length :]).customers
    except ProblemError as error:
        assert str(error).endswith((".", "?"))
