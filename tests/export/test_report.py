import re
from itertools import chain

import pytest

from bluecrab import execution
from bluecrab.catalogue import MODELS
from bluecrab.export import figures, report
from bluecrab.export.figures import rounded
from bluecrab.export.report.tables import headline_tables
from bluecrab.upgrades.results import upgraded_result
from tests.support.pages import Page, raw_names, without_charts
from tests.support.probe import PROBE
from tests.support.results import result_of


@pytest.mark.parametrize("name", MODELS)
def test_no_report_has_json_a_raw_number_or_a_columns_own_name(name):
    result = result_of(name) | {"answer": "", "assumptions": [], "warnings": []}
    text = without_charts(name, result).text
    assert re.findall(r'[{}"…]|\d\.\d{8}|\b(?:None|null|True|False)\b(?! \w|\))', text) == []
    headings = [h.title for table in headline_tables(MODELS[name], result) for h in table.headings]
    assert [title for title in headings if re.search(r"_|\b(sd|df|p\d\d)\b", title, re.I)] == []


@pytest.mark.parametrize("name", MODELS)
def test_no_report_and_no_chart_has_a_raw_name(name):
    charts = [each for make in MODELS[name].charts if (each := make(result_of(name)))]
    texts = [
        [x.title, x.description, x.x.title, x.y.title, *chain(*x.names.values())] for x in charts
    ]
    texts.append([without_charts(name, result_of(name)).text])
    assert raw_names(" | ".join(map(str, chain(*texts)))) == []


def test_a_procedure_is_given_in_words():
    text = without_charts("management", result_of("management")).text
    assert (
        "If juveniles are below 150 million for 2 winters running : effort multiplier: 50%" in text
    )
    assert "All fleets, females: the season's last day is 22 October" in text
    assert "effort multiplier, from 50% to 200%" in text


def test_assumptions_and_warnings_are_in_words_but_for_what_the_user_named():
    result = result_of("management")
    own = "effort_multiplier.csv: “min_rate from 05-16” needs"
    text = without_charts("management", result | {"warnings": [f"{own} min_rate."]}).text
    assert f"{own} minimum rate." in text
    assert re.findall(r"\w+_\w+|\b\d\d-\d\d\b", text.replace(own, "")) == []


def test_an_interval_stands_under_its_own_figure():
    result = result_of("reference-points")
    table, today = headline_tables(MODELS["reference-points"], result)[0], result["points"][0]
    cells = dict(zip((each.title for each in table.headings), table.rows[0], strict=True))
    mean, low, high = (rounded(today[n]) for n in ("catch_million_lb", "catch_low", "catch_high"))
    assert (cells["Name"], cells["Catch"]) == ("today's effort", f"{mean}\n{low} to {high}")
    assert not table.left_out


@pytest.mark.parametrize(
    ("mm", "text"),
    [(127, "5"), (133.3, "5¼"), (133.35, "5¼"), (82.5, "3¼"), (134.9, "5.31"), (58.7, "2\xa05/16")],
)
def test_sizes_are_in_the_inches_of_a_regulation(mm, text):
    assert figures.inches(mm) == text


def test_a_result_with_no_charts_has_a_report_that_gives_the_settings_and_counts_what_is_cut():
    result = execution.run(PROBE, {"pieces": 21}).model_dump(mode="json")
    page = Page(report.to_html(PROBE, result))
    assert "img" not in dict(page.tags)
    assert "Pieces : 21" in page.text
    assert "draws.csv has 3 more rows." in page.text


def tables_of(name, **tables):
    """The headline tables of a result that has nothing else."""
    bare = tables | {"provenance": {"request": {}}}
    return headline_tables(MODELS[name], upgraded_result(MODELS[name], bare))


def test_managements_report_leads_with_the_whole_run():
    rows = [{"procedure": "closed", "period": period} for period in ("all", "short", "long")]
    [table] = tables_of("management", tradeoffs=rows)
    assert (table.rows, table.left_out) == ([["closed", "all"]], "tradeoffs.csv has 2 more rows.")


def test_a_table_has_units_and_percentages_and_years_as_years():
    row = {"year": 2021, "adult_females_millions": 138.449, "low": 67.96, "high": None}
    row |= {"quantity": "count", "probability_below_threshold": 0.0712}
    [table] = tables_of("assessment", status=[row])
    assert [(each.title, each.unit) for each in table.headings][1:3] == [
        ("Adult females", "millions"),
        ("Lower end", "millions"),
    ]
    assert table.rows == [["2021", "138", "68.0", "count", "7.1"]]


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (0, "0"),
        (-0.012345, "−0.0123"),
        (99.96, "100"),
        (741_408.3, "741,408"),
        (999_999.9, "1.00\xa0million"),
        (2.054e9, "2.05\xa0billion"),
        (2.467e-7, "2.47e−7"),
        (3e300, "3.00e300"),
    ],
)
def test_numbers_are_rounded_for_reading(value, text):
    assert rounded(value) == text
