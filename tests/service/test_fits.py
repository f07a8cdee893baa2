"""A fit that is made over HTTP, and then used by its job's id."""

from tests.support.problems import problem

OUTLOOKS = "/v1/models/season-outlook/jobs"


def test_the_agencies_files_give_a_fit_and_an_outlook_that_outlives_it(science, shared_data):
    def uploaded(kind, name):
        file = (shared_data / kind / name).read_bytes()
        reply = science.http.post("/v1/datasets", params={"kind": kind}, content=file)
        return {kind: {"dataset": reply.json()["id"]}}

    survey = uploaded("survey", "winter_dredge_1990_2026.csv")
    landings = uploaded("landings", "mainstem_monthly_2002_2016.csv")
    fit = science.submit("bay-fit", survey | landings | {"steps": 12, "draws": 10})
    fitted = science.result(fit)
    assert len(fitted["draws"]) == 10

    job = science.submit("season-outlook", survey | {"fit": {"job": fit}, "replicates": 10})
    assert science.http.delete(f"/v1/jobs/{fit}").status_code == 204
    outlook = science.result(job)
    assert outlook["year"] == 2026
    assert any("the fit that the request gives, which has 10" in a for a in outlook["assumptions"])
    assert fitted["warnings"]
    assert {f"A result of bay-fit: {each}" for each in fitted["warnings"]} <= {*outlook["warnings"]}
    gone = science.http.post(OUTLOOKS, json={"fit": {"job": fit}})
    assert "there is none with this id" in problem(gone, 422).detail


def test_a_job_of_another_model_is_no_fit(science):
    other = science.submit("stage-dynamics", {"years": 1})
    science.result(other)
    refused = science.http.post(OUTLOOKS, json={"fit": {"job": other}})
    assert "this one is of stage-dynamics" in problem(refused, 422).detail
