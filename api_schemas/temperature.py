"""Water temperatures, as a request gives them."""

from typing import Annotated, ClassVar, Self

from pydantic import Field, model_validator

from api_schemas.base import parameter, refuse
from api_schemas.datasets import DatasetKind, DatasetSource

COLDEST_C = -5.0
WARMEST_C = 45.0

WaterTemperature = Annotated[float, Field(ge=COLDEST_C, le=WARMEST_C)]


class TemperatureSource(DatasetSource):
    """Daily water temperatures. By default, the usual year at NOAA's Thomas Point station.

    A record shorter than the run repeats by calendar day.
    """

    kind: ClassVar[DatasetKind] = "temperature"

    daily_c: list[WaterTemperature | None] | None = parameter(
        None,
        "Daily mean water temperatures from 1 January of the first year; null is a gap. Exactly "
        "365 values are a common year and 366 a leap year, whichever year the run starts in.",
        unit="°C",
        min_length=1,
        max_length=366_000,
    )
    monthly_c: list[WaterTemperature] | None = parameter(
        None,
        "The mean water temperature of each month from January, the same in every year.",
        unit="°C",
        min_length=12,
        max_length=12,
    )
    warming_c: float = parameter(
        0.0,
        "Warming to add to every day's temperature; negative for cooling.",
        unit="°C",
        ge=-15,
        le=15,
    )
    max_gap_days: int = parameter(
        14,
        "The longest gap in the temperature record that is filled by interpolation, with a "
        "warning.",
        unit="days",
        ge=0,
        le=180,
    )
    fill_from_default: bool = parameter(
        False,
        "Whether to fill gaps longer than max_gap_days from the default temperatures, instead of "
        "refusing the record.",
    )

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if self.dataset is not None and self.daily_c is not None:
            refuse("dataset", self.dataset, "left out when daily_c is given")
        if self.monthly_c is not None and (self.dataset, self.daily_c) != (None, None):
            refuse("monthly_c", self.monthly_c, "left out when dataset or daily_c is given")
        return self
