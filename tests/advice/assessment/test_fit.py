import math
from dataclasses import asdict

import numpy as np
import pytest
from scipy import stats

from api_schemas.advice.assessment import AssessmentSettings
from api_schemas.survey import SurveyYear
from bluecrab.advice.assessment import kalman, series
from bluecrab.advice.assessment.fit import fit
from bluecrab.errors import InvalidRequest
from bluecrab.statistics.importance import sobol_points, weighted_points
from verification.assessment import Truth, self_test, simulate

SETTINGS = AssessmentSettings()


def test_known_parameters_are_recovered_from_a_long_survey():
    truth = Truth(juvenile_catchability=0.7, recruitment_log_sd=0.6, adult_count_log_sd=0.1)
    fitted = fit(simulate(truth, 250, seed=1)[0])
    for name, estimate in fitted.parameters.items():
        low, high = estimate.interval(0.99)
        assert low < asdict(truth)[name] < high, name
    assert fitted.catchability.median == pytest.approx(0.7, rel=0.08)


def test_intervals_cover_the_truth_about_as_often_as_they_claim():
    scores = self_test(Truth(), years=12, surveys=25)
    for quantity in ("adult females, mid-series", "adult females, last year", "next count"):
        bias, _, covered = scores[quantity]
        assert abs(bias) < 0.15
        assert covered >= 0.75


def test_the_filter_and_smoother_agree_with_brute_force():
    rows, _ = simulate(Truth(), 3, seed=2)
    rng, count = np.random.default_rng(0), 500_000
    adults = rng.normal(math.log(rows[0].adult_females_millions), 0.2, count)
    paths, log_weights = [], np.zeros(count)
    for row in rows:
        juveniles = rng.normal(math.log(200 / 0.3), 0.4, count)
        paths.append((adults, juveniles))
        log_weights -= ((juveniles - math.log(row.juveniles_millions / 0.3)) / 0.25) ** 2 / 2
        if row is not rows[0]:
            log_weights -= ((adults - math.log(row.adult_females_millions)) / 0.2) ** 2 / 2
        left = (np.exp(adults) + np.exp(juveniles) / 2) * (1 - row.female_exploitation)
        adults = np.log(left) - 0.9 + rng.normal(0, 0.2, count)
    weights = np.exp(log_weights) / np.exp(log_weights).sum()

    parameters = kalman.AssessmentValues(*np.array([[0.3, 200, 0.4, 0.2, 0.2, 0.25]]).T)
    filtered = kalman.run_filter(series.winters(rows, SETTINGS), parameters, SETTINGS)
    for january, path in zip(kalman.smooth(filtered, SETTINGS), paths, strict=True):
        for belief, logs in zip(january, path, strict=True):
            mean = weights @ logs
            assert belief.mean[0] == pytest.approx(mean, abs=0.015)
            assert belief.variance[0] == pytest.approx(weights @ (logs - mean) ** 2, rel=0.1)


def test_the_weighted_points_have_a_skewed_densitys_moments():
    def log_of_a_gamma(points):
        return np.sum(3 * points - np.exp(points), axis=1)

    points, weights = weighted_points(log_of_a_gamma, 6)
    assert weights @ np.exp(points) == pytest.approx([3] * 6, rel=0.02)


def test_the_points_are_sobols_as_scipy_gives_them():
    expected = stats.qmc.Sobol(6, scramble=False).random(4096) + 0.5 / 4096
    assert (sobol_points(6) == expected).all()


def test_a_steady_stock_gives_its_own_arithmetic():
    survival = 0.75 * math.exp(-0.9)
    adults = 0.5 * 200 / 0.5 * survival / (1 - survival)
    counts = {"juveniles_millions": 200, "adult_females_millions": adults}
    fitted = fit(
        [SurveyYear(year=y, female_exploitation=0.25, **counts) for y in range(1990, 2020)]
    )
    assert fitted.catchability.median == pytest.approx(0.5, rel=0.01)
    assert fitted.juveniles.median == pytest.approx(400, rel=0.01)
    assert fitted.forecast(0.25).median == pytest.approx(adults, rel=0.01)
    assert fitted.forecast(0).median == pytest.approx(adults / 0.75, rel=0.01)
    assert fitted.forecast(1).median < 1e-6


def test_a_missing_year_is_bridged_with_a_wider_interval():
    rows, _ = simulate(Truth(), 15, seed=3)
    whole, gapped = fit(rows), fit(rows[:7] + rows[8:])
    assert gapped.years[7].adult_females.log_sd > 1.3 * whole.years[7].adult_females.log_sd
    assert sum("1907" in warning for warning in gapped.warnings) == 2


def test_no_rows_are_too_few():
    with pytest.raises(InvalidRequest, match="survey has too few"):
        fit([])
