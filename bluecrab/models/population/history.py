"""What is kept of one replicate: its metrics, and its counts by day, month and year."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from api_schemas.population import Metric
from bluecrab.common.arrays import Counts, Floats
from bluecrab.engine.season import FEMALE, MALE
from bluecrab.engine.stock import Stock
from bluecrab.engine.tally import MG_PER_LB, Tally
from bluecrab.models.population.preparation import METRICS


@dataclass(frozen=True)
class ReplicateHistory:
    metrics: list[float]
    """In the order of `METRICS`; NaN where undefined."""

    counts: dict[str, Counts]
    """To be summed over replicates."""

    @classmethod
    def of(cls, stock: Stock, years: Sequence[Tally], males: int, days_after_ratio: int) -> Self:
        """`stock` is the males and then the females, dead or alive, as the last year left them."""
        run = Tally(*map(np.concatenate, zip(*years, strict=True)))
        catch = np.einsum("dfs->sd", run.catch)
        daily = np.vstack((run.alive.T, run.mature[:, FEMALE], catch))
        by_fleet = np.array([_yearly(year.catch) for year in years])
        catch_mg = np.array([_yearly(year.catch_mg) for year in years])
        counts = {
            "daily": daily,
            "daily_squares": daily * daily,
            "catch": by_fleet,
            "catch_squares": by_fleet * by_fleet,
            "catch_mg": catch_mg,
            "width_classes": run.width_classes,
            "width_total_um": run.width_total_um,
        }

        caught, mature = catch.sum(axis=1), run.mature[-1 - days_after_ratio]
        mating_days = run.maturing_females.nonzero()[0]
        metrics: dict[Metric, float] = {
            **_female_metrics(stock[males:], run),
            **_male_metrics(stock[:males]),
            "catch_males": caught[MALE],
            "catch_females": caught[FEMALE],
            "catch_lb": catch_mg.sum() / MG_PER_LB,
            "natural_deaths": run.natural_deaths.sum(),
            "survivors": run.alive[-1].sum(),
            "operational_sex_ratio": _mean(
                run.free_males[mating_days] / run.maturing_females[mating_days]
            ),
            "mature_sex_ratio": _ratio(mature[MALE], mature[FEMALE]),
        }
        return cls([metrics[name] for name in METRICS], counts)


def _yearly(daily: Counts) -> Counts:
    total: Counts = np.einsum("dfs->fs", daily)  # several times quicker than `sum` here
    return total


def _female_metrics(females: Stock, run: Tally) -> dict[Metric, float]:
    matured = females["mature"].nonzero()[0]
    sperm, count = females["sperm"][matured], len(matured)
    total_sperm, eggs = sperm.sum(), run.eggs.sum()
    mean_sperm = _ratio(total_sperm, count)
    return {
        "sperm_per_female": mean_sperm,
        "sperm_per_female_sd": _ratio(((sperm - mean_sperm) ** 2).sum(), count - 1) ** 0.5,
        "matured_females": count,
        "unmated_females": count - run.matings.sum(),
        "mature_female_width_mm": _mean(females["width_mm"][matured]),
        "eggs_per_female": _ratio(eggs, count),
        "eggs": eggs,
        "sperm_per_egg": _ratio(total_sperm, eggs),
    }


def _male_metrics(males: Stock) -> dict[Metric, float]:
    mature = (males["mature_days"] > 0).nonzero()[0]
    mean_stores = males["sperm_days"][mature] / males["mature_days"][mature]
    matings = males["matings"][mature]
    return {
        "males_mated": int(np.count_nonzero(matings)),
        "mates_per_male": _ratio(matings.sum(), len(males)),
        "sperm_per_male": np.exp(_mean(np.log(mean_stores))),
    }


def _mean(values: Floats) -> float:
    return _ratio(values.sum(), len(values))


def _ratio(numerator: float, denominator: float) -> float:
    return numerator / denominator if denominator > 0 else np.nan
