"""Every page speaks the user's words, and gives a value back in the unit that it was typed in."""

import json
import re

import pytest
from playwright.sync_api import expect

from api_schemas.advice.sensitivity import SIMULATIONS, SensitivityRequest
from bluecrab.advice.sensitivity import paths
from bluecrab.catalogue import MODELS
from bluecrab.export.figures import setting, width
from tests.support.dashboard import accepted, box, fits, group, held_back, job_shown, press
from tests.support.pages import raw_names
from tests.support.processes import Deployment
from tests.support.results import result_of

# All that can be read on a page, but for what stands in its boxes. It then empties the page,
# because so large a one is slow to paint.
ALL_TEXT = """(main) => {
  for (let shut; shut = main.querySelector("details:not([open])");) shut.unfold();
  const [walker, texts] = [document.createTreeWalker(main, NodeFilter.SHOW_TEXT), []];
  while (walker.nextNode()) texts.push(walker.currentNode.data);
  texts.push(...[...main.querySelectorAll("[title]")].map((each) => each.title));
  main.replaceChildren();
  return texts.join(" | ");
}"""
SHOW_RESULT = """async (main, [name, result]) => {
  const { resultView } = await import("/dashboard/views/result.js");
  const { fill } = await import("/dashboard/dom.js");
  const model = await (await fetch(`/v1/models/${name}`)).json();
  fill(main, resultView({ id: "job", model: name }, model, JSON.parse(result), []));
}"""


@pytest.fixture(scope="module")
def service(tmp_path_factory):
    with Deployment(tmp_path_factory.mktemp("words"), workers=1) as deployment:
        yield deployment


def show(page, name, result):
    page.goto("/#/jobs")
    expect(page.get_by_role("heading", name="Jobs")).to_be_visible()
    page.locator("main").evaluate(SHOW_RESULT, [name, json.dumps(dict(result))])


def finished(service, model, request, label=None):
    job = service.submit(model, {"seed": 1} | request, params={"label": label} if label else {})
    service.ended(job)
    return job


def rows_of(page, region):
    rows = page.get_by_role("region", name=region, exact=True).locator("tbody tr")
    expect(rows.first).to_be_visible()
    return [[cell.strip() for cell in row.split("\t")] for row in rows.all_inner_texts()]


@pytest.mark.slow
def test_no_form_has_a_raw_name(page):
    for model in MODELS.values():
        page.goto(f"/#/models/{model.name}")
        expect(page.get_by_role("heading", level=1)).to_have_text(model.title)
        examples = [each.request for each in model.examples if each.request]
        box(page, "Start from").select_option(index=len(examples))
        typed = (each.get(part, {}) for each in examples for part in ("data", "calibration"))
        rows = [row for each in typed for row in each.get("rows", [])]
        own = {column for row in rows for column in row}  # which are offered as the data has them
        texts = page.locator("main").evaluate(ALL_TEXT).split(" | ")
        assert raw_names(" | ".join(each for each in texts if each not in own)) == [], model.name


@pytest.mark.slow
@pytest.mark.parametrize("name", MODELS)
def test_no_result_has_a_raw_name(page, name):
    show(page, name, result_of(name))
    assert raw_names(page.locator("main").evaluate(ALL_TEXT)) == []


def test_a_refusal_names_a_field_in_words_and_a_file_as_it_is(page):
    page.goto("/#/jobs")
    reword = "async (text) => (await import('/dashboard/names.js')).plain(text)"
    assert page.evaluate(reword, "In my_crabs.csv, fishing.rate is past max_width_mm.") == (
        "In my_crabs.csv, fishing, rate is past maximum width (mm)."
    )


@pytest.mark.slow
def test_jobs_are_found_by_what_the_list_shows_and_a_long_name_wraps(page, service):
    finished(service, "life-history", {})
    finished(service, "cohorts", {"years": 3}, "W" * 200)
    page.set_viewport_size({"width": 1100, "height": 800})
    page.goto("/#/jobs")
    expect(page.get_by_role("link", name="Copy").first).to_be_in_viewport(ratio=1)
    assert page.locator(".scroller").evaluate("(x) => x.scrollWidth <= x.clientWidth")
    title = MODELS["life-history"].title
    for typed, found in ((title[3:-3].upper(), [title]), ("cohorts", ["W" * 200])):
        page.get_by_label("Part of its name").fill(typed)
        expect(page.locator("tbody td:first-child")).to_have_text(found)
    page.get_by_label("Part of its name").fill(MODELS["cohorts"].title)  # which its label hides
    expect(page.get_by_text("There are no such jobs")).to_be_visible()


