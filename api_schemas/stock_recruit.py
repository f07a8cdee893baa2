"""Xu et al.'s recruitment and fishing forms, fitted and ranked."""

from typing import Literal, Self

from pydantic import model_validator

from api_schemas.base import Request, Result, Schema, column, parameter, refuse, row
from api_schemas.stage_dynamics import (
    CATCH,
    DENSITY,
    XU,
    Fishing,
    FishingForm,
    Recruitment,
    RecruitmentForm,
)
from api_schemas.survey import SurveySource

Relation = Literal["recruitment", "fishing"]


class Pair(Schema):
    """Spawners, and the juveniles that they produced."""

    adults: float = parameter(..., "Adult females at spawning.", unit=DENSITY, ge=0, le=1e6)
    juveniles: float = parameter(..., "Juveniles at settlement.", unit=DENSITY, ge=0, le=1e6)
    year: int | None = parameter(None, "The year of spawning.", ge=0, le=3000)


class CatchPair(Schema):
    """A stock, and the year's catch from it."""

    females: float = parameter(..., "Females in January.", unit=DENSITY, ge=0, le=1e6)
    catch: float = parameter(..., "Females caught.", unit=CATCH, ge=0, le=1e6)
    year: int | None = parameter(None, "The year of the catch.", ge=0, le=3000)


class Years(Schema):
    """A span of years, with both ends in it. An end that is left out is open."""

    first: int | None = parameter(None, "The first year.", ge=0, le=3000)
    last: int | None = parameter(None, "The last year.", ge=0, le=3000)

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.first is not None and self.last is not None and self.last < self.first:
            refuse("last", self.last, f"at least first, {self.first}")
        return self


class StockRecruitRequest(Request):
    survey: SurveySource = parameter(SurveySource(), "The winter dredge survey.")
    pairs: list[Pair] | None = parameter(
        None, "In place of a survey: densities that are fitted as they are.", max_length=2000
    )
    catch_pairs: list[CatchPair] | None = parameter(
        None, "Catches to fit as they are, in place of the survey's.", max_length=2000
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
    female_share: float = parameter(
        0.5, "Of the survey's juveniles.", unit="fraction", source="assumed", ge=0.01, le=1
    )
    natural_mortality: float = parameter(0.9, "Of adults.", unit="per year", source=XU, ge=0, le=10)
    juvenile_mortality: float = parameter(
        1.5, "Of juveniles.", unit="per year", source=XU, ge=0, le=10
    )
    months_to_spawning: float = parameter(
        7, "From the survey, on 1 January, to 1 August.", unit="months", source=XU, ge=0, le=12
    )
    months_from_settlement: float = parameter(
        4, "From 1 September to the next survey.", unit="months", source=XU, ge=0, le=12
    )
    fishing_mortality: Literal["instantaneous", "exploitation"] = parameter(
        "instantaneous",
        "How exploitation u becomes the rate that thins adults before spawning: −ln(1 − u), as "
        "the paper's text implies, or u itself, as its highest rate of 0.6 suggests.",
        source=XU,
    )
    bay_area_km2: float = parameter(
        9812, "Turns millions into densities.", unit="km²", source=XU, ge=1, le=1e7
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
    form: str = column("The form.")
    converged: bool = column(
        "False if the sum of squares has no minimum within the search. The form then has no "
        "coefficients, and is scored at the best point that was reached."
    )
    parameters: int = column("K: the coefficients and the variance.")
    rss: float = column("The residual sum of squares.")
    aicc: float = column("Akaike's criterion, corrected for a small sample. Lower is better.")
    delta_aicc: float = column("AICc less the lowest.")
    weight: float = column("The Akaike weight.", unit="fraction")
    r_squared: float | None = column("1 − RSS over the sum of squares about the mean.")


@row
class RecruitmentFit(Score):
    form: RecruitmentForm = column("As `recruitment.form` of stage-dynamics.")
    alpha: float | None = column("As `recruitment.alpha`.")
    b: float | None = column("As `recruitment.b`.")


@row
class FishingFit(Score):
    form: FishingForm = column("As `fishing.form` of stage-dynamics.")
    rate: float | None = column("As `fishing.rate`.")
    half_saturation: float | None = column("As `fishing.half_saturation`.", unit=DENSITY)


@row
class LikelihoodRatioTest:
    relation: Relation = column("What was fitted.")
    form: str = column("The form with two coefficients.")
    against: str = column("The form with one.")
    test: Literal["chi-square", "vuong"] = column(
        "Chi-square, with one degree of freedom, where the second form is a limit of the first; "
        "otherwise Vuong's two-sided test."
    )
    statistic: float = column("Twice the log of the ratio. Above 0 favours `form`.")
    p_value: float | None = column("The chance of so large a difference if neither is better.")


@row
class CurvePoint:
    relation: Relation = column("What was fitted.")
    form: str = column("The form.")
    stock: float = column("Spawners, or for fishing all females in January.", unit=DENSITY)
    fitted: float = column("The form's juveniles, or its catch.", unit=DENSITY)


@row
class Residual(CurvePoint):
    year: int | None = column("The year of spawning, or of the catch.")
    observed: float = column("The juveniles, or the catch.", unit=DENSITY)
    residual: float = column("Observed less fitted.", unit=DENSITY)


class StockRecruitResult(Result):
    recruitment: Recruitment | None = column("The best form that converged, for stage-dynamics.")
    fishing: Fishing | None = column("Likewise the best fishing form, if there were catches.")
    pair_count: int = column("n of the recruitment fits.")
    catch_count: int = column("n of the fishing fits.")
    fits: list[RecruitmentFit] = column("The six recruitment forms, best first.")
    fishing_fits: list[FishingFit] = column("The two fishing forms, best first.")
    likelihood_ratio_tests: list[LikelihoodRatioTest] = column("Each form against simpler ones.")
    residuals: list[Residual] = column("The data, and each form's fit to them.")
    curves: list[CurvePoint] = column("Each form's fitted curve.")
