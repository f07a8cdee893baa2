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

    name: Name = parameter(..., "Names its rows in every table.")
    kind: Kind = parameter(
        ...,
        "fixed-rules holds the baseline's daily rates, with its changes. constant-exploitation "
        "allows a catch of `rate` times the females that the survey implies. control-rule ramps "
        "that rate from min_rate, at the threshold, to `rate`, at the target.",
    )
    baseline: Baseline = parameter(
        DEFAULT_PRESET, "The name of a preset from /v1/presets, or a calendar of your own."
    )
    female_exploitation: float | None = parameter(
        None,
        "For fixed-rules: what the baseline takes in the first year, which sets its daily rates. "
        "By default, the mean of the survey's last three known.",
        unit="fraction",
        ge=0,
        le=1,
    )
    rate: float | None = parameter(
        None,
        "The female exploitation aimed for. A control rule's is by default the target.",
        unit="fraction",
        ge=0,
        le=1,
    )
    min_rate: float | None = parameter(
        None, "A control rule's rate at its threshold; by default 0.", unit="fraction", ge=0, le=1
    )
    threshold_females_millions: float | None = parameter(
        None, "The foot of its ramp; by default the reference point.", unit="millions", ge=0, le=1e6
    )
    target_females_millions: float | None = parameter(
        None, "The top of its ramp; likewise.", unit="millions", ge=0, le=1e6
    )
    limits: Literal["catch", "effort"] | None = parameter(
        None,
        "How a rate is carried out. catch, the default: as a number of females, so errors in the "
        "survey are errors in exploitation. effort: as that share of the females that are there.",
    )
    max_catch_change: float | None = parameter(
        None,
        "The most that the catch allowed may differ from last season's, unless that was 0.",
        unit="fraction",
        ge=0,
        le=10,
    )
    data_lag_years: int = parameter(
        0,
        "At 0, a season is set from the survey of the winter just past.",
        unit="years",
        ge=0,
        le=20,
    )
    perfect_information: bool = parameter(
        False, "A yardstick: it is told each January's true numbers, with no error or lag."
    )
    implementation_error: float = parameter(
        0.1,
        "The log-sd of the catch about what was allowed; for fixed-rules, of the effort.",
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
    """Runs each procedure under each operating model, with the same luck."""

    procedures: list[Procedure] = parameter(
        DEFAULT_PROCEDURES, "Each is compared with the first.", min_length=1, max_length=1000
    )
    operating_models: list[NameOrModel] = parameter(
        ["base"], "Named ones, or variants of your own.", min_length=1, max_length=1000
    )
    years: int = parameter(20, "Seasons to run.", unit="years", ge=1, le=1000)
    short_term_years: int = parameter(
        5, "The period `short` is the first so many seasons.", unit="years", ge=1, le=1000
    )
    long_term_years: int | None = parameter(
        None, "`long` is the last so many; by default, half.", unit="years", ge=1, le=1000
    )
    replicates: int = parameter(100, "Runs of each procedure and operating model.", ge=1, le=10**7)
    crabs: int = parameter(
        3000, "Simulated crabs each January, whatever the stock.", unit="crabs", ge=100, le=200_000
    )
    died_out_millions: float = parameter(
        0.1,
        "With fewer females of all sizes, the stock has died out.",
        unit="millions",
        gt=0,
        le=1e6,
    )
    single_runs: int = parameter(3, "How many replicates to give year by year.", ge=0, le=1000)
    include_replicates: bool = parameter(False, "Fill the table of each replicate's metrics.")

    @model_validator(mode="after")
    def _distinct_names(self) -> Self:
        refuse_repeats("procedures.name", (each.name for each in self.procedures))
        names = (getattr(each, "name", each) for each in self.operating_models)
        refuse_repeats("operating_models.name", names)
        return self


@row
class _Trial:
    procedure: str
    operating_model: str


@row
class Performance(_Trial):
    period: Period
    metric: Metric
    mean: float | None = column("Over the replicates in which it is defined.")
    standard_error: float | None = column("Of that mean.")
    low: float | None = column("Its confidence interval, from sampling error alone.")
    high: float | None


@row
class Tradeoff(_Trial):
    period: Period
    catch_million_lb: float = column("The mean yearly catch.", unit="million lb")
    probability_below_threshold: float = column("Of a year's survey count.")
    adult_females_millions: float = column("The mean.", unit="millions")
    is_unbeaten: bool = column(
        "No other procedure is as good on catch and risk, and better on one."
    )


@row
class Projection(_Trial):
    year: int = column("Of the January, or of the season.")
    quantity: Quantity
    mean: float = column("Over the first 1,000 replicates, as are the percentiles.")
    p05: float
    p25: float
    p50: float
    p75: float
    p95: float


@row
class KobePoint(_Trial):
    year: int = column("Of the survey, and of the season that follows it.")
    females_over_target: float | None = column(
        "The median count of adult females, over the target."
    )
    exploitation_over_target: float | None = column("The median exploitation, over the target.")
    probability_below_threshold: float = column("That this count is below the threshold.")
    probability_overfishing: float = column("That this exploitation is above its threshold.")


@row
class RunYear(_Trial):
    replicate: int = column("Counted from 1.")
    year: int = column("A January, and the season that follows it. The last has no season.")
    crabs_millions: float = column("All crabs alive in January.", unit="millions")
    recruits_millions: float | None = column("Those of them that are new.", unit="millions")
    adult_females_millions: float = column("The true number.", unit="millions")
    adult_males_millions: float = column("The true number.", unit="millions")
    counted_females_millions: float = column("The survey's count of adults.", unit="millions")
    counted_juveniles_millions: float = column("The survey's count.", unit="millions")
    sperm_per_female: float | None = column("Of January's mature females.", unit="sperm")
    fertilised_share: float | None = column("Of their eggs.", unit="fraction")
    female_catch_asked_millions: float | None = column(
        "What the procedure allowed, with implementation error.", unit="millions"
    )
    female_catch_millions: float | None = column("What was taken.", unit="millions")
    female_exploitation: float | None = column("Over January's true females.", unit="fraction")
    male_exploitation: float | None = column("With the recreational catch.", unit="fraction")
    catch_millions: float | None = column("Commercial, both sexes.", unit="millions")
    catch_million_lb: float | None = column("Its weight.", unit="million lb")
    recreational_catch_millions: float | None = column("Males.", unit="millions")
    natural_deaths_millions: float | None = column("In the year.", unit="millions")


@row
class ReplicateValue(_Trial):
    period: Period
    replicate: int = column("Counted from 1.")
    metric: Metric
    value: float | None


@row
class OperatingModelUsed:
    operating_model: str
    natural_mortality: float = column("Its mean.", unit="per year")
    molt_speed: float
    recruitment_form: RecruitmentForm
    mean_juveniles_millions: float = column("The count that the curve gives.", unit="millions")
    mean_spawners_millions: float = column("At this count of adult females.", unit="millions")
    warming_c_per_decade: float = column("The trend.", unit="°C/decade")
    mate_choice: MateChoice
    sperm_needed_per_egg: float
    male_effort: float = column("Relative to the females'.")


class ManagementResult(BayResult):
    tradeoffs: list[Tradeoff] = column("Catch against risk, by procedure and operating model.")
    performance: list[Performance] = column("Every metric, by period.")
    differences: list[Performance] = column("Each later procedure minus the first, paired.")
    projections: list[Projection] = column("Yearly means and percentiles.")
    kobe: list[KobePoint] = column("Each year's status.")
    runs: list[RunYear] = column("A few replicates, year by year.")
    replicates: list[ReplicateValue] = column("Each replicate's metrics, with include_replicates.")
    operating_models: list[OperatingModelUsed] = column("What each one assumes.")
    survey: list[SurveyCount] = column("The survey up to `year`.")
