"""Sperm per female, from the individual engine, in which crabs really meet and mate.

Mating is local, so that engine needs no places. It is run on three years' juveniles, under ever
heavier fishing of males. That gives a table of sperm against the mature males for each female that
matures, which the stock then reads from its own numbers in each place.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from statistics import median_low
from typing import NamedTuple, Self

import numpy as np
from scipy.special import ndtr, ndtri

from api_schemas.biology import Biology, MateChoice
from bluecrab.arrays import Floats
from bluecrab.engine.season import FEMALE, HARD, MALE, Harvest, Season
from bluecrab.engine.stock import CRAB, Stock, crab_ids, new_crabs
from bluecrab.engine.year import advance
from bluecrab.stock.fishing import Gear
from bluecrab.stock.grid import ADULT_MM
from bluecrab.stock.parameters import Constants
from bluecrab.stock.year import Outcome

_JUVENILES_A_YEAR, _YEARS = 8000, 3
_YEAR = 2025  # any year that is not a leap year would serve
# Each row of the table has this fishing mortality on legal males, and this share of the usual
# males.
_TRIALS = ((0, 1), (1, 1), (2.5, 1), (5, 1), (10, 1), (20, 1), (20, 0.5), (20, 0.2))
_GOLDEN = (5**0.5 - 1) / 2


class _Juveniles(NamedTuple):
    female_share: float
    width_log_mean: float
    width_log_sd: float


class _MaleFishing(NamedTuple):
    """The days on which any fleet takes hard males, and the least width that most days allow."""

    is_open: tuple[bool, ...]
    min_width_mm: float

    @classmethod
    def of(cls, gears: Sequence[Gear], days: int) -> Self:
        """Where no males are taken today, the table is for fishing them all year, at any width."""
        own = [x for x in gears if (x.sex, x.shell) == (MALE, HARD) and x.is_open.any()]
        if not own:
            return cls((True,) * days, 0.0)
        widths = [
            min((limit.min_width_mm for limit in gear.limits[at]), default=0.0)
            for gear in own
            for at in gear.limits_on[gear.is_open]
        ]
        return cls(tuple(np.any([x.is_open for x in own], axis=0).tolist()), median_low(widths))


@dataclass(frozen=True)
class SpermTable:
    """Its rows are in order of the sex ratio, and begin with a stock that has no males."""

    males_per_female: Floats
    sperm_per_female: Floats
    fertilised_share: Floats

    @classmethod
    def of(
        cls,
        constants: Constants,
        biology: Biology,
        temperature_c: Floats,
        gears: Sequence[Gear],
        *,
        mate_choice: MateChoice,
        sperm_needed_per_egg: float,
    ) -> Self:
        """`biology` has a typical draw's mortality, molt speed and width at maturity."""
        juveniles = _Juveniles(
            constants.juvenile_female_share,
            constants.juvenile_width_log_mean,
            constants.juvenile_width_log_sd,
        )
        daily_c, rules = tuple(temperature_c.tolist()), _MaleFishing.of(gears, len(temperature_c))
        return cls._tabulated(juveniles, rules, biology, daily_c, mate_choice, sperm_needed_per_egg)

    @classmethod
    @lru_cache(maxsize=32)  # a job's pieces, and most jobs, share a table
    def _tabulated(
        cls,
        juveniles: _Juveniles,
        rules: _MaleFishing,
        biology: Biology,
        daily_c: tuple[float, ...],
        mate_choice: MateChoice,
        sperm_needed_per_egg: float,
    ) -> Self:
        rows, is_open = [(0.0, 0.0, 0.0)], np.array(rules.is_open)
        for fishing, males_kept in _TRIALS:
            harvest = Harvest(
                0,
                "male",
                "hard",
                fishing * is_open / is_open.sum(),
                min_width_mm=rules.min_width_mm,
            )
            season, crabs = (
                Season(_YEAR, np.array(daily_c), biology, [harvest], 1, mate_choice),
                np.zeros(0, CRAB),
            )
            for year in range(_YEARS):
                # A mature female never mates again, so she need not be followed.
                may_mate = crabs["alive"] & ~(crabs["mature"] & (crabs["sex"] == FEMALE))
                young = _new_juveniles(juveniles, biology, year, males_kept)
                crabs = np.concatenate([crabs[may_mate], young], dtype=CRAB)
                tally = advance(crabs, season, np.uint64(year))
            mothers = crabs[crabs["mature"] & (crabs["sex"] == FEMALE)]
            if len(mothers):
                eggs = np.maximum(
                    biology.eggs_intercept + biology.eggs_per_mm * mothers["width_mm"], 1e-9
                )
                fertilised = (
                    np.minimum(eggs, mothers["sperm"] / sperm_needed_per_egg).sum() / eggs.sum()
                )
                males = tally.mature[:, MALE].astype(float)
                ratio = sex_ratio(tally.maturing_females.astype(float), males, axis=0)
                rows.append((float(ratio), mothers["sperm"].mean(), fertilised))
        ratios, sperm, fertilised = np.transpose(sorted(rows))
        return cls(ratios, sperm, fertilised)

    def of_year(self, outcome: Outcome) -> tuple[Floats, Floats]:
        """[run]: the sperm of a newly mature female, and the share of her eggs that it fertilises.

        Both are NaN where no female matured.
        """
        maturing = outcome.maturing_females
        males = outcome.mature_male_days / np.diff(outcome.schedule.spell_starts)[:, None]
        ratio, by_place = sex_ratio(maturing, males, axis=1), np.einsum("rsp->rp", maturing)
        weights = by_place / np.where(by_place.any(axis=1), by_place.sum(axis=1), np.nan)[:, None]
        sperm, fertilised = (
            (np.interp(ratio, self.males_per_female, values) * weights).sum(axis=1)
            for values in (self.sperm_per_female, self.fertilised_share)
        )
        return sperm, fertilised


def sex_ratio(maturing_females: Floats, mature_males: Floats, *, axis: int) -> Floats:
    """The mature males that a maturing female finds, over all the year's maturing females."""
    in_all = np.maximum(maturing_females.sum(axis=axis), 1e-100)
    return np.asarray((maturing_females * mature_males).sum(axis=axis) / in_all**2)


def _new_juveniles(juveniles: _Juveniles, biology: Biology, year: int, males_kept: float) -> Stock:
    """A year's juveniles, whose widths are spread evenly over the stock's own, in no order."""
    females = round(_JUVENILES_A_YEAR * juveniles.female_share)
    sex = np.repeat([MALE, FEMALE], [round((_JUVENILES_A_YEAR - females) * males_kept), females])
    log_mean, log_sd = juveniles.width_log_mean, juveniles.width_log_sd
    shares = np.arange(1, len(sex) + 1) * _GOLDEN % 1 * ndtr((np.log(ADULT_MM) - log_mean) / log_sd)
    width_mm = np.exp(log_mean + log_sd * ndtri(shares))
    return new_crabs(
        crab_ids(year, len(sex)),
        sex=sex,
        width_mm=width_mm,
        mature=False,
        biology=biology,
        key=np.uint64(year),
    )
