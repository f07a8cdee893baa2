"""The forms, on the real models. No worker runs, so a job is only accepted or refused."""

import json
import re
from itertools import pairwise
from typing import get_args

import pytest
from playwright.sync_api import expect

from api_schemas.advice.varying import Varied
from bluecrab.catalogue import MODELS
from bluecrab.export.plain_names import label, name_and_unit, plain
from bluecrab.export.tables import describe_tables
from bluecrab.inputs.survey import PUBLISHED
from bluecrab.stocks.chesapeake.presets import PRESETS
from tests.support.dashboard import (
    accepted,
    box,
    fits,
    group,
    held_back,
    job_shown,
    made_up_survey,
    press,
    unfold,
    upload,
)
from tests.support.processes import Deployment
from tests.support.stocks import made_up_fit, stored_result

SHARE = "Share of females that today’s rules take"


@pytest.fixture(scope="module")
def service(tmp_path_factory):
    with Deployment(tmp_path_factory.mktemp("forms"), workers=0) as deployment:
        yield deployment


def filled_in(service, page):
    """The request of the job that is shown, as the service will run it."""
    return service.http.get(f"/v1/jobs/{page.url.rpartition('/')[2]}/request").json()


def test_text_is_read_as_people_type_it_or_else_is_questioned(page):
    expected = {
        "INCHES": {
            **dict.fromkeys(["5.25", "5 1/4", "5-1/4", "5¼", '5 ¼"', "5.25 in"], 133.35),
            **{"127 mm": 127, "12.7cm": 127, "127": None, "51/4": None, "5,25": None},
        },
        "DAY": {
            **dict.fromkeys(["16 December", "12/16", "Dec. 16th", "12-16", "12/16/2026"], "12-16"),
            **{"sept 3": "09-03", "16/12": None, "31 June": None, "12": None, "ju 3": None},
        },
        "PERCENT": {"17": 0.17, "17 %": 0.17, "0.5%": 0.005, "0.17": None},
        "MONTH": {"May": 5, "sep.": 9, "5": 5, "13": None},
        "number": {
            **{"500,000": 5e5, "500 000 lb": 5e5, "1.5 million": 1.5e6, "−3": -3, "3e8": 3e8},
            **dict.fromkeys(["0,5", "0,125", "1,20,000", "1e999", "lb", "0x10"]),
        },
        "millions": {
            **{"95": 95, "95 million": 95, "950 thousand": 0.95, "1.1 billion": 1100},
            **{"500,000": None, "500,000 million": 5e5},
        },
        "list": {
            "1,200,000,000": [1.2e9],
            "1,200,000, 2,400": [1.2e6, 2400],
            "1, 0.5 2;3": [1, 0.5, 2, 3],
            "1,2,3": [1, 2, 3],
            "1,,3": [1, None, 3],
            **dict.fromkeys(["100,200,300", "1 200 000", "0,5; 0,8", "1,000,2,000", "1,200,2,400"]),
        },
    }
    page.goto("/#/jobs")
    read = """async (typed) => {
      const { listOf, Misread, numeric, ...named } = await import("/dashboard/forms/readings.js");
      const readings = { ...named, number: numeric("lb"), list: listOf(numeric()) };
      readings.millions = numeric("million lb");
      const each = (object, make) => Object.fromEntries(Object.keys(object).map(make));
      return each(typed, (name) => [name, each(typed[name], (text) => {
        try {
          return [text, readings[name].read(text)];
        } catch (error) {
          return [text, error instanceof Misread ? null : error.stack];
        }
      })]);
    }"""
    assert page.evaluate(read, expected) == expected


def test_every_column_is_headed_as_it_is_in_the_report(page):
    tables = [table for each in MODELS.values() for table in describe_tables(each.result).values()]
    units = {c.name: c.unit or name_and_unit(c.name)[1] for table in tables for c in table.columns}
    page.goto("/#/jobs")
    word = """async (units) => {
      const { titleOf, wordsOf } = await import("/dashboard/names.js");
      return Object.entries(units).map(([name, unit]) => [titleOf(name, unit), wordsOf(name)]);
    }"""
    assert page.evaluate(word, units) == [[label(*each), plain(each[0])] for each in units.items()]


def test_a_results_sentence_is_put_in_words_but_for_what_the_user_named(page):
    page.goto("/#/jobs")
    reword = "async (text) => (await import('/dashboard/names.js')).plain(text)"
    assert page.evaluate(reword, "“before effective_from” is passed before effective_from.") == (
        "“before effective_from” is passed before the option takes effect."
    )


@pytest.mark.slow
def test_a_closing_date_is_one_edit_on_the_calendar_and_the_edit_is_never_lost(page):
    page.goto("/")
    maryland = group(page, "Maryland")
    press(page, "Edit Maryland rules")
    closes = box(maryland, "Whole season closes")
    closes.fill("6/1")  # a slip, which must not cut off the later spells for good
    box(maryland, "Whole season opens").fill("")
    closes.fill("12/16")
    expect(maryland.get_by_role("img", name="15 July to 16 December")).to_have_count(3)
    expect(box(maryland, "Whole season opens")).to_have_attribute("placeholder", "1 April")
    box(maryland, "Minimum size").first.fill("5 1/4")
    page.get_by_label("Calendar", exact=True).press("ArrowDown")
    expect(maryland.get_by_role("img", name="15 July to 16 December")).to_have_count(0)
    press(page, "Edit Maryland rules")
    closes.fill("10/31")  # which makes a second calendar of the user's own
    box(page, "Calendar").select_option("Your own rules")
    expect(box(page, "Calendar")).to_contain_text("Your own rules (2)")

    baseline = accepted(page)["baseline"]
    rules = [rule.model_dump() for rule in PRESETS[0].rules]
    for rule in rules[:7]:
        rule["closes"] = "07-14" if rule["closes"] == "07-14" else "12-16"
    rules[0]["min_width_mm"] = 133.35
    assert baseline == {"name": "chesapeake-2025, edited", "rules": rules}


