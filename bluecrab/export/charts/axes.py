"""An axis in Vega-Lite: its scale, its ticks, and how its numbers are written."""

import datetime
from typing import Any

from bluecrab.export.charts.chart import Chart
from bluecrab.export.charts.points import Axis
from bluecrab.export.charts.scales import DOT_PADDING, Scale, reaches_zero, tick_count
from bluecrab.export.charts.text import wrap
from bluecrab.export.charts.theme import LINE_HEIGHT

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
    "dollars": "format(datum.value, '$.4~s')",
    "change": "datum.value ? format(datum.value, '+.4~p') : '0'",
}


def position(chart: Chart, name: str, length: int, fixed: Scale | None) -> Json:
    """The encoding of "x" or "y", for a panel with this many pixels along it."""
    axis: Axis = getattr(chart, name)
    encoding = {"field": name, "title": axis.title and wrap(axis.title, length + 14, 12)}
    if axis.kind == "category":
        return encoding | _categories(chart, name)
    count = tick_count(name, length)
    ticks: Json = {"tickCount": count, "grid": name == "y" or chart.y.kind == "category"}
    scale = _scale(chart, name, count)
    if fixed:
        scale |= {"domain": [fixed.least, fixed.most], "padding": fixed.padding, "nice": False}
    if axis.kind == "date":
        ticks |= _date_ticks(chart, count)
        return encoding | {"type": "temporal", "scale": scale, "axis": ticks}
    ticks["labelExpr"] = _LABELS[axis.kind]
    if axis.kind == "whole":
        ticks["tickMinStep"] = 1
    return encoding | {"type": "quantitative", "scale": scale, "axis": ticks, "stack": None}


def _categories(chart: Chart, name: str) -> Json:
    axis: Json = {"labelExpr": f"{name}_names[datum.value]", "labelAngle": 0, "ticks": False}
    # Vega places a name's first line, and lets the others hang below it.
    overhang = f"{LINE_HEIGHT} * (length({name}_names[datum.value] || 'a') - 1)"
    if name == "y":
        axis["labelOffset"] = {"expr": f"-{overhang} / 2"}
    elif chart.has("table"):
        axis["labelPadding"] = {"expr": f"4 + {overhang}"}
    scale: Json = {"type": "band", "paddingInner": 0.3, "paddingOuter": 0.15}
    if chart.has("table"):
        axis |= {"domain": False, "orient": "top" if name == "x" else "left"}
        scale = {}
    elif chart.has("strips"):
        scale["paddingInner"] = scale["paddingOuter"] = 0.08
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
    fitted = {"nice": False, "padding": DOT_PADDING * chart.has("dots")}
    if kind in ("log", "date"):
        return {"type": "log" if kind == "log" else "utc"} | fitted
    if reaches_zero(chart, name) or name == "y":
        return {"zero": reaches_zero(chart, name), "nice": ticks}
    return {"zero": False} | fitted


def _date_ticks(chart: Chart, count: int) -> Json:
    dates = [point["x"] for layer in chart.layers for point in layer.points if "x" in point]
    first, last = (datetime.date.fromisoformat(end(dates)) for end in (min, max))
    days = (last - first).days
    if chart.has("strips"):
        return {"format": "%b", "tickCount": "month"} if days >= 60 else {"format": "%-d %b"}
    if days >= 90:
        return {"format": "%b %Y", "tickCount": min(count, days // 30)}
    if days >= 3:
        return {"format": "%-d %b %Y", "tickCount": min(count, days)}
    return {"format": "%-d %b %Y", "tickCount": "day"}