@pytest.mark.slow
def test_rows_are_filtered_by_what_they_show_and_values_are_in_their_own_units(page):
    result = result_of("management")
    tried = [row | {"value": 0.844} for row in result["tuning"]]
    show(page, "management", result | {"tuning": tried})
    page.locator("main").evaluate("(x) => x.querySelectorAll('details').forEach((d) => d.unfold())")
    assert {row[1] for row in rows_of(page, "Tuning")} == {"84.4%"}
    expect(page.locator("dt:text-is('Target exploitation') + dd")).to_contain_text("28.0%")
    performance = page.locator(
        "div:has(> [aria-label=Performance]), section:has(> [aria-label=Performance])"
    )
    performance.get_by_label("Filter rows").fill("chance below threshold")
    shown = rows_of(page, "Performance")
    assert all(re.search("chance (ever )?below threshold", " ".join(row)) for row in shown)


def test_a_table_has_no_empty_column_and_a_chances_ends_are_percentages(page):
    row = {"procedure": "ours", "probability_rebuilt": 0.8, "standard_error": 0.09, "low": 0.56}
    empty = {"answer": "", "warnings": [], "assumptions": [], "provenance": {"datasets": []}}
    show(page, "management", empty | {"rebuilding": [row | {"high": None}]})
    assert rows_of(page, "Rebuilding") == [["ours", "80.0%", "9.0%", "56.0%"]]


@pytest.mark.slow
def test_a_solved_size_reads_the_same_everywhere(page, service):
    option = {"name": "larger", "changes": [{"sex": "male", "shell": "hard"}]}
    option["solve"] = {"vary": "min_width_mm", "quantity": "male_catch_lb", "change_percent": -20}
    job = finished(service, "season-outlook", {"options": [option], "replicates": 2})
    size = width(service.result(job)["solutions"][0]["value"]).replace("\xa0", " ")
    page.goto(f"/#/jobs/{job}")
    expect(page.locator(".answer")).to_contain_text(size)
    expect(page.locator("section", has_text="values that were found").first).to_contain_text(size)
    assert size in rows_of(page, "Solutions")[0]
    page.goto(f"/v1/jobs/{job}/report.html")
    expect(page.locator("#options")).to_contain_text(size)


def test_a_found_value_is_written_as_in_the_report(page):
    found = [("min_width_mm", mm) for mm in (127, 133.3, 133.35, 82.5, 134.9, 15.9, 142.66)]
    found += [("cull_ring_mm", mm) for mm in (58.7375, 58.7, 57.15, 59.5, 1.6)]
    found += [("effort_multiplier", 0.844), ("rate", 0.25), ("close_early_days", 14)]
    found += [("quota_lb", 1234567.8), ("bushel_limits", 9), ("target_females_millions", 215.26)]
    found += [("closed_from", 60), ("closed_to", 370)]
    page.goto("/#/jobs")
    write = """async (found) => {
      const { settingInWords } = await import("/dashboard/words.js");
      return found.map((each) => settingInWords(...each));
    }"""
    expected = [setting(*each).replace("\xa0", " ") for each in found]
    assert page.evaluate(write, list(map(list, found))) == expected


@pytest.mark.slow
def test_what_a_model_needs_most_is_in_view(page):
    page.goto("/#/models/population")
    expect(page.get_by_text("temperature file here")).to_be_visible()
    page.goto("/#/models/juvenile-growth")
    box(page, "Start from").select_option(index=1)
    box(page, "Survey date").fill("soon")
    [example] = re.findall(r"such as ([^,]*),", " ".join(held_back(page)))
    for typed, sent in ((example, "12-16"), ("1 January", "01-01"), ("2025-01-31", "2025-01-31")):
        box(page, "Survey date").fill(typed)
        assert accepted(page)["survey_date"] == sent
        page.go_back()
    expect(box(page, "Survey date")).to_have_value("31 January 2025")


