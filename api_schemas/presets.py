"""Calendars of rules by fleet: the dated presets, and the user's own."""

from typing import Annotated, Any, Self

from pydantic import Discriminator, Field, Tag, model_validator

from api_schemas.base import Name, Schema, parameter, refuse, refuse_repeats
from api_schemas.harvest import Regulation


class Fleet(Schema):
    name: Name = parameter(..., "The fleet's name, as the calendar's rules give it.")
    catch_share: float = parameter(
        ...,
        "The fleet's share of all the females caught. The fleets' shares must sum to 1.",
        unit="fraction",
        ge=0,
        le=1,
    )


class Calendar(Schema):
    """Who may take which crabs, and when. The model finds how hard the fleets must fish."""

    name: Name | None = parameter(None, "A name for this calendar of rules.")
    description: str | None = parameter(
        None, "What the calendar's rules cover, in words.", max_length=2000
    )
    date: Name | None = parameter(
        None, "When the calendar's rules were in force. Agencies change them yearly."
    )
    source: str | None = parameter(None, "Where the calendar's rules come from.", max_length=2000)
    fleets: list[Fleet] | None = parameter(
        None,
        "The fleets, and each one's share of the female catch. Left out, the default preset's "
        "shares are used if the rules name its fleets, and equal shares otherwise.",
        min_length=1,
        max_length=20,
    )
    rules: list[Regulation] | None = parameter(
        None,
        "Which crabs each fleet may take, and when. Left out, the default preset's rules are "
        "used. Where one fleet's rules overlap, their rates add.",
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

    name: Name = parameter(..., "The preset's name, which a request can give as its baseline.")
    description: str = parameter(..., "What the preset's rules cover, in words.")
    date: Name = parameter(
        ..., "When the preset's rules were in force. Agencies change them yearly."
    )
    source: str = parameter(..., "Where the preset's rules come from.")
    fleets: list[Fleet] = parameter(..., "The fleets, and each one's share of the female catch.")
    rules: list[Regulation] = parameter(..., "Which crabs each fleet may take, and when.")


def text_or(title: str) -> Any:
    """Tells a name from an object, so that a fault in one is not also reported of the other."""
    return Discriminator(lambda given: title if isinstance(given, dict | Schema) else "text")


_PresetName = Annotated[Name, Field(json_schema_extra={"x-allowed": "the name of a preset"})]
Baseline = Annotated[
    Annotated[_PresetName, Tag("text")] | Annotated[Calendar, Tag("Calendar")], text_or("Calendar")
]

DEFAULT_PRESET = "chesapeake-2025"
