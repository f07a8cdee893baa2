"""The main flows, on the real models."""

import json
import os
import re
import subprocess
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest
from playwright.sync_api import expect

from api_schemas.advice.sensitivity import SensitivityRequest
from tests.support.dashboard import (
    MARKUP,
    accepted,
    box,
    fits,
    job_shown,
    made_up_survey,
    press,
    result_drawn,
    run_a_solved_outlook,
    submit,
    unfold,
)
from tests.support.firefox import Firefox
from tests.support.fixtures import running
from tests.support.manual import blocks
from tests.support.processes import Deployment

PRINTED_PAGE = {"width": 687, "height": 927}  # letter size, within its margins
# Until then an option's calendar may arrive, and move the next button from under the click.
CALENDARS_DRAWN = "//form[not(.//*[@aria-busy])]"


@pytest.fixture(scope="module")
def board(tmp_path_factory):
    """Another origin, which serves the files in its `folder`."""
    folder = tmp_path_factory.mktemp("board")
    files = partial(SimpleHTTPRequestHandler, directory=folder)
    with ThreadingHTTPServer(("127.0.0.1", 0), files) as server:
        server.folder, server.url = folder, f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield server
        server.shutdown()


@pytest.fixture(scope="module")
def service(tmp_path_factory, board):
    folder = tmp_path_factory.mktemp("dashboard")
    with Deployment(folder, workers=1, cors_origins=board.url) as deployment:
        yield deployment


def test_from_a_survey_file_to_an_advisory_with_a_solved_option_on_a_phone(page, service):
    page.set_viewport_size({"width": 390, "height": 800})
    result = service.result(run_a_solved_outlook(page))
    assert (result["year"], result["solutions"][0]["field"]) == (2019, "close_early_days")
    page.reload()
    expect(page.locator(".answer p")).to_have_text(result["answer"])
    expect(page.get_by_role("cell", name=MARKUP).first).to_be_visible()
    expect(page.get_by_role("img", name="15 April to 30 November: mature")).to_be_visible()
    result_drawn(page)
    shrunk = "images => images.map((image) => image.width / image.naturalWidth)"
    assert min(page.locator("figure img").evaluate_all(shrunk)) > 0.85  # so text is 10 px or more
    assert fits(page)
    with page.expect_popup() as report:
        page.get_by_role("link", name="Report to print").click()
    expect(report.value.get_by_text("closing date to cut the catch").first).to_be_attached()
    report.value.wait_for_load_state()
    assert len(re.findall(rb"/Type /Page\b", report.value.pdf(format="Letter"))) <= 6
    report.value.emulate_media(media="print")
    report.value.set_viewport_size(PRINTED_PAGE)
    summary = report.value.locator("#options table").bounding_box()
    assert summary["y"] + summary["height"] < PRINTED_PAGE["height"]
    report.value.close()


@pytest.mark.slow
def test_the_main_path_in_firefox(service, tmp_path):
    (survey := tmp_path / "survey.csv").write_text(made_up_survey())
    with running(Firefox()) as firefox:
        firefox.call("Navigate", url=service.url)
        firefox.type("//input[@type='file']", str(survey), over=False)
        firefox.find("//p[.='Read 15 rows from survey.csv.']")
        firefox.find("//option[contains(., 'survey.csv')]")
        firefox.find("//label[.='Fit to use']")
        firefox.click("//button[@aria-label='Edit Maryland rules']")
        firefox.type("//input[@aria-label='Females’ season closes']", "12/16")
        firefox.find("//*[@data-path='options[0]']//*[@title='15 April to 16 December: mature']")
        firefox.find(CALENDARS_DRAWN)
        firefox.click("//button[.='Find the value that…']")
        firefox.find("//*[contains(@title, 'still to be found')]")
        firefox.find(CALENDARS_DRAWN)
        firefox.click("//summary[.='More settings']")
        firefox.type("//input[@aria-label='Replicates']", "2")
        firefox.click("//button[.='Run the outlook']")
        firefox.find("//li[contains(., 'less effort')]")
        firefox.find("//figure//img")
        report = firefox.evaluate("document.querySelector('a.primary').href")
        firefox.call("Navigate", url=report)
        assert "effort to cut the catch of females" in firefox.evaluate("document.body.innerText")


