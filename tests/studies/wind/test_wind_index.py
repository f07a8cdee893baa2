import datetime as dt
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from bluecrab.errors import InvalidRequest
from bluecrab.execution import run
from bluecrab.readers import read
from bluecrab.readers.dataset import Dataset
from bluecrab.studies.cohorts import COHORTS
from bluecrab.studies.wind import WIND_INDEX

JULY = dt.datetime(2020, 7, 1)
HOURS = range(31 * 24)


def km_a_day(speed):
    return 0.55 * math.sqrt((0.75 + 0.067 * speed) / 1000) * speed * 86.4


def on(readings, start=JULY, **request):
    """Readings are (hours from the start, speed, direction)."""
    hours, speeds, directions = zip(*readings, strict=True)
    times = [(start + dt.timedelta(hours=hour)).isoformat() + "Z" for hour in hours]
    columns = {"time": times, "speed_m_s": list(speeds), "direction_deg": list(directions)}
    body = {"wind": {"dataset": "w"}, "months": [7], **request}
    return run(WIND_INDEX, body, {"w": Dataset("wind", columns)})


def steady(speed, direction, hours=HOURS):
    return [(hour, speed, direction) for hour in hours]


def counts(row):
    return [row.days_north, row.days_past_threshold, row.days_into_octant]


@pytest.fixture(scope="module")
def made_up():
    return run(WIND_INDEX, {})


@pytest.mark.parametrize(
    ("direction", "coriolis", "share", "days"),
    [
        (210, False, 1, [31, 31, 31]),
        (165, False, math.sqrt(0.5), [31, 31, 31]),
        (164, False, math.cos(math.radians(46)), [31, 31, 0]),
        (211, False, math.cos(math.radians(1)), [31, 31, 0]),
        (30, False, -1, [0, 0, 0]),
        (120, False, 0, [0, 0, 0]),
        (300, False, 0, [0, 0, 0]),
        (165, True, 1, [31, 31, 31]),
        (210, True, math.sqrt(0.5), [31, 31, 0]),
    ],
)
def test_a_steady_wind_drifts_as_the_equations_say(direction, coriolis, share, days):
    (year,) = on(steady(5, direction), coriolis=coriolis).annual
    assert year.distance_km == pytest.approx(31 * km_a_day(5) * share)
    assert counts(year) == days


def test_a_light_wind_goes_north_but_not_past_the_threshold():
    assert km_a_day(0.3) < 0.5 < km_a_day(0.4)
    assert counts(on(steady(0.3, 200)).annual[0]) == [31, 0, 0]
    assert counts(on(steady(0.4, 200)).annual[0]) == [31, 31, 31]


def test_a_calm_needs_no_direction_and_is_not_a_gap():
    result = on(steady(0, None))
    assert (result.annual[0].distance_km, result.annual[0].days_observed) == (0, 31)
    assert result.daily[0].heading_deg is None
    assert result.warnings == []


@pytest.mark.parametrize(
    "hours",
    [
        np.arange(0, 744, 1 / 6).tolist(),
        range(0, 744, 24),
        range(0, 744, 5),
        [*range(300), *range(300, 744, 3)],
    ],
)
def test_the_interval_does_not_change_the_drift(hours):
    result = on(steady(5, 210, hours))
    assert result.annual[0].distance_km == pytest.approx(31 * km_a_day(5), rel=1e-5)


def test_uneven_readings_give_the_sum_taken_minute_by_minute():
    random = np.random.default_rng(1)
    minutes = np.cumsum([0, *random.integers(1, 300, 400)])
    speeds, directions = random.uniform(0, 15, 401), random.uniform(0, 360, 401)
    result = on(zip((minutes / 60).tolist(), speeds, directions, strict=True))

    reading = np.searchsorted(minutes, np.arange(31 * 1440), "right") - 1
    km = np.array([km_a_day(speed) for speed in speeds])[reading] / 1440
    along = km * np.cos(np.radians(directions[reading] - 180 - 30))
    by_day = along.reshape(31, -1).sum(axis=1)
    assert [day.alongshore_km for day in result.daily[:31]] == pytest.approx(by_day, abs=1e-6)
    assert counts(result.annual[0])[:2] == [(by_day > 0).sum(), (by_day > 0.5).sum()]
    assert sum(row.distance_km for row in result.octants) == pytest.approx(km.sum())


def test_octants_are_where_the_water_goes():
    result = on(steady(5, 180, HOURS[:240]) + steady(5, 90, HOURS[240:]))
    drifted = {row.octant: row.distance_km for row in result.octants if row.distance_km}
    assert drifted == pytest.approx({"N": 10 * km_a_day(5), "W": 21 * km_a_day(5)})


