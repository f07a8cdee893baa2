import numpy as np
import pytest

from bluecrab.field.reproduction import REPRODUCTIVE_INVESTMENT as INVESTMENT
from tests.support.tables import analyse, refusal

EGGS = {"egg_min_diameter_mm": [0.48], "egg_max_diameter_mm": [0.52], "egg_dry_weight_mg": [60]}
TISSUES = {"soma_dry_weight_mg": [700], "ovary_dry_weight_mg": [20], "egg_dry_weight_mg": [60]}


@pytest.mark.parametrize(
    ("columns", "request_", "density"),
    [
        ({}, {}, 0.569),
        ({}, {"egg_stage": 3}, 0.472),
        ({"egg_stage": [3]}, {"species": "inachus-dorsettensis"}, 0.264),
        ({"egg_stage": [4]}, {"egg_density_mg_mm3": 0.3}, 0.3),
    ],
)
def test_egg_number_is_batch_weight_over_the_weight_of_one_egg(columns, request_, density):
    (batch,) = analyse(INVESTMENT, EGGS | columns, **request_).eggs
    assert batch.egg_number == pytest.approx(60 / (np.pi / 6 * 0.5**3 * density))
    assert batch.low < batch.egg_number < batch.high


def test_energy_is_shared_by_weight_times_content():
    rows = analyse(INVESTMENT, TISSUES).energy
    joules = np.array([700 * 6.14, 20 * 23.7, 60 * 25.4])
    assert [row.energy_j for row in rows] == pytest.approx(joules)
    assert [row.share for row in rows] == pytest.approx(joules / joules.sum())
    assert all(0 < row.low < row.share < row.high < 1 for row in rows)


def test_hatching_eggs_have_no_constants_but_a_spent_female_needs_none():
    result = analyse(INVESTMENT, EGGS | TISSUES, egg_stage=4)
    assert result.eggs == result.energy == result.estimates == []
    assert "egg stage 4" in result.answer
    spent = analyse(INVESTMENT, TISSUES | {"egg_dry_weight_mg": [0]}, egg_stage=4)
    assert [row.energy_j for row in spent.energy] == pytest.approx([700 * 7.31, 20 * 24.3, 0])


def test_oxygen_use_per_gram_recovers_each_groups_q10():
    random = np.random.default_rng(0)
    temperature_c, grams = np.tile([7, 10.5, 14], 40), random.uniform(0.5, 3, 120)
    q10 = np.repeat([2, 3], 60)
    oxygen = grams * 70 * q10 ** (temperature_c / 10 - 0.7) * random.lognormal(0, 0.05, 120)
    females = {"temperature_c": temperature_c, "dry_weight_g": grams, "oxygen_ul_per_hour": oxygen}
    result = analyse(INVESTMENT, females | {"group": q10}, interval_level=0.99)
    found = [row for row in result.estimates if row.parameter == "q10"]
    assert [row.low < int(row.group) < row.high < 1.2 * row.low for row in found] == [True, True]
    coldest = result.oxygen[0]
    assert (coldest.females, coldest.estimate, coldest.fitted) == pytest.approx((20, 70, 70), 0.03)


def test_one_temperature_gives_a_mean_and_no_curve():
    result = analyse(INVESTMENT, {"temperature_c": [7] * 3, "oxygen_ul_per_hour_g": [50, 60, 70]})
    assert [(row.estimate, row.fitted) for row in result.oxygen] == [(60, None)]
    assert "too few temperatures" in result.not_fitted[0].reason


def test_a_female_counts_in_each_analysis_that_she_was_measured_for():
    both = {name: values * 2 for name, values in (EGGS | TISSUES).items()}
    result = analyse(INVESTMENT, both | {"ovary_dry_weight_mg": [None, 20]})
    assert ([row.row for row in result.eggs], {row.row for row in result.energy}) == ([1, 2], {2})
    assert "1 rows lack" in result.warnings[0]


def test_bad_columns_are_refused_at_submission():
    assert "columns: width_mm" in refusal(INVESTMENT, {"width_mm": [20]})
    assert "columns.dry_weight_g" in refusal(INVESTMENT, EGGS | {"oxygen_ul_per_hour": [5]})
    assert "with values" in refusal(INVESTMENT, EGGS | {"egg_dry_weight_mg": [None]})
    assert "1.5 in row 1" in refusal(INVESTMENT, EGGS | {"egg_stage": [1.5]})
