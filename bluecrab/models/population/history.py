"""What is kept of one replicate: its metrics, and its counts by day, month and year."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from api_schemas.population import Metric
from bluecrab.engine.season import FEMALE, MALE, Floats
from bluecrab.engine.stock import Stock
from bluecrab.engine.tally import MG_PER_LB, Counts, Tally
from bluecrab.models.population.plan import METRICS


@dataclass(frozen=True)
class History:
    metrics: list[float]
    """In the order of `METRICS`; NaN where undefined."""

    counts: dict[str, Counts]
    """To be summed over replicates."""

    @classmethod
    def of(cls, stock: Stock, years: Sequence[Tally], males: int, days_after_ratio: int) -> Self:
        """`stock` is the males and then the females, dead or alive, as the last year left them."""
        run = Tally(*map(np.concatenate, zip(*years, strict=True)))
        catch = np.einsum("dfs->ds", run.catch)
        alive = (males, len(stock) - males) - np.cumsum(run.natural_deaths + catch, axis=0)
        mature = np.cumsum(run.matured - run.mature_deaths, axis=0)
        is_mature = stock["mature"]
        mature[:, MALE] += np.count_nonzero(is_mature[:males]) - run.matured[:, MALE].sum()

        caught = catch[:, MALE].sum(), catch[:, FEMALE].sum()
        survivors = alive[-1].sum()
        maturing = run.matured[:, FEMALE]
        on_ratio_day = mature[-1 - days_after_ratio]
        metrics: dict[Metric, float] = {
            **_female_metrics(stock[males:], run),
            **_male_metrics(stock[:males]),
            "catch_males": caught[MALE],
            "catch_females": caught[FEMALE],
            "catch_lb": run.catch_mg.sum() / MG_PER_LB,
            "natural_deaths": run.natural_deaths.sum(),
            "survivors": survivors,
            "operational_sex_ratio": _mean(run.free_males[maturing > 0] / maturing[maturing > 0]),
            "mature_sex_ratio": _ratio(on_ratio_day[MALE], on_ratio_day[FEMALE]),
        }

        daily = np.column_stack((alive, mature[:, FEMALE], catch))
        by_fleet = np.array([np.einsum("dfs->fs", year.catch) for year in years])
        counts = {
            "daily": daily,
            "daily_squares": daily**2,
            "catch": by_fleet,
            "catch_squares": by_fleet**2,
            "catch_mg": np.array([np.einsum("dfs->fs", year.catch_mg) for year in years]),
            "width_classes": run.width_classes,
            "width_total_um": run.width_total_um,
        }
        return cls([metrics[name] for name in METRICS], counts)


def _female_metrics(females: Stock, run: Tally) -> dict[Metric, float]:
    matured = np.flatnonzero(females["mature"])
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
    mature = np.flatnonzero(males["mature_days"])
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
