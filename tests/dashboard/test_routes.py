"""What the dashboard needs of the service, with no browser."""

import pytest

from bluecrab.inputs.presets import PRESETS
from tests.support.processes import Deployment


@pytest.fixture(scope="module")
def idle(tmp_path_factory):
    with Deployment(tmp_path_factory.mktemp("idle"), probe=True, workers=0) as deployment:
        yield deployment


def test_the_page_may_run_only_its_own_files(idle):
    policy = idle.http.get("/").headers["Content-Security-Policy"]
    assert "default-src 'none'; script-src 'self';" in policy
    assert "unsafe" not in policy
    assert idle.http.get("/dashboard/main.js").headers["Content-Type"].startswith("text/javascript")
    for name in ("index.html", "deno.json", "..%2Fapp.py"):
        assert idle.http.get(f"/dashboard/{name}").json()["type"] == "not-found"


def test_presets_come_a_page_at_a_time(idle):
    first = idle.http.get("/v1/presets?limit=1").json()
    rest = idle.http.get("/v1/presets", params={"cursor": first["next"]}).json()
    assert first["items"] + rest["items"] == [each.model_dump(mode="json") for each in PRESETS]


def test_a_job_gives_its_filled_in_request_without_having_run(idle):
    job = f"/v1/jobs/{idle.submit('probe', {'pieces': 3})}"
    queued = idle.http.get(f"{job}/request").json()
    assert (queued["pieces"], queued["step"], type(queued["seed"])) == (3, 0, int)
    idle.http.post(f"{job}/cancel")
    assert idle.http.get(f"{job}/request").json() == queued
    idle.http.delete(job)
    assert idle.http.get(f"{job}/request").status_code == 404
