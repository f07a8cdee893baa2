"""The days of the fishing year, and the size limit on each."""

from datetime import date, timedelta
from typing import Any

import numpy as np
from numpy.typing import NDArray

from api_schemas.field.size_limits import Fishery, SizeLimits
from bluecrab.arrays import Floats

FISHERIES: tuple[Fishery, ...] = ("peeler", "hard")


def in_year(calendar_day: str, year: int) -> date:
    """29 February of a common year is 1 March."""
    return date(year, int(calendar_day[:2]), 1) + timedelta(int(calendar_day[3:]) - 1)


def limit_mm(limits: SizeLimits, fishery: Fishery, dates: NDArray[Any]) -> Floats:
    """Where a date is not known, the later limit."""
    earlier, later = limits.of(fishery)
    month, day = map(int, limits.raised_on.split("-"))
    month_raised = dates.astype("datetime64[Y]").astype("datetime64[M]") + np.timedelta64(
        month - 1, "M"
    )
    return np.where(
        dates < month_raised.astype("datetime64[D]") + np.timedelta64(day - 1, "D"), earlier, later
    )
