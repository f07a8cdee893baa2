"""The pictures of a result."""

from pydantic import BaseModel

from api_schemas.base import column


class ChartLinks(BaseModel):
    svg: str
    png: str
    spec: str = column("Its Vega-Lite spec, with the data in it.")


class JobChart(BaseModel):
    name: str
    title: str
    description: str = column("One sentence, fit to be the picture's text alternative.")
    links: ChartLinks