@pytest.mark.parametrize(
    "gap", [[], steady(5, None, HOURS[120:240]), steady(None, None, HOURS[120:240])]
)
def test_a_gap_is_not_a_calm(gap):
    result = on(steady(5, 210, HOURS[:120]) + gap + steady(5, 210, HOURS[240:]))
    (year,) = result.annual
    assert year.days_observed == 26
    assert [year.distance_km, year.days_north] == pytest.approx([31 * km_a_day(5), 31])
    assert "gaps" in result.warnings[0].lower()
    assert "scaled" in result.warnings[1]


def test_a_month_with_too_few_days_is_null_and_so_is_its_year():
    readings = steady(5, 210, range(41 * 24))
    result = on(readings, months=[7, 8])
    assert [month.days_north for month in result.monthly] == [31, None]
    assert result.annual[0].days_north is None
    assert "null" in result.warnings[0]
    assert "100% of 41 observed days" in result.answer
    lenient = on(readings, months=[7, 8], gaps={"least_month_coverage": 0.3})
    assert lenient.annual[0].days_north == 62


def test_a_year_spliced_from_several_has_a_typical_season(shared_data):
    winds = read((shared_data / "wind" / "723080TYA.CSV").read_bytes(), "wind").dataset
    result = run(WIND_INDEX, {"wind": {"dataset": "w"}, "utc_offset_hours": -5}, {"w": winds})
    assert sum(month.days_observed for month in result.typical_year) == 365
    assert all(year.days_north is None for year in result.annual)
    summer = [day.alongshore_km for day in result.daily if day.date.month in (7, 8, 9)]
    assert result.typical_season.distance_km == pytest.approx(sum(summer))
    assert "typical_season" in result.warnings[-1]
    assert "least_month_coverage" not in "".join(result.warnings)  # lowering it would not help


def test_a_buoy_out_of_service_leaves_its_days_unobserved(shared_data):
    winds = read((shared_data / "temperature" / "tplm2h2021.txt").read_bytes(), "wind").dataset
    march = run(WIND_INDEX, {"wind": {"dataset": "w"}}, {"w": winds}).monthly[2]
    assert march.days_observed == 31 - 6  # it has no rows for 10-15 March


def test_one_reading_is_a_result_without_a_number():
    result = on([(0, 5, 210)])
    assert result.annual[0].distance_km is None
    assert result.answer.startswith("No day")


def test_every_day_of_a_leap_february_counts_once():
    result = on(steady(5, 210, range(29 * 24)), dt.datetime(2020, 2, 1), months=[2])
    assert [day.date.day for day in result.daily] == list(range(1, 30))
    assert result.annual[0].days_north == 29


def test_rows_in_any_order_and_zone_equal_the_dataset():
    readings = [(5 + hour, 1 + hour % 7, hour % 360) for hour in HOURS]
    rows = [
        {
            "time": f"{JULY + dt.timedelta(hours=hour - 5):%Y-%m-%dT%H:%M}-05:00",
            "speed_m_s": speed,
            "direction_deg": direction,
        }
        for hour, speed, direction in reversed(readings)
    ]
    result = run(WIND_INDEX, {"wind": {"rows": rows}, "utc_offset_hours": -5})
    assert result.daily == on(readings, utc_offset_hours=-5).daily
    assert [day.coverage for day in result.daily] == [1] * 31


def test_rows_may_be_from_before_1970_even_on_windows():
    start = JULY.replace(year=1955)
    times = [(start + dt.timedelta(hours=hour)).isoformat() for hour in HOURS]
    rows = [{"time": time, "speed_m_s": 5, "direction_deg": 180} for time in times]
    daily = run(WIND_INDEX, {"wind": {"rows": rows}, "utc_offset_hours": 0}).daily
    assert [day.date for day in daily] == [dt.date(1955, 7, day) for day in range(1, 32)]


def test_the_base_case_says_that_its_winds_are_made_up(made_up):
    assert "made-up" in made_up.answer
    assert "made up" in made_up.warnings[0]
    assert [row.year for row in made_up.annual] == list(range(1952, 1983))
    summer = [row.days_north for row in made_up.monthly if row.month in (7, 8, 9)]
    assert sum(row.days_north for row in made_up.annual) == sum(summer)
    assert made_up.typical_season.days_north == pytest.approx(sum(summer) / 31)


def test_the_forcing_pastes_into_cohorts(made_up):
    result = run(COHORTS, {"years": 31, "forcing": made_up.model_dump(mode="json")["forcing"]})
    for name, month in (("may_forcing", 6), ("august_forcing", 9)):
        days = np.array([row.days_north for row in made_up.monthly if row.month == month])
        expected = 1 + (days - days.mean()) / (4 * days.std(ddof=1))
        assert [getattr(year, name) for year in result.annual] == pytest.approx(expected)


