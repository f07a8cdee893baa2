"""A two-stage state-space model of the winter dredge survey."""

from typing import Literal

from api_schemas.advice.reference_points import ReferencePoints
from api_schemas.base import Request, Result, Schema, column, parameter, row
from api_schemas.quantities import (
    calendar_year,
    fraction,
    level_asked,
    level_used,
    lower,
    upper,
    yearly_rate,
)
from api_schemas.survey import SurveySource

ExploitationStatus = Literal["at or below target", "above target", "above threshold"]


class AssessmentSettings(Schema):
    """What the fit takes as known, and its priors, which are all lognormal."""

    natural_mortality: float = yearly_rate(
        0.9,
        "Instantaneous natural mortality, M, of both juveniles and adult females.",
        source="Hewitt et al. 2007",
        le=5,
    )
    female_share: float = fraction(
        0.5, "The share of juveniles that are female.", source="assumed", ge=0.01
    )
    catchability_prior: float = parameter(
        0.4,
        "The prior median of catchability q, the share of juveniles that the survey counts.",
        unit="fraction",
        source="assumed",
        ge=0.01,
        le=2,
    )
    catchability_prior_log_sd: float = parameter(
        0.5,
        "Standard deviation of the prior on the log of juvenile catchability. A tiny value fixes "
        "catchability at its prior median.",
        source="assumed",
        ge=0.001,
        le=2,
    )
    error_prior: float = parameter(
        0.3,
        "The prior median of each of four log-scale standard deviations: those of process error, "
        "recruitment, the adult count and the juvenile count.",
        source="assumed",
        ge=0.01,
        le=2,
    )
    error_prior_log_sd: float = parameter(
        0.6,
        "Standard deviation of the prior on the log of each of the four errors' standard "
        "deviations.",
        source="assumed",
        ge=0.001,
        le=2,
    )
    missing_exploitation: float | None = parameter(
        None,
        "The female exploitation to assume for a past season that reports none. By default, the "
        "mean of the three known seasons before it.",
        unit="fraction",
        ge=0,
        lt=1,
    )


class AssessmentRequest(Request):
    survey: SurveySource = parameter(
        SurveySource(), "A winter survey. By default, the built-in stock's published figures."
    )
    year: int | None = calendar_year(
        None,
        "The winter to assess; later rows of the survey have no effect. By default, the last "
        "winter with a count.",
    )
    female_exploitation: float | None = fraction(
        None,
        "The share of females that the forecast assumes are caught in the season of `year`. By "
        "default, the survey's own figure for that season, or else the mean of the last three "
        "known.",
    )
    settings: AssessmentSettings = parameter(
        AssessmentSettings(), "The values that the fit takes as known, and its priors."
    )
    reference_points: ReferencePoints = parameter(
        ReferencePoints(),
        "The targets and thresholds that adult females and exploitation are judged against.",
    )
    interval_level: float = level_asked()
    retrospective_years: int = parameter(
        5,
        "The number of years to remove from the end of the survey, one by one, in the "
        "retrospective analysis.",
        unit="years",
        ge=0,
        le=20,
    )
    skill_years: int = parameter(
        15,
        "The number of recent winters to forecast from earlier data alone, as a test of skill.",
        unit="years",
        ge=0,
        le=50,
    )


@row
class Females:
    year: int = column("The winter, by the year in which its survey ended.")
    adult_females_millions: float = column(
        "Median of the estimate or forecast of adult females.", unit="millions"
    )
    low: float = column("Lower end of the interval on adult females.", unit="millions")
    high: float = column("Upper end of the interval on adult females.", unit="millions")


@row
class Status(Females):
    quantity: Literal["survey count", "estimated stock", "next survey count"] = column(
        "Which number of adult females is judged. The agencies judge the "
        "survey's count, whose status is certain once it has been taken."
    )
    probability_below_threshold: float = column(
        "Probability that this number of adult females is below the threshold."
    )
    probability_above_target: float = column(
        "Probability that this number of adult females is above the target."
    )


