"""Fits unknowns to misfits that are normal, when some of their log-sds are unknown too.

The search is Gauss and Newton's, with damping. The log-sds come from the Laplace approximation, and
draws from fitting again to misfits with noise added (Bardsley et al. 2014).
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
import scipy  # which imports its slow parts only when they are used

from bluecrab.arrays import Floats, Indices, Mask

_RIDGE = 1e-6  # keeps an unknown on which nothing bears finite
_LONGEST_STEP = 2.0
_TRIALS = ((0, 1), (0, 0.4), (0, 2), (3, 1), (30, 1), (1e3, 1))  # each a damping and a length
_BENDS, _WORTH_A_BEND = 2, 0.05  # as a share of what the step has gained
_FAR_FROM_ITS_FIT = 4.0  # a squared distance in standard deviations, summed over all the unknowns
_MOST_REFITS, _REMEMBERED_STEPS = 25, 4


class Layout(NamedTuple):
    """By misfit. Its variance is its own, plus the square of its error."""

    own_variance: Floats
    error: Indices  # -1 for none

    is_of_a_mean: Mask
    """Whether it is a log's, of something whose mean is expected. Half its variance is then due."""

    def variance(self, errors: Floats) -> Floats:
        """`errors` may have a first axis of runs."""
        return np.asarray(self.own_variance + errors[..., self.error] ** 2 * (self.error >= 0))

    def due(self, errors: Floats) -> Floats:
        variance = self.variance(errors)
        return np.where(self.is_of_a_mean & np.isfinite(variance), variance / 2, 0)

    def standardized(self, misfits: Floats, errors: Floats) -> Floats:
        return np.asarray((misfits - self.due(errors)) / np.sqrt(self.variance(errors)))

    def noise(self, deviates: Floats, errors: Floats, usual: Floats) -> Floats:
        """Standard normal `deviates`, as noise of these `errors` in residuals of the `usual`."""
        finite = self._replace(own_variance=np.minimum(self.own_variance, 1e300))
        return np.asarray(deviates * np.sqrt(finite.variance(errors) / finite.variance(usual)))

    def scaled(self, slopes: Floats, errors: Floats) -> Floats:
        return np.asarray(slopes / np.sqrt(self.variance(errors))[:, None])


def curvature(slopes: Floats) -> Floats:
    return np.asarray(slopes.T @ slopes + _RIDGE * np.eye(slopes.shape[1]))


def step(
    residuals_at: Callable[[Floats], Floats], point: Floats, residuals: Floats, slopes: Floats
) -> tuple[Floats, float]:
    """The best of several steps, and the squared distance to the best fit that was foreseen.

    That distance is in standard deviations of the posterior. Residuals are standardized misfits.
    """
    matrix, downhill, eye = curvature(slopes), -slopes.T @ residuals, np.eye(len(point))
    factors = [scipy.linalg.cho_factor(matrix + damping * eye) for damping, _ in _TRIALS]

    def solved(pulls: Floats) -> Floats:
        return np.array(
            [
                scipy.linalg.cho_solve(*pair, check_finite=False)
                for pair in zip(factors, pulls, strict=True)
            ]
        )

    straight = solved(np.outer([length for _, length in _TRIALS], downhill))
    straight *= np.minimum(_LONGEST_STEP / (np.abs(straight).max(axis=1) + 1e-12), 1)[:, None]
    best, least, steps = point, residuals @ residuals, straight
    for _ in range(1 + _BENDS):
        with np.errstate(all="ignore"):
            found = np.nan_to_num(residuals_at(point + steps), nan=1e6).clip(-1e6, 1e6)
        if (sums := (found**2).sum(axis=1)).min() < least:
            best, least = point + steps[sums.argmin()], sums.min()
        # The valley is curved, so bend each step by what the slopes did not foresee.
        bend = solved((found - residuals - steps @ slopes.T) @ slopes)
        tried, steps = steps, straight - bend.clip(-_LONGEST_STEP, _LONGEST_STEP)
        # Nearly all that a bend can gain is its own squared length. The first is of the full step.
        bent = (steps - tried)[[0, sums.argmin()]] @ slopes.T
        if (bent**2).sum(axis=1).max() < _WORTH_A_BEND * (residuals @ residuals - least):
            break
    return best, float(downhill @ scipy.linalg.cho_solve(factors[0], downhill))


