import math
from datetime import date, timedelta

import numpy as np
import pytest

from bluecrab.errors import InvalidRequest
from bluecrab.execution import run
from bluecrab.field.growth import JUVENILE_GROWTH
from bluecrab.readers.dataset import Dataset
from tests.support.tables import analyse, rows_of
from verification.reproduce.puckett import DEGREE_DAYS, WIDTHS_MM

AT_20_C = {"daily_c": [20] * 365}  # ten degree-days a day


def shares(result, fishery, with_mortality=False):
    return {
        row.date: row.share
        for row in result.recruitment
        if (row.fishery, row.with_mortality) == (fishery, with_mortality)
    }


def survivors(result):
    return sum(row.survivors for row in result.sizes if row.date == result.sizes[-1].date)


def record(first, days, celsius=20):
    dates = [str(first + timedelta(day)) for day in range(days)]
    return Dataset("temperature", {"date": dates, "temperature_c": [celsius] * days})


def test_instars_are_table_2_3():
    ours = [(row.width_mm, row.degree_days) for row in run(JUVENILE_GROWTH, {}).instars]
    published = np.array([WIDTHS_MM.split(), DEGREE_DAYS.split()], float).T
    assert np.array(ours) == pytest.approx(published, abs=0.1)


def test_settlement_counts_degree_days_back_from_the_survey():
    [crab] = analyse(JUVENILE_GROWTH, {"width_mm": [19]}, temperature=AT_20_C).settlement
    assert crab.instar == 6
    assert crab.settlement_date == date(2025, 1, 1) - timedelta(44)  # 45 days hold 449.7
    assert crab.earliest_date < crab.settlement_date < crab.latest_date


def test_widths_under_24_mm_are_counted_on_the_first_branch():
    result = analyse(JUVENILE_GROWTH, {"width_mm": [1, 23, 23.9, 24, 26]})
    assert [crab.instar for crab in result.settlement] == [1, 6, 7, 7, 8]


def test_each_crab_grows_from_its_own_width_when_its_molts_round_up():
    # Both are instar 13, at 954.9 degree-days. The next molt is due at 12.5 molts: 991.0.
    result = analyse(JUVENILE_GROWTH, {"width_mm": [69, 66]}, temperature=AT_20_C)
    peeler = shares(result, "peeler")
    assert (peeler[date(2025, 1, 4)], peeler[date(2025, 1, 5)]) == (0, 0.5)  # 82.8 and 79.2 mm


def test_the_limit_rises_on_15_july():
    warm_for_a_week = {"daily_c": [20] * 7 + [5] * 358}
    peeler = shares(
        analyse(JUVENILE_GROWTH, {"width_mm": [69]}, temperature=warm_for_a_week), "peeler"
    )
    assert (peeler[date(2025, 7, 14)], peeler[date(2025, 7, 15)]) == (1, 0)


@pytest.mark.parametrize(
    ("season", "days"),
    [
        ({}, 348),
        ({"season_closes": "12-31"}, 364),
        ({"season_opens": "12-01", "season_closes": "03-31", "survey_date": "06-01"}, 303),
    ],
)
def test_a_legal_crab_meets_the_whole_of_a_seasons_fishing(season, days):
    cold = {"daily_c": [5] * 365}
    result = analyse(
        JUVENILE_GROWTH, {"width_mm": [141]}, temperature=cold, max_width_mm=200, **season
    )
    assert survivors(result) == pytest.approx(math.exp(-0.9 * days / 365 - 1.3146 * 0.899))
    assert result.settlement[0].settlement_date is None


def test_each_molt_to_peeler_size_costs_seven_days_of_peeler_fishing():
    warm_in_june = {"daily_c": [5] * 160 + [20] * 5 + [5] * 200}
    result = analyse(
        JUVENILE_GROWTH, {"width_mm": [69]}, temperature=warm_in_june, natural_mortality=0
    )
    assert survivors(result) == pytest.approx(math.exp(-7 * 1.3146 * 0.101 / 259))


def test_the_usual_year_is_near_table_2_11_and_fishing_alone_lowers_the_hard_share():
    result, close = run(JUVENILE_GROWTH, {}), date(2025, 12, 15)
    assert shares(result, "peeler")[date(2025, 7, 1)] > 0.9
    assert 0.55 < shares(result, "hard", True)[close] < shares(result, "hard")[close] < 0.8
    unfished = run(JUVENILE_GROWTH, {"fishing_mortality": 0})
    assert shares(unfished, "hard", True) == pytest.approx(shares(unfished, "hard"))


def test_counts_stand_for_repeated_rows():
    counted = analyse(JUVENILE_GROWTH, {"width_mm": [12, 25, 48], "count": [2, 1, 0]})
    assert counted.recruitment == analyse(JUVENILE_GROWTH, {"width_mm": [12, 12, 25]}).recruitment


def test_large_crabs_are_left_out_and_none_at_all_gives_no_numbers():
    result = analyse(JUVENILE_GROWTH, {"width_mm": [70, 140]})
    assert not result.settlement
    assert not result.recruitment
    assert "Left out 2 rows" in result.warnings[0]


def test_a_leap_year_has_every_date_once():
    result = analyse(JUVENILE_GROWTH, {"width_mm": [20]}, survey_date="2024-01-01")
    assert list(shares(result, "hard")) == [date(2024, 1, 1) + timedelta(n) for n in range(350)]


def test_a_december_survey_looks_to_the_next_season():
    result = analyse(JUVENILE_GROWTH, {"width_mm": [20]}, survey_date="2023-12-01")
    assert result.recruitment[-1].date == date(2024, 12, 15)


def test_a_record_that_starts_in_summer_puts_the_survey_in_the_next_january():
    water = record(date(2001, 8, 15), 500)
    body = {"data": rows_of(width_mm=[19]), "temperature": {"dataset": water.id}}
    result = run(JUVENILE_GROWTH, body, {water.id: water})
    assert result.settlement[0].settlement_date == date(2001, 11, 18)
    assert not result.warnings


def test_the_record_before_the_survey_need_reach_back_only_to_settlement():
    autumn = record(date(2024, 11, 1), 62)
    body = {"data": rows_of(width_mm=[19]), "temperature_before_survey": {"dataset": autumn.id}}
    [crab] = run(JUVENILE_GROWTH, body, {autumn.id: autumn}).settlement
    assert crab.settlement_date == date(2024, 11, 18)
    with pytest.raises(InvalidRequest, match=r"temperature_before_survey\.dataset has no temp"):
        run(JUVENILE_GROWTH, body | {"data": rows_of(width_mm=[60])}, {autumn.id: autumn})
