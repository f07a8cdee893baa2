"""The simulated stock: how a winter's survey becomes crabs, and what is assumed on the way."""

from typing import Any

from api_schemas.advice.bay_fit import FitSource, Observations
from api_schemas.advice.measures import AssumedTrips, Market, Price, TripsSource
from api_schemas.advice.reference_points import StockPoints
from api_schemas.advice.releases import RING_WIDTH_RATIO, SPONGE_DAYS, Releases
from api_schemas.base import Request, Result, Schema, column, parameter, row
from api_schemas.biology import LifeCycle, Mating
from api_schemas.quantities import calendar_year, fraction, level_used, yearly_rate
from api_schemas.survey import SurveySource
from api_schemas.temperature import TemperatureSource

ASSUMED = "An assumption"
ABOUT_BAY = "What is assumed in order to turn the survey's counts into crabs, and about the fleets."
_DREDGE = "Rains 2014, from the winter dredge surveys of 2008-2010"
_FITTED = "Left out, it is fitted."
MALE_WEIGHT_EXPONENT = 2.7  # assumed: a male's weight grows more nearly as his volume


def _rate(of_whom: str) -> Any:
    description = f"Instantaneous natural mortality of {of_whom}. {_FITTED}"
    return yearly_rate(None, description, le=20)


class BayBiology(LifeCycle):
    """How the crabs grow, mature, lay eggs and die. What is fitted is null by default.

    A value that is given is held in every draw of the fit.
    """

    natural_mortality: float | None = _rate("all crabs")  # type: ignore[assignment]
    molt_speed: float | None = parameter(  # type: ignore[assignment]
        None,
        f"How fast crabs grow: the degree-days needed to molt are divided by this. {_FITTED}",
        ge=0.01,
        le=10,
    )
    female_maturity_width_mm: float | None = parameter(  # type: ignore[assignment]
        None,
        f"The width, before a molt, from which half of females mature. {_FITTED}",
        unit="mm",
        ge=10,
        le=300,
    )
    weight_coefficient_g: float | None = parameter(  # type: ignore[assignment]
        None,
        "A crab of either sex weighs this times its width in mm to the power weight_exponent. Left "
        "out, each sex's weight is fitted.",
        unit="g",
        gt=0,
        le=0.01,
    )
    weight_exponent: float | None = parameter(  # type: ignore[assignment]
        None,
        "The power of width that weight follows, in both sexes. Left out, it is Rains's "
        f"{LifeCycle().weight_exponent} for females and an assumed {MALE_WEIGHT_EXPONENT} for "
        "males.",
        ge=1,
        le=3.2,
    )
    juvenile_mortality: float | None = _rate("juveniles and immature females")
    female_mortality: float | None = _rate("mature females")
    male_mortality: float | None = _rate("males of 60 mm or more")
    large_male_wait: float | None = parameter(
        None,
        f"How many times longer than Rains's a male over 120 mm waits between molts. {_FITTED}",
        ge=0.1,
        le=100,
    )


class SpawningBiology(Mating, BayBiology):
    """The stock's biology, with the mating that decides how many eggs are fertilised."""


class Bay(Schema):
    """What the survey does not say. Juveniles are crabs under 60 mm wide, and adults are the rest.

    What is fitted is null by default, and a value that is given is held in every draw of the fit.
    """

    juvenile_catchability: float | None = fraction(
        None,
        f"The share of the juveniles that a winter survey counts. {_FITTED} Exploitation always "
        "uses the stock's assumed_juvenile_catchability.",
        ge=0.01,
    )
    juvenile_female_share: float = fraction(
        0.5, "The share of juveniles that are female.", source=ASSUMED, ge=0.01
    )
    juvenile_width_log_mean: float = parameter(
        3.1, "Mean of the natural log of a juvenile's width in mm.", source=_DREDGE, ge=1, le=4
    )
    juvenile_width_log_sd: float = parameter(
        0.4,
        "Standard deviation of the natural log of a juvenile's width in mm.",
        source=_DREDGE,
        ge=0.01,
        le=1,
    )

    male_effort: float = parameter(
        1.0, "Multiplies the fleets' fitted effort on males.", source=ASSUMED, ge=0, le=20
    )
    recreational_share: float | None = fraction(
        None,
        "Recreational catch, as a share of the commercial catch of males, in place of the stock's.",
    )
    max_fishing_mortality: float = parameter(
        20.0,
        "The highest fishing mortality that the fleets can exert, as a rate over a whole year. A "
        "catch that needs more is reduced, and the result says so.",
        unit="per year",
        source=ASSUMED,
        ge=0.1,
        le=200,
    )
    broods_per_season: float = parameter(
        2.0,
        "The broods of a mature female that is in the spawning place all the season. It "
        "scales the number of eggs, and the share of females that a ban on sponge crabs spares.",
        source=ASSUMED,
        ge=0.1,
        le=20,
    )
    sponge_days: float | None = parameter(
        None,
        f"How long a female carries each brood. Left out, it is about {SPONGE_DAYS[0]:g}.",
        unit="days",
        source="An assumption: the eggs hatch in about two weeks (Hester 1983)",
        ge=1,
        le=60,
    )
    ring_width_ratio: float | None = parameter(
        None,
        "The width from which a pot holds half of the males, over the diameter of its cull rings. "
        f"Left out, it is about {RING_WIDTH_RATIO[0]:g}.",
        source="Half of 127 mm males are held by a ring of between 58.7 and 60.3 mm (Rudershausen "
        "and Hightower 2016, from its abstract)",
        ge=1,
        le=4,
    )
    mesh_width_mm: float = parameter(
        100.0,
        "The width from which a pot with no cull ring holds half of the hard crabs. Peeler pots "
        "hold crabs two thirds as wide.",
        unit="mm",
        source=ASSUMED,
        ge=10,
        le=150,
    )


