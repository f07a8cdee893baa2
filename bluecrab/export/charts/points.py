"""From a table's rows to the points that a mark draws.

Points have fixed field names, and users' names become numbers, so that no text of theirs is ever a
field or a part of an expression. What is null is not drawn.
"""

import itertools
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import KW_ONLY, dataclass, field
from operator import itemgetter
from typing import Any, Literal, TypedDict

from bluecrab.export.charts.rows import Row
from bluecrab.export.charts.thinning import evenly, outline

Column = str | Callable[[Row], Any]
Point = dict[str, Any]
AxisKind = Literal["number", "whole", "percent", "change", "dollars", "log", "date", "category"]

MOST_NAMES = {"series": 40, "panel": 12, "x": 16, "y": 40, "label": 40}
_MOST_LINE_POINTS = 1500
_FEWEST_POINTS_A_LINE = 25
_MOST_LINES = 120
_MOST_DOTS = 800


@dataclass(frozen=True)
class Axis:
    column: Column
    title: str | None
    """With its unit."""
    kind: AxisKind = "number"
    """`whole` is for years and the like. `percent` and `change` are of fractions."""
    zero: bool | None = None
    """Whether it reaches zero. By default, only an upright axis does."""


class Columns(TypedDict, total=False):
    """Where one mark's columns are not the chart's."""

    x: Column
    y: Column
    low: Column
    high: Column
    series: Column | None
    name: str
    """One series for all the rows."""
    colour: str
    """Of that series, in place of the theme's next."""
    each: Column
    """Parts a series into several lines."""


@dataclass
class Canvas:
    """A chart before it has marks: which columns go where, and the names that it has met."""

    title: str
    description: str
    """One sentence: the subtitle, and the text for a reader who cannot see the picture."""
    x: Axis
    y: Axis
    _: KW_ONLY
    series: Column | None = None
    panel: Column | None = None
    colours: dict[str, str] = field(default_factory=dict)
    """Of the series that do not take the theme's next."""
    names: dict[str, dict[Any, int]] = field(default_factory=lambda: defaultdict(dict), init=False)

    def all_points(self, rows: Iterable[Row], columns: Columns, **more: Column) -> list[Point]:
        return [place | point for place, run in self._runs(rows, columns, more) for point in run]

    def some_points(self, rows: Iterable[Row], columns: Columns, **more: Column) -> list[Point]:
        return evenly(self.all_points(rows, columns, **more), _MOST_DOTS)

    def line_points(self, rows: Iterable[Row], columns: Columns, **more: Column) -> list[Point]:
        """Each unbroken run has its own `line` number."""
        runs = evenly(list(self._runs(rows, columns, more)), _MOST_LINES)
        share = _MOST_LINE_POINTS / max(sum(len(run) for _, run in runs), 1)
        return [
            place | point | {"line": number}
            for number, (place, run) in enumerate(runs)
            for point in outline(
                run, itemgetter("y"), max(int(share * len(run)), _FEWEST_POINTS_A_LINE)
            )
        ]

    def _runs(
        self, rows: Iterable[Row], columns: Columns, more: dict[str, Column]
    ) -> Iterator[tuple[Point, list[Point]]]:
        """Each unbroken run of points that can be drawn, with its panel and series."""
        name = columns.get("name")
        series = (lambda row: name) if name else columns.get("series", self.series)
        if name and "colour" in columns:
            self.colours[name] = columns["colour"]
        by = {"panel": self.panel, "series": series, "each": columns.get("each")}
        getters = {role: _getter(column) for role, column in by.items() if column}
        groups: dict[tuple[Any, ...], list[Row]] = defaultdict(list)
        for row in rows:
            groups[tuple([get(row) for get in getters.values()])].append(row)
        fields = {"x": columns.get("x", self.x.column), "y": columns.get("y", self.y.column)} | more
        for key, group in groups.items():
            roles = zip(getters, key, strict=True)
            place = {role: self._number(role, each) for role, each in roles if role != "each"}
            if None in place.values():
                continue
            values = zip(*(self._values(*each, group) for each in fields.items()), strict=True)
            for has_null, run in itertools.groupby(values, lambda each: None in each):
                if not has_null:
                    yield place, [dict(zip(fields, each, strict=True)) for each in run]

    def _values(self, name: str, column: Column, rows: list[Row]) -> list[Any]:
        values = list(map(_getter(column), rows))
        axis = {"x": self.x, "y": self.y}.get(name.rstrip("2"))
        if axis and axis.kind == "category":
            return [self._number(name, value) for value in values]
        if axis and axis.kind == "log":
            return [value if value and value > 0 else None for value in values]
        return values

    def _number(self, role: str, name: object) -> int | None:
        """Names are numbered as they come, and those past the most that fit are left out."""
        number = self.names[role].setdefault(name, len(self.names[role]))
        return number if number < MOST_NAMES[role] else None


def _getter(column: Column) -> Callable[[Row], Any]:
    return itemgetter(column) if isinstance(column, str) else column
