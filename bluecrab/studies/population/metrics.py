"""The metrics of one replicate, such as its catch and its sperm per female."""

import math

import numpy as np

from api_schemas.studies.population import Metric
from bluecrab.engine.season import FEMALE, MALE
from bluecrab.engine.stock import Stock
from bluecrab.engine.sums import YearTotals, list_mature_males, sum_mature_females
from bluecrab.engine.tally import MG_PER_LB, Tally
from bluecrab.studies.population.preparation import METRICS


class ReplicateRecord:
    """Keeps what the metrics need from each year of one replicate."""

    def __init__(self) -> None:
        self._totals: list[YearTotals] = []

    def add_year(self, tally: Tally, totals: YearTotals) -> None:
        """Record the next year, from its tally and what that comes to."""
        self._totals.append(totals)
        self._last_year = tally

    def metrics(self, stock: Stock, *, males: int, sex_ratio_day: int) -> list[float]:
        """Return the metrics in the order of `METRICS`, with NaN for any that is undefined.

        Args:
            stock: The males and then the females, dead or alive, as the last year left them.
            males: The number of males in the stock.
            sex_ratio_day: The day of the last year, from 0, on which to take the mature sex ratio.
        """
        run = YearTotals(*map(sum, zip(*self._totals, strict=True)))
        mature = self._last_year.mature[sex_ratio_day].tolist()
        metrics: dict[Metric, float] = {
            **_female_metrics(stock[males:], run),
            **_male_metrics(stock[:males]),
            "catch_males": run.catch_males,
            "catch_females": run.catch_females,
            "catch_lb": run.catch_mg / MG_PER_LB,
            "natural_deaths": run.natural_deaths,
            "survivors": sum(self._last_year.alive[-1].tolist()),
            "operational_sex_ratio": _ratio(run.free_males_a_female, run.maturing_days),
            "mature_sex_ratio": _ratio(mature[MALE], mature[FEMALE]),
        }
        return [metrics[name] for name in METRICS]


def _female_metrics(females: Stock, run: YearTotals) -> dict[Metric, float]:
    count, total_mm, total_sperm, squares = sum_mature_females(females)
    return {
        "sperm_per_female": _ratio(total_sperm, count),
        "sperm_per_female_sd": _ratio(squares, count - 1) ** 0.5,
        "matured_females": count,
        "unmated_females": count - run.matings,
        "mature_female_width_mm": _ratio(total_mm, count),
        "eggs_per_female": _ratio(float(run.eggs), count),
        "eggs": run.eggs,
        "sperm_per_egg": _ratio(total_sperm, run.eggs),
    }


def _male_metrics(males: Stock) -> dict[Metric, float]:
    mean_sperm = np.empty(len(males))
    count, mated, matings = list_mature_males(males, mean_sperm)
    return {
        "males_mated": mated,
        "mates_per_male": _ratio(matings, len(males)),
        "sperm_per_male": math.exp(_ratio(np.log(mean_sperm[:count]).sum(), count)),
    }


def _ratio(numerator: float, denominator: float) -> float:
    return numerator / denominator if denominator > 0 else np.nan
