"""`fit-review`: the checks that a review panel asks of a fitted stock."""

from typing import Literal

from api_schemas.advice.bay_fit import FitSource
from api_schemas.base import Request, Result, column, parameter, row
from api_schemas.quantities import level_asked, level_used

Followed = Literal["mature_females_millions", "recruits_millions", "fishing_mortality"]
CheckName = Literal[
    "settled",
    "jitter",
    "mohns_rho",
    "hindcast",
    "runs",
    "trend",
    "step",
    "mortality_profile",
    "scale_profile",
    "prior",
    "self_test",
]
Profiled = Literal["natural_mortality", "scale"]

_QUANTITY = "The mature females of 1 January, the year's recruits, or its fishing mortality."
_SOURCE = "The survey or fleet, with which crabs and which part of the year."
_SERIES = (
    "A survey or fleet, with which crabs and which part of the year; its mean widths; or the "
    "yearly deviations of recruits or of natural mortality."
)


class FitReviewRequest(Request):
    """Refits a stock in many ways, and tests its estimates, forecasts and residuals."""

    fit: FitSource = parameter(
        FitSource(), "The result of bay-fit to review. By default, the stored fit."
    )
    earlier_fit: FitSource | None = parameter(
        None,
        "An earlier result of bay-fit. Given empty (`{}`), it is the stored fit. The bridge goes "
        "from it to the fit, one change at a time.",
    )
    peels: int = parameter(
        7,
        "How many years to take off the end, one at a time. Left out, it is fewer if the record "
        "cannot spare so many.",
        ge=0,
        le=100,
    )
    jitters: int = parameter(
        2, "How many more searches to make, each from a random start.", ge=0, le=100
    )
    profile_points: int = parameter(
        2, "How many values each profile tries on either side of the best fit.", ge=0, le=10
    )
    self_tests: int = parameter(
        0,
        "How many records to simulate from the fit, and fit again. Give ten or more for a "
        "steady result. Each takes about as long as a peel.",
        ge=0,
        le=200,
    )
    interval_level: float = level_asked()


@row
class ReviewCheck:
    check: CheckName = column("The kind of check.")
    subject: str = column("The source or the quantity that was checked.")
    value: float = column("What the check found, such as Mohn's rho or a p-value.")
    limit: float = column(
        "The value must be at least this for settled, runs, trend and step. For the others it "
        "must lie no further from zero. Where there are two limits, this is the one on its side."
    )
    passes: bool = column("Whether the value is within the limit.")
    finding: str = column("What the value says, in words.")


@row
class PeeledEstimate:
    peel: int = column("How many years were taken off. The whole record's is 0.")
    year: int = column("The calendar year of the estimate.")
    quantity: Followed = column(_QUANTITY)
    estimate: float = column("The figure at the best fit to the shortened record.")
    low: float | None = column("Lower end of the whole fit's interval; null for a peel.")
    high: float | None = column("Upper end of the whole fit's interval; null for a peel.")
    relative_difference: float | None = column(
        "In a peel's last year, its estimate over the whole record's, less one. Where several "
        "peels end in one year, only the shortest record has it.",
        unit="fraction",
    )
    mohns_rho: float | None = column("The mean of the quantity's relative differences.")


@row
class SurveyHindcast:
    source: str = column(_SOURCE)
    year: int = column("The year of the survey.")
    peel: int = column("The peel that made the forecast.")
    observed: float = column("The figure in the record.")
    forecast: float = column("The peel's median forecast, which did not know the coming catch.")
    low: float = column("Lower end of the interval on the forecast.")
    high: float = column("Upper end of the interval on the forecast.")
    last_value: float = column("The survey's last figure that the peel knew.")
    scaled_error: float | None = column(
        "The source's mean absolute error in logs, over that of taking its last figure as the "
        "forecast (MASE). It is null if that figure never changed."
    )


@row
class ResidualTest:
    source: str = column(_SERIES)
    figures: int = column("How many residuals were tested.")
    runs_p_value: float | None = column(
        "The chance of so few runs of one sign. It is null for the yearly deviations."
    )
    trend: float = column("The yearly change that the residuals point to, in logs.")
    trend_p_value: float = column("The chance of so steep a trend.")
    step_year: int = column("The first year after the clearest lasting shift.")
    step: float = column("The factor by which the figures seem to have shifted in that year.")
    step_p_value: float = column("The chance of so clear a shift, in any year.")


