"""`population`: every crab, day by day, under several sets of rules."""

import datetime
from typing import Literal, Self

from pydantic import model_validator

from api_schemas.base import Name, Request, Result, column, parameter, refuse_repeats, row
from api_schemas.biology import RAINS, Biology, MateChoice
from api_schemas.days import CalendarDay
from api_schemas.first_crabs import FirstCrabs
from api_schemas.harvest import HarvestRule, RuleChanges, Sex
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


class Scenario(RuleChanges):
    """One set of rules to try."""

    name: Name = parameter(..., "Names its rows in every table.")
    harvest: list[HarvestRule] = parameter(
        DEFAULT_HARVEST,
        "The rules; an empty list is no fishing. By default, Maryland's as the thesis gives them.",
        source=RAINS,
        max_length=200,
    )
    male_effort: float = parameter(1.0, "Multiplies the rate of every male rule.", ge=0, le=100)
    female_effort: float = parameter(1.0, "Multiplies the rate of every female rule.", ge=0, le=100)
    mate_choice: MateChoice = parameter(
        "random",
        "How a female chooses among free males: at random, by size, or by recent matings.",
        source=RAINS,
    )


class CohortRequest(Request):
    """Crabs that can all meet, about two hectares' worth by default, followed from 1 January."""

    temperature: TemperatureSource = TemperatureSource()
    biology: Biology = Biology()
    first_crabs: FirstCrabs = FirstCrabs()
    males: int = parameter(2500, "At the start.", unit="crabs", source=RAINS, ge=0, le=10**8)
    females: int = parameter(2000, "At the start.", unit="crabs", source=RAINS, ge=0, le=10**8)
    start_year: int | None = parameter(
        None, "By default the temperature record's first year, else 2025.", ge=1800, le=2500
    )
    years: int = parameter(
        2, "Calendar years to run. No young are added.", unit="years", source=RAINS, ge=1, le=1000
    )
    replicates: int = parameter(100, "Runs of each scenario.", ge=1, le=10**7)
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
        "Each is compared with the first.",
        min_length=1,
        max_length=10_000,
    )
    include_replicates: bool = parameter(False, "Fill the table of each replicate's metrics.")

    @model_validator(mode="after")
    def _distinct_names(self) -> Self:
        refuse_repeats("scenarios.name", (scenario.name for scenario in self.scenarios))
        return self


@row
class SummaryRow:
    scenario: str
    metric: Metric
    mean: float | None = column("Over the replicates in which it is defined.")
    standard_error: float | None = column("Of the mean.")
    p05: float | None = column("The 5th percentile of replicates.")
    p50: float | None = column("Their median.")
    p95: float | None = column("Their 95th percentile.")


@row
class DifferenceRow:
    scenario: str
    metric: Metric
    mean: float | None = column("This scenario minus the first, paired by replicate.")
    standard_error: float | None = column("Of that mean.")
    low: float | None = column("Its confidence interval, from sampling error alone.")
    high: float | None


@row
class DailyRow:
    scenario: str
    date: datetime.date
    males: float = column("Alive at the end of the day; the mean of replicates.", unit="crabs")
    females: float = column("Likewise.", unit="crabs")
    mature_females: float = column("Likewise.", unit="crabs")
    catch_males: float = column("Caught that day.", unit="crabs")
    catch_females: float = column("Caught that day.", unit="crabs")
    males_sd: float | None = column("Standard deviation over replicates.", unit="crabs")
    females_sd: float | None = column("Likewise.", unit="crabs")
    mature_females_sd: float | None = column("Likewise.", unit="crabs")
    catch_males_sd: float | None = column("Likewise.", unit="crabs")
    catch_females_sd: float | None = column("Likewise.", unit="crabs")


@row
class WidthRow:
    scenario: str
    date: datetime.date = column("The last day of a month.")
    sex: Sex
    crabs: float = column("Alive; the mean of replicates.", unit="crabs")
    mean_width_mm: float | None = column("Of the crabs of all replicates.", unit="mm")


@row
class WidthClassRow:
    scenario: str
    date: datetime.date = column("The last day of a month.")
    sex: Sex
    min_width_mm: float = column("Included.", unit="mm")
    max_width_mm: float | None = column("Not included; null for the widest class.", unit="mm")
    crabs: float = column("Alive; the mean of replicates. Empty classes have no row.", unit="crabs")


@row
class CatchRow:
    scenario: str
    year: int
    fleet: str = column('"unnamed" for rules that name none.')
    sex: Sex
    catch_crabs: float = column("The mean of replicates.", unit="crabs")
    catch_crabs_sd: float | None = column("Standard deviation over replicates.", unit="crabs")
    catch_lb: float = column("The mean of replicates.", unit="lb")


@row
class ReplicateRow:
    scenario: str
    replicate: int = column("Counted from 1.")
    metric: Metric
    value: float | None


class PopulationResult(Result):
    interval_level: float = column("Of the intervals in differences.")
    summary: list[SummaryRow] = column("Each metric of each scenario, over replicates.")
    differences: list[DifferenceRow] = column("Each later scenario minus the first.")
    daily: list[DailyRow] = column("The stock and the catch on every day.")
    widths: list[WidthRow] = column("Mean width by month and sex.")
    width_classes: list[WidthClassRow] = column("Crabs by month, sex and 10 mm of width.")
    catch: list[CatchRow] = column("Catch by year, fleet and sex.")
    replicates: list[ReplicateRow] = column("Each replicate's metrics, with include_replicates.")
