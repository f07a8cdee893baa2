"""A fit that is made over HTTP, and then used by its job's id."""

import gzip
import json
import re

import pytest

from bluecrab.settings import Settings
from bluecrab.store import Store
from tests.support.problems import problem
from tests.support.stocks import stored_result

OUTLOOKS = "/v1/models/season-outlook/jobs"
ANALYSIS = {
    "parameters": [{"path": "biology.natural_mortality", "low": 0.6, "high": 1.2}],
    "output": {"table": "outlook", "column": "adult_females_millions"},
}


@pytest.mark.slow
def test_the_agencies_files_give_a_fit_and_an_outlook_that_outlives_it(science, shared_data):
    def uploaded(kind, name):
        file = (shared_data / kind / name).read_bytes()
        reply = science.http.post("/v1/datasets", params={"kind": kind}, content=file)
        return {kind: {"dataset": reply.json()["id"]}}

    survey = uploaded("survey", "winter_dredge_1990_2026.csv")
    landings = uploaded("landings", "mainstem_monthly_2002_2016.csv")
    fit = science.submit("bay-fit", survey | landings | {"draws": 10})
    fitted = science.result(fit)
    assert len(fitted["draws"]) == 10

    job = science.submit("season-outlook", survey | {"fit": {"job": fit}, "replicates": 10})
    assert science.http.delete(f"/v1/jobs/{fit}").status_code == 204
    outlook = science.result(job)
    assert outlook["year"] == 2026
    assert any("the fit that the request gives: 10 draws" in a for a in outlook["assumptions"])
    assert fitted["warnings"]
    [name] = [each["name"] for each in outlook["provenance"]["files"] if each["kind"] == "fit"]
    assert re.fullmatch(r"The fit of \d+ \w+ \d{4}", name)
    assert {f"{name}: {each}" for each in fitted["warnings"]} <= {*outlook["warnings"]}
    assert science.http.delete(f"/v1/jobs/{job}").status_code == 204
    gone = science.http.post(OUTLOOKS, json={"fit": {"job": fit}})
    assert "there is none with this id" in problem(gone, 422).detail


def test_a_job_of_another_model_is_no_fit(science):
    other = science.submit("stage-dynamics", {"years": 1})
    science.result(other)
    refused = science.http.post(OUTLOOKS, json={"fit": {"job": other}})
    assert "this one is of stage-dynamics" in problem(refused, 422).detail


@pytest.fixture(scope="module")
def fit_job(science):
    """Makes jobs of bay-fit, each with draws of its own, without the wait."""

    def make(draws):
        job_id = science.submit("stage-dynamics", {"years": 1})
        science.result(job_id)
        result = stored_result(slice(draws)) | {"warnings": ["It is rough."]}
        with Store(Settings(**science.settings)) as store, store.database.write("") as connection:
            change = connection.exec_driver_sql
            change("UPDATE jobs SET model = 'bay-fit' WHERE id = ?", (job_id,))
            zipped = gzip.compress(json.dumps(result).encode())
            change("UPDATE results SET gzipped_json = ? WHERE job_id = ?", (zipped, job_id))
        return job_id

    return make


def test_a_review_keeps_both_of_its_fits_after_their_jobs_are_deleted(science, fit_job):
    fits = {"fit": fit_job(21), "earlier_fit": fit_job(22)}
    sent = {name: {"job": job} for name, job in fits.items()}
    jobs = [science.submit("fit-review", sent)]
    science.http.post(f"/v1/jobs/{jobs[0]}/cancel").raise_for_status()
    for job in fits.values():
        science.http.delete(f"/v1/jobs/{job}").raise_for_status()
    with Store(Settings(**science.settings)) as store:
        store.datasets.purge()
    jobs.append(science.submit("fit-review", sent))
    science.http.post(f"/v1/jobs/{jobs[1]}/cancel").raise_for_status()
    first, again = (science.http.get(f"/v1/jobs/{job}/request").json() for job in jobs)
    assert first["earlier_fit"] == again["earlier_fit"]
    assert again["earlier_fit"]["dataset"] not in (None, again["fit"]["dataset"])
    unknown = science.http.post(
        "/v1/models/fit-review/jobs", json={"earlier_fit": {"job": "a" * 32}}
    )
    assert "earlier_fit.job" in problem(unknown, 422).detail


@pytest.mark.parametrize("named_by", ["job", "dataset"])
def test_a_job_can_be_run_again_after_its_fit_is_deleted(science, fit_job, named_by):
    http, fit = science.http, fit_job(11 + len(named_by))
    address = f"/v1/jobs/{fit}"
    if named_by == "dataset":
        upload = http.post("/v1/datasets?kind=fit", content=http.get(f"{address}/result").content)
        fit, address = upload.json()["id"], upload.headers["Location"]
    sent = {"fit": {named_by: fit}, "replicates": 10, "seed": 1}
    jobs = [science.submit("season-outlook", sent)]
    first = science.result(jobs[0])
    http.delete(address).raise_for_status()
    assert http.get(address).status_code == 404
    with Store(Settings(**science.settings)) as store:
        for request in (sent, first["provenance"]["request"]):
            store.datasets.purge()
            jobs.append(science.submit("season-outlook", request))
            http.delete(f"/v1/jobs/{jobs.pop(0)}").raise_for_status()
            assert science.result(jobs[0]) == first

        inner = {"model": "season-outlook", "request": sent, "samples": 8} | ANALYSIS
        jobs.append(science.submit("sensitivity", inner))
        http.post(f"/v1/jobs/{jobs[1]}/cancel").raise_for_status()
        http.delete(f"/v1/jobs/{jobs[0]}").raise_for_status()
        [fit_id] = first["provenance"]["datasets"]
        store.datasets.purge()
        assert store.datasets.kept_fit("another team", "dataset_id", fit_id) is None
        jobs = [jobs[1], science.submit("sensitivity", inner)]
        for job_id in jobs:
            http.delete(f"/v1/jobs/{job_id}").raise_for_status()
        store.datasets.purge()
        with store.database.read() as connection:
            assert fit_id not in connection.exec_driver_sql("SELECT id FROM datasets").scalars()
    problem(http.post(OUTLOOKS, json=sent), 422)
