"""A stock's water temperatures in every year."""

import calendar
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Self

import numpy as np

from api_schemas.temperature import TemperatureSource
from bluecrab.arrays import Dates, Floats, Indices
from bluecrab.errors import InvalidRequest, field_error
from bluecrab.inputs import temperature
from bluecrab.inputs.case import Case

_A_LEAP_YEAR, _LEAP_DAY = 2024, 59
_LONGEST_GAP_IN_THE_MEAN_YEAR = 45  # days


@dataclass(frozen=True)
class Climate:
    usual_c: Floats
    """[day] of a leap year."""

    years_c: Mapping[int, Floats] = field(default_factory=dict)
    """[day] of each year that was recorded."""

    @classmethod
    def of(cls, case: Case[Any], source: TemperatureSource, years: range) -> Self:
        """A list of daily values begins in the first of `years`."""
        days = dates_of(_A_LEAP_YEAR)
        if source.dataset is None and source.daily_c is None:
            usual_c = temperature.default_temperatures(days)
            if source.monthly_c is not None:
                usual_c = temperature.monthly_temperatures(source.monthly_c, days)
            return cls(np.round(usual_c + source.warming_c, 2))
        dates, daily_c = temperature.recorded(case, source, years[0])
        dates, daily_c = dates[~np.isnan(daily_c)], daily_c[~np.isnan(daily_c)] + source.warming_c
        day = _day_of_a_leap_year(dates)
        seen = np.unique(day)
        if (
            not len(seen)
            or np.diff(seen, append=seen[0] + 366).max() > _LONGEST_GAP_IN_THE_MEAN_YEAR
        ):
            fault = f"has no temperatures for over {_LONGEST_GAP_IN_THE_MEAN_YEAR} days of the year"
            allowed = "a record that covers every season, or the twelve means as monthly_c"
            raise InvalidRequest([field_error("stock.temperature", source.dataset, allowed, fault)])
        means = np.bincount(day, daily_c)[seen] / np.bincount(day)[seen]
        mean_year = cls(np.round(np.interp(np.arange(366), seen, means, period=366), 2))
        years_c = {}
        for year in years if source.dataset or len(source.daily_c or []) > 366 else ():
            own = dates.astype("datetime64[Y]") == np.datetime64(f"{year}")
            if own.any():
                years_c[year] = mean_year.in_year(year).copy()  # which fills the gaps
                at = (dates[own] - np.datetime64(f"{year}-01-01")).astype(int)
                years_c[year][at] = np.round(daily_c[own], 2)
        return cls(mean_year.usual_c, years_c)

    def usual_in(self, year: int) -> Floats:
        return self.usual_c if calendar.isleap(year) else np.delete(self.usual_c, _LEAP_DAY)

    def in_year(self, year: int) -> Floats:
        return self.years_c[year] if year in self.years_c else self.usual_in(year)

    def usual_on(self, dates: Dates) -> Floats:
        return self.usual_c[_day_of_a_leap_year(dates)]


def dates_of(year: int) -> Dates:
    return np.arange(f"{year}", f"{year + 1}", dtype="datetime64[D]")


def _day_of_a_leap_year(dates: Dates) -> Indices:
    years = dates.astype("datetime64[Y]")
    day = (dates - years).astype(int)
    next_years = (years + np.timedelta64(1, "Y")).astype("datetime64[D]")
    is_common = (next_years - years).astype(int) == 365
    return np.asarray(day + (is_common & (day >= _LEAP_DAY)))
