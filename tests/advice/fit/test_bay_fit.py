"""Short fits. `verification/bay` has the long ones, on simulated Bays whose truth is known."""

import json
import re

import numpy as np
import pytest
from api_schemas.advice.bay_priors import BayPriors
from threadpoolctl import threadpool_limits

import bluecrab
from bluecrab import execution
from bluecrab.advice.fit import BAY_FIT, history
from bluecrab.advice.fit.comparison import CONSTANTS, YEARLY_ERRORS
from bluecrab.advice.fit.record import record_of
from bluecrab.advice.outlook import SEASON_OUTLOOK
from bluecrab.advice.setting import bay_start
from bluecrab.advice.setting.fit import stored_fit
from bluecrab.inputs.case import Case
from bluecrab.inputs.survey import PUBLISHED
from bluecrab.readers import read
from bluecrab.stock.life import Life
from tests.support.bay import find, one, refusal, survey

QUICK = {"steps": 12, "draws": 10, "seed": 1}
# Maryland's catch here peaks in August, and not in October as the published one does.
SHAPES = {"Maryland": [0, 0, 0, 1, 4, 8, 12, 14, 10, 6, 2, 0], "Virginia": [0, 0, 1, *[6] * 8, 0]}


def landings(years=range(2009, 2017), fleets=SHAPES, dollars_per_lb=2):
    lines = ["year,month,fleet,catch_lb,value_dollars,effort"] + [
        f"{year},{month},{name},{size * 5e5},{size * 5e5 * dollars_per_lb},{size}"
        for year in years
        for name, shape in zip(fleets, SHAPES.values(), strict=True)
        for month, size in enumerate(shape, 1)
    ]
    dataset = read("\n".join(lines).encode(), "landings").dataset
    return {dataset.id: dataset}, {"landings": {"dataset": dataset.id}}


@pytest.fixture(scope="module")
def own():
    datasets, request = landings()
    held = {"priors": {"female_mortality": {"median": 0.9, "log_sd": 0.0001}}}
    slip = {"survey": {"added_rows": [{"year": 1996, "adult_females_millions": 10_800}]}}
    return execution.run(BAY_FIT, QUICK | request | held | slip, datasets)


def test_an_agencys_landings_replace_the_published_months_and_prices(own):
    months = find(own.fit, period="2009-2016", fleet="Maryland", quantity="percent_of_catch")
    assert [row.observed for row in months] == pytest.approx(
        [100 * size / 57 for size in SHAPES["Maryland"]]
    )
    assert months[7].fitted > months[9].fitted
    assert one(own.months, fleet="Maryland", month=8).dollars_per_lb == pytest.approx(2)


@pytest.mark.parametrize(("price", "is_odd"), [(0.002, True), (1, False), (3, False), (80, True)])
def test_a_price_that_shows_a_slip_of_unit_is_warned_of(price, is_odd):
    datasets, request = landings(dollars_per_lb=price)
    warnings = record_of(Case("bay-fit", BAY_FIT.request(**request), datasets)).warnings
    assert any("prices far from the published" in each for each in warnings) == is_odd


def test_a_tight_prior_holds_its_value(own):
    row = one(own.parameters, parameter="female_mortality")
    assert (row.low, row.high) == pytest.approx((0.9, 0.9), abs=0.001)


def test_a_sampler_that_has_not_settled_says_so(own):
    assert not own.is_settled
    assert own.answer.startswith("The sampler has not settled")
    assert any("Raise steps" in each for each in own.warnings)


def test_a_slip_outside_the_periods_is_named(own):
    assert any("10,800 million adult females in 1996" in each for each in own.warnings)


def test_a_winter_that_counts_nothing_is_left_out_of_its_periods_means():
    counts = "juveniles_millions", "adult_females_millions", "adult_males_millions"
    given = BAY_FIT.request(survey={"added_rows": [{"year": 2012} | dict.fromkeys(counts, 0)]})
    record = record_of(Case("bay-fit", given, {}))
    juveniles = one(record.periods[1].figures, quantity="juveniles_millions")
    assert juveniles.observed == pytest.approx((170 + 348 + 204 + 111 + 199 + 269 + 271) / 7)
    assert any("counts of 0 in 2012" in each for each in record.warnings)


