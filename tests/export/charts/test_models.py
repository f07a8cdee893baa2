"""Every model's charts, from a real result and from what is left of one."""

import json
import subprocess
import sys
from collections import defaultdict

import pytest

from bluecrab.catalogue import MODELS
from bluecrab.export.charts import theme
from bluecrab.export.charts.pictures import draw, to_svg
from bluecrab.export.tables import describe_tables
from tests.support.pictures import AWKWARD, shapes, texts
from tests.support.results import FEW_CRABS, result_of, run

each_model = pytest.mark.parametrize("name", MODELS)


def charts(name, result):
    return draw(MODELS[name].charts, result)


def data(picture):
    return json.loads(picture.spec)["data"]["values"]


@each_model
def test_every_chart_renders_without_a_warning(name, capfd):
    pictures = charts(name, result_of(name))
    assert list(pictures) == [each.__name__ for each in MODELS[name].charts]
    capfd.readouterr()
    for picture in pictures.values():
        svg = to_svg(picture.spec)
        assert shapes(svg, "role-mark")
        assert {picture.title, picture.description} <= set(texts(svg))
        assert not [word for word in ("NaN", "undefined", "Infinity") if word in svg]
        assert len(picture.spec) < 300_000
    assert capfd.readouterr() == ("", "")


@each_model
def test_nulls_give_fewer_charts_and_no_fault(name):
    result = dict(result_of(name))
    for table in describe_tables(MODELS[name].result).values():
        nulls = {column.name: None for column in table.columns if column.nullable}
        result[table.name] = [row | nulls for row in result[table.name]]
    assert all(map(data, charts(name, result).values()))


@each_model
def test_empty_tables_give_no_charts(name):
    tables = describe_tables(MODELS[name].result)
    assert charts(name, result_of(name) | {table: [] for table in tables}) == {}


def test_a_broken_chart_is_not_hidden():
    result = {k: v for k, v in result_of("assessment").items() if k != "skill"}
    with pytest.raises(KeyError, match="skill"):
        charts("assessment", result)


def test_one_replicate_of_one_scenario_with_no_fishing_has_only_what_it_can_show():
    request = FEW_CRABS | {"replicates": 1, "scenarios": [{"name": "none", "harvest": []}]}
    assert list(charts("population", run("population", request))) == [
        "abundance",
        "widths",
        "width_classes",
    ]


def test_39_scenarios_each_have_their_row_and_the_specs_stay_small():
    names = AWKWARD + [f"scenario {n}" for n in range(34)]
    scenarios = [{"name": name, "male_effort": 1 + n / 10} for n, name in enumerate(names)]
    pictures = charts("population", run("population", FEW_CRABS | {"scenarios": scenarios}))
    assert set(names[1:]) <= set(texts(to_svg(pictures["differences"].spec)))
    assert max(len(picture.spec) for picture in pictures.values()) < 300_000


def test_the_tradeoff_puts_each_option_at_its_cost_and_its_gain():
    result = result_of("season-outlook")
    labels = {
        point["text"].replace("\n", " "): point
        for point in data(charts("season-outlook", result)["tradeoff"])
        if "text" in point
    }
    for row in result["summary"][1:3]:
        at = labels[row["option"]]
        assert 100 * at["x"] == pytest.approx(-row["catch_change_percent"], abs=1e-4)
        assert 100 * at["y"] == pytest.approx(row["females_change_percent"], abs=1e-4)


def test_the_surveys_line_breaks_at_missing_winters():
    result = result_of("season-outlook")
    kept = [row for row in result["survey"] if row["year"] not in (2000, 2001)]
    kept = [row | {"adult_females_millions": None} if row["year"] == 2010 else row for row in kept]
    lines = defaultdict(list)
    for point in data(charts("season-outlook", result | {"survey": kept})["survey"]):
        if "line" in point:
            lines[point["line"]].append(point["x"])
    assert [(years[0], years[-1]) for years in lines.values()] == [
        (1990, 1999),
        (2002, 2009),
        (2011, 2019),
    ]


def test_the_heat_map_has_a_cell_for_each_week_that_saves_a_female():
    result = result_of("season-outlook")
    weeks = [row for row in result["savings"] if row["lb_per_female"]]
    cells = data(charts("season-outlook", result)["savings"])
    assert [cell["x"] for cell in cells] == [f"2019-{row['from']}" for row in weeks] != []
    assert [cell["shade"] for cell in cells] == pytest.approx([w["lb_per_female"] for w in weeks])


def test_each_panel_of_the_decision_table_has_its_column_heads():
    result = result_of("management")
    words = texts(to_svg(charts("management", result)["decision_table"].spec))
    assert words.count("low recruitment") == 3


def test_a_bifurcation_diagram_never_joins_two_branches():
    [example] = [each for each in MODELS["stage-sweep"].examples if each.name == "figure-8b"]
    result = run("stage-sweep", example.request)
    lower, upper = sorted(fold["adults"] for fold in result["folds"])
    branches = {}
    for point in data(charts("stage-sweep", result)["bifurcation"]):
        if "line" in point:
            stretch = (point["y"] > 0) + (point["y"] > lower) + (point["y"] > upper)
            branches.setdefault((point["layer"], point["line"]), set()).add(stretch)
    assert sorted(map(list, branches.values())) == [[0], [1], [2], [3]]


def test_drawing_loads_no_slow_library():
    script = (
        "import sys, bluecrab.export.report\n"
        "from bluecrab.catalogue import MODELS\n"
        "print(*{'numba', 'scipy', 'vl_convert'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).split() == []


@each_model
def test_a_series_has_one_colour_in_all_of_a_results_charts_and_its_own_in_each(name):
    colours = {}
    for picture in charts(name, result_of(name)).values():
        spec = json.loads(picture.spec)
        names = {each["name"]: each["value"] for each in spec["params"]}.get("series_names", [])
        encodings = (layer["encoding"] for layer in spec.get("spec", spec)["layer"])
        for scale in (each["color"]["scale"] for each in encodings if "color" in each):
            bright = [each for each in scale["range"] if each in theme.COLOURS]
            assert len(set(bright)) == len(bright), picture.name
            for entry, colour in zip(scale["domain"], scale["range"], strict=True):
                series = " ".join(names[entry - 1])
                assert colours.setdefault(series, colour) == colour, (picture.name, series)
