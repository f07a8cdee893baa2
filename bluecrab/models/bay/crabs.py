"""Simulated crabs that stand for the Bay's: made, counted and carried over a winter."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Self

import numpy as np
from scipy.special import ndtr, ndtri

from api_schemas.bay import Bay
from api_schemas.biology import Biology
from bluecrab.common.arrays import Counts, Floats
from bluecrab.engine import draws
from bluecrab.engine.season import FEMALE, MALE
from bluecrab.engine.stock import CRAB, Stock, crab_ids, new_crabs
from bluecrab.engine.tally import Tally
from bluecrab.models.bay.setting import January

ADULT_MM = 60  # the survey's line between juveniles and adults
_WIDEST_MM = 250
_ONE_CRAB = 1e-6  # millions
_ADULTS, _JUVENILES = range(2)  # groups of ids


@dataclass(frozen=True)
class Crabs:
    """Every simulated crab stands for the same number of real ones."""

    stock: Stock
    millions_each: float

    @classmethod
    def of(cls, january: January, count: int, bay: Bay, biology: Biology, key: np.uint64) -> Self:
        mature = january.adult_females * bay.mature_female_share
        groups = [january.adult_males, mature, january.adult_females - mature, january.juveniles]
        if (total := sum(groups)) < _ONE_CRAB:
            return cls(np.zeros(0, CRAB), 0.0)
        ends = np.rint(np.cumsum(groups) / total * count).astype(int)
        males, mature_females, immature_females, young = np.diff(ends, prepend=0).tolist()
        adults = _adults(males, mature_females, immature_females, bay, biology, key)
        return cls(_joined(adults, _juveniles(young, bay, biology, key)), total / count)

    def females(self) -> Stock:
        """A copy. No female's life depends on the males, so trials of effort can leave them out."""
        return self.stock.take(np.flatnonzero(self.stock["sex"] == FEMALE))

    def census(self) -> January:
        """The living, as the survey divides them."""
        living = self.stock["alive"]
        adults = living & (self.stock["width_mm"] >= ADULT_MM)
        females = adults & (self.stock["sex"] == FEMALE)
        counts = (living & ~adults, females, adults & ~females)
        return January(*(np.count_nonzero(each) * self.millions_each for each in counts))

    def exploitation(self, tally: Tally) -> Floats:
        """Each sex's catch over its number in January; NaN where there were none."""
        females = np.count_nonzero(self.stock["sex"] == FEMALE)
        numbers = [len(self.stock) - females or np.nan, females or np.nan]
        return np.asarray(np.einsum("dcs->s", tally.catch) / numbers)

    def lose_males(self, survival: float) -> float:
        """Kill living males at random, in place. Returns the millions lost."""
        males = np.flatnonzero(self.stock["alive"] & (self.stock["sex"] == MALE))
        # No other decision uses this occurrence of the draw.
        lost = males[draws.uniform(self.stock["key"][males], draws.DEATH, 1) > survival]
        self.stock["alive"][lost] = False
        return len(lost) * self.millions_each

    def with_recruits(
        self, recruits_millions: float, count: int, bay: Bay, biology: Biology, key: np.uint64
    ) -> Self:
        """The survivors and the new juveniles, as `count` crabs of a new common weight.

        Survivors are thinned or copied at even steps from a random start, so each is kept in
        proportion to its weight, and the total is exact.
        """
        living = np.flatnonzero(self.stock["alive"])
        millions_each = (len(living) * self.millions_each + recruits_millions) / count
        if millions_each * count < _ONE_CRAB:
            return type(self)(self.stock[:0], 0.0)
        luck = np.random.default_rng(int(key))
        copies = np.arange(len(living) + 1) * (self.millions_each / millions_each) + luck.random()
        survivors = self.stock.take(np.repeat(living, np.diff(copies.astype(int)))[:count])
        # Copies must not share a fate. The wait for death has no memory, so it can be drawn anew.
        survivors["id"] = crab_ids(_ADULTS, len(survivors))
        survivors["hazard_left"] = luck.standard_exponential(len(survivors))
        young = _juveniles(count - len(survivors), bay, biology, key)
        return type(self)(_joined(survivors, young), millions_each)


def copy_of(stock: Stock) -> Stock:
    return _joined(stock)


def _adults(
    males: int, mature: int, immature: int, bay: Bay, biology: Biology, key: np.uint64
) -> Stock:
    widths = [
        (males, bay.male_width_mm, bay.male_width_sd_mm),
        (mature, bay.mature_female_width_mm, bay.mature_female_width_sd_mm),
        (immature, bay.immature_female_width_mm, bay.immature_female_width_sd_mm),
    ]
    width_mm = np.concatenate([_normal(*each, ADULT_MM, _WIDEST_MM) for each in widths])
    sex = np.repeat([MALE, FEMALE], [males, mature + immature])
    is_mated = np.repeat([False, True, False], [males, mature, immature])
    is_mature = is_mated | ((sex == MALE) & (width_mm >= biology.male_maturity_width_mm))
    crabs = new_crabs(
        crab_ids(_ADULTS, len(sex)),
        sex=sex,
        width_mm=width_mm,
        mature=is_mature,
        biology=biology,
        key=key,
    )
    # Winter finds them at any point between two molts.
    crabs["degree_days_left"] *= draws.uniform(crabs["key"], draws.FIRST_AGE, 0)
    stores = _normal(mature, biology.sperm_log_mean, biology.sperm_log_sd, step=math.sqrt(2))
    crabs["sperm"][is_mated] = np.exp(stores) * biology.sperm_transferred * biology.sperm_kept
    return crabs


def _juveniles(count: int, bay: Bay, biology: Biology, key: np.uint64) -> Stock:
    sex, width_mm = _first_juveniles(1 << count.bit_length(), bay)
    return new_crabs(
        crab_ids(_JUVENILES, count),
        sex=sex[:count],
        width_mm=width_mm[:count],
        mature=False,
        biology=biology,
        key=key,
    )


@lru_cache(maxsize=4)
def _first_juveniles(count: int, bay: Bay) -> tuple[Counts, Floats]:
    """Sexes and widths, such that the first so many are always a fair sample."""
    females_so_far = np.rint(np.arange(count + 1) * bay.juvenile_female_share)
    log_mean, log_sd = bay.juvenile_width_log_mean, bay.juvenile_width_log_sd
    log_width = _normal(count, log_mean, log_sd, 0, math.log(ADULT_MM))
    return np.where(np.diff(females_so_far), FEMALE, MALE), np.exp(log_width)


def _normal(
    count: int,
    mean: float,
    sd: float,
    least: float = -math.inf,
    most: float = math.inf,
    step: float = (math.sqrt(5) - 1) / 2,
) -> Floats:
    """Quantiles of a truncated normal, at irrational steps: evenly spread, in no order."""
    if not sd:
        return np.full(count, mean)
    low, high = ndtr((least - mean) / sd), ndtr((most - mean) / sd)
    shares = np.arange(1, count + 1) * step % 1
    return np.asarray(mean + sd * ndtri(low + shares * (high - low)))


def _joined(*parts: Stock) -> Stock:
    """As bytes, which numpy copies many times faster than records."""
    return np.concatenate([part.view(np.uint8) for part in parts]).view(parts[0].dtype)
