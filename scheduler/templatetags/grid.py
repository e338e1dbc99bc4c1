"""The grid's rows and cells. A page holds thousands, which a template loop would draw too slowly."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import date
from functools import lru_cache
from html import escape
from itertools import groupby

from django import template
from django.utils.safestring import SafeString, mark_safe

from scheduler.display.cells import FREE_CELL, VISIT_CELL, GridCell
from scheduler.display.differences import ChangedRow
from scheduler.display.grid import DayColumn, Grid
from scheduler.display.labels import day_label
from scheduler.display.legend import legend
from scheduler.display.punctuality import Punctuality, class_spacing, plan_notes
from scheduler.display.rows import Row
from scheduler.display.travel import time_label

register = template.Library()
register.filter("legend", legend)
register.filter("notes", plan_notes)
register.simple_tag(class_spacing)

ADDED = '<td class="added" title="Added">+</td>'
REMOVED = '<td class="removed" title="Removed">–</td>'


@register.simple_tag
def day_headings(grid: Grid, columns: Sequence[DayColumn]) -> SafeString:
    replanned_from = grid.problem.replan.start if grid.problem.replan else None
    headings = []
    for column in columns:
        day, label = column.day, day_label(column.day)
        title = f' title="{escape(column.note)}"' if column.off else ""
        looks = f"{'off' if column.off else ''}{' replanned' * (day == replanned_from)}"
        headings.append(
            f'<th scope="col" data-day="{day}" data-label="{label}"{title} class="{looks}">'
            f"<small>{label[:2]}</small>{day.day}</th>"
        )
    return mark_safe("".join(headings))


@register.simple_tag
def grid_rows(
    grid: Grid, rows: Iterable[Row], columns: Sequence[DayColumn], outcomes: Mapping[str, Mapping[date, str]]
) -> SafeString:
    blanks = {column.day: column.blank for column in columns}
    blank_cells = {day: _html(cell) for day, cell in blanks.items()}
    starts = _starts_by_code(grid, columns)

    def drawn(row: Row) -> tuple[Row, str, str]:
        code, own, cells = row.customer.code, row.own_cells(), blank_cells.copy()
        for day, cell in own.items():
            if day in cells:
                cells[day] = _html(cell)
        for day, start in starts.get(code, ()):
            cells[day] = _html(own.get(day, blanks[day]), start=start)
        for day, outcome in outcomes.get(code, {}).items() if outcomes else ():
            if day in cells:
                cells[day] = _html(own.get(day, blanks[day]), outcome)
        total = (
            f'<td class="total short">{row.total}/{row.required}'
            if row.miscounted
            else f'<td class="total">{row.total}'
        )
        return row, f"({row.required}) ", f"{''.join(cells.values())}{total}</td>"

    return mark_safe("".join(_by_class(grid, map(drawn, rows), len(columns) + 1)))


@register.simple_tag
def difference_rows(
    grid: Grid, differences: Iterable[ChangedRow], columns: Sequence[DayColumn]
) -> SafeString:
    blank_cells = {column.day: _html(column.blank) for column in columns}

    def drawn(each: ChangedRow) -> tuple[Row, str, str]:
        changed = dict.fromkeys(each.kept, _html(VISIT_CELL))
        changed |= dict.fromkeys(each.added, ADDED) | dict.fromkeys(each.removed, REMOVED)
        return each.row, "", "".join(changed.get(day, blank) for day, blank in blank_cells.items())

    return mark_safe("".join(_by_class(grid, map(drawn, differences), len(columns))))


@register.simple_tag
def day_totals(columns: Sequence[DayColumn]) -> SafeString:
    def cell(column: DayColumn) -> str:
        if column.off and not column.total:
            return '<td class="off"></td>'
        least, most = column.limits
        return f'<td title="Allowed: {least} to {most}"{_short_if(column.broken)}>{column.total}</td>'

    return mark_safe("".join(map(cell, columns)))


@register.simple_tag
def day_distances(columns: Sequence[DayColumn]) -> SafeString:
    return mark_safe(
        "".join(f"<td>{each.distance.km:.0f}</td>" if each.distance else _no_figure(each) for each in columns)
    )


@register.simple_tag
def day_ends(grid: Grid, columns: Sequence[DayColumn]) -> SafeString:
    def cell(column: DayColumn) -> str:
        if (times := grid.times(column.day)) is None:
            return _no_figure(column)
        return f'<td title="{times.label}"{_short_if(column.ends_late)}>{time_label(times.back)}</td>'

    return mark_safe("".join(map(cell, columns)))


@register.filter
def punctuality(grid: Grid) -> str:
    return str(Punctuality.of(grid))


@register.filter
def css_class(cell: GridCell) -> str:
    return f"{cell.look}{' pinned' * cell.pinned}{' appointment' * (cell.appointment is not None)}"


def _by_class(grid: Grid, drawn: Iterable[tuple[Row, str, str]], width: int) -> Iterator[str]:
    """`drawn` has each row, what precedes its name, and its cells. Long class names get a line each."""
    for (class_name, colour), rows in groupby(
        drawn, lambda each: (each[0].customer.class_name, each[0].colour)
    ):
        chip, looks = f'<span class="chip">{escape(class_name)}</span> ', f"c{colour} first"
        if not grid.has_short_class_names:
            cells = f'<th scope="row">{chip}</th><td colspan="{width}"></td>'
            yield f'<tr class="{looks} class-name">{cells}</tr>'
            chip, looks = "", f"c{colour}"
        for row, before_name, cells in rows:
            code, name, how_often = escape(row.customer.code), escape(row.customer.name), row.how_often
            yield (
                f'<tr class="{looks}" data-code="{code}">'
                f'<th scope="row" title="{code} {name}{how_often and ": "}{how_often}">'
                f"{chip}{code} <span>{before_name}{name}</span></th>{cells}</tr>\n"
            )
            looks = f"c{colour}"


def _starts_by_code(grid: Grid, columns: Sequence[DayColumn]) -> dict[str, list[tuple[date, int]]]:
    starts: dict[str, list[tuple[date, int]]] = {}
    for times in filter(None, (grid.times(column.day) for column in columns)):
        for stop in times.stops:
            starts.setdefault(stop.code, []).append((times.day, stop.start))
    return starts


def _short_if(is_broken: bool) -> str:
    return ' class="short"' if is_broken else ""


def _no_figure(column: DayColumn) -> str:
    return '<td class="off"></td>' if column.off else "<td></td>"


@lru_cache(maxsize=4096)
def _html(cell: GridCell, outcome: str = "", start: int | None = None) -> str:
    if cell == FREE_CELL and not outcome:
        return "<td></td>"
    time = "" if start is None or start == cell.appointment else time_label(start)
    title = outcome.capitalize() or " · ".join(filter(None, (time, cell.remark)))
    looks = " ".join(filter(None, (css_class(cell), outcome)))
    attributes = f' title="{title}"' if title else ""
    return f'<td class="{looks}"{attributes}>{cell.symbol}</td>'
