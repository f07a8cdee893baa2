"""Calendars of rules by fleet: the dated presets, and the user's own."""

from typing import Annotated, Any, Self

from pydantic import AfterValidator, Discriminator, Field, Tag, field_validator, model_validator

from api_schemas.advice.releases import RECREATIONAL, FleetName, Ring, cull_ring, one_spelling
from api_schemas.base import Name, Schema, parameter, refuse, refuse_repeats
from api_schemas.harvest import Regulation
from api_schemas.quantities import fraction

EVERY_PLACE = "all"


def _some_effort(by_month: list[float]) -> list[float]:
    if max(by_month) < 1e-9:
        refuse("", 0, "above zero in some month")
    return by_month


EffortByMonth = Annotated[
    list[Annotated[float, Field(ge=0, le=1e12)]],
    Field(min_length=12, max_length=12),
    AfterValidator(_some_effort),
]


class Fleet(Schema):
    """Where a fleet fishes, and how hard."""

    name: FleetName = parameter(..., "The fleet's name, as the calendar's rules give it.")
    catch_share: float | None = fraction(
        None,
        "The fleet's share of all the females caught, which is met by rescaling each fleet's "
        "effort. Give it for every fleet, summing to 1, or for none, to keep the fit's efforts.",
    )
    place: Name | None = parameter(
        None,
        f"Where the fleet fishes, or {EVERY_PLACE} for every place. A fleet of the stock keeps "
        "its own, even if it is renamed. A new fleet must give one, if the stock has several.",
    )
    effort_by_month: EffortByMonth | None = parameter(
        None,
        "The fleet's effort in each month from January, in any unit: only the proportions matter. "
        "Left out, it is that of the fleet's place.",
    )
    cull_ring_mm: Ring | None = cull_ring("they are those of the stock's fleet of this name")


class PresetFleet(Fleet):
    catch_share: float = fraction(
        ..., "About the share of all the females caught that the fleet takes at the fit's efforts."
    )


class Calendar(Schema):
    """Who may take which crabs, and when. The fit says how hard the fleets fish."""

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
        "Where each fleet fishes, and its share of the female catch. Left out, or left as the "
        "preset of this calendar's name has them, the fleets fish at the fit's efforts.",
        min_length=1,
        max_length=20,
    )
    rules: list[Regulation] | None = parameter(
        None,
        "Which crabs each fleet may take, and when. Left out, the stock's own rules are "
        "used. Rules of one fleet that overlap do not add: a crab may be taken on a day or not. "
        f"Those of the fleet {RECREATIONAL} are the recreational fishers', who otherwise follow "
        "the other fleets' rules for males.",
        min_length=1,
        max_length=200,
    )

    @field_validator("rules")
    @classmethod
    def _in_one_spelling(cls, rules: list[Regulation] | None) -> list[Regulation] | None:
        return rules and [
            x.model_copy(update={"fleet": one_spelling(x.fleet)}) if x.fleet else x for x in rules
        ]

    @model_validator(mode="after")
    def _shares_make_a_whole(self) -> Self:
        if self.fleets:
            refuse_repeats("fleets.name", (fleet.name for fleet in self.fleets))
            shares = [each.catch_share for each in self.fleets if each.catch_share is not None]
            if shares and None in (x.catch_share for x in self.fleets if x.name != RECREATIONAL):
                refuse("fleets.catch_share", None, "given for every fleet, or for none")
            if shares and abs(sum(shares) - 1) > 0.011:
                refuse("fleets.catch_share", round(sum(shares), 6), "shares that sum to 1")
        return self


class Preset(Calendar):
    """A calendar with nothing left out. Give its name as a `baseline`, or edit it and give that."""

    name: Name = parameter(..., "The preset's name, which a request can give as its baseline.")
    description: str = parameter(..., "What the preset's rules cover, in words.")
    date: Name = parameter(
        ..., "When the preset's rules were in force. Agencies change them yearly."
    )
    source: str = parameter(..., "Where the preset's rules come from.")
    fleets: list[PresetFleet] = parameter(  # type: ignore[assignment]
        ..., "The fleets, and about each one's share of the female catch."
    )
    rules: list[Regulation] = parameter(..., "Which crabs each fleet may take, and when.")


def text_or(title: str) -> Any:
    """Tells a name from an object, so that a fault in one is not also reported of the other."""
    return Discriminator(lambda given: title if isinstance(given, dict | Schema) else "text")


_PresetName = Annotated[Name, Field(json_schema_extra={"x-allowed": "the name of a preset"})]
Baseline = Annotated[
    Annotated[_PresetName, Tag("text")] | Annotated[Calendar, Tag("Calendar")], text_or("Calendar")
]
