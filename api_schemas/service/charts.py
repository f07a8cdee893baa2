"""The pictures of a result."""

from pydantic import BaseModel

from api_schemas.base import Schema, column, parameter


class ChartOptions(Schema):
    narrow: bool = parameter(
        False, "Draws the chart to a phone's width, with text of the same size."
    )


class ChartLinks(BaseModel):
    svg: str = column("The address of the chart as an SVG image.")
    png: str = column("The address of the chart as a PNG image.")
    spec: str = column(
        "The address of the chart's Vega-Lite specification, which includes its data."
    )


class JobChart(BaseModel):
    name: str = column("The chart's name, as used in addresses.")
    title: str = column("The title drawn above the chart.")
    description: str = column(
        "One sentence that describes the chart, fit to be its text alternative."
    )
    links: ChartLinks = column("The addresses of the chart in each format.")
