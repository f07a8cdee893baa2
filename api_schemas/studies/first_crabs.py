"""The crabs that a run of `population` starts with."""

from functools import partial
from typing import Annotated, Any

from pydantic import Field

from api_schemas.base import Schema, parameter

_SURVEY = "Rains 2014, from the winter dredge surveys of 2008-2010"

Width = Annotated[float, Field(ge=1, le=300)]

_log_mean = partial(parameter, source=_SURVEY, ge=0, le=5.5)
_log_sd = partial(parameter, source=_SURVEY, ge=0, le=2)


def _width(default: float, description: str) -> Any:
    return parameter(default, description, unit="mm", source=_SURVEY, ge=1, le=300)


def _measured(sex: str) -> Any:
    return parameter(
        None,
        f"Measured carapace widths of {sex}, to use in place of random ones. The starting {sex} "
        "are spread evenly over these widths.",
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

    female_log_mean: float = _log_mean(
        3.1, "Mean of the natural log of a starting female's width in mm."
    )
    female_log_sd: float = _log_sd(
        0.4, "Standard deviation of the natural log of a starting female's width in mm."
    )
    female_max_mm: float = _width(
        70.0,
        "The largest width drawn for a starting female. A wider one is given "
        "female_replacement_mm instead.",
    )
    female_replacement_mm: float = _width(
        23.2, "The width given to a starting female whose drawn width is above female_max_mm."
    )

    young_male_share: float = parameter(
        0.69,
        "The share of starting males that are young, meaning in their first winter.",
        source=_SURVEY,
        ge=0,
        le=1,
    )
    young_male_log_mean: float = _log_mean(
        2.6, "Mean of the natural log of the width in mm of a male in his first winter."
    )
    young_male_log_sd: float = _log_sd(
        1.0,
        "Standard deviation of the natural log of the width in mm of a male in his first winter.",
    )
    young_male_min_mm: float = _width(
        10.0,
        "The smallest width drawn for a male in his first winter. A narrower one is given "
        "young_male_replacement_mm instead.",
    )
    young_male_max_mm: float = _width(
        70.0,
        "The largest width drawn for a male in his first winter. A wider one is given "
        "young_male_replacement_mm instead.",
    )
    young_male_replacement_mm: float = _width(
        18.8,
        "The width given to a young male whose drawn width is outside young_male_min_mm to "
        "young_male_max_mm.",
    )

    older_male_mean_mm: float = _width(
        124.2, "Mean width of starting males that are past their first winter."
    )
    older_male_sd_mm: float = parameter(
        25.4,
        "Standard deviation of the width of starting males that are past their first winter.",
        unit="mm",
        source=_SURVEY,
        ge=0,
        le=100,
    )
    older_male_max_mm: float = _width(
        210.0,
        "The largest width drawn for an older male. A wider one is given "
        "older_male_replacement_mm instead.",
    )
    older_male_replacement_mm: float = _width(
        200.0, "The width given to an older male whose drawn width is above older_male_max_mm."
    )

    min_sperm: float = _sperm(
        7e8,
        "The smallest sperm store drawn for a male who starts mature. One with less is given "
        "replacement_sperm instead.",
    )
    max_sperm: float = _sperm(
        6e9,
        "The largest sperm store drawn for a male who starts mature. One with more is given "
        "replacement_sperm instead.",
    )
    replacement_sperm: float = _sperm(
        1.9e9,
        "The sperm store given to a starting male whose drawn store is outside min_sperm to "
        "max_sperm.",
    )
