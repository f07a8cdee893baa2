"""Finds and samples a posterior whose log density is a sum of squares.

`residuals` takes points as rows and gives a row of standardised residuals for each, the priors'
among them. Many points are handed over at once, since a model is quicker to run in batches.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple, Self

import numpy as np
from scipy.optimize import least_squares

from bluecrab.common.arrays import Floats

Residuals = Callable[[Floats], Floats]

_SLOPE_STEP = 1e-4
_DEGREES_OF_FREEDOM = 8
_BEST_ACCEPTANCE = 0.33


class Guide(NamedTuple):
    """A rough picture of the posterior, which shapes a chain's proposals."""

    centre: Floats
    root: Floats
    """The lower triangular square root of the covariance."""

    @classmethod
    def of(cls, centre: Floats, covariance: Floats) -> Self:
        return cls(centre, np.asarray(np.linalg.cholesky(covariance), dtype=float))

    def improved(self, points: Floats, independent: float) -> Self:
        """Moved towards the points' moments, as far as so many independent points justify."""
        trust = independent / (independent + len(self.centre))
        spread = trust * np.cov(points.T) + (1 - trust) * self.root @ self.root.T
        return self.of(trust * points.mean(axis=0) + (1 - trust) * self.centre, spread)


def find_mode(residuals: Residuals, start: Floats) -> tuple[Guide, bool]:
    """The best point with the curvature there, and whether the search converged."""

    def slopes(point: Floats) -> Floats:
        values = residuals(np.vstack([point, point + _SLOPE_STEP * np.eye(len(point))]))
        return np.asarray((values[1:] - values[0]).T / _SLOPE_STEP)

    found = least_squares(
        lambda point: residuals(point[None])[0], start, slopes, ftol=1e-5, max_nfev=150
    )
    return Guide.of(found.x, np.linalg.inv(found.jac.T @ found.jac)), bool(found.success)


class Step(NamedTuple):
    """The random numbers of one step, with a row for each chain."""

    chi_square: Floats
    direction: Floats
    relative_stride: Floats
    """Short strides among the long ones free a chain from a corner that the guide misses."""

    log_chance: Floats

    @classmethod
    def draw(cls, random: np.random.Generator, chains: int, dimensions: int) -> Self:
        return cls(
            random.chisquare(_DEGREES_OF_FREEDOM + dimensions, chains),
            random.standard_normal((chains, dimensions)),
            random.uniform(0.3, 1.3, (chains, 1)),
            -random.standard_exponential(chains),
        )


def walk(
    residuals: Residuals, points: Floats, guide: Guide, *, stride: float, steps: Sequence[Step]
) -> tuple[Floats, int]:
    """Take `steps` from each of `points`. Returns [step, chain, dimension] and the moves accepted.

    This is the preconditioned Crank-Nicolson sampler (Cotter et al. 2013) with Student's t as its
    reference. A proposal moves a share `stride` of the way to a fresh draw from the guide. It is
    accepted by how far the posterior differs from the guide, so a good guide allows long strides.
    """
    chains, dimensions = points.shape

    def surplus(standard: Floats) -> Floats:
        """The log of the posterior's density over the guide's."""
        misfit = (residuals(guide.centre + standard @ guide.root.T) ** 2).sum(axis=1)
        distance = np.log1p((standard**2).sum(axis=1) / _DEGREES_OF_FREEDOM)
        both = (_DEGREES_OF_FREEDOM + dimensions) * distance - misfit
        return np.asarray(np.nan_to_num(both / 2, nan=-np.inf))

    standard = np.asarray(np.linalg.solve(guide.root, (points - guide.centre).T).T, dtype=float)
    held, path, accepted = surplus(standard), np.empty((len(steps), chains, dimensions)), 0
    for number, step in enumerate(steps):
        spread = _DEGREES_OF_FREEDOM + (standard**2).sum(axis=1)
        fresh = np.sqrt(spread / step.chi_square)[:, None] * step.direction
        strides = np.minimum(stride * step.relative_stride, 1)
        proposed = np.sqrt(1 - strides**2) * standard + strides * fresh
        offered = surplus(proposed)
        moves = step.log_chance < offered - held
        standard[moves], held[moves] = proposed[moves], offered[moves]
        path[number], accepted = standard, accepted + int(moves.sum())
    return guide.centre + path @ guide.root.T, accepted


def next_stride(stride: float, acceptance: float) -> float:
    """Longer if many proposals were accepted, and shorter if few."""
    return float(np.clip(stride * np.exp(2.5 * (acceptance - _BEST_ACCEPTANCE)), 0.01, 0.95))


def disagreement(path: Floats) -> Floats:
    """The split R-hat of each dimension of [step, chain, dimension] (Gelman and Rubin 1992)."""
    half = len(path) // 2
    halves = np.concatenate([path[:half], path[half : 2 * half]], axis=1)
    within = np.maximum(halves.var(axis=0).mean(axis=0), 1e-12)
    return np.asarray(np.sqrt(1 + halves.mean(axis=0).var(axis=0, ddof=1) / within))