def test_each_kind_of_change_is_sent_as_it_reads(page):
    closure = {"closed_from": "06-01", "closed_to": "06-14"}
    sanctuary = {"sanctuary_from": "05-16", "sanctuary_to": "09-15"}
    expected = {
        "open later by": ("open 14 days later (2)", {"delay_opening_days": 14}),
        "open earlier by": ("open 14 days earlier", {"delay_opening_days": -14}),
        "close earlier by": ("close 14 days earlier", {"close_early_days": 14}),
        "close later by": ("close 14 days later", {"close_early_days": -14}),
        "open on": ("open on 15 April", {"opens": "04-15"}),
        "close after": ("close after 31 October", {"closes": "10-31"}),
        "close from": ("closed from 1 June to 14 June", closure),
        "cut effort by": ("10% less effort", {"effort_multiplier": 0.9}),
        "raise effort by": ("10% more effort", {"effort_multiplier": 1.1}),
        "set a maximum size of": ("maximum 6.5 in", {"max_width_mm": 165.1}),
        "cut bushel limits by": ("10% lower bushel limits", {"bushel_limit_multiplier": 0.9}),
        "close at a quota of": ("quota of 10,000,000 lb", {"quota_lb": 1e7}),
        "close the sanctuary from": ("sanctuary closed from 16 May to 15 September", sanctuary),
        "ban sponge crabs from": (
            "sponge crabs banned from 1 January to 31 December",
            {"sponge_ban_from": "01-01", "sponge_ban_to": "12-31"},
        ),
        "lift the ban on sponge crabs": ("ban on sponge crabs lifted", {"lift_sponge_ban": True}),
        "require cull rings of": ("cull rings of 2 5/16 in", {"cull_ring_mm": 58.7375}),
        "open the sanctuary": ("sanctuary opened", {"sanctuary_share": 0}),
    }
    page.goto("/")
    add_each = """(adder, labels) => labels.forEach((label) => {
      [...document.querySelectorAll("button")].find((each) => each.textContent === adder).click();
      const list = [...document.querySelectorAll("[aria-label=Change]")].pop();
      list.value = label;
      list.dispatchEvent(new Event("change"));
    })"""
    adder = page.get_by_text("Add an option")  # in one step, since so long a page is slow to paint
    adder.evaluate(f"(button, labels) => ({add_each})(button.textContent, labels)", list(expected))
    options = accepted(page)["options"][3:]
    assert [(each["name"], *each["changes"]) for each in options] == list(expected.values())


@pytest.mark.slow
def test_pasted_landings_and_trips_serve_limits_a_fishery_and_an_aim(page):
    page.goto("/")
    pasted = {
        "landings": "Month\tFleet\tPounds\nMay\tMaryland\t500,000",
        "trips": "Date\tFleet\tLicence\tBushels\n9/14/2025\tMaryland\tCB6\t12",
    }
    for fold, (kind, text) in zip(
        ["season’s landings", "Trip records"], pasted.items(), strict=True
    ):
        unfold(page, fold)
        unfold(page.locator(f"details[data-path={kind}]"), "paste rows")
        box(page, f"Pasted {kind}").fill(text)
    option = group(page, "Option 1")
    box(option, "Fleet").select_option("Maryland")
    box(option, "Change").select_option("set bushel limits of")
    box(option, "Licence").fill("CB6")
    press(option, "+ Add a fishery")
    box(option, "Fishery’s quota").fill("2 million")
    press(option, "+ Find a value")
    box(option, "Direction").select_option("leave unchanged")
    box(option, "Aim").select_option("next winter’s adult females")
    expect(option.get_by_role("img", name="1 December to 28 February").first).to_be_visible()
    expect(page.get_by_role("cell", name="500,000")).to_be_visible()
    expect(page.get_by_text("name no year, and were taken to be of the season")).to_be_visible()

    request = accepted(page)
    assert request["landings"]["dataset"] != request["trips"]["dataset"]
    sent = request["options"][0]
    limits = {"fleet": "Maryland", "bushel_limits": [{"bushels": 10, "licence": "CB6"}]}
    assert sent["changes"] == [limits, {"sex": "female"}]
    assert sent["fisheries"][0]["quota_lb"] == 2e6
    assert (sent["solve"]["quantity"], sent["solve"]["change_percent"]) == ("adult_females", 0)
    page.get_by_role("link", name="Copy and change").click()
    assert accepted(page)["options"][0] == sent


@pytest.mark.slow
def test_the_rows_in_the_paste_box_are_the_rows_that_are_used(page):
    page.goto("/")
    page.context.grant_permissions(["clipboard-write"])
    page.evaluate("(text) => navigator.clipboard.writeText(text)", made_up_survey())
    unfold(page, "paste rows")
    pasted, chosen = box(page, "Pasted survey"), box(page, "Data to use").locator("option:checked")

    def paste():
        pasted.press("ControlOrMeta+A")
        pasted.press("ControlOrMeta+V")
        expect(chosen).to_contain_text("Pasted survey")

    paste()
    box(page, "Data to use").select_option("The published figures")
    expect(box(page, "Winter to start from")).not_to_have_attribute("placeholder", "2019")
    paste()
    pasted.fill("")
    assert accepted(page)["survey"] == {}


def paste_landings(page, text):
    """Gives their part of the form. The box is left, which has them read."""
    landings = page.locator("details[data-path=landings]")
    if not box(page, "Pasted landings").is_visible():
        unfold(page, "season’s landings")
        unfold(landings, "paste rows")
    box(page, "Pasted landings").fill(text)
    box(page, "Pasted landings").blur()
    return landings


