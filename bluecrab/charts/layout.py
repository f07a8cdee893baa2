"""The size of a chart's panels, such that every name has room to be written whole."""

import math
from dataclasses import dataclass
from typing import Self

from bluecrab.charts import theme
from bluecrab.charts.chart import Chart
from bluecrab.charts.points import MOST_NAMES
from bluecrab.charts.text import Lines, printable, widest, wrap

_ROW_NAME_WIDTHS = (190, 240, 300)
_WIDEST_WORD = 130  # a longer one is broken, and does not widen every column
_NARROWEST_PANEL = 130
_COLUMN_GAP = 5
_PANEL_GAP = 22


@dataclass(frozen=True)
class Layout:
    across: int
    """Panels in a row."""
    width: int
    height: int
    names: dict[str, list[Lines]]
    """Of the panels, of the columns ("x") and of the rows ("y")."""

    @classmethod
    def of(cls, chart: Chart) -> Self:
        """The whole comes to about the theme's width, unless its columns need more."""
        given = {role: list(chart.names[role])[:most] for role, most in MOST_NAMES.items()}
        rows, panels = _row_names(given["y"]), len(chart.drawn("panel")) or 1
        least = max(_column_width(chart, given["x"]) * len(chart.drawn("x")), _NARROWEST_PANEL)
        across = min(chart.across or (2 if panels in (2, 4) else 3), panels)
        while across > 1 and _panel_width(chart, rows, across) < least:
            across -= 1
        width = math.ceil(max(_panel_width(chart, rows, across), least))
        column = width / (len(chart.drawn("x")) or 1) - _COLUMN_GAP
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
        return cls(across, width, height, names)


def _row_names(names: list[object]) -> list[Lines]:
    """In the narrowest margin that holds each in two lines, or in one if there are many."""
    most_lines = 2 if len(names) < 16 else 1
    for width in _ROW_NAME_WIDTHS:
        rows = [wrap(name, width) for name in names]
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


def _panel_width(chart: Chart, rows: list[Lines], across: int) -> float:
    longest = max(map(widest, rows), default=0)
    left = longest + 10 if longest else 60 if chart.y.title else 40
    right = widest([line for text in _texts(chart, "guide text y") for line in text.split("\n")])
    gap = _PANEL_GAP + (left if "y" in chart.free else 0)
    return (theme.WIDTH - left + gap) / across - gap - (right and right + 6)


def _texts(chart: Chart, kind: str) -> list[str]:
    return [point["text"] for layer in chart.layers if layer.kind == kind for point in layer.points]
