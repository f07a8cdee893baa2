"""`management`: procedures for setting the rules, tried for decades in a closed loop."""

from typing import Literal, Self

from pydantic import model_validator

from api_schemas.base import Name, column, parameter, refuse, refuse_repeats, row
from api_schemas.bay import ASSUMED, BayRequest, BayResult, SurveyCount
from api_schemas.biology import MateChoice
from api_schemas.harvest import RuleChanges
from api_schemas.operating_models import Dynamics, NameOrModel
from api_schemas.presets import DEFAULT_PRESET, Baseline
from api_schemas.stage_dynamics import RecruitmentForm

Kind = Literal["no-fishing", "fixed-rules", "constant-exploitation", "control-rule"]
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
]

_USED_BY = {
    "female_exploitation": ("fixed-rules",),
    "rate": ("constant-exploitation", "control-rule"),
    "limits": ("constant-exploitation", "control-rule"),
    "max_catch_change": ("constant-exploitation", "control-rule"),
    "min_rate": ("control-rule",),
    "threshold_females_millions": ("control-rule",),
    "target_females_millions": ("control-rule",),
}


class Procedure(RuleChanges):
    """A way to set each season from past surveys and catches."""

    name: Name = parameter(..., "The procedure's name, which labels its rows in every table.")
    kind: Kind = parameter(
        ...,
        "How each season is set. no-fishing closes it. fixed-rules holds the baseline's daily "
        "rates, with any changes. constant-exploitation allows a catch of `rate` times the "
        "females that the survey implies. control-rule raises that rate from min_rate, at the "
        "threshold, to `rate`, at the target.",
    )
    baseline: Baseline = parameter(
        DEFAULT_PRESET,
        "The rules that say who may take which crabs and when: the name of a preset from "
        "/v1/presets, or a calendar of your own.",
    )
    female_exploitation: float | None = parameter(
        None,
        "For fixed-rules, the share of females that the baseline catches in the first year, which "
        "sets its daily rates. By default, the mean of the last three values that the survey "
        "reports.",
        unit="fraction",
        ge=0,
        le=1,
    )
    rate: float | None = parameter(
        None,
        "The female exploitation that the procedure aims for. For a control rule it is the "
        "highest rate, and by default the target exploitation.",
        unit="fraction",
        ge=0,
        le=1,
    )
    min_rate: float | None = parameter(
        None,
        "The female exploitation that a control rule aims for at or below its threshold. By "
        "default, 0.",
        unit="fraction",
        ge=0,
        le=1,
    )
    threshold_females_millions: float | None = parameter(
        None,
        "The count of adult females at or below which a control rule aims for min_rate. By "
        "default, the threshold in reference_points.",
        unit="millions",
        ge=0,
        le=1e6,
    )
    target_females_millions: float | None = parameter(
        None,
        "The count of adult females at or above which a control rule aims for its full rate. By "
        "default, the target in reference_points.",
        unit="millions",
        ge=0,
        le=1e6,
    )
    limits: Literal["catch", "effort"] | None = parameter(
        None,
        "What the procedure limits. With catch, the default, it allows a number of females, so "
        "errors in the survey become errors in exploitation. With effort, the fleets take the "
        "intended share of the females that are really there.",
    )
    max_catch_change: float | None = parameter(
        None,
        "The largest share by which the allowed female catch may differ from last season's catch. "
        "It does not apply after a season with no catch.",
        unit="fraction",
        ge=0,
        le=10,
    )
    data_lag_years: int = parameter(
        0,
        "How old the survey is when the procedure uses it. At 0, a season is set from the survey "
        "of the winter just past.",
        unit="years",
        ge=0,
        le=20,
    )
    perfect_information: bool = parameter(
        False,
        "Whether the procedure is told each January's true numbers, with no error or lag. Use it "
        "as a yardstick for what the survey's error costs.",
    )
    implementation_error: float = parameter(
        0.1,
        "Standard deviation of the log of the catch taken over the catch allowed. For "
        "fixed-rules, the error applies to the effort.",
        source=ASSUMED,
        ge=0,
        le=2,
    )

    @model_validator(mode="after")
    def _fields_fit_the_kind(self) -> Self:
        if self.kind == "constant-exploitation" and self.rate is None:
            refuse("rate", None, "given for a constant-exploitation procedure")
        for name, kinds in _USED_BY.items():
            if getattr(self, name) is not None and self.kind not in kinds:
                refuse(name, getattr(self, name), f"left out: only {' and '.join(kinds)} use it")
        if self.limits == "effort" and self.max_catch_change is not None:
            refuse("max_catch_change", self.max_catch_change, "left out when limits is effort")
        return self


