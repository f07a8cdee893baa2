"""The answer, assumptions and warnings of a wind index."""

import calendar
from collections.abc import Iterator

import numpy as np

from api_schemas.studies.wind import LaggedCorrelation, WindIndexRequest, WindMonth
from bluecrab.inputs.survey import PUBLISHED_WARNING, is_published
from bluecrab.studies.wind import drift
from bluecrab.studies.wind.against_catch import FEWEST_YEARS, ByYear
from bluecrab.studies.wind.record import HOUR, MADE_UP_WARNING, WindRecord

ASSUMPTIONS = [
    "Larvae stay at the surface and move with the wind-driven current alone: tides, the Bay's "
    "outflow and the shelf's southward flow are left out.",
    "The wind at one station stands for the wind over the shelf, whatever its height.",
    "What was not observed is taken to be like the rest of its day or month, never as calm.",
    "A correlation treats years as independent, and several are tried, so its p-value is too "
    "hopeful. Catch also follows effort and markets.",
]
_ENOUGH_YEARS = 30  # Hester judged her 29 years of catch too few


def answer(
    record: WindRecord,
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


def record_warnings(
    record: WindRecord, current: drift.Current, monthly: list[WindMonth], request: WindIndexRequest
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


def series_warnings(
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
            f"much. Under {FEWEST_YEARS} years, none is given."
        )
