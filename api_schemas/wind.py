"""Hester's (1983) indices of larval drift, from a wind record."""

import datetime as dt
from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field, model_validator

from api_schemas.base import Request, Result, Schema, column, parameter, refuse, refuse_repeats, row
from api_schemas.cohorts import Forcing
from api_schemas.datasets import DatasetKind, DatasetSource
from api_schemas.survey import SurveySource

IndexName = Literal["distance_km", "days_north", "days_past_threshold", "days_into_octant"]

FIRST_YEAR, LAST_YEAR = 1700, 2300

_HESTER = "Hester 1983, chapter 2"


class WindReading(Schema):
    time: dt.datetime = parameter(..., "UTC, unless it gives an offset.")
    speed_m_s: float | None = parameter(..., "Null where missing.", unit="m/s", ge=0, le=150)
    direction_deg: float | None = parameter(
        None,
        "Where the wind comes from, clockwise from north. May be null in a calm.",
        unit="degrees",
        ge=0,
        le=360,
    )

    @property
    def utc_seconds(self) -> float:
        return self.time.replace(tzinfo=self.time.tzinfo or dt.UTC).timestamp()

    @model_validator(mode="after")
    def _is_in_range(self) -> Self:
        if not FIRST_YEAR <= self.time.year <= LAST_YEAR:
            refuse("time", self.time.isoformat(), f"in the years {FIRST_YEAR} to {LAST_YEAR}")
        return self


class WindSource(DatasetSource):
    """An uploaded wind record, or its rows. With neither, made-up winds for 1952-1982."""

    kind: ClassVar[DatasetKind] = "wind"

    rows: list[WindReading] | None = parameter(
        None, "Readings, in any order and at any interval.", min_length=1, max_length=100_000
    )

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if self.dataset is not None and self.rows is not None:
            refuse("dataset", self.dataset, "left out when rows are given")
        times = (dt.datetime.fromtimestamp(each.utc_seconds, dt.UTC) for each in self.rows or [])
        refuse_repeats("rows.time", times)
        return self


class Drift(Schema):
    """The surface current is u = factor × √C × s, with drag C = intercept + slope × s."""

    factor: float = parameter(
        0.55, "Current over friction velocity.", source="Wu 1975, in Hester 1983", gt=0, le=10
    )
    drag_intercept: float = parameter(
        0.75e-3, "C in a calm.", source="Garratt 1977, in Hester 1983", ge=0, le=0.1
    )
    drag_slope: float = parameter(
        0.067e-3,
        "The rise of C with wind speed.",
        unit="s/m",
        source="Garratt 1977, in Hester 1983",
        ge=0,
        le=0.1,
    )


class Gaps(Schema):
    """What counts as unobserved. A day or month that is observed enough is scaled to its length."""

    longest_interval_hours: float | None = parameter(
        None,
        "A reading holds until the next, unless that is further off than this. By default, 1.5 "
        "times the record's median interval, but at least 6 hours and at most 36.",
        unit="hours",
        ge=0.01,
        le=744,
    )
    least_day_coverage: float = parameter(
        0.75, "A day with less of its time observed is left out.", unit="fraction", ge=0.01, le=1
    )
    least_month_coverage: float = parameter(
        0.75, "A month with fewer of its days observed is null.", unit="fraction", ge=0.01, le=1
    )


class AnnualCatch(Schema):
    year: int = parameter(..., "The calendar year.", ge=FIRST_YEAR, le=LAST_YEAR)
    catch: float | None = parameter(..., "In any one unit. Null where unknown.", ge=0, le=1e15)


Month = Annotated[int, Field(ge=1, le=12)]


class WindIndexRequest(Request):
    wind: WindSource = parameter(WindSource(), "The wind record.")
    months: list[Month] = parameter(
        [7, 8, 9],
        "The months that make each year's index. 1 is January.",
        source="Hester 1983, Figures 4 and 7; Figure 6 adds June",
        min_length=1,
        max_length=12,
    )
    coriolis: bool = parameter(False, "Turn the drift to the right, as in her Figures 5-7.")
    coriolis_deg: float = parameter(
        45, "How far `coriolis` turns it.", unit="degrees", source=_HESTER, ge=-90, le=90
    )
    shore_deg: float = parameter(
        30, "The bearing that counts as north.", unit="degrees", source=_HESTER, ge=0, le=360
    )
    threshold_km: float = parameter(
        0.5, "The drift that a day must exceed.", unit="km", source=_HESTER, ge=0, le=1000
    )
    octant_from_deg: float = parameter(
        345, "Where the favorable octant starts.", unit="degrees", source=_HESTER, ge=0, le=360
    )
    octant_to_deg: float = parameter(
        30, "Where it ends, going clockwise.", unit="degrees", source=_HESTER, ge=0, le=360
    )
    utc_offset_hours: float = parameter(
        0, "The clock that divides the days: -5 for Norfolk.", unit="hours", ge=-14, le=14
    )
    drift: Drift = parameter(Drift(), "From wind to current.")
    gaps: Gaps = parameter(Gaps(), "What counts as unobserved.")
    catch: list[AnnualCatch] = parameter(
        [], "A catch series, to compare with each index.", max_length=LAST_YEAR - FIRST_YEAR + 1
    )
    survey: SurveySource | None = parameter(
        None, "In place of `catch`: this survey's harvest. `{}` is the published one."
    )
    lags_years: list[Annotated[int, Field(ge=0, le=20)]] = parameter(
        [1, 2], "How long the catch follows the wind.", unit="years", source=_HESTER, max_length=21
    )
    interval_level: float = parameter(0.95, "Of the correlations' intervals.", ge=0.5, le=0.999)
    forcing_index: IndexName = parameter(
        "days_north", "The index that the result's `forcing` holds, for the model `cohorts`."
    )
    may_cohort_month: int = parameter(
        6, "The month that forces the May hatch.", source="Hester 1983, chapter 4", ge=1, le=12
    )
    august_cohort_month: int = parameter(
        9, "The month that forces the August hatch.", source="Hester 1983, chapter 4", ge=1, le=12
    )

    @model_validator(mode="after")
    def _nothing_twice(self) -> Self:
        refuse_repeats("months", self.months)
        refuse_repeats("lags_years", self.lags_years)
        refuse_repeats("catch.year", (each.year for each in self.catch))
        if self.catch and self.survey is not None:
            refuse("survey", self.survey.model_dump(), "left out when catch is given")
        return self


