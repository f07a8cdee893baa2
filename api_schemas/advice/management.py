"""`management`: procedures for setting the rules, tried for decades in a closed loop."""

from typing import Literal, Self

from pydantic import model_validator

from api_schemas.advice.bay import AdviceRequest, BayResult, SpawningBiology, SurveyCount
from api_schemas.advice.operating_models import Dynamics, NameOrModel
from api_schemas.advice.procedures import Kind as Kind
from api_schemas.advice.procedures import Procedure as Procedure
from api_schemas.advice.tuning import (
    Rebuild,
    Rebuilding,
    RebuildingPlan,
    RebuildingYear,
    TrialRow,
    TunedValue,
)
from api_schemas.base import column, parameter, refuse_repeats, row
from api_schemas.biology import MateChoice, RecruitmentForm
from api_schemas.quantities import lower, probability, upper

Period = Literal["all", "short", "long"]
Metric = Literal[
    "adult_females_millions",
    "probability_below_threshold",
    "probability_ever_below_threshold",
    "probability_above_target",
    "female_exploitation",
    "male_exploitation",
    "probability_overfishing",
    "catch_millions",
    "catch_million_lb",
    "catch_variability",
    "sperm_per_female",
    "fertilised_share",
    "probability_catch_shortfall",
    "probability_fallback",
    "probability_died_out",
    "value_million_dollars",
    "adult_males_millions",
    "eggs",
    "probability_below_record_low",
]
Quantity = Literal[
    "adult_females_millions",
    "counted_females_millions",
    "counted_juveniles_millions",
    "adult_males_millions",
    "sperm_per_female",
    "female_exploitation",
    "catch_millions",
    "catch_million_lb",
    "value_million_dollars",
    "eggs",
    "survey_index",
]


DEFAULT_PROCEDURES = [
    Procedure(name="no fishing", kind="no-fishing"),
    Procedure(name="today's rules", kind="fixed-rules"),
    Procedure(name="control rule", kind="control-rule"),
]


class ManagementRequest(Dynamics, AdviceRequest):
    """Runs each procedure under each operating model, with the same random deviations."""

    biology: SpawningBiology = parameter(SpawningBiology(), "How crabs grow, mature, mate and die.")
    procedures: list[Procedure] = parameter(
        DEFAULT_PROCEDURES,
        "The management procedures to test. Each later one is compared with the first. For a "
        "stock that lacks the reference points of a control rule, the default has a quarter less "
        "effort in its place.",
        min_length=1,
        max_length=1000,
    )
    operating_models: list[NameOrModel] = parameter(
        ["base"],
        "The versions of the stock to test the procedures under: the names of built-in operating "
        "models, or variants of your own.",
        min_length=1,
        max_length=1000,
    )
    years: int = parameter(
        20, "The number of fishing seasons to simulate.", unit="years", ge=1, le=1000
    )
    short_term_years: int = parameter(
        5,
        "The number of seasons, from the start of the run, in the period `short`.",
        unit="years",
        ge=1,
        le=1000,
    )
    long_term_years: int | None = parameter(
        None,
        "The number of seasons, at the end of the run, in the period `long`. By default, half of "
        "the run.",
        unit="years",
        ge=1,
        le=1000,
    )
    replicates: int = parameter(
        100,
        "The number of runs of each procedure under each operating model. Each has its own draw of "
        "the fit.",
        ge=1,
        le=10**7,
    )
    acceptable_risk: float = probability(
        0.1,
        "The share of winters below the threshold that is acceptable, under the worst operating "
        "model. The answer names the procedure with the most catch within it.",
    )
    rebuild: Rebuild | None = parameter(
        None,
        "An aim of rebuilding, against which to report each procedure that is not tuned to one of "
        "its own. By default, that of the first that is.",
    )
    died_out_millions: float | None = parameter(
        None,
        "The stock counts as having died out when females of all sizes number fewer than this. By "
        "default, a thousandth of the record's mean adult females.",
        unit="millions",
        gt=0,
        le=1e6,
    )
    single_runs: int = parameter(
        3, "The number of replicates to report year by year, in the table `runs`.", ge=0, le=1000
    )
    include_replicates: bool = parameter(
        False, "Whether to report every replicate's metrics, in the table `replicates`."
    )

    @model_validator(mode="after")
    def _distinct_names(self) -> Self:
        refuse_repeats("procedures.name", (each.name for each in self.procedures))
        names = (getattr(each, "name", each) for each in self.operating_models)
        refuse_repeats("operating_models.name", names)
        return self


@row
class _OfPeriod(TrialRow):
    period: Period = column(
        "The seasons summarised: all of them, the short term at the start, or the long term at "
        "the end."
    )


