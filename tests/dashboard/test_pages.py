"""The main flows, on the real models."""

import json
import os
import subprocess
import threading
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import pytest
from playwright.sync_api import expect

from bluecrab.catalogue import MODELS
from bluecrab.settings import Settings
from bluecrab.store import Store
from tests.support.manual import blocks
from tests.support.processes import Deployment

MARKUP = """<img src=x> "it's" $(touch made) `touch made`"""
MADE_UP_SURVEY = "year,juveniles_millions,adult_females_millions,female_exploitation\n" + "".join(
    f"{2005 + n},{200 + 37 * (n % 4)},{150 - 11 * (n % 5)},0.2\n" for n in range(15)
)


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


def press(scope, name):
    scope.get_by_role("button", name=name, exact=True).click()


def unfold(scope, *summaries):
    for text in summaries:
        scope.locator("summary", has_text=text).first.click()


def upload(page, text):
    file = {"name": "made-up.csv", "mimeType": "text/csv", "buffer": text.encode()}
    page.get_by_label("file here").first.set_input_files(file)


def sent_by(page, action):
    """The body of the job that `action` submits."""
    with page.expect_request(lambda request: request.method == "POST") as sent:
        action()
    return sent.value.post_data_json


def job_shown(page):
    page.wait_for_url("**/#/jobs/*")
    return page.url.rpartition("/")[2]


def fits(page):
    return page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def test_from_a_survey_file_to_a_page_for_the_board_on_a_tablet(page, service):
    page.goto("/")
    upload(page, MADE_UP_SURVEY)
    expect(page.get_by_text("Read 15 rows")).to_be_visible()
    expect(page.get_by_role("cell", name="2014")).to_be_visible()
    expect(page.get_by_role("img", name="17 March to 16 December: mature")).to_be_visible()
    first = page.get_by_role("group", name="Option 1")
    first.get_by_label("Fleet").select_option("Maryland")
    first.get_by_label("Sex").select_option("females")
    press(page, "Remove option 2")
    size = page.get_by_role("group", name="Option 2")
    size.get_by_label("Change", exact=True).select_option("set a minimum size of")
    size.get_by_label("Inches").fill("5.5")
    expect(size.get_by_label("Millimetres")).to_have_value("139.7")
    size.get_by_label("Name").fill(MARKUP)
    unfold(page, "More settings")
    page.get_by_label("Replicates").fill("2")
    assert fits(page)
    press(page, "Run the outlook")

    result = service.result(job_shown(page))
    later, larger = result["provenance"]["request"]["options"]
    assert later["name"] == "Maryland · females · open 14 days later"
    assert (larger["changes"][0]["min_width_mm"], result["year"]) == (139.7, 2019)
    page.reload()
    expect(page.locator(".answer p")).to_have_text(result["answer"])
    expect(page.locator("figure img")).to_have_count(6)
    expect(page.get_by_alt_text("Catch given up against females gained. Each")).to_be_visible()
    expect(page.get_by_role("cell", name=MARKUP).first).to_be_visible()
    expect(page.get_by_role("img", name="15 April to 30 November: mature")).to_be_visible()
    assert fits(page)
    summary = page.get_by_role("region", name="Summary")
    expect(summary.get_by_role("cell").last).to_contain_text("%")  # as in the report
    assert summary.evaluate("table => table.scrollWidth <= table.clientWidth")
    with page.expect_popup() as report:
        page.get_by_role("link", name="Report to print").click()
    expect(report.value.get_by_text(result["answer"])).to_be_visible()
    report.value.close()

    page.get_by_role("link", name="Copy and change").click()
    expect(page.get_by_text("Read 15 rows")).to_be_visible()
    first.get_by_label("Days", exact=True).fill("21")
    again = sent_by(page, lambda: press(page, "Run the outlook"))
    assert [each["name"] for each in again["options"]] == [
        "Maryland · females · open 21 days later",
        MARKUP,
    ]
    assert again["survey"] == result["provenance"]["request"]["survey"]


