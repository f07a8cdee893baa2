from datetime import date

import numpy as np
import pandas as pd
import pytest

from api_schemas.base import Request
from api_schemas.temperature import TemperatureSource
from bluecrab.errors import InvalidRequest
from bluecrab.inputs.case import Case
from bluecrab.inputs.temperature import temperatures
from bluecrab.readers.dataset import Dataset


def reading(day):
    """Each date has a temperature of its own."""
    return day.month + day.day / 100 + day.year % 10 / 1000


def by_date(first_year, last_year, days=None, **source):
    datasets = {}
    if days is not None:
        columns = {
            "date": [str(day.date()) for day in days],
            "temperature_c": [*map(reading, days)],
        }
        datasets, source["dataset"] = {"d": Dataset("temperature", columns)}, "d"
    span = date(first_year, 1, 1), date(last_year, 12, 31)
    found = temperatures(Case("", Request(), datasets), TemperatureSource(**source), *span)
    return dict(zip(found.dates.astype(str), found.daily_c, strict=True)), found.warnings


def test_the_default_year_has_the_fitted_mean_and_range():
    daily = np.array(list(by_date(2025, 2025, warming_c=1)[0].values()))
    assert daily.mean() == pytest.approx(16.05, abs=0.01)
    assert np.ptp(daily) == pytest.approx(2 * np.hypot(10.317, 6.489), abs=0.01)


def test_a_leap_year_repeats_by_calendar_day():
    daily, warnings = by_date(2020, 2024, pd.date_range("2020-01-01", "2020-12-31"))
    assert daily["2021-03-01"] == daily["2024-03-01"] == reading(date(2020, 3, 1))
    assert daily["2024-02-29"] == reading(date(2020, 2, 29))
    assert "repeat" in warnings[0]


def test_the_years_of_a_record_are_used_in_turn():
    daily, _ = by_date(2021, 2024, pd.date_range("2021-01-01", "2022-12-31"))
    expected = [reading(date(year, 6, 1)) for year in (2021, 2022, 2021, 2022)]
    assert [daily[f"{year}-06-01"] for year in range(2021, 2025)] == expected
    assert daily["2024-02-29"] == reading(date(2022, 2, 28))


def test_twelve_months_from_july_make_a_whole_year():
    daily, _ = by_date(2021, 2021, pd.date_range("2021-07-01", "2022-06-30"))
    assert daily["2021-02-01"] == reading(date(2022, 2, 1))


@pytest.mark.parametrize("length", [365, 366])
def test_a_year_of_values_ends_on_31_december_in_any_year(length):
    for year in (2024, 2025):
        daily, warnings = by_date(year, year + 1, daily_c=[10] * (length - 1) + [20])
        assert [day for day in daily if daily[day] > 10] == [f"{year}-12-31", f"{year + 1}-12-31"]
        assert not warnings


def test_a_short_gap_is_interpolated_with_a_warning():
    days = pd.date_range("2021-01-01", "2021-12-31").drop(pd.date_range("2021-03-10", "2021-03-15"))
    daily, warnings = by_date(2021, 2021, days)
    assert daily["2021-03-12"] == pytest.approx(reading(date(2021, 3, 12)))
    assert warnings == ["Missing temperatures were interpolated: 2021-03-10 to 2021-03-15."]


def test_a_gap_at_new_year_is_bridged_from_the_other_end():
    daily, warnings = by_date(2025, 2025, daily_c=[None] + [4] * 363 + [10])
    assert daily["2025-01-01"] == 7
    assert "2025-01-01" in warnings[0]


def test_a_long_gap_is_refused_by_date_unless_the_default_may_fill_it():
    days = pd.date_range("2021-01-01", "2022-12-31").drop(pd.date_range("2022-05-01", "2022-06-30"))
    assert not by_date(2021, 2021, days)[1]
    with pytest.raises(InvalidRequest, match=r"2022-05-01 to 2022-06-30.*fill_from_default"):
        by_date(2021, 2022, days)
    daily, warnings = by_date(2021, 2022, days, fill_from_default=True)
    assert daily["2022-06-01"] == by_date(2022, 2022)[0]["2022-06-01"]
    assert "filled from the default" in warnings[0]


@pytest.mark.parametrize("daily_c", [[None], [None] * 365, [20]])
def test_a_record_with_next_to_nothing_in_it_is_refused_or_filled(daily_c):
    with pytest.raises(InvalidRequest, match="no temperatures"):
        by_date(2025, 2026, daily_c=daily_c)
    daily, _ = by_date(2025, 2026, daily_c=daily_c, fill_from_default=True)
    assert np.isfinite(list(daily.values())).all()
