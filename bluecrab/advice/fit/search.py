"""Looks for the best fit, a few steps at a time."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from bluecrab.advice.fit.problem import Problem
from bluecrab.arrays import Floats
from bluecrab.execution.pieces import PieceOutput
from bluecrab.statistics import least_squares

# Squared distances from the best fit, in standard deviations of the posterior.
_NEAR, _ARRIVED = 30.0, 0.003
_STALLED = 0.05
NEAR_ENOUGH = 0.5  # for a draw, or for a scan of growth
_STEADY = 0.01  # a change in the log of an error
_FIRST_SIZE_ERROR = 3.0
_NEARLY_AS_GOOD = 15.0  # in the sum of squares, for a scan that may not have arrived
_JITTER = 0.7  # a random start lies about so many of the priors' standard deviations away


class Search(NamedTuple):
    point: Floats
    errors: Floats  # in the order of `Problem.error_names`
    has_converged: bool = False

    @classmethod
    def start(cls, problem: Problem, deviates: Floats | float = 0.0) -> "Search":
        known = problem.design.errors
        errors = [known[x].median if x in known else _FIRST_SIZE_ERROR for x in problem.error_names]
        return cls(problem.first_point(deviates), np.array(errors))

    @classmethod
    def at_growth(cls, problem: Problem, growth: float, retention: float = 0) -> "Search":
        """The start of a scan, whose growth and retention are so far from the priors' medians."""
        deviates = np.zeros(len(problem.free))
        deviates[problem.aliased], deviates[problem.aliased[0]] = retention, growth
        return cls.start(problem, deviates)

    @classmethod
    def from_best(cls, problem: Problem, scans: Sequence["Search"], rank: int = 0) -> "Search":
        """Goes on from the scan of this rank. If there are none, it is the usual start."""
        if not scans:
            return cls.start(problem)
        at = int(sums_of_squares(problem, scans).argsort()[rank])
        return scans[at]._replace(has_converged=False)

    @classmethod
    def resumed(cls, output: PieceOutput) -> "Search":
        return cls(output["point"], output["errors"], bool(output["has_converged"]))

    def go_on(
        self,
        problem: Problem,
        steps: int,
        *,
        fits_errors: bool = True,
        weighs_sizes: bool = False,
        holds_aliased: bool = False,
        near_enough: float = _ARRIVED,
    ) -> "Search":
        """Once the fit is near, each step also fits the errors, unless they are held.

        With `weighs_sizes`, the sizes count for more as they fit better, however far the fit is.
        """
        point, errors, has_converged = self
        layout, count = problem.layout, len(problem.design.errors)
        for _ in range(steps):
            if has_converged:
                break
            misfits, slopes = problem.linearised(point)
            sizes = np.array([*problem.size_errors(misfits).values()])
            if weighs_sizes:
                errors = np.append(errors[:count], sizes.clip(max=_FIRST_SIZE_ERROR))
            if holds_aliased:
                slopes[:, problem.aliased] = 0
            scaled = layout.scaled(slopes, errors)
            downhill = scaled.T @ layout.standardized(misfits, errors)
            distance = float(downhill @ np.linalg.solve(least_squares.curvature(scaled), downhill))
            before = errors
            if distance < _NEAR and fits_errors:
                errors = errors_at(
                    problem, misfits, slopes, np.append(errors[:count], sizes)
                ).best()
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


def jitter(problem: Problem, random: np.random.Generator) -> Floats:
    """The deviates of a random start."""
    return np.asarray(_JITTER * random.standard_normal(len(problem.free)).clip(-2, 2))


def rivals(problem: Problem, scans: Sequence[Search], best: Search) -> list[Search]:
    """The scans that fit nearly as well as any, but unlike `best`. They take on its errors."""
    squares, found = sums_of_squares(problem, scans), [best]
    alike = 0.05 if problem.design.has_sizes else 0.3  # in logs
    for at in squares.argsort():
        apart = [np.abs(scans[at].point - each.point)[problem.aliased].max() for each in found]
        if min(apart) > alike and squares[at] < squares.min() + _NEARLY_AS_GOOD:
            found.append(Search(scans[at].point, best.errors))
    return found[1:]


def sums_of_squares(problem: Problem, searches: Sequence[Search]) -> Floats:
    """Under the same errors for all: the least of theirs, since a poor fit has large ones."""
    misfits = problem.misfits(np.array([each.point for each in searches]))
    errors = np.min([each.errors for each in searches], axis=0)
    return np.asarray((problem.layout.standardized(misfits, errors) ** 2).sum(axis=1))


def errors_at(
    problem: Problem, misfits: Floats, slopes: Floats, errors: Floats
) -> least_squares.Errors:
    priors = np.array([each[:2] for each in problem.design.errors.values()])
    return least_squares.Errors(
        problem.layout, misfits, slopes, errors, np.log(priors[:, 0]), priors[:, 1]
    )
