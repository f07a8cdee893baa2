import numpy as np
import pytest
import statsmodels.api as sm

from bluecrab.errors import InvalidRequest
from bluecrab.field.growth import LIPOFUSCIN_AGE
from tests.support.tables import analyse, rows_of


def index_at(ages):
    return np.exp(1.74 * np.array(ages) - 3.82)


@pytest.fixture(scope="module")
def known():
    random = np.random.default_rng(0)
    ages = random.uniform(0.2, 3, 40)
    return {"age_years": ages, "lipofuscin_index": random.lognormal(1.2 * ages - 3, 0.4)}


def test_ages_follow_pucketts_line_with_limits_near_his():
    young, old = analyse(LIPOFUSCIN_AGE, {"lipofuscin_index": index_at([0.4, 1.5])}).ages
    assert (young.age_years, old.age_years) == pytest.approx((0.4, 1.5))
    assert (old.low, old.high) == pytest.approx((1.5 - 0.56, 1.5 + 0.58), abs=0.06)


def test_the_limits_are_the_ages_whose_prediction_intervals_just_hold_the_index(known):
    result = analyse(LIPOFUSCIN_AGE, {"lipofuscin_index": [0.5]}, calibration=rows_of(**known))
    fit = sm.OLS(np.log(known["lipofuscin_index"]), sm.add_constant(known["age_years"])).fit()
    [crab] = result.ages
    band = fit.get_prediction([[1, crab.low], [1, crab.high]]).conf_int(obs=True)
    assert (band[0, 1], band[1, 0]) == pytest.approx((np.log(0.5), np.log(0.5)))
    ours = np.array([(row.low, row.high) for row in result.parameters])
    assert ours == pytest.approx(fit.conf_int()[::-1])


def test_a_lines_summary_gives_the_same_limits_as_its_crabs(known):
    ages, logs = known["age_years"], np.log(known["lipofuscin_index"])
    slope, intercept = np.polyfit(ages, logs, 1)
    summary = {
        "slope": slope,
        "intercept": intercept,
        "r_squared": np.corrcoef(ages, logs)[0, 1] ** 2,
        "crabs": 40,
        "mean_age_years": ages.mean(),
        "age_sd_years": ages.std(ddof=1),
    }
    described, fitted = (
        analyse(LIPOFUSCIN_AGE, {"lipofuscin_index": [0.5]}, calibration=each).ages[0]
        for each in (summary, rows_of(**known))
    )
    assert (described.low, described.high) == pytest.approx((fitted.low, fitted.high))


def test_age_from_width_is_a_range_in_winter_and_null_past_the_asymptote():
    data = {"lipofuscin_index": [0.1] * 4, "width_mm": [50, 88, 190, None], "id": list("abcd")}
    summer, winter, huge, unmeasured = analyse(LIPOFUSCIN_AGE, data).ages
    assert summer.width_age_youngest_years == pytest.approx(summer.width_age_oldest_years)
    assert winter.width_age_low < winter.width_age_youngest_years < 0.5
    assert winter.width_age_high > winter.width_age_oldest_years > 0.75
    assert huge.width_age_youngest_years is huge.width_age_high is None
    assert (unmeasured.id, unmeasured.fishery) == ("d", None)


def test_a_calibration_with_widths_gives_its_own_curve_and_both_errors(known):
    widths = 150 * (1 - np.exp(-0.8 * known["age_years"]))
    calibration = rows_of(
        age=known["age_years"], lipofuscin_index=known["lipofuscin_index"], width_mm=widths
    )
    data = {"lipofuscin_index": [0.5], "width_mm": [75]}
    result = analyse(LIPOFUSCIN_AGE, data, calibration=calibration, columns={"age_years": "age"})
    assert result.ages[0].width_age_youngest_years == pytest.approx(np.log(2) / 0.8, abs=1e-3)
    errors = {row.method: row.estimate for row in result.errors if row.age_class == "all"}
    assert errors["width"] < 1e-3
    assert errors["lipofuscin"] == pytest.approx(0.4 / 1.2 * np.sqrt(2 / np.pi), rel=0.25)


def test_age_classes_are_counted_by_the_limits_of_the_day():
    data = {
        "lipofuscin_index": index_at([0.3, 1, 1, 2]),
        "width_mm": [85, 85, 130, 130],
        "date": ["2024-07-15", "2024-07-14", "2024-07-15", "2024-07-14"],
    }
    classes = analyse(LIPOFUSCIN_AGE, data).age_classes
    assert {
        (r.fishery, r.age_class): r.crabs for r in classes if r.crabs and r.fishery != "all"
    } == {
        ("non-recruit", "up to 0.5"): 1,
        ("peeler", "0.5 to 1.5"): 2,
        ("hard", "over 1.5"): 1,
    }


def test_ages_beyond_the_calibration_are_warned_of():
    result = analyse(LIPOFUSCIN_AGE, {"lipofuscin_index": index_at([-0.2, 1, 3])})
    assert result.warnings[0].startswith("2 of the ages")


@pytest.mark.parametrize(
    ("ages", "indices"),
    [([1, 2], [0.1, 0.2]), ([1] * 5, [1, 2, 3, 4, 5]), ([1, 2, 3, 4, 5], [1, 3, 1, 3, 1])],
)
def test_a_calibration_that_shows_no_rise_gives_no_ages(ages, indices):
    calibration = rows_of(age_years=ages, lipofuscin_index=indices)
    result = analyse(LIPOFUSCIN_AGE, {"lipofuscin_index": [0.1]}, calibration=calibration)
    assert result.answer.startswith("No ages")
    assert result.ages == result.parameters == []


def test_a_calibration_without_ages_is_refused():
    with pytest.raises(InvalidRequest, match="calibration's columns: lipofuscin_index"):
        analyse(
            LIPOFUSCIN_AGE, {"lipofuscin_index": [0.1]}, calibration=rows_of(lipofuscin_index=[1])
        )
