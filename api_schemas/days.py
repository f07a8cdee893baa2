"""Days of the year, written as text."""

from datetime import date
from functools import partial
from typing import Annotated

from pydantic import AfterValidator, Field

from api_schemas.base import refuse

_A_DAY = "a day of the year as MM-DD, such as 04-01"
_A_DATE = "a date from 1800 to 2199 such as 2025-01-01, or a day of the year such as 01-01"


def _real_day(allowed: str, day: str) -> str:
    try:
        date.fromisoformat(f"2024-{day}"[-10:])  # a leap year, unless it names its own
    except ValueError:
        refuse("", day, allowed)
    return day


CalendarDay = Annotated[
    str,
    Field(pattern=r"^[01][0-9]-[0-3][0-9]$", json_schema_extra={"x-allowed": _A_DAY}),
    AfterValidator(partial(_real_day, _A_DAY)),
]
DateOrDay = Annotated[
    str,
    Field(pattern=r"^((18|19|20|21)\d\d-)?\d\d-\d\d$", json_schema_extra={"x-allowed": _A_DATE}),
    AfterValidator(partial(_real_day, _A_DATE)),
]
