"""A stock as it would be if every year were the same."""

from dataclasses import dataclass, replace

import numpy as np

from bluecrab.arrays import Floats
from bluecrab.stock.crabs import Crabs, recruit
from bluecrab.stock.efforts import YearAhead
from bluecrab.stock.grid import GROUPS, IMMATURE_FEMALES, MALES
from bluecrab.stock.year import Outcome

_MOST_SURVIVAL = 0.95  # keeps a stock that hardly dies finite


@dataclass(frozen=True)
class Settled:
    """For one million recruits a year. Every number is in proportion to the recruits."""

    january: Crabs
    outcome: Outcome


def settle(
    year: YearAhead, effort: Floats, *, ages: int = 3, females_only: bool = False
) -> Settled:
    """Follow one year's recruits for `ages` years, and add up the Januaries of their lives.

    Recruits that settle during a year are followed for so many years from its end.
    Older crabs than that are taken to go on dwindling as the oldest did, with the same make-up.
    Only the shape and precision of the year's own crabs are used.
    """

    def run(january: Crabs, settling: Floats | None) -> Outcome:
        ahead = replace(year, crabs=january, settling=settling)
        return ahead.run(effort, females_only=females_only)

    cohort = np.zeros_like(year.crabs)
    settling = recruit(cohort, year.life, np.ones(len(cohort)))
    january, younger = cohort.copy(), cohort
    for age in range(ages + (settling is not None)):
        younger, cohort = cohort, run(cohort, None if age else settling).survivors
        january += cohort
    for sex in (slice(MALES, IMMATURE_FEMALES), slice(IMMATURE_FEMALES, GROUPS)):
        now, before = (
            each[:, :, sex].sum((1, 2, 3, 4), keepdims=True) for each in (cohort, younger)
        )
        survival = np.minimum(now / np.maximum(before, 1e-30), _MOST_SURVIVAL)
        january[:, :, sex] += cohort[:, :, sex] * (survival / (1 - survival))
    return Settled(january, run(january, settling))
