"""The kinds of number that many schemas have, each with its usual unit and bounds.

Each is used as `parameter` is. A field that needs other bounds gives its own.
"""

from functools import partial
from typing import Any

from api_schemas.base import column, parameter

fraction = partial(parameter, unit="fraction", ge=0, le=1)
probability = partial(parameter, ge=0, le=1)
multiplier = partial(parameter, ge=0, le=100)
yearly_rate = partial(parameter, unit="per year", ge=0, le=10)
millions = partial(parameter, unit="millions", ge=0, le=1e6)
pounds = partial(parameter, unit="lb", ge=0, le=1e12)
calendar_year = partial(parameter, ge=1800, le=2200)

_LEVEL = "The probability that each interval in the result is meant to cover."


def level_asked() -> Any:
    return parameter(0.9, _LEVEL, ge=0.5, le=0.99)


def level_used() -> Any:
    return column(_LEVEL)


def lower(of_what: str, unit: str | None = None) -> Any:
    return column(f"Lower end of the interval on {of_what}.", unit=unit)


def upper(of_what: str, unit: str | None = None) -> Any:
    return column(f"Upper end of the interval on {of_what}.", unit=unit)
