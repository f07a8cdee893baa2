"""A chart as a Vega-Lite spec.

Series, panels and categories are numbers in the data. Their names are in the spec's `params`.
"""

import math
from typing import Any

from bluecrab.charts import theme
from bluecrab.charts.chart import MOST_NAMES, Axis, Chart, Layer, Point
from bluecrab.charts.text import placed, short, wrap

Json = dict[str, Any]

VERSION = "6.4"

_NUMBER = (
    "datum.label == '' ? '' : abs(datum.value) >= 1e12 || datum.value && abs(datum.value) < 1e-4"
    " ? format(datum.value, '.3~e') : abs(datum.value) >= 1e9 ? format(datum.value / 1e9, '~r')"
    " + ' bn' : abs(datum.value) >= 1e6 ? format(datum.value / 1e6, '~r') + ' M'"
    " : format(datum.value, ',~r')"
)
_DAY = "%-d %b %Y"
_FORMATS: dict[str, Json] = {
    "number": {"labelExpr": _NUMBER},
    "log": {"labelExpr": _NUMBER, "grid": False},
    "whole": {"format": "d", "labelExpr": "datum.value % 1 ? '' : datum.label", "tickMinStep": 1},
    "percent": {"format": ".4~p"},
    "change": {"labelExpr": "datum.value ? format(datum.value, '+.4~p') : '0'"},
    "date": {
        "format": dict.fromkeys(("year", "quarter", "month"), "%b %Y")
        | {"week": _DAY, "date": _DAY}
    },
}
# Symbols of the key, for a series that has no dots.
_SOLID = "M-1.7,-.27H1.7V.27H-1.7Z"
_DASHED = "M-1.7,-.27H-.35V.27H-1.7ZM.35,-.27H1.7V.27H.35Z"
_FAINT = "M-1.7,-.12H1.7V.12H-1.7Z"
_NOUNS = {"series": "series", "panel": "panels", "x": "columns", "y": "rows"}


def to_spec(chart: Chart) -> Json:
    return _Writer(chart).spec()


