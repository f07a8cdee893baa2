"""Calendars of rules by fleet: the dated presets, and the user's own."""

from typing import Annotated, Any, Self

from pydantic import Discriminator, Field, Tag, model_validator

from api_schemas.base import Name, Schema, parameter, refuse, refuse_repeats
from api_schemas.harvest import Regulation


class Fleet(Schema):
    name: Name = parameter(..., "As the rules name it.")
    catch_share: float = parameter(
        ..., "Its share of the females caught. Shares sum to 1.", unit="fraction", ge=0, le=1
    )


class Calendar(Schema):
    """Who may take which crabs, and when. How hard they fish is solved for."""

    name: Name | None = parameter(None, "What to call it.")
    description: str | None = parameter(None, "What it holds.", max_length=2000)
    date: Name | None = parameter(None, "When it was in force. Rules change yearly.")
    source: str | None = parameter(None, "Where its rules come from.", max_length=2000)
    fleets: list[Fleet] | None = parameter(
        None,
        "By default the default preset's shares, if the rules name its fleets; else equal shares.",
        min_length=1,
        max_length=20,
    )
    rules: list[Regulation] | None = parameter(
        None,
        "By default the default preset's. Rules of one fleet that overlap add.",
        min_length=1,
        max_length=200,
    )

    @model_validator(mode="after")
    def _shares_make_a_whole(self) -> Self:
        if self.fleets:
            refuse_repeats("fleets.name", (fleet.name for fleet in self.fleets))
            total = sum(fleet.catch_share for fleet in self.fleets)
            if abs(total - 1) > 0.011:
                refuse("fleets.catch_share", round(total, 6), "shares that sum to 1")
        return self


class Preset(Calendar):
    """A calendar with nothing left out. Give its name as a `baseline`, or edit it and give that."""

    name: Name = parameter(..., "What to call it.")
    description: str = parameter(..., "What it holds.")
    date: Name = parameter(..., "When it was in force. Rules change yearly.")
    source: str = parameter(..., "Where its rules come from.")
    fleets: list[Fleet] = parameter(..., "Each fleet's share of the catch.")
    rules: list[Regulation] = parameter(..., "Which crabs each fleet may take, and when.")


def text_or(title: str) -> Any:
    """Tells a name from an object, so that a fault in one is not also reported of the other."""
    return Discriminator(lambda given: title if isinstance(given, dict | Schema) else "text")


_PresetName = Annotated[Name, Field(json_schema_extra={"x-allowed": "the name of a preset"})]
Baseline = Annotated[
    Annotated[_PresetName, Tag("text")] | Annotated[Calendar, Tag("Calendar")], text_or("Calendar")
]

DEFAULT_PRESET = "chesapeake-2025"
