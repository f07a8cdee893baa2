"""The size of a chart's panels, such that every name has room to be written whole."""

import math
from dataclasses import dataclass
from typing import Self

from bluecrab.export.charts import theme
from bluecrab.export.charts.chart import Chart
from bluecrab.export.charts.points import MOST_NAMES
from bluecrab.export.charts.text import Lines, printable, widest, wrap

_ROW_NAME_SHARES = (0.27, 0.34, 0.42)  # of the whole width
_WIDEST_WORD = 130  # a longer one is broken, and does not widen every column
_NARROWEST_PANEL = 130
_COLUMN_GAP = 3
_PANEL_GAP = 22


@dataclass(frozen=True)
class Layout:
    across: int
    """Panels in a row."""
    width: int
    height: int
    beside: int
    """The room from the left of the first panel to the right of the picture."""
    names: dict[str, list[Lines]]
    """Of the panels, of the columns ("x") and of the rows ("y")."""

    @classmethod
    def of(cls, chart: Chart, whole: int) -> Self:
        """The whole comes to about the width given, unless its columns need more."""
        given = {role: list(chart.names[role])[:most] for role, most in MOST_NAMES.items()}
        rows, panels = _row_names(given["y"], whole), len(chart.drawn("panel")) or 1
        least = max(_column_width(chart, given["x"]) * len(chart.drawn("x")), _NARROWEST_PANEL)
        across = min(chart.across or (2 if panels in (2, 4) else 3), panels)
        while across > 1 and _panel_width(chart, rows, across, whole) < least:
            across -= 1
        width = math.ceil(max(_panel_width(chart, rows, across, whole), least))
        # A name leaves a gap before the next, and a wider one if that breaks none of its words.
        column = width / (len(chart.drawn("x")) or 1)
        column = max(0.88 * column, _column_width(chart, given["x"]) - _COLUMN_GAP)
        names = {
            "panel": [wrap(name, width, 12, is_bold=True) for name in given["panel"]],
            "x": [wrap(name, column) for name in given["x"]],
            "y": rows,
        }
        if chart.y.kind == "category":
            height = max(_row_height(chart, rows) * len(chart.drawn("y")), 48)
        else:
            down = math.ceil(panels / across)
            height = {1: 300 if across == 1 else 250, 2: 180}.get(down, 125)
        return cls(across, width, height, round(whole - _left_margin(chart, rows)), names)


def _row_names(names: list[object], whole: int) -> list[Lines]:
    """In the narrowest margin that holds each in two lines, or in one if there are many."""
    most_lines = 2 if len(names) < 16 else 1
    for share in _ROW_NAME_SHARES:
        rows = [wrap(name, share * whole) for name in names]
        if all(len(lines) <= most_lines for lines in rows):
            break
    return rows


def _row_height(chart: Chart, rows: list[Lines]) -> int:
    for_name = theme.LINE_HEIGHT * max(map(len, rows), default=1) + 5
    for_marks = 10 * min(len(chart.drawn("series")), 10) + 10 if chart.side_by_side else 0
    return max(30 if len(rows) < 16 else 0, for_name, for_marks)


def _column_width(chart: Chart, names: list[object]) -> float:
    """Enough for each word of a column's name, and for each cell of a table."""
    words = [word for name in names for word in printable(name).split(" ")]
    cells = _texts(chart, "table text")
    return max(min(widest(words), _WIDEST_WORD), widest(cells, 12)) + _COLUMN_GAP


def _left_margin(chart: Chart, rows: list[Lines]) -> float:
    longest = max(map(widest, rows), default=0)
    return longest + 10 if longest else 60 if chart.y.title else 40


def _panel_width(chart: Chart, rows: list[Lines], across: int, whole: int) -> float:
    left = _left_margin(chart, rows)
    right = widest([line for text in _texts(chart, "guide text y") for line in text.split("\n")])
    gap = _PANEL_GAP + (left if "y" in chart.free else 0)
    return (whole - left + gap) / across - gap - (right and right + 6)


def _texts(chart: Chart, kind: str) -> list[str]:
    return [point["text"] for layer in chart.layers if layer.kind == kind for point in layer.points]
