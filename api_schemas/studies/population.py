"""`population`: every crab, day by day, under several sets of rules."""

import datetime
from functools import partial
from typing import Literal, Self

from pydantic import model_validator

from api_schemas.base import Name, Request, Result, column, parameter, refuse_repeats, row
from api_schemas.biology import RAINS, Biology, MateChoice
from api_schemas.days import CalendarDay
from api_schemas.harvest import HarvestRule, RuleChanges, Sex
from api_schemas.quantities import lower, multiplier, upper
from api_schemas.studies.first_crabs import FirstCrabs
from api_schemas.temperature import TemperatureSource

_MALE_SEASON = {"sex": "male", "opens": "04-01", "closes": "12-15", "fishing_mortality": 1.05}
_FEMALE_SEASON = {"sex": "female", "opens": "04-01", "closes": "10-23", "fishing_mortality": 1.05}
DEFAULT_HARVEST = [
    HarvestRule.model_validate(rule)
    for rule in (
        {**_MALE_SEASON, "shell": "hard", "min_width_mm": 127},
        {**_MALE_SEASON, "shell": "soft", "min_width_mm": 89},
        {**_FEMALE_SEASON, "shell": "hard", "mature": True},
        {**_FEMALE_SEASON, "shell": "soft", "min_width_mm": 89},
    )
]

Metric = Literal[
    "sperm_per_female",
    "sperm_per_female_sd",
    "matured_females",
    "unmated_females",
    "males_mated",
    "mature_female_width_mm",
    "eggs_per_female",
    "eggs",
    "sperm_per_egg",
    "catch_males",
    "catch_females",
    "catch_lb",
    "natural_deaths",
    "survivors",
    "operational_sex_ratio",
    "mature_sex_ratio",
    "mates_per_male",
    "sperm_per_male",
]

_crabs = partial(parameter, unit="crabs", source=RAINS, ge=0, le=10**8)


class Scenario(RuleChanges):
    """One set of rules to try."""

    name: Name = parameter(..., "The scenario's name, which labels its rows in every table.")
    harvest: list[HarvestRule] = parameter(
        DEFAULT_HARVEST,
        "The scenario's harvest rules; an empty list is no fishing. By default, Maryland's rules "
        "as Rains (2014) gives them.",
        source=RAINS,
        max_length=200,
    )
    male_effort: float = multiplier(
        1.0, "The factor by which the fishing mortality of every rule for males is multiplied."
    )
    female_effort: float = multiplier(
        1.0, "The factor by which the fishing mortality of every rule for females is multiplied."
    )
    mate_choice: MateChoice = parameter(
        "random",
        "How a female chooses among the males that are free to mate: at random, by size, or by "
        "their history of recent matings.",
        source=RAINS,
    )


class CohortRequest(Request):
    """Crabs that can all meet, about two hectares' worth by default, followed from 1 January."""

    temperature: TemperatureSource = parameter(
        TemperatureSource(), "The daily water temperatures, which set the pace of molting."
    )
    biology: Biology = parameter(Biology(), "How crabs grow, mature, mate and die.")
    first_crabs: FirstCrabs = parameter(
        FirstCrabs(), "The widths and sperm stores of the crabs at the start of the run."
    )
    males: int = _crabs(2500, "The number of males at the start of the run.")
    females: int = _crabs(2000, "The number of females at the start of the run.")
    start_year: int | None = parameter(
        None,
        "The calendar year in which the run starts. By default, the first year of the temperature "
        "record, or else 2025.",
        ge=1800,
        le=2500,
    )
    years: int = parameter(
        2,
        "The number of calendar years to simulate. No young are added during the run.",
        unit="years",
        source=RAINS,
        ge=1,
        le=1000,
    )
    replicates: int = parameter(
        100, "The number of simulated runs of each scenario.", ge=1, le=10**7
    )
    sex_ratio_day: CalendarDay = parameter(
        "10-31",
        "The day of the last year on which mature_sex_ratio is taken. The thesis says 31 October; "
        "its Table 3.1 matches 31 August.",
        source=RAINS,
    )


class PopulationRequest(CohortRequest):
    """Follows the same crabs under each scenario."""

    scenarios: list[Scenario] = parameter(
        [Scenario(name="current")],
        "The sets of rules to try. Each later scenario is compared with the first.",
        min_length=1,
        max_length=10_000,
    )
    include_replicates: bool = parameter(
        False, "Whether to report every replicate's metrics, in the table `replicates`."
    )

    @model_validator(mode="after")
    def _distinct_names(self) -> Self:
        refuse_repeats("scenarios.name", (scenario.name for scenario in self.scenarios))
        return self


@row
class _OfScenario:
    scenario: str = column("The name of the scenario.")


