"""Charts of a stored result: what a model's `charts.py` draws with."""

from bluecrab.charts.chart import Chart
from bluecrab.charts.pictures import ChartMaker
from bluecrab.charts.points import Axis
from bluecrab.charts.rows import (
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
from bluecrab.charts.thinning import evenly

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
