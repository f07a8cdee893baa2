import numpy as np
import pytest

from bluecrab import execution
from bluecrab.studies.population.preparation import METRICS
from bluecrab.studies.sperm_limitation import SPERM_LIMITATION, statistics
from tests.studies.population.runs import SMALL, means, rule, run
from verification.reproduce import rains


def study(**request):
    return execution.run(SPERM_LIMITATION, {**SMALL, **request})


def test_sperm_per_female_is_on_average_within_7_percent_of_table_3_1():
    grid = study(males=2500, females=2000, replicates=10).grid
    ours = np.array([row.sperm_per_female for row in grid])
    assert np.abs(ours / rains.FEMALE_SPERM - 1).mean() < 0.07
    assert {row.fishery for row in grid if row.unmated_females > 5} == {"AM5"}


def test_a_cell_is_the_same_scenario_run_through_population():
    grid = {(row.fishery, row.mate_choice): row for row in study().grid}
    harvest = [
        rule(min_width_mm=107, fishing_mortality=1.05),
        rule(shell="soft", min_width_mm=89, fishing_mortality=1.05),
    ]
    scenario = {"name": "current", "harvest": harvest, "male_effort": 5, "mate_choice": "size"}
    cell, unfished = grid["AM5", "size"], grid["NO0", "size"]
    assert {name: getattr(cell, name) for name in METRICS} == means(run(scenarios=[scenario]))
    change = 100 * (cell.sperm_per_female / unfished.sperm_per_female - 1)
    assert cell.low < cell.change_percent == pytest.approx(change)
    assert unfished.change_percent == grid["FO5", "random"].catch_males == 0


def test_the_statistics_give_the_published_values_on_the_published_table():
    (model, *_), pairs = statistics.compare_scenarios(rains.FEMALE_SPERM)
    assert (model.df, model.residual_df, round(model.statistic, 1)) == (14, 24, 17.9)
    assert len(pairs) == 78 + 3
    females = statistics.saturation("sperm_per_female", rains.SEX_RATIO, rains.FEMALE_SPERM)
    assert females.max_sperm == pytest.approx(5.23e8, abs=0.005e8)
    assert females.half_saturation == pytest.approx(0.06, abs=0.005)
    males = statistics.saturation("sperm_per_male", rains.SEX_RATIO, rains.MALE_SPERM)
    assert males.max_sperm == pytest.approx(2.11e9, abs=0.005e9)
    assert males.half_saturation == pytest.approx(0.007, abs=0.0005)


def test_a_straight_line_has_no_saturation():
    ratio = np.linspace(0.1, 2, 39)
    assert statistics.saturation("sperm_per_female", ratio, 1e8 * ratio) is None


@pytest.mark.parametrize("missing", ["males", "females"])
def test_without_one_sex_there_is_nothing_to_test(missing):
    result = study(replicates=1, **{missing: 0})
    assert len(result.grid) == 39
    assert result.tukey == result.saturation == result.regressions == []
    assert "nothing to compare" in result.answer
