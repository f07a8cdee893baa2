"""`population` at full size: against fixed check values, the thesis, and the engine's twin.

The check values are the means of 40 replicates of the model of Rains (2014, chapter 2), stepped a
day at a time, with 2,500 males, 2,000 females, the default temperatures and the `listing`
convention. The program that gave them is not in this repository, so they guard against drift and
are no proof that the model is right. The checks that a reader can repeat are those against
`bluecrab.engine.twin`, below, and against the thesis's Table 3.1, by `make reproduce`.
"""

import numpy as np
import pytest

from bluecrab import execution
from bluecrab.engine import twin
from bluecrab.execution.limits import Limits
from bluecrab.studies.population import POPULATION
from bluecrab.studies.population.preparation import METRICS
from bluecrab.studies.population.simulate import simulate
from tests.studies.population.runs import means, rule, run

ALL_MALES = [
    rule(min_width_mm=107, fishing_mortality=5.25),
    rule(shell="soft", min_width_mm=89, fishing_mortality=5.25),
]
SCENARIOS = {
    "NO0": {"harvest": []},
    "MF1": {},
    "MF5": {"male_effort": 5, "female_effort": 5},
    "AM5": {"harvest": ALL_MALES},
    "MF1 size": {"mate_choice": "size"},
}
CHECKED = [
    "sperm_per_female",
    "matured_females",
    "unmated_females",
    "males_mated",
    "operational_sex_ratio",
]
# The mean of the 40 replicates, and the standard deviation of one.
CHECK_VALUES = {
    "NO0": [(5.93e8, 0.21e8), (540, 16), (0, 0), (354, 11), (236, 12)],
    "MF1": [(5.88e8, 0.18e8), (522, 20), (0, 0), (304, 13), (129, 9)],
    "MF5": [(5.16e8, 0.25e8), (470, 18), (0, 0), (228, 9), (33, 3)],
    "AM5": [(3.00e8, 0.28e8), (544, 19), (128, 26), (130, 10), (10.2, 1.6)],
    "MF1 size": [(3.51e8, 0.18e8), (524, 20), (0, 0), (128, 8), (128, 7)],
}
FULL_SIZE = {"males": 2500, "females": 2000, "replicates": 100}


def within_sampling_error(mean, sd):
    return pytest.approx(mean, abs=3.5 * sd * np.sqrt(1 / 40 + 1 / 100))


@pytest.fixture(scope="module")
def result():
    return run(**FULL_SIZE, scenarios=[{"name": name, **s} for name, s in SCENARIOS.items()])


@pytest.mark.parametrize("scenario", CHECK_VALUES)
def test_means_agree_with_the_check_values(result, scenario):
    ours = means(result, scenario)
    for metric, expected in zip(CHECKED, CHECK_VALUES[scenario], strict=True):
        assert ours[metric] == within_sampling_error(*expected), metric


def test_the_default_harvest_agrees_in_catch_width_and_males(result):
    ours = means(result, "MF1")
    assert ours["catch_males"] == within_sampling_error(522, 26)
    assert ours["catch_females"] == within_sampling_error(217, 14)
    assert ours["mature_female_width_mm"] == pytest.approx(163, abs=0.7)
    assert ours["mates_per_male"] == pytest.approx(0.22, abs=0.015)
    assert ours["sperm_per_male"] == pytest.approx(2.11e9, rel=0.02)


def test_the_sex_ratio_on_31_august_is_that_of_table_3_1():
    scenarios = [
        {"name": "FO5", "male_effort": 0, "female_effort": 5},
        {"name": "MO5", "male_effort": 5, "female_effort": 0},
    ]
    result = run(**FULL_SIZE, scenarios=scenarios, sex_ratio_day="08-31")
    assert means(result, "FO5")["mature_sex_ratio"] == pytest.approx(6.1, rel=0.1)
    assert means(result, "MO5")["mature_sex_ratio"] == pytest.approx(0.21, rel=0.1)


def test_under_the_text_convention_heavy_male_fishing_leaves_females_mated():
    scenarios = [{"name": "AM5", "harvest": ALL_MALES}]
    result = run(**FULL_SIZE, scenarios=scenarios, biology={"convention": "text"})
    assert means(result, "AM5")["unmated_females"] < 1


def test_paired_differences_are_tighter_than_either_mean(result):
    errors = {(row.scenario, row.metric): row.standard_error for row in result.summary}
    paired = {(row.scenario, row.metric): row.standard_error for row in result.differences}
    assert paired["MF1", "matured_females"] < errors["MF1", "matured_females"] / 3


@pytest.mark.parametrize(
    "scenario",
    [{"mate_choice": "size"}, {"mate_choice": "history", "harvest": ALL_MALES}, {"male_effort": 5}],
    ids=["size", "history", "random"],
)
def test_every_metric_agrees_with_the_twin(scenario):
    request = {"seed": 2, "scenarios": [{"name": "a", **scenario}]}
    case = execution.prepare(POPULATION, request, find_dataset={}.get, limits=Limits()).case
    runs = (case, case.request.scenarios[0], range(10))
    fast = simulate(*runs)["metrics"]
    plain = simulate(*runs, engine=twin.advance_many)["metrics"]
    error = (fast - plain).std(axis=0, ddof=1) / np.sqrt(10)
    for index, metric in enumerate(METRICS):
        expected = pytest.approx(plain[:, index].mean(), abs=4.5 * error[index], rel=1e-9)
        assert fast[:, index].mean() == expected, metric
