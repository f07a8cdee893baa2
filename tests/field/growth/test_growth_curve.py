import numpy as np
import pytest
import statsmodels.api as sm
from scipy import optimize, stats

from bluecrab.field.growth import GROWTH_CURVE
from tests.support.tables import analyse

POOLED = {"asymptote_mm": 187, "k": 1.5, "t0": 0.2, "c": 0.31, "ts": 0.12}


def width_mm(age, asymptote_mm, k, t0, c=0, ts=0):
    return asymptote_mm * (1 - np.exp(-(c * np.sin(2 * np.pi * (age - ts)) + k * (age - t0))))


def crabs(count, seed=0, cv=0.08, ages=(0.25, 2.5), **changes):
    random = np.random.default_rng(seed)
    age = random.uniform(*ages, count)
    widths = width_mm(age, **POOLED | changes) * random.normal(1, cv, count)
    return {"age_years": age, "width_mm": widths}


def grouped(first, second):
    columns = {name: np.append(first[name], second[name]) for name in first}
    return columns | {"group": ["a"] * len(first["width_mm"]) + ["b"] * len(second["width_mm"])}


def estimates(result):
    return {row.parameter: row.estimate for row in result.parameters}


@pytest.mark.parametrize(
    ("ages", "changes"),
    [
        ((0.25, 2.5), {}),
        ((0.2, 1.5), {"asymptote_mm": 170.7, "k": 1.9, "t0": -0.03, "c": 0.5, "ts": 0.3}),
        ((0.5, 1.9), {"asymptote_mm": 216, "k": 1.0, "t0": 0.3, "c": 0.2, "ts": 0.9}),
        ((1, 12), {"asymptote_mm": 8, "k": 0.2, "t0": -0.5, "c": 0.03, "ts": 0.6}),
    ],
)
def test_exact_widths_give_back_their_curve_with_no_starting_values(ages, changes):
    result = analyse(GROWTH_CURVE, crabs(60, cv=0, ages=ages, **changes))
    assert estimates(result) == pytest.approx(POOLED | changes, rel=1e-5)


def test_intervals_hold_the_truth_and_widen_with_their_level():
    wide, narrow = (analyse(GROWTH_CURVE, crabs(400), interval_level=p) for p in (0.99, 0.8))
    for row, inner in zip(wide.parameters, narrow.parameters, strict=True):
        assert row.low < POOLED[row.parameter] < row.high
        assert row.low < inner.low < inner.estimate < inner.high < row.high
    assert wide.parameters[0].high - wide.parameters[0].low < 20


def test_likelihood_ratios_match_joint_fits_that_start_from_the_truth():
    data = grouped(crabs(150), crabs(150, seed=1, k=1.1))
    ages, widths, is_b = data["age_years"], data["width_mm"], np.array(data["group"]) == "b"

    def squares(differing):
        def residuals(values):
            shift = np.zeros(5)
            shift[differing] = values[5:]
            return width_mm(ages, *(values[:5, None] + shift[:, None] * is_b)) - widths

        return optimize.least_squares(residuals, [*POOLED.values(), *[0] * len(differing)]).cost

    tests = {test.term: test for test in analyse(GROWTH_CURVE, data).tests}
    for term, differing in {"curve": [], "asymptote_mm": [1, 2, 3, 4], "k": [0, 2, 3, 4]}.items():
        statistic = 300 * np.log(squares(differing) / squares([0, 1, 2, 3, 4]))
        assert tests[term].statistic == pytest.approx(statistic, abs=0.02)
        assert tests[term].p_value == pytest.approx(
            stats.chi2.sf(statistic, 5 - len(differing)), abs=0.02
        )
    assert tests["curve"].p_value < 0.001


def test_groups_with_the_same_crabs_do_not_differ():
    tests = analyse(GROWTH_CURVE, grouped(crabs(50), crabs(50))).tests
    assert [test.p_value for test in tests] == pytest.approx([1] * 4, abs=0.01)


