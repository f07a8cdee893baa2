import numpy as np
import pytest
from scipy import stats

from bluecrab.execution import run
from bluecrab.field.reproduction import SPERM_COUNTS
from tests.support.tables import analyse, analyse_file, refusal

ONE = {"river": ["York"], "sperm_count": [2.61e8]}


def test_rainss_counts_give_her_analysis_of_variance():
    result = run(SPERM_COUNTS, {})
    rivers = result.tests[0]
    assert result.counts[0].mean == pytest.approx(3.6e8, rel=0.01)
    assert (round(rivers.statistic, 2), rivers.df, rivers.residual_df) == (3.08, 5, 120)
    differing = {
        (p.first, p.second): round(p.t, 2) for p in result.river_comparisons if p.p_value < 0.05
    }
    assert differing == {("Choptank", "James"): 2.94, ("James", "Potomac"): -3.29}


def test_a_hemocytometer_mean_is_scaled_up_to_the_whole_sample():
    raw = {"river": ["York"], "count_per_square": [11.53], "sample_volume_ml": [4]}
    assert analyse(SPERM_COUNTS, raw).females[0].sperm_count == pytest.approx(359_159_500)


@pytest.mark.parametrize(
    ("fullness", "unit"), [([0, 50, 100], "percent"), ([0, 0.5, 1], "fraction")]
)
def test_counts_are_corrected_to_empty_in_either_unit(fullness, unit):
    females = {"river": ["a"] * 4, "sperm_count": [100] * 4, "fullness": [*fullness, None]}
    result = analyse(SPERM_COUNTS, females)
    assert [row.corrected_count for row in result.females] == [100, 85, 70, None]
    assert [(row.basis, row.females) for row in result.counts[:3]] == [
        ("counted", 4),
        ("corrected", 3),
        ("empty", 1),
    ]
    assert unit in result.warnings[0]


def test_sperm_per_egg_follows_from_broods_given_and_from_survival():
    _, three, seven, surviving = analyse(SPERM_COUNTS, ONE).sperm_per_egg
    assert (round(three.sperm_per_egg, 1), round(seven.sperm_per_egg, 1)) == (26.4, 11.3)
    assert surviving.broods == pytest.approx(1 + 0.1423 + 3 * 0.0202 + 2 * 0.0029, abs=1e-3)
    assert analyse(SPERM_COUNTS, ONE, total_mortality=0).sperm_per_egg[-1].broods == 7


def test_the_regressions_recover_a_simulated_truth():
    random = np.random.default_rng(0)
    river, fullness = random.integers(1, 5, 400), random.choice([0, 0.5, 1], 400)
    counts = random.normal(2e8 + 3e7 * river + 1e8 * fullness, 3e7)
    females = {"river": river, "sex_ratio": river, "fullness": fullness, "sperm_count": counts}
    result = analyse(SPERM_COUNTS, females, interval_level=0.99)
    for row, truth in zip(result.coefficients[:3], [2e8, 3e7, 1e8], strict=True):
        assert row.low < truth < row.high < 1.2 * truth
    slopes = {
        row.regression: row.estimate for row in result.coefficients if row.term == "sex_ratio"
    }
    empty = stats.linregress(river[fullness == 0], counts[fullness == 0])
    corrected = stats.linregress(river, counts * (1 - 0.3 * fullness))
    assert slopes["empty females' counts on sex ratio"] == pytest.approx(empty.slope)
    assert slopes["corrected counts on sex ratio"] == pytest.approx(corrected.slope)


def test_a_count_of_zero_is_in_the_mean_but_not_among_the_logs():
    result = analyse(SPERM_COUNTS, {"river": list("aaabb"), "sperm_count": [0, 1, 2, 3, 4]})
    assert (result.counts[0].mean, result.tests[0].residual_df) == (2, 2)
    assert "counts of 0" in result.warnings[0]


def test_one_female_gives_no_tests_and_no_intervals():
    result = analyse(SPERM_COUNTS, ONE | {"sex_ratio": [1]})
    assert result.tests == result.coefficients == []
    assert result.counts[0].low is None
    assert [row.reason[:7] for row in result.not_fitted] == ["too few"] * 2


def test_bad_columns_are_refused_at_submission():
    assert "columns: river, total" in refusal(SPERM_COUNTS, {"river": ["a"], "total": [1]})
    assert "sample_volume_ml" in refusal(SPERM_COUNTS, {"river": ["a"], "count_per_square": [1]})
    assert "sperm_count" in refusal(SPERM_COUNTS, ONE, columns={"sperm_count": None})
    assert "0 to 100" in refusal(SPERM_COUNTS, ONE | {"fullness": [150]})


def test_counts_need_no_river_and_fullness_is_the_same_uploaded_or_in_rows():
    uploaded = analyse_file(SPERM_COUNTS, b"Sperm count,Fullness (%)\n1000,50\n")
    in_rows = analyse(SPERM_COUNTS, {"sperm_count": [1000], "fullness": [50]})
    assert uploaded.females == in_rows.females
    assert (in_rows.females[0].river, in_rows.females[0].corrected_count) == ("all", 850)
