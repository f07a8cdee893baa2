"""The thesis's tests, on one value for each of its 39 scenarios. NaN is left out."""

import numpy as np
from scipy import optimize, stats

from api_schemas.studies.population import Metric
from api_schemas.studies.sperm_limitation import AnovaRow, RegressionRow, SaturationRow, TukeyRow
from bluecrab.arrays import Floats
from bluecrab.statistics.anova import anova, tukey
from bluecrab.statistics.intervals import critical_value
from bluecrab.statistics.replicates import INTERVAL_LEVEL
from bluecrab.studies.sperm_limitation.design import CELLS

_FACTORS = dict(zip(("fishery", "mate_choice"), zip(*CELLS, strict=True), strict=True))
_HALF_SATURATIONS = np.concatenate(([0], np.geomspace(1e-5, 1e3, 161)))


def compare_scenarios(sperm: Floats) -> tuple[list[AnovaRow], list[TukeyRow]]:
    """Nothing, unless every scenario has a value: the comparisons need a balanced design."""
    if np.isnan(sperm).any():
        return [], []
    table = anova(sperm, _FACTORS)
    tests = [
        AnovaRow(
            term=term.name,
            statistic=term.statistic,
            df=term.degrees_of_freedom,
            residual_df=table.residual.degrees_of_freedom,
            p_value=term.p_value,
        )
        for term in (table.model, *table.terms)
    ]
    pairs = [
        TukeyRow(
            factor=factor,
            first=pair.first,
            second=pair.second,
            estimate=pair.estimate,
            low=pair.low,
            high=pair.high,
            p_value=pair.p_value,
        )
        for factor, labels in _FACTORS.items()
        for pair in tukey(sperm, labels, residual=table.residual, interval_level=INTERVAL_LEVEL)
    ]
    return tests, pairs


def regression(predictor: Metric, values: Floats, sperm: Floats) -> RegressionRow | None:
    if (points := _varying(values, sperm)) is None:
        return None
    line = stats.linregress(*points)
    margin = critical_value(INTERVAL_LEVEL, len(points[0]) - 2) * line.stderr
    return RegressionRow(
        predictor=predictor,
        intercept=line.intercept,
        slope=line.slope,
        low=line.slope - margin,
        high=line.slope + margin,
        r_squared=line.rvalue**2,
        p_value=line.pvalue,
    )


def saturation(metric: Metric, sex_ratio: Floats, sperm: Floats) -> SaturationRow | None:
    """S = Smax·R / (B + R), with lognormal errors; None if S shows no sign of levelling off.

    The thesis says only "maximum likelihood". Normal errors do not give its estimates; these do.
    """
    usable = (sex_ratio > 0) & (sperm > 0)
    if (points := _varying(sex_ratio[usable], sperm[usable])) is None:
        return None
    sex_ratio, sperm = points

    def fit(half_saturation: float) -> tuple[float, float]:
        log_max_sperm = np.log(sperm * (half_saturation + sex_ratio) / sex_ratio)
        return float(np.exp(log_max_sperm.mean())), float(log_max_sperm.var())

    best = int(np.argmin([fit(each)[1] for each in _HALF_SATURATIONS]))
    if best == len(_HALF_SATURATIONS) - 1:
        return None
    bounds = _HALF_SATURATIONS[[max(best - 1, 0), best + 1]]
    half = optimize.minimize_scalar(lambda b: fit(b)[1], bounds=bounds, options={"xatol": 1e-9}).x
    return SaturationRow(metric=metric, max_sperm=fit(half)[0], half_saturation=half)


def _varying(x: Floats, y: Floats) -> tuple[Floats, Floats] | None:
    known = ~np.isnan(x + y)
    x, y = x[known], y[known]
    varies = len(x) > 2 and all(np.ptp(each) > 1e-9 * np.abs(each).max() for each in (x, y))
    return (x, y) if varies else None
