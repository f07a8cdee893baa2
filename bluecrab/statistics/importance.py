"""Weighted points that stand for a posterior, by importance sampling about its mode.

The points are Sobol's, so this is quadrature: nothing is drawn at random.
"""

import functools
from collections.abc import Callable

import numpy as np
from scipy.special import softmax, stdtrit

from bluecrab.arrays import Floats

_ROUNDS, _MOST_STEPS = 3, 50
_DEGREES_OF_FREEDOM = 8  # tails heavier than the posterior's keep the weights bounded

# The direction numbers of Joe and Kuo (2008), for 4,096 points in up to six dimensions. They are
# here because scipy.stats, which has them too, takes longer to import than an outlook takes to run.
_DIRECTIONS = (
    (1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1),
    (1, 3, 5, 15, 17, 51, 85, 255, 257, 771, 1285, 3855),
    (1, 3, 3, 9, 29, 23, 71, 197, 209, 627, 1907, 1369),
    (1, 3, 1, 5, 31, 29, 81, 147, 433, 149, 719, 3693),
    (1, 1, 1, 11, 31, 55, 61, 157, 181, 191, 1291, 3851),
    (1, 1, 3, 3, 25, 9, 43, 251, 449, 449, 1347, 323),
)


def weighted_points(
    log_density: Callable[[Floats], Floats], dimensions: int
) -> tuple[Floats, Floats]:
    """`log_density` takes points as rows, scaled so that the prior is about standard normal."""
    centre, covariance = _mode(log_density, dimensions)
    standard, log_proposal = _standard_points(dimensions)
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
    step, mode, lengths = 1e-4, np.zeros(dimensions), 2.0 ** np.arange(3, -20, -1)
    nudges = step * np.eye(dimensions)
    for _ in range(_MOST_STEPS):  # Newton's method
        near = np.vstack([mode, mode + nudges])[:, None]
        up, down = log_density(np.vstack([*near + nudges, *near - nudges])).reshape(
            2, len(near), -1
        )
        slopes = (up - down) / (2 * step)
        curvatures, axes = np.linalg.eigh((slopes[0] - slopes[1:]) / step)
        covariance = axes / np.clip(curvatures, 1, 1e10) @ axes.T
        tried = np.vstack([mode, mode + np.outer(lengths, covariance @ slopes[0])])
        heights = log_density(tried)
        if np.nanmax(heights) - heights[0] < 1e-9:
            break
        mode = tried[np.nanargmax(heights)]
    return mode, covariance


def sobol_points(dimensions: int) -> Floats:
    """[point, dimension], each at the middle of its cell of the unit cube."""
    directions = np.transpose([_DIRECTIONS[at] for at in range(dimensions)])
    cells = np.zeros((1, dimensions), dtype=int)
    for shift, numbers in zip(reversed(range(len(directions))), directions, strict=True):
        cells = np.vstack([cells, cells[::-1] ^ (numbers << shift)])
    return (cells + 0.5) / len(cells)


@functools.cache
def _standard_points(dimensions: int) -> tuple[Floats, Floats]:
    """Points spread as Student's t, and the log of their density, but for a constant."""
    freedom = _DEGREES_OF_FREEDOM
    points = stdtrit(freedom, sobol_points(dimensions))
    return points, -(freedom + 1) / 2 * np.log1p(points**2 / freedom).sum(axis=1)
