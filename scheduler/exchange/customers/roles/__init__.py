"""Settles what each column holds, from its values as well as its heading. What the user chose stays."""

from scheduler.exchange.tables import Answers, Table

from . import by_values, doubts, ticks
from .code import settle_code
from .draft import Draft
from .own_columns import keep_the_rest


def settle_roles(table: Table, answers: Answers, keeps_own_columns: bool = False) -> Draft:
    """Changes the table's mapping, and adds its questions and notes."""
    draft = Draft(table, answers)
    by_values.split_merged_headings(draft)
    doubts.set_aside(draft)
    draft.codes_from_names = settle_code(table, draft.samples, draft.free, draft.replies)
    ticks.find_weekday_columns(draft)
    ticks.find_week_columns(draft)
    by_values.go_by_values(draft)
    ticks.settle_weekdays(draft)
    doubts.drop_lone_parts(draft)
    by_values.settle_axes(draft)
    doubts.note_doubts(draft)
    if keeps_own_columns:
        keep_the_rest(draft)
    return draft
