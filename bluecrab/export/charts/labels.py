"""Places the text that stands inside or beside a plot, so that none of it covers any other."""

import itertools
import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from bluecrab.export.charts import theme
from bluecrab.export.charts.chart import Chart, Layer
from bluecrab.export.charts.points import Point
from bluecrab.export.charts.scales import Scale
from bluecrab.export.charts.text import Lines, printable, widest, wrap
from bluecrab.export.charts.theme import LINE_HEIGHT

_NAME_WIDTHS = (260, 170, 110)
_MOST_LINES = 4
_NUMBER_WIDTH = 40  # a name as narrow as a year gains nothing from being numbered
_BESIDE = 9
_FURTHEST_NAME = 80
_FURTHEST_NUMBER = 30
_MOST_DOTS_AVOIDED = 100


class Box(NamedTuple):
    """In pixels from the top left of the plot."""

    left: float
    top: float
    right: float
    bottom: float

    def meets(self, other: "Box") -> bool:
        across = self.left < other.right and other.left < self.right
        return across and self.top < other.bottom and other.top < self.bottom


def placed(chart: Chart, x: Scale | None, y: Scale | None) -> tuple[list[Layer], list[str]]:
    """The chart's layers, and the key to its dots if their names had to give way to numbers."""
    layers, key = [], list[str]()
    for layer in chart.layers:
        if layer.kind == "labels" and x and y:
            labels, key = _Plot(chart, x, y).label(layer.points)
            leaders = [label.pop("leader") for label in labels if "leader" in label]
            layers += [Layer("leaders", leaders, theme.MARKS["leaders"])]
            layers += [replace(layer, points=labels)]
        elif layer.kind not in ("guide text x", "guide text y"):
            layers.append(layer)
    for name, scale, part in (("x", x, _in_tiers), ("y", y, _spread_out)):
        kind = f"guide text {name}"
        if scale and (
            texts := [p for each in chart.layers if each.kind == kind for p in each.points]
        ):
            layers.append(Layer(kind, list(part(texts, scale)), theme.MARKS[kind]))
    return [layer for layer in layers if layer.points], key


def _in_tiers(texts: list[Point], scale: Scale) -> Iterator[Point]:
    """Above upright lines, each on the lowest tier that has room for it."""
    ends: dict[int, float] = {}
    for text in sorted(texts, key=lambda text: text["x"]):
        line, half = scale.pixels(text["x"]), widest([text["text"]]) / 2
        middle = min(line, scale.length - half + 6)
        tier = next((n for n, end in ends.items() if end + 6 < middle - half), len(ends))
        ends[tier] = middle + half
        yield text | {"dx": middle - line, "dy": -tier * LINE_HEIGHT}


def _spread_out(texts: list[Point], scale: Scale) -> Iterator[Point]:
    """Beside level lines, each raised as far as it takes to clear the one below."""
    floor = -math.inf
    for text in sorted(texts, key=lambda text: text["y"]):
        line, half = scale.pixels(text["y"]), LINE_HEIGHT * (text["text"].count("\n") + 1) / 2
        middle = max(line, floor + half)
        floor = middle + half + 3
        yield text | {"dy": line - middle - half + LINE_HEIGHT / 2}


