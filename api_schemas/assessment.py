"""A two-stage state-space model of the winter dredge survey."""

from typing import Literal

from api_schemas.base import Request, Result, Schema, column, parameter, row
from api_schemas.reference_points import ReferencePoints
from api_schemas.survey import SurveySource

ExploitationStatus = Literal["at or below target", "above target", "above threshold"]


class AssessmentSettings(Schema):
    """What the fit takes as known, and its priors, which are all lognormal."""

    natural_mortality: float = parameter(
        0.9, "M, of both stages.", unit="per year", source="Hewitt et al. 2007", ge=0, le=5
    )
    female_share: float = parameter(
        0.5, "Of the juveniles.", unit="fraction", source="assumed", ge=0.01, le=1
    )
    catchability_prior: float = parameter(
        0.4,
        "The prior median of q, the share of juveniles that the survey counts.",
        unit="fraction",
        source="assumed",
        ge=0.01,
        le=2,
    )
    catchability_prior_log_sd: float = parameter(
        0.5, "Its spread. A tiny one fixes q.", source="assumed", ge=0.001, le=2
    )
    error_prior: float = parameter(
        0.3, "The prior median of each of the four log-sds.", source="assumed", ge=0.01, le=2
    )
    error_prior_log_sd: float = parameter(0.6, "Their spread.", source="assumed", ge=0.001, le=2)
    missing_exploitation: float | None = parameter(
        None,
        "Stands in for a past season that has none. By default, the mean of the three known "
        "seasons before it.",
        unit="fraction",
        ge=0,
        lt=1,
    )


class AssessmentRequest(Request):
    survey: SurveySource = parameter(SurveySource(), "The winter dredge survey.")
    year: int | None = parameter(
        None,
        "The winter to assess. Later rows have no effect. By default, the last with a count.",
        ge=1800,
        le=2200,
    )
    female_exploitation: float | None = parameter(
        None,
        "Assumed for the season of `year`, in the forecast. By default the survey's own figure "
        "for that season, or else the mean of the last three known.",
        unit="fraction",
        ge=0,
        le=1,
    )
    settings: AssessmentSettings = parameter(AssessmentSettings(), "Fixed values and priors.")
    reference_points: ReferencePoints = parameter(ReferencePoints(), "Targets and thresholds.")
    interval_level: float = parameter(0.9, "The probability of every interval.", ge=0.5, le=0.99)
    retrospective_years: int = parameter(
        5, "How many years to take off the end, one by one.", unit="years", ge=0, le=20
    )
    skill_years: int = parameter(
        15, "How many of the last winters to forecast from their past.", unit="years", ge=0, le=50
    )


@row
class Females:
    year: int = column("The winter, by the year in which its survey ended.")
    adult_females_millions: float = column("The median.", unit="millions")
    low: float = column("The interval's lower end.", unit="millions")
    high: float = column("The interval's upper end.", unit="millions")


@row
class Status(Females):
    quantity: Literal["survey count", "estimated stock", "next survey count"] = column(
        "The committee judges the survey's count, which once taken is on one side for certain."
    )
    probability_below_threshold: float = column("That it is below the threshold.")
    probability_above_target: float = column("That it is above the target.")


@row
class Estimate(Females):
    probability_below_threshold: float = column("That the stock was below the threshold.")
    juveniles_millions: float = column("Both sexes, counted or not: the median.", unit="millions")
    juveniles_low: float = column("Its interval's lower end.", unit="millions")
    juveniles_high: float = column("Its interval's upper end.", unit="millions")
    counted_females_millions: float | None = column("The survey's count.", unit="millions")
    counted_juveniles_millions: float | None = column("The survey's count.", unit="millions")
    female_exploitation: float | None = column("As reported for the season.", unit="fraction")
    exploitation_status: ExploitationStatus | None = column("Above the threshold is overfishing.")


@row
class ParameterEstimate:
    parameter: str = column("Its name.")
    estimate: float = column("The posterior median.")
    low: float = column("The interval's lower end.")
    high: float = column("The interval's upper end.")


@row
class SurveyResidual:
    year: int = column("The winter.")
    stage: Literal["adult females", "juveniles"] = column("What was counted.")
    counted_millions: float = column("The count that was fitted.", unit="millions")
    predicted_millions: float = column("Its prediction from earlier winters.", unit="millions")
    residual: float = column("The log of their ratio.")
    standardized: float = column("The residual over its standard deviation.")


@row
class RetrospectiveEstimate:
    last_year: int = column("The last winter that this fit saw.")
    year: int = column("The winter estimated.")
    adult_females_millions: float = column("This fit's median.", unit="millions")
    relative_difference: float = column("From the fit to all years.", unit="fraction")


@row
class PastForecast(Females):
    counted_millions: float = column("What the survey then counted.", unit="millions")
    covered: bool = column("Whether the count fell in the interval.")
    last_value_millions: float = column("A naive forecast: the last count.", unit="millions")
    running_mean_millions: float = column(
        "Another: the mean of all earlier counts.", unit="millions"
    )


@row
class SkillScore:
    method: Literal["model", "last value", "running mean"] = column("The forecaster.")
    forecasts: int = column("How many winters were forecast.")
    log_rmse: float = column("The root mean square of log(forecast / count).")
    log_bias: float = column("The mean of log(forecast / count).")
    covered: int | None = column("How many counts fell in their interval.")


class AssessmentResult(Result):
    year: int = column("The winter assessed.")
    female_exploitation: float = column("What the forecast assumes.", unit="fraction")
    interval_level: float = column("The probability of every interval.")
    mohns_rho: float | None = column(
        "The mean relative difference of the shortened fits, each in its own last year."
    )
    forecast: list[Females] = column("Next winter's survey count of adult females.")
    status: list[Status] = column("Adult females against the reference points.")
    estimates: list[Estimate] = column("The stock each January, given all the years.")
    parameters: list[ParameterEstimate] = column("The six fitted parameters.")
    residuals: list[SurveyResidual] = column("Each count against its one-year prediction.")
    retrospective: list[RetrospectiveEstimate] = column("Fits with the last years taken off.")
    skill: list[PastForecast] = column("One-year forecasts, each refitted to its past alone.")
    skill_scores: list[SkillScore] = column("Their errors, beside two naive forecasters'.")
