"""`sperm-limitation`: the whole study of Rains (2014, chapter 2), in one request."""

from typing import Literal

from api_schemas.base import Result, column, parameter, row
from api_schemas.biology import RAINS, MateChoice
from api_schemas.quantities import lower, upper, yearly_rate
from api_schemas.studies.population import CohortRequest, Metric

Fishery = Literal[
    "NO0", "MF1", "MF2", "MF5", "MO1", "MO2", "MO5", "FO1", "FO2", "FO5", "YR1", "AM1", "AM5"
]


class SpermLimitationRequest(CohortRequest):
    """Runs 13 fisheries under 3 mate choices, on the same crabs."""

    replicates: int = parameter(
        40,
        "The number of simulated runs of each of the 39 scenarios. Rains (2014) made one.",
        ge=1,
        le=10**7,
    )
    fishing_mortality: float = yearly_rate(
        1.05,
        "The base fishing mortality, which the digit in a fishery's code multiplies: MF2 fishes "
        "at twice this rate.",
        source=RAINS,
        le=20,
    )


@row
class GridRow:
    fishery: Fishery = column(
        "The fishery's code. NO: no fishing; MF: both sexes; MO: males only; FO: females only; "
        "YR: males all year; AM: hard males from 107 mm. The digit multiplies the fishing "
        "mortality."
    )
    mate_choice: MateChoice = column("How a female chooses among the males that are free to mate.")
    sperm_per_female: float | None = column(
        "Mean sperm stored by the females that matured, counting an unmated female as 0.",
        unit="sperm",
    )
    sperm_per_female_standard_error: float | None = column(
        "Standard error of mean sperm per female, over replicates.", unit="sperm"
    )
    change_percent: float | None = column(
        "Change in sperm per female from no fishing with the same mate choice.", unit="%"
    )
    low: float | None = lower("the change in sperm per female, paired by replicate", "%")
    high: float | None = upper("the change in sperm per female, paired by replicate", "%")
    sperm_per_female_sd: float | None = column(
        "Standard deviation of stored sperm among the females that matured in a run.", unit="sperm"
    )
    matured_females: float = column(
        "The number of females that matured during the run.", unit="crabs"
    )
    unmated_females: float = column(
        "The number of females that found no male free to mate when they matured.", unit="crabs"
    )
    males_mated: float = column("The number of males that mated at least once.", unit="crabs")
    mature_female_width_mm: float | None = column(
        "Mean carapace width of the females that matured.", unit="mm"
    )
    eggs_per_female: float | None = column(
        "Mean number of eggs in one brood of a female that matured.", unit="eggs"
    )
    eggs: float = column("Total eggs in one brood from each female that matured.", unit="eggs")
    sperm_per_egg: float | None = column(
        "All the sperm stored by the females that matured, divided by the eggs in one brood from "
        "each."
    )
    catch_males: float = column("The number of males caught during the run.", unit="crabs")
    catch_females: float = column("The number of females caught during the run.", unit="crabs")
    catch_lb: float = column("Weight of the catch of both sexes during the run.", unit="lb")
    natural_deaths: float = column(
        "The number of crabs of both sexes that died of natural causes during the run.",
        unit="crabs",
    )
    survivors: float = column(
        "The number of crabs of both sexes alive at the end of the run.", unit="crabs"
    )
    operational_sex_ratio: float | None = column(
        "Males free to mate for each maturing female, averaged over the days on which any female "
        "matures."
    )
    mature_sex_ratio: float | None = column(
        "Living mature males for each mature female, on sex_ratio_day of the last year."
    )
    mates_per_male: float | None = column(
        "The number of matings divided by the number of males at the start."
    )
    sperm_per_male: float | None = column(
        "Geometric mean, over mature males, of each male's sperm store averaged over time.",
        unit="sperm",
    )


@row
class AnovaRow:
    term: str = column(
        "The effect that is tested: fishery, mate_choice, or model for both together."
    )
    statistic: float | None = column("The F statistic for the effect on sperm per female.")
    df: int = column("Degrees of freedom of the F statistic's numerator.")
    residual_df: int = column("Degrees of freedom of the F statistic's denominator.")
    p_value: float | None = column("The chance of so large an F if there is no effect.")


@row
class TukeyRow:
    factor: str = column("The factor whose levels are compared: fishery or mate_choice.")
    first: str = column("The first of the two fisheries or mate choices compared.")
    second: str = column("The second of the two fisheries or mate choices compared.")
    estimate: float = column(
        "Sperm per female under the first level minus that under the second.", unit="sperm"
    )
    low: float = lower("the difference. It is Tukey's, which allows for all the pairs", "sperm")
    high: float = upper("the difference. It is Tukey's, which allows for all the pairs", "sperm")
    p_value: float = column(
        "Tukey's P value for the difference, which allows for comparing all pairs."
    )


@row
class RegressionRow:
    predictor: Metric = column("The metric that sperm per female is regressed on.")
    intercept: float = column(
        "Intercept of the regression of sperm per female on the predictor.", unit="sperm"
    )
    slope: float = column("Change in sperm per female for each unit of the predictor.")
    low: float = column("Lower end of the confidence interval on the slope.")
    high: float = column("Upper end of the confidence interval on the slope.")
    r_squared: float = column(
        "The share of the variance in sperm per female that the predictor explains."
    )
    p_value: float = column("The chance of so steep a slope if the predictor has no effect.")


@row
class SaturationRow:
    metric: Metric = column(
        "The measure of sperm, S, in the curve S = max_sperm × R / (half_saturation + R), where R "
        "is the mature sex ratio."
    )
    max_sperm: float = column(
        "The sperm that the curve approaches as the mature sex ratio grows.", unit="sperm"
    )
    half_saturation: float = column(
        "The mature sex ratio at which the curve reaches half of max_sperm."
    )


class SpermLimitationResult(Result):
    interval_level: float = column("The confidence level of every interval in this result.")
    grid: list[GridRow] = column("Each scenario's means over replicates.")
    anova: list[AnovaRow] = column(
        "Analysis of variance of the scenarios' sperm per female, by fishery and mate choice."
    )
    tukey: list[TukeyRow] = column(
        "Tukey's comparison of sperm per female for every pair of fisheries, and of mate choices."
    )
    regressions: list[RegressionRow] = column(
        "Regressions of the scenarios' sperm per female on each sex ratio, and on mates per male."
    )
    saturation: list[SaturationRow] = column(
        "Saturating curves of sperm per female and per male against the mature sex ratio."
    )
