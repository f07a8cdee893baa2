"""The males that are free to mate, and a female's choice among them.

A male's weight is his relative chance of being chosen. Computing every male's weight for every
female would be slow in a large stock, so the choice is made by rejection sampling. Males are kept
in groups, each with a ceiling on its members' weights. The female draws a suitor as if every male
had his group's ceiling, and accepts him with a probability of his weight divided by that ceiling.
This gives each male exactly his proper chance, at a cost that does not grow with their number.

A very choosy female rejects suitor after suitor, since nearly every male is far below his group's
ceiling. She then weighs every male. If that happens often and the males are many, they are put in
order for the rest of the year, so that each female can make groups of her own that fit the weights
closely. Every one of these ways gives a male the same chance.

Weights are kept as logarithms, because under choice by size they can all be too small for a float.
"""

import math
import mmap
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import NDArray

from bluecrab.arrays import Counts, Floats
from bluecrab.engine import draws, ranking
from bluecrab.engine.compiling import inlined
from bluecrab.engine.life import Crab
from bluecrab.engine.ranking import Ranking
from bluecrab.engine.season import HISTORY, RANDOM, SIZE, Lookups
from bluecrab.engine.stock import Stock

NOBODY = -1

_SIZE_GROUPS = 72  # the widest group has no upper limit
_GROUP_MM = 4
_MOST_SUITORS = 128  # after rejecting this many, a female chooses in another way
_FEW_MALES = 256  # weighing this many costs about as much as the rejected suitors did
_MOST_WEIGHINGS = 128  # how many females in a year may weigh more males, before they are ranked
_NEGLIGIBLE_LOG_WEIGHT = -30  # relative to the best male's


class FreeMales(NamedTuple):
    """The mature males that are hard-shelled and have enough sperm to mate.

    They are grouped by width when females choose by size, and are otherwise all in one group.
    """

    members: NDArray[np.int32]  # [group, place] -> index in the stock
    size: NDArray[np.int64]  # [group], the number of males in it
    log_ceiling: Floats  # [group], for the female now choosing
    running_share: Floats  # [group], the cumulative chance of giving her next suitor
    weighings: Counts  # its one entry counts this year's females that had many males to weigh
    ranked: Ranking  # the same males in order of `_ranking_value`, once `_is_ranked`

    @classmethod
    def empty(cls, crabs: int, season: Lookups) -> Self:
        """Return empty groups with room for a stock of `crabs`."""
        groups = _SIZE_GROUPS if season.mate_choice == SIZE else 1
        # Only the pages in use take memory. Those of numpy's own large arrays are of 2 MB each.
        members = np.ndarray((groups, crabs), np.int32, mmap.mmap(-1, 4 * groups * crabs + 1))
        return cls(
            members,
            size=np.zeros(groups, np.int64),
            log_ceiling=np.empty(_SIZE_GROUPS),
            running_share=np.empty(_SIZE_GROUPS),
            weighings=np.zeros(1, np.int64),
            ranked=ranking.empty_ranking(0 if season.mate_choice == RANDOM else crabs),
        )


@inlined
def clear(free: FreeMales) -> None:
    """Empty the groups and the ranking, so that they can serve another replicate."""
    free.size.fill(0)
    free.weighings.fill(0)
    ranking.clear(free.ranked)


@inlined
def count_free(free: FreeMales) -> int:
    """Return the number of males that are free to mate."""
    count = 0
    for group in range(len(free.size)):
        count += free.size[group]
    return count


@inlined
def join_if_free(index: int, stock: Stock, free: FreeMales, season: Lookups) -> None:
    """Add a mature male to the free males, if he is alive, hard and has enough sperm."""
    male, biology = stock[index], season.biology
    male.place = NOBODY
    if male.alive and not male.soft_days_left and male.sperm >= biology.min_sperm_to_mate:
        group = _group(male, free)
        male.place = free.size[group]
        free.members[group, male.place] = index
        free.size[group] += 1
        if _is_ranked(free):
            ranking.insert(free.ranked, index, _ranking_value(male, season), male.key)


@inlined
def leave(index: int, stock: Stock, free: FreeMales) -> None:
    """Remove a male from the free males, if he is among them."""
    male = stock[index]
    if male.place != NOBODY:
        if _is_ranked(free):
            ranking.remove(free.ranked, index)
        group = _group(male, free)
        free.size[group] -= 1
        last = free.members[group, free.size[group]]
        free.members[group, male.place] = last
        stock[last].place = male.place
        male.place = NOBODY


@inlined
def choose(female: Crab, day: int, stock: Stock, free: FreeMales, season: Lookups) -> int:
    """Choose the female's mate, and return his index in the stock, or NOBODY if there is none."""
    if not _is_ranked(free):
        index = _choose_from_groups(female, day, stock, free, season)
        if index != NOBODY:
            return index
        free.weighings[0] += count_free(free) > _FEW_MALES
        if not _is_ranked(free):
            return _weigh_everyone(female, day, stock, free, season)
        _rank_everyone(stock, free, season)
    return _choose_from_ranking(female, day, stock, free, season)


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
def _is_ranked(free: FreeMales) -> Any:
    return free.weighings[0] > _MOST_WEIGHINGS