def test_each_kind_of_change_is_sent_as_it_reads(page):
    expected = {
        "open earlier by": ("open 14 days earlier", {"delay_opening_days": -14}),
        "close earlier by": ("close 14 days earlier", {"close_early_days": 14}),
        "close later by": ("close 14 days later", {"close_early_days": -14}),
        "open on": ("open on 15 April", {"opens": "04-15"}),
        "close after": ("close after 31 October", {"closes": "10-31"}),
        "close from": (
            "closed from 1 June to 14 June",
            {"closed_from": "06-01", "closed_to": "06-14"},
        ),
        "cut effort by": ("10% less effort", {"effort_multiplier": 0.9}),
        "raise effort by": ("10% more effort", {"effort_multiplier": 1.1}),
        "set a maximum size of": ("maximum 6.5 in", {"max_width_mm": 165.1}),
    }
    page.goto("/")
    page.get_by_label("Winter to start from").fill("1")  # so that nothing is run
    for label in expected:
        page.get_by_text("Add an option").dispatch_event("click")  # with no scrolling to paint
        page.get_by_label("Change", exact=True).last.select_option(label)
    options = sent_by(page, lambda: press(page, "Run the outlook"))["options"][3:]
    assert [(each["name"], *each["changes"]) for each in options] == list(expected.values())


def test_errors_stand_beside_their_fields_and_nothing_typed_is_lost(page):
    page.goto("/")
    unfold(page, "More settings", "Biology")
    page.locator("[data-path='biology.molt_speed'] input").fill("fast")
    second = page.get_by_role("group", name="Option 2")
    second.get_by_label("In force from: day").select_option("31")
    second.get_by_label("In force from: month").select_option("June")
    page.reload()
    press(page, "Run the outlook")
    expect(page.get_by_text('Molt speed is "fast". It must be a number')).to_be_visible()
    expect(page.get_by_label("Molt speed")).to_have_attribute("aria-invalid", "true")
    expect(page.get_by_label("Molt speed")).to_be_focused()
    expect(second.get_by_text("must be a day of the year")).to_be_visible()


def test_the_rules_can_be_edited_and_are_drawn_again(page):
    page.goto("/")
    press(page, "Edit these rules")
    unfold(page, "Rules", "1. ")
    page.get_by_label("Opens").fill("05-02")
    expect(page.get_by_role("img", name="2 May to 14 July")).to_be_visible()


def test_a_file_that_was_not_read_holds_the_run_back_until_it_is_settled(page):
    page.goto("/#/models/population")
    unfold(page, "More settings", "Temperature")
    upload(page, "date,temperature_c\n01/02/2020,5\n03/04/2020,6\n05/06/2020,7\n")
    expect(page.get_by_role("alert").filter(has_text="date_order")).to_be_visible()
    assert not page.evaluate("document.querySelector('main form').checkValidity()")
    page.get_by_label("Date order").fill("dmy")
    page.keyboard.press("Tab")
    expect(page.get_by_role("cell", name="2020-02-01")).to_be_visible()
    assert page.evaluate("document.querySelector('main form').checkValidity()")


# Opens every section, and gives the controls that have no name. It turns to the JSON at once,
# because so large a form is slow to paint.
UNFOLD_ALL = """(toJson) => {
  for (let shut; shut = document.querySelector("details:not([open], [hidden])");) shut.unfold();
  const controls = [...document.querySelectorAll("main :is(input, select, textarea)")];
  const nameless = controls.filter((each) => !each.ariaLabel && !each.labels.length);
  toJson.click();
  return nameless.map((each) => each.outerHTML);
}"""


def test_every_model_has_a_labelled_form_that_keeps_its_example_as_it_is(page):
    page.goto("/#/models")
    expect(page.locator(".tiles a")).to_have_count(len(MODELS))
    for model in MODELS.values():
        page.goto(f"/#/models/{model.name}")
        expect(page.get_by_role("heading", level=1)).to_have_text(model.title)
        example = model.examples[-1]
        page.get_by_label("Start from").select_option(example.name)
        assert page.get_by_text("Edit as JSON").evaluate(UNFOLD_ALL) == []
        assert json.loads(page.locator("textarea").input_value()) == example.request