@row
class Performance(_OfPeriod):
    metric: Metric = column("The measure of performance that the row summarises.")
    mean: float | None = column(
        "Mean of the metric over the replicates in which it is defined. In the table "
        "`differences`, the mean difference from the first procedure."
    )
    standard_error: float | None = column("Standard error of the metric's mean over replicates.")
    low: float | None = lower("the metric's mean, from having only so many replicates and draws")
    high: float | None = upper("the metric's mean, from having only so many replicates and draws")


@row
class Tradeoff(_OfPeriod):
    catch_million_lb: float = column(
        "Mean weight of the yearly commercial catch.", unit="million lb"
    )
    probability_below_threshold: float | None = column(
        "The share of winters in which the survey's count of adult females, or with no such survey "
        "their true number, is below the threshold. It is null with no threshold."
    )
    adult_females_millions: float = column(
        "Mean adult females in the January after each season, as a survey with no error would "
        "count them.",
        unit="millions",
    )
    is_unbeaten: bool = column(
        "True if no other procedure is at least as good on both catch and risk, and better on one. "
        "With no threshold, the risk is that of falling below the record's low."
    )
    probability_below_record_low: float = column(
        "The share of winters with fewer adult females than in any fitted year of the record."
    )


@row
class Projection(TrialRow):
    year: int = column(
        "The year of the January, for numbers of crabs and sperm, or of the season, for catch and "
        "exploitation."
    )
    quantity: Quantity = column("The quantity that the row's mean and percentiles describe.")
    mean: float = column("Mean of the quantity over replicates, up to the first 1,000.")
    p05: float = column("5th percentile of the quantity over replicates, up to the first 1,000.")
    p25: float = column("25th percentile of the quantity over replicates, up to the first 1,000.")
    p50: float = column("Median of the quantity over replicates, up to the first 1,000.")
    p75: float = column("75th percentile of the quantity over replicates, up to the first 1,000.")
    p95: float = column("95th percentile of the quantity over replicates, up to the first 1,000.")


@row
class KobePoint(TrialRow):
    year: int = column("The year of the winter survey, and of the season that follows it.")
    females_over_target: float | None = column(
        "The median adult females, as counted if the stock has a winter survey, over their target."
    )
    exploitation_over_target: float | None = column(
        "The median female exploitation, divided by the target exploitation."
    )
    probability_below_threshold: float | None = column(
        "The share of replicates in which the year's count of adult females is below the threshold."
    )
    probability_overfishing: float | None = column(
        "The share of replicates in which the season's female exploitation is above the "
        "overfishing threshold."
    )


@row
class RunYear(TrialRow):
    replicate: int = column("The number of the replicate, counted from 1.")
    year: int = column(
        "The year of a January and of the season that follows it. The last year of a run has no "
        "season."
    )
    crabs_millions: float = column(
        "All crabs alive in January, whether the survey would see them or not.", unit="millions"
    )
    recruits_millions: float | None = column(
        "The true number of the year's recruits; null in the first year.",
        unit="millions",
    )
    adult_females_millions: float = column(
        "Adult females in January, as a survey with no sampling error would count them.",
        unit="millions",
    )
    adult_males_millions: float = column(
        "Adult males in January, as a survey with no sampling error would count them.",
        unit="millions",
    )
    counted_females_millions: float = column(
        "The survey's count of adult females.", unit="millions"
    )
    counted_juveniles_millions: float = column("The survey's count of juveniles.", unit="millions")
    sperm_per_female: float | None = column(
        "Mean sperm held by the females that matured in the year before.", unit="sperm"
    )
    fertilised_share: float | None = column(
        "The share of the coming summer's eggs that this sperm can fertilise.", unit="fraction"
    )
    female_catch_asked_millions: float | None = column(
        "The female catch that the procedure allowed, with implementation error; null where it set "
        "an effort.",
        unit="millions",
    )
    female_catch_millions: float | None = column(
        "The female catch that was taken.", unit="millions"
    )
    female_exploitation: float | None = column(
        "The female catch ÷ (adult females + half the juveniles ÷ the stock's "
        "assumed_juvenile_catchability), as a survey with no sampling error would count them.",
        unit="fraction",
    )
    male_exploitation: float | None = column(
        "The male catch, commercial and recreational, by the same formula as the females'.",
        unit="fraction",
    )
    catch_millions: float | None = column("The commercial catch of both sexes.", unit="millions")
    catch_million_lb: float | None = column("Weight of the commercial catch.", unit="million lb")
    recreational_catch_millions: float | None = column(
        "The recreational catch, which is of males unless its rules allow more.", unit="millions"
    )
    natural_deaths_millions: float | None = column(
        "Crabs that died of natural causes in the year, losses included.", unit="millions"
    )
    females_millions: float = column(
        "All females alive in January, of every size, whether the survey would see them or not.",
        unit="millions",
    )
    counted_males_millions: float = column("The survey's count of adult males.", unit="millions")
    female_catch_allowed_millions: float | None = column(
        "The female catch that the procedure allowed, before implementation error; null where it "
        "set an effort.",
        unit="millions",
    )
    value_million_dollars: float | None = column(
        "Dockside value of the commercial catch.", unit="million $"
    )
    eggs: float | None = column("Fertilised eggs laid in the summer.", unit="eggs")
    step: int | None = column(
        "The step of a procedure of triggers that set the season, counted from 1."
    )
    survey_index: float | None = column(
        "The newest figure, as of this January, of the first survey that the procedure names as a "
        "source, in that survey's unit."
    )
    release_deaths_millions: float | None = column(
        "Crabs that were put back in the year, and died of it.", unit="millions"
    )