@pytest.mark.slow
def test_rows_that_were_refused_or_not_yet_read_never_let_older_ones_run(page, service):
    page.goto("/")
    old, refused = (f"Month\tFleet\tPounds\nMay\tMaryland\t{x}" for x in (500_000, -5))
    landings, pasted = paste_landings(page, old), box(page, "Pasted landings")
    expect(page.get_by_text("Read 1 row")).to_be_visible()
    paste_landings(page, refused)
    page.reload()
    expect(pasted).to_have_value(refused)
    assert held_back(page) == ["That file was not read. Mend it, or choose another."]

    pasted.fill(old.replace("500000", "600000"))  # and the box is never left
    page.reload()
    expect(page.get_by_role("cell", name="600,000")).to_be_visible()
    upload(landings, refused, "newer.csv")
    expect(pasted).to_have_value("")
    page.reload()
    expect(page.get_by_text("“newer.csv” was not read")).to_be_visible()
    assert held_back(page) == ["That file was not read. Mend it, or choose another."]


@pytest.mark.slow
def test_landings_with_no_year_follow_a_winter_that_is_typed_later(page, service):
    page.goto("/")
    paste_landings(page, "Month\tFleet\tPounds\nMay\tMaryland\t500,000")
    expect(page.get_by_text("Read 1 row")).to_be_visible()
    press(page, "Type a new winter’s counts")
    box(page, "Adult females in row 1").fill("99")
    landings = accepted(page)["landings"]
    assert filled_in(service, page)["year"] == PUBLISHED[-1].year + 1
    fit = service.http.post("/v1/models/bay-fit/jobs", json={"landings": landings})
    assert fit.json()["detail"].startswith("landings names no year")


@pytest.mark.slow
@pytest.mark.parametrize(("year", "doubt"), [(2072, "leaves a gap"), (2017, "is no new winter")])
def test_a_winter_that_does_not_follow_the_survey_is_a_question(page, year, doubt):
    page.goto("/")
    press(page, "Type a new winter’s counts")
    box(page, "Adult females in row 1").fill("99")
    box(page, "Year in row 1").fill(str(year))
    expect(page.get_by_text(f"runs to {PUBLISHED[-1].year}, so {year} {doubt}")).to_be_visible()
    assert held_back(page) == ["Answer this question, or mend the year."]
    page.get_by_label("Yes, that is meant").check()
    assert accepted(page)["survey"]["added_rows"][0]["year"] == year


@pytest.mark.slow
@pytest.mark.parametrize("between", ["a reload", "another edit", "a copy"])
def test_a_season_that_is_cut_short_and_set_back_has_its_spring_limits_again(page, between):
    rules = [rule.model_dump() for rule in PRESETS[0].rules]
    page.goto("/")
    maryland = group(page, "Maryland")
    press(page, "Edit Maryland rules")
    box(maryland, "Whole season opens").fill("1 August")
    expect(maryland.get_by_role("img", name="to 14 July")).to_have_count(0)
    if between == "another edit":
        box(maryland, "Minimum size").first.fill("6")
        rules[1]["min_width_mm"] = 152.4
    if between == "a copy":
        accepted(page)
        page.get_by_role("link", name="Copy and change").click()
    else:
        page.reload()
    press(page, "Edit Maryland rules")
    box(maryland, "Whole season opens").fill("1 April")
    assert accepted(page)["baseline"]["rules"] == rules


def test_a_refusal_asks_one_question_and_a_list_over_each_column_sets_its_role(page, service):
    page.goto("/")
    landings = paste_landings(page, "Month\tPounds\tAdjusted\nMay\t500000\t510000")
    question = group(page, "Whose landings are these?")
    expect(question.get_by_role("button")).to_have_text(["Maryland", "Virginia", "Potomac"])
    expect(landings.locator("input:visible:not([type=file])")).to_have_count(1)
    expect(question.locator(".hint")).to_have_text(re.compile('are "Month", .*"Adjusted".$'))
    press(question, "Virginia")
    expect(page.get_by_role("cell", name="500,000")).to_be_visible()
    expect(box(page, "Role of Pounds")).to_have_value("catch")
    box(page, "Role of Adjusted").select_option("catch")
    box(page, "Role of Pounds").select_option("not used")
    expect(page.get_by_role("cell", name="510,000")).to_be_visible()
    dataset = accepted(page)["landings"]["dataset"]
    [row] = service.http.get(f"/v1/datasets/{dataset}").json()["rows"]
    assert (row["fleet"], row["month"], row["catch_lb"]) == ("Virginia", 5, 510_000)


@pytest.mark.slow
def test_an_earlier_fit_is_chosen_apart_from_the_fit_to_review(page, service):
    fit = service.http.post("/v1/datasets?kind=fit&name=Older", json=stored_result(slice(12)))
    page.goto("/#/models/fit-review")
    earlier = page.locator(".fit[data-path=earlier_fit]")
    expect(earlier.locator("option:checked")).to_have_text("None")
    [older] = earlier.get_by_role("option", name="Older").all_inner_texts()
    box(earlier, "Fit to use").select_option(older)
    assert accepted(page) == {"earlier_fit": {"dataset": fit.json()["id"]}}


@pytest.mark.slow
def test_enter_has_a_box_read_and_runs_the_form_only_from_its_name(page):
    page.goto("/")
    start = box(group(page, "Option 1"), "In force from")
    start.fill("3/1")
    start.press("Enter")
    expect(start).to_have_value("1 March")
    expect(start).to_be_focused()
    page.get_by_label("Name this run").fill("whole")
    page.keyboard.press("Enter")
    expect(page.get_by_role("heading", level=1)).to_have_text("whole")
    assert sum("/jobs" in each and "/v1/models/" in each for each in page.addresses) == 1


@pytest.mark.slow
def test_a_size_in_eighths_is_kept_and_one_that_reaches_peelers_is_pointed_out(page):
    page.goto("/")
    option = group(page, "Option 1")
    box(option, "Change").select_option("set a minimum size of")
    box(option, "Size").fill("5 1/8")
    expect(option.get_by_text("holds for peelers too")).to_be_visible()
    box(option, "Shell").select_option("hard")
    expect(option.get_by_text("holds for peelers too")).to_have_count(0)
    assert accepted(page)["options"][0]["name"] == "hard crabs · minimum 5.125 in"


