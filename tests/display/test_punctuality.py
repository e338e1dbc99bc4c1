import pytest

from scheduler.display.labels import Note
from scheduler.display.legend import legend
from scheduler.display.punctuality import Punctuality, class_spacing, plan_notes, price_of
from scheduler.engine import Customer, DayOff, Problem, VisitClass
from tests.display.plans import grid_of
from tests.factories import march


def weekly(days, skips=False, leeway=0, closed=(), left_out=(), **labels):
    """A shop that is due on the five Mondays of March, of which the 15th is a holiday."""
    classes = (VisitClass("Weekly", None, 1, every_days=7, leeway=leeway, skip_days_off=skips),)
    shop = Customer(
        "S1",
        "Weekly",
        "Kirana",
        due=(march(1),),
        closed=frozenset(map(march, closed)),
        skipped=frozenset(map(march, left_out)),
    )
    problem = Problem(march(1), march(31), 0, 9, classes, (shop,), days_off={march(15): DayOff.HOLIDAY})
    return grid_of(problem, {march(day): ["S1"] for day in days}, holidays={march(15): "Holi"}, **labels)


def counted(days):
    """Three visits in twelve days, ideally four apart."""
    classes = (VisitClass("A", 3, 1, min_gap=1, ideal_gap=4),)
    problem = Problem(march(1), march(12), 0, 9, classes, (Customer("C1", "A"),))
    return grid_of(problem, {march(day): ["C1"] for day in days})


@pytest.mark.parametrize(
    ("grid", "words"),
    [
        (weekly([1, 8, 16, 22, 29]), "80% of visits on their day; 1 moved by Holi"),
        (
            weekly([1, 10, 16, 22, 29]),
            "60% of visits on their day; 1 moved by Holi, 1 other 2 days early or late",
        ),
        (
            weekly([1, 9, 16, 22, 29], closed=[8]),
            "60% of visits on their day; 1 moved by customers' closed days, 1 by Holi",
        ),
        (weekly([1, 8, 22, 29], skips=True), "All visits on their day"),
        (weekly([1, 9, 16, 22, 29], leeway=1), "All visits on time"),
        (weekly([1, 8, 17, 22, 29], leeway=1), "80% of visits on time; the rest 1 day early or late"),
        (counted([2, 6, 10]), "All visits evenly spaced"),
        (counted([2, 5, 10]), "All visits evenly spaced, to within one working day"),
        (counted([2, 3, 9]), "33% of visits evenly spaced; the rest about 2 days early or late"),
        (counted([]), ""),
    ],
)
def test_deviation_is_said_by_what_it_means(grid, words):
    assert str(Punctuality.of(grid)) == words


def test_each_class_has_its_own_words():
    grids = (counted([2, 5, 10]), counted([2, 6, 10]), counted([]), weekly([1, 8, 16, 22, 29]))
    assert [class_spacing(grid, grid.classes[0]) for grid in grids] == [
        "every 3 to 5 working days",
        "every 4 working days",
        "no visits",
        "80% on their day",
    ]


def test_a_price_compares_two_plans():
    even, uneven = counted([2, 6, 10]), counted([2, 4, 8])
    assert price_of(even, even) == "Its visits are as evenly spaced."
    assert price_of(even, uneven) == (
        "The price: 33% of visits evenly spaced instead of 100%, and the rest about 2 days early or late."
    )


def test_skipped_visits_are_listed_after_what_was_carried_forward():
    carried = Note("Carried forward: 1 customer", ["S2"])
    grid = weekly([1, 8, 22, 29], skips=True, notes=[carried])
    assert plan_notes(grid) == [
        carried,
        Note("1 due visit is skipped, for Holi", ["S1 Kirana: due Mon 15 Mar (Holi)"]),
    ]
    assert [meaning for _, meaning in legend(grid)] == ["Visit", "Due, but skipped", "General holiday"]


def test_a_visit_left_out_for_lack_of_room_is_not_blamed_on_the_holiday():
    [note] = plan_notes(weekly([1, 8, 22, 29], left_out=[15]))
    assert note.summary == "1 due visit is skipped, for lack of room"


def test_a_moved_visit_leaves_a_mark_on_its_due_date():
    cells = weekly([1, 8, 16, 22, 29]).rows["S1"].own_cells()
    assert [cells[march(day)].remark for day in (8, 15, 16)] == ["", "Due on this day", "Early or late"]
    assert weekly([1, 8, 16, 22, 29]).rows["S1"].remark_on(march(16)) == "Due Mon 15 Mar"


def test_a_visit_that_is_carried_forward_is_not_called_skipped_too():
    shop = Customer("S1", "Often", due=(march(1),), skipped=frozenset([march(22)]))
    problem = Problem(march(1), march(31), 0, 9, (VisitClass("Often", None, 1, every_days=21),), (shop,))
    carried = Note("Carried forward for lack of room: 1 customer", ["S1"])
    grid = grid_of(problem, {march(1): ["S1"]}, notes=[carried])
    assert list(grid.rows["S1"].checked.lapsed) == [march(22)]
    assert plan_notes(grid) == [carried]
