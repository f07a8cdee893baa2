"""The juveniles that come of a summer's fertilised eggs."""

from dataclasses import dataclass

import numpy as np

from api_schemas.biology import RecruitmentForm
from bluecrab.arrays import Floats, Indices
from bluecrab.statistics.recruitment_forms import POWERS

_MOST_EGGS = 1e12  # relative to the usual, so that a stock with no crowding stays finite
_FLATTEST = 1e-4  # a saved slope may have been rounded to zero
_SETTLED_GRID = np.geomspace(1e-4, 1e3, 141)


@dataclass(frozen=True)
class RecruitmentCurve:
    """A form of Xu et al., scaled so that the usual eggs give the usual juveniles: both are one."""

    form: RecruitmentForm

    elasticity: Floats | float
    """The percent more juveniles from 1% more eggs, at the usual eggs: one number, or [run]."""

    def take(self, runs: Indices) -> "RecruitmentCurve":
        is_alike = isinstance(self.elasticity, float | int)
        return self if is_alike else RecruitmentCurve(self.form, np.asarray(self.elasticity)[runs])

    def juveniles(self, eggs: Floats) -> Floats:
        spawning, crowding = POWERS[self.form]
        eggs = np.minimum(eggs, _MOST_EGGS)
        if not crowding:
            return np.asarray(eggs**spawning)
        # The slope of log(xⁱ / (1 + b·xʲ)) on log x is i − j·b / (1 + b) at x = 1.
        slope = np.clip(self.elasticity, _FLATTEST, 1)
        b = (spawning - slope) / (crowding - spawning + slope)
        return np.asarray((1 + b) * eggs**spawning / (1 + b * eggs**crowding))

    def settled(self, eggs_of_usual_juveniles: Floats) -> Floats:
        """The most juveniles that replace themselves, or 0 if the stock cannot sustain any.

        The usual juveniles would, over their lives, lay `eggs_of_usual_juveniles`.
        """

        def grows(juveniles: Floats | float, eggs: Floats) -> np.ndarray:
            return self.juveniles(juveniles * eggs) >= juveniles

        eggs = eggs_of_usual_juveniles
        low = np.zeros(eggs.shape)
        for level in _SETTLED_GRID:
            low[grows(level, eggs)] = level
        high = low * _SETTLED_GRID[1] / _SETTLED_GRID[0]
        for _ in range(24):
            middle = (low + high) / 2
            is_low = grows(middle, eggs)
            low, high = np.where(is_low, middle, low), np.where(is_low, high, middle)
        return np.asarray(low)
