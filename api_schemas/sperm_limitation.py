"""`sperm-limitation`: the whole study of Rains (2014, chapter 2), in one request."""

from typing import Literal

from api_schemas.base import Result, column, parameter, row
from api_schemas.biology import RAINS, MateChoice
from api_schemas.population import CohortRequest, Metric

Fishery = Literal[
    "NO0", "MF1", "MF2", "MF5", "MO1", "MO2", "MO5", "FO1", "FO2", "FO5", "YR1", "AM1", "AM5"
]


class SpermLimitationRequest(CohortRequest):
    """Runs 13 fisheries under 3 mate choices, on the same crabs."""

    replicates: int = parameter(
        40, "Runs of each of the 39 scenarios. The thesis made one.", ge=1, le=10**7
    )
    fishing_mortality: float = parameter(
        1.05, "What the digit of a fishery multiplies.", unit="per year", source=RAINS, ge=0, le=20
    )


@row
class GridRow:
    fishery: Fishery = column(
        "NO none; MF both sexes; MO males only; FO females only; YR males all year; AM hard males "
        "from 107 mm. The digit multiplies the fishing mortality."
    )
    mate_choice: MateChoice
    sperm_per_female: float | None = column("Over all who matured, mated or not.", unit="sperm")
    sperm_per_female_standard_error: float | None = column("Of that mean.", unit="sperm")
    change_percent: float | None = column(
        "In sperm per female, from no fishing with the same mate choice.", unit="%"
    )
    low: float | None = column("Its confidence interval, paired by replicate.", unit="%")
    high: float | None = column("Likewise.", unit="%")
    sperm_per_female_sd: float | None = column("Among the females of a run.", unit="sperm")
    matured_females: float = column("Over the whole run.", unit="crabs")
    unmated_females: float = column("Those who found no free male.", unit="crabs")
    males_mated: float = column("Those who mated at least once.", unit="crabs")
    mature_female_width_mm: float | None = column("Their mean width.", unit="mm")
    eggs_per_female: float | None = column("In one brood.", unit="eggs")
    eggs: float = column("One brood of each female who matured.", unit="eggs")
    sperm_per_egg: float | None = column("All their sperm over those eggs.")
    catch_males: float = column("Over the whole run.", unit="crabs")
    catch_females: float = column("Over the whole run.", unit="crabs")
    catch_lb: float = column("Both sexes.", unit="lb")
    natural_deaths: float = column("Both sexes.", unit="crabs")
    survivors: float = column("Both sexes.", unit="crabs")
    operational_sex_ratio: float | None = column("Free males for each maturing female.")
    mature_sex_ratio: float | None = column("Mature males to females, on sex_ratio_day.")
    mates_per_male: float | None = column("Matings over all starting males.")
    sperm_per_male: float | None = column("Geometric mean of time-averaged stores.", unit="sperm")


@row
class AnovaRow:
    term: str = column("fishery, mate_choice, or model: both together.")
    statistic: float | None = column("F.")
    df: int = column("Its degrees of freedom.")
    residual_df: int = column("Those of its denominator.")
    p_value: float | None


@row
class TukeyRow:
    factor: str = column("fishery or mate_choice.")
    first: str
    second: str
    estimate: float = column("Sperm per female of the first, less the second.", unit="sperm")
    low: float = column("Its interval, allowing for all the pairs.", unit="sperm")
    high: float = column("Likewise.", unit="sperm")
    p_value: float


@row
class RegressionRow:
    predictor: Metric = column("What sperm per female is regressed on.")
    intercept: float = column("Of the line.", unit="sperm")
    slope: float
    low: float = column("The slope's interval.")
    high: float
    r_squared: float
    p_value: float


@row
class SaturationRow:
    metric: Metric = column("S, in S = max_sperm × R / (half_saturation + R).")
    max_sperm: float = column("Approached as R, the mature sex ratio, grows.", unit="sperm")
    half_saturation: float = column("The R at which S is half of that.")


class SpermLimitationResult(Result):
    interval_level: float = column("Of every interval.")
    grid: list[GridRow] = column("Each scenario's means over replicates.")
    anova: list[AnovaRow] = column("Of sperm per female in the grid, on its two factors.")
    tukey: list[TukeyRow] = column("Every pair of fisheries, and of mate choices.")
    regressions: list[RegressionRow] = column("Straight lines through the grid's rows.")
    saturation: list[SaturationRow] = column("Sperm against the mature sex ratio.")
