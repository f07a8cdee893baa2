"""Carcinus and Cancer, which lay in every instar from maturity on: equations 1-14."""

import math

import numpy as np

from api_schemas.studies.life_history_species import CancerPagurus, CarcinusMaenas
from bluecrab.arrays import Floats
from bluecrab.studies.life_history.tactics import Instars, Survival, Tactics


class MoltingAdultLives:
    def __init__(self, crab: CarcinusMaenas | CancerPagurus, batches: int) -> None:
        self.crab, self.batches = crab, batches
        self.instar_count = crab.last_penultimate_instar + 1
        sizes = [float(crab.first_size_mm)]
        while len(sizes) < self.instar_count:
            sizes.append(_size_after_molt(crab, sizes[-1]))
        self.size_mm = np.array(sizes)

    def tactics(self, survival: Survival) -> Tactics:
        crab, size = self.crab, self.size_mm
        instar = np.arange(1, self.instar_count + 1)
        is_mature = instar >= instar[:, np.newaxis]
        batches = self.batches * is_mature
        duration = (  # equations 2 and 13
            crab.intermolt_days_per_mm * size
            + crab.intermolt_base_days
            + crab.incubation_days * batches
        )
        batch_eggs = crab.eggs_per_mm3 * size**3  # equation 6
        hatched = _batches_hatched(crab.incubation_days / survival.days, self.batches)
        molting = Instars(size, duration, batches, batch_eggs * hatched * is_mature)

        risk = crab.incubation_days / survival.terminal_days
        if isinstance(crab, CarcinusMaenas):
            last_batches = np.full(self.instar_count, crab.terminal_batches)
            terminal = Instars(
                size,
                crab.incubation_days * (last_batches + 0.5),  # equation 3
                last_batches,
                batch_eggs * anecdysis_batches_hatched(risk, crab.terminal_batches),  # equation 9
            )
        else:
            eggs = batch_eggs * _batches_hatched(risk, self.batches)
            terminal = Instars(size, duration, batches, eggs)
        is_possible = is_mature & (instar[:, np.newaxis] > 1)
        return Tactics(molting, terminal, survival.to_instars(duration), is_possible)


def anecdysis_batches_hatched(risk: Floats, batches: int) -> Floats:
    """Gould's A(c/ν), for any number of batches as in appendix 3.

    Survival is exponential for three batches, then falls as a parabola to nothing. His sum over
    the later batches turns negative when ν is near c, and is held at 0 here.
    """
    later = (batches - 3) * ((4 * batches - 11) / (6 * batches - 15) - (batches - 2) * risk / 6)
    hatched: Floats = _batches_hatched(risk, 3) + np.exp(-3 * risk) * np.maximum(later, 0)
    return hatched


def _batches_hatched(risk: Floats, batches: int) -> Floats:
    """The bracket of equation 8, where `risk` is c/ν."""
    hatched: Floats = np.exp(-np.outer(np.arange(1, batches + 1), risk)).sum(axis=0)
    return hatched


def _size_after_molt(crab: CarcinusMaenas | CancerPagurus, size_mm: float) -> float:
    if isinstance(crab, CarcinusMaenas):  # equation 1
        return size_mm * (1 + crab.growth_per_molt * math.exp(-size_mm / crab.growth_scale_mm))
    return crab.growth_intercept_mm + crab.growth_slope * size_mm  # equation 11
