"""The Bay as it would be if every year were the same."""

from dataclasses import dataclass

import numpy as np

from bluecrab.arrays import Floats
from bluecrab.stock import stock as stocks
from bluecrab.stock.grid import GROUPS, IMMATURE_FEMALES, MALES
from bluecrab.stock.life import Life
from bluecrab.stock.schedule import Schedule
from bluecrab.stock.stock import Stock
from bluecrab.stock.year import Outcome, advance

_MOST_SURVIVAL = 0.95  # keeps a stock that hardly dies finite


@dataclass(frozen=True)
class Settled:
    """For one million new juveniles a year. Every number is in proportion to the juveniles."""

    january: Stock
    outcome: Outcome


def settle(
    life: Life,
    schedule: Schedule,
    temperature_c: Floats,
    effort: Floats | float = 1.0,
    *,
    ages: int = 3,
) -> Settled:
    """Follow one year's juveniles for `ages` years, and add up the Januaries of their lives.

    Older crabs than that are taken to go on dwindling as the oldest did, with the same make-up.
    """

    def year(january: Stock) -> Outcome:
        return advance(
            january, life=life, schedule=schedule, temperature_c=temperature_c, effort=effort
        )

    cohort = stocks.add_juveniles(stocks.empty(len(life)), life, 1.0)
    january, younger = cohort.copy(), cohort
    for _ in range(ages):
        younger, cohort = cohort, year(cohort).stock
        january += cohort
    for sex in (slice(MALES, IMMATURE_FEMALES), slice(IMMATURE_FEMALES, GROUPS)):
        now, before = (
            each[:, :, sex].sum((1, 2, 3, 4), keepdims=True) for each in (cohort, younger)
        )
        survival = np.minimum(now / np.maximum(before, 1e-300), _MOST_SURVIVAL)
        january[:, :, sex] += cohort[:, :, sex] * (survival / (1 - survival))
    return Settled(january, year(january))
