"""A chart as a Vega-Lite spec.

Series, panels and categories are numbers in the data. Their names are in the spec's `params`.
"""

from bluecrab.export.charts import axes, theme
from bluecrab.export.charts.axes import Json
from bluecrab.export.charts.chart import Chart, Layer
from bluecrab.export.charts.labels import placed
from bluecrab.export.charts.layout import Layout
from bluecrab.export.charts.legend import Legend, Palette, key_to_numbers
from bluecrab.export.charts.points import MOST_NAMES, Point
from bluecrab.export.charts.scales import Scale
from bluecrab.export.charts.text import printable, wrap

VERSION = "6.4"

_NOUNS = {"series": "series", "panel": "panels", "x": "columns", "y": "rows", "label": "labels"}


def to_spec(chart: Chart, width: int = theme.WIDTH, palette: Palette | None = None) -> Json:
    title = wrap(chart.title, width, 16, is_bold=True)
    layout = Layout.of(chart, width)
    key = Legend(chart, layout.beside, palette or {})
    lengths = {"x": layout.width, "y": layout.height}
    scales = {name: Scale.of(chart, name, length) for name, length in lengths.items()}
    positions = {name: axes.position(chart, name, lengths[name], scales[name]) for name in "xy"}
    layers, numbered = placed(chart, scales["x"], scales["y"])
    key_names, key_layers = key_to_numbers(numbered, layout.beside)
    names = layout.names | {"series": key.labels, "key": key_names}
    marks = [
        {
            "transform": [{"filter": {"field": "layer", "equal": number}}],
            "mark": layer.style,
            "encoding": _encoding(chart, layer, key, positions),
        }
        for number, layer in enumerate(layers)
    ]
    plot: Json = {"width": layout.width, "height": layout.height}
    plot["layer"] = marks + key.layers() + key_layers
    if chart.panel:
        header = {"title": None, "labelExpr": "panel_names[datum.value]"}
        plot = {
            "facet": {"field": "panel", "type": "ordinal", "header": header},
            "columns": layout.across,
            "spec": plot,
            "resolve": {"scale": dict.fromkeys(chart.free, "independent")},
        }
    return {
        "$schema": "https://vega.github.io/schema/vega-lite/v6.json",
        "description": printable(chart.description),
        "title": {"text": title if title[1:] else chart.title, "subtitle": _subtitle(chart, width)},
        "params": [
            {"name": f"{role}_names", "value": each} for role, each in names.items() if each
        ],
        **plot,
        "config": theme.CONFIG,
        "data": {"values": [row for each in enumerate(layers) for row in _rows(chart, key, *each)]},
    }


def _subtitle(chart: Chart, width: int) -> list[str]:
    notes = [
        f"Shows the first {most} of {len(chart.names[role]):,} {_NOUNS[role]}."
        for role, most in MOST_NAMES.items()
        if len(chart.names[role]) > most
    ]
    return wrap(" ".join([chart.description, *notes]), width, 12)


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
        scale = theme.SURFACE | ({"type": "log", "reverse": True} if chart.has("strips") else {})
        shade = {"field": "shade", "type": "quantitative"}
        encoding["fill"] = shade | {"scale": scale, "legend": legend}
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
