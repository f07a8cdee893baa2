"""Fits each draw's yearly values again to other rows, while it keeps its lasting values."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from bluecrab.advice.fit.observations import MEASURES, Observation
from bluecrab.advice.fit.problem import Problem
from bluecrab.advice.fit.search import NEAR_ENOUGH, Search
from bluecrab.advice.fit.unknowns import Values
from bluecrab.execution.processes import on_one_thread
from bluecrab.statistics import least_squares
from bluecrab.statistics.draws import paired_deviates

_MOST_STEPS = 15
_FEWEST_CONVERGED = 0.9
_FAR = 3.5  # standard deviations; no published figure is as far as 3
_SEED = 0  # the draws of a fit are the same in every request that has the same rows


class Surprise(NamedTuple):
    """A figure that is far from what the others led the model to expect."""

    row: Observation
    expected: float
    fitted: float


class Updated(NamedTuple):
    yearly: Values
    has_converged: bool
    surprises: Sequence[Surprise]


@on_one_thread
def updated(problem: Problem, held: Values, count: int) -> Updated:
    """The first `count` draws' yearly values. `held` has every draw's lasting values and errors.

    The slopes come from the best fit at the draws' medians, so no draw depends on `count`.
    """
    typical = {name: np.median(each, keepdims=True) for name, each in held.items()}
    problem = replace(problem, held=typical)
    layout, own = problem.layout, {name: each[:count] for name, each in held.items()}
    errors = np.array([typical[name][0] for name in problem.error_names])
    search = Search(problem.first_point(), errors).go_on(
        problem, _MOST_STEPS, fits_errors=False, near_enough=0.1
    )
    misfits, slopes = problem.linearised(search.point)
    own_errors = np.column_stack([own[name] for name in problem.error_names])
    noise = layout.noise(paired_deviates(_SEED, range(count), 0, len(misfits)), own_errors, errors)
    scaled = layout.scaled(slopes, errors)
    points, distance = least_squares.refitted(
        lambda tried, runs: layout.standardized(
            problem.misfits(tried, {name: x[runs] for name, x in own.items()}, is_rough=True),
            errors,
        ),
        search.point,
        scaled,
        noise,
        NEAR_ENOUGH,
    )
    yearly = problem.as_kept(*problem.unpack(points, own))
    has_converged = (
        search.has_converged and least_squares.converged(distance)[1] >= _FEWEST_CONVERGED
    )

    # A figure's misfit, had it been left out, is its misfit over the share not fitted away.
    amounts, residuals = problem.figures.amounts, layout.standardized(misfits, errors)
    first = scaled[: len(amounts)]
    left = 1 - np.einsum(
        "ij,ji->i", first, np.linalg.solve(least_squares.curvature(scaled), first.T)
    )
    surprises = [
        Surprise(
            amount.rows[0]._replace(value=amount.observed),
            amount.observed * float(np.exp(np.clip(misfits[at] / left[at], -30, 30))),
            amount.observed * float(np.exp(misfits[at])),
        )
        for at, amount in enumerate(amounts)
        if amount.series.measure in MEASURES
        and abs(residuals[at]) > _FAR * max(left[at], 1e-3) ** 0.5
    ]
    return Updated(yearly, has_converged, surprises)
