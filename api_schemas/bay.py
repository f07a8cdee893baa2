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
    """The biology of `population`, but for two defaults that are conditioned on the survey."""

    natural_mortality: float = parameter(
        0.67,
        "Instantaneous rate, for hard crabs.",
        unit="per year",
        source="Fitted to the winter dredge survey, seasons of 2008-2019",
        ge=0,
        le=20,
    )
    molt_speed: float = parameter(
        1.5,
        "Divides the degree-days needed to molt. At 1, too few females mature in their first "
        "summer to give the catches that the Bay has seen.",
        source=ASSUMED,
        ge=0.01,
        le=10,
    )


def _fraction(default: float, description: str, source: str = ASSUMED, least: float = 0) -> Any:
    return parameter(default, description, unit="fraction", source=source, ge=least, le=1)


def _mean_mm(default: float, description: str, source: str) -> Any:
    return parameter(default, description, unit="mm", source=source, ge=60, le=250)


def _sd_mm(default: float, source: str) -> Any:
    return parameter(default, "Its standard deviation.", unit="mm", source=source, ge=1, le=60)


class Bay(Schema):
    """What the survey does not say. Its juveniles are under 60 mm, and its adults are the rest."""

    juvenile_catchability: float = _fraction(
        0.4, "The share of juveniles that the survey counts.", least=0.01
    )
    juvenile_female_share: float = _fraction(0.5, "The share that is female.", least=0.01)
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
        0.4, "Its standard deviation.", source=_DREDGE, ge=0.01, le=1
    )
    male_width_mm: float = _mean_mm(124.2, "Mean width of adult males.", _DREDGE)
    male_width_sd_mm: float = _sd_mm(25.4, _DREDGE)
    mature_female_share: float = _fraction(0.7, "Of adult females, in January.", _SIMULATED)
    mature_female_width_mm: float = _mean_mm(163, "Their mean width.", _SIMULATED)
    mature_female_width_sd_mm: float = _sd_mm(16, _SIMULATED)
    immature_female_width_mm: float = _mean_mm(123, "That of the other adult females.", _SIMULATED)
    immature_female_width_sd_mm: float = _sd_mm(17, _SIMULATED)

    male_effort: float = parameter(
        1.0, "Males are fished at this many times the females' rates.", source=ASSUMED, ge=0, le=20
    )
    recreational_share: float = _fraction(
        0.08, "Recreational catch, as a share of the commercial catch of males."
    )
    max_fishing_mortality: float = parameter(
        20.0,
        "The hardest that the fleets can fish, as a rate over a whole year. A catch that "
        "needs more is cut, and reported.",
        unit="per year",
        source=ASSUMED,
        ge=0.1,
        le=200,
    )


class BayRequest(Request):
    """Starts the simulated Bay from one winter's survey."""

    survey: SurveySource = parameter(SurveySource(), "The winter dredge survey.")
    year: int | None = parameter(
        None,
        "The winter to start from. Later rows have no effect. By default, the last that counts "
        "both juveniles and adult females.",
        ge=1800,
        le=2200,
    )
    biology: BayBiology = BayBiology()
    bay: Bay = Bay()
    temperature: TemperatureSource = TemperatureSource()
    reference_points: ReferencePoints = parameter(ReferencePoints(), "Targets and thresholds.")


@row
class SurveyCount:
    year: int = column("The winter.")
    adult_females_millions: float | None = column("As counted.", unit="millions")
    juveniles_millions: float | None = column("As counted.", unit="millions")
    female_exploitation: float | None = column("Of the season that followed.", unit="fraction")


class BayResult(Result):
    year: int = column("The winter whose survey the Bay starts from.")
    interval_level: float = column("The probability of every interval.")
    target_females_millions: float = column("The reference point used.", unit="millions")
    threshold_females_millions: float = column("The reference point used.", unit="millions")
    target_exploitation: float = column("The reference point used.", unit="fraction")
    threshold_exploitation: float = column("The reference point used.", unit="fraction")
