"""Records that a known stock could have given, for checking that a fit finds the truth."""

import math
from collections.abc import Iterator

import numpy as np

from bluecrab.advice.fit.observations import MEASURES, Observation
from bluecrab.advice.fit.problem import Problem
from bluecrab.advice.fit.unknowns import LEVEL, RECRUITS
from bluecrab.arrays import Floats

_ROUNDS_OF_RECRUITMENT = 6


def possible_stock(
    problem: Problem, point: Floats, errors: Floats, random: np.random.Generator
) -> Floats:
    """The point's lasting values and first year, with new yearly values drawn about them."""
    point, years = point.copy(), len(problem.years)
    sd = dict(zip(problem.error_names, errors, strict=True))
    for name, error in problem.design.drifting.items():
        walk = np.cumsum(sd[error] * random.standard_normal(years))
        at = 0 if name == LEVEL else -1  # the last year's effort is the usual one
        point[problem.columns(name)] = walk - walk[at] + point[problem.columns(name)][at]
    for name, error in problem.design.independent.items():
        is_mean = error == "mortality_log_sd"
        point[problem.columns(name)] = random.normal(
            -is_mean * sd[error] ** 2 / 2, sd[error], years
        )
    luck = random.normal(-(sd["recruitment_log_sd"] ** 2) / 2, sd["recruitment_log_sd"], years)
    # Each year's recruits follow from the eggs of earlier ones, and a few rounds settle them all.
    for _ in range(_ROUNDS_OF_RECRUITMENT):
        values, yearly = problem.unpack(point[None])
        expected = problem.expected_recruits(values, yearly, problem.fitted(values, yearly))
        point[problem.columns(RECRUITS)] = expected[0] + luck
    return point


def recorded(
    problem: Problem, point: Floats, errors: Floats, random: np.random.Generator
) -> Iterator[Observation]:
    """The problem's own rows of surveys, catches and sizes, as that stock would have given them."""
    figures, fitted = problem.figures, problem.fitted(*problem.unpack(point[None]))
    for amount, true, variance in zip(
        figures.amounts, fitted.amounts[0], problem.layout.variance(errors), strict=False
    ):
        error = math.exp(random.normal(-variance / 2, math.sqrt(variance)))
        for row in amount.rows if amount.series.measure in MEASURES else ():
            own = fitted.by_month[amount.series][0, problem.months_of(row.span)].sum()
            yield row._replace(value=float(error * (true if len(amount.rows) == 1 else own)))
    for sizes, [shares] in zip(figures.sizes, fitted.sizes, strict=True):
        counts = random.multinomial(round(sizes.samples), shares / shares.sum())
        for (least, most), count in zip(sizes.edges, counts.tolist(), strict=True):
            series = sizes.series._replace(
                min_width_mm=least or None, max_width_mm=most if most < math.inf else None
            )
            if count:
                yield sizes.row._replace(series=series, value=count, samples=sizes.samples)
