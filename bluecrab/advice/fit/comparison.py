"""Observed beside fitted: row by row, as means under each set of rules, and by size."""

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import numpy as np

from api_schemas.advice.bay_fit import FitPoint, FitResidual, FittedSize
from bluecrab.advice.fit.history import labels_of, quantity_of, source_of
from bluecrab.advice.fit.observations import ALL_FLEETS, CATCH_PATTERN, MEASURES, Observation
from bluecrab.advice.fit.problem import Fitted, Problem
from bluecrab.arrays import Floats
from bluecrab.sentences import years_from
from bluecrab.statistics.draws import spread


def residuals(problem: Problem, fitted: Fitted, standardized: Floats) -> Iterator[FitResidual]:
    """`standardized` has each misfit at the best fit, which `fitted` is of."""
    figures, found = problem.figures, dict[object, tuple[float, float, float | None]]()
    misfits = iter((-standardized).tolist())
    for amount, value in zip(figures.amounts, fitted.amounts[0].tolist(), strict=True):
        off = next(misfits)
        for row in amount.rows:
            own = fitted.by_month[amount.series][0, problem.months_of(row.span)].sum()
            found[row.key] = row.value, value if len(amount.rows) == 1 else float(own), off
    for pattern in figures.patterns:
        # A month stands beside its own error, and not the share of it that each year has.
        for row, sd, own_sd in zip(pattern.rows, pattern.sd, pattern.mean_sd, strict=True):
            off = next(misfits) * sd / own_sd
            if row.key in found:
                found[row.key] = *found[row.key][:2], off
    for sizes, [shares] in zip(figures.sizes, fitted.sizes, strict=True):
        for (least, most), observed, share in zip(sizes.edges, sizes.shares, shares, strict=True):
            ends = {
                "min_width_mm": least or None,
                "max_width_mm": most if most < math.inf else None,
            }
            row = sizes.row._replace(series=sizes.series._replace(**ends))  # type: ignore[arg-type]
            found[row.key] = observed, share, next(misfits)
    for row in problem.rows:
        if row.series.measure in MEASURES:
            observed, value, off = found.get(row.key, (row.value, 0.0, None))
            cells: dict[str, Any] = row.series._asdict() | row._asdict()
            del cells["series"], cells["value"]
            yield FitResidual(**cells, observed=observed, fitted=value, standardized=off)


def fit_points(
    problem: Problem, amounts: Floats, shares: Floats, level: float
) -> Iterator[FitPoint]:
    """`amounts` and `shares` are [run, figure], for the best fit and then each draw."""
    stock, figures = problem.design.stock, problem.figures
    eras: dict[int, list[int]] = defaultdict(list)
    for year in sorted({row.year for row in problem.rows}):
        eras[id(stock.rules_in(year))].append(year)
    every = [year for years in eras.values() for year in years]

    def names(row: Observation) -> tuple[str, str | None]:
        is_fact = row.series.measure not in (*MEASURES, CATCH_PATTERN, "share_of_pounds")
        years = every if is_fact else eras[id(stock.rules_in(row.year))]
        is_a_fleet = row.series.source != ALL_FLEETS and problem.design.fleets.reported_as(
            row.series.source
        )
        return years_from(
            min(years), max(years)
        ), row.series.source if is_a_fleet else row.series.place

    groups: dict[tuple[Any, ...], list[tuple[float, Floats]]] = defaultdict(list)
    for amount, source, values in zip(
        figures.amounts, labels_of(figures.amounts), amounts.T, strict=True
    ):
        (quantity, unit), (period, fleet) = quantity_of(amount.rows[0]), names(amount.rows[0])
        key: tuple[Any, ...] = (
            period,
            quantity,
            fleet,
            None,
            source if amount.series.measure in MEASURES else None,
        )
        groups[key].append((amount.observed / unit, values / unit))
    by_row = iter(shares.T)
    for pattern in figures.patterns:
        for row, observed in zip(pattern.rows, pattern.shares.tolist(), strict=True):
            period, fleet = names(row)
            key = period, "percent_of_catch", fleet, row.month, source_of(row.series)
            groups[key].append((100 * observed, 100 * next(by_row)))
    for (period, quantity, fleet, month, source), pairs in groups.items():
        means = np.mean([values for _, values in pairs], axis=0)
        mean, low, high = spread(means[1:], level, float(means[0]))
        yield FitPoint(
            period=period,
            quantity=quantity,
            fleet=fleet,
            month=month,
            observed=float(np.mean([observed for observed, _ in pairs])),
            fitted=mean,
            low=low,
            high=high,
            source=source,
        )


def pooled_sizes(problem: Problem, fitted: Fitted) -> Iterator[FittedSize]:
    sums: dict[str, dict[tuple[float, float], Floats]] = defaultdict(dict)
    for sizes, [shares] in zip(problem.figures.sizes, fitted.sizes, strict=True):
        own = sums[source_of(sizes.series)]
        for edges, *pair in zip(sizes.edges, sizes.shares, shares, strict=True):
            own[edges] = own.get(edges, 0) + np.array(pair)
    for source, classes in sums.items():
        samples = sum(observed for observed, _ in classes.values())
        for (least, most), (observed, share) in sorted(classes.items(), key=lambda each: each[0]):
            yield FittedSize(
                source=source,
                min_width_mm=least,
                max_width_mm=most if most < math.inf else None,
                observed=observed / samples,
                fitted=share / samples,
            )