@pytest.mark.slow
def test_a_fit_is_run_and_then_chosen_and_the_outlooks_form_is_kept(page):
    page.goto("/")
    page.get_by_label("Name this run").fill("on our own fit")
    press(page, "Make a new fit")
    box(page, "Start from").select_option("Made up sound")
    box(page, "Draws").fill("10")
    page.get_by_label("Name this run").fill("a quick fit")
    accepted(page)
    fit = job_shown(page)
    page.get_by_role("link", name="Use this fit in the season outlook").click()
    expect(box(page, "Fit to use").locator("option:checked")).to_contain_text("a quick fit")
    expect(page.get_by_label("Name this run")).to_have_value("on our own fit")
    expect(page.get_by_role("button", name="Edit pots rules")).to_be_visible()
    unfold(page, "More settings")
    box(page, "Replicates").fill("2")
    assert accepted(page)["fit"] == {"job": fit}


@pytest.mark.slow
def test_a_sensitivity_analysis_takes_its_models_settings_from_a_form_or_a_job(page, service):
    service.ended(service.submit("cohorts", {"years": 7, "seed": 3}, params={"label": "ours"}))
    page.goto("/#/models/sensitivity")
    unfold(page, "The settings of population")
    usual = SensitivityRequest().request.replicates
    expect(box(page, "Replicates")).to_have_value(str(usual))
    box(page, "Males").fill("12")
    box(page, "Model").select_option("cohorts")
    press(page, "Use its settings")
    expect(box(page, "Years")).to_have_value("7")
    refused = submit(page)  # since its parameters and its output are still the population's
    assert refused.request.post_data_json == {"model": "cohorts", "request": {"years": 7}}
    expect(page.get_by_text("Nothing was run")).to_be_visible()
    box(page, "Model").select_option("population")
    press(page, "Edit as JSON")
    assert json.loads(box(page, "Request").input_value())["request"] == {
        "replicates": usual,
        "males": 12,
    }


def test_a_39_scenario_result_draws_one_page_of_each_table(page, service):
    request = {"males": 60, "females": 60, "replicates": 2}
    job = service.submit("sperm-limitation", request)
    page.goto(f"/#/jobs/{job}")
    result_drawn(page)
    grid = page.locator("section", has=page.get_by_role("region", name="Grid"))
    expect(grid.locator("tbody tr")).to_have_count(25)
    expect(grid.locator("thead")).to_contain_text("Sperm per female, standard deviation")
    press(grid, "Next")
    expect(grid.get_by_text("Rows 26 to 39 of 39")).to_be_visible()
    grid.get_by_label("Filter rows").fill("history")
    expect(grid.locator("tbody tr")).to_have_count(13)


def test_the_curl_command_makes_the_same_job_and_runs_none_of_its_text(page, service, tmp_path):
    request = {"scenarios": [{"name": MARKUP}], "replicates": 1, "males": 20, "females": 20}
    job = service.submit("population", request, params={"label": MARKUP})
    page.goto(f"/#/jobs/{job}")
    expect(page.get_by_role("heading", level=1)).to_have_text(MARKUP)
    result_drawn(page)
    unfold(page, "curl")
    command = page.get_by_role("region", name="The command").text_content()
    env = {"PATH": os.environ["PATH"]}  # with no proxy
    made = json.loads(subprocess.check_output(["sh", "-c", command], cwd=tmp_path, env=env))
    assert made["label"] == MARKUP
    assert service.result(made["id"]) == service.result(job)
    assert not list(tmp_path.iterdir())


def test_the_javascript_recipe_runs_on_another_origin(visit, service, board):
    [recipe] = blocks("docs/recipes.md", "js", service.url)
    (board.folder / "index.html").write_text(f'<body><script type="module">{recipe}</script>')
    with visit(service, board.url) as page:
        with page.expect_response("**/result") as reply:
            page.goto(board.url)
        expect(page.locator("body")).to_have_text(reply.value.json()["answer"])
