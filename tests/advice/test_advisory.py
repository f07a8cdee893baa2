"""The outlook's report, which is a paper for a board."""

import datetime
import re

import pytest

import bluecrab
from api_schemas.advice.measures import BayChange
from bluecrab.advice.advisory import calendars, effects, options
from bluecrab.advice.outlook import SEASON_OUTLOOK
from bluecrab.advice.words.regulations import calendar_in_words, change_in_words
from bluecrab.export.report import sentences
from bluecrab.inputs.survey_scale import NOT_JUDGED
from bluecrab.stocks.chesapeake.presets import PRESETS
from tests.support.bay import survey
from tests.support.pages import raw_names, without_charts
from tests.support.pictures import AWKWARD
from tests.support.results import run

DREDGE = {"name": AWKWARD[1], "place": "Virginia", "opens": "12-01", "closes": "02-28"}
FEMALES = {"fleet": "Maryland", "sex": "female"}
OPTIONS = [
    {
        "name": "close early",
        "changes": [FEMALES],
        "solve": {"vary": "close_early_days", "quantity": "female_catch_lb", "change_percent": -8},
    },
    {
        "name": "too much to ask",
        "changes": [FEMALES | {"fleet": "Potomac"}],
        "solve": {"vary": "effort_multiplier", "quantity": "catch_lb", "change_percent": -50},
    },
    {"name": AWKWARD[0], "fisheries": [DREDGE | {"quota_lb": 1_500_000}]},
    {"name": "half the limit", "changes": [FEMALES | {"bushel_limit_multiplier": 0.5}]},
]


def edited_preset():
    calendar = PRESETS[0].model_dump(mode="json")
    calendar["rules"][0]["opens"] = "04-15"
    return calendar


@pytest.fixture(scope="module")
def result():
    request = {"options": OPTIONS, "baseline": edited_preset(), "survey": survey(), "replicates": 4}
    request["female_exploitation"] = 0.20333333333333334
    request["losses"] = [
        {"place": "Maryland", "from": "01-15", "to": "03-15", "share_killed": 0.35}
    ]
    return run("season-outlook", request)


@pytest.fixture(scope="module")
def page(result):
    return without_charts("season-outlook", result)


def test_its_parts_come_in_a_boards_order_and_every_warning_is_kept(page, result):
    parts = " ".join(each["id"] for _, each in page.tags if "id" in each)
    assert parts == (
        "answer status options warnings costs data annex calendar assumptions provenance more"
    )
    assert f"Read this with the {len(result['warnings'])} warnings below" in page.text
    warnings = sentences.warnings(SEASON_OUTLOOK, result)
    assert set(warnings) <= set(page.words)
    assert len(warnings) == len(result["warnings"]) > 0


def test_it_has_no_json_no_raw_number_and_no_name_of_a_field(result):
    text = without_charts("season-outlook", result | {"warnings": []}).text
    assert re.findall(r"[{}…]|\d\.\d{5}|\w+_\w+|\b\d\d-\d\d\b", text) == []
    assert "set to take 20.3% of females" in text
    assert "35% of all crabs in Maryland die, from 15 January through 15 March" in text


def test_a_solved_number_of_days_comes_with_its_date(page, result):
    days = int(result["solutions"][0]["value"])
    last = datetime.date(2026, 11, 30) - datetime.timedelta(days)
    assert (
        f"Maryland, females: the season closes {days} days earlier, so that its last day is "
        f"{last.day} {last:%B} in place of 30 November. That changes the catch of females by −"
    ) in page.text


def test_a_solved_closure_or_daily_limit_is_put_in_words(result):
    def solved(field, value, **change):
        stored = BayChange(**FEMALES, **change).model_dump(mode="json", by_alias=True)
        request = result["provenance"]["request"]
        option = request["options"][0] | {"changes": [stored]}
        found = result["solutions"][0] | {"field": field, "value": value}
        provenance = {"request": {"options": [option]}}
        [proposal] = options.in_words(result | {"provenance": provenance, "solutions": [found]})
        return proposal.clauses[0].replace("\xa0", " ")

    october = {"closed_from": "10-01", "closed_to": "10-01"}
    assert "from 1 October through 12 October" in solved("closed_to", 285, **october)
    assert "every licence is 9 bushels all year" in solved("bushel_limits", 9)


def test_an_aim_that_was_missed_is_not_passed_off_as_met(page):
    assert "Potomac, females: fishing effort is cut by 100%. The aim cannot be met." in page.text
    assert [text for text in page.words if "aim is not met" in text] == [
        "too much to ask (its aim is not met)"
    ]


