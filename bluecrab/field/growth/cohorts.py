"""Modes linked from date to date, and what their progress says of growth and recruitment."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import optimize, special

from api_schemas.field.size_limits import Fishery, SizeLimits
from bluecrab.arrays import Floats
from bluecrab.field.growth import bertalanffy
from bluecrab.field.growth.bertalanffy import ASYMPTOTE, COSINE, SINE, Curve, GrowthFit, K
from bluecrab.field.growth.legal import limit_mm
from bluecrab.field.growth.logistic import half_legal
from bluecrab.field.growth.mixture import Modes
from bluecrab.statistics.estimates import Interval, NoFit, require
from bluecrab.statistics.intervals import t_interval
from bluecrab.statistics.lines import least_squares

_FORBIDDEN = 1e9  # more than any sum of squared steps, so as many modes as can be are linked
_WORST_MEAN_MISS = 3  # in the modes' own errors
_SHARED = (ASYMPTOTE, K, SINE, COSINE)


def link(
    days: Sequence[int], samples: Sequence[Modes], fastest_mm_per_day: float
) -> list[list[int]]:
    """The cohort of each mode of each sample, numbered from 1 as they appear.

    A mode moves to the nearest one that is not smaller, give or take a standard deviation.
    """
    cohorts = [list(range(1, len(modes.shares) + 1)) for modes in samples[:1]]
    newest = sum(map(len, cohorts))
    for gap, (before, after) in zip(np.diff(days), pairwise(samples), strict=True):
        step = after.means_mm - before.means_mm[:, None]
        slack = np.minimum(after.sds_mm, before.sds_mm[:, None])
        allowed = (step >= -slack) & (step <= fastest_mm_per_day * gap + slack)
        pairs = optimize.linear_sum_assignment(np.where(allowed, step**2, _FORBIDDEN))
        came_from = {new: old for old, new in zip(*pairs, strict=True) if allowed[old, new]}
        numbers = []
        for mode in range(len(after.shares)):
            newest += mode not in came_from
            numbers.append(cohorts[-1][came_from[mode]] if mode in came_from else newest)
        cohorts.append(numbers)
    return cohorts


@dataclass(frozen=True)
class Cohort:
    """One mode on each of at least two dates."""

    dates: NDArray[Any]
    means_mm: Floats
    errors_mm: Floats
    sds_mm: Floats
    crabs: Floats

    @property
    def days(self) -> Floats:
        return self.dates.astype(float)

    def mm_per_day(self, level: float) -> Interval:
        """The slope of mean on date. Its interval is by the means' errors or by their scatter."""
        days = self.days - self.days.mean()
        weights = days / (days @ days)
        slope = weights @ self.means_mm
        intervals = [t_interval(slope, float(np.linalg.norm(weights * self.errors_mm)), level)]
        if len(days) > 2:
            intervals.append(least_squares(days, self.means_mm).slope(level))
        return max(intervals, key=lambda interval: interval.high)

    def percent_per_day(self, level: float) -> Interval:
        """Equations 2.3 and 2.4, from the first date to the last."""
        ends, span = [0, -1], np.ptp(self.days)
        first, last = np.maximum(self.means_mm[ends], 0.01)
        error = np.hypot(*(self.errors_mm[ends] / (first, last)))
        rate = np.array(t_interval(np.log(last / first), error, level)) / span
        return Interval(*(100 * -np.expm1(-rate.clip(min=-100))))

    def half_recruited(self, limits: SizeLimits, fishery: Fishery, level: float) -> Interval:
        """In days since 1970."""
        shares = special.ndtr((self.means_mm - limit_mm(limits, fishery, self.dates)) / self.sds_mm)
        crabs = np.maximum(self.crabs.round(), 1)
        return half_legal(self.days, np.round(shares * crabs), crabs, level)


def shared_curve(cohorts: Sequence[Cohort], level: float) -> Iterator[tuple[str, Interval]]:
    """One seasonal von Bertalanffy curve for all, each cohort having its own time of birth."""
    counts = [len(cohort.dates) for cohort in cohorts]
    df = sum(counts) - len(cohorts) - len(_SHARED)
    require(df, len(_SHARED), "degrees of freedom in the linked modes")
    member = np.repeat(np.arange(len(cohorts)), counts)
    years = np.concatenate([cohort.days for cohort in cohorts]) / 365.2425
    since_first = years - np.repeat([cohort.days[0] / 365.2425 for cohort in cohorts], counts)
    means = np.concatenate([cohort.means_mm for cohort in cohorts])
    # Overlapping modes are placed less well than their standard errors say.
    errors = np.concatenate([np.hypot(each.errors_mm, each.sds_mm / 10) for each in cohorts])

    def residuals(values: Floats) -> Floats:
        """Given the rest, a cohort's birth only scales the growth that it has left."""
        asymptote_mm, k, sine, cosine = values
        season = Curve(asymptote_mm, 0, 0, sine, cosine).still_to_grow(years)
        shape = season * np.exp(-np.clip(k * since_first, -30, 30)) / errors
        left = (asymptote_mm - means) / errors
        size = np.bincount(member, shape * left) / np.bincount(member, shape**2)
        return np.asarray(size[member] * shape - left)

    fit = min(
        (
            optimize.least_squares(
                residuals, [1.2 * means.max(), k, 0, 0], loss="soft_l1", x_scale="jac", max_nfev=100
            )
            for k in (0.3, 1.5)
        ),
        key=lambda each: each.cost,
    )
    asymptote_mm, k, sine, cosine = fit.x
    curve = Curve(asymptote_mm, k, 0, sine, cosine)
    bertalanffy.check_curve(curve, means)
    if np.mean(np.abs(fit.fun)) > _WORST_MEAN_MISS:
        raise NoFit("the cohorts do not follow one curve; try another number of modes")
    # The residuals are in their own errors already, and are too few for a sandwich.
    covariance, pull = np.zeros((5, 5)), bertalanffy.influence(fit.jac)
    covariance[np.ix_(_SHARED, _SHARED)] = pull @ pull.T * (fit.fun @ fit.fun) / df
    return GrowthFit(curve, _SHARED, covariance, df).parameters(level)
