"""Charts of a stored result: what a model's `charts.py` draws with."""

from bluecrab.export.charts.chart import Chart
from bluecrab.export.charts.pictures import ChartMaker
from bluecrab.export.charts.points import Axis
from bluecrab.export.charts.rows import (
    Row,
    Stored,
    distinct,
    gather,
    level,
    month,
    settings,
    unbroken_years,
    where,
    words,
)
from bluecrab.export.charts.thinning import evenly

__all__ = [
    "Axis",
    "Chart",
    "ChartMaker",
    "Row",
    "Stored",
    "distinct",
    "evenly",
    "gather",
    "level",
    "month",
    "settings",
    "unbroken_years",
    "where",
    "words",
]