def test_a_catch_that_follows_the_wind_is_found_at_its_lag(made_up):
    catch = [{"year": row.year + 2, "catch": 3 * row.days_north} for row in made_up.annual]
    result = run(WIND_INDEX, {"catch": catch})
    one, two = (row for row in result.correlations if row.index == "days_north")
    assert (two.lag_years, two.pairs, two.correlation) == (2, 31, pytest.approx(1))
    days = [row.days_north for row in made_up.annual]
    assert one.correlation == pytest.approx(np.corrcoef(days[1:], days[:-1])[0, 1])
    assert np.arctanh(one.high) - np.arctanh(one.low) == pytest.approx(2 * 1.959964 / 27**0.5)
    assert "days_north at a 2-year lag" in result.answer


def test_a_spectrum_finds_the_waves_that_were_put_in():
    catch = [
        {"year": 2000 + at, "catch": 50 + 8 * math.sin(2 * math.pi * at / 5) + 3 * (-1) ** at}
        for at in range(20)
    ]
    result = on(steady(5, 210), catch=catch)
    waves = [wave for wave in result.spectra if wave.amplitude > 1e-9]
    assert {wave.period_years: wave.amplitude for wave in waves} == pytest.approx({5: 8, 2: 3})
    assert waves[0].variance_share == pytest.approx(32 / (32 + 9))
    assert all(row.correlation is None for row in result.correlations)
    assert "too short for a correlation" in result.warnings[-1]


def test_a_catch_of_zero_is_a_pair_and_a_blank_is_not():
    catch = [{"year": year, "catch": None if year == 1960 else 0} for year in range(1955, 1965)]
    result = run(WIND_INDEX, {"catch": catch})
    assert {(row.pairs, row.correlation) for row in result.correlations} == {(9, None)}


def test_a_surveys_harvest_serves_as_the_catch():
    harvests = {1960 + at: 50 + at * 7 % 11 for at in range(10)} | {1970: None}
    rows = [{"year": year, "harvest_million_lb": each} for year, each in harvests.items()]
    catch = [{"year": year, "catch": each} for year, each in harvests.items()]
    correlations = run(WIND_INDEX, {"survey": {"rows": rows}}).correlations
    assert correlations == run(WIND_INDEX, {"catch": catch}).correlations
    assert correlations[0].pairs == 10
    published = on(steady(5, 210), dt.datetime(2019, 7, 1), survey={})
    assert published.annual[0].catch == 61
    assert "No survey was given" in published.warnings[0]


READING = {"time": "2020-07-01T00:00Z", "speed_m_s": 1, "direction_deg": 0}


@pytest.mark.parametrize(
    ("body", "field"),
    [
        ({"months": [7, 7]}, "months"),
        ({"catch": [{"year": 2000, "catch": 1}], "survey": {}}, "survey"),
        ({"months": [13]}, "months[0]"),
        ({"catch": [{"year": 2000, "catch": 1}] * 2}, "catch.year"),
        ({"wind": {"rows": [READING, READING]}}, "wind.rows.time"),
        ({"wind": {"rows": [READING | {"speed_m_s": -1}]}}, "wind.rows[0].speed_m_s"),
        ({"wind": {"rows": [READING | {"time": "0001-01-01"}]}}, "wind.rows[0].time"),
        ({"wind": {"rows": [READING], "dataset": "w"}}, "wind.dataset"),
    ],
)
def test_what_is_impossible_is_refused(body, field):
    with pytest.raises(InvalidRequest) as refusal:
        run(WIND_INDEX, body)
    assert [error.field for error in refusal.value.errors] == [field]


def test_a_dataset_from_the_far_future_is_refused():
    with pytest.raises(InvalidRequest, match="1700 to 2300"):
        on([(0, 5, 210)], dt.datetime(9999, 12, 31))


angles = st.floats(0, 360)


@given(
    st.lists(
        st.tuples(st.floats(0, 50_000), st.none() | st.floats(0, 150), st.none() | angles),
        min_size=1,
        max_size=30,
    ),
    st.fixed_dictionaries(
        {
            "utc_offset_hours": st.floats(-14, 14),
            "octant_from_deg": angles,
            "octant_to_deg": angles,
            "threshold_km": st.floats(0, 1000),
            "gaps": st.fixed_dictionaries(
                {
                    "longest_interval_hours": st.none() | st.floats(0.01, 744),
                    "least_day_coverage": st.sampled_from([0.01, 1]),
                    "least_month_coverage": st.sampled_from([0.01, 1]),
                }
            ),
        }
    ),
)
def test_any_record_gives_indices_that_nest_and_paste(readings, body):
    result = on(sorted(readings, key=lambda reading: reading[0]), **body)
    for month in result.monthly:
        assert month.days_north is None or month.days_past_threshold <= month.days_north < 31.001
    assert run(COHORTS, {"years": 1, "forcing": result.model_dump(mode="json")["forcing"]}).annual
