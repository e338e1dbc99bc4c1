"""Times of day, as minutes since midnight."""

from math import floor

Span = tuple[int, int]
"""From one time of day to another."""

MINUTES_IN_A_DAY = 24 * 60
WHOLE_DAY: Span = (0, MINUTES_IN_A_DAY)
WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
TOLERANCE = 1e-6  # minutes; sums of legs are not exact


def whole_minute(time: float) -> int:
    return floor(time + TOLERANCE)


def time_text(time: float) -> str:
    """As "09:05", rounded down."""
    hours, minutes = divmod(whole_minute(time), 60)
    return f"{hours:02}:{minutes:02}"


def overlap(start: float, end: float, span: Span | None) -> float:
    """The minutes from `start` to `end` that lie within the span."""
    return max(0, min(end, span[1]) - max(start, span[0])) if span else 0
