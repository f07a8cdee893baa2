"""Whether two or more fitted lines differ."""

from collections.abc import Iterator, Sequence

import numpy as np
from scipy import stats

from api_schemas.field.records import StatisticalTest
from bluecrab.arrays import Floats
from bluecrab.statistics.estimates import NoFit
from bluecrab.statistics.lines import GeometricMeanLine, Line, least_squares, two_sided

_NO_SCATTER = "the lines pass through every point"


def slope_test(term: str, first: Line, second: Line) -> StatisticalTest:
    """Welch's t, for two lines that were fitted to different points.

    Geometric-mean slopes are compared as logarithms. That is Clarke's (1980) test with n − 2 for
    his n, which rejects too often when a line has few points.
    """
    slopes = np.array([first.coefficients[1], second.coefficients[1]])
    errors = np.array([first.error(), second.error()])
    if not errors.any():
        raise NoFit(_NO_SCATTER)
    if isinstance(first, GeometricMeanLine):
        if slopes.prod() < 0:
            raise NoFit("one line rises and the other falls")
        slopes, errors = np.log(np.abs(slopes)), errors / slopes
    error = np.hypot(*errors)
    t = abs(slopes[0] - slopes[1]) / error
    df = 1 / np.sum((errors / error) ** 4 / [first.df, second.df])
    return StatisticalTest(
        test="Welch's t", term=term, statistic=t, df=df, residual_df=None, p_value=two_sided(t, df)
    )


def covariance_analysis(groups: Sequence[tuple[Floats, Floats]]) -> Iterator[StatisticalTest]:
    """Whether groups of (predictors, y) differ in slope and, given one slope, in height."""
    apart = [least_squares(*group) for group in groups]
    predictors, y = (np.concatenate(part) for part in zip(*groups, strict=True))
    centred = [
        np.concatenate([values - values.mean(axis=0) for values in part])
        for part in zip(*groups, strict=True)
    ]
    single, parallel = least_squares(predictors, y), least_squares(*centred)
    # Each model's residual sum of squares and degrees of freedom, from the simplest.
    models = [
        (single.sum_of_squares, single.df),
        (parallel.sum_of_squares, parallel.df - len(groups) + 1),
        (sum(line.sum_of_squares for line in apart), sum(line.df for line in apart)),
    ]
    for term, step in (("slopes of the groups", 1), ("intercepts of the groups", 0)):
        (before, before_df), (after, after_df) = models[step : step + 2]
        if after == 0:
            raise NoFit(_NO_SCATTER)
        df = before_df - after_df
        f = max(before - after, 0) / df / (after / after_df)
        yield StatisticalTest(
            test="analysis of covariance",
            term=term,
            statistic=f,
            df=df,
            residual_df=after_df,
            p_value=stats.f.sf(f, df, after_df),
        )
