"""Requests that could exhaust the API or hold a worker, on the real models."""

import psutil
import pytest

from tests.support.problems import problem
from tests.support.waiting import wait_until


@pytest.mark.parametrize("rows", [23_000, 184_000], ids=["1 MB", "8 MB"])
def test_rows_as_jsonlite_writes_them_are_refused_by_their_first_cell(science, rows):
    api = psutil.Process(science.api.process.pid)
    before = api.memory_info().rss
    request = {"data": {"rows": [{"a": [1], "b": [2], "c": [3], "d": [4]}] * rows}}
    reply = science.http.post("/v1/models/growth-curve/jobs", json=request)
    assert problem(reply, 422).errors[0].field == "data.rows[0].a"
    assert api.memory_info().rss - before < 100e6


def test_a_job_gets_past_a_sensitivity_analysis_in_the_middle_of_its_first_run(science):
    request = {
        "request": {"replicates": 50_000},
        "parameters": [{"path": "biology.molt_speed", "low": 1, "high": 1.5}],
        "samples": 8,
    }
    address = f"/v1/jobs/{science.submit('sensitivity', request)}"
    try:
        wait_until(lambda: science.http.get(address).json()["status"] == "running")
        assert science.result(science.submit("life-history", {}))
        assert science.http.get(address).json()["progress"] < 1 / 25  # of 24 runs and a merge
    finally:
        science.http.delete(address)
