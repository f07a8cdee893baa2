"""`bay-fit`: the Bay fitted to the survey, the landings and the effort, with a posterior."""

import re
from typing import Any, ClassVar, Literal, Self

from pydantic import model_validator

from api_schemas.advice.bay_priors import BayDraw, BayFacts, BayPriors
from api_schemas.advice.places import Place
from api_schemas.base import Request, Result, Schema, column, parameter, refuse, row
from api_schemas.datasets import DatasetId, DatasetKind, DatasetSource
from api_schemas.survey import SurveySource

RULES_CHANGED = 2008  # the winter dredge fishery closed, and the catch of females was cut
FEWEST_YEARS = 3

FitQuantity = Literal[
    "juveniles_millions",
    "adult_females_millions",
    "adult_males_millions",
    "female_catch_millions",
    "catch_million_lb",
    "share_of_pounds",
    "percent_of_catch",
    "female_share_of_pounds",
    "mature_female_width_mm",
    "landed_male_lb",
    "landed_female_lb",
    "peeler_share",
]
HistoryQuantity = Literal[
    "juveniles_millions",
    "adult_males_millions",
    "adult_females_millions",
    "female_catch_millions",
    "catch_million_lb",
]


class LandingsSource(DatasetSource):
    """Uploaded commercial landings, by year, month and fleet."""

    kind: ClassVar[DatasetKind] = "landings"


class FitSource(DatasetSource):
    """A result of bay-fit. With none, the stored fit to the published figures."""

    kind: ClassVar[DatasetKind] = "fit"

    job: DatasetId | None = parameter(
        None,
        "The id of a bay-fit job that has succeeded. Its draws are kept for as long as any job "
        "names them, so this request can be sent again after that job is deleted.",
    )


class FitPeriod(Schema):
    """A span of seasons under much the same rules. It may also be written [2009, 2016]."""

    first_year: int = parameter(..., "The period's first season.", ge=1800, le=2200)
    last_year: int = parameter(..., "The period's last season.", ge=1800, le=2200)

    @model_validator(mode="before")
    @classmethod
    def _from_a_pair(cls, given: Any) -> Any:
        if isinstance(given, str) and re.fullmatch(r"\d{4} ?[-–] ?\d{4}", given):
            given = [given[:4], given[-4:]]
        if isinstance(given, list | tuple) and len(given) == 2:
            return {"first_year": given[0], "last_year": given[1]}
        return given

    @model_validator(mode="after")
    def _long_enough_and_under_one_set_of_rules(self) -> Self:
        if self.last_year - self.first_year + 1 < FEWEST_YEARS:
            allowed = (
                f"{self.first_year + FEWEST_YEARS - 1} or later: fewer than {FEWEST_YEARS} years "
                "are too few to fit"
            )
            refuse("last_year", self.last_year, allowed)
        if self.first_year < RULES_CHANGED <= self.last_year:
            allowed = f"before {RULES_CHANGED}, when the rules changed; begin a second period after"
            refuse("last_year", self.last_year, allowed)
        return self

    @property
    def name(self) -> str:
        return f"{self.first_year}-{self.last_year}"

    @property
    def years(self) -> range:
        return range(self.first_year, self.last_year + 1)


def _error(default: float, of_what: str) -> Any:
    description = f"Standard deviation of the log of the error in {of_what}."
    return parameter(default, description, source="An assumption", ge=0.001, le=3)


class MeanErrors(Schema):
    """How far a period's means may be from the truth. These set the width of every interval."""

    counts_log_sd: float = _error(0.12, "a period's mean of each survey count")
    pounds_log_sd: float = _error(0.06, "a period's mean pounds landed")
    female_catch_log_sd: float = _error(0.08, "a period's mean catch of females")
    maryland_share_log_sd: float = _error(0.05, "Maryland's share of a period's pounds")
    month_sd_points: float = parameter(
        0.5,
        "Standard deviation of the error in a month's percent of a place's catch, before a tenth "
        "of that percent is added to it.",
        unit="percentage points",
        source="An assumption",
        ge=0.01,
        le=100,
    )