@row
class Estimate(Females):
    probability_below_threshold: float = column(
        "Probability that the true number of adult females was below the result's "
        "`threshold_females_millions`."
    )
    juveniles_millions: float = column(
        "Median estimate of all juveniles, of both sexes, including those that the survey misses.",
        unit="millions",
    )
    juveniles_low: float = lower("the number of juveniles", "millions")
    juveniles_high: float = upper("the number of juveniles", "millions")
    counted_females_millions: float | None = column(
        "The survey's count of adult females.", unit="millions"
    )
    counted_juveniles_millions: float | None = column(
        "The survey's count of juveniles.", unit="millions"
    )
    female_exploitation: float | None = column(
        "The reported share of females caught in the season that followed the survey.",
        unit="fraction",
    )
    exploitation_status: ExploitationStatus | None = column(
        "Where the season's female exploitation stands against its target and threshold. Above "
        "the threshold is overfishing."
    )


@row
class ParameterEstimate:
    parameter: str = column("The name of the fitted parameter.")
    estimate: float = column("The posterior median of the parameter.")
    low: float = column("Lower end of the posterior interval on the parameter.")
    high: float = column("Upper end of the posterior interval on the parameter.")


@row
class SurveyResidual:
    year: int = column("The year in which the winter survey ended.")
    stage: Literal["adult females", "juveniles"] = column(
        "The stage that was counted: adult females or juveniles."
    )
    counted_millions: float = column(
        "The survey's count, as the model was fitted to it.", unit="millions"
    )
    predicted_millions: float = column(
        "The count that the model predicts from earlier winters.", unit="millions"
    )
    residual: float = column("The natural log of the count divided by its prediction.")
    standardized: float = column("The residual divided by its standard deviation.")


@row
class RetrospectiveEstimate:
    last_year: int = column("The last winter of the survey that this shortened fit used.")
    year: int = column("The winter whose adult females are estimated.")
    adult_females_millions: float = column(
        "This shortened fit's median estimate of adult females.", unit="millions"
    )
    relative_difference: float = column(
        "Relative difference of this fit's adult females from those of the fit to all years.",
        unit="fraction",
    )


@row
class PastForecast(Females):
    counted_millions: float = column(
        "The survey's count of adult females in the winter that was forecast.", unit="millions"
    )
    covered: bool = column("Whether the survey's count fell within the forecast's interval.")
    last_value_millions: float = column(
        "A naive forecast of adult females: the last count before this winter.", unit="millions"
    )
    running_mean_millions: float = column(
        "A naive forecast of adult females: the mean of all earlier counts.", unit="millions"
    )


@row
class SkillScore:
    method: Literal["model", "last value", "running mean"] = column(
        "The forecasting method: this model, the last count, or the running mean of counts."
    )
    forecasts: int = column("How many winters were forecast.")
    log_rmse: float = column("The root mean square of log(forecast / count).")
    log_bias: float = column(
        "The mean of log(forecast / count). Above 0, the method forecasts too many adult females."
    )
    covered: int | None = column("The number of counts that fell within their forecast's interval.")


class AssessmentResult(Result):
    year: int = column("The winter that was assessed.")
    female_exploitation: float = column(
        "The share of females that the forecast assumes are caught in the coming season.",
        unit="fraction",
    )
    interval_level: float = level_used()
    mohns_rho: float | None = column(
        "Mohn's rho, a measure of retrospective bias: the mean relative difference of the "
        "shortened fits from the full fit, each in its own last year."
    )
    forecast: list[Females] = column("The forecast of next winter's survey count of adult females.")
    threshold_females_millions: float = column(
        "The threshold that `estimates` uses: the request's, or where `status` is empty the "
        "survey's own lowest count of adult females.",
        unit="millions",
    )
    status: list[Status] = column(
        "Adult females against the reference points. It is empty if the survey is not on the "
        "reference points' scale and the request gives no threshold of its own."
    )
    estimates: list[Estimate] = column(
        "The stock each January, estimated from all the years of the survey."
    )
    parameters: list[ParameterEstimate] = column("The six fitted parameters, with their intervals.")
    residuals: list[SurveyResidual] = column(
        "Each survey count against its prediction from earlier winters."
    )
    retrospective: list[RetrospectiveEstimate] = column(
        "Estimates from fits that leave out the last years of the survey."
    )
    skill: list[PastForecast] = column(
        "Forecasts of past winters, each from a fit to earlier winters alone."
    )
    skill_scores: list[SkillScore] = column(
        "The errors of the model's past forecasts, beside those of two naive methods."
    )
