"""No text is cut or covered in any chart, as Chromium lays it out."""

import json

import pytest

from bluecrab.catalogue import MODELS
from bluecrab.export import report
from bluecrab.export.charts import Axis, Chart, theme
from bluecrab.export.charts.pictures import draw, to_svg
from bluecrab.export.charts.vega import to_spec
from tests.dashboard.conftest import browser  # noqa: F401
from tests.support.legibility import faults, with_long_names
from tests.support.pictures import texts
from tests.support.results import result_of

X, Y = Axis("x", "Across"), Axis("y", "Up")
NAMES = [
    f"Maryland, Virginia and the Potomac: females, closed from {n} November" for n in range(27)
]
NAMES += ["W" * 200, "Ünïcödé " * 12 + "Крабы", "short"]
ROWS = [
    {"x": n % 3, "y": n % 2, "name": name, "kind": NAMES[n % 3]} for n, name in enumerate(NAMES)
]
CATEGORY = Axis("name", None, "category")


def chart(x=X, y=Y, **options):
    return Chart("A title", "A sentence.", x, y, **options)


CROWDED = {
    "labels": lambda: (chart().dots(ROWS).labels(ROWS, "name"), NAMES),
    "rows": lambda: (chart(y=CATEGORY, panel="kind").dots(ROWS), NAMES),
    "legend": lambda: (chart(series="name").dots(ROWS[-8:]), NAMES[-8:]),
    "panels": lambda: (chart(panel="name").dots(ROWS[-6:]), NAMES[-6:]),
    "axis titles": lambda: (
        chart(Axis("x", NAMES[0] * 2), Axis("y", NAMES[1] * 2), panel="x", across=1).dots(ROWS),
        [NAMES[0] * 2, NAMES[1] * 2],
    ),
    "table": lambda: (
        chart(CATEGORY, Axis("kind", None, "category"), panel="y", free="x").table(
            ROWS[-12:], text=lambda row: "1,234.5", merit="x"
        ),
        NAMES[-12:],
    ),
    "close guides": lambda: (
        chart()
        .dots(ROWS)
        .rule("Target\n196 million", y=0.02)
        .rule("Threshold\n72.5 million", y=0.01)
        .rule("Threshold, 72.5 million", x=1)
        .rule("Target, 196 million", x=1.01),
        [],
    ),
}


@pytest.fixture(scope="module")
def tab(browser):  # noqa: F811
    return browser.new_page()


@pytest.mark.slow
@pytest.mark.parametrize("name", MODELS)
def test_every_chart_can_be_read_with_long_names(tab, name):
    pictures = draw(MODELS[name].charts, with_long_names(result_of(name)))
    assert len(pictures) == len(MODELS[name].charts)
    found = {chart: faults(tab, to_svg(picture.spec)) for chart, picture in pictures.items()}
    assert {chart: each for chart, each in found.items() if each} == {}


@pytest.mark.parametrize("width", [theme.WIDTH, theme.PHONE_WIDTH])
@pytest.mark.parametrize("case", CROWDED)
def test_a_crowded_chart_has_every_name_whole(tab, case, width):
    drawn, names = CROWDED[case]()
    svg = to_svg(json.dumps(to_spec(drawn, width)))
    assert faults(tab, svg) == []
    written = "".join(texts(svg)).replace(" ", "")
    assert [name for name in names if name.replace(" ", "") not in written] == []


def test_the_check_sees_each_kind_of_fault(tab):
    svg = """<svg width="200" height="100" font-size="12">
      <g class="mark-rect role-mark"><path d="M0,60h200v30h-200Z"/></g>
      <text y="20">one</text><text x="8" y="26">two</text><text x="180" y="20">too long</text>
      <text y="45">No…mber</text><text y="70">heading</text></svg>"""
    assert faults(tab, svg) == [
        "'No…mber' is shortened",
        "'too long' runs off the picture",
        "'heading' is printed over a cell",
        "'one' overlaps 'two'",
    ]


def test_on_a_phone_the_advisory_neither_scrolls_sideways_nor_shrinks_its_charts(browser):  # noqa: F811
    phone = browser.new_page(viewport={"width": 390, "height": 800})
    phone.set_content(report.to_html(MODELS["season-outlook"], result_of("season-outlook")))
    assert phone.evaluate("document.documentElement.scrollWidth") == 390
    sizes = phone.evaluate("[...document.images].map((each) => [each.width, each.naturalWidth])")
    assert sizes
    assert all(0.85 * drawn < shown <= 390 for shown, drawn in sizes), sizes
