"""Xu et al.'s recruitment and fishing forms, fitted and ranked."""

from functools import partial
from typing import Literal, Self

from pydantic import model_validator

from api_schemas.base import Request, Result, Schema, column, parameter, refuse, row
from api_schemas.biology import RecruitmentForm
from api_schemas.quantities import fraction, yearly_rate
from api_schemas.studies.stage_dynamics import (
    CATCH,
    DENSITY,
    XU,
    Fishing,
    FishingForm,
    Recruitment,
)
from api_schemas.survey import SurveySource

Relation = Literal["recruitment", "fishing"]

_mortality = partial(yearly_rate, source=XU)
_density = partial(parameter, unit=DENSITY, ge=0, le=1e6)
_months = partial(parameter, unit="months", source=XU, ge=0, le=12)


class Pair(Schema):
    """Spawners, and the juveniles that they produced."""

    adults: float = _density(..., "The density of adult females at spawning.")
    juveniles: float = _density(
        ..., "The density, at settlement, of the juveniles that these adults produced."
    )
    year: int | None = parameter(None, "The year of spawning.", ge=0, le=3000)


class CatchPair(Schema):
    """A stock, and the year's catch from it."""

    females: float = _density(..., "The density of all females in January.")
    catch: float = _density(..., "The density of females caught during the year.", unit=CATCH)
    year: int | None = parameter(None, "The year of the catch.", ge=0, le=3000)


class Years(Schema):
    """A span of years, with both ends in it. An end that is left out is open."""

    first: int | None = parameter(
        None, "The first year of the span. Left out, the span has no lower limit.", ge=0, le=3000
    )
    last: int | None = parameter(
        None, "The last year of the span. Left out, the span has no upper limit.", ge=0, le=3000
    )

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.first is not None and self.last is not None and self.last < self.first:
            refuse("last", self.last, f"at least first, {self.first}")
        return self


class StockRecruitRequest(Request):
    survey: SurveySource = parameter(
        SurveySource(), "The winter dredge survey. By default, the published figures of 1990-2026."
    )
    pairs: list[Pair] | None = parameter(
        None,
        "Densities of spawners and juveniles to fit as they are, in place of a survey.",
        max_length=2000,
    )
    catch_pairs: list[CatchPair] | None = parameter(
        None,
        "Densities of stock and catch to fit as they are, in place of the survey's.",
        max_length=2000,
    )
    spawning_years: Years | None = parameter(
        None,
        "The survey's years of spawning to fit. By default all; of the published figures, the "
        "paper's 1990-2017.",
    )
    fishing_years: Years | None = parameter(
        None,
        "The survey's years of catch to fit. By default all; of the published figures, the "
        "paper's 1990-2008.",
    )
    juvenile_correction: float = parameter(
        5.7,
        "Juveniles present for each that the survey counts.",
        source="not printed by Xu et al.; this gives their mean density of 118",
        ge=0.01,
        le=100,
    )
    female_share: float = fraction(
        0.5, "The share of the survey's juveniles that are female.", source="assumed", ge=0.01
    )
    natural_mortality: float = _mortality(
        0.9, "Instantaneous natural mortality of adults, between the survey and spawning."
    )
    juvenile_mortality: float = _mortality(
        1.5, "Instantaneous mortality of juveniles, between settlement and the survey."
    )
    months_to_spawning: float = _months(
        7, "The time from the survey to spawning: by default, 1 January to 1 August."
    )
    months_from_settlement: float = _months(
        4, "The time from settlement to the next survey: by default, 1 September to 1 January."
    )
    fishing_mortality: Literal["instantaneous", "exploitation"] = parameter(
        "instantaneous",
        "How exploitation u becomes the rate that thins adults before spawning: −ln(1 − u), as "
        "the paper's text implies, or u itself, as its highest rate of 0.6 suggests.",
        source=XU,
    )
    bay_area_km2: float = parameter(
        9812,
        "The area of the Bay, which turns millions of crabs into densities.",
        unit="km²",
        source=XU,
        ge=1,
        le=1e7,
    )

    @model_validator(mode="after")
    def _one_source(self) -> Self:
        if self.pairs is not None and self.survey != SurveySource():
            refuse("pairs", self.pairs, "left out when a survey is given")
        if self.pairs is not None and self.spawning_years is not None:
            refuse("spawning_years", self.spawning_years, "left out when pairs are given")
        if (self.pairs or self.catch_pairs) and self.fishing_years is not None:
            refuse("fishing_years", self.fishing_years, "left out when pairs are given")
        return self


