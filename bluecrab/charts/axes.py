"""An axis in Vega-Lite: its scale, its ticks, and how its numbers are written."""

import datetime
from typing import Any

from bluecrab.charts.chart import Chart
from bluecrab.charts.points import Axis
from bluecrab.charts.text import wrap

Json = dict[str, Any]

NUMBER = (
    "datum.label == '' ? ''"
    " : abs(datum.value) >= 1e13 || datum.value && abs(datum.value) < 1e-6"
    " ? format(datum.value, '.3~e')"
    " : abs(datum.value) >= 1e9 ? format(datum.value / 1e9, ',~r') + ' bn'"
    " : abs(datum.value) >= 1e6 ? format(datum.value / 1e6, '~r') + ' M'"
    " : format(datum.value, ',~r')"
)
_LABELS = {
    "number": NUMBER,
    "log": NUMBER,
    "whole": "datum.value % 1 ? '' : format(datum.value, 'd')",
    "percent": "format(datum.value, '.4~p')",
    "change": "datum.value ? format(datum.value, '+.4~p') : '0'",
}


def reaches_zero(chart: Chart, name: str) -> bool:
    axis: Axis = getattr(chart, name)
    return name == "y" if axis.zero is None else axis.zero


def position(chart: Chart, name: str, length: int) -> Json:
    """The encoding of "x" or "y", for a panel with this many pixels along it."""
    axis: Axis = getattr(chart, name)
    encoding = {"field": name, "title": axis.title and wrap(axis.title, length * 1.15, 2)}
    if axis.kind == "category":
        return encoding | _categories(chart, name)
    count = max(round(length / (80 if name == "x" else 50)), 3)
    ticks: Json = {"tickCount": count, "grid": name == "y" or chart.y.kind == "category"}
    scale = _scale(chart, name, count)
    if axis.kind == "date":
        ticks |= _date_ticks(chart, count)
        return encoding | {"type": "temporal", "scale": scale, "axis": ticks}
    ticks["labelExpr"] = _LABELS[axis.kind]
    if axis.kind == "whole":
        ticks["tickMinStep"] = 1
    return encoding | {"type": "quantitative", "scale": scale, "axis": ticks, "stack": None}


def _categories(chart: Chart, name: str) -> Json:
    axis: Json = {"labelExpr": f"{name}_names[datum.value]", "labelAngle": 0, "ticks": False}
    if name == "y":  # centres a name of two lines
        axis["labelOffset"] = {"expr": "-6.5 * (length(y_names[datum.value] || '') - 1)"}
    scale: Json = {"type": "band", "paddingInner": 0.3, "paddingOuter": 0.15}
    if chart.has("table"):
        axis |= {"domain": False, "orient": "top" if name == "x" else "left"}
        scale = {}
    elif name == "y":
        axis["grid"] = not chart.has("bars")
        if chart.side_by_side:
            axis |= {"grid": True, "tickBand": "extent"}  # lines between the rows, not along them
            scale = {"type": "band", "paddingInner": 0, "paddingOuter": 0}
    return {"type": "ordinal", "scale": scale, "axis": axis}


def _scale(chart: Chart, name: str, ticks: int) -> Json:
    kind = getattr(chart, name).kind
    if chart.has("cells"):
        return {"type": "log" if kind == "log" else "linear", "nice": False, "zero": False}
    fitted = {"nice": False, "padding": 12 if chart.has("dots") else 0}
    if kind in ("log", "date"):
        return {"type": "log" if kind == "log" else "utc"} | fitted
    if reaches_zero(chart, name) or name == "y":
        return {"zero": reaches_zero(chart, name), "nice": ticks}
    return {"zero": False} | fitted


def _date_ticks(chart: Chart, count: int) -> Json:
    dates = [point["x"] for layer in chart.layers for point in layer.points if "x" in point]
    first, last = (datetime.date.fromisoformat(end(dates)) for end in (min, max))
    days = (last - first).days
    if days >= 90:
        return {"format": "%b %Y", "tickCount": min(count, days // 30)}
    if days >= 3:
        return {"format": "%-d %b %Y", "tickCount": min(count, days)}
    return {"format": "%-d %b %Y", "tickCount": "day"}
