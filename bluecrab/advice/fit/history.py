"""Each figure of the record beside its forecast, with the lasting values held.

Near the best fit the misfits are straight lines in the yearly values. So the fit to the rows up to
any winter, and what it foresees, take no more runs of the stock.
"""

import calendar
import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
from scipy.linalg import cho_factor, cho_solve

from api_schemas.advice.bay_fit import BaySkill, HistoryPoint
from bluecrab.advice.fit.figures import Amount
from bluecrab.advice.fit.observations import (
    COUNT_FIELDS,
    FEMALE_CATCH,
    MEASURES,
    POUNDS,
    Observation,
    Series,
    by_series,
)
from bluecrab.advice.fit.problem import Problem
from bluecrab.arrays import Floats
from bluecrab.statistics.intervals import critical_value
from bluecrab.statistics.least_squares import curvature

# Forecasts are scored once they have had some years to learn from: more, where many are left.
_FEWEST_TO_LEARN, _MOST_TO_LEARN, _FEWEST_SCORED = 5, 16, 10
_UNKNOWABLE = 3.0  # a log-sd beyond which a forecast says nothing


def quantity_of(row: Observation) -> tuple[str, float]:
    """The name that the tables give a figure, and what its value is divided by."""
    if row.winter_count is not None:
        return COUNT_FIELDS[row.winter_count], 1
    whole_years = {FEMALE_CATCH: ("female_catch_millions", 1), POUNDS: ("catch_million_lb", 1e6)}
    is_whole = (row.month, row.months) == (1, 12) and row.series in whole_years
    return whole_years[row.series] if is_whole else (row.series.measure, 1)


def source_of(series: Series) -> str:
    return f"{series.source}: {series.crabs}" if series.crabs else series.source


def labels_of(amounts: Sequence[Amount]) -> list[str]:
    """Where a series has several figures a year, each part of the year is a source of its own."""
    per_year: dict[tuple[Series, int], int] = defaultdict(int)
    for each in amounts:
        per_year[each.series, each.rows[0].year] += 1
    several = {series for (series, _), count in per_year.items() if count > 1}
    return [
        source_of(each.series)
        + f", from {calendar.month_name[each.rows[0].month]}" * (each.series in several)
        for each in amounts
    ]


def history(whole: Problem, point: Floats, errors: Floats, level: float) -> Iterator[HistoryPoint]:
    values, yearly = whole.unpack(point[None])
    real = [row for row in whole.rows if row.series.measure in MEASURES]
    firsts = {name: yearly[name][:, 0] for name in whole.design.drifting}
    problem = replace(whole, rows=[*real, *_gaps(real, whole.years)], held={**values, **firsts})
    problem.usual_log_eggs = whole.usual_log_eggs
    errors = np.array([errors[whole.error_names.index(name)] for name in problem.error_names])
    misfits, slopes = problem.linearised(point[len(whole.free) :])
    layout, amounts = problem.layout, problem.figures.amounts
    scaled, residuals = layout.scaled(slopes, errors), layout.standardized(misfits, errors)
    noise = layout._replace(own_variance=np.nan_to_num(layout.own_variance, posinf=0))
    noise_variance, logs = noise.variance(errors), misfits[: len(amounts)]
    logs = logs + np.nan_to_num(problem.log_observed)

    times, reach = _times(problem), critical_value(level)
    matrix, pull = curvature(scaled[times < 0]), scaled[times < 0].T @ residuals[times < 0]
    known: dict[tuple[int, int], tuple[float, float]] = {}
    for time in range(2 * problem.years[0], 2 * problem.years[-1] + 2):
        matrix += scaled[times == time].T @ scaled[times == time]
        pull += scaled[times == time].T @ residuals[times == time]
        wanted = np.flatnonzero(
            (times[: len(amounts)] >= time) & (times[: len(amounts)] <= time + 2)
        )
        solved = cho_solve(cho_factor(matrix), slopes[wanted].T)
        for at, column in zip(wanted.tolist(), solved.T, strict=True):
            known[at, time] = logs[at] - column @ pull, column @ slopes[at]

    for at, (amount, source) in enumerate(zip(amounts, labels_of(amounts), strict=True)):
        (quantity, unit), time = quantity_of(amount.rows[0]), int(times[at])

        def spread(mean: float, variance: float, unit: float = unit) -> list[float]:
            sd = min(math.sqrt(max(variance, 0)), _UNKNOWABLE)
            return [math.exp(min(mean + x * reach * sd, 600)) / unit for x in (0, -1, 1)]

        mean, variance = known.get((at, time - 2 + time % 2), (0, math.inf))
        forecast: Sequence[float | None] = [None] * 3
        if variance < _UNKNOWABLE**2:
            forecast = spread(mean - noise_variance[at] / 2, variance + noise_variance[at])
        estimate, low, high = spread(*known[at, time])
        yield HistoryPoint(
            year=amount.rows[0].year,
            quantity=quantity,
            observed=None if math.isnan(amount.observed) else amount.observed / unit,
            estimate=estimate,
            low=low,
            high=high,
            forecast=forecast[0],
            forecast_low=forecast[1],
            forecast_high=forecast[2],
            source=source,
        )


def _gaps(rows: Sequence[Observation], years: range) -> Iterator[Observation]:
    """A row with no value, for each year that a winter count or a whole year's catch lacks."""
    first = min(row.year for row in rows)
    for series, own in by_series(rows).items():
        if quantity_of(own[0])[0] != series.measure:
            missing = set(range(first, years.stop)) - {row.year for row in own}
            yield from (own[0]._replace(year=year, value=math.nan) for year in sorted(missing))


def _times(problem: Problem) -> Floats:
    """[misfit]: twice the year in which it is known, plus one if only after that year's winter.

    It is −1 for what is believed of the yearly values beforehand.
    """
    figures, times = problem.figures, np.full(len(problem.misfit_years), -1)
    is_later = [
        *(not each.rows[-1].is_of_winter for each in figures.amounts),
        *(True for each in figures.patterns for _ in each.rows),
        *(not each.row.is_of_winter for each in figures.sizes for _ in each.edges),
    ]
    times[: len(is_later)] = 2 * problem.misfit_years[: len(is_later)] + is_later
    return times


def skill_scores(points: Sequence[HistoryPoint]) -> Iterator[BaySkill]:
    years = [row.year for row in points]
    spare = max(years) - min(years) + 1 - _FEWEST_SCORED
    first = min(years) + min(max(spare, _FEWEST_TO_LEARN), _MOST_TO_LEARN)
    groups: dict[tuple[str, str], dict[int, HistoryPoint]] = defaultdict(dict)
    for row in points:
        if row.observed:
            groups[row.quantity, row.source][row.year] = row
    for (quantity, source), rows in groups.items():
        if not (
            scored := [row for year, row in sorted(rows.items()) if year >= first and row.forecast]
        ):
            continue
        pairs = [(rows[x.year - 1].observed, x.observed) for x in scored if x.year - 1 in rows]
        yield BaySkill(
            quantity=quantity,
            first_year=scored[0].year,
            last_year=scored[-1].year,
            forecasts=len(scored),
            log_error=_log_error([(row.forecast, row.observed) for row in scored]),
            last_value_log_error=_log_error(pairs) if pairs else None,
            covered=sum(
                (row.forecast_low or 0) <= (row.observed or 0) <= (row.forecast_high or 0)
                for row in scored
            ),
            source=source,
        )


def _log_error(pairs: Sequence[tuple[float | None, float | None]]) -> float:
    forecast, observed = np.log(np.array(pairs, dtype=float)).T
    return math.sqrt(np.mean((forecast - observed) ** 2))
