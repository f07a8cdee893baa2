"""Turns parameters into rates by width class: growth, maturity, death, weight and migration."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Self

import numpy as np
from scipy.special import expit, ndtr

from api_schemas.biology import Biology
from bluecrab.arrays import Counts, Floats, Indices
from bluecrab.engine.season import calendar_months
from bluecrab.stock.days import Lives
from bluecrab.stock.grid import (
    CLASS_RATIO,
    CLASSES,
    GROUPS,
    GROWN_MM,
    IMMATURE_FEMALES,
    IS_ADULT,
    LAST_MOLT,
    LONGEST_MOLT,
    MALES,
    MATURE_FEMALES,
    SETTLER_CLASSES,
    STAGES,
    WIDTHS_MM,
    share_at_least,
)
from bluecrab.stock.parameters import REFERENCE_WIDTH_MM, Constants, Parameters

LARGE_MALE_MM = 120

_NEVER = 1e-4  # a smaller chance to mature, or not to, is taken as none


@dataclass(frozen=True)
class Life:
    """The crabs' biology in each run."""

    parameters: Parameters
    constants: Constants

    def __len__(self) -> int:
        return len(self.parameters)

    def take(self, runs: Indices) -> Self:
        """Only these runs, in this order. Each cached property is by run, and so is kept."""
        life = type(self)(self.parameters.take(runs), self.constants)
        vars(life).update(
            {x: by_run[runs] for x, by_run in vars(self).items() if x not in vars(life)}
        )
        return life

    def in_year(
        self, temperature_c: Floats, mortality: Floats | float, settling: Floats | None = None
    ) -> Lives:
        """The rates of one year, whose temperatures are [day] or [run, day].

        `mortality` multiplies natural mortality, but for what a crab's smallness adds to it. It is
        one number, or one for each run.
        `settling` is the millions of juveniles that settle, as [run, month].
        """
        biology, days = self.constants.biology, temperature_c.shape[-1]
        warmth = np.maximum(temperature_c - biology.growth_threshold_c, 0)
        # A crab molts on a whole day, so on average it loses half of a day's degree-days.
        lost = np.einsum("...d,...d", warmth, warmth) / np.maximum(warmth.sum(axis=-1), 1e-9) / 2
        steps, shares, may_molt = _molts(biology)
        by_month = np.zeros((len(self), 12)) if settling is None else settling
        return Lives(
            degree_days=np.ascontiguousarray(np.atleast_2d(warmth), float),
            pace=may_molt * STAGES / (self._wait + np.reshape(lost, (-1, 1, 1))),
            maturing=self._maturing,
            molt_steps=steps,
            molt_shares=shares,
            mortality=self._mortality
            * ((np.reshape(mortality, (-1, 1, 1)) + self._smallness) / days),
            pounds=self.pounds,
            # A copy, since a read-only array would have the loop compiled a second time.
            migration_start_day=np.array(self.parameters.migration_start_day, float),
            migration_speed=np.minimum(1 / self.parameters.migration_days, 1),
            spawning_place=self.constants.spawning_place,
            settling=by_month / np.bincount(calendar_months(2024 if days == 366 else 2025)),
            settlers=self._settlers,
        )

    @cached_property
    def _settlers(self) -> Floats:
        females = self.constants.juvenile_female_share
        of_class = np.array([1 - females, females]) / SETTLER_CLASSES
        return np.asarray(self.parameters.settlement[:, :, None] * of_class)

    @cached_property
    def _wait(self) -> Floats:
        """[run, sex, class]: the mean degree-days between molts."""
        biology, values = self.constants.biology, self.parameters
        least = biology.min_intermolt_degree_days * biology.min_intermolt_factor**WIDTHS_MM
        mean = biology.mean_intermolt_degree_days * biology.mean_intermolt_factor**WIDTHS_MM
        wait = np.maximum(least, mean) / values.molt_speed[:, None]
        slower = values.large_male_wait[:, None] ** share_at_least(LARGE_MALE_MM)
        return np.stack([wait * slower, wait], axis=1)

    @cached_property
    def _maturing(self) -> Floats:
        relative = np.log(WIDTHS_MM / self.parameters.female_maturity_width_mm[:, None])
        chance = expit(self.constants.biology.female_maturity_steepness * relative)
        return np.asarray(np.clip((chance - _NEVER) / (1 - 2 * _NEVER), 0, 1))

    @cached_property
    def _mortality(self) -> Floats:
        """[run, group, class], a year."""
        values, rates = self.parameters, np.empty((len(self), GROUPS, CLASSES))
        young = values.juvenile_mortality[:, None]
        rates[:, MALES] = np.where(IS_ADULT, values.male_mortality[:, None], young)
        rates[:, IMMATURE_FEMALES] = young
        rates[:, MATURE_FEMALES:] = values.female_mortality[:, None, None]
        return rates

    @cached_property
    def _smallness(self) -> Floats:
        """[run, 1, class]: how many times more than a grown crab's rate a small crab dies at."""
        power = self.parameters.mortality_width_power[:, None, None]
        return np.asarray(np.maximum(GROWN_MM / WIDTHS_MM, 1) ** power - 1)

    @cached_property
    def pounds(self) -> Floats:
        """[run, sex, class]: what a crab weighs."""
        values, exponents = self.parameters, np.array(self.constants.weight_exponents)
        at_reference = np.stack([values.male_weight_lb, values.female_weight_lb], axis=1)
        relative = (WIDTHS_MM / REFERENCE_WIDTH_MM) ** exponents[:, None]
        return np.asarray(at_reference[:, :, None] * relative)


@lru_cache(maxsize=16)
def _molts(biology: Biology) -> tuple[Counts, Floats, Floats]:
    """For each kind of molt, the range of classes that it moves a crab, and the share of each.

    The range is a multiple of eight classes long, and its two ends take the tails of the spread.
    Last comes the share of each [sex, class] that may molt. None may if that could carry it past
    the widest class.
    """
    growth = {
        MALES: (biology.male_growth_per_molt, biology.male_growth_sd),
        IMMATURE_FEMALES: (biology.female_growth_per_molt, biology.female_growth_sd),
        LAST_MOLT: (biology.female_last_growth_per_molt, biology.female_last_growth_sd),
    }
    steps, shares = np.zeros((3, 2), np.int64), np.zeros((3, LONGEST_MOLT))
    for kind, (mean, sd) in growth.items():
        fewest, most = (_classes_moved(mean + reach * sd) for reach in (-2.5, 2.5))
        count = 8 * math.ceil((most - fewest + 1) / 8)
        first = min(max(round((fewest + most - count + 1) / 2), 0), LONGEST_MOLT - count)
        moved = np.arange(first, first + count)
        if sd * _classes_moved(1e-3) / 1e-3 < 0.5:  # narrower than a class: only keep the mean
            share = np.maximum(1 - np.abs(moved - _classes_moved(mean)), 0)
        else:
            below = ndtr((CLASS_RATIO ** (moved[1:] - 0.5) - 1 - mean) / sd)
            share = np.diff(below, prepend=0, append=1)
        steps[kind], shares[kind, moved] = (first, first + count), share
    stops = np.array([[steps[MALES, 1]], [steps[IMMATURE_FEMALES:, 1].max()]])
    is_growing = np.stack([1 - share_at_least(biology.male_terminal_width_mm), np.ones(CLASSES)])
    return steps, shares, (np.arange(CLASSES) + stops <= CLASSES) * is_growing


def _classes_moved(growth: float) -> float:
    return math.log1p(max(growth, 0)) / math.log(CLASS_RATIO)