def test_the_summary_has_each_options_own_costs_and_gains(result):
    table, catch, stock = (
        effects.summary(result),
        result["catch_by_option"][1],
        result["outlook"][1],
    )
    titles = [each.title for each in table.headings]
    cells = dict(zip(titles, (cell.replace("−", "-") for cell in table.rows[1]), strict=True))
    dollars = (catch[f"value_change_{end}"] / 1e6 for end in ("dollars", "low", "high"))
    shown = map(float, re.split("\n| to ", cells["Dockside value"]))
    assert list(shown) == pytest.approx(list(dollars), abs=0.005)
    for title, row, stem in (
        ("Catch", catch, ""),
        ("Adult females next winter", stock, ""),
        ("Eggs next summer", stock, "next_year_eggs_"),
    ):
        ends = (row[f"{stem}change_{end}"] for end in ("percent", "low", "high"))
        assert cells[title].startswith("{:+.1f}%\n{:+.1f} to {:+.1f}".format(*ends))


def test_an_option_that_begins_in_mid_year_shows_its_cost_next_year_and_warns_in_words(page):
    spring = {"name": "from 07-01 on", "effective_from": "07-01"}
    spring["changes"] = [{"closed_from": "04-01", "closed_to": "06-30"}]
    result = run("season-outlook", {"options": [spring], "replicates": 2})
    text = without_charts("season-outlook", result).text
    lost = -float(f"{result['outlook'][1]['next_year_catch_change_lb']:.3g}")
    assert f"1 July {result['year'] + 1} −{lost:,.0f}" in text
    assert f"“from 07-01 on” holds until 1 July {result['year'] + 1}" in text
    assert "cost next year" not in page.text


def test_it_is_headed_by_its_stocks_name_and_has_no_column_for_fishers_that_the_stock_lacks():
    result = run("season-outlook", {"options": [], "replicates": 2})
    result["provenance"]["files"] = [{"dataset": "0" * 32, "kind": "fit", "name": "Second try"}]
    result["outlook"][0] |= {
        "recreational_catch_millions": 0,
        "recreational_catch_change_percent": None,
    }
    text = without_charts("season-outlook", result).text
    assert "Blue crab · Chesapeake Bay Advisory" in text
    assert "Die on release millions baseline" in text


def test_bans_rings_and_recreational_fishers_are_in_words_with_what_they_cost():
    baseline = edited_preset()
    baseline["fleets"][0]["cull_ring_mm"] = 60.325
    for rule in baseline["rules"]:
        if (rule["fleet"], rule["sex"], rule["shell"]) == ("Virginia", "female", "hard"):
            rule |= {"sponge_ban_from": "03-17", "sponge_ban_to": "06-15"}
    summer = {"fleet": "recreational", "closed_from": "06-01", "closed_to": "07-31"}
    asked = [
        {"name": "summer", "changes": [summer]},
        {"name": "rings", "changes": [{"cull_ring_mm": 63.5}]},
    ]
    result = run("season-outlook", {"baseline": baseline, "options": asked, "replicates": 2})
    text, row = without_charts("season-outlook", result).text, result["outlook"][1]
    for words in (
        "Recreational fishers, all crabs: closed from 1 June through 31 July",
        "pots have cull rings of 2½ inches",
        "has cull rings of 2⅜ inches",
        "Virginia : sponge crabs are put back from 17 March through 15 June",
        f"Recreational – −{-row['recreational_catch_change_percent']:.1f}%",
        f"summer {row['release_deaths_millions']:#.3g}",
    ):
        assert words in text
    costs, *_ = effects.for_the_board(result)
    assert [each[0] for each in costs.rows] == ["summer"] * 4 + ["rings"] * 3
    assert raw_names(text) == []


def test_an_options_calendar_has_only_what_it_changes(result):
    seasons = calendars.of_options(result)
    [halved] = seasons["half the limit"]
    assert (halved.fleet, halved.crabs) == ("Maryland", "hard females")
    assert halved.words.endswith("mature only, fished at 68.2%")
    assert {each.words for each in seasons["too much to ask"]} == {"Closed all year"}
    december, new_year = seasons[AWKWARD[0]][0].bars
    assert (december.start, new_year.start, new_year.length) == (91.67, 0, 16.67)


