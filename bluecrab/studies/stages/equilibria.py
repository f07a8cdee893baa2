"""Where the two stages stand still, and what can be caught there."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq, minimize_scalar

from bluecrab.statistics.recruitment_forms import Density
from bluecrab.studies.stages.equations import Stages

# The densities of adults that are searched: from far under one crab in the Bay, 6% apart.
ADULTS = np.logspace(-15, 13, 28 * 40 + 1)
_ROUNDING = 1e-13


@dataclass(frozen=True)
class SteadyState:
    juveniles: float
    adults: float
    stable: bool


def equilibria(stages: Stages) -> list[SteadyState]:
    """All of them, smallest first.

    With adults held steady, juveniles' gains must equal their losses (equation 4). The Jacobian's
    trace is always negative, so a root is stable just where the balance falls through zero.
    """

    def balance(adults: Density) -> Density:
        juveniles = stages.replacing_juveniles(adults)
        gains = stages.recruited(adults)
        losses = stages.eaten(juveniles, adults) + stages.request.maturation_rate * juveniles
        return (gains - losses) / (gains + losses)

    adults, balances = ADULTS.copy(), balance(ADULTS)
    # Near a fold two roots lie between neighbouring points: move a point to the turn between them.
    size = np.abs(balances)
    turns = (size[1:-1] < size[:-2]) & (size[1:-1] <= size[2:])
    near_zero = (3 * size[1:-1] < size[:-2] + size[2:]) & (size[1:-1] > _ROUNDING)
    for index in np.flatnonzero(turns & near_zero & (balances[:-2] * balances[2:] > 0)) + 1:
        turning = balance if balances[index - 1] < 0 else lambda each: -balance(each)
        adults[index] = _peak_near(turning, int(index))
        balances[index] = balance(adults[index])

    signed = np.abs(balances) > _ROUNDING
    adults, growing = adults[signed], balances[signed] > 0
    found = []
    if stages.recruited(0.0) == 0:
        found.append(SteadyState(0.0, 0.0, stable=bool(len(growing) and not growing[0])))
    for index in np.flatnonzero(growing[:-1] != growing[1:]):
        root = brentq(balance, adults[index], adults[index + 1], xtol=1e-300, disp=False)
        found.append(SteadyState(stages.replacing_juveniles(root), root, bool(growing[index])))
    return found


def steady_juveniles(stages: Stages, adults: float) -> float:
    """Where juveniles settle if adults are held at this density."""
    uneaten = stages.recruited(adults) / stages.request.maturation_rate

    def change(juveniles: float) -> float:
        return stages.change(juveniles, adults)[0]

    if change(uneaten) >= 0:
        return uneaten
    return float(brentq(change, 0, uneaten, xtol=1e-300, maxiter=500, disp=False))


def sustainable_catch(stages: Stages, adults: float) -> float:
    """The catch that holds adults at this density: those that mature less those that die."""
    matured = stages.request.maturation_rate * steady_juveniles(stages, adults)
    return matured - stages.request.natural_mortality * adults


def sustaining_rate(stages: Stages, adults: float) -> float:
    return sustainable_catch(stages, adults) / stages.caught_per_rate(adults)


def best_adults(score: Callable[[float], float]) -> float | None:
    """The density that scores highest, or None if the score climbs on past the search's end."""
    scores = np.array([score(adults) for adults in ADULTS.tolist()])
    index = int(scores.argmax())
    if 0 < index < len(ADULTS) - 1:
        return _peak_near(score, index)
    neighbour = scores[1 if index == 0 else -2]
    climbing = scores[index] > 0 and not math.isclose(scores[index], neighbour, rel_tol=1e-3)
    return None if climbing else float(ADULTS[index])


def _peak_near(score: Callable[[float], float], index: int) -> float:
    low, high = float(ADULTS[index - 1]), float(ADULTS[index + 1])
    options = {"xatol": 1e-9 * low}
    return float(minimize_scalar(lambda x: -score(float(x)), bounds=(low, high), options=options).x)