@pytest.mark.slow
def test_an_options_calendar_shows_limits_a_quota_the_sanctuary_and_what_is_to_be_found(page):
    page.goto("/")
    option = group(page, "Option 2")  # for females, from 1 July
    box(option, "Fleet").select_option("Maryland")
    box(option, "Change").select_option("cut bushel limits by")
    for change in ["close at a quota of", "set bushel limits of", "close the sanctuary from"]:
        press(option, "+ Add a change")
        box(option, "Change").last.select_option(change)
    box(option, "First day of the limit").fill("9/1")
    box(option, "First sanctuary day").fill("5/1")  # which is before the option is in force
    box(option, "Last sanctuary day").fill("10/15")
    press(option, "+ Find a value")
    for bar in [
        "1 July to 16 December: still to be found, in the run",
        "1 July to 30 November: cut by 10%",
        "1 July to 16 December: closes once 10,000,000 lb are landed since 1 January",
        "1 September to 16 December: 10 bushels a day",
        "16 May to 15 October: closed to fishing",
    ]:
        expect(option.get_by_role("img", name=bar, exact=True)).to_be_visible()
    expect(option.get_by_role("img")).to_have_count(5)
    name = box(option, "Name").get_attribute("placeholder")
    assert name.startswith("Maryland · females · 10% lower bushel limits; all fleets · quota of")


@pytest.mark.slow
def test_a_copy_leaves_the_year_blank_so_a_newer_survey_or_typed_counts_move_it(page, service):
    page.goto("/")
    upload(page, made_up_survey(2019))
    accepted(page)
    first = filled_in(service, page)
    page.get_by_role("link", name="Copy and change").click()
    expect(box(page, "Winter to start from")).to_have_value("")
    upload(page, made_up_survey(2020), "newer.csv")
    expect(page.get_by_role("cell", name="2020")).to_be_visible()  # the last row
    expect(box(page, "Data to use").first).to_contain_text("newer.csv (16 rows")
    accepted(page)
    second = filled_in(service, page)
    assert (first["year"], second["year"], second["seed"]) == (2019, 2020, first["seed"])

    page.get_by_role("link", name="Copy and change").click()
    expect(page.get_by_text("Read 16 rows")).to_be_visible()
    press(page, "Type a new winter’s counts")
    box(page, "Adult females in row 1").fill("99")
    box(page, "Winter to start from").fill("2019")
    expect(page.get_by_text("The survey runs to 2021")).to_be_visible()
    box(page, "Winter to start from").fill("")
    accepted(page)
    assert filled_in(service, page)["year"] == 2021


@pytest.mark.slow
def test_a_closure_that_would_cross_new_year_is_a_question(page):
    page.goto("/")
    option = group(page, "Option 1")
    expect(option.get_by_role("img", name="15 April to 30 November: mature")).to_be_visible()
    box(option, "Change").select_option("close from")
    box(option, "First closed day").fill("1 November")
    expect(option.get_by_text("runs across New Year, for 227 days")).to_be_visible()
    assert held_back(page) == ["Answer this question, or change a date."]
    option.get_by_label("Yes, that is meant").check()
    expect(option.get_by_role("img", name="15 June to 31 October: mature")).to_have_count(3)
    assert accepted(page)["options"][0]["changes"][0]["closed_from"] == "11-01"


@pytest.mark.slow
def test_one_answer_about_new_year_serves_every_spell_with_those_dates(page):
    page.goto("/")
    press(page, "Edit Maryland rules")
    box(group(page, "Maryland"), "Males’ season closes").fill("15 January")
    answers = page.get_by_label("Yes, that is meant")
    expect(answers).to_have_count(2)  # of hard crabs and of peelers
    answers.first.check()
    assert "01-15" in {rule["closes"] for rule in accepted(page)["baseline"]["rules"]}


@pytest.mark.slow
def test_a_closing_date_that_keeps_the_season_open_all_winter_is_pointed_out(page):
    page.goto("/")
    option = group(page, "Option 1")
    box(option, "Change").select_option("close after")
    box(option, "Date").fill("1 March")
    caution = option.get_by_text("stays open through New Year, until 1 March")
    expect(caution).to_be_visible()
    box(option, "Date").fill("1 October")
    expect(caution).to_have_count(0)


@pytest.mark.slow
def test_typed_work_outlasts_every_list_and_every_other_page(page):
    page.goto("/")
    box(page, SHARE).fill("17")
    unfold(page, "Or type all the values")
    press(page, "Add one")
    box(page, "Juveniles in row 1").fill("123")
    upload(page, made_up_survey())
    expect(box(page, "Data to use").locator("option:checked")).to_contain_text("15 rows")
    box(page, "Data to use").select_option("The published figures")
    option = group(page, "Option 1")
    box(option, "Days").fill("3 weeks")
    box(option, "Change").press("ArrowDown")
    page.keyboard.press("ArrowUp")
    press(page, "Remove option 1")
    press(page, "Undo")

    box(page, "Start from").press("ArrowDown")
    expect(box(page, SHARE)).to_have_value("")
    page.keyboard.press("ArrowDown")
    page.get_by_role("link", name="Jobs").click()
    page.get_by_role("link", name="Season outlook").click()
    box(page, "Start from").select_option("What you had")
    page.reload()
    expect(box(page, SHARE)).to_have_value("17")
    expect(box(page, "Juveniles in row 1")).to_have_value("123")
    assert held_back(page) == ["Days is “3 weeks”. It must be a number."]