class _Writer:
    def __init__(self, chart: Chart) -> None:
        self.chart = chart
        self.points = [point for layer in chart.layers for point in layer.points]
        self.drawn = {role: self._drawn(role) for role in MOST_NAMES}
        self.names = {role: list(chart.names[role])[:most] for role, most in MOST_NAMES.items()}
        panels = max(len(self.drawn["panel"]), 1)
        self.across = min(chart.across or (2 if panels in (2, 4) else 3), panels)
        self.width, self.height = self._size(math.ceil(panels / self.across))
        # Past the last colour, series are grey, and are one entry of the key.
        self.first_grey = len(theme.COLOURS) - 2 if self._is_crowded else MOST_NAMES["series"]

    def spec(self) -> Json:
        chart = self.chart
        layers = [self._placed(layer) for layer in chart.layers]
        plot = {
            "width": self.width,
            "height": self.height,
            "layer": [self._layer(*each) for each in enumerate(layers)] + self._key(),
        }
        if chart.panel:
            header = {"title": None, "labelExpr": "panel_names[datum.value]"}
            plot = {
                "facet": {"field": "panel", "type": "ordinal", "header": header},
                "columns": self.across,
                "spec": plot,
                "resolve": {"scale": dict.fromkeys(chart.free, "independent")},
            }
        return {
            "$schema": "https://vega.github.io/schema/vega-lite/v6.json",
            "description": short(chart.description, 400),
            "title": {"text": short(chart.title, 84), "subtitle": self._subtitle()},
            "params": [{"name": f"{r}_names", "value": v} for r, v in self._labels().items() if v],
            **plot,
            "config": theme.CONFIG,
            "data": {"values": [row for each in enumerate(layers) for row in self._rows(*each)]},
        }

    @property
    def _is_crowded(self) -> bool:
        return len(self.names["series"]) > len(theme.COLOURS)

    def _drawn(self, role: str) -> list[int]:
        if not self.chart.names[role]:
            return []
        return sorted({point[role] for point in self.points if role in point})

    def _size(self, rows: int) -> tuple[int, int]:
        """Of one panel, so that the whole comes to about the theme's width."""
        chart = self.chart
        longest = max((len(short(name, 40)) for name in self.names["y"]), default=0)
        margin = longest * theme.LETTER_WIDTH + 10 if longest else 60
        gap = 22 + (margin if "y" in chart.free else 0)
        width = (theme.WIDTH - margin + gap) / self.across - gap
        if any(layer.mark.get("lineBreak") for layer in chart.layers):
            width -= 70  # for the labels of rules
        if chart.y.kind == "category":
            step = 26 if len(self.drawn["y"]) < 16 else 16
            if chart.side_by_side:
                step = max(step, 9 * min(len(self.drawn["series"]), 10) + 8)
            return round(width), max(step * len(self.drawn["y"]), 44)
        return round(width), {1: 300 if self.across == 1 else 250, 2: 180}.get(rows, 125)

    def _subtitle(self) -> list[str]:
        notes = [
            f"Shows the first {most} of {len(self.chart.names[role]):,} {_NOUNS[role]}."
            for role, most in MOST_NAMES.items()
            if len(self.chart.names[role]) > most
        ]
        return wrap(" ".join([self.chart.description, *notes]), theme.WIDTH * 1.1, 4)

    def _labels(self) -> Json:
        series = [short(name) for name in self.names["series"]]
        if self._is_crowded:
            series[self.first_grey :] = [f"{len(series) - self.first_grey} others"]
        column = self.width / max(len(self.drawn["x"]), 1)
        return {
            "series": series,
            "panel": [wrap(name, self.width * 0.95, 2) for name in self.names["panel"]],
            "x": [wrap(name, column, 3) for name in self.names["x"]],
            "y": [short(name, 40) for name in self.names["y"]],
        }

    def _placed(self, layer: Layer) -> Layer:
        if layer.mark["type"] != "text" or layer.is_guide or self.chart.y.kind == "category":
            return layer
        origin = [{name: 0} for name in "xy" if self._reaches_zero(name)]
        labels = placed(layer.points, self.points + origin, self.width, self.height)
        offsets = {
            "align": {"expr": "datum.dx > 0 ? 'left' : 'right'"},
            "dx": {"expr": "datum.dx"},
            "dy": {"expr": "datum.dy"},
        }
        return Layer(layer.mark | offsets, labels)

    def _rows(self, number: int, layer: Layer) -> list[Point]:
        points = layer.points
        if layer.is_guide and self.chart.panel:
            points = [point | {"panel": each} for each in self.drawn["panel"] for point in points]
        rows = [{"layer": number} | {k: _rounded(v) for k, v in p.items()} for p in points]
        if self._is_crowded:  # the grey ones go underneath
            rows.sort(key=lambda row: -row.get("series", 0))
        for row in rows:
            if "series" in row:
                row["key"] = self._key_of(row["series"])
        return rows

    def _layer(self, number: int, layer: Layer) -> Json:
        fields, kind = set(layer.points[0] if layer.points else ()), layer.mark["type"]
        encoding: Json = {name: {"field": name} for name in ("x2", "y2", "text") if name in fields}
        for name, axis in (("x", self.chart.x), ("y", self.chart.y)):
            if name in fields:
                encoding[name] = self._position(name, axis)
                if axis.kind == "category" and self.chart.side_by_side and "series" in fields:
                    encoding[f"{name}Offset"] = {"field": "series", "type": "ordinal"}
        mark = dict(layer.mark)
        if "line" in fields:
            encoding["detail"] = {"field": "line"}
        if kind == "line":
            mark["order"] = False  # as the rows come, for a path that doubles back
        if paint := self._paint(fields):
            if kind not in ("line", "rule"):
                encoding["fill"] = paint
            if kind in ("line", "rule") or "strokeWidth" in mark:
                encoding["stroke"] = paint | {"legend": None}
        elif kind != "text":
            mark.setdefault("color", theme.BLUE)
        if kind == "point" and "series" in fields:
            encoding["shape"] = self._symbols()
        transform = [{"filter": {"field": "layer", "equal": number}}]
        return {"transform": transform, "mark": mark, "encoding": encoding}

    def _reaches_zero(self, name: str) -> bool:
        axis: Axis = getattr(self.chart, name)
        return name == "y" if axis.zero is None else axis.zero

    def _position(self, name: str, axis: Axis) -> Json:
        title = short(axis.title, 70) if axis.title else None
        if axis.kind == "category":
            labels = {"labelExpr": f"{name}_names[datum.value]", "labelAngle": 0, "ticks": False}
            if self.chart.x.kind == self.chart.y.kind:
                labels |= {"domain": False, "orient": "left" if name == "y" else "bottom"}
            elif name == "y" and not self.chart.side_by_side:
                labels["grid"] = True
            return {"field": name, "type": "ordinal", "title": title, "axis": labels}
        length = self.width if name == "x" else self.height
        marks = {layer.mark["type"] for layer in self.chart.layers if not layer.is_guide}
        is_grid = any(
            "strokeWidth" in e.mark and e.mark["type"] == "rect" for e in self.chart.layers
        )
        scale: Json = {"zero": self._reaches_zero(name)}
        if axis.kind in ("log", "date"):
            scale = {"type": "log" if axis.kind == "log" else "utc"}
        if is_grid or (name == "x" and axis.kind in ("whole", "date", "log")):
            scale["nice"] = False
        if "point" in marks and not is_grid and not scale.get("zero"):
            scale["padding"] = 10
        ticks = {"tickCount": max(round(length / (80 if name == "x" else 50)), 3)}
        if name == "x":
            ticks["grid"] = self.chart.y.kind == "category"
        return {
            "field": name,
            "type": "temporal" if axis.kind == "date" else "quantitative",
            "title": wrap(title, length * 1.15, 2) if title else None,
            "scale": scale,
            "axis": ticks | _FORMATS[axis.kind],
            **({} if axis.kind == "date" else {"stack": None}),
        }

    def _paint(self, fields: set[str]) -> Json | None:
        if "shade" in fields:
            key = {"title": self.chart.shade, "labelExpr": _NUMBER, "direction": "horizontal"}
            return {"field": "shade", "type": "quantitative", "scale": theme.SURFACE, "legend": key}
        if "tint" in fields:
            scale = theme.TABLE | {"domain": [0, 1]}
            return {"field": "tint", "type": "quantitative", "scale": scale, "legend": None}
        return self._colours("series") | {"legend": None} if "series" in fields else None

    @property
    def _keys(self) -> list[int]:
        return sorted({self._key_of(series) for series in self.drawn["series"]})

    def _key_of(self, series: int) -> int:
        """From 1: Vega-Lite would merge a legend with a hidden one of the same domain."""
        return min(series, self.first_grey) + 1

    def _colours(self, field: str) -> Json:
        chosen = self.chart.colours
        spare = (colour for colour in theme.COLOURS if colour not in chosen.values())
        colours = [
            chosen.get(name) or next(spare, theme.GREY)
            for name in self.names["series"][: self.first_grey]
        ]
        domain = self._keys if field == "key" else self.drawn["series"]
        scale = {
            "domain": domain,
            "range": [[*colours, theme.GREY][self._key_of(n) - 1] for n in domain],
        }
        return {"field": field, "type": "nominal", "scale": scale}

    def _symbols(self) -> Json:
        symbols = dict.fromkeys(self._keys, "square")
        for kind in ("line", "point"):
            for layer in self.chart.layers:
                if layer.mark["type"] == kind:
                    keys = {self._key_of(p["series"]) for p in layer.points if "series" in p}
                    symbols |= dict.fromkeys(keys, _symbol(layer.mark))
        dotted = [key for key, symbol in symbols.items() if symbol == "circle"]
        symbols |= dict(zip(dotted, theme.SHAPES, strict=False))
        scale = {"domain": self._keys, "range": list(symbols.values())}
        return {"field": "key", "type": "nominal", "scale": scale, "legend": self._legend()}

    def _legend(self) -> Json | None:
        if len(self.chart.names["series"]) < 2:
            return None
        lengths = [
            len(self._labels()["series"][key - 1]) * theme.LETTER_WIDTH + 40 for key in self._keys
        ]
        fits = len(lengths) if sum(lengths) < self.width * self.across else 0
        columns = fits or max(int(self.width * self.across / max(lengths, default=1)), 1)
        return {"title": None, "labelExpr": "series_names[datum.value - 1]", "columns": columns}

    def _key(self) -> list[Json]:
        """A layer with no points, whose legend stands for those of all the others."""
        if not self._keys or not self._legend():
            return []
        encoding = {
            "color": self._colours("key") | {"legend": self._legend()},
            "shape": self._symbols(),
        }
        return [{"transform": [{"filter": "false"}], "mark": "point", "encoding": encoding}]


def _symbol(mark: Json) -> str:
    if mark["type"] == "point":
        return "circle"
    return _DASHED if "strokeDash" in mark else _FAINT if "opacity" in mark else _SOLID


def _rounded(value: object) -> object:
    return float(f"{value:.7g}") if isinstance(value, float) else value
