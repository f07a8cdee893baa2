"""Works out the drift, and lays it out by day, month and year."""

import calendar
import math
from collections.abc import Iterator, Mapping

import numpy as np

from api_schemas.cohorts import Forcing, Series
from api_schemas.wind import (
    IndexName,
    LaggedCorrelation,
    OctantDrift,
    TypicalMonth,
    TypicalSeason,
    WindDay,
    WindIndexRequest,
    WindIndexResult,
    WindMonth,
    WindYear,
)
from bluecrab.models.model import Case
from bluecrab.models.numbers import defined
from bluecrab.models.survey import PUBLISHED_WARNING, is_published
from bluecrab.models.wind import drift
from bluecrab.models.wind.against_catch import (
    FEWEST_YEARS,
    ByYear,
    catch_by_year,
    correlation,
    spectrum,
)
from bluecrab.models.wind.record import HOUR, MADE_UP_WARNING, Record, read_record

ASSUMPTIONS = [
    "Larvae stay at the surface and move with the wind-driven current alone: tides, the Bay's "
    "outflow and the shelf's southward flow are left out.",
    "The wind at one station stands for the wind over the shelf, whatever its height.",
    "What was not observed is taken to be like the rest of its day or month, never as calm.",
    "A correlation treats years as independent, and several are tried, so its p-value is too "
    "hopeful. Catch also follows effort and markets.",
]
_ENOUGH_YEARS = 30  # Hester judged her 29 years of catch too few


def run(case: Case[WindIndexRequest]) -> WindIndexResult:
    request, record = case.request, read_record(case)
    current = drift.surface_current(record, request)
    days = drift.by_day(current, request)
    months = drift.by_month(current, days, request)

    catch = catch_by_year(case)
    annual = _annual(months, request, catch)
    series: dict[str, ByYear] = {
        name: {row.year: value for row in annual if (value := getattr(row, name)) is not None}
        for name in months.indices
    }
    correlations = [
        correlation(name, index, catch, lag, request.interval_level)
        for name, index in series.items()
        for lag in (request.lags_years if request.catch or request.survey else [])
    ]
    monthly, typical_year = _monthly(months, current), _typical_year(months)
    return WindIndexResult(
        answer=_answer(record, days, request, correlations),
        assumptions=ASSUMPTIONS,
        warnings=[
            *_record_warnings(record, current, monthly, request),
            *_series_warnings(len(annual), series["days_north"], catch, correlations),
        ],
        provenance=case.provenance,
        longest_interval_hours=current.longest_interval_hours,
        interval_level=request.interval_level,
        forcing=_forcing(months, request),
        annual=annual,
        monthly=monthly,
        typical_year=typical_year,
        typical_season=_typical_season(typical_year, months, request),
        daily=_daily(days),
        octants=_octants(current, months, request),
        spectra=[
            wave
            for name, each in {**series, "catch": catch}.items()
            for wave in spectrum(name, each)
        ],
        correlations=correlations,
    )


def _cells(values: Mapping[IndexName, float | None]) -> dict[str, float | None]:
    return {name: defined(value) for name, value in values.items()}


def _annual(months: drift.Months, request: WindIndexRequest, catch: ByYear) -> list[WindYear]:
    chosen = np.array(request.months) - 1
    return [
        WindYear(
            year=year,
            days_observed=months.days_observed[row, chosen].sum(),
            catch=catch.get(year),
            **_cells({name: each[row, chosen].sum() for name, each in months.indices.items()}),
        )
        for row, year in enumerate(months.years)
    ]


