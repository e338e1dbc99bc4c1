"""Settles what each column holds, from its values as well as its heading. What the user chose stays."""

from scheduler.exchange.tables import Answers, Table

from . import by_values, doubts, ticks
from .code import settle_code
from .own_columns import keep_the_rest
from .state import Roles


def settle_roles(table: Table, answers: Answers, keeps_own_columns: bool = False) -> Roles:
    """Changes the table's mapping, and adds its questions and notes."""
    roles = Roles(table, answers)
    by_values.split_merged_headings(roles)
    doubts.set_aside(roles)
    roles.codes_from_names = settle_code(table, roles.samples, roles.free, roles.replies)
    ticks.find_weekday_columns(roles)
    ticks.find_week_columns(roles)
    by_values.go_by_values(roles)
    ticks.settle_weekdays(roles)
    doubts.drop_lone_parts(roles)
    by_values.settle_axes(roles)
    doubts.note_doubts(roles)
    if keeps_own_columns:
        keep_the_rest(roles)
    return roles