@inlined
def _group(male: Crab, free: FreeMales) -> int:
    return min(int(male.width_mm) // _GROUP_MM, len(free.size) - 1) if len(free.size) > 1 else 0


@inlined
def _choose_from_groups(
    female: Crab, day: int, stock: Stock, free: FreeMales, season: Lookups
) -> int:
    """Draw suitors from the standing groups, and return the one she accepts, or else NOBODY."""
    total = _share_out(female, free, season)
    for suitor in range(_MOST_SUITORS if total else 0):
        group = _draw_group(female, suitor, total, free)
        place = int(draws.uniform(female.key, draws.RANKING, suitor) * free.size[group])
        index = int(free.members[group, place])
        shortfall = free.log_ceiling[group] - _log_weight(female, stock[index], day, season)
        if _accepts(female, suitor, shortfall):
            return index
    return NOBODY


@inlined
def _draw_group(female: Crab, suitor: int, total: float, free: FreeMales) -> int:
    """Draw the group that her next suitor comes from, given the sum of the groups' chances."""
    share = draws.uniform(female.key, draws.SUITOR, suitor) * total
    group = 0
    while free.running_share[group] < share:
        group += 1
    return group


@inlined
def _accepts(female: Crab, suitor: int, shortfall: float) -> Any:
    """Decide on a suitor whose log weight is `shortfall` below his group's log ceiling."""
    return shortfall <= 0 or draws.exponential(female.key, draws.ACCEPTANCE, suitor) > shortfall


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


@inlined
def _rank_everyone(stock: Stock, free: FreeMales, season: Lookups) -> None:
    """Put the free males in order. From now on, joining and leaving keep them so."""
    for group in range(len(free.size)):
        for place in range(free.size[group]):
            index = int(free.members[group, place])
            male = stock[index]
            ranking.insert(free.ranked, index, _ranking_value(male, season), male.key)


@inlined
def _ranking_value(male: Crab, season: Lookups) -> float:
    """Return a male's width or, under choice by history, the first day that he can be chosen."""
    if season.mate_choice == SIZE:
        return float(male.width_mm)
    matings, biology = 0, season.biology
    for days_ago in range(biology.history_days + 1):
        matings += ((male.recent_matings >> np.uint64(days_ago)) & np.uint64(1)) > 0
        if matings == biology.history_max_matings:
            return float(np.int64(male.day) - days_ago + biology.history_days + 1)
    return 0.0


@inlined
def _choose_from_ranking(
    female: Crab, day: int, stock: Stock, free: FreeMales, season: Lookups
) -> int:
    """Choose a mate by rejection sampling, from groups that are made for this female.

    The ranking has a best place for her, and males get no better in either direction from it. On
    each side she makes groups of 1, 2, 4 and so on males, outwards, and takes each group's ceiling
    from its nearest male. By size, every male of the group before is at least as good as that
    ceiling, so she accepts at least half of her suitors. By history, at least half of her suitors
    are males who can be chosen, and none of those is far below the ceiling.
    """
    males, best_place = count_free(free), 0
    if season.mate_choice == SIZE:
        ideal_mm = _mismatch_mm(female, 0.0, season.biology) / season.biology.partner_width_slope
        best_place = ranking.count_below(free.ranked, ideal_mm)

    groups, highest = 0, -math.inf
    while 1 << (groups // 2) <= males:
        nearest, _, size = _group_by_rank(groups, best_place, males)
        if not size:
            ceiling = -math.inf
        elif groups > 1 and free.log_ceiling[groups - 2] - highest < _NEGLIGIBLE_LOG_WEIGHT:
            ceiling = free.log_ceiling[groups - 2]  # still a ceiling, and it saves a search
        else:
            ceiling = _log_weight(female, stock[ranking.at_rank(free.ranked, nearest)], day, season)
            if season.mate_choice == HISTORY and ceiling > -math.inf:
                ceiling = _log_ceiling(female, 0, season)
        free.log_ceiling[groups], highest = ceiling, max(highest, ceiling)
        groups += 1
    if highest == -math.inf:
        return NOBODY

    total = 0.0
    for group in range(groups):
        _, _, size = _group_by_rank(group, best_place, males)
        total += size * math.exp(free.log_ceiling[group] - highest)
        free.running_share[group] = total

    suitor = _MOST_SUITORS  # she may have used the draws for the earlier suitors already
    while True:
        group = _draw_group(female, suitor, total, free)
        nearest, step, size = _group_by_rank(group, best_place, males)
        place = int(draws.uniform(female.key, draws.RANKING, suitor) * size)
        index = ranking.at_rank(free.ranked, nearest + step * place)
        shortfall = free.log_ceiling[group] - _log_weight(female, stock[index], day, season)
        if _accepts(female, suitor, shortfall):
            return index
        suitor += 1


@inlined
def _group_by_rank(group: int, best_place: int, males: int) -> tuple[int, int, int]:
    """Return the rank of a group's nearest male, the step to its next male, and its size.

    Groups with even numbers lie above the best place, and those with odd numbers below it.
    """
    full_size = 1 << (group // 2)
    if group % 2 == 0:
        nearest = best_place + full_size - 1
        return nearest, 1, max(min(full_size, males - nearest), 0)
    nearest = best_place - full_size
    return nearest, -1, max(min(full_size, nearest + 1), 0)
