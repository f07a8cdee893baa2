"""Weighted points that stand for a posterior, by importance sampling about its mode.

The points are Sobol's, so this is quadrature: nothing is drawn at random.
"""

import functools
from collections.abc import Callable

import numpy as np
from scipy import stats
from scipy.optimize import minimize
from scipy.special import softmax

from bluecrab.arrays import Floats

_ROUNDS = 3
_DEGREES_OF_FREEDOM = 8  # tails heavier than the posterior's keep the weights bounded


def weighted_points(
    log_density: Callable[[Floats], Floats], dimensions: int, count: int = 4096
) -> tuple[Floats, Floats]:
    """`log_density` takes points as rows, scaled so that the prior is about standard normal."""
    centre, covariance = _mode(log_density, dimensions)
    standard, log_proposal = _standard_points(dimensions, count)
    for _ in range(_ROUNDS):
        points = centre + standard @ np.linalg.cholesky(covariance).T
        weights = softmax(log_density(points) - log_proposal)
        # Move to the weighted points' own moments, but only as far as their number justifies.
        trust = effective_count(weights) / (effective_count(weights) + 2 * dimensions)
        centre = weights @ points
        spread = (points - centre).T * weights @ (points - centre)
        covariance = trust * spread + (1 - trust) * covariance
    return points, weights


def effective_count(weights: Floats) -> float:
    return float(1 / (weights @ weights))


def _mode(log_density: Callable[[Floats], Floats], dimensions: int) -> tuple[Floats, Floats]:
    """The mode, and the covariance that the curvature there implies, no wider than the prior's."""
    step = 1e-4
    steps = step * np.eye(dimensions)

    def cost_and_slope(point: Floats) -> tuple[float, Floats]:
        costs = -log_density(np.vstack([point, point + steps, point - steps]))
        return costs[0], (costs[1 : 1 + dimensions] - costs[1 + dimensions :]) / (2 * step)

    start = np.zeros(dimensions)
    mode = minimize(cost_and_slope, start, jac=True, method="L-BFGS-B", options={"maxfun": 200}).x
    slopes = np.array([cost_and_slope(point)[1] for point in np.vstack([mode, mode + steps])])
    curvatures, axes = np.linalg.eigh((slopes[1:] - slopes[0]) / step)
    return mode, axes / np.clip(curvatures, 1, 1e10) @ axes.T


@functools.cache
def _standard_points(dimensions: int, count: int) -> tuple[Floats, Floats]:
    """Points spread as Student's t, and the log of their density."""
    uniform = stats.qmc.Sobol(dimensions, scramble=False).random(count) + 0.5 / count
    points = stats.t.ppf(uniform, _DEGREES_OF_FREEDOM)
    return points, stats.t.logpdf(points, _DEGREES_OF_FREEDOM).sum(axis=1)