def test_sensitivity_offers_just_the_numbers_that_it_can_vary(page):
    page.goto("/#/models/sensitivity")
    offer = """async (model) => {
      const { numbersOf } = await import("/dashboard/forms/inner.js");
      const { Slot } = await import("/dashboard/forms/slot.js");
      const { request_schema: schema } = await (await fetch("/v1/models/sensitivity")).json();
      return numbersOf(Slot.root(schema, { work: { request: { model } } })).map(([path]) => path);
    }"""
    for model in SIMULATIONS:
        known = dict(paths.numbers(SensitivityRequest(model=model).request))
        assert set(page.evaluate(offer, model)) == set(known) - {"seed"}, model


@pytest.mark.slow
def test_a_sensitivity_analysis_is_chosen_from_lists(page, service):
    page.goto("/#/models/sensitivity")
    box(page, "Model").select_option("stage-dynamics")
    press(page, "Remove row 2")
    parameter = box(page, "Parameter in row 1")
    expect(parameter.locator("option:checked")).to_contain_text("not found")
    [label] = parameter.get_by_text(re.compile("^Natural mortality")).all_inner_texts()
    parameter.select_option(label=label)
    box(page, "Table").select_option("Equilibria")
    box(page, "Figure").select_option("Adults")
    box(page, "Stable").select_option("yes")
    box(page, "Samples").fill("8")
    sent = accepted(page)
    assert sent["parameters"] == [{"path": "natural_mortality", "low": 0.6, "high": 1.2}]
    assert sent["output"] == {"table": "equilibria", "column": "adults", "where": {"stable": True}}
    expect(page.locator(".answer")).to_contain_text("depends most on natural mortality")


def test_two_results_side_by_side_show_what_differs_in_the_requests_and_the_answers(page, service):
    def outlook(label, cut, **more):
        less = {"name": f"{cut}% less", "changes": [{"effort_multiplier": 1 - cut / 100}]}
        same = {"name": "closed", "changes": [{"closed_from": "06-01", "closed_to": "06-14"}]}
        options = [same, less] if more else [less, same]
        return finished(
            service, "season-outlook", {"options": options, "replicates": 2} | more, label
        )

    jobs = outlook("first", 10), outlook("second", 30, female_exploitation=0.2)
    page.set_viewport_size({"width": 390, "height": 800})
    page.goto(f"/#/jobs/{jobs[1]}")
    press(page, "Compare")
    assert sorted(rows_of(page, "What differs in the requests")) == [
        ["Female exploitation", "not set", "20%"],
        ["Option “10% less”, change 1", "10% less effort", "30% less effort"],
        ["Option “10% less”, name", "10% less", "30% less"],
    ]
    results = [service.result(job) for job in jobs]
    expect(page.locator(".answer p")).to_have_text([each["answer"] for each in results])
    a, b = (
        each["summary"][at]["catch_change_percent"]
        for each, at in zip(results, (1, 2), strict=True)
    )
    expected = [f"{a:+.1f}", f"{b:+.1f}", f"{b - a:+.1f} points"]
    assert ["10% less → 30% less: Catch change (%)", *expected] in rows_of(page, "Summary")
    assert fits(page)

    page.goto(f"/#/compare?a={jobs[0]}&b={jobs[0]}")
    expect(page.get_by_text("Nothing.")).to_be_visible()
    expect(page.get_by_text("No figure")).to_be_visible()
    page.goto(f"/#/compare?a={jobs[0]}&b={finished(service, 'stage-dynamics', {})}")
    expect(page.get_by_text("Only two results of one model")).to_be_visible()


@pytest.mark.slow
def test_one_edited_date_of_a_preset_differs_only_in_the_seasons_that_it_moves(page, service):
    quick = {"options": [], "replicates": 2}
    first = finished(service, "season-outlook", quick)
    page.goto(f"/#/outlook?from={first}")
    press(page, "Edit Maryland rules")
    box(group(page, "Maryland"), "Males’ season opens").fill("1 August")
    accepted(page)
    service.ended(second := job_shown(page))
    page.goto(f"/#/compare?a={first}&b={second}")
    name, hard, peeler = rows_of(page, "What differs in the requests")
    assert (name[0], peeler[0]) == ("Baseline, name", "Baseline, Maryland, peeler males")
    assert hard[1].startswith("1 April to 14 July: ≥ 5 in (127 mm); 15 July to 15 December")
    assert hard[2].startswith("1 August to 15 December: ≥ 5.25 in")
