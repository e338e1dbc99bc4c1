"""The kinds of value that requests hold. None is guessed from another: 1 is not true, nor 20270301 a day."""

import re
from datetime import UTC, date, datetime, time
from typing import Annotated, Any

from pydantic import AfterValidator, AwareDatetime, BaseModel, BeforeValidator, ConfigDict, Field, StrictInt

from scheduler.forms.fields import FIRST_DAY, LAST_DAY, ODD_YEAR

LARGEST_ID = 2**53 - 1  # every JSON reader holds it exactly


class Input(BaseModel):
    """A misspelt field is refused, since ignoring it would do something other than what was meant."""

    model_config = ConfigDict(extra="forbid")

    def given(self) -> dict[str, Any]:
        return self.model_dump(exclude_unset=True)


def _spelt(pattern: str, advice: str) -> BeforeValidator:
    def check(value: Any) -> Any:
        if not (isinstance(value, str) and re.fullmatch(pattern, value, re.ASCII)):
            raise ValueError(advice)
        return value

    return BeforeValidator(check)


def _in_known_years(day: date) -> date:
    if not FIRST_DAY <= day <= LAST_DAY:
        raise ValueError(ODD_YEAR)
    return day


def _month_in_known_years(month: str) -> str:
    _in_known_years(first_day_of(month))
    return month


def first_day_of(month: str) -> date:
    return date.fromisoformat(f"{month}-01")


_EARLIEST, _LATEST = (datetime.combine(day, time(), UTC) for day in (FIRST_DAY, LAST_DAY))
_MONTH = r"[0-9]{4}-(0[1-9]|1[0-2])"
Id = Annotated[StrictInt, Field(ge=1, le=LARGEST_ID)]
IdInAddress = Annotated[int, Field(ge=0, le=LARGEST_ID)]
Day = Annotated[
    date, _spelt(r"\d{4}-\d\d-\d\d", "Write a day as 2027-03-15."), AfterValidator(_in_known_years)
]
Month = Annotated[
    str,
    Field(pattern=f"^{_MONTH}$", examples=["2027-03"]),
    _spelt(_MONTH, "Write a month as 2027-03."),
    AfterValidator(_month_in_known_years),
]
Moment = Annotated[
    AwareDatetime,
    _spelt(
        r"\d{4}-\d\d-\d\d[Tt]\d\d:\d\d:\d\d(\.\d+)?([Zz]|[-+]\d\d:\d\d)",
        "Write a time with its zone, as 2027-03-15T09:30:00Z. In an address, write + as %2B.",
    ),
    # Some programs say "from the beginning" with the year 1, which no other zone can express.
    AfterValidator(lambda moment: min(max(moment, _EARLIEST), _LATEST)),
]
