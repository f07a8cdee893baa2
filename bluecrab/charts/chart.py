"""A chart: two axes, and marks drawn from rows.

Marks copy what they need into points with fixed field names, and users' names become numbers, so
that no text of theirs is ever a field or part of an expression. What is null is not drawn.
"""

import itertools
import math
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import KW_ONLY, dataclass, field
from operator import itemgetter
from typing import Any, Literal, Self, TypedDict, Unpack

from bluecrab.charts import theme
from bluecrab.charts.rows import Row
from bluecrab.charts.thinning import edges, evenly, outline

Column = str | Callable[[Row], Any]
Point = dict[str, Any]

MOST_NAMES = {"series": 40, "panel": 12, "x": 12, "y": 40}
_MOST_LINE_POINTS = 2400
_MOST_LINES = 240
_MOST_DOTS = 800
_MOST_BANDS = 4
_MOST_CLASSES = 60
_MOST_CELLS_A_SIDE = 50


@dataclass(frozen=True)
class Axis:
    column: Column
    title: str | None
    """With its unit."""
    kind: Literal["number", "whole", "percent", "change", "log", "date", "category"] = "number"
    """`whole` is for years and the like. `percent` and `change` are of fractions."""
    zero: bool | None = None
    """Whether it reaches zero. By default, only an upright axis does."""


class Columns(TypedDict, total=False):
    """Where one mark's columns are not the chart's."""

    x: Column
    y: Column
    series: Column | None
    name: str
    """One series for all the rows."""
    colour: str
    """Of that series, in place of the theme's next."""
    each: Column
    """Parts a series into several lines."""
    low: Column
    high: Column


@dataclass(frozen=True)
class Layer:
    mark: dict[str, Any]
    points: list[Point]
    is_guide: bool = False
    """A guide is repeated in every panel, and is no reason to draw the chart."""


