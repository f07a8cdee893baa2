"""Every life that a species could lead, and the best of them.

Arrays run over instars from 1, so instar r is at index r − 1. Where an array has two axes, the
first is p, the instar at which the crab matures.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from bluecrab.arrays import Floats, Mask


@dataclass(frozen=True)
class Survival:
    at_molt: Floats
    """ω, at the end of each instar."""
    days: Floats
    """ν, during each instar."""
    terminal_days: Floats
    """ν, were that instar the last."""

    def to_instars(self, duration_days: Floats) -> Floats:
        """X, the share of settlers that enter each instar: equations 5, 14 and 25."""
        through = self.at_molt * np.exp(-duration_days / self.days)
        entering = np.ones_like(through)
        entering[..., 1:] = np.cumprod(through[..., :-1], axis=-1)
        return entering


@dataclass(frozen=True)
class Instars:
    size_mm: Floats
    duration_days: Floats
    batches: NDArray[Any]
    eggs: Floats
    """Hatched for each crab that enters the instar."""


@dataclass(frozen=True)
class Tactics:
    molting: Instars
    """Each instar, if another follows it."""
    terminal: Instars
    """Each instar, if it is the last."""
    entering: Floats
    is_possible: Mask
    """By p and last instar."""

    @cached_property
    def lifetime_eggs(self) -> Floats:
        """H, by p and last instar: equation 10. It is −1 for what is not possible."""
        eggs = self.entering * self.terminal.eggs * np.ones(self.is_possible.shape)
        eggs[:, 1:] += np.cumsum(self.entering * self.molting.eggs, axis=-1)[..., :-1]
        return np.where(self.is_possible, eggs, -1)

    def best(self) -> tuple[int, int] | None:
        """p and n. Of equal tactics, that with the smallest n, then the smallest p."""
        eggs = self.lifetime_eggs.T
        n, before_p = np.unravel_index(eggs.argmax(), eggs.shape)
        return (int(before_p) + 1, int(n)) if eggs[n, before_p] > 0 else None

    def smallest_penultimate(self, share: float) -> int:
        """The smallest n at which some p hatches this share of the most eggs."""
        eggs = self.lifetime_eggs.max(axis=0)
        return int(np.argmax(eggs >= share * eggs.max()))

    def life(self, p: int, n: int) -> tuple[Instars, Floats]:
        """Instars 1 to n + 1 of one tactic, and the share of settlers that enter each."""

        def lived(molting: NDArray[Any], terminal: NDArray[Any]) -> NDArray[Any]:
            molting, terminal = (
                each[p - 1] if each.ndim == 2 else each for each in (molting, terminal)
            )
            return np.append(molting[:n], terminal[n])

        instars = Instars(
            lived(self.molting.size_mm, self.terminal.size_mm),
            lived(self.molting.duration_days, self.terminal.duration_days),
            lived(self.molting.batches, self.terminal.batches),
            lived(self.molting.eggs, self.terminal.eggs),
        )
        return instars, lived(self.entering, self.entering)
