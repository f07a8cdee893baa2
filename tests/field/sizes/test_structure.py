import numpy as np
import pytest
from scipy import stats

from bluecrab.execution import run
from bluecrab.field.sizes import SIZE_STRUCTURE
from tests.support.tables import analyse, analyse_file, refusal
from verification.reproduce.bryant_field import SEX_RATIOS, tallies

FOUR = {
    "width_mm": [10.4, 10.5, 11.4, 30],
    "sex": ["F", "female", "f", "M"],
    "stage": ["Adult", "adult", "ADULT", "adult"],
}


def balanced(each=24):
    site, sex = np.repeat(["a", "b"], 2 * each), np.tile(["f", "m"], 2 * each)
    width_mm = np.random.default_rng(1).normal(100 + 20 * (site == "b"), 5)
    return {"site": site, "sex": sex, "stage": ["adult"] * len(sex), "width_mm": width_mm}


def test_bryants_counts_give_his_chi_squared():
    tests = run(SIZE_STRUCTURE, {"data": {"rows": tallies()}}).sex_ratio_tests
    published = {site: float(values[2]) for site, values in SEX_RATIOS.items()}
    assert {test.site: test.chi_squared for test in tests} == pytest.approx(
        published, rel=5e-4, abs=5e-4
    )


def test_yatess_correction_is_on_request():
    result = run(SIZE_STRUCTURE, {"data": {"rows": tallies()[:4]}, "yates_correction": True})
    expected = stats.chi2_contingency([[119, 170], [77, 24]]).statistic
    assert result.sex_ratio_tests[0].chi_squared == pytest.approx(expected)


def test_sex_ratios_are_given_by_stage_and_pooled():
    result = run(SIZE_STRUCTURE, {"data": {"rows": tallies()[4:8]}})
    pooled, exact = result.sex_ratios[-1], stats.binomtest(79, 183).proportion_ci(method="wilson")
    assert [row.females for row in result.sex_ratios] == [38, 41, 79]
    assert (pooled.chi_squared, pooled.low, pooled.high) == pytest.approx((3.415, *exact), rel=1e-4)


def test_classes_are_centred_on_whole_millimetres_and_labels_ignore_case():
    classes = [
        (row.sex, row.width_mm, row.crabs) for row in analyse(SIZE_STRUCTURE, FOUR).histogram
    ]
    assert classes == [("female", 10, 1), ("female", 11, 2), ("male", 30, 1)]


def test_the_rank_test_is_rank_sums_over_their_variance():
    crabs = balanced()
    site, sex, interaction = analyse(SIZE_STRUCTURE, crabs).comparison_tests
    ranks = stats.rankdata(crabs["width_mm"])
    between_sites = 96 * (ranks[crabs["site"] == "a"].mean() - ranks.mean()) ** 2
    assert site.statistic == pytest.approx(between_sites / (96 * 97 / 12))
    assert site.p_value < 1e-6
    assert min(sex.p_value, interaction.p_value) > 0.05


def test_medians_have_the_order_statistic_interval():
    crabs = balanced()
    cell = analyse(SIZE_STRUCTURE, crabs).comparison_cells[0]
    expected = stats.quantile_test(crabs["width_mm"][:48:2]).confidence_interval()
    assert (cell.low, cell.high) == pytest.approx(tuple(expected))


def test_any_column_is_compared_by_any_factor_on_an_angular_scale():
    percent = np.random.default_rng(2).normal(np.repeat([33, 26], 48), 2)
    crabs = balanced() | {"gain (%)": percent, "C(molt) ~ 1": np.repeat(["early", "last"], 48)}
    asked = {"value": "gain (%)", "factors": ["C(molt) ~ 1"], "transform": "angular"}
    result = analyse(SIZE_STRUCTURE, crabs, comparison=asked | {"method": "anova"})
    expected = stats.f_oneway(*np.split(np.arcsin(np.sqrt(percent / 100)), 2))
    assert result.comparison_tests[0].statistic == pytest.approx(expected.statistic)
    assert [cell.estimate for cell in result.comparison_cells] == pytest.approx([33, 26], abs=0.7)


@pytest.mark.parametrize(
    ("change", "reason"),
    [({}, "too few stages"), ({"sex": list("mmmm"), "stage": list("aabb")}, "one sex")],
)
def test_a_table_that_cannot_be_tested_gives_no_numbers(change, reason):
    result = analyse(SIZE_STRUCTURE, FOUR | change)
    assert result.sex_ratio_tests == []
    assert reason in result.not_fitted[0].reason


def test_bad_columns_are_refused_at_submission():
    assert "width_mm, stage" in refusal(SIZE_STRUCTURE, {"width_mm": [1], "stage": ["adult"]})
    assert "comparison.factors[0]" in refusal(SIZE_STRUCTURE, FOUR, comparison={"factors": ["x"]})
    assert "whole numbers" in refusal(SIZE_STRUCTURE, FOUR | {"count": [1, 1, 1.5, 1]})


def test_uploaded_percentages_are_still_percentages_on_the_angular_scale():
    content = b"width_mm,sex,stage,Gain (%)\n50,F,a,20\n51,F,a,22\n52,M,a,30\n53,M,a,32\n"
    asked = {"value": "Gain (%)", "method": "anova", "transform": "angular"}
    cells = analyse_file(SIZE_STRUCTURE, content, comparison=asked).comparison_cells
    assert [cell.estimate for cell in cells] == pytest.approx([21, 31], abs=0.1)
