"""The crabs that a run of `population` starts with."""

from typing import Annotated, Any

from pydantic import Field

from api_schemas.base import Schema, parameter

_SURVEY = "Rains 2014, from the winter dredge surveys of 2008-2010"

Width = Annotated[float, Field(ge=1, le=300)]


def _width(default: float, description: str) -> Any:
    return parameter(default, description, unit="mm", source=_SURVEY, ge=1, le=300)


def _measured(sex: str) -> Any:
    return parameter(
        None,
        f"Measured widths, in place of the drawn ones. The {sex} are spread evenly over them.",
        unit="mm",
        min_length=1,
        max_length=1_000_000,
    )


def _sperm(default: float, description: str) -> Any:
    return parameter(default, description, unit="sperm", source="Rains 2014", ge=1, le=1e15)


class FirstCrabs(Schema):
    """Widths on 1 January. Every female starts immature, and a male by his width."""

    male_widths_mm: list[Width] | None = _measured("males")
    female_widths_mm: list[Width] | None = _measured("females")

    female_log_mean: float = parameter(
        3.1, "Mean of the natural log of a female's width in mm.", source=_SURVEY, ge=0, le=5.5
    )
    female_log_sd: float = parameter(0.4, "Its standard deviation.", source=_SURVEY, ge=0, le=2)
    female_max_mm: float = _width(70.0, "A wider female is given the next width instead.")
    female_replacement_mm: float = _width(23.2, "That width.")

    young_male_share: float = parameter(
        0.69, "The share of males in their first winter.", source=_SURVEY, ge=0, le=1
    )
    young_male_log_mean: float = parameter(
        2.6, "Mean of the natural log of such a male's width in mm.", source=_SURVEY, ge=0, le=5.5
    )
    young_male_log_sd: float = parameter(1.0, "Its standard deviation.", source=_SURVEY, ge=0, le=2)
    young_male_min_mm: float = _width(10.0, "A narrower young male is given the replacement.")
    young_male_max_mm: float = _width(70.0, "So is a wider one.")
    young_male_replacement_mm: float = _width(18.8, "That replacement.")

    older_male_mean_mm: float = _width(124.2, "Mean width of the other males.")
    older_male_sd_mm: float = parameter(
        25.4, "Its standard deviation.", unit="mm", source=_SURVEY, ge=0, le=100
    )
    older_male_max_mm: float = _width(210.0, "A wider male is given the next width instead.")
    older_male_replacement_mm: float = _width(200.0, "That width.")

    min_sperm: float = _sperm(7e8, "A mature male with a smaller store is given the replacement.")
    max_sperm: float = _sperm(6e9, "So is one with a larger store.")
    replacement_sperm: float = _sperm(1.9e9, "That replacement.")
