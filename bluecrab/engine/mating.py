"""The males that are free to mate, and a female's choice among them.

A male's weight is his relative chance of being chosen. Computing every male's weight for every
female would be slow in a large stock, so the choice is made by rejection sampling. Males are kept
in groups, each with a ceiling on its members' weights. The female draws a suitor as if every male
had his group's ceiling, and accepts him with a probability of his weight divided by that ceiling.
This gives each male exactly his proper chance, at a cost that does not grow with their number.

Weights are kept as logarithms, because under choice by size they can all be too small for a float.
"""

import math
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from bluecrab.common.arrays import Floats
from bluecrab.engine import draws
from bluecrab.engine.compiling import inlined
from bluecrab.engine.life import Crab
from bluecrab.engine.season import HISTORY, RANDOM, SIZE, Lookups
from bluecrab.engine.stock import Stock

NOBODY = -1

_SIZE_GROUPS = 72  # the widest group has no upper limit
_GROUP_MM = 4
_MOST_SUITORS = 128  # after rejecting this many, a female weighs every male


class FreeMales(NamedTuple):
    """The mature males that are hard-shelled and have enough sperm to mate.

    They are grouped by width when females choose by size, and are otherwise all in one group.
    """

    members: NDArray[np.int32]  # [group, place] -> index in the stock
    size: NDArray[np.int64]  # [group], the number of males in it
    log_ceiling: Floats  # [group], for the female now choosing
    running_share: Floats  # [group], the cumulative chance of giving her next suitor

    @classmethod
    def empty(cls, crabs: int, season: Lookups) -> Self:
        """Return empty groups with room for a stock of `crabs`."""
        groups = _SIZE_GROUPS if season.mate_choice == SIZE else 1
        members = np.empty((groups, crabs), np.int32)  # only the pages in use take memory
        return cls(members, np.zeros(groups, np.int64), np.empty(groups), np.empty(groups))


@inlined
def count_free(free: FreeMales) -> int:
    """Return the number of males that are free to mate."""
    count = 0
    for group in range(len(free.size)):
        count += free.size[group]
    return count


@inlined
def join_if_free(index: int, stock: Stock, free: FreeMales, biology: Any) -> None:
    """Add a mature male to the free males, if he is alive, hard and has enough sperm."""
    male = stock[index]
    male.place = NOBODY
    if male.alive and not male.soft_days_left and male.sperm >= biology.min_sperm_to_mate:
        group = _group(male, free)
        male.place = free.size[group]
        free.members[group, male.place] = index
        free.size[group] += 1


@inlined
def leave(male: Crab, stock: Stock, free: FreeMales) -> None:
    """Remove a male from the free males, if he is among them."""
    if male.place != NOBODY:
        group = _group(male, free)
        free.size[group] -= 1
        last = free.members[group, free.size[group]]
        free.members[group, male.place] = last
        stock[last].place = male.place
        male.place = NOBODY


@inlined
def choose(female: Crab, day: int, stock: Stock, free: FreeMales, season: Lookups) -> int:
    """Choose the female's mate, and return his index in the stock, or NOBODY if there is none."""
    total = _share_out(female, free, season)
    if total == 0:
        return NOBODY
    for suitor in range(_MOST_SUITORS):
        share = draws.uniform(female.key, draws.SUITOR, suitor) * total
        group = 0
        while free.running_share[group] < share:
            group += 1
        place = int(draws.uniform(female.key, draws.RANKING, suitor) * free.size[group])
        index = int(free.members[group, place])
        shortfall = free.log_ceiling[group] - _log_weight(female, stock[index], day, season)
        if shortfall <= 0 or draws.exponential(female.key, draws.ACCEPTANCE, suitor) > shortfall:
            return index
    return _weigh_everyone(female, day, stock, free, season)


@inlined
def mate(female: Crab, male: Crab, biology: Any) -> None:
    """Pass sperm from the male to the female. He then counts as soft, and is not free, for days."""
    given = male.sperm * biology.sperm_transferred
    male.sperm -= given
    female.sperm = given * biology.sperm_kept
    female.matings += 1
    male.matings += 1
    male.recent_matings |= np.uint64(1)
    male.soft_days_left = biology.days_soft


@inlined
def _group(male: Crab, free: FreeMales) -> int:
    return min(int(male.width_mm) // _GROUP_MM, len(free.size) - 1) if len(free.size) > 1 else 0


@inlined
def _share_out(female: Crab, free: FreeMales, season: Lookups) -> float:
    """Set each group's ceiling and its chance of giving the suitor, and return the chances' sum."""
    highest = -math.inf
    for group in range(len(free.size)):
        if free.size[group]:
            free.log_ceiling[group] = _log_ceiling(female, group, season)
            highest = max(highest, free.log_ceiling[group])
    total = 0.0
    for group in range(len(free.size)):
        if free.size[group]:
            total += free.size[group] * math.exp(free.log_ceiling[group] - highest)
        free.running_share[group] = total
    return total


@inlined
def _log_ceiling(female: Crab, group: int, season: Lookups) -> float:
    """Return the log of the greatest weight that this female could give a male of the group."""
    biology = season.biology
    if season.mate_choice == RANDOM:
        return 0.0
    if season.mate_choice == HISTORY:
        return math.log(biology.history_max_matings)
    narrowest = _mismatch_mm(female, group * _GROUP_MM, biology)
    widest = _mismatch_mm(female, (group + 1) * _GROUP_MM, biology)
    least = max(-narrowest, 0.0 if group == _SIZE_GROUPS - 1 else widest, 0.0)
    return float(-(least**2) / (2 * biology.partner_width_variance))


@inlined
def _log_weight(female: Crab, male: Crab, day: int, season: Lookups) -> float:
    """Return the log of this male's relative chance of being chosen by this female."""
    biology = season.biology
    if season.mate_choice == RANDOM:
        return 0.0
    if season.mate_choice == SIZE:
        mismatch_mm = _mismatch_mm(female, male.width_mm, biology)
        return float(-(mismatch_mm**2) / (2 * biology.partner_width_variance))
    matings, bits = 0, male.recent_matings
    for _ in range(int(biology.history_days) + 1 - (day - male.day) if bits else 0):
        matings += (bits & np.uint64(1)) > 0
        bits >>= np.uint64(1)
    return math.log(1 + matings) if matings < biology.history_max_matings else -math.inf


@inlined
def _mismatch_mm(female: Crab, male_width_mm: float, biology: Any) -> float:
    """Return how much wider the female is than the usual partner of a male of this width."""
    width_mm = female.width_mm if biology.follows_listing else female.width_before_molt_mm
    usual_mm = biology.partner_width_intercept_mm + biology.partner_width_slope * male_width_mm
    return float(width_mm - usual_mm)


@inlined
def _weigh_everyone(female: Crab, day: int, stock: Stock, free: FreeMales, season: Lookups) -> int:
    """Choose a mate by weighing every free male, once too many suitors have been rejected.

    Each male draws an exponential waiting time whose rate is his weight, and the shortest wins.
    This chooses each male in proportion to his weight.
    """
    chosen, best = NOBODY, -math.inf
    for group in range(len(free.size)):
        for place in range(free.size[group]):
            index = int(free.members[group, place])
            male = stock[index]
            clock = draws.exponential(draws.subkey(female.key, male.key), draws.RANKING, 0)
            score = _log_weight(female, male, day, season) - math.log(clock)
            if score > best:
                chosen, best = index, score
    return chosen
