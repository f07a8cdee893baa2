"""The line of log lipofuscin on known age, and ages read back from it."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from api_schemas.lipofuscin_age import Calibration
from bluecrab.models.field.report import Interval, NoFit, require
from bluecrab.models.field.statistics import critical_value, t_interval

Floats = NDArray[np.float64]


@dataclass(frozen=True)
class Line:
    slope: float
    intercept: float
    residual_variance: float
    crabs: int
    mean_age: float
    age_squares: float
    """The sum of the squared departures of the ages from their mean."""
    oldest_years: float

    @classmethod
    def described(cls, given: Calibration) -> Self:
        """The line explains slope² · age_squares, which is r² of the whole sum of squares."""
        age_squares = (given.crabs - 1) * given.age_sd_years**2
        unexplained = given.slope**2 * age_squares * (1 - given.r_squared) / given.r_squared
        variance = unexplained / (given.crabs - 2)
        return cls(
            given.slope,
            given.intercept,
            variance,
            given.crabs,
            given.mean_age_years,
            age_squares,
            given.oldest_years,
        )

    @classmethod
    def fitted(cls, ages: Floats, indices: Floats) -> Self:
        require(len(ages), 4, "crabs of known age")
        if np.ptp(ages) < 1e-6:
            raise NoFit("the crabs of known age are all of one age")
        logs, centred = np.log(indices), ages - ages.mean()
        slope = centred @ logs / (centred @ centred)
        intercept = logs.mean() - slope * ages.mean()
        variance = np.sum((logs - intercept - slope * ages) ** 2) / (len(ages) - 2)
        return cls(
            slope, intercept, variance, len(ages), ages.mean(), centred @ centred, ages.max()
        )

    def slope_interval(self, level: float) -> Interval:
        error = np.sqrt(self.residual_variance / self.age_squares)
        return t_interval(self.slope, error, level, self.crabs - 2)

    def intercept_interval(self, level: float) -> Interval:
        variance = self.residual_variance * (1 / self.crabs + self.mean_age**2 / self.age_squares)
        return t_interval(self.intercept, np.sqrt(variance), level, self.crabs - 2)

    def log_indices(self, ages: Floats, level: float) -> Floats:
        """Rows of the line, and of the low and high ends of one crab's prediction interval."""
        spread = 1 + 1 / self.crabs + (ages - self.mean_age) ** 2 / self.age_squares
        half = critical_value(level, self.crabs - 2) * np.sqrt(self.residual_variance * spread)
        line = self.intercept + self.slope * ages
        return np.array([line, line - half, line + half])

    def ages(self, indices: Floats, level: float) -> Floats:
        """Rows of age, low and high, by inverse prediction (Sokal and Rohlf 1995)."""
        if self.slope_interval(level).low <= 1e-9:
            raise NoFit("the calibration does not show that the index rises with age")
        t_squared_variance = critical_value(level, self.crabs - 2) ** 2 * self.residual_variance
        firmness = self.slope**2 - t_squared_variance / self.age_squares
        above = np.log(indices) - self.intercept - self.slope * self.mean_age
        middle = self.mean_age + self.slope * above / firmness
        spread = firmness * (1 + 1 / self.crabs) + above**2 / self.age_squares
        half = np.sqrt(t_squared_variance * spread) / firmness
        return np.array([self.mean_age + above / self.slope, middle - half, middle + half])