class BayRequest(Releases, Request):
    """Starts the simulated stock from one January."""

    survey: SurveySource = parameter(
        SurveySource(),
        "A winter survey, in place of the fit's own. The stored fit's is the published one.",
    )
    observations: Observations = parameter(
        [],
        "Newer rows of the fit's own sources, as one source or a list. They add to the fit's "
        "record, and replace any row that is for the same thing.",
    )
    year: int | None = calendar_year(
        None,
        "The year whose winter the stock starts from; later rows have no effect. By default, the "
        "last with a winter count, or with no such counts, the first whose season has no row.",
    )
    fit: FitSource = parameter(
        FitSource(), "A result of bay-fit. By default, the stored fit to the published figures."
    )
    biology: BayBiology = parameter(BayBiology(), "How crabs grow, mature and die.")
    bay: Bay = parameter(Bay(), ABOUT_BAY)
    temperature: TemperatureSource = parameter(
        TemperatureSource(),
        "The daily water temperatures from the first January on, which set the pace of molting and "
        "of migration. By default, the stock's usual year.",
    )
    reference_points: StockPoints = parameter(
        StockPoints(),
        "The targets and thresholds that adult females and exploitation are judged against. What "
        "is left out is the stock's own.",
    )


class AdviceRequest(BayRequest):
    """Also says what is needed to judge bushel limits and to value a catch."""

    trips: TripsSource = parameter(
        TripsSource(), "Trip records, which show how much of the catch a bushel limit would keep."
    )
    assumed_trips: AssumedTrips = parameter(
        AssumedTrips(), "What trips are taken to be like, where no records give today's limits."
    )
    bushel_lb: float = parameter(
        40.0, "The weight of a bushel.", unit="lb", source=ASSUMED, ge=1, le=200
    )
    prices: list[Price] = parameter(
        [], "Dockside prices, in place of the fit's, by fleet, sex and month.", max_length=1000
    )
    market: Market = parameter(
        Market(), "How prices differ between the sexes, and how they respond to landings."
    )


@row
class SurveyCount:
    year: int = column("The year in which the winter survey ended.")
    adult_females_millions: float | None = column(
        "The survey's count of females of 60 mm or more.", unit="millions"
    )
    juveniles_millions: float | None = column(
        "The survey's count of crabs under 60 mm, of both sexes.", unit="millions"
    )
    adult_males_millions: float | None = column(
        "The survey's count of males of 60 mm or more.", unit="millions"
    )
    female_exploitation: float | None = column(
        "The reported share of females caught in the season that followed the survey.",
        unit="fraction",
    )


class BayResult(Result):
    year: int = column("The year whose January the stock starts from.")
    interval_level: float = level_used()
    target_females_millions: float | None = column(
        "The target for adult females that this run was judged against.", unit="millions"
    )
    threshold_females_millions: float | None = column(
        "The count of adult females below which this run calls the stock depleted.", unit="millions"
    )
    target_exploitation: float | None = column(
        "The target for female exploitation that this run was judged against.", unit="fraction"
    )
    threshold_exploitation: float | None = column(
        "The female exploitation above which this run counts a season as overfishing.",
        unit="fraction",
    )
