"""A chart: two axes, and the marks that are drawn on them."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, Self, Unpack

from bluecrab.export.charts import theme
from bluecrab.export.charts.points import MOST_NAMES, Canvas, Column, Columns, Point
from bluecrab.export.charts.rows import Row
from bluecrab.export.charts.thinning import edges

_MOST_BANDS = 4
_MOST_CLASSES = 60
_MOST_CELLS_A_SIDE = 52
_CROWD = 200


@dataclass(frozen=True)
class Layer:
    kind: str
    """One of the theme's `MARKS`."""
    points: list[Point]
    style: dict[str, Any] = field(default_factory=dict)

    @property
    def is_guide(self) -> bool:
        """A guide is repeated in every panel, and is no reason to draw the chart."""
        return self.kind.startswith("guide")


@dataclass(kw_only=True)
class Chart(Canvas):
    across: int | None = None
    """Panels in a row."""
    free: Literal["", "x", "y", "xy"] = ""
    """The axes on which each panel has its own scale."""
    side_by_side: bool = False
    """Series share a category's row, and do not cover each other."""
    shade: str | None = None
    """The title of the key to `cells` or `strips`."""
    layers: list[Layer] = field(default_factory=list, init=False)

    @property
    def is_empty(self) -> bool:
        return all(layer.is_guide for layer in self.layers)

    def has(self, *kinds: str) -> bool:
        return any(layer.kind in kinds for layer in self.layers)

    def drawn(self, role: str) -> list[int]:
        """The numbers of the series, panels or categories that have something to show."""
        if not self.names[role]:
            return []
        return sorted({p[role] for layer in self.layers for p in layer.points if role in p})

    def line(
        self,
        rows: Iterable[Row],
        kind: Literal["line", "dashed", "faint"] = "line",
        **columns: Unpack[Columns],
    ) -> Self:
        """In the rows' order, with a gap at each null."""
        points = self.line_points(rows, columns)
        lengths = Counter(point["line"] for point in points)
        return self._add(kind, points)._add("speck", [p for p in points if lengths[p["line"]] == 1])

    def band(self, rows: Iterable[Row], **columns: Unpack[Columns]) -> Self:
        """From `low` to `high`. Bands are left out where so many would hide each other."""
        low, high = columns.get("low", "low"), columns.get("high", "high")
        points = self.line_points(rows, columns, y=high, y2=low)
        in_panels = Counter(p for p, _ in {(p.get("panel"), p.get("series")) for p in points})
        return self._add(
            "band", points if max(in_panels.values(), default=0) <= _MOST_BANDS else []
        )

    def steps(self, rows: Iterable[Row], **columns: Unpack[Columns]) -> Self:
        """A histogram as one shape, for classes that are narrow or uneven."""
        return self._add("steps", self.line_points(rows, columns, y2=lambda row: 0))

    def dots(self, rows: Iterable[Row], size: int = 60, **columns: Unpack[Columns]) -> Self:
        points = self.some_points(rows, columns)
        style = {"size": 16, "opacity": 0.6} if len(points) > _CROWD else {"size": size}
        return self._add("dots", points, **style)

    def intervals(
        self, rows: Iterable[Row], along: str | None = None, **columns: Unpack[Columns]
    ) -> Self:
        """From `low` to `high`: upright, unless `along` is "x" or the y axis has categories."""
        along = along or self._measured
        ends = {along: columns.get("low", "low"), f"{along}2": columns.get("high", "high")}
        return self._add("intervals", self.some_points(rows, columns, **ends))

    def estimates(self, rows: Sequence[Row], **columns: Unpack[Columns]) -> Self:
        """A dot on each interval."""
        return self.intervals(rows, **columns).dots(rows, **columns)

    def stems(self, rows: Sequence[Row]) -> Self:
        """A dot on a line from zero."""
        return self.intervals(rows, low=lambda row: 0, high=self.y.column).dots(rows, 36)

    def labels(self, rows: Iterable[Row], text: Column) -> Self:
        """Text beside each point, or if there is no room for it all, numbers and a key."""
        points = self.all_points(rows, {"series": None}, text=text)
        self.names["label"] = {number: number for number in range(len(points))}
        return self._add("labels", points[: MOST_NAMES["label"]])

    def bars(
        self, rows: Iterable[Row], width: float | None = None, **columns: Unpack[Columns]
    ) -> Self:
        """Summed and stacked: by category, or in classes of this `width` about x.

        Too many classes are joined into wider ones.
        """
        along, base = self._measured, "y" if self._measured == "x" else "x"
        points = self.all_points(rows, columns)
        if width and points:
            first, last = (end(point["x"] for point in points) for end in (min, max))
            start = first - width / 2
            width *= math.ceil(((last - first) / width + 1) / _MOST_CLASSES)
            for point in points:
                side = start + (point["x"] - start) // width * width
                point |= {"x": side + 0.04 * width, "x2": side + 0.96 * width}
        bars: dict[tuple[Any, ...], Point] = {}
        for point in sorted(points, key=lambda point: point.get("series", 0)):
            key = (point.get("series"), point.get("panel"), point[base])
            bars.setdefault(key, point | {along: 0})[along] += point[along]
        tops: dict[tuple[Any, ...], float] = defaultdict(float)
        for key, bar in bars.items():
            stack = key[1:]
            bar[f"{along}2"] = tops[stack]
            bar[along] = tops[stack] = tops[stack] + bar[along]
        return self._add("classes" if width else "bars", list(bars.values()))

    def cells(self, rows: Iterable[Row], value: Column | None = None) -> Self:
        """A grid over numeric axes, shaded by `value`, or else coloured by series."""
        points = self.all_points(rows, {}, **({"shade": value} if value else {}))
        if not points:
            return self
        xs, ys = (
            edges([point[name] for point in points], _MOST_CELLS_A_SIDE, axis.kind == "log")
            for name, axis in (("x", self.x), ("y", self.y))
        )
        cells: list[Point] = []
        kept = [point for point in points if point["x"] in xs and point["y"] in ys]
        for point in sorted(kept, key=lambda point: (point["y"], point["x"])):
            sides = (*xs[point["x"]], *ys[point["y"]])
            cell = point | dict(zip(("x", "x2", "y", "y2"), sides, strict=True))
            if cells and cells[-1] | {"x": cells[-1]["x2"], "x2": cell["x2"]} == cell:
                cells[-1]["x2"] = cell["x2"]  # equal neighbours are one rectangle
            else:
                cells.append(cell)
        return self._add("cells", cells)

    def strips(self, rows: Iterable[Row], end: Column, value: Column) -> Self:
        """A heat map whose rows are categories. Each cell runs from its x to its `end`.

        It is shaded by the log of `value`, which must be above zero, and the least is brightest.
        """
        return self._add("strips", self.all_points(rows, {}, x2=end, shade=value))

    def table(self, rows: Iterable[Row], text: Column, merit: Column) -> Self:
        """Text in a grid of categories, on a tint that deepens with `merit` within each panel."""
        cells = self.all_points(rows, {}, text=text, tint=merit)
        merits = defaultdict(list)
        for cell in cells:
            merits[cell.get("panel")].append(cell["tint"])
        for cell in cells:
            least, most = (end(merits[cell.get("panel")]) for end in (min, max))
            cell["tint"] = (cell["tint"] - least) / (most - least) if most > least else 0
        return self._add("table", cells)._add("table text", cells)

    def rule(self, text: str = "", *, x: float | None = None, y: float | None = None) -> Self:
        """A line right across, to judge against. The text of a level one may have two lines."""
        name, value = ("y", y) if x is None else ("x", x)
        if value is not None:
            self._add("guide dashes" if text else "guide", [{name: value}])
            self._add(f"guide text {name}", [{name: value, "text": text}] if text else [])
        return self

    def quarter(self, x: float, y: float, corner: str, colour: str, text: str) -> Self:
        """Tints the plot from a point to a corner, such as "top left"."""
        upright, side = corner.split()
        across, down = (0 if side == "left" else "width"), (0 if upright == "top" else "height")
        self._add("guide tint", [{"x": x, "y": y}], color=colour, x2=across, y2=down)
        place = {"x": across, "y": down, "dx": -6 if across else 6, "dy": -6 if down else 6}
        return self._add("guide corner", [{"text": text}], align=side, baseline=upright, **place)

    def room(self, x: float, y: float) -> Self:
        """Stretches the axes to reach this point."""
        return self._add("guide room", [{"x": x, "y": y, "text": ""}])

    @property
    def _measured(self) -> str:
        return "x" if self.y.kind == "category" else "y"

    def _add(self, kind: str, points: list[Point], **style: Any) -> Self:
        if points:
            self.layers.append(Layer(kind, points, theme.MARKS[kind] | style))
        return self
