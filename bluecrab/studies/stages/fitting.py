"""Least squares for the recruitment forms, and the statistics that compare them."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.optimize import minimize_scalar
from scipy.special import chdtrc, ndtr

from api_schemas.biology import RecruitmentForm
from api_schemas.studies.stage_dynamics import MAX_COEFFICIENT
from bluecrab.arrays import Floats
from bluecrab.statistics.recruitment_forms import POWERS, recruits

Array = Floats

# Each pair is a form, and a simpler one that it becomes as b goes to zero or to infinity.
NESTED = {("hyperm", "null"), ("hyperAm", "null"), ("hyperm", "linearm"), ("rickerm", "linearm")}


@dataclass(frozen=True)
class FittedForm:
    form: RecruitmentForm
    alpha: float
    b: float | None
    converged: bool
    observed: Array
    residuals: Array

    @property
    def parameters(self) -> int:
        return 2 if self.b is None else 3

    @property
    def rss(self) -> float:
        return float(self.residuals @ self.residuals)

    @property
    def variance(self) -> float:
        """Held above rounding error, so that an exact fit has a finite likelihood."""
        return max(self.rss, 1e-12 * float(self.observed @ self.observed)) / len(self.observed)

    @property
    def aicc(self) -> float:
        count = len(self.observed)
        return aicc(self.variance * count, count, self.parameters)

    @property
    def r_squared(self) -> float | None:
        if np.allclose(self.observed, self.observed[0], rtol=1e-12, atol=0):
            return None
        if self.form == "null":  # it is the mean, and would otherwise show rounding error
            return 0
        return 1 - self.rss / float(np.sum((self.observed - self.observed.mean()) ** 2))


def fit(form: RecruitmentForm, stock: Array, observed: Array) -> FittedForm:
    """Given b, α has a closed form. So the search is over b alone, and needs no starting guess."""

    def given(b: float | None, inside: bool = True) -> FittedForm:
        shape = recruits(form, 1.0, b, stock)
        alpha = float(shape @ observed / (shape @ shape))
        converged = inside and alpha <= MAX_COEFFICIENT and (b or 0) <= MAX_COEFFICIENT
        return FittedForm(form, alpha, b, converged, observed, observed - alpha * shape)

    crowding = POWERS[form][1]
    if not crowding:
        return given(None)
    # From no crowding at the largest stock, to complete crowding at a thousandth of it.
    log_b = np.log(np.geomspace(1e-6, 1e6 * 1e3**crowding, 400) / stock.max() ** crowding)
    sums = np.array([given(math.exp(each)).rss for each in log_b])
    best = int(sums.argmin())
    if sums[best] >= min(sums[0], sums[-1]) - 1e-14 * (observed @ observed):
        return given(math.exp(log_b[best]), inside=False)
    found = minimize_scalar(
        lambda each: given(math.exp(each)).rss,
        bounds=(log_b[best - 1], log_b[best + 1]),
        options={"xatol": 1e-10},
    )
    return given(math.exp(found.x))


def aicc(rss: float, count: int, parameters: int) -> float:
    deviance = count * (math.log(2 * math.pi * rss / count) + 1)
    return deviance + 2 * parameters * count / (count - parameters - 1)


def akaike_weights(criteria: list[float]) -> list[float]:
    support = [math.exp((min(criteria) - each) / 2) for each in criteria]
    return [each / sum(support) for each in support]


def likelihood_ratio(fuller: FittedForm, simpler: FittedForm) -> tuple[float, float | None]:
    """Twice the log of the ratio, and its p-value."""
    count = len(fuller.observed)
    ratio = count * math.log(simpler.variance / fuller.variance)
    if (fuller.form, simpler.form) in NESTED:
        return max(ratio, 0), float(chdtrc(1, max(ratio, 0)))
    # Vuong (1989): the same ratio, over its standard error from point to point.
    by_point = simpler.residuals**2 / simpler.variance - fuller.residuals**2 / fuller.variance
    error = math.sqrt(count) * float(by_point.std())
    return ratio, float(2 * ndtr(-abs(ratio) / error)) if error > 1e-6 else None
