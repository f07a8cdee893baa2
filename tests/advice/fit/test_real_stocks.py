"""North Carolina's and Florida's records, as their files stand, against what is known of them."""

import json
from collections import defaultdict

import numpy as np
import pytest

import bluecrab
from tests.support.processes import Deployment
from verification.bay.record import requests

pytestmark = pytest.mark.slow


def log_errors(fit, measures):
    """By source: the fit's log errors, and those of a flat line."""
    logs = defaultdict(list)
    for row in fit["residuals"]:
        if row["measure"] in measures:
            logs[row["source"]].append(np.log([row["fitted"], row["observed"]]))
    return [(x[:, 0] - x[:, 1], x[:, 1] - x[:, 1].mean()) for x in map(np.array, logs.values())]


def test_north_carolinas_file_gives_a_fit_and_a_closing_date_over_http(shared_data, tmp_path):
    record = (shared_data / "stocks/north_carolina_1982_2024.csv").read_bytes()
    stock = json.loads((shared_data / "stocks/north_carolina.json").read_bytes())
    solve = {"vary": "close_early_days", "quantity": "female_catch_lb", "change_percent": -25}
    option = {"name": "a quarter", "changes": [{"sex": "female"}], "solve": solve}
    with Deployment(tmp_path, workers=2) as service:
        upload = service.http.post("/v1/datasets?kind=observations", content=record).json()
        request = {"stock": stock, "observations": {"dataset": upload["id"]}, "draws": 40}
        job = service.submit("bay-fit", request | {"seed": 1})
        fit = service.result(job)
        asked = {"fit": {"job": job}, "options": [option], "seed": 1}
        outlook = service.result(service.submit("season-outlook", asked))

    assert fit["is_settled"]
    [(catch, _)] = log_errors(fit, ["catch_lb", "catch_millions"])
    assert np.abs(np.expm1(catch)).max() < 0.08
    indices = log_errors(fit, ["index", "weight_index"])
    assert [np.mean(own**2) < np.mean(flat**2) for own, flat in indices] == [True, True]
    misplaced = defaultdict(float)
    for row in fit["sizes"]:
        misplaced[row["source"]] += abs(row["fitted"] - row["observed"]) / 2
    assert len(misplaced) == 3
    assert max(misplaced.values()) < 0.08

    [solution] = outlook["solutions"]
    assert solution["reached_percent"] == pytest.approx(-25, abs=1)
    assert "08-15" < solution["day"] < "11-15"
    assert outlook["outlook"][1]["change_low"] > 0
    assert outlook["outlook"][0]["probability_below_threshold"] is None
    for words in ("Chesapeake", "Maryland", "Virginia"):
        assert words not in str([outlook[each] for each in ("answer", "assumptions", "warnings")])


@pytest.mark.usefixtures("shared_data")
def test_floridas_indices_settle_and_say_that_their_scale_is_the_priors():
    fit = bluecrab.run("bay-fit", requests()["Florida"] | {"seed": 1, "draws": 10})
    assert fit["is_settled"]
    assert "rest on the priors" in fit["answer"]
    for own, flat in log_errors(fit, ["index", "weight_index"]):
        assert np.mean(own**2) < np.mean(flat**2)


@pytest.mark.usefixtures("shared_data")
def test_florida_settles_near_its_own_assessment_when_told_the_same_total_mortality():
    request = requests()["Florida, told its total mortality"]
    fit = bluecrab.run("bay-fit", request | {"seed": 1, "draws": 10})
    assert fit["is_settled"]
    fishing = [x["estimate"] for x in fit["estimates"] if x["quantity"] == "fishing_mortality"]
    assert np.mean(fishing) == pytest.approx(1.7, rel=0.35)
