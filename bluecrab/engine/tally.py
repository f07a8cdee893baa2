"""The counts of what happened to the crabs in a year."""

from typing import NamedTuple, Self

import numpy as np

from bluecrab.arrays import Counts
from bluecrab.engine.season import Season

WIDTH_CLASS_MM = 10
WIDTH_CLASSES = 31  # the widest class has no upper limit
MG_PER_LB = 453_592.37


class Tally(NamedTuple):
    """One replicate's deaths, catch, matings and numbers alive, through one calendar year.

    The comment on each array names its axes. Day 0 is 1 January, month 0 is January, and sex is
    `MALE` or `FEMALE`. Weights are in milligrams and widths in micrometres so that every entry is a
    whole number, and a sum is then exactly the same in whatever order it is added up.
    """

    natural_deaths: Counts  # [day, sex]
    catch: Counts  # [day, fleet, sex], the number of crabs caught
    catch_mg: Counts  # [day, fleet, sex], the weight of the catch
    alive: Counts  # [day, sex], crabs alive at the end of the day
    mature: Counts  # [day, sex], mature crabs alive at the end of the day
    maturing_females: Counts  # [day], females that molted to maturity
    free_males: Counts  # [day], males able to mate, before that day's matings
    matings: Counts  # [day]
    eggs: Counts  # [day], the eggs in one brood of each female that matured that day
    width_classes: Counts  # [month, sex, width class], crabs alive at the month's end
    width_total_um: Counts  # [month, sex], the summed widths of crabs alive at the month's end

    @classmethod
    def empty(cls, season: Season, replicates: int | None = None) -> Self:
        """Return a tally of zeros, sized for the season's days and fleets.

        If `replicates` is given, every array has a further axis in front, for the replicate.
        """
        by_day, by_sex, by_fleet = (season.days,), (season.days, 2), (season.days, season.fleets, 2)
        shapes = [by_sex, by_fleet, by_fleet, by_sex, by_sex, by_day, by_day, by_day, by_day]
        shapes += [(12, 2, WIDTH_CLASSES), (12, 2)]
        in_front = () if replicates is None else (replicates,)
        return cls(*[np.zeros(in_front + shape, dtype=np.int64) for shape in shapes])
