"""What happened in a year."""

from typing import NamedTuple, Self

import numpy as np

from bluecrab.common.arrays import Counts
from bluecrab.engine.season import Season

WIDTH_CLASS_MM = 10
WIDTH_CLASSES = 31  # the last has no upper limit
MG_PER_LB = 453_592.37


class Tally(NamedTuple):
    """All in whole numbers, whose sums do not depend on their order. Row 0 is 1 January."""

    natural_deaths: Counts  # [day, sex]
    catch: Counts  # [day, fleet, sex]
    catch_mg: Counts  # [day, fleet, sex]
    alive: Counts  # [day, sex], at the day's end
    mature: Counts  # [day, sex], likewise
    maturing_females: Counts  # [day]
    free_males: Counts  # [day], before that day's matings
    matings: Counts  # [day]
    eggs: Counts  # [day], one brood of each female that matured
    width_classes: Counts  # [month, sex, class], alive at the month's end
    width_total_um: Counts  # [month, sex], of the same crabs

    @classmethod
    def empty(cls, season: Season) -> Self:
        by_day, by_sex, by_fleet = (season.days,), (season.days, 2), (season.days, season.fleets, 2)
        shapes = [by_sex, by_fleet, by_fleet, by_sex, by_sex, by_day, by_day, by_day, by_day]
        shapes += [(12, 2, WIDTH_CLASSES), (12, 2)]
        return cls(*[np.zeros(shape, dtype=np.int64) for shape in shapes])