class _Plot:
    def __init__(self, chart: Chart, x: Scale, y: Scale) -> None:
        self._x, self._y = x, y
        self._lines = [
            self._box(point, 1)
            for layer in chart.layers
            if layer.kind in ("intervals", "guide", "guide dashes")
            for point in layer.points
        ]
        dots = [point for layer in chart.layers if layer.kind == "dots" for point in layer.points]
        self._fixed = [self._box(dot, 6) for dot in dots[:_MOST_DOTS_AVOIDED]]
        self._fixed += [self._corner(each) for each in chart.layers if each.kind == "guide corner"]

    def label(self, points: list[Point]) -> tuple[list[Point], list[str]]:
        """Names must stand near their dots and clear of every line. Numbers may stand anywhere."""
        names = [printable(point["text"]) for point in points]
        near = [(self._lines, _FURTHEST_NAME)]
        anywhere = [(self._lines, _FURTHEST_NUMBER), ([], self._x.length)]
        searches = anywhere if widest(names) <= _NUMBER_WIDTH else near
        if len(labels := list(self._place(points, names, searches))) == len(points):
            return labels, []
        numbers = [str(number) for number, _ in enumerate(points, 1)]
        key = [f"{number}: {name}" for number, name in zip(numbers, names, strict=True)]
        return list(self._place(points, numbers, anywhere)), key

    def _place(
        self, points: list[Point], names: list[str], searches: list[tuple[list[Box], int]]
    ) -> Iterator[Point]:
        """Stops at a name with no room. A search is the boxes to avoid, and how far to look."""
        taken = list(self._fixed)
        for point, name in zip(points, names, strict=True):
            x, y, _, _ = self._box(point, 0)
            free = (
                (box, lines)
                for avoided, reach in searches
                for box, lines in self._around(x, y, name, reach)
                if not any(map(box.meets, avoided)) and not any(map(box.meets, taken))
            )
            if not (found := next(free, None)):
                return
            box, lines = found
            taken.append(box)
            is_left = box.right < x
            label = point | {
                "text": "\n".join(lines),
                "dx": round((box.right - 2 if is_left else box.left + 2) - x, 1),
                "dy": round(box.top + LINE_HEIGHT / 2 - y, 1),
                "align": "right" if is_left else "left",
            }
            end = min(max(x, box.left), box.right), min(max(y, box.top), box.bottom)
            about = Box(box.left - 12, box.top - 12, box.right + 12, box.bottom + 12)
            is_among_dots = sum(map(about.meets, self._fixed)) > 1
            if is_among_dots or math.dist(end, (x, y)) > _BESIDE + 1:
                ends = {"x2": point["x"], "y2": point["y"], "dx": end[0] - x, "dy": end[1] - y}
                label["leader"] = {"x": point["x"], "y": point["y"]} | ends
            yield label

    def _around(self, x: float, y: float, name: str, reach: int) -> Iterator[tuple[Box, Lines]]:
        """Boxes within the plot that hold the name, in widening rings about a dot."""
        wrapped = dict.fromkeys(tuple(wrap(name, width, is_bold=True)) for width in _NAME_WIDTHS)
        shapes = [list(lines) for lines in wrapped if len(lines) <= _MOST_LINES]
        for distance, lines in itertools.product(range(_BESIDE, reach + 1, 7), shapes):
            width, height = widest(lines, is_bold=True) + 4, LINE_HEIGHT * len(lines) + 1
            count = 8 * math.ceil(distance / 24)
            # The diagonals come first, since a dot's intervals run level and upright.
            for turn in sorted(range(count), key=lambda turn: turn % (count // 4) == 0):
                angle = 2 * math.pi * turn / count
                dx, dy = round(distance * math.cos(angle)), round(-distance * math.sin(angle))
                left = x + dx - (0 if dx > 0 else width if dx else width / 2)
                top = y + dy - (0 if dy > 0 else height if dy else height / 2)
                if 0 <= left <= self._x.length - width and 0 <= top <= self._y.length - height:
                    yield Box(left, top, left + width, top + height), lines

    def _box(self, point: Point, margin: float) -> Box:
        """About a dot or an interval. A guide, which lacks x or y, runs right across."""
        xs, ys = (
            [scale.pixels(point[key]) for key in (name, f"{name}2") if key in point]
            or [0, scale.length]
            for name, scale in (("x", self._x), ("y", self._y))
        )
        top, bottom = self._y.length - max(ys), self._y.length - min(ys)
        return Box(min(xs) - margin, top - margin, max(xs) + margin, bottom + margin)

    def _corner(self, layer: Layer) -> Box:
        """About the text that names a tinted quarter."""
        width, height = widest([layer.points[0]["text"]]) + 10, LINE_HEIGHT + 8
        left = 0 if layer.style["align"] == "left" else self._x.length - width
        top = 0 if layer.style["baseline"] == "top" else self._y.length - height
        return Box(left, top, left + width, top + height)
