"""Stocks over HTTP: the one that is built in, and a user's own from its files to its tables."""

import copy
import csv
import io
import json

import numpy as np
import openpyxl
import pandas as pd
import pytest

import bluecrab_client
from api_schemas.advice.bay_fit import BayFitRequest
from bluecrab import execution
from bluecrab.catalogue import MODELS
from bluecrab.execution.limits import Limits
from bluecrab.local.local_files import LocalFiles
from bluecrab.stocks import DEFAULT
from tests.support.problems import problem
from tests.support.stocks import MADE_UP

CLOSING = {"name": "a", "changes": [{"closes": "10-01"}]}


def test_a_listed_stock_is_accepted_and_is_the_same_stock(science):
    [listed] = science.http.get("/v1/stocks").json()["items"]
    assert BayFitRequest.model_validate({"stock": listed}).stock == DEFAULT.stock
    plans = [
        execution.prepare(MODELS["bay-fit"], each, find_dataset={}.get, limits=Limits())
        for each in ({"stock": listed}, {})
    ]
    assert plans[0].size == plans[1].size
    copied, named = (
        science.http.post("/v1/calendars", json={"option": CLOSING} | each).raise_for_status()
        for each in ({"stock": listed}, {})
    )
    assert copied.json() == named.json()


def test_a_calendar_is_of_the_stock_that_is_given_which_is_checked(science):
    asked = {"option": CLOSING, "stock": MADE_UP["stock"]}
    spells = science.http.post("/v1/calendars", json=asked).json()["option"]
    fleets = {rule["fleet"] for rule in MADE_UP["stock"]["baseline"]["rules"]}
    assert {(each["fleet"], each["closes"]) for each in spells} == {(x, "10-01") for x in fleets}
    asked["stock"] = asked["stock"] | {"fleets": [{"name": "trawl"}]}
    refused = problem(science.http.post("/v1/calendars", json=asked), 422)
    assert refused.errors[0].field == "stock.fleets[0].name"


@pytest.fixture(scope="module")
def in_files(tmp_path_factory):
    """The made-up Sound's request, with a file of catches and frames of the rest."""
    request, file = copy.deepcopy(MADE_UP), tmp_path_factory.mktemp("sound") / "catches.csv"
    rows = pd.DataFrame(request["observations"]["rows"])
    is_catch = rows["measure"].str.startswith("catch")
    rows[is_catch].to_csv(file, index=False)
    days = pd.date_range("2020-01-01", "2020-12-31")
    water = np.array(request["stock"]["temperature"]["monthly_c"])[days.month - 1]
    request["stock"]["temperature"] = pd.DataFrame({"date": days, "temperature_c": water})
    return request | {"observations": [file, rows[~is_catch].reset_index(drop=True)], "draws": 10}


@pytest.fixture(scope="module")
def client(science):
    key = science.http.headers.get("Authorization", "").removeprefix("Bearer ")
    with bluecrab_client.Client(science.url, key or None) as client:
        yield client


@pytest.fixture(scope="module")
def job(client, in_files):
    return client.submit("bay-fit", in_files)


@pytest.mark.slow
def test_files_and_frames_give_the_same_datasets_with_and_without_a_service(
    job, in_files, tmp_path
):
    files = LocalFiles(tmp_path, 10**8)
    request = files.replace(in_files, BayFitRequest)
    plan = execution.prepare(
        MODELS["bay-fit"], request, find_dataset=files.datasets.get, limits=Limits()
    )
    result = job.wait()
    assert result["provenance"]["datasets"] == sorted(plan.case.datasets)
    assert len(plan.case.datasets) == 3
    assert len(result["residuals"]) == len(MADE_UP["observations"]["rows"])


def test_a_path_that_is_text_in_a_list_of_sources_is_explained(client):
    with pytest.raises(bluecrab_client.InvalidRequest, match="Path"):
        client.submit("bay-fit", MADE_UP | {"observations": ["catches.csv"]})


def test_every_form_of_the_draws_has_the_stocks_own_columns(science, job):
    result, address = job.wait(), f"/v1/jobs/{job.id}"
    names = list(result["draws"][0])
    assert {each["parameter"] for each in result["parameters"]} == set(names[1:])
    assert all(each["description"] for each in result.tables["draws"])
    assert list(result.frame("draws")) == names
    text = science.http.get(f"{address}/tables/draws.csv").text
    assert next(csv.reader(io.StringIO(text))) == names
    book = openpyxl.load_workbook(io.BytesIO(science.http.get(f"{address}/tables.xlsx").content))
    assert list(book["draws"].values)[:2] == [tuple(names), tuple(result["draws"][0].values())]
    assert "carried" not in {item for item, _ in book["about this result"].values}
    report = science.http.get(f"{address}/report.html").raise_for_status().text
    assert MADE_UP["stock"]["name"] in report
    assert json.dumps(result["carried"]["usual_c"][:3])[1:-1] not in report