@row
class Score:
    form: str = column("The name of the fitted form.")
    converged: bool = column(
        "False if the sum of squares has no minimum within the search. The form then has no "
        "coefficients, and is scored at the best point that was reached."
    )
    parameters: int = column(
        "The number of parameters, K, that AICc counts: the coefficients and the variance."
    )
    rss: float = column("The residual sum of squares.")
    aicc: float = column("Akaike's criterion, corrected for a small sample. Lower is better.")
    delta_aicc: float = column("This form's AICc minus the lowest AICc of any form.")
    weight: float = column(
        "The Akaike weight: this form's share of the support among the forms fitted.",
        unit="fraction",
    )
    r_squared: float | None = column(
        "The share of variance explained: 1 − RSS divided by the sum of squares about the mean."
    )


@row
class RecruitmentFit(Score):
    form: RecruitmentForm = column(
        "The form of the recruitment curve, as `recruitment.form` of stage-dynamics names it."
    )
    alpha: float | None = column(
        "The fitted productivity α, to use as `recruitment.alpha` in stage-dynamics."
    )
    b: float | None = column(
        "The fitted density dependence b, to use as `recruitment.b` in stage-dynamics."
    )


@row
class FishingFit(Score):
    form: FishingForm = column(
        "The form of the catch curve, as `fishing.form` of stage-dynamics names it."
    )
    rate: float | None = column(
        "The fitted fishing rate f, to use as `fishing.rate` in stage-dynamics."
    )
    half_saturation: float | None = column(
        "The fitted density s at which the catch is half its maximum, to use as "
        "`fishing.half_saturation` in stage-dynamics.",
        unit=DENSITY,
    )


@row
class LikelihoodRatioTest:
    relation: Relation = column("The relation that was fitted: recruitment or fishing.")
    form: str = column("The form with two coefficients that is tested.")
    against: str = column(
        "The simpler form, with one coefficient, that is the basis of comparison."
    )
    test: Literal["chi-square", "vuong"] = column(
        "The test used: chi-square with one degree of freedom where the simpler form is a limit "
        "of the other, and otherwise Vuong's two-sided test."
    )
    statistic: float = column(
        "Twice the log of the likelihood ratio of the two forms. Above 0 favours `form`."
    )
    p_value: float | None = column(
        "The chance of so large a difference in likelihood if neither form is better."
    )


@row
class StockRecruitCurvePoint:
    relation: Relation = column("The relation that was fitted: recruitment or fishing.")
    form: str = column("The name of the fitted form.")
    stock: float = column(
        "The density of spawners for a recruitment curve, or of all females in January for a "
        "catch curve.",
        unit=DENSITY,
    )
    fitted: float = column(
        "The density of juveniles, or of the catch, that the fitted form predicts.", unit=DENSITY
    )


@row
class Residual(StockRecruitCurvePoint):
    year: int | None = column("The year of spawning, or of the catch.")
    observed: float = column("The observed density of juveniles, or of the catch.", unit=DENSITY)
    residual: float = column("The observed density minus the fitted one.", unit=DENSITY)


class StockRecruitResult(Result):
    recruitment: Recruitment | None = column(
        "The best recruitment form that converged, ready to paste into a stage-dynamics request."
    )
    fishing: Fishing | None = column(
        "The best fishing form that converged, ready to paste into a stage-dynamics request; null "
        "if there were no catches."
    )
    pair_count: int = column(
        "The number of pairs of spawners and juveniles that the recruitment forms were fitted to."
    )
    catch_count: int = column(
        "The number of pairs of stock and catch that the fishing forms were fitted to."
    )
    fits: list[RecruitmentFit] = column("The six recruitment forms, best first.")
    fishing_fits: list[FishingFit] = column("The two fishing forms, best first.")
    likelihood_ratio_tests: list[LikelihoodRatioTest] = column("Each form against simpler ones.")
    residuals: list[Residual] = column("The data, and each form's fit to them.")
    curves: list[StockRecruitCurvePoint] = column("Each form's fitted curve.")
