"""A fit that release 0.2.0 saved still serves as `fit`."""

import json

import numpy as np
import pytest

import bluecrab
from bluecrab.advice.setting.fit import Fit
from bluecrab.errors import BluecrabError
from bluecrab.readers.fit import read_fit, saved_fit
from tests.stability.released import get, kept_job, kept_result, serving
from tests.support.stocks import stored_result

pytestmark = pytest.mark.filterwarnings("ignore:The result of bay-fit")

ID = "226fd03c462c9295ffe5d49fb2fd860c"  # as that release's reader gave it


@pytest.fixture
def saved():
    return kept_result("0.2.0", "bay-fit")


def test_it_keeps_its_id_its_draws_and_its_months(saved):
    dataset = read_fit(json.dumps(saved).encode())
    assert dataset.id == ID
    fit = Fit.of(dataset.id, saved_fit(dataset))
    for name in saved["draws"][0].keys() - {"draw"}:
        assert fit.values[name].tolist() == [each[name] for each in saved["draws"]]
    virginia = [each for each in saved["months"] if each["fleet"] == "Virginia"]
    assert fit.stock.places[1].effort_by_month == [each["effort_share"] for each in virginia]
    prices = [each.dollars_per_lb for each in fit.stock.prices if each.fleet == "Virginia"]
    assert prices == [each["dollars_per_lb"] for each in virginia]


@pytest.mark.slow
def test_it_gives_a_stock_like_the_surveys_in_each_model(saved):
    request = {"fit": saved, "replicates": 4, "seed": 1}
    outlook = bluecrab.run("season-outlook", request)["outlook"][0]
    assert 40 < outlook["adult_females_millions"] < 300
    assert bluecrab.run("management", request | {"years": 3})["tradeoffs"]
    points = bluecrab.run("reference-points", request | {"effort_multipliers": [2]})
    slopes = [each["recruitment_elasticity"] for each in points["msy_by_form"]]
    assert np.isclose(slopes, 0.15).any()


def test_its_job_serves_alone_or_beside_the_id_that_a_stored_request_has(tmp_path, saved):
    with serving("0.2.0", tmp_path) as http:
        job = kept_job(http, "bay-fit").rpartition("/")[2]
        assert http.post("/v1/datasets?kind=fit", json=saved).json()["id"] == ID
        for fit in {"job": job}, {"job": job, "dataset": ID}, {"dataset": ID}:
            reply = http.post("/v1/models/season-outlook/jobs", json={"fit": fit})
            assert reply.status_code == 202, reply.text
            sent = get(http, f"{reply.headers['Location']}/request").json()
            assert sent["fit"]["dataset"] == ID


@pytest.mark.parametrize(
    ("edit", "words"),
    [
        (lambda fit: [each.pop("male_mortality") for each in fit["draws"]], "male_mortality"),
        (lambda fit: fit["draws"][3].update(maryland_share=1.5), "maryland_share"),
        (lambda fit: [each.update(fleet="Sound") for each in fit["months"][:12]], "each place"),
        (lambda fit: fit.update(price_last_year=None), "no stock"),
    ],
)
def test_a_damaged_one_is_refused_with_the_cause(saved, edit, words):
    edit(saved)
    with pytest.raises(BluecrabError, match=words):
        bluecrab.run("season-outlook", {"fit": saved})


def test_todays_draws_of_the_same_stock_have_all_of_its_columns(saved):
    assert saved["draws"][0].keys() <= stored_result()["draws"][0].keys()