DaysObserved = Annotated[int, column("Days with enough readings.", unit="days")]
Distance = Annotated[float | None, column("Net drift north along the shore (Figure 4).", unit="km")]
DaysNorth = Annotated[float | None, column("Days of net drift north (Figure 5).", unit="days")]
DaysPastThreshold = Annotated[
    float | None, column("Days on which that drift passed the threshold (Figure 6).", unit="days")
]
DaysIntoOctant = Annotated[
    float | None, column("Days past the threshold into the octant (Figure 7).", unit="days")
]


@row
class WindYear:
    year: int = column("The calendar year.")
    days_observed: DaysObserved
    distance_km: Distance
    days_north: DaysNorth
    days_past_threshold: DaysPastThreshold
    days_into_octant: DaysIntoOctant
    catch: float | None = column("The catch given for this same year.")


@row
class WindMonth:
    year: int = column("The calendar year.")
    month: int = column("1 is January.")
    days_observed: DaysObserved
    distance_km: Distance
    days_north: DaysNorth
    days_past_threshold: DaysPastThreshold
    days_into_octant: DaysIntoOctant


@row
class TypicalMonth:
    month: int = column("1 is January.")
    days_observed: DaysObserved
    distance_km: Distance
    days_north: DaysNorth
    days_past_threshold: DaysPastThreshold
    days_into_octant: DaysIntoOctant


@row
class TypicalSeason:
    days_observed: DaysObserved
    distance_km: Distance
    days_north: DaysNorth
    days_past_threshold: DaysPastThreshold
    days_into_octant: DaysIntoOctant


@row
class WindDay:
    date: dt.date = column("By the request's clock.")
    coverage: float = column("The share of the day that was observed.", unit="fraction")
    alongshore_km: float = column("Net drift north along the shore.", unit="km")
    net_drift_km: float = column("Net drift, in whatever direction.", unit="km")
    heading_deg: float | None = column("Where it went, clockwise from north.", unit="degrees")


@row
class OctantDrift:
    year: int = column("The calendar year.")
    month: int = column("1 is January.")
    octant: str = column("Where the water went: N, NE, E and so on.")
    heading_deg: float = column("The middle of the octant.", unit="degrees")
    distance_km: float = column("All the drift into it.", unit="km")


@row
class Wave:
    series: str = column("An index, or catch.")
    period_years: float = column("The length of the wave.", unit="years")
    amplitude: float = column("Its height, in the unit of the series.")
    variance_share: float = column("Its share of the series' variance.", unit="fraction")


@row
class LaggedCorrelation:
    index: str = column("Which index.")
    lag_years: int = column("The catch is this much later than the wind.", unit="years")
    pairs: int = column("Years with both.")
    correlation: float | None = column("Pearson's r.")
    low: float | None = column("The low end of its interval.")
    high: float | None = column("The high end.")
    p_value: float | None = column("Two-sided, and true only if years are independent.")


class WindIndexResult(Result):
    longest_interval_hours: float = column(
        "Readings further apart than this have a gap between them.", unit="hours"
    )
    interval_level: float = column("Of `low` and `high`.")
    forcing: Forcing = column("Paste this as `forcing` in a request to `cohorts`.")
    typical_season: TypicalSeason = column("`typical_year`, summed over the chosen months.")
    annual: list[WindYear] = column("Totals of the chosen months; null if one of them is.")
    monthly: list[WindMonth] = column("Every month from the first reading to the last.")
    typical_year: list[TypicalMonth] = column("Each calendar month, as a mean over the years.")
    daily: list[WindDay] = column("The days that have enough readings.")
    octants: list[OctantDrift] = column("Drift by direction, in the chosen months (Figure 2).")
    spectra: list[Wave] = column("Fourier amplitudes of the annual series (Figure 8).")
    correlations: list[LaggedCorrelation] = column("Each annual index against later catch.")
