"""The main flows, on the real models."""

import json
import os
import re
import subprocess
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest
from playwright.sync_api import expect

from api_schemas.advice.sensitivity import SensitivityRequest
from bluecrab.inputs.survey import PUBLISHED
from bluecrab.stocks.chesapeake.presets import PRESETS
from tests.support.dashboard import (
    MARKUP,
    accepted,
    box,
    fits,
    group,
    held_back,
    job_shown,
    made_up_survey,
    press,
    result_drawn,
    run_a_solved_outlook,
    submit,
    unfold,
    upload,
)
from tests.support.firefox import Firefox
from tests.support.fixtures import running
from tests.support.manual import blocks
from tests.support.processes import Deployment

EXAMPLES = Path(__file__).parents[2] / "examples"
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


@pytest.mark.slow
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


@pytest.fixture(scope="module")
def sound(visit, service):
    """The address of the made-up Sound's page. It is described and fitted with no JSON."""
    with visit(service) as page:
        page.goto("/#/stocks")
        page.get_by_role("link", name="Add a stock").click()
        assert len(held_back(page)) == 5  # Nothing is assumed of its name, seasons or water.
        box(page, "Name of the stock").fill("Our Sound")
        for month in "August", "September", "October", "November":
            box(page, month).check()
        box(page, "First day of spawning").fill("15 April")
        box(page, "Last day of spawning").fill("9/15")
        page.get_by_label("Mean of each month").fill("10 11 14 19 23 27 29 29 26 21 16 12")
        press(page, "Edit pots rules")
        box(page, "Whole season opens").fill("1 March")
        unfold(page, "Landings, in a file", "The fit’s settings")
        for kind, file in ("observations", "indices"), ("landings", "landings"):
            page.get_by_label(f"{kind} file here").set_input_files(f"{EXAMPLES}/made-up-{file}.csv")
        for plot in "Water temperature", "spring trawl · under 80 mm · index: 2014", "pots · catch":
            expect(page.get_by_role("img", name=plot)).to_be_visible()
        box(page, "Draws").fill("20")
        job = submit(page).json()["id"]
        stock = service.result(job)["stock"]
    assert (stock["name"], stock["recruitment_months"]) == ("Our Sound", [8, 9, 10, 11])
    assert stock["spawning"] == {"opens": "04-15", "closes": "09-15"}
    assert {rule["opens"] for rule in stock["baseline"]["rules"]} == {"03-01"}
    return f"/#/stocks/{job}"


@pytest.mark.slow
def test_a_colleague_finds_the_stock_with_its_record_its_fit_and_its_review(sound, page, service):
    fit = sound.rpartition("/")[2]
    quick = {"fit": {"job": fit}, "peels": 1, "jitters": 0, "profile_points": 0}
    page.goto("/#/stocks")
    page.get_by_role("link", name="Our Sound").click()
    expect(box(page, "Name of the stock")).to_have_value("Our Sound")
    expect(page.get_by_role("img", name="pots · catch")).to_be_visible()
    expect(page.get_by_role("region", name="The fit")).to_contain_text("Our Sound")
    with page.expect_response("**/fit-review/jobs*") as started:
        press(page, "Review this fit")
    assert started.value.request.post_data_json["fit"] == {"job": fit}
    service.http.post(started.value.json()["links"]["cancel"])
    answer = service.result(service.submit("fit-review", quick))["answer"]
    page.reload()
    expect(page.get_by_role("region", name="The review")).to_contain_text(answer[:30])


@pytest.mark.slow
def test_a_stocks_outlook_repeats_itself_and_a_printed_quota_meets_its_aim(sound, page, service):
    def run():
        accepted(page)
        result = service.result(job_shown(page))
        page.goto("/#/outlook")
        return result

    page.goto("/")
    upload(page, made_up_survey())
    expect(page.get_by_text("Read 15 rows")).to_be_visible()
    page.goto(sound)
    page.get_by_role("link", name="Use this fit in the season outlook").click()
    expect(box(page, "Fit to use").locator("option:checked")).to_contain_text("Our Sound")
    expect(page.get_by_text("own record: autumn trawl, spring trawl")).to_be_visible()
    for _ in range(3):
        press(page, "Remove option 1")
    press(page, "Find the value that…")
    box(page, "Value to find").select_option("quota")
    unfold(page, "More settings")
    box(page, "Replicates").fill("20")
    first, again = run(), run()
    assert first == again
    assert [each["name"] for each in first["provenance"]["files"]] == ["Our Sound"]

    press(page, "Find no value")
    press(page, "+ Add a change")
    box(group(page, "Option 1"), "Sex").select_option("females")
    box(page, "Change").select_option("close at a quota of")
    box(page, "Quota").fill(f"{first['solutions'][0]['value']:,.0f}")
    [_, cut] = [row for row in run()["catch_by_sex"] if row["sex"] == "female"]
    assert cut["change_percent"] == pytest.approx(-20, abs=0.3)


@pytest.mark.slow
def test_an_answer_names_its_season_and_an_edited_preset_keeps_its_sources(page, service):
    year = PUBLISHED[-1].year + 1
    page.goto("/")
    press(page, "Type a new winter’s counts")
    box(page, "Juveniles in row 1").fill("200")
    press(page, "Edit Maryland rules")
    box(page, "Females’ season closes").first.fill("20 November")
    for _ in range(3):
        press(page, "Remove option 1")
    unfold(page, "More settings")
    box(page, "Replicates").fill("2")
    accepted(page)
    expect(page.locator(".answer p")).to_contain_text(re.compile(f"^The season of {year} "))
    page.goto(f"/v1/jobs/{job_shown(page)}/report.html")
    for kept in "But for the edits to Maryland,", PRESETS[0].source, "bushel limits are part of":
        expect(page.locator("body")).to_contain_text(kept)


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


@pytest.mark.slow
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


@pytest.mark.slow
def test_the_javascript_recipe_runs_on_another_origin(visit, service, board):
    [recipe] = blocks("docs/recipes.md", "js", service.url)
    (board.folder / "index.html").write_text(f'<body><script type="module">{recipe}</script>')
    with visit(service, board.url) as page:
        with page.expect_response("**/result") as reply:
            page.goto(board.url)
        expect(page.locator("body")).to_have_text(reply.value.json()["answer"])