class BayFitRequest(Request):
    """Fits what is lasting about the Bay to the means of two periods, and then each year."""

    survey: SurveySource = parameter(
        SurveySource(), "The winter dredge survey. By default, the published figures of 1990-2026."
    )
    landings: LandingsSource = parameter(
        LandingsSource(),
        "Commercial landings, and effort and value if known, of Maryland, Virginia and the "
        "Potomac. By default, the monthly pattern of the main stem in 2002-2016.",
    )
    landings_are_complete: bool = parameter(
        False,
        "True if the landings are the whole commercial catch, so that their totals are fitted. If "
        "false, only their shape is used, and the totals come from the survey's table.",
    )
    periods: list[FitPeriod] = parameter(
        [FitPeriod(first_year=2002, last_year=2007), FitPeriod(first_year=2009, last_year=2016)],
        "One or two periods, in order. The last stands for today. One on each side of 2008 shows "
        "the fit how much fishing matters.",
        min_length=1,
        max_length=2,
    )
    priors: BayPriors = parameter(BayPriors(), "What is believed of each value before the fit.")
    facts: BayFacts = parameter(
        BayFacts(), "Widths, weights and shares that are loosely known, and are also fitted to."
    )
    errors: MeanErrors = parameter(MeanErrors(), "How far the periods' means may be wrong.")
    draws: int = parameter(200, "How many draws of the posterior to keep.", ge=10, le=1000)
    steps: int = parameter(
        960,
        "How many steps each of the sampler's 32 chains takes. Up to a third are a warm-up.",
        ge=12,
        le=10_000,
    )
    interval_level: float = parameter(
        0.9, "The probability that each interval in the result is meant to cover.", ge=0.5, le=0.99
    )

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        first, last = self.periods[0], self.periods[-1]
        if len(self.periods) > 1 and last.first_year <= first.last_year:
            allowed = f"after the first period, which ends in {first.last_year}"
            refuse("periods[1].first_year", last.first_year, allowed)
        if self.landings_are_complete and self.landings.dataset is None:
            refuse("landings_are_complete", True, "false unless landings are given")
        return self


@row
class FittedValue:
    parameter: str = column("The name of the fitted value, as in the request's priors.")
    estimate: float = column("The median of the value's posterior.")
    low: float = column("Lower end of the interval on the fitted value.")
    high: float = column("Upper end of the interval on the fitted value.")
    prior_median: float = column("The median of the value's prior.")
    chains_disagreement: float | None = column(
        "The split R-hat of the sampler's chains: near 1 when they agree. It is null for the "
        "yearly errors, which are found without chains."
    )
    description: str = column("What the fitted value means.")


@row
class FitPoint:
    period: str = column("The seasons that the figure is a mean of, such as 2009-2016.")
    quantity: FitQuantity = column(
        "What is compared. Adults are counted in the winter after each season."
    )
    fleet: Place | None = column("The place that the figure is for; null for the whole Bay.")
    month: int | None = column("The month, where January is 1; null for the whole year.")
    observed: float = column("The figure in the record.")
    fitted: float = column("The Bay's figure: the mean over the posterior's draws.")
    low: float = column("Lower end of the interval on the Bay's figure.")
    high: float = column("Upper end of the interval on the Bay's figure.")


@row
class HistoryPoint:
    year: int = column("The winter of the survey, or the season that follows it.")
    quantity: HistoryQuantity = column("A survey count, or a season's catch.")
    observed: float | None = column("The figure in the record; null where there is none.")
    estimate: float = column("The Bay's median, knowing this figure and all earlier ones.")
    low: float = column("Lower end of the interval on the Bay's estimate.")
    high: float = column("Upper end of the interval on the Bay's estimate.")
    forecast: float | None = column(
        "The median forecast of the figure. For a count it is made a winter earlier, and for a "
        "catch from that winter's counts. Neither knows the season's catch."
    )
    forecast_low: float | None = column("Lower end of the interval on the forecast.")
    forecast_high: float | None = column("Upper end of the interval on the forecast.")


@row
class BaySkill:
    quantity: HistoryQuantity = column("What was forecast.")
    first_year: int = column("The first year that was scored.")
    last_year: int = column("The last year that was scored.")
    forecasts: int = column("How many forecasts were scored.")
    log_error: float = column("Root mean square of the log of the forecast over the record.")
    last_value_log_error: float | None = column(
        "Root mean square error of logs when last year's figure is taken as the forecast."
    )
    covered: int = column("How many of the recorded figures fell inside the forecast's interval.")


@row
class UsualMonth:
    fleet: Place = column("The place; Maryland includes the Potomac.")
    month: int = column("The month, where January is 1.")
    effort_share: float = column("The month's share of the place's yearly effort.", unit="fraction")
    catch_lb: float = column("The fitted catch of the month in the last period.", unit="lb")
    dollars_per_lb: float = column("The month's mean dockside price.", unit="$/lb")


class BayFitResult(Result):
    interval_level: float = column(
        "The probability that each interval in this result is meant to cover, such as 0.9."
    )
    is_settled: bool = column(
        "Whether the sampler settled. If not, its intervals cannot be trusted: raise steps."
    )
    price_first_year: int = column("The first of the years whose dollars the prices are in.")
    price_last_year: int = column("The last of the years whose dollars the prices are in.")
    parameters: list[FittedValue] = column("Each fitted value, with its interval.")
    fit: list[FitPoint] = column("Each figure that was fitted to, observed beside fitted.")
    history: list[HistoryPoint] = column("Each year's counts and catches, beside the Bay's.")
    skill_scores: list[BaySkill] = column(
        "How well the Bay forecast the record from 2006, blind to each season's catch."
    )
    months: list[UsualMonth] = column("Effort, catch and price by month in a usual season.")
    draws: list[BayDraw] = column("The posterior's draws, which the other models of the Bay use.")
