"""The widths at which Puckett (2006) counts a crab as a recruit to each fishery."""

from typing import Any, Literal

from api_schemas.base import Schema, parameter
from api_schemas.days import CalendarDay

Fishery = Literal["peeler", "hard"]


def _limit(default: float, description: str) -> Any:
    return parameter(
        default, description, unit="mm", source="Puckett 2006, Table 2.6", gt=0, le=1000
    )


class SizeLimits(Schema):
    """The smallest legal widths. By default, Maryland's when Puckett wrote."""

    peeler_mm: float = _limit(
        82.5, "The smallest legal width of peelers and soft crabs, from 1 January until raised_on."
    )
    hard_mm: float = _limit(
        127.0, "The smallest legal width of hard crabs, from 1 January until raised_on."
    )
    raised_on: CalendarDay = parameter(
        "07-15", "The day each year from which the later size limits hold."
    )
    later_peeler_mm: float = _limit(
        88.9, "The smallest legal width of peelers and soft crabs, from raised_on to 31 December."
    )
    later_hard_mm: float = _limit(
        133.3, "The smallest legal width of hard crabs, from raised_on to 31 December."
    )

    def of(self, fishery: Fishery) -> tuple[float, float]:
        """The earlier limit and the later."""
        if fishery == "peeler":
            return self.peeler_mm, self.later_peeler_mm
        return self.hard_mm, self.later_hard_mm


def size_limits() -> Any:
    description = "The smallest legal widths of the peeler and hard crab fisheries."
    return parameter(SizeLimits(), description)
