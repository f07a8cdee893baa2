import datetime
import json
import math
import os
import re
import socket
import subprocess
import sys

import pytest

from bluecrab.export.charts import Axis, Chart
from bluecrab.export.charts.pictures import to_png, to_svg
from bluecrab.export.charts.text import wrap
from bluecrab.export.charts.vega import to_spec
from tests.support.pictures import AWKWARD, shapes, texts

X, Y = Axis("x", "Across (mm)"), Axis("y", "Up (lb)")


def chart(x=X, y=Y, **options):
    return Chart("A title", "A sentence.", x, y, **options)


def svg(drawn):
    return to_svg(json.dumps(to_spec(drawn)))


def values(drawn):
    return to_spec(drawn)["data"]["values"]


def lines(count):
    return [{"x": x, "y": x * n, "name": f"run {n}"} for n in range(count) for x in range(3)]


def test_the_legend_has_the_colours_of_the_lines_that_it_names():
    picture = svg(chart(series="name").line(lines(3)).line(lines(1), name="Mine", colour="#123456"))
    drawn = [line.get("stroke") for line in shapes(picture, "mark-line", "role-mark")]
    assert [each.get("fill") for each in shapes(picture, "role-legend-symbol")] == drawn
    assert [each.text for each in shapes(picture, "role-legend-label")] == [
        "run 0",
        "run 1",
        "run 2",
        "Mine",
    ]
    assert (len(set(drawn)), drawn[-1]) == (4, "#123456")


def test_series_past_the_colours_are_grey_and_those_past_forty_are_counted():
    picture = svg(chart(series="name").line(lines(45)))
    drawn = [line.get("stroke") for line in shapes(picture, "mark-line", "role-mark")]
    assert (len(drawn), len(set(drawn))) == (40, 7)
    assert shapes(picture, "role-legend-label")[-1].text == "Others"
    assert "A sentence. Shows the first 40 of 45 series." in texts(picture)


def test_users_text_is_shown_as_it_is_and_is_never_code():
    rows = [{"x": n, "y": n, "name": name} for n, name in enumerate(AWKWARD)]
    for drawn in (
        chart(series="name").dots(rows),
        chart(panel="name", across=1).dots(rows),
        chart(y=Axis("name", None, "category")).dots(rows),
        chart().dots(rows).labels(rows, "name"),
    ):
        assert set(AWKWARD) <= set(texts(svg(drawn)))
        code = json.dumps({k: v for k, v in to_spec(drawn).items() if k not in ("data", "params")})
        assert not re.search("alert|Neil|proto|constructor|7\\*7", code)
    assert AWKWARD[1] in texts(svg(chart(Axis("x", AWKWARD[1])).dots(rows)))


def test_characters_that_xml_forbids_do_not_break_the_picture():
    rows = [{"x": 1, "y": 1, "name": "a\x00b\x1bc\uffff"}, {"x": 2, "y": 1, "name": ""}]
    spec = json.dumps(to_spec(chart(series="name", panel="name").dots(rows)))
    assert "a b c" in texts(to_svg(spec))
    assert to_png(spec).startswith(b"\x89PNG")


def test_a_long_name_is_broken_between_words_and_keeps_them_all():
    name = "Maryland " + "pots " * 40 + "at 17"
    assert " ".join(wrap(name, 190)) == name
    assert "".join(wrap("W" * 200, 190)) == "W" * 200


def test_a_null_is_a_gap_and_a_lone_point_still_shows():
    rows = [{"x": x, "y": y} for x, y in enumerate([1, 2, None, 3, 4, None, 5])]
    picture = svg(chart().line(rows))
    assert len(shapes(picture, "mark-line", "role-mark")) == 3
    assert len(shapes(picture, "mark-symbol", "role-mark")) == 1


def test_guides_and_nulls_alone_are_no_chart():
    assert chart().rule("Target", y=1).line([{"x": 1, "y": None}]).bars([], 5).cells([]).is_empty


def test_a_long_line_is_thinned_but_keeps_its_ends_and_its_extremes():
    rows = [{"x": x, "y": {777: 9, 31_337: -9}.get(x, math.sin(x))} for x in range(50_000)]
    kept = {point["x"]: point["y"] for point in values(chart().line(rows))}
    assert len(kept) < 1600
    assert {0, 777, 31_337, 49_999} <= kept.keys()


def test_narrow_classes_are_joined_and_no_crab_is_lost():
    rows = [{"x": x / 10, "y": 1, "sex": x % 2} for x in range(3000)]
    bars = values(chart(series="sex").bars(rows, 0.1))
    assert len(bars) <= 2 * 60
    assert sum(bar["y"] - bar["y2"] for bar in bars) == 3000


def test_a_large_grid_is_thinned_and_still_covers_its_plane():
    rows = [{"x": x, "y": y, "side": x > y} for x in range(200) for y in range(200)]
    cells = values(chart(series="side").cells(rows))
    assert len(cells) < 110
    area = sum((cell["x2"] - cell["x"]) * (cell["y2"] - cell["y"]) for cell in cells)
    assert area == pytest.approx(203**2)


def test_names_that_have_no_room_beside_their_dots_become_numbers_with_a_key():
    rows = [{"x": 1, "y": 1, "name": f"females, closed from {n} November"} for n in range(1, 41)]
    picture = svg(chart().dots(rows).room(2, 2).labels(rows, "name"))
    key = [each.text for each in shapes(picture, "role-legend-label")]
    assert sorted(key) == sorted(f"{n}: {row['name']}" for n, row in enumerate(rows, 1))
    assert {str(n) for n in range(1, 41)} <= set(texts(picture))


def test_labels_past_forty_are_counted():
    rows = [{"x": n, "y": n, "name": n} for n in range(45)]
    assert "A sentence. Shows the first 40 of 45 labels." in texts(
        svg(chart().dots(rows).labels(rows, "name"))
    )


@pytest.mark.skipif(sys.platform == "win32", reason="TZ is for POSIX")
def test_dates_do_not_shift_with_the_time_zone():
    days = [datetime.date(2025, 1, 1) + datetime.timedelta(n) for n in range(5)]
    spec = json.dumps(
        to_spec(chart(Axis("x", None, "date")).line({"x": str(d), "y": 1} for d in days))
    )
    script = "import sys, vl_convert; print(vl_convert.vegalite_to_svg(sys.argv[1]))"
    env = os.environ | {"TZ": "Pacific/Honolulu"}
    there = subprocess.check_output([sys.executable, "-c", script, spec], env=env, text=True)
    assert texts(there)[:5] == [f"{day} Jan 2025" for day in range(1, 6)]
    assert there.strip() == to_svg(spec)


def test_rendering_fetches_nothing():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        url = f"http://127.0.0.1:{listener.getsockname()[1]}/rows.json"
        with pytest.raises(ValueError, match="not allowed"):
            to_svg(json.dumps({"data": {"url": url}, "mark": "point"}))
