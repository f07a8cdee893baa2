"""Modes in width frequencies, and the cohorts that they trace (Puckett 2006, chapter 2)."""

import datetime
from typing import Any

from api_schemas.base import Name, column, parameter, row
from api_schemas.field import (
    Columns,
    FieldRequest,
    FieldResult,
    GroupEstimate,
    high_end,
    low_end,
    named,
)
from api_schemas.size_limits import Fishery, SizeLimits

MAX_MODES = 10


class SizeModesColumns(Columns):
    width_mm: Name = named("width_mm", "Carapace width, or the middle of a size class.")
    date: Name | None = named("date", "The day of sampling. Without it, there is one sample.")
    count: Name | None = named("count", "How many crabs had this width. Without it, one.")


class SizeModesRequest(FieldRequest):
    columns: SizeModesColumns = SizeModesColumns()
    modes: int | None = parameter(
        None, "How many modes each sample has. Left out, it is chosen.", ge=1, le=MAX_MODES
    )
    max_modes: int = parameter(6, "The most that may be chosen.", ge=1, le=MAX_MODES)
    separation: float = parameter(
        2.0,
        "Two modes are separate if their means differ by more than this many of the smaller "
        "standard deviation.",
        source="Rosenberg and Beddington 1988",
        ge=0,
        le=10,
    )
    bin_width_mm: float | None = parameter(
        None,
        "Put the widths in classes this wide; Puckett's were 10 mm. Left out, the classes are as "
        "fine as the data.",
        unit="mm",
        ge=0.01,
        le=100,
    )
    pool_days: int = parameter(
        0, "Dates up to this long after a sample's first are pooled.", unit="days", ge=0, le=366
    )
    max_growth_mm_per_day: float = parameter(
        2.5,
        "Modes farther apart than this allows are not one cohort.",
        unit="mm per day",
        source="Puckett 2006, Table 2.8, whose fastest step is 2.1",
        gt=0,
        le=100,
    )
    size_limits: SizeLimits = SizeLimits()


def _sample_date() -> Any:
    return column("The sample's date; null if the data have none.")


@row
class Mode:
    date: datetime.date | None = _sample_date()
    mean_mm: float = column("The mode's mean, whose interval is `low` to `high`.", unit="mm")
    low: float | None = low_end()
    high: float | None = high_end()
    sd_mm: float = column("Its standard deviation.", unit="mm")
    sd_low: float | None = low_end()
    sd_high: float | None = high_end()
    share: float = column("Its part of the sample.", unit="fraction")
    share_low: float | None = low_end()
    share_high: float | None = high_end()
    crabs: float = column("The number expected in it.")
    separate: bool = column("Whether it passes the separation rule against both neighbours.")
    cohort: int = column("Shared by the modes that are linked from date to date.")


@row
class SampleFit:
    date: datetime.date | None = _sample_date()
    crabs: float = column("In the sample.")
    modes: int = column("How many were fitted.")
    chi_squared: float | None = column("Of the fit; null if too few classes are left to test it.")
    df: int | None = column("Its degrees of freedom.")
    p_value: float | None = column("Small if the modes are not normal.")


@row
class WidthClass:
    date: datetime.date | None = _sample_date()
    width_mm: float = column("The middle of the class.", unit="mm")
    crabs: float = column("Observed.")
    expected: float = column("From the fitted modes.")


@row
class CohortGrowth:
    cohort: int = column("As in `modes`.")
    first_date: datetime.date = column("When it was first seen.")
    last_date: datetime.date = column("When it was last seen.")
    parameter: str = column("`mm_per_day` or `percent_per_day`.")
    estimate: float | None = column("Its growth rate between those dates.")
    low: float | None = low_end()
    high: float | None = high_end()


@row
class CohortRecruitment:
    cohort: int = column("As in `modes`.")
    fishery: Fishery = column("Whose size limit applies.")
    date: datetime.date | None = column("When half of the cohort were legal.")
    low: datetime.date | None = low_end()
    high: datetime.date | None = high_end()
    note: str | None = column("Why there is no date.")


class SizeModesResult(FieldResult):
    modes: list[Mode] = column("Each sample's modes, smallest first.")
    fits: list[SampleFit] = column("How well they fit each sample.")
    growth_rates: list[CohortGrowth] = column("Of each cohort that was seen more than once.")
    recruitment: list[CohortRecruitment] = column("When each such cohort reached the fisheries.")
    parameters: list[GroupEstimate] = column(
        "`asymptote_mm`, `k`, `c` and `ts` of one seasonal von Bertalanffy curve through all "
        "cohorts, if the samples span a year. `ts` is the time of year of the fastest growth."
    )
    histogram: list[WidthClass] = column("The samples beside their fits.")
