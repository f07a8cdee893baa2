"""Straight lines by least squares and by the geometric mean, and tests of them."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import stats

from bluecrab.arrays import Floats
from bluecrab.statistics.estimates import Interval, NoFit, require
from bluecrab.statistics.intervals import critical_value, t_interval

ROUNDING = 1e-20
"""A sum of squares this small, beside that of the values themselves, is zero."""


@dataclass(frozen=True)
class Line:
    """y on one or more predictors. It is held at their `centre`, where rounding does least harm."""

    centre: Floats
    coefficients: Floats
    """The height at the centre, then the slope on each predictor."""
    covariance: Floats
    df: int
    residuals: Floats

    @property
    def sum_of_squares(self) -> float:
        return float(self.residuals @ self.residuals)

    def at(self, predictors: ArrayLike, level: float) -> Interval:
        weights = np.append(1, np.asarray(predictors) - self.centre)
        error = np.sqrt(max(weights @ self.covariance @ weights, 0))
        return t_interval(float(weights @ self.coefficients), error, level, self.df)

    def intercept(self, level: float) -> Interval:
        return self.at(np.zeros_like(self.centre), level)

    def slope(self, level: float, predictor: int = 0) -> Interval:
        return t_interval(self.coefficients[predictor + 1], self.error(predictor), level, self.df)

    def error(self, predictor: int = 0) -> float:
        """The standard error of a slope."""
        return float(np.sqrt(max(self.covariance[predictor + 1, predictor + 1], 0)))

    def t(self, predictor: int = 0) -> float:
        """Against no effect. NaN if the line passes through every point."""
        error = self.error(predictor)
        return float(self.coefficients[predictor + 1]) / error if error else np.nan

    def p_value(self, predictor: int = 0) -> float:
        return two_sided(self.t(predictor), self.df)


@dataclass(frozen=True)
class GeometricMeanLine(Line):
    correlation: float

    def slope(self, level: float, predictor: int = 0) -> Interval:
        """Jolicoeur and Mosimann's interval, which is exact for normal data."""
        slope = float(self.coefficients[1])
        half = np.arcsinh(critical_value(level, self.df) * self.error() / slope)
        return Interval(slope, slope * np.exp(-half), slope * np.exp(half))

    def t(self, predictor: int = 0) -> float:
        """Of the correlation, since this slope is never near zero."""
        return super().t() * abs(self.correlation)


def two_sided(t: float, df: float) -> float:
    return float(2 * stats.t.sf(abs(t), df))


def varies(values: Floats) -> bool:
    return bool(values.var() > max(ROUNDING * np.mean(values**2), 1e-100))


def least_squares(predictors: Floats, y: Floats) -> Line:
    """`predictors` is one column or several, without a column for the intercept."""
    predictors = np.column_stack([predictors])
    count, slopes = predictors.shape
    require(count, slopes + 2)
    if not all(varies(predictor) for predictor in predictors.T):
        raise NoFit("a predictor has the same value in every row")
    centre, spread = predictors.mean(axis=0), predictors.std(axis=0)
    design = np.column_stack([np.ones(count), (predictors - centre) / spread])
    left, singular, right = np.linalg.svd(design, full_matrices=False)
    if singular[-1] < 1e-8 * singular[0]:
        raise NoFit("one predictor follows from the others")
    projection = left.T @ y
    inverse = right.T / singular / np.append(1, spread)[:, None]
    residuals = without_rounding(y - left @ projection, y)
    df = count - slopes - 1
    covariance = inverse @ inverse.T * (residuals @ residuals) / df
    return Line(centre, inverse @ projection, covariance, df, residuals)


def geometric_mean(x: Floats, y: Floats) -> GeometricMeanLine:
    """Ricker's (1973) line: the slope is the ratio of the standard deviations."""
    ordinary = least_squares(x, y)
    height, ordinary_slope = ordinary.coefficients
    correlation = float(ordinary_slope * x.std() / y.std()) if varies(y) else 0.0
    if abs(correlation) < 1e-9:
        raise NoFit("x and y are uncorrelated, so the line has no direction")
    slope = ordinary_slope / abs(correlation)
    residuals = without_rounding(y - height - slope * (x - ordinary.centre), y)
    # The slope's variance is that of least squares (Warton and others 2006).
    variances = np.array([residuals @ residuals / ordinary.df / len(x), ordinary.error() ** 2])
    coefficients = np.array([height, slope])
    return GeometricMeanLine(
        ordinary.centre, coefficients, np.diag(variances), ordinary.df, residuals, correlation
    )


def without_rounding(residuals: Floats, y: Floats) -> Floats:
    return residuals if residuals @ residuals > ROUNDING * (y @ y) + 1e-100 else np.zeros_like(y)


def runs_test(x: Floats, residuals: Floats) -> tuple[float, float]:
    """Bryant's randomness of residuals (appendix 2), and the chance of so few runs.

    Residuals at one x are averaged, since they have no order.
    """
    signs = np.sign(np.bincount(np.unique(x, return_inverse=True)[1], residuals))
    signs = signs[signs != 0]
    count, pairs = len(signs), 2 * int(np.sum(signs > 0)) * int(np.sum(signs < 0))
    if pairs <= count:
        return np.nan, np.nan
    runs = 1 + np.count_nonzero(np.diff(signs))
    variance = pairs * (pairs - count) / (count**2 * (count - 1))
    z = float((runs + 0.5 - (1 + pairs / count)) / np.sqrt(variance))
    return z, float(stats.norm.cdf(z))