DEFAULT_PROCEDURES = [
    Procedure(name="no fishing", kind="no-fishing"),
    Procedure(name="today's rules", kind="fixed-rules"),
    Procedure(name="control rule", kind="control-rule"),
]


class ManagementRequest(Dynamics, BayRequest):
    """Runs each procedure under each operating model, with the same random deviations."""

    procedures: list[Procedure] = parameter(
        DEFAULT_PROCEDURES,
        "The management procedures to test. Each later one is compared with the first.",
        min_length=1,
        max_length=1000,
    )
    operating_models: list[NameOrModel] = parameter(
        ["base"],
        "The versions of the Bay to test the procedures under: the names of built-in operating "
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
        "The number of simulated runs of each procedure under each operating model.",
        ge=1,
        le=10**7,
    )
    crabs: int = parameter(
        3000,
        "The number of simulated crabs that stand for the stock each January, whatever its size.",
        unit="crabs",
        ge=100,
        le=200_000,
    )
    died_out_millions: float = parameter(
        0.1,
        "The stock counts as having died out when females of all sizes number fewer than this.",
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
class _Trial:
    procedure: str = column("The name of the management procedure.")
    operating_model: str = column(
        "The name of the operating model that the procedure was tested under."
    )


@row
class Performance(_Trial):
    period: Period = column(
        "The seasons summarised: all of them, the short term at the start, or the long term at "
        "the end."
    )
    metric: Metric = column("The measure of performance that the row summarises.")
    mean: float | None = column(
        "Mean of the metric over the replicates in which it is defined. In the table "
        "`differences`, the mean difference from the first procedure."
    )
    standard_error: float | None = column("Standard error of the metric's mean over replicates.")
    low: float | None = column(
        "Lower end of the confidence interval on the metric's mean, from simulation noise alone."
    )
    high: float | None = column(
        "Upper end of the confidence interval on the metric's mean, from simulation noise alone."
    )


@row
class Tradeoff(_Trial):
    period: Period = column(
        "The seasons summarised: all of them, the short term at the start, or the long term at "
        "the end."
    )
    catch_million_lb: float = column(
        "Mean weight of the yearly commercial catch.", unit="million lb"
    )
    probability_below_threshold: float = column(
        "The share of winters in which the survey's count of adult females is below the threshold."
    )
    adult_females_millions: float = column(
        "Mean true number of adult females in the January after each season.", unit="millions"
    )
    is_unbeaten: bool = column(
        "True if no other procedure is at least as good on both catch and risk, and better on one."
    )


@row
class Projection(_Trial):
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
class KobePoint(_Trial):
    year: int = column("The year of the winter survey, and of the season that follows it.")
    females_over_target: float | None = column(
        "The median survey count of adult females, divided by the target count."
    )
    exploitation_over_target: float | None = column(
        "The median female exploitation, divided by the target exploitation."
    )
    probability_below_threshold: float = column(
        "The share of replicates in which the year's count of adult females is below the threshold."
    )
    probability_overfishing: float = column(
        "The share of replicates in which the season's female exploitation is above the "
        "overfishing threshold."
    )


@row
class RunYear(_Trial):
    replicate: int = column("The number of the replicate, counted from 1.")
    year: int = column(
        "The year of a January and of the season that follows it. The last year of a run has no "
        "season."
    )
    crabs_millions: float = column("All crabs alive in January.", unit="millions")
    recruits_millions: float | None = column(
        "The true number of new juveniles that join the stock in January; null in the first year.",
        unit="millions",
    )
    adult_females_millions: float = column(
        "The true number of females of 60 mm or more in January.", unit="millions"
    )
    adult_males_millions: float = column(
        "The true number of males of 60 mm or more in January.", unit="millions"
    )
    counted_females_millions: float = column(
        "The survey's count of adult females, with its error.", unit="millions"
    )
    counted_juveniles_millions: float = column(
        "The survey's count of juveniles, with its catchability and error.", unit="millions"
    )
    sperm_per_female: float | None = column(
        "Mean sperm stored by a mature female in January.", unit="sperm"
    )
    fertilised_share: float | None = column(
        "The share of their eggs that January's mature females have the sperm to fertilise.",
        unit="fraction",
    )
    female_catch_asked_millions: float | None = column(
        "The female catch that the procedure allowed, after implementation error.", unit="millions"
    )
    female_catch_millions: float | None = column(
        "The number of females caught in the season.", unit="millions"
    )
    female_exploitation: float | None = column(
        "The season's female catch divided by the true number of females alive in January.",
        unit="fraction",
    )
    male_exploitation: float | None = column(
        "The season's male catch, commercial and recreational, divided by the true number of "
        "males alive in January.",
        unit="fraction",
    )
    catch_millions: float | None = column(
        "The number of crabs in the season's commercial catch, of both sexes.", unit="millions"
    )
    catch_million_lb: float | None = column(
        "Weight of the season's commercial catch, of both sexes.", unit="million lb"
    )
    recreational_catch_millions: float | None = column(
        "The number of crabs in the season's recreational catch, all of them males.",
        unit="millions",
    )
    natural_deaths_millions: float | None = column(
        "The number of crabs that died of natural causes in the year, including the winter loss "
        "of males.",
        unit="millions",
    )


@row
class ReplicateValue(_Trial):
    period: Period = column(
        "The seasons summarised: all of them, the short term at the start, or the long term at "
        "the end."
    )
    replicate: int = column("The number of the replicate, counted from 1.")
    metric: Metric = column("The measure of performance that the row gives.")
    value: float | None = column(
        "The metric's value in this replicate and period; null where it is undefined."
    )


@row
class OperatingModelUsed:
    operating_model: str = column("The name of the operating model.")
    natural_mortality: float = column(
        "Mean instantaneous natural mortality, about which the years vary.", unit="per year"
    )
    molt_speed: float = column(
        "How fast crabs grow: the degree-days needed to molt are divided by this."
    )
    recruitment_form: RecruitmentForm = column(
        "The form of the curve that gives juveniles from fertilised eggs."
    )
    mean_juveniles_millions: float = column(
        "The survey count of juveniles that the recruitment curve gives at mean_spawners_millions.",
        unit="millions",
    )
    mean_spawners_millions: float = column(
        "The survey count of adult females at which the recruitment curve gives "
        "mean_juveniles_millions.",
        unit="millions",
    )
    warming_c_per_decade: float = column(
        "The trend in water temperature, from the first year.", unit="°C/decade"
    )
    mate_choice: MateChoice = column("How a female chooses among the males that are free to mate.")
    sperm_needed_per_egg: float = column(
        "The sperm that a female needs for each egg in order to fertilise a whole brood."
    )
    male_effort: float = column(
        "Fishing mortality on males, as a multiple of the daily rates on females."
    )


class ManagementResult(BayResult):
    tradeoffs: list[Tradeoff] = column("Catch against risk, by procedure and operating model.")
    performance: list[Performance] = column(
        "The mean of every metric, by procedure, operating model and period."
    )
    differences: list[Performance] = column(
        "Each later procedure's metrics minus the first procedure's, paired by replicate."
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
        "The winter dredge survey, up to the winter that the Bay starts from."
    )
