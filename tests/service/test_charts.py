import json
from xml.etree import ElementTree

import psutil
import pytest

from tests.support.pictures import AWKWARD, texts
from tests.support.problems import problem

WAIT = {"Prefer": "wait=30"}


@pytest.fixture(scope="module")
def listed(science):
    return science.http.get(science.job["links"]["charts"]).json()


def test_each_chart_is_listed_with_its_text_and_served_three_ways(science, listed):
    assert [chart["name"] for chart in listed["items"]] == ["growth", "growth_rates", "legal_ages"]
    assert listed["next"] is None
    chart = listed["items"][0]
    svg, png, spec = map(science.http.get, chart["links"].values())
    assert {chart["title"], chart["description"], *AWKWARD[:2]} <= set(texts(svg.text))
    assert svg.headers["content-type"] == "image/svg+xml"
    assert svg.headers["content-security-policy"] == "default-src 'none'; sandbox"
    assert (png.headers["content-type"], png.content[:4]) == ("image/png", b"\x89PNG")
    assert "vega-lite" in spec.json()["$schema"]
    assert spec.json()["data"].keys() == {"values"}


def test_a_chart_can_be_laid_out_for_a_phone(science, listed):
    link = listed["items"][0]["links"]["svg"]
    svgs = (science.http.get(link, params={"narrow": each}).text for each in (True, False))
    narrow, wide = (int(ElementTree.fromstring(svg).get("width")) for svg in svgs)
    assert narrow < 400 < 700 < wide


def test_the_api_process_never_renders(science, listed):
    science.http.get(listed["items"][0]["links"]["svg"]).raise_for_status()
    maps = psutil.Process(science.api.process.pid).memory_maps()
    assert not [each.path for each in maps if "vl_convert" in each.path]


def test_charts_come_a_page_at_a_time(science, listed):
    page = science.http.get(science.job["links"]["charts"], params={"limit": 2}).json()
    rest = science.http.get(science.job["links"]["charts"], params={"cursor": page["next"]}).json()
    assert page["items"] + rest["items"] == listed["items"]


def test_a_chart_that_the_caller_has_is_not_sent_again(science, listed):
    for link in listed["items"][0]["links"].values():
        known = {"If-None-Match": science.http.get(link).headers["etag"]}
        assert science.http.get(link, headers=known).status_code == 304


def test_an_unknown_chart_is_refused_with_the_names_of_the_rest(science):
    charts = science.job["links"]["charts"]
    assert "growth, growth_rates" in problem(science.http.get(f"{charts}/groth.svg"), 404).detail
    problem(science.http.get(f"{charts}/growth.gif"), 404)


def test_a_deleted_job_has_no_charts_even_if_they_were_just_drawn(science):
    links = science.ended(science.submit("cohorts", {"years": 3}))["links"]
    assert science.http.get(f"{links['charts']}/catch.json").status_code == 200
    science.http.delete(links["self"])
    problem(science.http.get(f"{links['charts']}/catch.json"), 404)


def test_without_a_result_there_is_no_chart_and_no_report(http, gate):
    links = http.post("/v1/models/probe/jobs", json=gate.request).json()["links"]
    addresses = [links["charts"], f"{links['charts']}/a.png", links["report"]]
    assert {problem(http.get(each), 409).type for each in addresses} == {"job-unfinished"}
    http.post(links["cancel"])
    assert {problem(http.get(each), 409).type for each in addresses} == {"job-cancelled"}


def test_another_teams_charts_and_report_do_not_exist(keyed):
    ours, theirs = keyed.client("charted"), keyed.client("uncharted")
    links = ours.post("/v1/models/probe/jobs", json={}, headers=WAIT).json()["links"]
    assert ours.get(links["charts"]).json() == {"items": [], "next": None}
    for address in (links["charts"], f"{links['charts']}/a.svg", links["report"]):
        assert problem(theirs.get(address), 404).errors[0].field == "id"
        problem(keyed.http.get(address), 401)


def test_the_command_line_writes_each_chart_and_the_report(command, tmp_path):
    status, _, said = command("run", "stage-sweep", "--out", "out")
    folder = tmp_path / "out"
    assert (status, "1 chart" in said) == (0, True)
    title = json.loads((folder / "bifurcation.vl.json").read_text("utf-8"))["title"]["text"]
    assert title in texts((folder / "bifurcation.svg").read_bytes())
    assert (folder / "bifurcation.png").read_bytes().startswith(b"\x89PNG")
    assert title in (folder / "report.html").read_text(encoding="utf-8")
