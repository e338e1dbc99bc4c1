"""A day's stops as a list, and its times as a bar. A month has too many for a template loop."""

from collections.abc import Iterator
from html import escape

from django import template
from django.utils.safestring import SafeString, mark_safe

from scheduler.display.day_times import Activity, DayTimes, StopTimes, Stretch
from scheduler.display.grid import Column, Grid
from scheduler.display.rows import Row
from scheduler.display.travel import time_label
from scheduler.engine.diagnosis.words import listed

register = template.Library()


@register.filter
def times_on(grid: Grid, column: Column) -> DayTimes | None:
    return grid.times(column.day)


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


@register.simple_tag(takes_context=True)
def day_stops(context: template.Context, grid: Grid, column: Column) -> SafeString:
    # A customer is listed on several days, and its line is the same on each.
    names: dict[str, str] = context.render_context.setdefault("day_stops", {})  # type: ignore[assignment]
    times, lists, number = grid.times(column.day), [], 1
    for area, rows in grid.stops_by_area(column):
        for row in rows:
            if row.customer.code not in names:
                names[row.customer.code] = _name(row)
        if area:
            lists.append(f"<h3>{escape(area)}</h3>")
        elif areas := grid.areas(column):
            lists.append(f"<h3>{escape(listed(areas))}</h3>")
        codes = [row.customer.code for row in rows]
        if times:
            items = (item for code in codes for item in _timed(times, times.by_code[code], names[code]))
            lists.append(f'<ol class="timed">{"".join(items)}</ol>')
        else:
            lists.append(
                f'<ol start="{number}"><li>{"</li><li>".join(map(names.__getitem__, codes))}</li></ol>'
            )
        number += len(rows)
    return mark_safe("".join(lists))


def _bar(stretch: Stretch, opening: int) -> str:
    what = escape(stretch.code) if stretch.activity == Activity.VISIT else stretch.activity.capitalize()
    box = f'x="{stretch.start - opening}" width="{stretch.minutes}" height="10"'
    return f'<rect class="is-{stretch.activity}" {box}><title>{stretch.label} {what}</title></rect>'


def _name(row: Row) -> str:
    customer, class_name = row.customer, escape(row.customer.class_name)
    address = f'<small class="muted">{escape(row.address)}</small>' if row.address else ""
    return (
        f'<span class="chip c{row.colour}" title="Class {class_name}">{class_name}</span> '
        f"<strong>{escape(customer.code)}</strong> {escape(customer.name)}{address}"
    )


def _timed(times: DayTimes, stop: StopTimes, name: str) -> Iterator[str]:
    if stop.lunch_before and times.lunch:
        yield f'<li class="muted"><time>{time_label(times.lunch[0])}</time><div>Lunch</div></li>'
    badges = '<span class="badge">Appointment</span> ' * stop.is_appointment
    badges += '<span class="badge bad">Outside its hours</span> ' * (not stop.keeps_hours)
    until = f"until {time_label(stop.end)}" * (stop.end > stop.start)
    details = " · ".join(filter(None, (stop.approach, until)))
    below = f'<small class="muted">{badges}{details}</small>'
    yield f"<li><time>{time_label(stop.start)}</time><div>{name}{below}</div></li>"
