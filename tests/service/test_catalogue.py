"""Every model of the catalogue, through one service that was started as `make run` starts it."""

import csv
import io
import json

import psutil
import pytest
import schemathesis
from hypothesis import HealthCheck, Phase, given, settings
from schemathesis import GenerationMode
from schemathesis.checks import not_a_server_error
from schemathesis.specs.openapi import checks

from bluecrab import execution
from bluecrab.catalogue import MODELS
from bluecrab.execution.limits import Limits
from bluecrab.local.local_files import LocalFiles
from bluecrab.settings import Settings
from bluecrab.store import Store
from service.cli.display import show_result
from service.cli.request_file import read_request
from tests.support.processes import Deployment

# The plain suite runs each model's first example, but for the fit's and the review's, which have
# tests of their own.
EXAMPLES = [
    pytest.param(
        model,
        example,
        id=f"{model.name} {example.name}",
        marks=[pytest.mark.slow] if at or model.name in ("bay-fit", "fit-review") else [],
    )
    for model in MODELS.values()
    for at, example in enumerate(model.examples)
]
FEW = {"replicates": 4, "draws": 10}
CHECKS = [
    not_a_server_error,
    checks.status_code_conformance,
    checks.content_type_conformance,
    checks.response_schema_conformance,
]


@pytest.fixture(scope="module")
def document(science):
    return science.http.get("/openapi.json").json()


def first_job(science):
    return science.http.get("/v1/jobs?limit=1000").json()["items"][-1]["id"]


def test_the_example_is_answered_and_the_service_stays_up(science):
    printed = science.log.read_text("utf-8")
    assert science.result(first_job(science))["answer"] in " ".join(printed.split())
    assert "The 2026 survey counted" in printed
    assert "standard_error" not in printed
    assert f"bluecrab is at {science.url}" in printed


def test_its_provenance_gives_the_same_result_with_no_server(science, command):
    served = science.result(first_job(science))
    request = json.dumps(served["provenance"]["request"])
    assert json.loads(command("run", "season-outlook", "-", "--json", stdin=request)[1]) == served


@pytest.mark.parametrize(("model", "example"), EXAMPLES)
def test_an_example_runs_over_http_and_prints(science, command, capsys, tmp_path, model, example):
    """It must be accepted whole, but a few of its replicates show that it runs."""
    (tmp_path / "request.json").write_text(command("models", model.name, example.name)[1])
    request = LocalFiles(tmp_path, 0).replace(
        read_request(tmp_path / "request.json"), model.request
    )
    accepted = execution.prepare(model, request, find_dataset={}.get, limits=Limits()).case.request
    fewer = {x: most for x, most in FEW.items() if getattr(accepted, x, 0) > most}
    job = science.submit(model.name, {"seed": 1} | request | fewer)
    result = science.result(job)
    show_result(model, result)
    assert result["answer"] in capsys.readouterr().out
    for table in science.http.get(f"/v1/jobs/{job}/tables").json()["items"]:
        text = science.http.get(table["csv"]).text
        header, *rows = csv.reader(io.StringIO(text, newline=""))
        assert len(rows) == len(result[table["name"]] or [])
        assert not rows or header == list(result[table["name"]][0])


@pytest.mark.parametrize("model", MODELS.values(), ids=MODELS)
def test_a_model_describes_itself_and_has_its_own_typed_operation(science, document, model):
    described = science.http.get(f"/v1/models/{model.name}").json()
    assert [each["request"] for each in described["examples"]] == [
        each.request for each in model.examples
    ]
    operation = document["paths"][f"/v1/models/{model.name}/jobs"]["post"]
    name = operation["requestBody"]["content"]["application/json"]["schema"]["$ref"].split("/")[-1]
    fields = document["components"]["schemas"][name]["properties"]
    assert fields.keys() == described["request_schema"]["properties"].keys()
    results = document["paths"]["/v1/jobs/{id}/result"]["get"]["responses"]["200"]
    assert f'{model.result.__name__}"' in json.dumps(results)


def loaded_files(process):
    return " ".join(each.path for each in process.memory_maps()).replace("\\", "/")


def test_the_api_process_has_loaded_no_slow_library(science, document):
    science.http.post("/v1/datasets?kind=table", content="width_mm\n120\n").raise_for_status()
    files = loaded_files(psutil.Process(science.api.process.pid))
    assert "/numpy/" in files
    assert not [name for name in ("/numba/", "/llvmlite/", "/scipy/", "/pandas/") if name in files]


def test_workers_load_the_science_before_their_first_job(science):
    children = psutil.Process(science.api.process.pid).children()
    [supervisor] = [each for each in children if "worker.pool" in each.cmdline()]
    assert "/scipy/stats/" in loaded_files(supervisor)


@pytest.mark.slow
def test_schemathesis_finds_no_5xx_and_no_reply_outside_the_schema(science, document, tmp_path):
    """On a copy of the store, with no workers, so that no job that it makes up is ever run."""
    job = first_job(science)
    (tmp_path / "data").mkdir()
    with Store(Settings(**science.settings)) as store:
        store.backup(tmp_path / "data/bluecrab.db")
    with Deployment(tmp_path, workers=0) as idle:
        for found in schemathesis.openapi.from_dict(document).get_all_operations():
            if (operation := found.ok()).path.startswith("/v1/"):
                fuzz(operation, idle.url, job)


def fuzz(operation, url, job):
    # The models share a fixed number of cases, so that the time does not grow with the catalogue.
    is_submission = operation.path.endswith("/jobs") and operation.method.upper() == "POST"
    cases = max(4, 40 // len(MODELS)) if is_submission else 5
    can_be_wrong = len(operation.query) > 0  # any text is a valid id or header
    for mode in GenerationMode if can_be_wrong else [GenerationMode.POSITIVE]:

        @settings(max_examples=cases, phases=[Phase.generate], suppress_health_check=HealthCheck)
        @given(operation.as_strategy(generation_mode=mode))
        def check(case):
            case.headers = {k: v for k, v in case.headers.items() if k.lower() != "prefer"}
            case.call_and_validate(base_url=url, checks=CHECKS)
            if case.method.upper() == "GET" and case.path.startswith("/v1/jobs/{id}"):
                case.path_parameters |= {"id": job, "name": "summary"}
                case.call_and_validate(base_url=url, checks=CHECKS)

        check()
