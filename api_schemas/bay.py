"""The simulated Bay: how a winter's survey becomes crabs, and what is assumed on the way."""

from typing import Any

from api_schemas.base import Request, Result, Schema, column, parameter, row
from api_schemas.biology import Biology
from api_schemas.reference_points import ReferencePoints
from api_schemas.survey import SurveySource
from api_schemas.temperature import TemperatureSource

ASSUMED = "An assumption"
_DREDGE = "Rains 2014, from the winter dredge surveys of 2008-2010"
_SIMULATED = "An assumption: about what the simulated Bay itself has each January"


class BayBiology(Biology):
    """The biology of `population`, with two defaults changed so that the Bay follows the survey."""

    natural_mortality: float = parameter(
        0.67,
        "Instantaneous rate of natural mortality of hard-shelled crabs.",
        unit="per year",
        source="Fitted to the winter dredge survey, seasons of 2008-2019",
        ge=0,
        le=20,
    )
    molt_speed: float = parameter(
        1.5,
        "How fast crabs grow: the degree-days needed to molt are divided by this. At 1, too few "
        "females mature in their first summer to give the catches that the Bay has seen.",
        source=ASSUMED,
        ge=0.01,
        le=10,
    )


def _fraction(default: float, description: str, source: str = ASSUMED, least: float = 0) -> Any:
    return parameter(default, description, unit="fraction", source=source, ge=least, le=1)


def _mean_mm(default: float, description: str, source: str) -> Any:
    return parameter(default, description, unit="mm", source=source, ge=60, le=250)


def _sd_mm(default: float, description: str, source: str) -> Any:
    return parameter(default, description, unit="mm", source=source, ge=1, le=60)


class Bay(Schema):
    """What must be assumed because the survey does not say. Juveniles are crabs under 60 mm
    wide, and adults are all the rest.
    """

    juvenile_catchability: float = _fraction(
        0.4, "The share of the Bay's juveniles that the survey counts.", least=0.01
    )
    juvenile_female_share: float = _fraction(
        0.5, "The share of juveniles that are female.", least=0.01
    )
    males_per_female: float = parameter(
        0.4,
        "Adult males for each adult female, where the survey gives no males.",
        source="The winter dredge survey of 2008-2020",
        ge=0,
        le=10,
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
    male_width_mm: float = _mean_mm(
        124.2, "Mean carapace width of adult males in January.", _DREDGE
    )
    male_width_sd_mm: float = _sd_mm(
        25.4, "Standard deviation of the carapace width of adult males in January.", _DREDGE
    )
    mature_female_share: float = _fraction(
        0.7, "The share of adult females (60 mm or more) that are mature in January.", _SIMULATED
    )
    mature_female_width_mm: float = _mean_mm(
        163, "Mean carapace width of mature females in January.", _SIMULATED
    )
    mature_female_width_sd_mm: float = _sd_mm(
        16, "Standard deviation of the carapace width of mature females in January.", _SIMULATED
    )
    immature_female_width_mm: float = _mean_mm(
        123,
        "Mean carapace width, in January, of females that are 60 mm or more but not yet mature.",
        _SIMULATED,
    )
    immature_female_width_sd_mm: float = _sd_mm(
        17,
        "Standard deviation of the carapace width, in January, of females that are 60 mm or more "
        "but not yet mature.",
        _SIMULATED,
    )

    male_effort: float = parameter(
        1.0,
        "Fishing mortality on males, as a multiple of the daily rates on females.",
        source=ASSUMED,
        ge=0,
        le=20,
    )
    recreational_share: float = _fraction(
        0.08, "Recreational catch, as a share of the commercial catch of males."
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


class BayRequest(Request):
    """Starts the simulated Bay from one winter's survey."""

    survey: SurveySource = parameter(
        SurveySource(), "The winter dredge survey. By default, the published figures of 1990-2020."
    )
    year: int | None = parameter(
        None,
        "The winter whose survey the Bay starts from; later rows of the survey have no effect. By "
        "default, the last winter with counts of both juveniles and adult females.",
        ge=1800,
        le=2200,
    )
    biology: BayBiology = parameter(BayBiology(), "How crabs grow, mature, mate and die.")
    bay: Bay = parameter(
        Bay(),
        "What is assumed in order to turn the survey's counts into crabs, and about the fleets.",
    )
    temperature: TemperatureSource = parameter(
        TemperatureSource(), "The daily water temperatures, which set the pace of molting."
    )
    reference_points: ReferencePoints = parameter(
        ReferencePoints(),
        "The targets and thresholds that adult females and exploitation are judged against.",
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
    female_exploitation: float | None = column(
        "The reported share of females caught in the season that followed the survey.",
        unit="fraction",
    )


class BayResult(Result):
    year: int = column("The winter whose survey the Bay starts from.")
    interval_level: float = column(
        "The probability that each interval in this result is meant to cover, such as 0.9."
    )
    target_females_millions: float = column(
        "The target for adult females that this run was judged against.", unit="millions"
    )
    threshold_females_millions: float = column(
        "The count of adult females below which this run calls the stock depleted.", unit="millions"
    )
    target_exploitation: float = column(
        "The target for female exploitation that this run was judged against.", unit="fraction"
    )
    threshold_exploitation: float = column(
        "The female exploitation above which this run counts a season as overfishing.",
        unit="fraction",
    )
