import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import curve_fit
from scipy.stats import chi2

from bluecrab.errors import InvalidRequest
from bluecrab.execution import run
from bluecrab.statistics.recruitment_forms import POWERS, recruits
from bluecrab.studies.stages import STAGE_DYNAMICS, STOCK_RECRUIT
from bluecrab.studies.stages.fitting import aicc, akaike_weights
from verification.reproduce.xu import TABLE_3

ADULTS = np.linspace(1, 30, 12)


def fitted(**body):
    return run(STOCK_RECRUIT, body)


def pairs(adults, juveniles):
    return [{"adults": a, "juveniles": j} for a, j in zip(adults, juveniles, strict=True)]


def survey(count):
    counts = {"adult_females_millions": 100, "female_exploitation": 0.2}
    return [{"year": 2000 + i, "juveniles_millions": 200 + i, **counts} for i in range(count)]


@pytest.fixture(scope="module")
def base():
    return fitted()


def test_table_3_follows_from_its_sums_of_squares():
    parameters, sums, criteria, weights = zip(*TABLE_3.values(), strict=True)
    ours = [aicc(rss, 28, count) for rss, count in zip(sums, parameters, strict=True)]
    assert ours == pytest.approx(criteria, abs=0.06)
    assert akaike_weights(ours) == pytest.approx(weights, abs=0.006)


def test_the_base_case_has_the_papers_years_and_mean(base):
    assert (base.pair_count, base.catch_count) == (28, 19)
    constant = next(fit for fit in base.fits if fit.form == "null")
    assert (constant.alpha, constant.r_squared) == (pytest.approx(118, abs=0.5), 0)
    assert base.fishing.rate == pytest.approx(0.35, abs=0.005)
    assert sum(fit.weight for fit in base.fits) == pytest.approx(1)
    assert "No survey was given" in base.warnings[0]


def test_the_survey_is_moved_to_spawning_and_settlement(base):
    first = base.residuals[0]
    assert first.stock == pytest.approx(117 / 9.812 * math.exp((math.log(0.57) - 0.9) * 7 / 12))
    assert first.observed == pytest.approx(356 / 2 * 5.7 / 9.812 * math.exp(1.5 * 4 / 12))
    as_rate = fitted(fishing_mortality="exploitation").residuals[0]
    assert as_rate.stock == pytest.approx(117 / 9.812 * math.exp(-(0.43 + 0.9) * 7 / 12))


@pytest.mark.parametrize("form", ["hyperm", "hyperAm", "rickerm", "rickerAm"])
def test_fits_agree_with_levenberg_marquardt(base, form):
    stock, observed = np.array([(r.stock, r.observed) for r in base.residuals if r.form == form]).T
    expected, _ = curve_fit(
        lambda adults, alpha, b: recruits(form, alpha, b, adults), stock, observed, p0=(30, 0.05)
    )
    ours = next(fit for fit in base.fits if fit.form == form)
    assert (ours.alpha, ours.b) == pytest.approx(tuple(expected), rel=2e-3)


@pytest.mark.parametrize("form", POWERS)
def test_exact_data_give_back_their_form(form):
    result = fitted(pairs=pairs(ADULTS, recruits(form, 25, 0.04, ADULTS)))
    assert (result.recruitment.form, result.recruitment.alpha) == (
        form,
        pytest.approx(25, rel=1e-5),
    )
    assert result.recruitment.b == (pytest.approx(0.04, rel=1e-5) if POWERS[form][1] else None)


def test_a_hyperbolic_catch_is_recovered():
    catches = [{"females": n, "catch": 37.097 * n / (69.13 + n)} for n in ADULTS]
    fishing = fitted(catch_pairs=catches).fishing
    assert (fishing.rate, fishing.half_saturation) == pytest.approx((37.097, 69.13), rel=1e-5)


def test_nested_forms_get_a_chi_square_test(base):
    rss = {fit.form: fit.rss for fit in base.fits}
    tests = {(test.form, test.against): test for test in base.likelihood_ratio_tests}
    expected = chi2.sf(28 * math.log(rss["linearm"] / rss["rickerm"]), 1)
    assert tests["rickerm", "linearm"].p_value == pytest.approx(expected)
    assert tests["rickerm", "null"].test == "vuong"


def test_every_fit_pastes_into_stage_dynamics(base):
    result = base.model_dump(mode="json")
    for part, table in (("recruitment", "fits"), ("fishing", "fishing_fits")):
        forms = [{key: fit[key] for key in result[part]} for fit in result[table]]
        assert result[part] == forms[0]
        assert next(iter(result[table][0])) == "form"
        for form in forms:
            request = run(STAGE_DYNAMICS, {part: form, "years": 1}).provenance.request
            assert form.items() <= request[part].items()


def test_a_form_that_ranks_below_a_failed_fit_is_not_called_the_best():
    result = fitted(pairs=pairs(ADULTS, ADULTS**3))
    assert "ranks first, but its fit did not converge" in result.answer
    assert result.recruitment.form == "linearm"


def test_a_fit_with_no_minimum_says_so_and_gives_no_coefficients():
    result = fitted(pairs=pairs(ADULTS, 200 - 3 * ADULTS))
    hyperbolic = next(fit for fit in result.fits if fit.form == "hyperm")
    assert (hyperbolic.converged, hyperbolic.alpha, hyperbolic.b) == (False, None, None)
    assert any("hyperm recruitment form did not converge" in each for each in result.warnings)


def test_a_users_survey_is_used_whole_and_its_gaps_are_named():
    rows = survey(25)
    rows[4]["female_exploitation"] = None
    result = fitted(survey={"rows": rows})
    assert result.pair_count == 23
    assert "2004" in result.warnings[0]


@pytest.mark.parametrize(
    ("body", "field"),
    [
        ({"survey": {"rows": survey(5)}}, "survey"),
        ({"pairs": pairs([1, 2], [3, 4])}, "pairs"),
        ({"pairs": pairs([0] * 6, [1] * 6)}, "pairs"),
        ({"catch_pairs": []}, "catch_pairs"),
        ({"pairs": pairs(ADULTS, ADULTS), "survey": {"rows": survey(9)}}, "pairs"),
        ({"spawning_years": {"first": 2000, "last": 1995}}, "spawning_years.last"),
    ],
)
def test_too_little_data_is_refused_by_name(body, field):
    with pytest.raises(InvalidRequest) as refusal:
        fitted(**body)
    assert refusal.value.errors[0].field == field


@pytest.mark.parametrize("example", STOCK_RECRUIT.examples, ids=lambda example: example.name)
def test_the_recorded_request_gives_the_same_result(example):
    result = fitted(**example.request)
    assert fitted(**result.provenance.request) == result


@settings(max_examples=10)
@given(st.lists(st.tuples(st.floats(0, 1e6), st.floats(0, 1e6)), min_size=4, max_size=8))
def test_any_accepted_pairs_are_ranked(points):
    result = fitted(pairs=pairs(*zip((1e-3, 1e-3), *points, strict=True)))
    assert sum(fit.weight for fit in result.fits) == pytest.approx(1)