def test_open_months_of_a_bushel_limit_that_are_alike_share_a_row(result):
    [limit] = result["bushel_limits"]
    months = [("01", 31, 0.9), ("04", 30, 0.9), ("05", 31, 0.9), ("07", 31, 0.9), ("08", 31, 0.8)]
    rows = [
        limit | {"from": f"{month}-01", "to": f"{month}-{last}", "trips": 7, "kept_share": kept}
        for month, last, kept in months
    ]
    text = without_charts("season-outlook", result | {"bushel_limits": rows}).text
    assert re.findall(r"(\w+) to \d+ (\w+) an assumption (\d+)", text) == [
        ("Apr", "May", "14"),
        ("Jul", "Jul", "7"),
        ("Aug", "Aug", "7"),
    ]


def test_a_fleets_share_of_trips_at_the_limit_is_over_all_the_trips_of_its_open_months(result):
    [limit] = result["bushel_limits"]
    rows = [
        limit | {"from": f"{month}-01", "to": f"{month}-28", "trips": trips, "share_capped": share}
        for month, trips, share in (("01", 50, 1), ("05", 30, 0.1), ("06", 10, 0.5))
    ]
    recorded = [row | {"basis": "trips"} for row in rows]
    costs, *_ = effects.for_the_board(result | {"bushel_limits": recorded})
    assert [(row[0], row[1], row[-1]) for row in costs.rows if "%" in row[-1]] == [
        ("half the limit", "Maryland", "20%")
    ]


def test_users_text_stays_text(page):
    assert "script" not in dict(page.tags)
    assert set(AWKWARD[:2]) <= set(page.words)


def test_a_preset_is_named_only_while_its_rules_are_its_own(page):
    assert PRESETS[0].name not in page.text
    assert PRESETS[0].description not in page.text
    assert "15 Apr to 14 Jul, at least 5 in" in page.text
    shuffled = PRESETS[0].model_dump(mode="json")
    shuffled["rules"].reverse()
    assert calendar_in_words(shuffled) == f"The preset {PRESETS[0].name}, dated 2025"
    assert calendar_in_words(edited_preset() | {"name": "ours"}).endswith("called “ours”")


def test_a_file_goes_by_its_name_and_its_typed_and_missing_winters_are_told(tmp_path):
    rows = [row for row in survey()["rows"] if row["year"] != 2021]
    lines = [
        f"{row['year']},{row['adult_females_millions']},{row['juveniles_millions']}" for row in rows
    ]
    file = tmp_path / "dredge survey (final).csv"
    file.write_text(
        "\n".join(["year,adult females (millions),juveniles (millions)", *lines]), encoding="utf-8"
    )
    request = {"survey": {"file": str(file)}, "options": [], "replicates": 2}
    request["survey"]["added_rows"] = [{"year": 2026, "adult_females_millions": 90}]
    assert (
        "The file “dredge survey (final).csv”, with figures typed in for 2026. The winters used "
        "are 1990 to 2026, with no count of adult females in 2021."
    ) in without_charts("season-outlook", bluecrab.run("season-outlook", request)).text


@pytest.mark.parametrize(
    ("count", "warnings", "said"),
    [
        (72.4, [], "The stock is depleted"),
        (
            72.5,
            [],
            "not depleted: it clears the threshold of 72.5 million, but is below the target",
        ),
        (196, [], "and meets the target of 196 million"),
        (3, [NOT_JUDGED], "so no status is given"),
    ],
)
def test_the_status_follows_the_last_count(result, count, warnings, said):
    counts = [*result["survey"][:-1], result["survey"][-1] | {"adult_females_millions": count}]
    text = without_charts("season-outlook", result | {"survey": counts, "warnings": warnings}).text
    assert said in text
    assert ("Chance below threshold" in text) == (not warnings)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"delay_opening_days": -1}, "All fleets, all crabs: the season opens 1 day earlier"),
        (
            {"sex": "male", "shell": "peeler", "min_width_mm": 88.9},
            "male peelers: the minimum size is 3½ inches",
        ),
        ({"closed_from": "10-01", "closed_to": "10-07"}, "closed from 1 October through 7 October"),
        ({"effort_multiplier": 1.25}, "fishing effort is raised by 25%"),
        ({"quota_lb": 0}, "closes for the year once 0 lb have been landed"),
        ({"sanctuary_share": 0}, "The spawning sanctuary is opened to fishing"),
        (
            {"bushel_limits": [{"licence": "CB3", "from": "07-01", "to": "08-31", "bushels": 9}]},
            "the daily limit for the licence “CB3” is 9 bushels from 1 July through 31 August",
        ),
    ],
)
def test_a_change_is_put_as_a_regulation_would_put_it(change, words):
    stored = BayChange(**change).model_dump(mode="json")
    assert words in change_in_words(stored).replace("\xa0", " ")
