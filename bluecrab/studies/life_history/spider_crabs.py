"""Hyas and Inachus, which lay only after their last molt: equations 15-30."""

import math
from collections.abc import Callable

import numpy as np
from scipy.optimize import brentq

from api_schemas.studies.life_history_species import (
    HyasCoarctatus,
    InachusDorsettensis,
    SeaTemperature,
)
from bluecrab.arrays import Floats
from bluecrab.studies.life_history.tactics import Instars, Survival, Tactics


class SpiderCrabLives:
    """Sizes and dates do not depend on survival, so they are worked out once for a whole grid."""

    def __init__(
        self, crab: HyasCoarctatus | InachusDorsettensis, longest_survival_days: float
    ) -> None:
        self.crab, self.instar_count = crab, crab.last_mature_instar
        sizes, durations, start_days = [], [], []
        size, day = float(crab.first_size_mm), float(crab.start_day)
        for _ in range(self.instar_count):
            sizes.append(size)
            start_days.append(day)
            durations.append(self._intermolt_days(day, size))
            size = crab.growth_intercept_mm + crab.growth_slope * size  # equation 18
            day = (day + durations[-1]) % crab.temperature.year_days
        none = np.zeros(self.instar_count, int)
        self.juvenile = Instars(np.array(sizes), np.array(durations), none, none * 0.0)

        # Equation 20. Instar 1 is never the last, so its size here is only a filler.
        size_before = np.array([sizes[0], *sizes[:-1]])
        self.adult_size_mm = crab.last_molt_intercept_mm + crab.last_molt_slope * size_before
        horizon_days = -longest_survival_days * math.log(crab.survival_cutoff)
        self.hatch_days = self._hatch_days(start_days, horizon_days)
        self.batch_eggs = self._batch_eggs()

    def tactics(self, survival: Survival) -> Tactics:
        entering = survival.to_instars(self.juvenile.duration_days)
        at_hatching = np.exp(-self.hatch_days / survival.terminal_days[:, np.newaxis])
        # A batch is laid if survival is above the cut-off when the one before it hatches.
        before = np.column_stack([np.ones(self.instar_count), at_hatching[:, :-1]])
        is_laid = entering[:, np.newaxis] * before > self.crab.survival_cutoff
        terminal = Instars(
            size_mm=self.adult_size_mm,
            duration_days=(self.hatch_days * is_laid).max(axis=1),
            batches=is_laid.sum(axis=1),
            eggs=(self.batch_eggs * at_hatching * is_laid).sum(axis=1),
        )
        is_possible = np.diag(np.arange(self.instar_count) > 0)  # p = n + 1
        return Tactics(self.juvenile, terminal, entering, is_possible)

    def _intermolt_days(self, day: float, size_mm: float) -> float:
        crab = self.crab
        at_zero = crab.intermolt_base_days + crab.intermolt_days_per_mm * size_mm
        return seasonal_days(  # equation 21
            lambda celsius: at_zero - crab.intermolt_days_per_c * celsius, day, crab.temperature
        )

    def _incubation_days(self, day: float) -> float:
        crab = self.crab
        if isinstance(crab, HyasCoarctatus):
            return crab.incubation_days
        scale, zero = crab.incubation_scale_days, crab.incubation_zero_c
        return seasonal_days(  # equation 29, which is printed with the exponent's sign twice
            lambda celsius: scale * math.pow(celsius - zero, -crab.incubation_exponent),
            day % crab.temperature.year_days,
            crab.temperature,
        )

    def _hatch_days(self, molt_days: list[float], horizon_days: float) -> Floats:
        """Days from the last molt to each hatching, by last instar and batch."""
        elapsed = [float(self.crab.laying_delay_days)] * len(molt_days)
        batches: list[list[float]] = []
        while not batches or (
            min(elapsed) <= horizon_days and len(batches) < self.crab.most_batches
        ):
            elapsed = [
                days + self._incubation_days(molt_day + days)
                for molt_day, days in zip(molt_days, elapsed, strict=True)
            ]
            batches.append(elapsed)
        return np.array(batches).T

    def _batch_eggs(self) -> Floats:
        """Equation 26, by last instar and batch. A crab too small for it lays none."""
        crab, volume = self.crab, self.adult_size_mm**3
        eggs = np.empty_like(self.hatch_days)
        eggs.T[:] = crab.eggs_per_mm3 * volume - crab.eggs_offset
        if isinstance(crab, InachusDorsettensis):
            eggs[:, 0] = crab.first_batch_eggs_per_mm3 * volume - crab.first_batch_eggs_offset
        return np.maximum(eggs, 0)


def larval_days(crab: HyasCoarctatus, hatching_day: float) -> float:
    """Equations 27 and 28."""
    return seasonal_days(
        lambda celsius: crab.larval_scale_days * math.pow(celsius, -crab.larval_exponent),
        hatching_day,
        crab.temperature,
    )


def seasonal_days(days_at: Callable[[float], float], start: float, sea: SeaTemperature) -> float:
    """How long something takes that depends on the mean temperature while it lasts.

    This is equations 24, 28 and 30. The root lies between the times that it would take on the
    warmest day and on the coldest, so unlike Newton's method this cannot go astray.
    """

    def excess(days: float) -> float:
        # Equation 17, with its difference of sines written as a product.
        half = sea.radians_per_day * days / 2
        middle = sea.radians_per_day * (start - sea.coldest_day) + half
        mean_c = sea.mean_c - sea.amplitude_c * math.cos(middle) * math.sin(half) / half
        return days - days_at(mean_c)

    warm, cold = days_at(sea.mean_c + sea.amplitude_c), days_at(sea.mean_c - sea.amplitude_c)
    return float(brentq(excess, 0.99 * warm, 1.01 * cold, maxiter=500))
