"""Entries that holiday lists carry beside their holidays, known by the words that publishers use."""

import re

_OBSERVANCE = re.compile(
    r"observance|journée d['’]observance|gedenktag|celebración|observancia|data comemorativa|ricorrenza", re.I
)
# Google adds to each observance, in the calendar's language, the path to the setting that hides it.
_HOW_TO_HIDE = re.compile(r"Google[^\n>]{0,60}>")
_WORKDAY = re.compile(
    r"[补補]班|(?<![不止])上班|^班\b|\(班\)|làm bù|(?<!\w)рабоч(?:ий день|ая суббота)|(?<!\w)munkanap"
    r"|(?<!non-)(?<!non )(?<!not a )\bwork(?:ing)? ?(?:day|saturday|sunday)\b",
    re.I,
)
_OPTIONAL = re.compile(
    r"\b(?:optional|restricted|floating|floater|rh|facultati(?:f|ve|vo)|opcional|half[- ]day)\b", re.I
)


def why_no_holiday(name: str, description: str) -> str | None:
    if _OBSERVANCE.match(description) or _HOW_TO_HIDE.search(description):
        return "is an observance, not a public holiday"
    # A holiday's description may mention the working day that makes up for it, so only its start counts.
    if _WORKDAY.search(name) or _WORKDAY.match(description):
        return "is a working day, not a holiday"
    return None


def doubt_about(name: str, kind: str) -> str:
    """Why not everyone may have this whole day off."""
    found = _OPTIONAL.search(f"{kind} {name}")
    return f"marked “{found[0]}”" if found else ""