def test_a_saved_result_is_the_fit_of_another_model_with_no_server(own, tmp_path):
    (tmp_path / "result.json").write_text(own.model_dump_json())
    request = {"options": [], "replicates": 10, "fit": {"file": str(tmp_path / "result.json")}}
    with pytest.warns(UserWarning, match="result.json: "):
        outlook = bluecrab.run("season-outlook", request)
    pounds = [0] * 13
    for row in outlook["catch_by_month"]:
        pounds[row["month"]] += row["catch_lb"] * (row["fleet"] == "Maryland")
    assert pounds[8] > pounds[10]
    assert any("had not settled" in each for each in outlook["warnings"])


def test_the_result_of_another_model_is_no_fit(tmp_path):
    (tmp_path / "result.json").write_text(json.dumps(bluecrab.run("stage-dynamics", {"years": 1})))
    with pytest.raises(bluecrab.BluecrabError, match="stage-dynamics"):
        bluecrab.run(SEASON_OUTLOOK.name, {"fit": {"file": str(tmp_path / "result.json")}})


@pytest.mark.parametrize(("are_complete", "million_lb"), [(False, 56), (True, 53)])
def test_only_complete_landings_give_the_total_pounds(are_complete, million_lb):
    datasets, request = landings(range(2002, 2017))
    given = BAY_FIT.request(**request, landings_are_complete=are_complete)
    later = record_of(Case("bay-fit", given, datasets)).periods[1]
    assert one(later.figures, quantity="catch_million_lb").observed == pytest.approx(
        million_lb, abs=0.5
    )


@pytest.mark.parametrize(
    ("datasets", "request_", "field", "words"),
    [
        (*landings(fleets=["Ohio", "Utah"]), "landings", "Maryland"),
        (*landings(years=[2015]), "landings", "too few"),
        (None, {"survey": survey(2009)}, "survey", "too few years"),
        (None, {"periods": [[2009, 2010]]}, "periods[0].last_year", "too few"),
        (None, {"periods": [[2004, 2012]]}, "periods[0].last_year", "rules changed"),
        (
            None,
            {"priors": {"sanctuary_share": {"median": 2}}},
            "priors.sanctuary_share.median",
            "1",
        ),
    ],
)
def test_bad_input_is_refused_with_what_to_mend(datasets, request_, field, words):
    error = refusal(BAY_FIT, datasets, **request_)
    assert error.field == field
    assert words in error.message


@pytest.mark.parametrize(
    ("part", "name", "median", "words"),
    [
        ("facts", "peeler_share", 8, "not a percent"),
        ("facts", "mature_female_width_mm", 5.7, "in mm"),
        ("facts", "landed_male_lb", 190, "in pounds"),
        ("priors", "female_maturity_width_mm", 970, "in mm"),
        ("priors", "migration_start_day", 1007, "day of the year"),
        ("priors", "mortality_log_sd", 25, "of a log"),
    ],
)
def test_a_median_in_another_unit_is_refused(part, name, median, words):
    error = refusal(BAY_FIT, **{part: {name: {"median": median}}})
    assert error.field == f"{part}.{name}.median"
    assert words in error.message


def test_a_prior_or_a_fact_that_the_record_contradicts_is_named(own):
    request = {
        "periods": [[2009, 2016]],
        "priors": {"female_catchability": {"median": 76}},
        "facts": {"peeler_share": {"median": 0.99, "log_sd": 3}},
    }
    warnings = " ".join(execution.run(BAY_FIT, QUICK | request).warnings)
    assert re.search(r"far from their priors.*female_catchability \([\d.]+ against 76\)", warnings)
    assert re.search(r"poorly.*peelers' share in 2009-2016 \([\d.]+ against 0.99\)", warnings)
    assert not any("female_mortality (" in each for each in own.warnings)


@pytest.mark.filterwarnings("error")
def test_the_widest_priors_on_the_yearly_errors_leave_them_to_the_record():
    fit = stored_fit()
    life = Life(fit.parameters.take(np.array([0])), CONSTANTS)
    errors, is_sound = history.yearly_errors(
        bay_start.record_of(PUBLISHED),
        bay_start.usual_response(life, fit.effort_by_month),
        BayPriors.model_validate({name: {"median": 2.9, "log_sd": 3} for name in YEARLY_ERRORS}),
        50,
        np.random.default_rng(1),
    )
    assert is_sound
    assert all(0 < np.median(each) < 1 for each in errors.values())


@pytest.mark.slow
def test_the_threads_of_the_linear_algebra_change_no_digit():
    def r_hats(threads):
        with threadpool_limits(threads, user_api="blas"):
            fit = execution.run(BAY_FIT, QUICK | {"periods": [[2009, 2016]]})
        return [row.chains_disagreement for row in fit.parameters]

    assert r_hats(2) == r_hats(1)
