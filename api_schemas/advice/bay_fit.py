"""`bay-fit`: any stock fitted to its whole record, with a posterior."""

from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import BaseModel, ConfigDict, Discriminator, Field, Tag, model_validator

from api_schemas.advice.priors import Facts, Priors
from api_schemas.advice.releases import Releases
from api_schemas.advice.stock import NameOrStock, Stock
from api_schemas.base import Request, Result, column, parameter, refuse, row
from api_schemas.datasets import DatasetId, DatasetKind, DatasetSource, Measure
from api_schemas.observations import ObservationsSource
from api_schemas.quantities import level_asked, level_used
from api_schemas.survey import SurveySource

Estimated = Literal[
    "mature_females_millions", "recruits_millions", "fishing_mortality", "spawning_potential_ratio"
]
_QUANTITY = (
    "juveniles_millions, adult_males_millions or adult_females_millions for a winter count; "
    "female_catch_millions or catch_million_lb for a year's catch by all fleets; or else the "
    "measure of the source's rows"
)


def _one_or_many(given: Any) -> str:
    return "list" if isinstance(given, list | tuple) else "ObservationsSource"


Observations = Annotated[
    Annotated[Annotated[list[ObservationsSource], Field(max_length=50)], Tag("list")]
    | Annotated[ObservationsSource, Tag("ObservationsSource")],
    Discriminator(_one_or_many),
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


class BayFitRequest(Releases, Request):
    """Runs a stock through every year of its record, and fits it to all that was seen."""

    stock: NameOrStock = parameter(
        "chesapeake",
        "The built-in stock's name, or your own stock. /v1/stocks has one to edit.",
    )
    observations: Observations = parameter(
        [],
        "Indices, counts, catches, effort and sizes, as one source or a list. For a built-in "
        "stock they add to its published survey, and replace any of the same kind.",
    )
    survey: SurveySource = parameter(
        SurveySource(),
        "A winter survey that counts the whole stock. By default a built-in stock has its "
        "published one, and any other has none.",
    )
    landings: LandingsSource = parameter(
        LandingsSource(),
        "Commercial landings of the stock's fleets, with effort and value if known. By default a "
        "built-in stock has its published pattern by month.",
    )
    landings_are_complete: bool | None = parameter(
        None,
        "True if the landings are each fleet's whole catch, so that their totals are fitted. If "
        "false, only their shape is used. Left out, it is true where nothing else gives a catch.",
    )
    priors: Priors = parameter(
        Priors(), "What is believed of each value before the fit, in place of the stock's own."
    )
    facts: Facts = parameter(
        Facts(), "What is loosely known and is also fitted to, in place of the stock's own."
    )
    draws: int = parameter(200, "How many draws of the posterior to keep.", ge=10, le=1000)
    interval_level: float = level_asked()

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.landings_are_complete and self.landings.dataset is None:
            refuse("landings_are_complete", True, "false unless landings are given")
        return self


@row
class FittedValue:
    parameter: str = column("The name of the fitted value, as in the request's priors.")
    estimate: float = column("The value at the best fit.")
    low: float = column("Lower end of the interval on the fitted value.")
    high: float = column("Upper end of the interval on the fitted value.")
    prior_median: float | None = column("The median of the value's prior; null if it has none.")
    chains_disagreement: float | None = column(
        "One, plus how far apart the searches from two starts left the value, in its own standard "
        "deviations. It is null for the log-sds."
    )
    description: str = column("What the fitted value means.")


@row
class YearEstimate:
    year: int = column("The calendar year of the estimate.")
    quantity: Estimated = column(
        "The mature females of 1 January; the year's recruits; its fishing mortality on fully "
        "retained hard crabs of both sexes; or the spawning potential that such fishing leaves."
    )
    estimate: float = column("The figure at the best fit.")
    low: float = column("Lower end of the interval on the estimate.")
    high: float = column("Upper end of the interval on the estimate.")


@row
class FitResidual:
    source: str = column("The name of the survey or the fleet.")
    measure: Measure = column("What was observed, as the observations name it.")
    year: int = column("The year of the first month.")
    month: int = column("The first month, where January is 1.")
    months: int = column("How many months the figure covers.")
    sex: str | None = column("The sex of the crabs; null for both.")
    mature: bool | None = column("Whether the crabs are mature; null for either.")
    place: str | None = column("The place of the crabs; null for all.")
    min_width_mm: float | None = column("The least width of the crabs.", unit="mm")
    max_width_mm: float | None = column("The width that the crabs are under.", unit="mm")
    cv: float | None = column("The coefficient of variation that was given.")
    samples: float | None = column("The effective number of crabs that was given.")
    observed: float = column("The figure in the record. A size class's is its share.")
    fitted: float = column("The figure at the best fit.")
    standardized: float | None = column(
        "How many standard deviations the observed figure is above the fitted; null for a zero."
    )


@row
class FitPoint:
    period: str = column("The years that the figure is a mean of, which had one set of rules.")
    quantity: str = column(f"What is compared: percent_of_catch; one of the facts; {_QUANTITY}.")
    fleet: str | None = column("The place or fleet that the figure is for; null for all.")
    month: int | None = column("The month, where January is 1; null for the whole year.")
    observed: float = column("The figure in the record.")
    fitted: float = column("The figure at the best fit.")
    low: float = column("Lower end of the interval on the fitted figure.")
    high: float = column("Upper end of the interval on the fitted figure.")
    source: str | None = column("The survey or fleet, and which crabs; null for a fact.")


@row
class FittedSize:
    source: str = column("The survey or fleet, and which crabs.")
    min_width_mm: float = column("The least width of the class.", unit="mm")
    max_width_mm: float | None = column("The width that the class is under.", unit="mm")
    observed: float = column("The class's mean share of the samples.", unit="fraction")
    fitted: float = column("The class's mean share at the best fit.", unit="fraction")


@row
class HistoryPoint:
    year: int = column("The year of the survey or of the season.")
    quantity: str = column(f"What the figure is: {_QUANTITY}.")
    observed: float | None = column("The figure in the record; null where there is none.")
    estimate: float = column("The model's median, knowing this figure and all earlier ones.")
    low: float = column("Lower end of the interval on the model's estimate.")
    high: float = column("Upper end of the interval on the model's estimate.")
    forecast: float | None = column(
        "The median forecast of the figure. For a winter's survey it is made a winter earlier, and "
        "for anything else in that year's winter. Neither knows the season's catch."
    )
    forecast_low: float | None = column("Lower end of the interval on the forecast.")
    forecast_high: float | None = column("Upper end of the interval on the forecast.")
    source: str = column("The survey or fleet, with which crabs and which part of the year.")


@row
class BaySkill:
    quantity: str = column(f"What was forecast: {_QUANTITY}.")
    first_year: int = column("The first year that was scored.")
    last_year: int = column("The last year that was scored.")
    forecasts: int = column("How many forecasts were scored.")
    log_error: float = column("Root mean square of the log of the forecast over the record.")
    last_value_log_error: float | None = column(
        "Root mean square error of logs when last year's figure is taken as the forecast."
    )
    covered: int = column("How many of the recorded figures fell inside the forecast's interval.")
    source: str = column("The survey or fleet, with which crabs and which part of the year.")


@row
class UsualMonth:
    fleet: str = column("The place, with all the fleets that fish it.")
    month: int = column("The month, where January is 1.")
    effort_share: float = column("The month's share of the place's yearly effort.", unit="fraction")
    catch_lb: float = column("The month's mean fitted catch under today's rules.", unit="lb")
    dollars_per_lb: float | None = column("The month's dockside price, if known.", unit="$/lb")


class Draw(BaseModel):
    """One possible stock. It has a further column for each row of `parameters`."""

    model_config = ConfigDict(extra="allow", allow_inf_nan=False)
    __pydantic_extra__: dict[str, Annotated[float, Field(gt=0, le=1e30)]] = Field(init=False)

    draw: int = column("The number of the draw, counted from 1.")


_Log = Annotated[float, Field(ge=-700, le=700)]
_Celsius = Annotated[float, Field(ge=-20, le=60)]
_Name = Annotated[str, Field(max_length=200)]
_Size = Annotated[float, Field(ge=0, le=1e15)]
SavedRow = tuple[
    _Name,
    _Name,
    Literal["male", "female"] | None,
    bool | None,
    _Name | None,
    _Size | None,
    _Size | None,
    Annotated[int, Field(ge=1800, le=2200)],
    Annotated[int, Field(ge=1, le=12)],
    Annotated[int, Field(ge=1, le=12)],
    _Size,
    _Size | None,
    _Size | None,
]


class NamedSurvey(BaseModel):
    name: str = column("What a trigger gives as its source, to test this series.")
    source: _Name = column("The survey that the series is of.")
    median: _Size = column("The series' median in the record, to two figures.")


class Carried(BaseModel):
    """What the other models need of a fit, beyond its stock and its tables."""

    model_config = ConfigDict(allow_inf_nan=False)

    rows: list[SavedRow] = column(
        "The record, as source, measure, sex, mature, place, least and most width, year, month, "
        "months, value, cv and samples."
    )
    usual_c: list[_Celsius] = Field(
        description="The mean year's daily temperatures.", min_length=366, max_length=366
    )
    years_c: dict[int, list[_Celsius]] = column("The daily temperatures of each recorded year.")
    first_year: int = Field(description="The first year of the yearly values.", ge=1790, le=2200)
    yearly: dict[str, list[list[_Log]]] = column("The log of each yearly value, by draw and year.")
    surveys: list[NamedSurvey] = Field(
        default=[],
        description="The series that a trigger may name, apart from a winter's three counts.",
    )


class BayFitResult(Result):
    interval_level: float = level_used()
    is_settled: bool = column(
        "Whether the search reached one best fit from two starts, and the draws converged. If not, "
        "nothing here can be trusted."
    )
    price_first_year: int | None = column("The first year whose dollars the prices are in.")
    price_last_year: int | None = column("The last year whose dollars the prices are in.")
    estimates: list[YearEstimate] = column("The stock, its recruits and its fishing in each year.")
    parameters: list[FittedValue] = column("Each fitted value, with its interval.")
    residuals: list[FitResidual] = column(
        "Each observation, beside what the best fit gives for it."
    )
    fit: list[FitPoint] = column("Observed beside fitted, as means under each set of rules.")
    sizes: list[FittedSize] = column("Each source's widths over all years, observed and fitted.")
    history: list[HistoryPoint] = column("Each year's surveys and catches, and their forecasts.")
    skill_scores: list[BaySkill] = column(
        "How well the model forecast the later years, with its lasting values held."
    )
    months: list[UsualMonth] = column("Effort, catch and price by month in a usual season.")
    draws: list[Draw] = column("The posterior's draws, which the other models use.")
    stock: Stock = column("The stock that was fitted, with any effort and prices of its landings.")
    carried: Carried = column("The record and the yearly values, which the other models use.")
