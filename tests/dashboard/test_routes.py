"""What the dashboard needs of the service, with no browser."""

import re
from pathlib import Path

import pytest

from bluecrab.advice.outlook import SEASON_OUTLOOK
from bluecrab.execution import run
from bluecrab.stocks.chesapeake.presets import PRESETS
from service.routes import dashboard
from tests.support.processes import Deployment

DREDGE = {"name": "d", "place": "Virginia", "opens": "12-01", "closes": "02-28", "quota_lb": 1e6}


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


def test_a_browser_that_has_a_file_is_not_sent_it_again(idle):
    known = {"If-None-Match": idle.http.get("/dashboard/main.js").headers["ETag"]}
    assert idle.http.get("/dashboard/main.js", headers=known).status_code == 304
    assert idle.http.get("/dashboard/api.js", headers=known).status_code == 200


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


def test_a_job_also_gives_its_request_as_it_was_sent(idle):
    job = idle.submit("probe", {"pieces": 3})
    assert idle.http.get(f"/v1/jobs/{job}/request?as_sent=true").json() == {"pieces": 3}


def test_an_options_calendar_is_the_one_that_its_run_gives(idle):
    closure = {"sex": "female", "closed_from": "10-01", "closed_to": "10-21"}
    options = [
        {"changes": [{"delay_opening_days": 14}, {"fleet": "Potomac", "min_width_mm": 140}]},
        {"changes": [closure], "effort_displaced": 0.5},
        {"changes": [{"fleet": "Virginia", "closes": "01-20"}], "effective_from": "07-01"},
        {"changes": [{"shell": "hard", "effort_multiplier": 0.8}], "effective_from": "09-10"},
        {"fisheries": [DREDGE | {"sex": "female", "min_width_mm": 120}]},
    ]
    options = [option | {"name": str(number)} for number, option in enumerate(options)]
    request = {"options": options, "year": 2024, "replicates": 2}
    ran = run(SEASON_OUTLOOK, request).model_dump(mode="json")["calendar"]
    for option in options:
        shown = idle.http.post("/v1/calendars", json={"option": option, "year": 2024}).json()
        for part, name in [("baseline", "baseline"), ("option", option["name"])]:
            assert shown[part] == [pytest.approx(row) for row in ran if row["option"] == name]


def test_a_calendar_warns_of_an_empty_season_and_refuses_an_unknown_fleet(idle):
    def ask(change):
        option = {"name": "a", "changes": [change]}
        return idle.http.post("/v1/calendars", json={"option": option}).json()

    assert "closes the whole season" in ask({"delay_opening_days": 300})["warnings"][0]
    assert ask({"fleet": "Ohio"})["errors"][0]["field"] == "option.changes[0].fleet"


def test_the_forms_import_nothing_that_is_built_on_them():
    forms = list((Path(dashboard.__file__).parents[1] / "dashboard" / "forms").glob("*.js"))
    upward = re.compile(r'from "\.\./(advice|pages)/')
    assert forms
    assert [each.name for each in forms if upward.search(each.read_text("utf-8"))] == []
