"""Looks for the best fit, a few steps at a time."""

from typing import NamedTuple

import numpy as np

from bluecrab.advice.fit.problem import Problem
from bluecrab.arrays import Floats
from bluecrab.statistics import least_squares

# Squared distances from the best fit, in standard deviations of the posterior.
_NEAR, _ARRIVED = 30.0, 0.003
_STALLED = 0.05
_STEADY = 0.01  # a change in the log of an error
_FIRST_SIZE_ERROR = 3.0


class Search(NamedTuple):
    point: Floats
    errors: Floats  # in the order of `Problem.error_names`
    has_converged: bool = False

    @classmethod
    def start(cls, problem: Problem, deviates: Floats | float = 0.0) -> "Search":
        known = problem.design.errors
        errors = [known[x].median if x in known else _FIRST_SIZE_ERROR for x in problem.error_names]
        return cls(problem.first_point(deviates), np.array(errors))

    def go_on(
        self,
        problem: Problem,
        steps: int,
        *,
        fits_errors: bool = True,
        near_enough: float = _ARRIVED,
    ) -> "Search":
        """Once the fit is near, each step also fits the errors, unless they are held."""
        point, errors, has_converged = self
        layout = problem.layout
        for _ in range(steps):
            if has_converged:
                break
            misfits, slopes = problem.linearised(point)
            scaled = layout.scaled(slopes, errors)
            downhill = scaled.T @ layout.standardized(misfits, errors)
            distance = float(downhill @ np.linalg.solve(least_squares.curvature(scaled), downhill))
            before = errors
            if distance < _NEAR and fits_errors:
                sizes = problem.size_errors(point).values()
                errors = np.array([*errors[: len(problem.design.errors)], *sizes])
                errors = errors_at(problem, misfits, slopes, errors).best()
            better, distance = least_squares.step(
                lambda points, errors=errors: layout.standardized(problem.misfits(points), errors),  # type: ignore[misc]
                point,
                layout.standardized(misfits, errors),
                layout.scaled(slopes, errors),
            )
            has_arrived = distance < max(near_enough, _STALLED * (better is point))
            has_converged = bool(has_arrived and np.abs(np.log(errors / before)).max() < _STEADY)
            point = better
        return Search(point, errors, has_converged)


def errors_at(
    problem: Problem, misfits: Floats, slopes: Floats, errors: Floats
) -> least_squares.Errors:
    priors = np.array([each[:2] for each in problem.design.errors.values()])
    return least_squares.Errors(
        problem.layout, misfits, slopes, errors, np.log(priors[:, 0]), priors[:, 1]
    )
