"""Where half of the crabs are legal, by logistic regression on age or date."""

import numpy as np
from scipy import optimize, special

from bluecrab.arrays import Floats
from bluecrab.statistics.estimates import Interval, NoFit
from bluecrab.statistics.intervals import t_interval

_BEFORE = "half were already legal in the first sample"
_AFTER = "under half were legal by the last sample"


def half_legal(times: Floats, legal: Floats, crabs: Floats, level: float) -> Interval:
    """`legal` of `crabs` at each of `times`, which are distinct. It does not extrapolate."""
    small = crabs - legal
    if not legal.any() or not small.any():
        raise NoFit(_BEFORE if legal.any() else _AFTER)
    last_small, first_legal = times[small > 0].max(), times[legal > 0].min()
    if times[small > 0].min() >= times[legal > 0].max():
        raise NoFit("the legal share does not rise")
    if last_small <= first_legal:
        return _step(times, legal / crabs)

    middle, spread = times.mean(), times.std()
    design = np.column_stack([np.ones(len(times)), (times - middle) / spread])

    def cost(line: Floats) -> tuple[float, Floats]:
        odds = design @ line
        likelihood = legal @ special.log_expit(odds) + small @ special.log_expit(-odds)
        return -likelihood, design.T @ (crabs * special.expit(odds) - legal)

    def information(line: Floats) -> Floats:
        odds = design @ line
        return np.asarray(design.T * (crabs * special.expit(odds) * special.expit(-odds)) @ design)

    fit = optimize.minimize(cost, np.zeros(2), jac=True, hess=information, method="trust-exact")
    intercept, slope = fit.x
    first_odds, last_odds = intercept + slope * np.array([design[:, 1].min(), design[:, 1].max()])
    if first_odds >= 0 or last_odds <= 0:
        raise NoFit(_BEFORE if first_odds >= 0 else _AFTER)
    gradient = np.array([-1 / slope, intercept / slope**2])
    variance = gradient @ np.linalg.pinv(information(fit.x)) @ gradient
    # Growth that pauses in winter is not logistic: widen the interval by the lack of fit.
    saturated = np.sum(special.xlogy(legal, legal / crabs) + special.xlogy(small, small / crabs))
    dispersion = max(2 * (fit.fun + saturated) / max(len(times) - 2, 1), 1)
    error = spread * np.sqrt(max(variance, 0) * dispersion)
    return t_interval(middle - spread * intercept / slope, error, level)


def _step(times: Floats, shares: Floats) -> Interval:
    """At most one sample is mixed, so no slope can be fitted: give the samples on each side."""
    if shares[0] >= 0.5 or shares[-1] <= 0.5:
        raise NoFit(_BEFORE if shares[0] >= 0.5 else _AFTER)
    before = max(int(np.argmax(shares > 0)) - 1, 0)
    between = slice(before, int(np.argmax(shares == 1)) + 1 if shares[-1] == 1 else len(times))
    half = np.interp(0.5, shares[between], times[between])
    return Interval(float(half), float(times[between][0]), float(times[between][-1]))
