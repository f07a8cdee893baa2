"""Compiled loops that add up replicates, which is slow in numpy because the arrays are small."""

from typing import NamedTuple, Self

import numpy as np

from bluecrab.arrays import Counts, Floats
from bluecrab.engine.compiling import inlined, kernel
from bluecrab.engine.season import FEMALE, MALE
from bluecrab.engine.stock import Stock
from bluecrab.engine.tally import WIDTH_CLASSES, Tally

DAILY_COUNTS = ("males", "females", "mature_females", "catch_males", "catch_females")


class YearSums(NamedTuple):
    """One calendar year's tallies, summed over replicates. Each comment names an array's axes."""

    daily: Counts  # [day, one of DAILY_COUNTS]
    daily_squares: Counts
    catch: Counts  # [fleet, sex], the whole year's
    catch_squares: Counts
    catch_mg: Counts  # [fleet, sex]
    width_classes: Counts  # [month, sex, width class]
    width_total_um: Counts  # [month, sex]

    @classmethod
    def empty(cls, days: int, fleets: int) -> Self:
        """Return the sums of no replicates."""
        daily, by_fleet = (days, len(DAILY_COUNTS)), (fleets, 2)
        shapes = [daily, daily, by_fleet, by_fleet, by_fleet, (12, 2, WIDTH_CLASSES), (12, 2)]
        return cls(*[np.zeros(shape, dtype=np.int64) for shape in shapes])


class YearTotals(NamedTuple):
    """What one replicate's tally comes to over its year."""

    catch_males: int
    catch_females: int
    catch_mg: int
    natural_deaths: int
    matings: int
    eggs: int
    maturing_days: int  # on which any female matured
    free_males_a_female: float  # summed over those days


@kernel
def add_replicate(sums: YearSums, tally: Tally) -> YearTotals:
    """Add one replicate's tally to the sums of the same year, and return its own totals."""
    days, fleets = tally.catch.shape[:2]
    males = females = all_mg = maturing_days = 0
    free_males = 0.0
    for day in range(days):
        maturing = tally.maturing_females[day]
        maturing_days += maturing > 0
        free_males += (maturing > 0) * tally.free_males[day] / max(maturing, 1)
        males_today = females_today = 0
        for fleet in range(fleets):
            males_today += tally.catch[day, fleet, MALE]
            females_today += tally.catch[day, fleet, FEMALE]
        alive = tally.alive[day]
        counts = alive[MALE], alive[FEMALE], tally.mature[day, FEMALE], males_today, females_today
        for column, count in enumerate(counts):
            sums.daily[day, column] += count
            sums.daily_squares[day, column] += count * count
        males += males_today
        females += females_today

    for fleet in range(fleets):
        for sex in (MALE, FEMALE):
            caught, mg = _total(tally.catch[:, fleet, sex]), _total(tally.catch_mg[:, fleet, sex])
            sums.catch[fleet, sex] += caught
            sums.catch_squares[fleet, sex] += caught * caught
            sums.catch_mg[fleet, sex] += mg
            all_mg += mg

    _add(sums.width_classes, tally.width_classes)
    _add(sums.width_total_um, tally.width_total_um)
    natural_deaths, matings = _total(tally.natural_deaths), _total(tally.matings)
    eggs = _total(tally.eggs)
    return YearTotals(
        males, females, all_mg, natural_deaths, matings, eggs, maturing_days, free_males
    )


@kernel
def sum_mature_females(females: Stock) -> tuple[int, float, float, float]:
    """Count the females that matured, living or dead, and sum their widths and their sperm.

    The last figure is the sum of the squared differences of their sperm from its mean.
    """
    count, width_mm, sperm, squares = 0, 0.0, 0.0, 0.0
    for index in range(len(females)):
        female = females[index]
        count += female.mature
        width_mm += female.mature * female.width_mm
        sperm += female.mature * female.sperm
    mean = sperm / max(count, 1)
    for index in range(len(females)):
        squares += females[index].mature * (females[index].sperm - mean) ** 2
    return count, width_mm, sperm, squares


@kernel
def list_mature_males(males: Stock, mean_sperm: Floats) -> tuple[int, int, int]:
    """List the mean sperm store of each male that was mature for a day or more.

    Returns the number of those males, the number of them that mated, and their matings.
    """
    count = mated = matings = 0
    for index in range(len(males)):
        male = males[index]
        was_mature = male.mature_days > 0
        mean_sperm[count] = male.sperm_days / male.mature_days
        count += was_mature  # any other is overwritten by the next
        mated += was_mature & (male.matings > 0)
        matings += was_mature * male.matings
    return count, mated, matings


@inlined
def _total(counts: Counts) -> int:
    total = 0
    for count in counts.flat:
        total += int(count)
    return total


@inlined
def _add(sums: Counts, counts: Counts) -> None:
    flat_sums, flat_counts = sums.flat, counts.flat
    for index in range(counts.size):
        flat_sums[index] += flat_counts[index]
