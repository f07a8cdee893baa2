"""The look of every chart."""

from typing import Any

# Okabe and Ito (2008), for readers with any common colour blindness. Their yellow is too pale for
# a line, so Tol's wine stands in.
BLUE, ORANGE, GREEN, RED = "#0072b2", "#e69f00", "#009e73", "#d55e00"
PINK, SKY, WINE = "#cc79a7", "#56b4e9", "#882255"
INK, SLATE, GREY, PALE = "#1c2733", "#55616e", "#aab2bb", "#e6e9ed"

COLOURS = (BLUE, ORANGE, GREEN, PINK, SKY, RED, WINE, INK)
SHAPES = ("circle", "square", "triangle-up", "diamond", "triangle-down", "cross", "triangle-right")
SURFACE = {"scheme": "viridis"}
TABLE = {"range": ["#f7fafc", "#7fbde6"]}  # pale enough to write on

WIDTH = 720
LETTER_WIDTH = 6.2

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
        "labelFontSize": 11.5,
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
        "gradientLength": 260,
        "gradientThickness": 10,
        "labelColor": INK,
        "labelFontSize": 12,
        "labelLimit": 0,
        "rowPadding": 4,
        "symbolOpacity": 1,
        "symbolSize": 90,
        "symbolStrokeWidth": 0,
        "titleColor": INK,
        "titleFontSize": 12,
        "titleFontWeight": "normal",
        "titleLimit": 0,
    },
    "line": {"strokeWidth": 2, "strokeJoin": "round"},
    "point": {"filled": True, "opacity": 1, "size": 70},
    "text": {"color": INK, "fontSize": 11.5},
}
