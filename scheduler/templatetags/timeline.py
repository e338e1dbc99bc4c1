"""A day's stops as a list, and its times as a bar. A month has too many for a template loop."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import cache
from html import escape
from itertools import chain

from django import template
from django.utils.safestring import SafeString, mark_safe

from scheduler.display.day_times import Activity, DayTimes, StopTimes, Stretch
from scheduler.display.grid import DayColumn, Grid
from scheduler.display.labels import counted, day_label
from scheduler.display.rows import Row
from scheduler.display.travel import duration_label, time_label
from scheduler.engine.diagnosis.words import listed

register = template.Library()
LONG_WAIT = 30  # minutes that are worth a line of their own


@register.simple_tag
def day_cards(grid: Grid, groups: Iterable[Iterable[DayColumn]], map_url: str) -> SafeString:
    """The cards of a group share one place on the page."""
    names = cache(_name)  # a customer's line is the same on each of its days
    cards = ("".join(_card(grid, column, map_url, names) for column in group) for group in groups)
    return mark_safe("".join(f"<div>{each}</div>\n" for each in cards))


@register.simple_tag
def day_timeline(times: DayTimes) -> SafeString:
    """The bar is as wide as the workday, so an early finish shows as room to spare. It needs timeline.css."""
    opening, closing = times.workday
    width = max(closing, times.back, opening + 1) - opening
    overtime = (
        f'<rect class="overtime" x="{closing - opening}" y="8" width="{times.back - closing}" height="2"/>'
    )
    return mark_safe(
        f'<svg class="timeline" viewBox="0 0 {width} 10" preserveAspectRatio="none" role="img" '
        f'aria-label="{times.label}: {times.summary}">'
        f"{''.join(_bar(stretch, opening) for stretch in times.timeline)}"
        f"{overtime if times.back > closing else ''}</svg>"
    )


def _card(grid: Grid, column: DayColumn, map_url: str, names: Callable[[Row], str]) -> str:
    day, times = day_label(column.day), grid.times(column.day)
    facts = escape(column.note) if column.off else counted(column.total, "visit")
    if not column.codes:
        return f'<section class="card idle"><h2>{day}</h2> <p class="muted">{facts}</p></section>'
    if column.distance:
        figure = f'{column.distance.figure}<span class="sr-only"> on {day}</span>'
        facts += f' · <a href="{map_url}?day={column.day}">{figure}</a>'
    clock = ""
    if times:
        late = ' <span class="badge bad">Ends late</span>' * column.ends_late
        clock = (
            f'{day_timeline(times)}<p class="muted spent"><b>{times.label}</b>{late} · {times.summary}</p>'
        )
    stops = "".join(_stop_lists(grid, column, names))
    return f'<section class="card"><h2>{day}</h2> <p class="muted">{facts}</p> {clock}{stops}</section>'


def _stop_lists(grid: Grid, column: DayColumn, names: Callable[[Row], str]) -> Iterator[str]:
    times, number = grid.times(column.day), 1
    for area, rows in grid.stops_by_area(column):
        if heading := area or listed(grid.areas(column)):
            yield f"<h3>{escape(heading)}</h3> "
        if times:
            items = (_timed(times, times.by_code[row.customer.code], names(row)) for row in rows)
            yield f'<ol class="timed">{" ".join(chain.from_iterable(items))}</ol>'
        else:
            yield f'<ol start="{number}"><li>{"</li> <li>".join(map(names, rows))}</li></ol>'
        number += len(rows)


def _bar(stretch: Stretch, opening: int) -> str:
    what = escape(stretch.code) if stretch.activity == Activity.VISIT else stretch.activity.capitalize()
    box = f'x="{stretch.start - opening}" width="{stretch.minutes}" height="10"'
    return f'<rect class="is-{stretch.activity}" {box}><title>{stretch.label} {what}</title></rect>'


def _name(row: Row) -> str:
    customer, class_name = row.customer, escape(row.customer.class_name)
    address = f'<small class="muted">{escape(row.address)}</small>' if row.address else ""
    return (
        f'<span class="chip c{row.colour}" title="Class {class_name}">{class_name}</span> '
        f"<strong>{escape(customer.code)}</strong> {escape(customer.name)} {address}"
    )


def _timed(times: DayTimes, stop: StopTimes, name: str) -> Iterator[str]:
    pauses = []
    if stop.lunch_before and times.lunch:
        pauses.append((times.lunch[0], "Lunch"))
    if stop.wait >= LONG_WAIT:
        begins = next(
            s.start for s in times.timeline if (s.activity, s.code) == (Activity.WAITING, stop.code)
        )
        pauses.append((begins, f"Free for {duration_label(stop.wait)}"))
        stop = replace(stop, wait=0)
    for start, words in sorted(pauses):
        yield f'<li class="muted"><time>{time_label(start)}</time> <div>{words}</div></li>'
    badges = '<span class="badge">Appointment</span> ' * stop.is_appointment
    badges += '<span class="badge bad">Outside its hours</span> ' * (not stop.keeps_hours)
    until = f"until {time_label(stop.end)}" * (stop.end > stop.start)
    details = " · ".join(filter(None, (stop.approach, until)))
    below = f'<small class="muted">{badges}{details}</small>'
    yield f"<li><time>{time_label(stop.start)}</time> <div>{name} {below}</div></li>"