@dataclass
class Chart:
    title: str
    description: str
    """One sentence: the subtitle, and the text for a reader who cannot see the picture."""
    x: Axis
    y: Axis
    _: KW_ONLY
    series: Column | None = None
    panel: Column | None = None
    across: int | None = None
    """Panels in a row."""
    free: Literal["", "x", "y", "xy"] = ""
    """The axes on which each panel has its own scale."""
    side_by_side: bool = False
    """Series share a category's row, and do not cover each other."""
    shade: str | None = None
    """The title of the key to `cells`."""

    layers: list[Layer] = field(default_factory=list, init=False)
    names: dict[str, dict[Any, int]] = field(default_factory=lambda: defaultdict(dict), init=False)
    colours: dict[str, str] = field(default_factory=dict, init=False)

    @property
    def is_empty(self) -> bool:
        return all(layer.is_guide for layer in self.layers)

    def line(self, rows: Iterable[Row], style: str = "solid", **columns: Unpack[Columns]) -> Self:
        """In the rows' order, with a gap at each null. `style` may be `dashed` or `faint`."""
        points = self._stretches(rows, columns, {})
        lengths = _count(points, "line")
        alone = [point for point in points if lengths[point["line"]] == 1]
        self._add({"type": "line", **_LINES[style]}, points)
        return self._add({"type": "circle", "size": 24, "opacity": 1}, alone)

    def band(self, rows: Iterable[Row], **columns: Unpack[Columns]) -> Self:
        """From `low` to `high`. Bands are left out where so many would hide each other."""
        ends = {"y": columns.get("high", "high"), "y2": columns.get("low", "low")}
        points = self._stretches(rows, columns, ends)
        if len(_count(points, "series")) > _MOST_BANDS:
            return self
        return self._add({"type": "area", "opacity": 0.18}, points)

    def steps(self, rows: Iterable[Row], **columns: Unpack[Columns]) -> Self:
        """A histogram as one shape, for classes that are narrow or uneven."""
        points = self._stretches(rows, columns, {"y2": lambda row: 0})
        return self._add({"type": "area", "interpolate": "step"}, points)

    def dots(self, rows: Iterable[Row], size: int = 70, **columns: Unpack[Columns]) -> Self:
        points = self._points(rows, columns, {})
        crowded = {"size": 16, "opacity": 0.5} if len(points) > 150 else {}
        return self._add({"type": "point", "size": size} | crowded, points)

    def intervals(
        self, rows: Iterable[Row], along: str | None = None, **columns: Unpack[Columns]
    ) -> Self:
        """From `low` to `high`: upright, unless `along` is "x" or the y axis has categories."""
        along = along or self._measured
        ends = {along: columns.get("low", "low"), f"{along}2": columns.get("high", "high")}
        return self._add({"type": "rule", "strokeWidth": 1.5}, self._points(rows, columns, ends))

    def labels(self, rows: Iterable[Row], text: Column, **columns: Unpack[Columns]) -> Self:
        """Text beside each point, where there is room for it."""
        points = self._points(rows, columns | {"series": None}, {"text": text})
        return self._add({"type": "text", "baseline": "middle"}, points)

    def bars(
        self, rows: Iterable[Row], width: float | None = None, **columns: Unpack[Columns]
    ) -> Self:
        """Summed and stacked. On a numeric axis they are classes of this `width` about x.

        Too many classes are joined into wider ones.
        """
        along = self._measured
        base = "y" if along == "x" else "x"
        points = self._points(rows, columns, {}, most=None)
        if width and points:
            first, last = (end(point["x"] for point in points) for end in (min, max))
            start = first - width / 2
            width *= math.ceil(((last - first) / width + 1) / _MOST_CLASSES)
            for point in points:
                point["x"] = start + (point["x"] - start) // width * width
        sums: dict[tuple[Any, ...], Point] = {}
        for point in points:
            key = (point.get("series", 0), point.get("panel"), point[base])
            sums.setdefault(key, point | {along: 0})[along] += point[along]
        tops: dict[tuple[Any, ...], float] = defaultdict(float)
        for key, bar in sorted(sums.items(), key=lambda item: item[0][0]):
            stack = key if self.side_by_side else key[1:]
            bar[f"{along}2"] = tops[stack]
            bar[along] = tops[stack] = tops[stack] + bar[along]
            if width:
                bar |= {"x": bar["x"] + 0.04 * width, "x2": bar["x"] + 0.96 * width}
        return self._add({"type": "rect" if width else "bar"}, list(sums.values()))

    def cells(self, rows: Sequence[Row], value: Column | None = None) -> Self:
        """A grid over numeric axes, shaded by `value`, or else coloured by series."""
        points = self._points(rows, {}, {"shade": value} if value else {}, most=None)
        if not points:
            return self
        xs, ys = (
            edges([point[name] for point in points], _MOST_CELLS_A_SIDE, axis.kind == "log")
            for name, axis in (("x", self.x), ("y", self.y))
        )
        cells: list[Point] = []
        for point in sorted(points, key=lambda p: (p.get("panel", 0), p["y"], p["x"])):
            if point["x"] in xs and point["y"] in ys:
                sides = (*xs[point["x"]], *ys[point["y"]])
                cell = point | dict(zip(("x", "x2", "y", "y2"), sides, strict=True))
                if cells and cells[-1] | {"x": cells[-1]["x2"], "x2": cell["x2"]} == cell:
                    cells[-1]["x2"] = cell["x2"]  # equal neighbours are one rectangle
                else:
                    cells.append(cell)
        return self._add({"type": "rect", "strokeWidth": 0.6}, cells)

    def table(self, rows: Sequence[Row], text: Column, merit: Column) -> Self:
        """Text in a grid of categories, on a shade that deepens with `merit` within each panel."""
        points = self._points(rows, {}, {"text": text, "tint": merit}, most=None)
        for _, group in itertools.groupby(sorted(points, key=_panel_of), _panel_of):
            cells = list(group)
            least, most = (end(cell["tint"] for cell in cells) for end in (min, max))
            for cell in cells:
                cell["tint"] = (cell["tint"] - least) / (most - least) if most > least else 0
        self._add({"type": "rect", "stroke": "white"}, [_without(p, "text") for p in points])
        return self._add({"type": "text", "fontSize": 12}, [_without(p, "tint") for p in points])

    def rule(self, text: str = "", *, x: float | None = None, y: float | None = None) -> Self:
        """A line right across, to judge against."""
        at = {name: value for name, value in (("x", x), ("y", y)) if value is not None}
        if not at:
            return self
        dashes = {"strokeDash": [5, 4]} if text else {}
        self.layers.append(Layer({"type": "rule", "color": theme.SLATE, **dashes}, [at], True))
        if text:
            mark = {"type": "text", "color": theme.SLATE, **_RULE_LABELS["x" in at]}
            self.layers.append(Layer(mark, [at | {"text": text}], True))
        return self

    def quarter(self, x: float, y: float, corner: str, colour: str, text: str = "") -> Self:
        """Tints the plot from a point to a corner, such as "top left"."""
        upright, side = corner.split()
        across, down = (0 if side == "left" else "width"), (0 if upright == "top" else "height")
        mark = {"type": "rect", "color": colour, "opacity": 0.13, "x2": across, "y2": down}
        self.layers.append(Layer(mark, [{"x": x, "y": y}], True))
        if text:
            place = {"x": across, "y": down, "dx": -6 if across else 6, "dy": -6 if down else 6}
            mark = {"type": "text", "align": side, "baseline": upright, "color": theme.SLATE}
            self.layers.append(Layer(mark | place, [{"text": text}], True))
        return self

    def estimates(self, rows: Sequence[Row], **columns: Unpack[Columns]) -> Self:
        """A dot on each interval."""
        return self.intervals(rows, **columns).dots(rows, 50, **columns)

    @property
    def _measured(self) -> str:
        return "x" if self.y.kind == "category" else "y"

    def _add(self, mark: dict[str, Any], points: list[Point]) -> Self:
        if points:
            self.layers.append(Layer(mark, points))
        return self

    def _points(
        self,
        rows: Iterable[Row],
        columns: Columns,
        more: dict[str, Column],
        most: int | None = _MOST_DOTS,
    ) -> list[Point]:
        runs = list(self._runs(rows, columns, more))
        share = 1.0 if most is None else most / max(sum(len(run) for _, run in runs), 1)
        return [
            place | point
            for place, run in runs
            for point in evenly(run, math.ceil(share * len(run)))
        ]

    def _stretches(
        self, rows: Iterable[Row], columns: Columns, more: dict[str, Column]
    ) -> list[Point]:
        runs = evenly(list(self._runs(rows, columns, more)), _MOST_LINES)
        share = _MOST_LINE_POINTS / max(sum(len(run) for _, run in runs), 1)
        return [
            place | point | {"line": number}
            for number, (place, run) in enumerate(runs)
            for point in outline(run, itemgetter("y"), math.ceil(share * len(run)))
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
            place = {
                role: self._number(role, each)
                for role, each in zip(getters, key, strict=True)
                if role != "each"
            }
            if None not in place.values():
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


_LINES: dict[str, dict[str, Any]] = {
    "solid": {},
    "dashed": {"strokeDash": [6, 4]},
    "faint": {"strokeWidth": 0.8, "opacity": 0.7},
}
_RULE_LABELS: dict[bool, dict[str, Any]] = {
    True: {"y": 0, "dx": 5, "dy": 2, "align": "left", "baseline": "top"},
    False: {"x": "width", "dx": 6, "align": "left", "baseline": "middle", "lineBreak": "\n"},
}


def _getter(column: Column) -> Callable[[Row], Any]:
    return itemgetter(column) if isinstance(column, str) else column


def _panel_of(point: Point) -> int:
    return int(point.get("panel", 0))


def _count(points: list[Point], name: str) -> Counter[int]:
    return Counter(point.get(name, 0) for point in points)


def _without(point: Point, name: str) -> Point:
    return {key: value for key, value in point.items() if key != name}