def test_a_width_that_the_curve_passes_three_times_has_a_range_of_ages():
    result = analyse(GROWTH_CURVE, crabs(60, cv=0), widths_mm=[120, 88, 500])
    once, thrice = result.ages_at_width
    assert once.youngest_years == pytest.approx(once.oldest_years)
    assert thrice.oldest_years - thrice.youngest_years > 0.3
    ends = np.array([thrice.youngest_years, thrice.oldest_years])
    assert width_mm(ends, **POOLED) == pytest.approx([88, 88], abs=0.01)


def test_growth_rates_are_the_slope_of_the_curve():
    result = analyse(GROWTH_CURVE, crabs(30, cv=0, c=0), seasonal=False)
    assert result.growth_rates
    for row in result.growth_rates:
        width = width_mm(row.age_years, 187, 1.5, 0.2)
        slope = 1.5 * (187 - width) / 365
        expected = slope if row.parameter == "mm_per_day" else 100 * slope / width
        assert row.estimate == pytest.approx(expected, rel=0.03)


def test_the_age_at_which_half_are_legal_is_the_logistic_regressions():
    data = crabs(400, cv=0.15)
    design = sm.add_constant(data["age_years"])
    intercept, slope = sm.Logit(data["width_mm"] >= 127, design).fit(disp=False).params
    [row] = (row for row in analyse(GROWTH_CURVE, data).legal_ages if row.width_mm == 127)
    assert row.estimate == pytest.approx(-intercept / slope, abs=1e-3)
    assert row.low < row.estimate < row.high


def test_with_no_overlap_the_legal_age_lies_between_the_last_small_crab_and_the_first_large():
    ages = np.repeat([1, 2, 3, 4], 3)
    result = analyse(GROWTH_CURVE, {"age_years": ages, "width_mm": width_mm(ages, 187, 0.5, 0)})
    assert [(r.estimate, r.low, r.high) for r in result.legal_ages if r.width_mm == 127] == [
        (2.5, 2, 3)
    ]


def test_whole_years_give_the_plain_curve_and_say_why():
    ages = np.repeat(np.arange(1, 9), 3)
    result = analyse(GROWTH_CURVE, {"age_years": ages, "width_mm": width_mm(ages, 187, 0.4, 0.1)})
    assert estimates(result) == pytest.approx({"asymptote_mm": 187, "k": 0.4, "t0": 0.1})
    assert "seasonal swing" in result.not_fitted[0].analysis


@pytest.mark.parametrize(
    ("data", "reason"),
    [
        (crabs(6), "too few crabs"),
        (crabs(30) | {"age_years": [1] * 30}, "too few different ages"),
        (crabs(30) | {"width_mm": [100] * 30}, "do not rise"),
        (crabs(30) | {"width_mm": 50 * crabs(30)["age_years"]}, "do not level off"),
        (crabs(30) | {"width_mm": np.random.default_rng(5).normal(100, 10, 30)}, ""),
    ],
)
def test_data_that_settle_no_curve_give_a_reason_and_no_numbers(data, reason):
    result = analyse(GROWTH_CURVE, data)
    assert reason in result.not_fitted[0].reason
    assert result.parameters == result.curve == result.legal_ages == []


def test_one_groups_failure_leaves_the_other():
    result = analyse(GROWTH_CURVE, grouped(crabs(50), crabs(3)))
    assert {row.group for row in result.parameters} == {"a"}
    assert result.not_fitted[0].group == "b"


def test_the_legal_ages_interval_holds_the_truth_although_the_logistic_is_biased():
    truth = optimize.brentq(lambda age: width_mm(age, **POOLED) - 127, 0.8, 2)
    result = analyse(GROWTH_CURVE, crabs(3000, cv=0.12, ages=(0.2, 1.85)))
    [row] = (row for row in result.legal_ages if row.width_mm == 127)
    assert row.low < truth < row.estimate - 0.02
    assert row.high - row.low < 0.07
