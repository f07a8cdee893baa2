"""Modes in width frequencies, and the cohorts that they trace (Puckett 2006, chapter 2)."""

import datetime

from api_schemas.base import Name, column, parameter, row
from api_schemas.field.records import (
    Columns,
    FieldRequest,
    FieldResult,
    GroupEstimate,
    high_end,
    low_end,
    named,
)
from api_schemas.field.size_limits import Fishery, SizeLimits, size_limits

MAX_MODES = 10


class SizeModesColumns(Columns):
    width_mm: Name = named("width_mm", "carapace width, or the middle of a size class, in mm.")
    date: Name | None = named("date", "the day of sampling. Without it, all rows are one sample.")
    count: Name | None = named(
        "count", "how many crabs had each width. Without it, each row is one crab."
    )


class SizeModesRequest(FieldRequest):
    columns: SizeModesColumns = parameter(SizeModesColumns(), "The names of the data's columns.")
    modes: int | None = parameter(
        None,
        "The number of modes to fit to each sample. Left out, it is chosen for each sample by BIC.",
        ge=1,
        le=MAX_MODES,
    )
    max_modes: int = parameter(
        6,
        "The most modes that may be chosen for a sample, when `modes` is left out.",
        ge=1,
        le=MAX_MODES,
    )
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
        "The width of the size classes that crabs are counted in; Puckett's were 10 mm. Left out, "
        "the classes are as fine as the data.",
        unit="mm",
        ge=0.01,
        le=100,
    )
    pool_days: int = parameter(
        0,
        "The number of days after a sample's first date within which later dates are pooled with "
        "it.",
        unit="days",
        ge=0,
        le=366,
    )
    max_growth_mm_per_day: float = parameter(
        2.5,
        "The fastest growth that is believed. Modes on successive dates that would need more are "
        "not linked as one cohort.",
        unit="mm per day",
        source="Puckett 2006, Table 2.8, whose fastest step is 2.1",
        gt=0,
        le=100,
    )
    size_limits: SizeLimits = size_limits()


@row
class _OfSample:
    date: datetime.date | None = column("The sample's date; null if the data have none.")


@row
class Mode(_OfSample):
    mean_mm: float = column("Mean carapace width of the mode.", unit="mm")
    low: float | None = low_end("the mode's mean width")
    high: float | None = high_end("the mode's mean width")
    sd_mm: float = column("Standard deviation of carapace width within the mode.", unit="mm")
    sd_low: float | None = low_end("the mode's standard deviation")
    sd_high: float | None = high_end("the mode's standard deviation")
    share: float = column(
        "The share of the sample's crabs that belong to the mode.", unit="fraction"
    )
    share_low: float | None = low_end("the mode's share of the sample")
    share_high: float | None = high_end("the mode's share of the sample")
    crabs: float = column("The expected number of the sample's crabs that belong to the mode.")
    separate: bool = column(
        "Whether the mode is far enough from both of its neighbours to count as separate."
    )
    cohort: int = column(
        "The number of the mode's cohort, shared by the modes that are linked from date to date."
    )


@row
class SampleFit(_OfSample):
    crabs: float = column("The number of crabs in the sample.")
    modes: int = column("The number of modes fitted to the sample.")
    chi_squared: float | None = column(
        "Pearson's χ² for the fit of the modes; null if too few size classes are left to test it."
    )
    df: int | None = column("Degrees of freedom of the χ² test of fit.")
    p_value: float | None = column(
        "The chance of so large a χ² if the sample is a mixture of the fitted normal modes."
    )


@row
class WidthClass(_OfSample):
    width_mm: float = column("The middle of the size class.", unit="mm")
    crabs: float = column("The number of crabs observed in the size class.")
    expected: float = column("The number of crabs that the fitted modes predict in the size class.")


@row
class CohortGrowth:
    cohort: int = column("The number of the cohort, as in the table `modes`.")
    first_date: datetime.date = column("The first date on which the cohort was seen.")
    last_date: datetime.date = column("The last date on which the cohort was seen.")
    parameter: str = column("The measure of growth: `mm_per_day` or `percent_per_day`.")
    estimate: float | None = column(
        "The cohort's growth rate from the first date on which it was seen to the last."
    )
    low: float | None = low_end("the growth rate")
    high: float | None = high_end("the growth rate")


@row
class CohortRecruitment:
    cohort: int = column("The number of the cohort, as in the table `modes`.")
    fishery: Fishery = column("The fishery whose size limit applies.")
    date: datetime.date | None = column(
        "The date on which half of the cohort had reached legal size."
    )
    low: datetime.date | None = low_end("the date of reaching legal size")
    high: datetime.date | None = high_end("the date of reaching legal size")
    note: str | None = column("Why no date of reaching legal size could be estimated, if none was.")


class SizeModesResult(FieldResult):
    modes: list[Mode] = column("Each sample's modes, smallest first.")
    fits: list[SampleFit] = column("How well the modes fit each sample.")
    growth_rates: list[CohortGrowth] = column(
        "The growth rate of each cohort that was seen more than once."
    )
    recruitment: list[CohortRecruitment] = column(
        "When each cohort that was seen more than once reached each fishery's size limit."
    )
    parameters: list[GroupEstimate] = column(
        "`asymptote_mm`, `k`, `c` and `ts` of one seasonal von Bertalanffy curve through all "
        "cohorts, if the samples span a year. `ts` is the time of year of the fastest growth."
    )
    histogram: list[WidthClass] = column(
        "The observed and fitted numbers of crabs in each size class of each sample."
    )
