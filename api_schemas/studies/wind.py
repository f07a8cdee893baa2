"""Hester's (1983) indices of larval drift, from a wind record."""

import datetime as dt
from functools import partial
from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field, model_validator

from api_schemas.base import Request, Result, Schema, column, parameter, refuse, refuse_repeats, row
from api_schemas.datasets import DatasetKind, DatasetSource
from api_schemas.studies.cohorts import Forcing
from api_schemas.survey import SurveySource

IndexName = Literal["distance_km", "days_north", "days_past_threshold", "days_into_octant"]

FIRST_YEAR, LAST_YEAR = 1700, 2300

_EPOCH = dt.datetime(1970, 1, 1, tzinfo=dt.UTC)
_HESTER = "Hester 1983, chapter 2"

_coverage = partial(parameter, unit="fraction", ge=0.01, le=1)
_bearing = partial(parameter, unit="degrees", source=_HESTER, ge=0, le=360)
_forcing_month = partial(parameter, source="Hester 1983, chapter 4", ge=1, le=12)


class WindReading(Schema):
    time: dt.datetime = parameter(
        ..., "The time of the wind reading, in UTC unless it gives an offset."
    )
    speed_m_s: float | None = parameter(
        ..., "The wind speed; null where it is missing.", unit="m/s", ge=0, le=150
    )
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
        None,
        "The wind readings, in any order and at any interval.",
        min_length=1,
        max_length=100_000,
    )

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if self.dataset is not None and self.rows is not None:
            refuse("dataset", self.dataset, "left out when rows are given")
        # On Windows, datetime.fromtimestamp refuses any time before 1970.
        times = (_EPOCH + dt.timedelta(seconds=each.utc_seconds) for each in self.rows or [])
        refuse_repeats("rows.time", times)
        return self


class Drift(Schema):
    """The surface current is u = factor × √C × s, with drag C = intercept + slope × s."""

    factor: float = parameter(
        0.55,
        "The ratio of the surface current to the wind's friction velocity.",
        source="Wu 1975, in Hester 1983",
        gt=0,
        le=10,
    )
    drag_intercept: float = parameter(
        0.75e-3,
        "The drag coefficient C at a wind speed of zero.",
        source="Garratt 1977, in Hester 1983",
        ge=0,
        le=0.1,
    )
    drag_slope: float = parameter(
        0.067e-3,
        "The rise in the drag coefficient C for each m/s of wind speed.",
        unit="s/m",
        source="Garratt 1977, in Hester 1983",
        ge=0,
        le=0.1,
    )


class Gaps(Schema):
    """What counts as unobserved. A day or month that is observed enough is scaled to its length."""

    longest_interval_hours: float | None = parameter(
        None,
        "The longest time for which a wind reading is taken to hold until the next. By default, "
        "1.5 times the record's median interval, but at least 6 hours and at most 36.",
        unit="hours",
        ge=0.01,
        le=744,
    )
    least_day_coverage: float = _coverage(
        0.75, "The share of a day that must be observed for the day to be used."
    )
    least_month_coverage: float = _coverage(
        0.75, "The share of a month's days that must be observed for the month to have an index."
    )


class AnnualCatch(Schema):
    year: int = parameter(..., "The calendar year of the catch.", ge=FIRST_YEAR, le=LAST_YEAR)
    catch: float | None = parameter(
        ..., "The year's catch, in any one unit; null where it is unknown.", ge=0, le=1e15
    )


Month = Annotated[int, Field(ge=1, le=12)]


class WindIndexRequest(Request):
    wind: WindSource = parameter(
        WindSource(),
        "The wind record: an uploaded dataset, or its rows. By default, made-up winds.",
    )
    months: list[Month] = parameter(
        [7, 8, 9],
        "The months that make each year's index. 1 is January.",
        source="Hester 1983, Figures 4 and 7; Figure 6 adds June",
        min_length=1,
        max_length=12,
    )
    coriolis: bool = parameter(
        False,
        "Whether to turn the drift to the right for the Coriolis effect, as in Hester's Figures "
        "5-7.",
    )
    coriolis_deg: float = parameter(
        45,
        "The angle by which the drift is turned to the right when `coriolis` is set.",
        unit="degrees",
        source=_HESTER,
        ge=-90,
        le=90,
    )
    shore_deg: float = _bearing(
        30, "The compass bearing of the shore, which the indices count as north."
    )
    threshold_km: float = parameter(
        0.5,
        "The drift that a day must exceed to count in days_past_threshold and days_into_octant.",
        unit="km",
        source=_HESTER,
        ge=0,
        le=1000,
    )
    octant_from_deg: float = _bearing(
        345, "The compass heading at which the octant favorable to larvae starts."
    )
    octant_to_deg: float = _bearing(
        30, "The compass heading at which the octant favorable to larvae ends, going clockwise."
    )
    utc_offset_hours: float = parameter(
        0,
        "The offset from UTC of the clock that divides the days, such as -5 for Norfolk.",
        unit="hours",
        ge=-14,
        le=14,
    )
    drift: Drift = parameter(Drift(), "How wind speed is turned into a surface current.")
    gaps: Gaps = parameter(Gaps(), "How much of a day or month must be observed for it to be used.")
    catch: list[AnnualCatch] = parameter(
        [], "A catch series, to compare with each index.", max_length=LAST_YEAR - FIRST_YEAR + 1
    )
    survey: SurveySource | None = parameter(
        None,
        "A winter dredge survey whose harvest is used in place of `catch`. Given empty (`{}`), it "
        "is the published one.",
    )
    lags_years: list[Annotated[int, Field(ge=0, le=20)]] = parameter(
        [1, 2],
        "The lags, from the wind to the later catch, at which correlations are computed.",
        unit="years",
        source=_HESTER,
        max_length=21,
    )
    interval_level: float = parameter(
        0.95, "The confidence level of the intervals on the correlations.", ge=0.5, le=0.999
    )
    forcing_index: IndexName = parameter(
        "days_north", "The index that the result's `forcing` holds, for the model `cohorts`."
    )
    may_cohort_month: int = _forcing_month(
        6, "The month whose wind index forces the May hatch, in the result's `forcing`."
    )
    august_cohort_month: int = _forcing_month(
        9, "The month whose wind index forces the August hatch, in the result's `forcing`."
    )

    @model_validator(mode="after")
    def _nothing_twice(self) -> Self:
        refuse_repeats("months", self.months)
        refuse_repeats("lags_years", self.lags_years)
        refuse_repeats("catch.year", (each.year for each in self.catch))
        if self.catch and self.survey is not None:
            refuse("survey", self.survey.model_dump(), "left out when catch is given")
        return self


