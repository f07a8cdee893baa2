"""The seasonal von Bertalanffy curve (Pitcher and MacDonald 1973), and its least-squares fit.

    width = asymptote · (1 − exp(−(c · sin 2π(age − ts) + k · (age − t0))))

The season is fitted as `sine · sin 2π·age + cosine · cos 2π·age`, which has no false optima.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
from scipy import optimize, special

from bluecrab.arrays import Floats
from bluecrab.statistics.estimates import Interval, NoFit, require
from bluecrab.statistics.intervals import critical_value, t_interval

DAYS_PER_YEAR = 365
ASYMPTOTE, K, T0, SINE, COSINE = range(5)
PLAIN = (ASYMPTOTE, K, T0)
SEASONAL = (*PLAIN, SINE, COSINE)


class Curve(NamedTuple):
    asymptote_mm: float
    k: float
    t0: float
    sine: float = 0.0
    cosine: float = 0.0

    @classmethod
    def published(cls, asymptote_mm: float, k: float, t0: float, c: float, ts: float) -> Self:
        return cls(asymptote_mm, k, t0, c * np.cos(2 * np.pi * ts), -c * np.sin(2 * np.pi * ts))

    def still_to_grow(self, ages: Floats) -> Floats:
        """As a share of the asymptote."""
        season = self.sine * np.sin(2 * np.pi * ages) + self.cosine * np.cos(2 * np.pi * ages)
        return np.asarray(np.exp(-np.clip(season + self.k * (ages - self.t0), -30, 30)))

    def width_mm(self, ages: Floats) -> Floats:
        return self.asymptote_mm * (1 - self.still_to_grow(ages))

    def gradient(self, ages: Floats) -> Floats:
        """Of width: a row for each age and a column for each parameter."""
        left, angle = self.still_to_grow(ages), 2 * np.pi * ages
        by_exponent = (ages - self.t0, np.full(len(ages), -self.k), np.sin(angle), np.cos(angle))
        return np.column_stack(
            [1 - left, *(self.asymptote_mm * left * each for each in by_exponent)]
        )


@dataclass(frozen=True)
class GrowthFit:
    curve: Curve
    free: Sequence[int]
    covariance: Floats
    """Of all five parameters; zero for those that are not free."""
    df: int

    def parameters(self, level: float) -> Iterator[tuple[str, Interval]]:
        curve, errors = self.curve, np.sqrt(np.diag(self.covariance).clip(min=0))
        t = critical_value(level, self.df)
        # The error is nearly symmetric in 1/asymptote, so the upper end is farther, or open.
        reach = t * errors[ASYMPTOTE] / curve.asymptote_mm
        high = curve.asymptote_mm / (1 - reach) if reach < 1 else np.inf
        yield "asymptote_mm", Interval(curve.asymptote_mm, curve.asymptote_mm / (1 + reach), high)
        yield "k", _not_negative(t_interval(curve.k, errors[K], level, self.df))
        if T0 in self.free:
            yield "t0", t_interval(curve.t0, errors[T0], level, self.df)
        if SINE in self.free:
            c, angle = np.hypot(curve.sine, curve.cosine), np.arctan2(-curve.cosine, curve.sine)
            along_and_across = np.zeros((2, 5))
            along_and_across[:, SINE] = np.cos(angle), np.sin(angle)
            along_and_across[:, COSINE] = -np.sin(angle), np.cos(angle)
            along, across = self._errors(along_and_across)
            yield "c", _not_negative(t_interval(c, along, level, self.df))
            half = np.arcsin(t * across / c) / (2 * np.pi) if t * across < c else 0.5
            ts = angle / (2 * np.pi) % 1
            yield "ts", Interval(ts, ts - half, ts + half)

    def band(self, quantity: Callable[[Curve], Floats], level: float) -> Floats:
        """Rows of estimate, low and high for any function of the curve, by the delta method."""
        step = 1e-6
        gradient = [
            (quantity(Curve(*(self.curve + nudge))) - quantity(Curve(*(self.curve - nudge))))
            for nudge in step * np.eye(5)
        ]
        half = critical_value(level, self.df) * self._errors(np.column_stack(gradient) / (2 * step))
        estimate = quantity(self.curve)
        return np.array([estimate, estimate - half, estimate + half])

    def _errors(self, gradient: Floats) -> Floats:
        return np.asarray(np.sqrt(np.sum(gradient @ self.covariance * gradient, 1).clip(min=0)))


@dataclass(frozen=True)
class WidthsAtAge:
    """Widths at age. Each may be the mean of `crabs`."""

    ages: Floats
    widths_mm: Floats
    crabs: Floats

    def by_day(self) -> "WidthsAtAge":
        """The mean at each day of age: nearly the same fit, however many crabs there are."""
        _, day = np.unique(np.round(self.ages * DAYS_PER_YEAR), return_inverse=True)
        crabs = np.bincount(day, self.crabs).astype(float)
        ages, widths = (np.bincount(day, self.crabs * each) for each in (self.ages, self.widths_mm))
        return WidthsAtAge(ages / crabs, widths / crabs, crabs)

    def span(self, count: int) -> Floats:
        """Ages evenly spaced from the youngest to the oldest."""
        return np.linspace(self.ages.min(), self.ages.max(), count)

    def squares(self, curve: Curve) -> float:
        return float(self.crabs @ (self.widths_mm - curve.width_mm(self.ages)) ** 2)

    def refine(self, start: Curve, free: Sequence[int]) -> Curve:
        """The least-squares curve that is nearest `start` and differs from it only in `free`."""
        weights, places = np.sqrt(self.crabs), list(free)

        def curve(values: Floats) -> Curve:
            parameters = np.array(start)
            parameters[places] = values
            return Curve(*parameters)

        solution = optimize.least_squares(
            lambda values: weights * (curve(values).width_mm(self.ages) - self.widths_mm),
            np.array(start)[places],
            lambda values: weights[:, None] * curve(values).gradient(self.ages)[:, places],
            method="lm",
            x_scale="jac",
            max_nfev=200,
        )
        return curve(solution.x)


def shows_season(ages: Floats) -> bool:
    """Whether these ages can tell a yearly swing from the curve: whole years cannot."""
    days = np.unique(np.round(ages * DAYS_PER_YEAR))
    times_of_year = np.unique(np.round(days / DAYS_PER_YEAR * 24) % 24)
    return len(days) > len(SEASONAL) and len(times_of_year) >= 3


def fit_curve(sample: WidthsAtAge, free: Sequence[int]) -> GrowthFit:
    """Of single crabs. Raises `NoFit` unless the data settle the curve."""
    ages, widths, daily = sample.ages, sample.widths_mm, sample.by_day()
    require(len(ages), 2 * len(free), "crabs")
    require(len(daily.ages), len(free), "different ages")
    if np.ptp(widths) == 0 or np.cov(ages, widths)[0, 1] <= 0:
        raise NoFit("widths do not rise with age")
    starts = sorted(_starts(daily, free), key=daily.squares)[:3]
    curve = min((daily.refine(start, free) for start in starts), key=daily.squares)
    check_curve(curve, widths)
    curve = sample.refine(curve, free)
    check_curve(curve, widths)
    df = len(ages) - len(free)
    unexplained = min(sample.squares(curve) / (len(ages) * widths.var()), 1)
    if special.betainc(df / 2, (len(free) - 1) / 2, unexplained) > 0.01:  # the F test
        raise NoFit("the curve fits no better than one width at every age")
    covariance = np.zeros((5, 5))
    gradient = curve.gradient(ages)[:, list(free)]
    covariance[np.ix_(free, free)] = _robust_covariance(gradient, widths - curve.width_mm(ages))
    return GrowthFit(curve, free, covariance, df)


def is_settled(asymptote_mm: float, high_mm: float | None) -> bool:
    """Whether the interval on an asymptote ends, and at no more than twice the estimate."""
    return high_mm is not None and high_mm <= 2 * asymptote_mm


def check_curve(curve: Curve, widths_mm: Floats) -> None:
    if not (0 < curve.asymptote_mm < 10 * widths_mm.max() and curve.k > 0):
        raise NoFit("widths do not level off, so there is no asymptote to estimate")


def influence(gradient: Floats) -> Floats:
    """How far a unit change in each width (a column) moves each parameter (a row)."""
    scale = np.linalg.norm(gradient, axis=0) + 1e-300
    left, singular, right = np.linalg.svd(gradient / scale, full_matrices=False)
    if singular[-1] < 1e-7 * singular[0] or scale.min() < 1e-6:
        raise NoFit("these data cannot tell the curve's parameters apart")
    return np.asarray((left / singular @ right / scale).T)


def _robust_covariance(gradient: Floats, residuals: Floats) -> Floats:
    """The HC3 sandwich, which holds although large crabs scatter more than small ones."""
    pull = influence(gradient)
    leverage = np.sum(gradient.T * pull, axis=0).clip(max=0.99)
    moves = pull * residuals / (1 - leverage)
    return np.asarray(moves @ moves.T)


def ages_at(ages: Floats, curve_mm: Floats, widths_mm: Floats) -> tuple[Floats, Floats]:
    """The first and last of `ages` at which a curve has each width; NaN beyond those ages."""
    return _first(ages, curve_mm, widths_mm), _first(ages[::-1], -curve_mm[::-1], -widths_mm)


def _first(ages: Floats, curve_mm: Floats, widths_mm: Floats) -> Floats:
    after = np.searchsorted(np.maximum.accumulate(curve_mm), widths_mm)
    inside = (after > 0) & (after < len(ages))
    after, found = after[inside], np.full(len(widths_mm), np.nan)
    back = (curve_mm[after] - widths_mm[inside]) / (curve_mm[after] - curve_mm[after - 1])
    found[inside] = ages[after] - back * (ages[after] - ages[after - 1])
    return found


def _starts(sample: WidthsAtAge, free: Sequence[int]) -> Iterator[Curve]:
    """Given the asymptote, −ln(1 − width/asymptote) is linear in the other parameters."""
    ages, angle = sample.ages, 2 * np.pi * sample.ages
    design = np.column_stack([ages, np.ones(len(ages)), np.sin(angle), np.cos(angle)])
    for asymptote_mm in sample.widths_mm.max() * np.array([0.7, 0.85, 1.01, 1.1, 1.3, 2, 4]):
        left = np.maximum(1 - sample.widths_mm / asymptote_mm, 0.01)
        weights = np.sqrt(sample.crabs) * left
        weighted = weights[:, None] * design[:, : len(free) - 1]
        k, offset, *season = np.linalg.lstsq(weighted, -weights * np.log(left))[0]
        k = max(k, 0.01)
        yield Curve(asymptote_mm, k, -offset / k, *season)


def _not_negative(interval: Interval) -> Interval:
    return interval._replace(low=max(interval.low, 0.0))