@row
class SummaryRow(_OfScenario):
    metric: Metric = column("The outcome that the row summarises.")
    mean: float | None = column("Mean of the metric over the replicates in which it is defined.")
    standard_error: float | None = column("Standard error of the metric's mean over replicates.")
    p05: float | None = column("5th percentile of the metric over replicates.")
    p50: float | None = column("Median of the metric over replicates.")
    p95: float | None = column("95th percentile of the metric over replicates.")


@row
class DifferenceRow:
    scenario: str = column("The name of the scenario that is compared with the first.")
    metric: Metric = column("The outcome that the row compares.")
    mean: float | None = column(
        "Mean of the metric in this scenario minus that in the first, paired by replicate."
    )
    standard_error: float | None = column(
        "Standard error of the mean difference from the first scenario."
    )
    low: float | None = lower("the mean difference, from simulation noise alone")
    high: float | None = upper("the mean difference, from simulation noise alone")


@row
class DailyRow(_OfScenario):
    date: datetime.date = column("The day of the simulation.")
    males: float = column(
        "Males alive at the end of the day, as a mean over replicates.", unit="crabs"
    )
    females: float = column(
        "Females alive at the end of the day, as a mean over replicates.", unit="crabs"
    )
    mature_females: float = column(
        "Mature females alive at the end of the day, as a mean over replicates.", unit="crabs"
    )
    catch_males: float = column(
        "Males caught during the day, as a mean over replicates.", unit="crabs"
    )
    catch_females: float = column(
        "Females caught during the day, as a mean over replicates.", unit="crabs"
    )
    males_sd: float | None = column(
        "Standard deviation over replicates of the males alive at the end of the day.", unit="crabs"
    )
    females_sd: float | None = column(
        "Standard deviation over replicates of the females alive at the end of the day.",
        unit="crabs",
    )
    mature_females_sd: float | None = column(
        "Standard deviation over replicates of the mature females alive at the end of the day.",
        unit="crabs",
    )
    catch_males_sd: float | None = column(
        "Standard deviation over replicates of the males caught during the day.", unit="crabs"
    )
    catch_females_sd: float | None = column(
        "Standard deviation over replicates of the females caught during the day.", unit="crabs"
    )


@row
class WidthRow(_OfScenario):
    date: datetime.date = column("The last day of the month, on which the crabs are measured.")
    sex: Sex = column("The sex of the crabs measured.")
    crabs: float = column(
        "Crabs of this sex alive at the month's end, as a mean over replicates.", unit="crabs"
    )
    mean_width_mm: float | None = column(
        "Mean carapace width of the living crabs of this sex, pooled over replicates.", unit="mm"
    )


@row
class WidthClassRow(_OfScenario):
    date: datetime.date = column("The last day of the month, on which the crabs are measured.")
    sex: Sex = column("The sex of the crabs measured.")
    min_width_mm: float = column(
        "The lower edge of the width class, which belongs to the class.", unit="mm"
    )
    max_width_mm: float | None = column(
        "The upper edge of the width class, which belongs to the next class; null for the widest "
        "class.",
        unit="mm",
    )
    crabs: float = column(
        "Living crabs in the width class, as a mean over replicates. Empty classes have no row.",
        unit="crabs",
    )


@row
class CatchRow(_OfScenario):
    year: int = column("The calendar year of the catch.")
    fleet: str = column('The fleet that took the catch, or "unnamed" for rules that name none.')
    sex: Sex = column("The sex of the crabs caught.")
    catch_crabs: float = column(
        "The number of crabs caught in the year, as a mean over replicates.", unit="crabs"
    )
    catch_crabs_sd: float | None = column(
        "Standard deviation over replicates of the number of crabs caught in the year.",
        unit="crabs",
    )
    catch_lb: float = column("Weight of the year's catch, as a mean over replicates.", unit="lb")


@row
class ReplicateRow(_OfScenario):
    replicate: int = column("The number of the replicate, counted from 1.")
    metric: Metric = column("The outcome that the row gives.")
    value: float | None = column(
        "The metric's value in this replicate; null where it is undefined."
    )


class PopulationResult(Result):
    interval_level: float = column(
        "The confidence level of the intervals in the table `differences`."
    )
    summary: list[SummaryRow] = column("Each metric of each scenario, over replicates.")
    differences: list[DifferenceRow] = column(
        "Each later scenario's metrics minus the first scenario's, paired by replicate."
    )
    daily: list[DailyRow] = column("The stock and the catch on every day.")
    widths: list[WidthRow] = column("Mean width by month and sex.")
    width_classes: list[WidthClassRow] = column("Crabs by month, sex and 10 mm of width.")
    catch: list[CatchRow] = column("Catch by year, fleet and sex.")
    replicates: list[ReplicateRow] = column(
        "Each replicate's metrics. It is empty unless include_replicates is set."
    )