def test_errors_use_the_label_and_the_unit_of_their_box(page):
    page.goto("/")
    box(page, SHARE).fill("120")
    box(group(page, "Option 2"), "Percent").fill("120")
    box(group(page, "Option 3"), "In force from").fill("31 June")
    assert held_back(page) == [
        f"{SHARE} is 120%. It must be at most 100%.",
        "Percent is 120%. It must be at most 100%.",
        "In force from is “31 June”. It must be a real date: June has 30 days.",
    ]
    expect(box(page, SHARE)).to_be_focused()

    box(page, "Start from").select_option("The defaults")
    press(page, "Edit Virginia rules")
    box(group(page, "Virginia"), "Maximum size").first.fill("4")
    press(page, "Edit Virginia rules")
    expect(
        page.get_by_text("as it stands. Maximum size is 4 in").first
    ).to_be_visible()  # in each option
    assert held_back(page) == ["Maximum size is 4 in. It must be at least “Minimum size”, 5 in."]
    expect(box(group(page, "Virginia"), "Maximum size").first).to_be_focused()
    box(group(page, "Virginia"), "Minimum size").first.fill("3")  # which mends the other box
    expect(page.locator("main .error")).to_have_count(0)


@pytest.mark.slow
def test_a_refusal_says_what_to_give_in_the_forms_words_and_goes_when_it_is_mended(page):
    page.goto("/")
    option = group(page, "Option 1")
    box(option, "Fleet").select_option("Maryland")
    box(option, "Change").select_option("open the sanctuary")
    assert held_back(page)[0].startswith("Fleet is “Maryland”. It must be “All fleets”, or a ")
    box(option, "Fleet").select_option("Virginia")
    expect(page.locator("main :is(.error, .notice.bad)")).to_have_count(0)

    box(option, "Change").select_option("set bushel limits of")
    assert held_back(page)[0].endswith(
        "trip records. Without one, cut today's limits by a percentage instead."
    )
    box(option, "Change").select_option("open the sanctuary")

    unfold(page, "season’s landings")
    press(page, "Type a month’s landings")
    box(page, "Month in row 1").fill("1")
    box(page, "Catch in row 1").fill("5")
    assert held_back(page)[0].endswith("closes Maryland to crabs in January.")
    box(page, "Catch in row 1").fill("0")

    unfold(page, "Or type all the values")
    press(page, "Add one")
    assert held_back(page) == [
        "Survey has no such year. It must be a survey with a year that counts some adult females."
    ]


def test_a_rule_with_triggers_is_built_and_tuned_in_sentences(page):
    page.goto("/#/management")
    press(page, "Add a rule with triggers")
    rule = group(page, "Rule 4")
    box(group(rule, "Step 1"), "What the step sets").select_option("allow a catch of")
    rule.get_by_label("Tune this rule").check()
    box(rule, "Highest value to try").fill("150")
    press(rule, "+ Add a step")
    step = group(rule, "Step 2")
    box(step, "Count").select_option("juveniles")
    box(step, "Below").fill("150")
    box(step, "Winters running").fill("2")
    press(step, "+ Add a change")
    box(rule, "Kind of rule").press("ArrowUp")
    page.keyboard.press("ArrowDown")
    page.get_by_label("cold winters").check()
    press(group(page, "Rule 2"), "+ Add a fishery")
    box(group(page, "Rule 2"), "Kind of rule").select_option("no fishing")  # which hides it

    request = accepted(page)
    assert request["procedures"][1] == {"name": "no fishing (2)", "kind": "no-fishing"}
    assert request["operating_models"] == ["base", "cold winters"]
    assert request["procedures"][3] == {
        "name": "triggers, in 3 steps · tuned",
        "kind": "triggers",
        "steps": [
            {"when": [{"count": "adult_females", "below": 72.5}], "rate": 0.1},
            {
                "when": [{"count": "juveniles", "below": 150, "years": 2}],
                "effort_multiplier": 0.5,
                "changes": [{"delay_opening_days": 14}],
            },
            {"effort_multiplier": 1},
        ],
        "tune": {"vary": "effort_multiplier", "step": 3, "low": 0.5, "high": 1.5},
    }


@pytest.mark.slow
def test_todays_bans_and_rings_the_recreational_fleet_and_deaths_on_release_are_sentences(page):
    page.goto("/")
    virginia, option = group(page, "Virginia"), group(page, "Option 1")
    press(page, "Edit Virginia rules")
    virginia.get_by_label("no sponge crabs", exact=True).check()
    box(virginia, "Last banned day").fill("30 June")
    expect(
        virginia.get_by_role("img", name="sponge crabs from 1 January to 30 June")
    ).to_be_visible()
    box(virginia, "Fleet’s cull rings").fill("2 3/8")
    box(page, "Deaths of crabs put back").fill("30")
    expect(box(page, "Deaths of sponge crabs put back")).to_have_attribute("placeholder", "30")
    box(option, "Fleet").select_option("recreational")
    expect(option.get_by_text("The recreational rules are not drawn")).to_be_visible()
    page.reload()
    expect(box(virginia, "Fleet’s cull rings")).to_have_value("2 3/8")

    sent = accepted(page)
    [banned] = [rule for rule in sent["baseline"]["rules"] if rule.get("sponge_ban_to")]
    assert (banned["fleet"], banned["sponge_ban_to"]) == ("Virginia", "06-30")
    assert sent["baseline"]["fleets"] == [{"name": "Virginia", "cull_ring_mm": 60.325}]
    assert sent["release_mortality"] == 0.3
    assert sent["options"][0]["changes"] == [{"fleet": "recreational", "delay_opening_days": 14}]


@pytest.mark.slow
def test_the_end_of_a_closure_is_found_and_a_copy_asks_the_same(page):
    page.goto("/")
    press(page, "Find the value that…")
    option = group(page, "Option 4")
    box(option, "Value to find").select_option("last day of a closure")
    box(option, "First closed day").fill("1 July")
    sent = accepted(page)["options"][3]
    assert sent["changes"] == [{"sex": "female", "closed_from": "07-01"}]
    page.get_by_role("link", name="Copy and change").click()
    assert accepted(page)["options"][3] == sent