@row
class ReplicateValue(_OfPeriod):
    replicate: int = column("The number of the replicate, counted from 1.")
    metric: Metric = column("The measure of performance that the row gives.")
    value: float | None = column(
        "The metric's value in this replicate and period; null where it is undefined."
    )


@row
class OperatingModelUsed:
    operating_model: str = column("The name of the operating model.")
    natural_mortality: float = column(
        "Natural mortality of mature females: the median over the draws.", unit="per year"
    )
    molt_speed: float = column(
        "How fast crabs grow: the degree-days needed to molt are divided by this. It is the median "
        "over the draws."
    )
    recruitment_form: RecruitmentForm = column(
        "The form of the curve that gives juveniles from fertilised eggs."
    )
    mean_juveniles_millions: float = column(
        "The mean level of recruitment, at mean_spawners_millions: juveniles as a winter survey "
        "counts them, or where they settle by month, those that live to 100 mm.",
        unit="millions",
    )
    first_juveniles_millions: float = column(
        "The level of recruitment that the run starts from, which is also its mean.",
        unit="millions",
    )
    long_term_juveniles_millions: float = column(
        "For comparison, the mean level of recruitment over the whole record.", unit="millions"
    )
    mean_spawners_millions: float = column(
        "The adult females at which the recruitment curve gives mean_juveniles_millions.",
        unit="millions",
    )
    warming_c_per_decade: float = column(
        "The trend in water temperature, from the first year.", unit="°C/decade"
    )
    mate_choice: MateChoice = column("How a female chooses among the males that are free to mate.")
    sperm_needed_per_egg: float = column(
        "The sperm that a female needs for each egg in order to fertilise a whole brood."
    )
    male_effort: float = column("What multiplies the fleets' fitted effort on males.")


@row
class StepShare(TrialRow):
    step: int = column("The step of a procedure of triggers, counted from 1.")
    share_of_seasons: float = column("The share of seasons that the step set.", unit="fraction")
    low: float | None = column("Lower end of the confidence interval on the step's share.")
    high: float | None = column("Upper end of the confidence interval on the step's share.")


class ManagementResult(BayResult):
    tradeoffs: list[Tradeoff] = column("Catch against risk, by procedure and operating model.")
    performance: list[Performance] = column(
        "The mean of every metric, by procedure, operating model and period."
    )
    differences: list[Performance] = column(
        "Each later procedure's metrics minus the first procedure's, paired by replicate."
    )
    tuning: list[TunedValue] = column(
        "Each value that a search tried. Its replicates are not those of the other tables."
    )
    rebuilding_plans: list[RebuildingPlan] = column(
        "The value found for each procedure that is tuned to rebuild, and whether it meets its aim."
    )
    rebuilding: list[Rebuilding] = column(
        "Each procedure's chance of rebuilding, and its cost, over the first 1,000 replicates. It "
        "is empty with no such aim."
    )
    rebuilding_by_year: list[RebuildingYear] = column(
        "The chance of being rebuilt, in every January."
    )
    steps: list[StepShare] = column(
        "How often each step of a procedure of triggers set the season."
    )
    projections: list[Projection] = column(
        "Yearly means and percentiles of the stock, the survey's counts and the catch."
    )
    kobe: list[KobePoint] = column(
        "Each year's adult females and exploitation relative to their targets, as on a Kobe plot."
    )
    runs: list[RunYear] = column("A few replicates, year by year.")
    replicates: list[ReplicateValue] = column(
        "Each replicate's metrics. It is empty unless include_replicates is set."
    )
    operating_models: list[OperatingModelUsed] = column(
        "The main assumptions of each operating model."
    )
    survey: list[SurveyCount] = column(
        "The winter survey, up to the winter that the run starts from, if the stock has one."
    )
