"""`reference-points`: the settled stock against effort, and the named points on that curve."""

from dataclasses import dataclass
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from api_schemas.advice.bay import BayRequest, BayResult, SpawningBiology
from api_schemas.advice.operating_models import Spawning
from api_schemas.advice.presets import Baseline
from api_schemas.base import column, parameter, refuse, row
from api_schemas.biology import RecruitmentForm
from api_schemas.quantities import level_asked, lower, upper

PointName = Literal["current", "msy", "spr-30", "spr-40"]

_LEAST_EFFORT = 1e-6


class ReferencePointsRequest(Spawning, BayRequest):
    """Lets the stock settle at each of several efforts, with no variation from year to year."""

    biology: SpawningBiology = parameter(SpawningBiology(), "How crabs grow, mature, mate and die.")
    baseline: Baseline | None = parameter(
        None,
        "The rules that the fleets fish under: the name of a preset from /v1/presets, or a "
        "calendar of your own. By default, the stock's own.",
    )
    effort_multipliers: list[Annotated[float, Field(ge=0, le=100)]] = parameter(
        [0, 0.25, 0.5, 0.75, 1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10],
        "The efforts of the curve, on both sexes, as multiples of today's. The curve always has 0 "
        "and 1, and no point is looked for beyond the greatest.",
        min_length=1,
        max_length=100,
    )
    replicates: int = parameter(200, "How many draws of the fit are used.", ge=1, le=1000)
    interval_level: float = level_asked()

    @model_validator(mode="after")
    def _can_settle(self) -> Self:
        if self.recruitment_form == "linearm":
            allowed = "a form with crowding: under linearm the stock grows or dwindles for ever"
            refuse("recruitment_form", self.recruitment_form, allowed)
        if self.recruitment_elasticity == 1 and self.recruitment_form in ("hyperm", "rickerm"):
            allowed = "below 1: juveniles in proportion to eggs have no level at which to settle"
            refuse("recruitment_elasticity", 1, allowed)
        return self

    @model_validator(mode="after")
    def _efforts_can_be_told_from_none(self) -> Self:
        for at, effort in enumerate(self.effort_multipliers):
            if 0 < effort < _LEAST_EFFORT:
                refuse(f"effort_multipliers[{at}]", effort, f"0, or at least {_LEAST_EFFORT:f}")
        return self


@dataclass(frozen=True, kw_only=True)
class _Settled:
    effort_multiplier: float = column("Effort on both sexes, as a multiple of today's.")
    female_exploitation: float = column(
        "The female catch ÷ (adult females + half the juveniles ÷ the stock's "
        "assumed_juvenile_catchability), as a survey with no sampling error would count them.",
        unit="fraction",
    )
    catch_million_lb: float = column(
        "The yearly commercial catch of both sexes.", unit="million lb"
    )
    adult_females_millions: float = column(
        "January's adult females, as a survey with no sampling error would count them.",
        unit="millions",
    )
    spawning_potential_ratio: float = column(
        "The eggs that a juvenile leaves over its life, over those that it would with no fishing.",
        unit="fraction",
    )
    exploitation_low: float = lower("female exploitation", "fraction")
    exploitation_high: float = upper("female exploitation", "fraction")
    catch_low: float = lower("the yearly catch", "million lb")
    catch_high: float = upper("the yearly catch", "million lb")
    females_low: float = lower("adult females", "millions")
    females_high: float = upper("adult females", "millions")
    spawning_potential_low: float = lower("the spawning potential ratio", "fraction")
    spawning_potential_high: float = upper("the spawning potential ratio", "fraction")


@dataclass(frozen=True, kw_only=True)
class _Point(_Settled):
    effort_low: float = lower("the effort that gives the point")
    effort_high: float = upper("the effort that gives the point")
    probability_beyond_curve: float = column(
        "The share of draws in which the point lies beyond the greatest effort of the curve. They "
        "count as being at that effort."
    )


@row
class SettledEffort(_Settled):
    pass


@row
class _Name:
    name: PointName = column(
        "current: today's effort. msy: the greatest settled catch. spr-30 and spr-40: a spawning "
        "potential ratio of 30% or 40%."
    )


@row
class NamedPoint(_Point, _Name):
    pass


@row
class _Form:
    recruitment_form: RecruitmentForm = column("The form of the curve of juveniles against eggs.")
    recruitment_elasticity: float = column(
        "The percent rise in juveniles for 1% more eggs, as the median of the draws."
    )


@row
class GreatestYield(_Point, _Form):
    pass


class ReferencePointsResult(BayResult):
    points: list[NamedPoint] = column(
        "The named points of the mean curve, at today's level of recruitment unless the request "
        "sets another. Each interval is of the draws' own such points."
    )
    curve: list[SettledEffort] = column("The settled stock at each effort: means over the draws.")
    msy_by_form: list[GreatestYield] = column(
        "The greatest settled catch under other forms of recruitment, which the record cannot tell "
        "apart."
    )
    long_term_points: list[NamedPoint] = column(
        "The named points, if recruitment were at the mean level of the whole record."
    )
    long_term_curve: list[SettledEffort] = column(
        "The settled stock at each effort, if recruitment were at that long-term level."
    )
    juveniles_millions: float = column(
        "The level of recruitment of points and curve: juveniles as a winter survey counts them, "
        "or where they settle by month, those that live to 100 mm.",
        unit="millions",
    )
    long_term_juveniles_millions: float = column(
        "The level of recruitment of the long-term tables.", unit="millions"
    )
