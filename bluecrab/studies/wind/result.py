"""Works out the drift, and lays it out by day, month and year."""

import math
from typing import Any

import numpy as np

from api_schemas.studies.cohorts import Forcing, Series
from api_schemas.studies.wind import (
    OctantDrift,
    TypicalMonth,
    TypicalSeason,
    WindDay,
    WindIndexRequest,
    WindIndexResult,
    WindMonth,
    WindYear,
)
from bluecrab.inputs.case import Case
from bluecrab.statistics.estimates import defined
from bluecrab.statistics.rows import rows_from
from bluecrab.studies.wind import drift, explanation
from bluecrab.studies.wind.against_catch import ByYear, catch_by_year, correlation, spectrum
from bluecrab.studies.wind.record import read_record


def run(case: Case[WindIndexRequest]) -> WindIndexResult:
    """Turn the case's wind record into indices of drift, and compare them with any catch.

    As in Hester (1983), the wind drives a surface current, and larvae that it carries north stay
    near the mouth of the Bay. The drift is summed by day, month and year. Each yearly index is
    correlated with the catch at every lag in the request.

    Returns:
        The drift and its indices, their spectra and correlations, and the yearly factors that a
        `cohorts` request can take as its forcing.
    """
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
        answer=explanation.answer(record, days, request, correlations),
        assumptions=explanation.ASSUMPTIONS,
        warnings=[
            *explanation.record_warnings(record, current, monthly, request),
            *explanation.series_warnings(len(annual), series["days_north"], catch, correlations),
        ],
        provenance=case.provenance,
        longest_interval_hours=current.longest_interval_hours,
        interval_level=request.interval_level,
        forcing=_forcing(months, request),
        annual=annual,
        monthly=monthly,
        typical_year=typical_year,
        typical_season=_typical_season(typical_year, months, request),
        daily=rows_from(WindDay, **vars(days)),
        octants=_octants(current, months, request),
        spectra=[
            wave
            for name, each in {**series, "catch": catch}.items()
            for wave in spectrum(name, each)
        ],
        correlations=correlations,
    )


def _annual(months: drift.Months, request: WindIndexRequest, catch: ByYear) -> list[WindYear]:
    chosen = np.array(request.months) - 1
    return rows_from(
        WindYear,
        year=months.years,
        days_observed=months.days_observed[:, chosen].sum(axis=1),
        catch=[catch.get(year) for year in months.years],
        **{name: [year[chosen].sum() for year in each] for name, each in months.indices.items()},
    )


def _monthly(months: drift.Months, current: drift.Current) -> list[WindMonth]:
    edge_seconds = months.edges.astype("M8[s]").astype(np.int64)
    first, last = np.searchsorted(edge_seconds, current.start_seconds[[0, -1]], "right") - 1
    year, month = np.array(months.years)[:, None], np.arange(12) + 1
    columns: dict[Any, Any] = {"days_observed": months.days_observed, **months.indices}
    return rows_from(WindMonth, year=year, month=month, **columns)[first : last + 1]


def _typical_year(months: drift.Months) -> list[TypicalMonth]:
    is_known = ~np.isnan(months.indices["days_north"])
    means = {
        name: [each[at, month].mean() if at.any() else None for month, at in enumerate(is_known.T)]
        for name, each in months.indices.items()
    }
    observed = (months.days_observed * is_known).sum(axis=0)
    return rows_from(TypicalMonth, month=np.arange(12) + 1, days_observed=observed, **means)


def _typical_season(
    typical_year: list[TypicalMonth], months: drift.Months, request: WindIndexRequest
) -> TypicalSeason:
    chosen = [row for row in typical_year if row.month in request.months]
    totals: dict[str, Any] = {
        name: defined(np.array([getattr(row, name) for row in chosen], float).sum())
        for name in ("days_observed", *months.indices)
    }
    return TypicalSeason(**totals)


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
