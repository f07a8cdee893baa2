"""The look of every chart."""

from typing import Any

# Okabe and Ito (2008), for readers with any common colour blindness. Their yellow is too pale for
# a line, so Tol's wine stands in.
BLUE, ORANGE, GREEN, RED = "#0072b2", "#e69f00", "#009e73", "#d55e00"
PINK, SKY, WINE = "#cc79a7", "#56b4e9", "#882255"
INK, SLATE, GREY, PALE = "#1c2733", "#55616e", "#aab2bb", "#e6e9ed"

COLOURS = (BLUE, ORANGE, GREEN, PINK, SKY, RED, WINE, INK)
SHAPES = (
    "circle",
    "square",
    "triangle-up",
    "diamond",
    "triangle-down",
    "cross",
    "triangle-right",
    "triangle-left",
)
SURFACE = {"scheme": "viridis"}
TINT = {"type": "quantitative", "scale": {"domain": [0, 1], "range": ["#f3f7fa", "#7fbde6"]}}

# In the legend. Of a series' several marks, the last named here is shown.
SYMBOLS = {
    "faint": "M-1.7,-.12H1.7V.12H-1.7Z",
    "dashed": "M-1.7,-.27H-.35V.27H-1.7ZM.35,-.27H1.7V.27H.35Z",
    "line": "M-1.7,-.27H1.7V.27H-1.7Z",
    "dots": "circle",
}

_LINE = {"type": "line", "order": False}  # as the rows come, for a path that doubles back
_DX, _DY = {"expr": "datum.dx"}, {"expr": "datum.dy"}
_GUIDE = {"type": "rule", "color": SLATE}
_GUIDE_TEXT = {"type": "text", "color": SLATE, "align": "left", "dx": 6}
MARKS: dict[str, dict[str, Any]] = {
    "line": _LINE,
    "dashed": _LINE | {"strokeDash": [6, 4]},
    "faint": _LINE | {"strokeWidth": 0.8, "opacity": 0.7},
    "speck": {"type": "point", "size": 24},
    "band": {"type": "area", "opacity": 0.18},
    "steps": {"type": "area", "interpolate": "step"},
    "dots": {"type": "point"},
    "intervals": {"type": "rule", "color": BLUE, "strokeWidth": 1.5},
    "bars": {"type": "bar"},
    "classes": {"type": "rect"},
    "cells": {"type": "rect", "x2Offset": 0.8, "y2Offset": -0.8},  # they overlap, to hide the seams
    "strips": {"type": "rect", "x2Offset": 0.8},
    "table": {"type": "rect", "stroke": "white", "strokeWidth": 2},
    "table text": {"type": "text", "fontSize": 12},
    "labels": {
        "type": "text",
        "fontWeight": "bold",
        "align": {"expr": "datum.align"},
        "dx": _DX,
        "dy": _DY,
        "lineBreak": "\n",
    },
    "leaders": _GUIDE | {"strokeWidth": 0.6, "x2Offset": _DX, "y2Offset": _DY},
    "guide": _GUIDE,
    "guide dashes": _GUIDE | {"strokeDash": [5, 4]},
    "guide tint": {"type": "rect", "opacity": 0.13},
    "guide room": {"type": "text"},
    "guide corner": _GUIDE_TEXT,
    "guide text x": _GUIDE_TEXT | {"y": -10, "dx": _DX, "dy": _DY, "align": "center"},
    "guide text y": _GUIDE_TEXT | {"x": "width", "dy": _DY, "lineBreak": "\n"},
}

WIDTH = 720
PHONE_WIDTH = 350
FONT_SIZE = 11.5
LINE_HEIGHT = 14

CONFIG: dict[str, Any] = {
    # vl-convert measures text in its own Liberation Sans, whose widths are those of the other two.
    "font": "Liberation Sans, Arial, Helvetica, sans-serif",
    "background": "white",
    "padding": 12,
    "aria": False,  # the description is the text alternative; a label on each mark is slow
    "view": {"stroke": None},
    "facet": {"spacing": 22},
    "title": {
        "anchor": "start",
        "frame": "bounds",
        "color": INK,
        "fontSize": 16,
        "lineHeight": 20,
        "offset": 14,
        "subtitleColor": SLATE,
        "subtitleFontSize": 12,
        "subtitleLineHeight": 16,
        "subtitlePadding": 6,
    },
    "axis": {
        "domainColor": GREY,
        "gridColor": PALE,
        "tickColor": GREY,
        "labelColor": SLATE,
        "labelFontSize": FONT_SIZE,
        "labelLineHeight": LINE_HEIGHT,
        "labelLimit": 0,
        "labelPadding": 4,
        "labelSeparation": 6,
        "titleColor": INK,
        "titleFontSize": 12,
        "titleFontWeight": "normal",
        "titlePadding": 8,
    },
    "axisY": {"domain": False, "ticks": False, "labelPadding": 8, "maxExtent": 400},
    "header": {
        "labelColor": INK,
        "labelFontSize": 12,
        "labelFontWeight": "bold",
        "labelPadding": 6,
    },
    "legend": {
        "orient": "bottom",
        "columnPadding": 18,
        "gradientLength": 220,
        "labelSeparation": 6,
        "gradientThickness": 10,
        "labelColor": INK,
        "labelFontSize": 12,
        "labelLimit": 0,
        "layout": {"bottom": {"margin": 14, "direction": "vertical"}},
        "labelOffset": 9,
        "rowPadding": 4,
        "symbolLimit": 0,
        "symbolOpacity": 1,
        "symbolSize": 90,
        "symbolStrokeWidth": 0,
        "titleColor": INK,
        "titleFontSize": 12,
        "titleFontWeight": "normal",
        "titleLimit": 0,
    },
    "mark": {"color": BLUE},
    "line": {"strokeWidth": 2, "strokeJoin": "round"},
    "point": {"filled": True, "opacity": 1},
    "text": {"color": INK, "fontSize": FONT_SIZE, "lineHeight": LINE_HEIGHT},
}
