"""A chart as a Vega-Lite spec.

Series, panels and categories are numbers in the data. Their names are in the spec's `params`.
"""

import dataclasses
import math

from bluecrab.charts import axes, theme
from bluecrab.charts.axes import Json
from bluecrab.charts.chart import Chart, Layer
from bluecrab.charts.legend import Legend
from bluecrab.charts.points import MOST_NAMES, Point
from bluecrab.charts.text import placed, short, wrap

VERSION = "6.4"

_NOUNS = {"series": "series", "panel": "panels", "x": "columns", "y": "rows"}


def to_spec(chart: Chart) -> Json:
    key, panels = Legend(chart), len(chart.drawn("panel")) or 1
    across = min(chart.across or (2 if panels in (2, 4) else 3), panels)
    width, height = _panel_size(chart, across, math.ceil(panels / across))
    layers = [_with_room_for_labels(chart, layer, width, height) for layer in chart.layers]
    layers = [layer for layer in layers if layer.points]
    positions = {"x": axes.position(chart, "x", width), "y": axes.position(chart, "y", height)}
    marks = [
        {
            "transform": [{"filter": {"field": "layer", "equal": number}}],
            "mark": layer.style,
            "encoding": _encoding(chart, layer, key, positions),
        }
        for number, layer in enumerate(layers)
    ]
    plot: Json = {"width": width, "height": height, "layer": marks + key.layers()}
    if chart.panel:
        header = {"title": None, "labelExpr": "panel_names[datum.value]"}
        plot = {
            "facet": {"field": "panel", "type": "ordinal", "header": header},
            "columns": across,
            "spec": plot,
            "resolve": {"scale": dict.fromkeys(chart.free, "independent")},
        }
    return {
        "$schema": "https://vega.github.io/schema/vega-lite/v6.json",
        "description": short(chart.description, 400),
        "title": {"text": chart.title, "subtitle": _subtitle(chart)},
        "params": _names(chart, key, width),
        **plot,
        "config": theme.CONFIG,
        "data": {"values": [row for each in enumerate(layers) for row in _rows(chart, key, *each)]},
    }


def _row_height(chart: Chart) -> int:
    """Of a category. A few have room for names of two lines."""
    height = 30 if len(chart.drawn("y")) < 16 else 17
    return (
        max(height, 10 * min(len(chart.drawn("series")), 10) + 10) if chart.side_by_side else height
    )


def _row_names(chart: Chart) -> list[list[str]]:
    names = list(chart.names["y"])[: MOST_NAMES["y"]]
    return [wrap(name, *((190, 2) if _row_height(chart) >= 30 else (260, 1))) for name in names]


def _panel_size(chart: Chart, across: int, down: int) -> tuple[int, int]:
    """Such that the whole comes to about the theme's width."""
    longest = max((len(line) for name in _row_names(chart) for line in name), default=0)
    left = longest * 0.9 * theme.LETTER_WIDTH + 10 if longest else 60 if chart.y.title else 40
    right = 70 if chart.has("guide text y") else 0
    gap = 22 + (left if chart.free == "y" else 0)
    width = round((theme.WIDTH - left + gap) / across - gap - right)
    if chart.y.kind == "category":
        return width, max(_row_height(chart) * len(chart.drawn("y")), 48)
    return width, {1: 300 if across == 1 else 250, 2: 180}.get(down, 125)


def _subtitle(chart: Chart) -> list[str]:
    notes = [
        f"Shows the first {most} of {len(chart.names[role]):,} {_NOUNS[role]}."
        for role, most in MOST_NAMES.items()
        if len(chart.names[role]) > most
    ]
    return wrap(" ".join([chart.description, *notes]), theme.WIDTH * 1.08, 4)


def _names(chart: Chart, key: Legend, width: int) -> list[Json]:
    given = {role: list(chart.names[role])[:most] for role, most in MOST_NAMES.items()}
    names = {
        "series": key.labels,
        "panel": [wrap(name, width * 0.95, 2) for name in given["panel"]],
        "x": [wrap(name, width / len(given["x"]), 3) for name in given["x"]],
        "y": _row_names(chart),
    }
    return [{"name": f"{role}_names", "value": each} for role, each in names.items() if each]


def _with_room_for_labels(chart: Chart, layer: Layer, width: int, height: int) -> Layer:
    if layer.kind != "labels":
        return layer
    points = [point for each in chart.layers for point in each.points]
    points += [{name: 0} for name in "xy" if axes.reaches_zero(chart, name)]
    return dataclasses.replace(layer, points=placed(layer.points, points, width, height))


def _encoding(chart: Chart, layer: Layer, key: Legend, positions: Json) -> Json:
    fields, mark = layer.points[0], layer.style["type"]
    encoding = {name: positions[name] for name in "xy" if name in fields}
    encoding |= {name: {"field": name} for name in ("x2", "y2") if name in fields}
    if mark == "text":
        return encoding | {"text": {"field": "text"}}
    if "line" in fields:
        encoding["detail"] = {"field": "line"}
    if "series" in fields:
        encoding["stroke" if mark in ("line", "rule") else "fill"] = key.paint()
        if layer.kind == "dots":
            encoding["shape"] = key.shape()
        if chart.side_by_side:
            encoding["yOffset"] = {"field": "series", "scale": {"paddingOuter": 0.5}}
    if "shade" in fields:
        legend = {"title": chart.shade, "labelExpr": axes.NUMBER, "type": "gradient"}
        encoding["fill"] = theme.SURFACE | {"field": "shade", "legend": legend}
    if "tint" in fields:
        encoding["fill"] = theme.TINT | {"field": "tint", "legend": None}
    return encoding


def _rows(chart: Chart, key: Legend, number: int, layer: Layer) -> list[Point]:
    points = layer.points
    if layer.is_guide and chart.panel:
        points = [point | {"panel": each} for each in chart.drawn("panel") for point in points]
    if key.is_crowded:  # the grey ones go underneath
        points = sorted(points, key=lambda point: -point.get("series", 0))
    if layer.kind == "dots" and "series" in points[0]:
        points = [point | {"entry": key.entry(point["series"])} for point in points]
    return [
        {"layer": number}
        | {name: float(f"{v:.7g}") if isinstance(v, float) else v for name, v in point.items()}
        for point in points
    ]
