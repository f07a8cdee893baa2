"""What comes with a stock that is built in."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from api_schemas.advice.presets import Preset
from api_schemas.advice.stock import Stock
from api_schemas.survey import SurveyYear


class CatchPattern(NamedTuple):
    """How the catch and effort of some years fell among places, and in each among months."""

    first_year: int
    last_year: int
    share_of_pounds: tuple[float, ...]
    percent_of_catch: tuple[tuple[float, ...], ...]
    percent_of_effort: tuple[tuple[float, ...], ...]


class BuiltIn(NamedTuple):
    stock: Stock
    presets: Sequence[Preset]
    survey: Sequence[SurveyYear]
    survey_caveat: str

    patterns: Sequence[CatchPattern]
    """They stand in where no landings by month are given."""

    patterns_caveat: str
    stored_fit: Path

    winter_kill: Mapping[str, float]
    """By place, the share of adults that die in a cold winter."""
