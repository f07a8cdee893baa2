"""Fits each draw's yearly values again to other rows, while it keeps its lasting values."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from bluecrab.advice.fit.observations import MEASURES, Observation
from bluecrab.advice.fit.problem import Problem
from bluecrab.advice.fit.search import NEAR_ENOUGH, Search
from bluecrab.advice.fit.unknowns import Values
from bluecrab.arrays import Floats
from bluecrab.statistics import least_squares
from bluecrab.statistics.draws import paired_deviates

_FAR = 3.5  # standard deviations; no published figure is as far as 3
_SEED = 0  # the draws of a fit are the same in every request that has the same rows


class Surprise(NamedTuple):
    """A figure that is far from what the others led the model to expect."""

    row: Observation
    expected: float
    fitted: float


class Update:
    """`held` has every draw's lasting values and errors.

    The slopes come from the best fit at the draws' medians, so no draw depends on another.
    """

    def __init__(self, problem: Problem, held: Values) -> None:
        typical = {name: np.median(each, keepdims=True) for name, each in held.items()}
        self.problem, self._held = replace(problem, held=typical), held
        self._errors = np.array([typical[name][0] for name in self.problem.error_names])

    def searched(self, last: Search | None, steps: int) -> Search:
        """So many more steps towards that best fit."""
        search = last or Search(self.problem.first_point(), self._errors)
        return search.go_on(self.problem, steps, fits_errors=False, near_enough=0.1)

    def examined(self, best: Floats) -> tuple[Floats, list[Surprise]]:
        """The slopes at the best fit, and the figures that are far from it."""
        layout, amounts = self.problem.layout, self.problem.figures.amounts
        misfits, slopes = self.problem.linearised(best)
        scaled = layout.scaled(slopes, self._errors)
        # A figure's misfit, had it been left out, is its misfit over the share not fitted away.
        first, residuals = scaled[: len(amounts)], layout.standardized(misfits, self._errors)
        left = 1 - np.einsum(
            "ij,ji->i", first, np.linalg.solve(least_squares.curvature(scaled), first.T)
        )
        return scaled, [
            Surprise(
                amount.rows[0]._replace(value=amount.observed),
                amount.observed * float(np.exp(np.clip(misfits[at] / left[at], -30, 30))),
                amount.observed * float(np.exp(misfits[at])),
            )
            for at, amount in enumerate(amounts)
            if amount.series.measure in MEASURES
            and abs(residuals[at]) > _FAR * max(left[at], 1e-3) ** 0.5
        ]

    def drawn(self, best: Floats, slopes: Floats, draws: range) -> tuple[Values, Floats]:
        """These draws' yearly values, and the squared distance of each from its own fit."""
        problem, layout, errors = self.problem, self.problem.layout, self._errors
        own = {name: each[draws] for name, each in self._held.items()}
        own_errors = np.column_stack([own[name] for name in problem.error_names])
        points, distance = least_squares.refitted(
            lambda tried, runs: layout.standardized(
                problem.misfits(tried, {name: x[runs] for name, x in own.items()}, is_rough=True),
                errors,
            ),
            best,
            slopes,
            layout.noise(paired_deviates(_SEED, draws, 0, len(slopes)), own_errors, errors),
            NEAR_ENOUGH,
        )
        return problem.as_kept(*problem.unpack(points, own)), distance
