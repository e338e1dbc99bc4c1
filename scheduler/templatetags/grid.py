"""The grid's cells. A page holds thousands, which a template loop would draw too slowly."""

from collections.abc import Mapping, Sequence
from datetime import date
from functools import cache

from django import template
from django.utils.html import format_html
from django.utils.safestring import SafeString, mark_safe

from scheduler.display import grid
from scheduler.display.differences import ChangedRow
from scheduler.display.grid import VISIT_SYMBOL, Cell, Column, Look, Row

register = template.Library()
register.filter("legend", grid.legend)

ADDED = '<td class="added" title="Added">+</td>'
REMOVED = '<td class="removed" title="Removed">–</td>'


@register.simple_tag
def row_cells(row: Row, columns: Sequence[Column], outcomes: Mapping[str, Mapping[date, str]]) -> SafeString:
    marked = outcomes.get(row.customer.code, {}) if outcomes else {}
    return mark_safe("".join(_html(row.cell(column), marked.get(column.day, "")) for column in columns))


@register.simple_tag
def difference_cells(difference: ChangedRow, columns: Sequence[Column]) -> SafeString:
    changed = dict.fromkeys(difference.added, ADDED) | dict.fromkeys(difference.removed, REMOVED)
    return mark_safe(
        "".join(changed.get(each.day) or _html(_unchanged(difference, each)) for each in columns)
    )


@register.filter
def css_class(cell: Cell) -> str:
    return f"{cell.look} pinned" if cell.pinned else cell.look


def _unchanged(difference: ChangedRow, column: Column) -> Cell:
    if column.day in difference.kept:
        return Cell(VISIT_SYMBOL, Look.VISIT)
    return Cell(column.symbol, Look.OFF if column.off else Look.FREE)


@cache
def _html(cell: Cell, outcome: str = "") -> str:
    if outcome:
        title = outcome.capitalize()
        return format_html(
            '<td class="{} {}" title="{}">{}</td>', css_class(cell), outcome, title, cell.symbol
        )
    if cell.look == Look.FREE:
        return "<td></td>"
    title = format_html(' title="{}"', cell.remark) if cell.remark else ""
    return format_html('<td class="{}"{}>{}</td>', css_class(cell), title, cell.symbol)