@row
class YearResidual:
    source: str = column(_SERIES)
    year: int = column("The year of the figure's first month.")
    standardized: float = column("How many standard deviations it is above what was expected.")


@row
class SizeResidual:
    source: str = column(_SOURCE)
    year: int = column("The year of the sample's first month.")
    min_width_mm: float = column("The least width of the class.", unit="mm")
    max_width_mm: float | None = column("The width that the class is under.", unit="mm")
    standardized: float = column("How many standard deviations its share is above the fitted one.")


@row
class SourceProfile:
    profile: Profiled = column(
        "What is held: the natural mortality of mature females, or the scale, which is the "
        "geometric mean of the yearly recruits."
    )
    value: float = column("The mortality per year, or the recruits in millions.")
    source: str = column("A source, the facts, the yearly deviations, the priors, or the total.")
    misfit: float = column("The source's negative log-likelihood, above its least in the profile.")
    is_best_fit: bool = column("Whether this is the value of the fit itself.")


@row
class PriorAndPosterior:
    parameter: str = column("The name of the fitted value, as in the priors of bay-fit.")
    prior_median: float = column("The median of the value's prior.")
    prior_low: float = column("Lower end of the prior's interval.")
    prior_high: float = column("Upper end of the prior's interval.")
    estimate: float = column("The median of the fit's draws.")
    low: float = column("Lower end of the interval on the estimate.")
    high: float = column("Upper end of the interval on the estimate.")
    narrowing: float = column(
        "One, less the draws' standard deviation over the prior's, in logs. Near zero, the "
        "record has said nothing of the value.",
        unit="fraction",
    )
    shift: float = column("How many of the prior's standard deviations the median has moved.")
    description: str = column("What the fitted value means.")


@row
class BridgeEstimate:
    step: int = column("The earlier fit is 0. Each step keeps the changes of those before it.")
    change: str = column("What this step changed in the data or the settings.")
    year: int = column("The calendar year of the estimate.")
    quantity: Followed = column(_QUANTITY)
    estimate: float = column("The figure at the best fit, after this step.")
    change_percent: float | None = column(
        "The change from the step before; null if that has no such year.", unit="%"
    )


@row
class JitteredStart:
    start: int = column("The number of the search, counted from 1.")
    misfit: float = column("The negative log-likelihood at its end, above that of the fit.")
    mature_females_millions: float = column("The search's estimate for the last 1 January.")


@row
class SelfTest:
    record: int = column("The number of the simulated record, counted from 1.")
    quantity: Followed = column(_QUANTITY)
    mean_error: float = column(
        "The geometric mean over the years of the estimate over the truth, less one.",
        unit="fraction",
    )
    last_error: float = column("The last estimate over the truth, less one.", unit="fraction")


@row
class RecordedSource:
    source: str = column("The survey or fleet, and which crabs. A fact's is “assumed”.")
    measure: str = column("What was observed, or the name of a fact.")
    first_year: int = column("The first year of its rows.")
    last_year: int = column("The last year of its rows.")
    figures: int = column("How many figures or samples of sizes it has.")


class FitReviewResult(Result):
    stock_name: str = column("The name of the stock.")
    interval_level: float = level_used()
    checks: list[ReviewCheck] = column("Every check, with its limit. Those that fail come first.")
    retrospective: list[PeeledEstimate] = column(
        "The estimates with the last years taken off, each refitted, and Mohn's rho."
    )
    hindcast: list[SurveyHindcast] = column("Each survey, forecast from its past alone.")
    residual_tests: list[ResidualTest] = column("Runs, trends and shifts in the residuals.")
    residuals: list[YearResidual] = column("The residuals that were tested, by year.")
    size_residuals: list[SizeResidual] = column("The residuals of each sample of sizes, by class.")
    profiles: list[SourceProfile] = column(
        "Each source's misfit, as natural mortality or the scale is held at other values."
    )
    priors: list[PriorAndPosterior] = column("Each value's prior beside its posterior.")
    bridge: list[BridgeEstimate] = column("The steps from the earlier fit to this one, in order.")
    jitters: list[JitteredStart] = column("Where each search from a random start ended.")
    self_tests: list[SelfTest] = column("How well simulated records gave back their own truth.")
    record: list[RecordedSource] = column("The data that the stock was fitted to.")
