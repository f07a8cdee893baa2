"""The line of log lipofuscin on known age, and ages read back from it."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from api_schemas.field.lipofuscin_age import Calibration
from bluecrab.arrays import Floats
from bluecrab.statistics.estimates import NoFit, require
from bluecrab.statistics.intervals import critical_value
from bluecrab.statistics.lines import Line, least_squares, varies


@dataclass(frozen=True)
class AgeLine:
    line: Line
    scatter: float
    """The variance of one crab's log index about the line."""
    oldest_years: float

    @classmethod
    def described(cls, given: Calibration) -> Self:
        """The line explains slope² · age_squares, which is r² of the whole sum of squares."""
        age_squares, df = (given.crabs - 1) * given.age_sd_years**2, given.crabs - 2
        scatter = given.slope**2 * age_squares * (1 - given.r_squared) / given.r_squared / df
        line = Line(
            centre=np.array([given.mean_age_years]),
            coefficients=np.array(
                [given.intercept + given.slope * given.mean_age_years, given.slope]
            ),
            covariance=np.diag([scatter / given.crabs, scatter / age_squares]),
            df=df,
            residuals=np.empty(0),
        )
        return cls(line, scatter, given.oldest_years)

    @classmethod
    def fitted(cls, ages: Floats, indices: Floats) -> Self:
        require(len(ages), 4, "crabs of known age")
        if not varies(ages):
            raise NoFit("the crabs of known age are all of one age")
        line = least_squares(ages, np.log(indices))
        return cls(line, line.sum_of_squares / line.df, ages.max())

    def log_indices(self, ages: Floats, level: float) -> Floats:
        """Rows of the line, and of the low and high ends of one crab's prediction interval."""
        (height, slope), older = self.line.coefficients, ages - self.line.centre
        height_variance, slope_variance = np.diag(self.line.covariance)
        error = np.sqrt(self.scatter + height_variance + slope_variance * older**2)
        half = critical_value(level, self.line.df) * error
        return np.array([height + slope * older + each for each in (0, -half, half)])

    def ages(self, indices: Floats, level: float) -> Floats:
        """Rows of age, low and high, by inverse prediction (Sokal and Rohlf 1995)."""
        if self.line.slope(level).low <= 1e-9:
            raise NoFit("the calibration does not show that the index rises with age")
        (height, slope), t = self.line.coefficients, critical_value(level, self.line.df)
        height_variance, slope_variance = np.diag(self.line.covariance)
        firmness, above = slope**2 - t**2 * slope_variance, np.log(indices) - height
        middle = slope * above / firmness
        spread = firmness * (self.scatter + height_variance) + slope_variance * above**2
        half = t * np.sqrt(spread) / firmness
        return np.asarray(np.add(self.line.centre, [above / slope, middle - half, middle + half]))