def test_lists_and_unions_are_filled_in_by_keyboard(page, service):
    page.goto("/#/models/cohorts")
    unfold(page, "Forcing")
    may = page.locator("[data-path='forcing.may']")
    may.locator("summary").press("Enter")
    may.get_by_label("Form").select_option("series")
    may.get_by_label("Values").fill("1, 0.5 2")
    assert sent_by(page, lambda: page.keyboard.press("Enter")) == {
        "forcing": {"may": {"form": "series", "values": [1, 0.5, 2]}}
    }
    job_shown(page)

    page.goto("/#/models/population")
    page.get_by_label("Replicates", exact=True).fill("1")
    page.get_by_role("button", name="Add one").press("Enter")
    page.keyboard.type("second\n")
    request = service.result(job_shown(page))["provenance"]["request"]
    assert [each["name"] for each in request["scenarios"]] == ["current", "second"]


def test_json_is_checked_here_and_then_by_the_service(page):
    page.goto("/#/models/cohorts")
    press(page, "Edit as JSON")
    page.get_by_label("Request").fill('{"yeers": ')
    assert "not valid JSON" in page.get_by_label("Request").evaluate("box => box.validationMessage")
    page.get_by_label("Request").fill('{"yeers": 5}')
    press(page, "Run")
    expect(page.get_by_role("alert").filter(has_text="did you mean years")).to_be_visible()


def test_a_39_scenario_result_draws_one_page_of_each_table(page, service):
    request = {"males": 60, "females": 60, "replicates": 2}
    job = service.submit("sperm-limitation", request)
    page.goto(f"/#/jobs/{job}")
    grid = page.locator("section", has=page.get_by_role("region", name="Grid"))
    expect(grid.locator("tbody tr")).to_have_count(25)
    press(grid, "Next")
    expect(grid.get_by_text("Rows 26 to 39 of 39")).to_be_visible()
    grid.get_by_label("Filter rows").fill("history")
    expect(grid.locator("tbody tr")).to_have_count(13)


def test_the_curl_command_makes_the_same_job_and_runs_none_of_its_text(page, service, tmp_path):
    request = {"scenarios": [{"name": MARKUP}], "replicates": 1, "males": 20, "females": 20}
    job = service.submit("population", request, params={"label": MARKUP})
    page.goto(f"/#/jobs/{job}")
    expect(page.get_by_role("heading", level=1)).to_have_text(MARKUP)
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


def test_with_a_key_charts_and_downloads_work_and_no_address_holds_it(visit, tmp_path):
    with Deployment(tmp_path, workers=1) as keyed, visit(keyed) as page:
        with Store(Settings(**keyed.settings)) as store:
            key, rivals = store.keys.create("ours"), store.keys.create("theirs")
        keyed.http.headers["Authorization"] = f"Bearer {key}"
        job = keyed.submit("cohorts", {})
        page.goto(f"/#/jobs/{job}")
        for typed, said in [("wrong", "wrong or revoked"), (rivals, "one of your team's jobs")]:
            page.get_by_label("Key", exact=True).fill(typed)
            page.keyboard.press("Enter")
            expect(page.get_by_text(said)).to_be_visible()
        theirs = {"Authorization": f"Bearer {rivals}"}
        assert keyed.http.get(f"/v1/jobs/{job}/request", headers=theirs).status_code == 404
        press(page, "Forget my key")
        page.get_by_label("Key", exact=True).fill(key)
        page.keyboard.press("Enter")

        expect(page.locator("figure img").first).to_be_visible()
        expect(page.get_by_text("Drawing…")).to_have_count(0)
        assert page.locator("figure img").first.evaluate("image => image.naturalWidth") > 100
        starts = {"Download CSV": b"cohort", "PNG": b"\x89PNG", "Report to print": b"<!doctype"}
        for link, start in starts.items():
            with page.expect_download() as download:
                page.get_by_role("link", name=link).first.click()
            assert download.value.path().read_bytes().lower().startswith(start.lower())
        unfold(page, "curl")
        expect(page.get_by_role("region", name="The command")).to_contain_text("$BLUECRAB_API_KEY")
        assert key not in page.content() + "".join(page.addresses)