DaysObserved = Annotated[
    int, column("The number of days with enough wind readings to be used.", unit="days")
]
Distance = Annotated[
    float | None, column("Net surface drift north along the shore (Hester's Figure 4).", unit="km")
]
DaysNorth = Annotated[
    float | None,
    column(
        "The number of days of net drift north along the shore (Hester's Figure 5).", unit="days"
    ),
]
DaysPastThreshold = Annotated[
    float | None,
    column(
        "The number of days on which drift north along the shore exceeded threshold_km (Hester's "
        "Figure 6).",
        unit="days",
    ),
]
DaysIntoOctant = Annotated[
    float | None,
    column(
        "The number of days on which drift exceeded threshold_km and headed into the favorable "
        "octant (Hester's Figure 7).",
        unit="days",
    ),
]


@row
class WindYear:
    year: int = column("The calendar year.")
    days_observed: DaysObserved
    distance_km: Distance
    days_north: DaysNorth
    days_past_threshold: DaysPastThreshold
    days_into_octant: DaysIntoOctant
    catch: float | None = column("The catch that the request gives for this year, with no lag.")


@row
class WindMonth:
    year: int = column("The calendar year.")
    month: int = column("The month of the year, where January is 1.")
    days_observed: DaysObserved
    distance_km: Distance
    days_north: DaysNorth
    days_past_threshold: DaysPastThreshold
    days_into_octant: DaysIntoOctant


@row
class TypicalMonth:
    month: int = column("The month of the year, where January is 1.")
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
    date: dt.date = column("The day, by the clock that utc_offset_hours sets.")
    coverage: float = column("The share of the day that was observed.", unit="fraction")
    alongshore_km: float = column("Net drift north along the shore.", unit="km")
    net_drift_km: float = column(
        "The length of the day's net drift, in whatever direction.", unit="km"
    )
    heading_deg: float | None = column(
        "The direction in which the day's net drift went, clockwise from north.", unit="degrees"
    )


@row
class OctantDrift:
    year: int = column("The calendar year.")
    month: int = column("The month of the year, where January is 1.")
    octant: str = column("The compass octant toward which the water drifted: N, NE, E and so on.")
    heading_deg: float = column("The compass heading at the middle of the octant.", unit="degrees")
    distance_km: float = column("The total drift into this octant during the month.", unit="km")


@row
class Wave:
    series: str = column("The annual series that is analysed: a wind index, or catch.")
    period_years: float = column("The period of the Fourier wave.", unit="years")
    amplitude: float = column("The amplitude of the Fourier wave, in the unit of the series.")
    variance_share: float = column(
        "The share of the series' variance that this wave accounts for.", unit="fraction"
    )


@row
class LaggedCorrelation:
    index: str = column("The wind index that is correlated with the catch.")
    lag_years: int = column(
        "The number of years by which the catch follows the wind.", unit="years"
    )
    pairs: int = column("The number of years that have both a wind index and a lagged catch.")
    correlation: float | None = column(
        "Pearson's correlation between the wind index and the lagged catch."
    )
    low: float | None = column("Lower end of the confidence interval on the correlation.")
    high: float | None = column("Upper end of the confidence interval on the correlation.")
    p_value: float | None = column(
        "The two-sided P value of the correlation, which is valid only if years are independent."
    )


class WindIndexResult(Result):
    longest_interval_hours: float = column(
        "The longest time between readings that was not treated as a gap.", unit="hours"
    )
    interval_level: float = column("The confidence level of the intervals on the correlations.")
    forcing: Forcing = column(
        "The wind's yearly effect on each hatch, ready to paste as `forcing` in a request to "
        "`cohorts`."
    )
    typical_season: TypicalSeason = column(
        "The indices of a typical year, summed over the chosen months."
    )
    annual: list[WindYear] = column(
        "Each year's indices, summed over the chosen months, unless any of those has none."
    )
    monthly: list[WindMonth] = column(
        "The indices of every month from the first reading to the last."
    )
    typical_year: list[TypicalMonth] = column(
        "The indices of each calendar month, as a mean over the years."
    )
    daily: list[WindDay] = column("The drift on each day that has enough readings.")
    octants: list[OctantDrift] = column(
        "Drift by direction in the chosen months (Hester's Figure 2)."
    )
    spectra: list[Wave] = column("Fourier amplitudes of the annual series (Hester's Figure 8).")
    correlations: list[LaggedCorrelation] = column("Each annual index against later catch.")
