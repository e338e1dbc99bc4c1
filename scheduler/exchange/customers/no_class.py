"""Classes for a list that has none."""

from scheduler.notation import Frequency

FROM_FREQUENCIES = "frequencies"


def class_for(frequency: Frequency | None) -> str:
    """Such as "Weekly" or "2 a month"."""
    return str(frequency).capitalize() if frequency else "Other"