def _monthly(months: drift.Months, current: drift.Current) -> list[WindMonth]:
    edge_seconds = months.edges.astype("M8[s]").astype(np.int64)
    first, last = np.searchsorted(edge_seconds, current.start_seconds[[0, -1]], "right") - 1
    years = months.years
    return [
        WindMonth(
            year=years[at // 12],
            month=at % 12 + 1,
            days_observed=int(months.days_observed.flat[at]),
            **_cells({name: each.flat[at] for name, each in months.indices.items()}),
        )
        for at in range(first, last + 1)
    ]


def _typical_year(months: drift.Months) -> list[TypicalMonth]:
    is_known = ~np.isnan(months.indices["days_north"])
    return [
        TypicalMonth(
            month=month + 1,
            days_observed=months.days_observed[years, month].sum(),
            **_cells(
                {
                    name: each[years, month].mean() if years.any() else None
                    for name, each in months.indices.items()
                }
            ),
        )
        for month, years in enumerate(is_known.T)
    ]


def _typical_season(
    typical_year: list[TypicalMonth], months: drift.Months, request: WindIndexRequest
) -> TypicalSeason:
    chosen = [row for row in typical_year if row.month in request.months]
    totals = {
        name: np.array([getattr(row, name) for row in chosen], float).sum()
        for name in months.indices
    }
    return TypicalSeason(days_observed=sum(row.days_observed for row in chosen), **_cells(totals))


def _daily(days: drift.Days) -> list[WindDay]:
    return [
        WindDay(
            date=date,
            coverage=days.coverage[at],
            alongshore_km=days.alongshore_km[at],
            net_drift_km=days.net_km[at],
            heading_deg=defined(days.heading_deg[at]),
        )
        for at, date in enumerate(days.date.tolist())
    ]


def _octants(
    current: drift.Current, months: drift.Months, request: WindIndexRequest
) -> list[OctantDrift]:
    distances = drift.by_octant(current, months)
    return [
        OctantDrift(
            year=year,
            month=month,
            octant=octant,
            heading_deg=45 * at,
            distance_km=distances[row, month - 1, at],
        )
        for row, year in enumerate(months.years)
        for month in sorted(request.months)
        if not math.isnan(months.indices["distance_km"][row, month - 1])
        for at, octant in enumerate(drift.OCTANTS)
    ]


def _forcing(months: drift.Months, request: WindIndexRequest) -> Forcing:
    def series(month: int) -> Series:
        values = months.indices[request.forcing_index][:, month - 1]
        return Series(form="series", values=[defined(value) for value in values])

    return Forcing(may=series(request.may_cohort_month), august=series(request.august_cohort_month))


def _answer(
    record: Record,
    days: drift.Days,
    request: WindIndexRequest,
    correlations: list[LaggedCorrelation],
) -> str:
    names = ", ".join(calendar.month_abbr[month] for month in sorted(request.months))
    month = days.date.astype("M8[M]").astype(np.int64) % 12 + 1
    along = days.alongshore_km[np.isin(month, request.months)]
    if not len(along):
        return f"No day of the chosen months ({names}) has enough readings to give a drift."
    mean = along.mean()
    answer = (
        f"{'In these made-up winds, water' if record.is_made_up else 'Water'} drifted north "
        f"along the shore on {np.mean(along > 0):.0%} of {len(along):,} observed days ({names}), "
        f"and on average {abs(mean):.2f} km a day {'south' if mean < 0 else 'north'}."
    )
    best = max(correlations, key=lambda each: abs(each.correlation or 0), default=None)
    if best and best.correlation is not None:
        answer += (
            f" Of {len(correlations)} correlations with catch the strongest is "
            f"{best.correlation:.2f}, for {best.index} at a {best.lag_years}-year lag "
            f"({best.pairs} years)."
        )
    return answer


def _record_warnings(
    record: Record, current: drift.Current, monthly: list[WindMonth], request: WindIndexRequest
) -> Iterator[str]:
    if record.is_made_up:
        yield MADE_UP_WARNING
    if request.survey and is_published(request.survey):
        yield PUBLISHED_WARNING
    if unknown := np.count_nonzero(record.is_missing):
        yield f"Readings with no speed, or with wind but no direction, count as gaps: {unknown:,}."
    if gaps := np.count_nonzero(
        np.diff(record.utc_seconds) > current.longest_interval_hours * HOUR
    ):
        yield (
            f"Gaps of over {current.longest_interval_hours:g} hours count as unobserved, not as "
            f"calm: {gaps:,}."
        )
    if empty := sum(not row.days_observed for row in monthly):
        yield f"In {empty:,} of {len(monthly):,} months no day is observed. They are null."
    if null := sum(row.days_north is None for row in monthly) - empty:
        yield (
            f"In {null:,} of {len(monthly):,} months under {request.gaps.least_month_coverage:.0%} "
            "of the days are observed. They are null: see daily, or lower "
            "gaps.least_month_coverage."
        )
    if scaled := sum(
        row.days_north is not None
        and row.days_observed < calendar.monthrange(row.year, row.month)[1]
        for row in monthly
    ):
        yield f"Months that lack some days are scaled up to their full length: {scaled:,}."


def _series_warnings(
    years: int, index: ByYear, catch: ByYear, correlations: list[LaggedCorrelation]
) -> Iterator[str]:
    if null := years - len(index):
        yield (
            f"In {null} of {years} years a chosen month is missing, so the annual index is null. "
            "typical_season takes each month from whichever years have it."
        )
    for name, series in (("index", index), ("catch", catch)):
        if len(series) < FEWEST_YEARS:
            if catch:
                yield f"The annual {name} has under {FEWEST_YEARS} years: too short for a spectrum."
            continue
        if len(series) < _ENOUGH_YEARS:
            yield f"The annual {name} is too short for its spectrum to mean much."
        if missing := max(series) - min(series) + 1 - len(series):
            yield f"Years missing from the annual {name} are average in its spectrum: {missing}."
    if correlations and (pairs := min(each.pairs for each in correlations)) < _ENOUGH_YEARS:
        yield (
            f"Wind and catch share as few as {pairs} years: too short for a correlation to mean "
            f"much. Under {FEWEST_YEARS} years, it is null."
        )