class Errors(NamedTuple):
    """The marginal likelihood of the first few errors, with the misfits taken as straight lines."""

    layout: Layout
    misfits: Floats
    slopes: Floats
    errors: Floats
    log_medians: Floats
    log_sds: Floats

    def best(self) -> Floats:
        start, reach = np.log(self.errors[: len(self.log_sds)]), 1.0
        bounds = list(zip(start - reach, np.minimum(start + reach, np.log(3)), strict=True))
        found = scipy.optimize.minimize(
            self._objective(), start, jac=True, method="L-BFGS-B", bounds=bounds
        )
        return self._with(found.x)

    def covariance(self) -> Floats:
        """Of their logs, about their present values."""
        objective, logs = self._objective(), np.log(self.errors[: len(self.log_sds)])
        slope, nudges = objective(logs)[1], 1e-4 * np.eye(len(logs))
        matrix = np.array([(objective(logs + each)[1] - slope) / 1e-4 for each in nudges])
        # No posterior is taken to be wider than its prior.
        scaled = (matrix + matrix.T) / 2 * np.outer(self.log_sds, self.log_sds)
        sizes, axes = np.linalg.eigh(scaled)
        return np.asarray((axes / np.maximum(sizes, 1)) @ axes.T * np.outer(*[self.log_sds] * 2))

    def _with(self, logs: Floats) -> Floats:
        return np.concatenate([np.exp(logs), self.errors[len(logs) :]])

    def _objective(self) -> Callable[[Floats], tuple[float, Floats]]:
        layout, count = self.layout, len(self.log_sds)
        moves = (layout.error >= 0) & (layout.error < count) & np.isfinite(layout.own_variance)
        fixed = layout.scaled(self.slopes, self.errors)[~moves]
        fixed_residuals = layout.standardized(self.misfits, self.errors)[~moves]
        matrix, pull = curvature(fixed), fixed.T @ fixed_residuals
        moving = Layout(layout.own_variance[moves], layout.error[moves], layout.is_of_a_mean[moves])

        def objective(logs: Floats) -> tuple[float, Floats]:
            errors = self._with(logs)
            variance, slopes = moving.variance(errors), moving.scaled(self.slopes[moves], errors)
            residuals = moving.standardized(self.misfits[moves], errors)
            root = np.linalg.cholesky(matrix + slopes.T @ slopes)
            whitened = scipy.linalg.solve_triangular(root, slopes.T, lower=True, check_finite=False)
            gain = scipy.linalg.solve_triangular(root, pull + slopes.T @ residuals, lower=True)
            left, prior = residuals - gain @ whitened, (logs - self.log_medians) / self.log_sds
            value = residuals @ residuals - gain @ gain + np.log(variance).sum() + prior @ prior
            pulls = 1 - (whitened**2).sum(axis=0) - left**2
            pulls -= moving.is_of_a_mean * left * np.sqrt(variance)
            slope = np.bincount(moving.error, pulls * errors[moving.error] ** 2 / variance, count)
            return value / 2 + np.log(np.diag(root)).sum(), slope + prior / self.log_sds

        return objective


def refitted(
    residuals_at: Callable[[Floats, Indices], Floats],
    best: Floats,
    slopes: Floats,
    noise: Floats,
    near_enough: float,
) -> tuple[Floats, Floats]:
    """Draws of the posterior: the fits to residuals that have had `noise`, [run, residual], added.

    Every step uses the best fit's slopes, sped up as Anderson (1965) did. Returns the points, and
    each one's squared distance from its own fit, in standard deviations. No run affects another.

    Args:
        residuals_at: Gives the residuals of some points, and is told which runs they are.
        best: The best fit.
        slopes: The residuals' slopes there.
        noise: About standard normal.
        near_enough: The squared distance at which a run stops.
    """
    root = np.linalg.cholesky(curvature(slopes))
    onto = scipy.linalg.solve_triangular(
        root, slopes.T, lower=True
    ).T  # [residual, unknown], orthonormal
    to_point = scipy.linalg.solve_triangular(root, np.eye(len(best)), lower=True)
    tried = noise @ onto
    kept, distance = np.zeros(tried.shape), np.full(len(noise), np.inf)
    past: list[list[tuple[Floats, Floats]]] = [[] for _ in noise]
    runs = np.arange(len(noise))
    for _ in range(_MOST_REFITS):
        with np.errstate(all="ignore"):
            gaps = (residuals_at(best + tried[runs] @ to_point, runs) - noise[runs]) @ onto
        for run, gap in zip(runs, gaps, strict=True):
            if gap @ gap < distance[run]:
                kept[run], distance[run] = tried[run], gap @ gap
            if not gap @ gap <= 9 * distance[run]:  # it went far astray, so go half as far
                tried[run] = (tried[run] + kept[run]) / 2
                continue
            past[run] = [*past[run][-_REMEMBERED_STEPS:], (tried[run].copy(), gap)]
            moves, changes = np.diff(past[run], axis=0).transpose(1, 2, 0)
            weights = np.linalg.lstsq(changes, gap, rcond=1e-4)[0] if changes.size else np.zeros(0)
            tried[run] -= gap + (moves - changes) @ weights
        if not len(runs := runs[distance[runs] > near_enough]):
            break
    return best + kept @ to_point, distance


def converged(distance: Floats) -> tuple[Indices, float]:
    """Each draw's own number, or another's if it did not converge; and the share that did."""
    draws, is_near = np.arange(len(distance)), distance < _FAR_FROM_ITS_FIT
    if is_near.any():
        draws[~is_near] = np.resize(draws[is_near], np.count_nonzero(~is_near))
    return draws, float(is_near.mean())