@pytest.mark.slow
def test_every_value_that_can_be_found_is_offered_and_can_be_run_as_it_starts(page):
    page.goto("/#/management")
    offered = "async () => (await import('/dashboard/advice/varied.js')).VARIED_CHOICES"
    words = dict(page.evaluate(offered))
    assert set(words) == set(get_args(Varied))
    del words["bushel_limits"]  # which needs trips
    for text in (words | {"effort_multiplier": "effort on some crabs"}).values():
        press(page, "Add a plan to rebuild")
        box(page, "Value to tune").last.select_option(text)
    box(page, "Replicates").fill("2")
    assert [each["tune"]["vary"] for each in accepted(page)["procedures"][3:]] == list(words)


@pytest.mark.slow
def test_a_stock_is_rebuilt_by_a_date_or_under_a_trigger_on_its_own_survey(page, service):
    fit = service.http.post("/v1/datasets?kind=fit&name=Sound", json=made_up_fit()).json()["id"]
    job = service.submit("management", {"fit": {"dataset": fit}})
    page.goto(f"/#/management?from={job}")
    expect(box(page, "Acceptable risk")).to_have_count(0)  # since it has no threshold
    press(page, "Add a plan to rebuild")
    plan = page.locator(".option").last
    assert held_back(page) == ["Females of a rebuilt stock is blank. It must be given."]
    box(plan, "Females of a rebuilt stock").fill("30")
    box(plan, "Year to rebuild by").fill("2035")
    box(plan, "Chance of rebuilding").fill("60")
    press(page, "Add a rule with triggers")
    rule = page.locator(".option").last
    box(rule, "Count").select_option("spring trawl")
    box(rule, "Below").fill("0.6")
    press(group(rule, "Step 1"), "+ Add a change")
    box(rule, "Change").select_option("make a sanctuary from")
    rule.get_by_label("Tune this rule").check()
    box(rule, "Value to tune").select_option("minimum size")
    box(rule, "Seasons of the change").select_option("under step 1")
    box(rule, "Highest value to try").fill("6")
    box(rule, "Females of a rebuilt stock").fill("20")

    *usual, by_date, by_trigger = accepted(page)["procedures"]
    supplied = service.http.get(f"/v1/jobs/{job}/request").json()["procedures"]
    assert [each["name"] for each in usual] == [each["name"] for each in supplied]
    aim = {"by_year": 2035, "adult_females_millions": 30, "probability": 0.6}
    assert by_date["changes"] == [{"sex": "female"}]
    assert by_date["tune"] == {"vary": "close_early_days", "low": 0, "high": 180, "rebuild": aim}
    assert by_date["name"].endswith("females · closing date to rebuild by 2035")
    step, tune = by_trigger["steps"][0], by_trigger["tune"]
    assert step["when"] == [{"source": "spring trawl", "below": 0.6}]
    assert (step["changes"][0]["sanctuary_share"], step["changes"][1]) == (0.25, {"sex": "female"})
    assert (tune["vary"], tune["step"], tune["high"]) == ("min_width_mm", 1, 152.4)
    first = filled_in(service, page)["procedures"]
    page.get_by_role("link", name="Copy and change").click()
    accepted(page)
    assert filled_in(service, page)["procedures"] == first


@pytest.mark.slow
def test_each_file_is_read_afresh_and_its_own_columns_are_offered(page):
    page.goto("/#/models/size-regression")
    upload(page, "before,after\n4,5\n5,6.5\n", "inches.csv")
    unfold(page, "Say how to read")
    box(page, "Value column").fill("before")
    box(page, "Unit").fill("in")
    page.keyboard.press("Tab")
    expect(page.get_by_role("cell", name="101.6")).to_be_visible()
    rows = "".join(f"{120 + n},{150 + 2 * n}\n" for n in range(8))
    upload(page, f"before,high\n{rows}", "millimetres.csv")
    expect(page.get_by_role("cell", name="120", exact=True)).to_be_visible()
    expect(page.get_by_role("columnheader")).to_have_text(["before", "high"])
    assert held_back(page)[0].startswith("X is not chosen yet. It must be one of")
    box(page, "X").select_option("before")
    box(page, "Y").select_option("high")
    request = accepted(page)
    assert (request["x"], request["y"]) == ("before", "high")


def test_with_no_file_a_column_is_found_by_its_name_or_chosen_from_the_typed_rows(page):
    page.goto("/#/models/juvenile-growth")
    expect(box(page, "Width (mm)").locator("option")).to_have_text(["find it by its name"])
    page.goto("/#/models/size-regression")
    box(page, "Start from").select_option(index=1)
    box(page, "X").select_option("postmolt_mm")
    box(page, "Y").select_option("premolt_mm")
    request = accepted(page)
    assert (request["x"], request["y"]) == ("postmolt_mm", "premolt_mm")


@pytest.mark.slow
def test_a_stock_that_waits_to_be_fitted_says_so_and_names_its_measures_in_words(page, service):
    rows = "source,measure,year,month,value\npots,catch_lb,2010,6,3\n"
    page.goto("/#/stocks/new")
    upload(page, rows)
    expect(page.get_by_role("cell", name="catch (lb)")).to_be_visible()
    page.goto(f"/#/stocks/{service.submit('bay-fit', {})}")
    expect(page.get_by_role("region", name="The fit")).to_contain_text("Waiting for a worker")


@pytest.mark.slow
def test_a_file_that_was_not_read_holds_the_run_back_until_it_is_settled(page, service):
    page.goto("/#/models/population")
    upload(page, "date,temperature_c\n01/02/2020,5\n03/04/2020,6\n05/06/2020,7\n07/08/2020,\n")
    expect(page.get_by_role("alert").filter(has_text="come first")).to_be_visible()
    assert held_back(page) == ["That file was not read. Mend it, or choose another."]
    press(page, "day first")
    expect(page.get_by_role("cell", name="2020-02-01")).to_be_visible()
    expect(page.get_by_role("listitem").filter(has_text="left out")).to_have_count(1)
    assert held_back(page)[0].endswith("raise “Maximum gap”, or set “Fill from default” to yes.")
    [file] = service.http.get("/v1/datasets?kind=temperature").json()["items"]
    service.http.delete(f"/v1/datasets/{file['id']}")
    assert held_back(page) == ["This file has been deleted. Give it again, or choose another."]


