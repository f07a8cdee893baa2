"""Each value's prior beside its posterior."""

import math
from collections.abc import Iterator

import numpy as np
from scipy.special import expit

from api_schemas.advice.fit_review import PriorAndPosterior
from bluecrab.advice.fit.problem import prior_sd, to_scale
from bluecrab.advice.setting.fit import Fit
from bluecrab.statistics.draws import spread
from bluecrab.statistics.intervals import critical_value


def table(fit: Fit, level: float) -> Iterator[PriorAndPosterior]:
    """An index's catchability has no prior, and so no row."""
    for name, unknown in (fit.design.lasting | fit.design.errors).items():
        if math.isinf(sd := prior_sd(unknown)):
            continue
        values, middle = fit.values[name], to_scale(unknown, np.array(unknown.median))
        drawn = to_scale(unknown, values).clip(-100, 100)
        ends = middle + critical_value(level) * np.array([-sd, sd])
        prior_low, prior_high = (expit if unknown.is_share else np.exp)(ends).tolist()
        estimate, low, high = spread(values, level, float(np.median(values)))
        yield PriorAndPosterior(
            parameter=name,
            prior_median=unknown.median,
            prior_low=prior_low,
            prior_high=prior_high,
            estimate=estimate,
            low=low,
            high=high,
            narrowing=max(1 - float(drawn.std()) / sd, 0),
            shift=float(np.median(drawn) - middle) / sd,
            description=unknown.description,
        )
