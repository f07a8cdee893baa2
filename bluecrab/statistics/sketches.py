"""A rough picture of a posterior whose log density is a sum of squares, to steer a sampler.

`residuals` takes points as rows and gives a row of standardised residuals for each, the priors'
among them. Many points are handed over at once, since a model is quicker to run in batches.
"""

from collections.abc import Callable, Iterable
from typing import NamedTuple, Self

import numpy as np
from scipy.optimize import least_squares

from bluecrab.arrays import Floats

Residuals = Callable[[Floats], Floats]

_SLOPE_STEP = 1e-4
_TRUST = 0.7
_SHRINKAGE = 1e-3  # keeps a sketch from few points finite


class Guide(NamedTuple):
    """The posterior's rough centre and spread, which set the scale of a chain's steps."""

    centre: Floats
    root: Floats
    """The lower triangular square root of the covariance."""

    @classmethod
    def of(cls, centre: Floats, covariance: Floats) -> Self:
        return cls(centre, np.asarray(np.linalg.cholesky(covariance), dtype=float))

    def points(self, standard: Floats) -> Floats:
        """From standard points, which count the guide's standard deviations from its centre."""
        return self.centre + standard @ self.root.T

    def standard(self, points: Floats) -> Floats:
        return np.asarray(np.linalg.solve(self.root, (points - self.centre).T).T, dtype=float)

    def improved(self, points: Floats) -> Self:
        """Moved most of the way to the mean and the covariance of the chains' points."""
        spread = _TRUST * np.cov(points.T) + (1 - _TRUST) * self.root @ self.root.T
        return self.of(_TRUST * points.mean(axis=0) + (1 - _TRUST) * self.centre, spread)


class Trials(NamedTuple):
    """Points at which the model was run, as rows, and the residuals at each."""

    points: Floats
    residuals: Floats

    @classmethod
    def joined(cls, parts: Iterable["Trials"]) -> Self:
        return cls(*map(np.concatenate, zip(*parts, strict=True)))


class Sketch(NamedTuple):
    """Each residual as a quadratic in the standard point, which is far quicker than the model."""

    guide: Guide
    level: Floats  # [residual]
    slope: Floats  # [dimension, residual]
    curvature: Floats  # [dimension, dimension, residual]

    @classmethod
    def of(cls, trials: Trials, guide: Guide) -> Self:
        """By least squares. Trials that fit worse than most count for less: no chain goes there."""
        is_finite = np.isfinite(trials.residuals).all(axis=1)
        standard, residuals = guide.standard(trials.points[is_finite]), trials.residuals[is_finite]
        misfit, dimensions = (residuals**2).sum(axis=1), standard.shape[1]
        weight = np.median(misfit) / np.maximum(misfit, np.median(misfit))[:, None]
        first, second = np.triu_indices(dimensions)
        products = standard[:, first] * standard[:, second]
        terms = weight * np.column_stack([np.ones(len(standard)), standard, products])
        fitted = np.linalg.solve(
            terms.T @ terms + _SHRINKAGE * np.eye(terms.shape[1]), terms.T @ (weight * residuals)
        )
        half = np.zeros((dimensions, dimensions, residuals.shape[1]))
        half[first, second] = fitted[1 + dimensions :]
        return cls(guide, fitted[0], fitted[1 : 1 + dimensions], half + half.transpose(1, 0, 2))

    def slopes(self, standard: Floats) -> Floats:
        """[point, dimension, residual]"""
        return self.slope + np.tensordot(standard, self.curvature, axes=1)

    def at(self, standard: Floats) -> tuple[Floats, Floats]:
        """Half of the sum of squares at each standard point, and its slope."""
        slopes = self.slopes(standard)
        residuals = self.level + (standard[:, None] @ (self.slope + slopes))[:, 0] / 2
        return energy(residuals), (slopes @ residuals[:, :, None])[:, :, 0]


def find_mode(residuals: Residuals, start: Floats) -> tuple[Guide, bool]:
    """The best point with the curvature there, and whether the search converged."""

    def slopes(point: Floats) -> Floats:
        values = residuals(np.vstack([point, point + _SLOPE_STEP * np.eye(len(point))]))
        return np.asarray((values[1:] - values[0]).T / _SLOPE_STEP)

    found = least_squares(
        lambda point: residuals(point[None])[0], start, slopes, ftol=1e-5, max_nfev=150
    )
    return Guide.of(found.x, np.linalg.inv(found.jac.T @ found.jac)), bool(found.success)


def energy(values: Floats) -> Floats:
    """Half of each row's sum of squares, which is infinite where the model failed."""
    return np.asarray(np.nan_to_num((values**2).sum(axis=1) / 2, nan=np.inf, posinf=np.inf))