@pytest.mark.slow
def test_a_copied_run_keeps_its_fit_after_that_is_deleted(page, service):
    fit = service.http.post("/v1/datasets?kind=fit", json=stored_result(slice(10)))
    source = {"dataset": fit.json()["id"]}
    job = service.submit("reference-points", {"fit": source})
    service.http.post(f"/v1/jobs/{job}/cancel").raise_for_status()
    service.http.delete(fit.headers["Location"]).raise_for_status()
    page.goto(f"/#/models/reference-points?from={job}")
    expect(box(page, "Fit to use")).to_contain_text("The fit that an earlier run used")
    assert accepted(page)["fit"] == source


# Opens every section. The list of fits is left out, since it leads back to the built-in stock.
ALL_ITS_TEXT = """(form) => {
  for (let shut; shut = form.querySelector("details:not([open])");) shut.unfold();
  return form.textContent.replace(form.querySelector(".fit").textContent, "");
}"""


@pytest.mark.slow
@pytest.mark.parametrize("form", ["outlook", "management"])
def test_another_stocks_fit_brings_its_own_rules_and_takes_none_along(page, service, form):
    service.http.post("/v1/datasets?kind=fit&name=Sound", json=made_up_fit()).raise_for_status()
    page.goto(f"/#/{form}")
    press(page, "Edit Maryland rules")
    box(group(page, "Maryland"), "Whole season closes").fill("11/1")
    unfold(page, "More settings", "Reference points")
    page.locator("[data-path='reference_points.threshold_females_millions']").fill("80")
    if form == "outlook":
        box(group(page, "Option 1"), "Fleet").select_option("Virginia")
        paste_landings(page, "Month\tFleet\tPounds\nMay\tMaryland\t500,000")
    upload(page, made_up_survey())
    expect(page.get_by_text("Read 15 rows")).to_be_visible()
    page.get_by_label("Name this run").fill("ours")
    [sound] = box(page, "Fit to use").get_by_role("option", name="Sound").all_inner_texts()
    box(page, "Fit to use").select_option(sound)
    expect(group(page, "pots")).to_be_visible()
    expect(box(page, "Start from")).to_contain_text("What you had at")
    expect(page.get_by_label("Winter to start from")).to_have_count(0)
    text = page.locator("main form").evaluate(ALL_ITS_TEXT)
    assert re.findall(".{0,60}(?:Maryland|Virginia|[Cc]hesapeake|Bay).{0,60}", text) == []
    sent = json.dumps(accepted(page))
    assert not re.search("baseline|reference_points|survey|landings|Maryland|Virginia", sent)
    expect(page.get_by_role("heading", level=1)).to_have_text("ours")


@pytest.mark.slow
def test_a_fit_of_the_bay_brings_its_own_survey(page, service):
    fit = stored_result(slice(11))
    fit["carried"]["rows"] = [row for row in fit["carried"]["rows"] if row[7] <= 2024]
    service.http.post("/v1/datasets?kind=fit&name=Short", json=fit).raise_for_status()
    page.goto("/")
    press(page, "Make a new fit")
    expect(page.get_by_role("button", name="Edit as JSON")).to_be_visible()
    page.goto("/#/outlook")
    expect(box(page, "Fit to use")).to_contain_text("Short")
    page.get_by_label("Name this run").fill("named first")
    [short] = box(page, "Fit to use").get_by_role("option", name="Short").all_inner_texts()
    box(page, "Fit to use").select_option(short)
    expect(box(page, "Data to use").first).to_contain_text("The fit’s own survey, 1990 to 2024")
    expect(box(page, "Winter to start from")).to_have_attribute("placeholder", "2024")
    accepted(page)
    assert filled_in(service, page)["year"] == 2024
    expect(page.get_by_role("heading", level=1)).to_have_text("named first")


@pytest.mark.slow
def test_an_edit_of_a_stocks_own_rules_shows_and_keeps_its_monthly_efforts(page, service):
    fit, months = stored_result(slice(10)), [*range(1, 13)]
    fit["stock"]["baseline"]["fleets"][0]["effort_by_month"] = months
    dataset = service.http.post("/v1/datasets?kind=fit", json=fit).json()["id"]
    page.goto(f"/#/outlook?from={service.submit('season-outlook', {'fit': {'dataset': dataset}})}")
    press(page, "Edit Maryland rules")
    maryland = group(page, "Maryland")
    expect(box(maryland, "Effort by month")).to_have_value(", ".join(map(str, months)))
    box(maryland, "Whole season closes").fill("11/1")
    [fleet] = accepted(page)["baseline"]["fleets"]
    assert (fleet["effort_by_month"], fleet["catch_share"]) == (months, None)


@pytest.mark.slow
def test_a_fleet_that_is_added_and_renamed_fishes_every_place(page):
    page.goto("/#/outlook")
    press(page, "+ Add a fleet")
    box(group(page, "New fleet"), "Fleet’s name").fill("trotlines")
    assert accepted(page)["baseline"]["fleets"] == [{"name": "trotlines", "place": "all"}]


