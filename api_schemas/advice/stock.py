"""A stock: where its crabs live, when they settle and spawn, and the rules that they are under."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, Tag, model_validator

from api_schemas.advice import releases
from api_schemas.advice.measures import Price
from api_schemas.advice.presets import Calendar, EffortByMonth, text_or
from api_schemas.advice.priors import Facts, Priors
from api_schemas.advice.reference_points import StockPoints
from api_schemas.base import Name, Schema, parameter, refuse, refuse_repeats
from api_schemas.days import CalendarDay
from api_schemas.quantities import calendar_year, fraction
from api_schemas.temperature import TemperatureSource

MOST_PLACES = 8


class Season(Schema):
    """Some days of every year."""

    opens: CalendarDay = parameter(..., "The first day of the season.")
    closes: CalendarDay = parameter(..., "The last day of the season, which may cross New Year.")


class StockPlace(Schema):
    """A part of a stock's waters, within which the crabs are well mixed."""

    name: Name = parameter(..., "The place's name, as fleets, losses and observations give it.")
    juveniles_settle: bool = parameter(
        True, "Whether any juveniles settle in the place. Its share of them is fitted."
    )
    females_spawn: bool = parameter(
        False, "True for the one place to which mature females move, and in which they spawn."
    )
    sanctuary: Season | None = parameter(
        None, "When a fitted share of the spawning place's mature females is out of reach."
    )
    effort_by_month: EffortByMonth | None = parameter(
        None,
        "The place's effort in each month from January, in any unit. Left out, it is that of the "
        "first fleet that fishes there, or else is spread evenly over that fleet's open days.",
    )
    price_slope: float = parameter(
        0.0, "The percent change in a month's price when its landings rise by 1%.", ge=-1, le=0
    )


class StockFleet(Schema):
    """What holds for a fleet under any rules."""

    name: releases.FleetName = parameter(..., "The fleet's name, as the rules give it.")
    place: Name | None = parameter(None, "Where the fleet fishes. Left out, in every place.")
    effort_share: float | None = parameter(
        None,
        "The fleet's share of its place's effort. Left out, it is the baseline's catch_share, or "
        "else an equal share of what is left. If no fleet has one, it is its share of the record's "
        "catch. A fleet's own catches correct it.",
        unit="fraction",
        gt=0,
        le=1,
    )
    also_called: list[Name] = parameter(
        [], "Other names that files give the fleet, such as its agency's.", max_length=20
    )
    reported_with: Name | None = parameter(
        None, "The fleet whose reported catches include those of this one."
    )
    cull_ring_mm: releases.Ring | None = releases.cull_ring("its pots have none")


class EarlierRules(Calendar):
    """The rules of some past years. A fleet that is not listed is as in today's rules."""

    until_year: int = calendar_year(..., "The last year in which these rules were in force.")


class Stock(Schema):
    """All that sets one stock of blue crabs apart from another, but for its record."""

    name: Name = parameter(..., "The stock's name, such as North Carolina.")
    temperature: TemperatureSource = parameter(
        ...,
        "The stock's water temperatures. A record's own years are used in those years, and its "
        "mean year in all others.",
    )
    places: list[StockPlace] = parameter(
        [], "The parts of the stock's waters. By default there is one.", max_length=MOST_PLACES
    )
    migration_starts: CalendarDay = parameter(
        "10-07",
        "About when mature females begin to leave for the spawning place. The day is fitted.",
        source="Aguilar et al. 2005",
    )
    recruitment_months: list[Annotated[int, Field(ge=1, le=12)]] | None = parameter(
        ...,
        "The months in which juveniles settle, at about 10 mm, where January is 1. Null has them "
        "enter on 1 January, at the widths that a winter survey finds.",
        min_length=1,
        max_length=12,
    )
    spawning: Season = parameter(..., "The days on which mature females lay eggs.")
    baseline: Calendar = parameter(..., "Today's rules, and each fleet's effort by month.")
    earlier_rules: list[EarlierRules] = parameter(
        [], "The rules of the years before today's came into force.", max_length=20
    )
    fleets: list[StockFleet] = parameter(
        [], "Each fleet's place, share of the effort and other names, if needed.", max_length=20
    )
    recreational_share: float = fraction(
        0.0, "Recreational catch, as a share of the commercial catch of males."
    )
    release_mortality: float = releases.release_mortality(releases.RELEASE_MORTALITY[0])
    sponge_release_mortality: float = releases.sponge_release_mortality(
        releases.SPONGE_RELEASE_MORTALITY[0]
    )
    assumed_juvenile_catchability: float = fraction(
        1.0,
        "The share of juveniles that the agencies take a winter survey to count, when they work "
        "out exploitation. It is not used without such a survey.",
        ge=0.01,
    )
    reference_points: StockPoints = parameter(
        StockPoints(), "The stock's targets and thresholds. Without them, no status is given."
    )
    prices: list[Price] = parameter(
        [],
        "Dockside prices, by fleet and month. Without them, no dollars are given.",
        max_length=500,
    )
    price_years: list[Annotated[int, Field(ge=1800, le=2200)]] | None = parameter(
        None, "The first and last year whose dollars the prices are in.", min_length=2, max_length=2
    )
    priors: Priors = parameter(Priors(), "What is believed of this stock's values before a fit.")
    facts: Facts = parameter(Facts(), "Widths, weights and shares that are loosely known of it.")

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        refuse_repeats("places.name", (each.name.casefold() for each in self.places))
        refuse_repeats("fleets.name", (each.name for each in self.fleets))
        refuse_repeats("recruitment_months", self.recruitment_months or [])
        refuse_repeats("earlier_rules.until_year", (each.until_year for each in self.earlier_rules))
        if not self.baseline.rules:
            refuse("baseline.rules", None, "a list of today's rules")
        if self.price_years and self.price_years[0] > self.price_years[1]:
            refuse("price_years", self.price_years, "the first year and then the last")
        spawning = [each.name for each in self.places if each.females_spawn]
        if len(self.places) > 1 and len(spawning) != 1:
            refuse("places.females_spawn", spawning, "true for exactly one place")
        if self.places and not any(each.juveniles_settle for each in self.places):
            refuse("places.juveniles_settle", False, "true for at least one place")
        for at, place in enumerate(self.places):
            if place.sanctuary and at != self.spawning_place:
                allowed = "left out, except in the place where females spawn"
                refuse(f"places[{at}].sanctuary", place.sanctuary.model_dump(), allowed)
        return self

    @property
    def all_places(self) -> list[StockPlace]:
        """A stock that lists none has one, with its own name."""
        return self.places or [StockPlace(name=self.name)]

    @property
    def place_names(self) -> list[str]:
        return [each.name for each in self.all_places]

    @property
    def spawning_place(self) -> int:
        return next((at for at, each in enumerate(self.places) if each.females_spawn), 0)

    @property
    def sanctuary(self) -> Season | None:
        return self.all_places[self.spawning_place].sanctuary

    def rules_in(self, year: int) -> Calendar:
        earlier = (each for each in self.earlier_rules if each.until_year >= year)
        return min(earlier, key=lambda each: each.until_year, default=self.baseline)


_BuiltIn: Any = Literal["chesapeake"]
NameOrStock = Annotated[
    Annotated[_BuiltIn, Tag("text")] | Annotated[Stock, Tag("Stock")], text_or("Stock")
]