def test_a_fit_takes_a_copy_of_a_stock_files_of_observations_and_named_priors(page, service):
    page.goto("/#/models/bay-fit")
    observations = page.locator("section[data-path=observations]")
    upload(observations, "source,measure,year,month,value\ntrawl,index,2010,6,3\n", "trawl.csv")
    expect(page.get_by_text("Read 1 row from trawl.csv")).to_be_visible()
    press(page, "Add another file")
    stock = page.locator("details[data-path=stock]")
    stock.locator("summary").first.click()
    box(stock, "Given").select_option("in full")
    unfold(page, "More settings")
    for path in "priors", "priors.maryland_share":
        page.locator(f"details[data-path='{path}'] > summary").click()
    prior = page.locator("details[data-path='priors.maryland_share']")
    box(prior, "Given").select_option("in full")
    box(prior, "Median").fill("0.6")
    sent = accepted(page)
    service.http.post(f"/v1/jobs/{job_shown(page)}/cancel")
    assert sent["stock"] == service.http.get("/v1/stocks").json()["items"][0]
    assert [list(each) for each in sent["observations"]] == [["dataset"], []]
    assert sent["priors"] == {"maryland_share": {"median": 0.6}}


# Opens every section, and gives the controls that have no name. It turns to the JSON at once,
# because so large a form is slow to paint.
UNFOLD_ALL = """(toJson) => {
  for (let shut; shut = document.querySelector("details:not([open], [hidden])");) shut.unfold();
  const controls = [...document.querySelectorAll("main :is(input, select, textarea)")];
  const faulty = controls.filter((each) => !(each.ariaLabel || each.labels.length) ||
    !each.validity.valid);
  toJson.click();
  return faulty.map((each) => each.outerHTML);
}"""


@pytest.mark.slow
def test_every_model_has_a_labelled_form_that_keeps_its_example_as_it_is(page):
    page.goto("/#/models")
    expect(page.locator(".tiles a")).to_have_count(len(MODELS))
    for model in MODELS.values():
        page.goto(f"/#/models/{model.name}")
        expect(page.get_by_role("heading", level=1)).to_have_text(model.title)
        examples = [each.request for each in model.examples if each.request]
        box(page, "Start from").select_option(index=len(examples))
        assert page.get_by_text("Edit as JSON").evaluate(UNFOLD_ALL) == []
        assert json.loads(page.locator("textarea").input_value()) == [{}, *examples][-1]


# Presses "Add one" in each list, and in those of its first item.
ADD_TO_ALL = """async (form, skipped) => {
  const done = new Set(skipped);
  for (;;) {
    for (let shut; shut = form.querySelector("details:not([open])");) shut.unfold();
    const pathOf = (button) => button.closest("[data-path]").dataset.path;
    const next = [...form.querySelectorAll("button")].find((each) =>
      each.textContent === "Add one" && !done.has(pathOf(each)) && !/\\[[1-9]/.test(pathOf(each)));
    if (!next) return done.size - skipped.length;
    done.add(pathOf(next));
    next.click();
    await null;
  }
}"""


@pytest.mark.slow
@pytest.mark.parametrize("model", ["population", "season-outlook", "stage-dynamics", "sensitivity"])
def test_add_one_gives_a_row_that_the_service_accepts(page, model):
    page.goto(f"/#/models/{model}")
    # These need more winters, trips, and a source of the fit's.
    need_more = ["survey.rows", "options[0].changes[0].bushel_limits", "observations.rows"]
    assert page.locator("main form").evaluate(ADD_TO_ALL, need_more) > 0
    for question in page.get_by_label("Yes, that is meant").all():  # of the winter dredge
        question.check()
    accepted(page)


@pytest.mark.slow
def test_lists_and_unions_are_filled_in_by_keyboard(page):
    page.goto("/#/models/cohorts")
    unfold(page, "Forcing")
    may = page.locator("details[data-path='forcing.may']")
    may.locator("summary").press("Enter")
    box(may, "Form").select_option("series")
    box(may, "Values").fill("1,200,000,000, 2")
    expect(may.get_by_text("2 values")).to_be_visible()
    box(may, "Form").select_option("sine")
    box(may, "Form").select_option("series")
    assert accepted(page) == {"forcing": {"may": {"form": "series", "values": [1.2e9, 2]}}}


def test_json_is_checked_here_and_then_by_the_service(page):
    page.goto("/#/models/cohorts")
    press(page, "Edit as JSON")
    box(page, "Request").fill('{"yeers": ')
    page.reload()
    assert "valid JSON" in held_back(page)[0]
    box(page, "Request").fill('{"yeers": 5}')
    press(page, "Run")
    expect(page.get_by_role("alert").filter(has_text="did you mean years")).to_be_visible()


@pytest.mark.slow
def test_on_a_phone_no_form_scrolls_sideways_and_no_month_covers_another(page):
    page.set_viewport_size({"width": 390, "height": 800})
    for address in ["jobs", "models", "models/bay-fit", "stocks/new", "management", "outlook"]:
        page.goto(f"/#/{address}")
        page.reload()
        expect(page.get_by_role("heading", level=1)).to_be_visible()
        assert fits(page), address
    upload(page, made_up_survey(), "a_very_long_name_" * 5 + ".csv")
    for name in ["Type a new winter’s counts", "Edit Maryland rules", "Add a fishery"]:
        press(page, name)
    expect(box(page, "Data to use").locator("option:checked")).to_contain_text("a_very_long")
    assert fits(page)
    letters = """(months) => [...months.children].map((month) => {
      const range = new Range();
      range.selectNodeContents(month);
      return range.getBoundingClientRect().toJSON();
    })"""
    months = page.locator(".months").first.evaluate(letters)
    assert all(one["right"] < other["left"] for one, other in pairwise(months))


@pytest.mark.slow
def test_on_a_phone_each_box_of_a_row_is_in_view_under_its_heading(page):
    page.set_viewport_size({"width": 390, "height": 800})
    page.goto("/#/models/sensitivity")
    high = box(page, "Upper end in row 1")
    expect(high).to_be_visible()
    assert page.locator(".scroller").evaluate("(x) => x.scrollWidth <= x.clientWidth")
    heading = "(x) => getComputedStyle(x.closest('td'), '::before').content"
    assert high.evaluate(heading) == '"Upper end"'
