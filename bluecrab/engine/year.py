"""The fast engine: one calendar year, event by event.

Only matings tie crabs together, and a mating changes nothing for a female but her sperm. So each
female and each immature male is followed through the whole year in turn. Mature males, whose
molts and deaths a mating moves, then go through it together, in the order of days.
"""

from typing import Any

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros
from numpy.typing import NDArray

from bluecrab.common.arrays import Counts
from bluecrab.engine import draws, life, mating
from bluecrab.engine.compiling import inlined, kernel
from bluecrab.engine.mating import NOBODY, FreeMales
from bluecrab.engine.season import FEMALE, MALE, Lookups, Season
from bluecrab.engine.stock import Stock
from bluecrab.engine.tally import Tally

# [day, word]: a bit for each crab that something happens to that day. Reading a day's bits in
# order gives its events in order of id.
Diary = NDArray[np.uint64]


def advance(stock: Stock, season: Season, key: np.uint64) -> Tally:
    """Take `stock`, in place, to the end of 31 December."""
    tally, lookups = Tally.empty(season), season.lookups
    diary = np.zeros((season.days + 1, len(stock) // 64 + 1), np.uint64)
    maturing = np.empty(len(stock), np.int32)
    _advance(stock, lookups, key, tally, diary, FreeMales.empty(len(stock), lookups), maturing)
    return tally


@kernel
def _advance(
    stock: Stock,
    season: Lookups,
    key: np.uint64,
    tally: Tally,
    diary: Diary,
    free: FreeMales,
    maturing: NDArray[np.int32],
) -> None:
    for index in range(len(stock)):
        if stock[index].alive:
            stock[index].key = draws.subkey(key, stock[index].id)
            _follow_alone(index, stock, season, tally, diary, free)

    for day in range(1, season.days + 1):
        females = 0
        for word in range(diary.shape[1]):
            bits = diary[day, word]
            while bits:
                index = int(word * 64 + np.int64(trailing_zeros(bits)))
                bits &= bits - np.uint64(1)
                if stock[index].sex == FEMALE:
                    maturing[females] = index
                    females += 1
                else:
                    mating.leave(stock[index], stock, free)
                    life.live_until(day, stock[index], season, tally)
                    _rejoin(index, stock, season, diary, free)
        tally.free_males[day - 1] = mating.count_free(free)

        for turn in range(females):
            female = stock[maturing[turn]]
            index = mating.choose(female, day, stock, free, season)
            if index == NOBODY:
                break  # nor will there be anyone for the rest
            male = stock[index]
            mating.leave(male, stock, free)
            diary[male.due, index >> 6] &= ~_bit(index)
            life.live_until(day, male, season, tally)
            mating.mate(female, male, season.biology)
            tally.matings[day - 1] += 1
            _rejoin(index, stock, season, diary, free)

    _sum_changes(tally.alive)
    _sum_changes(tally.mature)
    _sum_changes(tally.width_classes)
    _sum_changes(tally.width_total_um)


@inlined
def _follow_alone(
    index: int, stock: Stock, season: Lookups, tally: Tally, diary: Diary, free: FreeMales
) -> None:
    """Until it dies, the year ends, or it is a mature male."""
    crab = stock[index]
    life.start_year(crab, season, tally)
    while crab.alive and crab.day < season.days and not (crab.mature and crab.sex == MALE):
        was_mature = crab.mature
        life.live_until(life.next_event(crab, season), crab, season, tally)
        if crab.mature != was_mature and crab.sex == FEMALE:
            diary[crab.day, index >> 6] |= _bit(index)
    if crab.mature and crab.sex == MALE:
        _rejoin(index, stock, season, diary, free)


@inlined
def _rejoin(index: int, stock: Stock, season: Lookups, diary: Diary, free: FreeMales) -> None:
    """Put a mature male among the free if he is, and his next event in the diary."""
    male = stock[index]
    mating.join_if_free(index, stock, free, season.biology)
    if male.alive and male.day < season.days:
        is_spent = male.sperm < season.biology.min_sperm_to_mate <= male.full_sperm
        male.due = male.day + 1 if is_spent else life.next_event(male, season)
        diary[male.due, index >> 6] |= _bit(index)


@inlined
def _sum_changes(counts: Counts) -> None:
    """Down its first axis, in place."""
    flat, step = counts.flat, counts.size // len(counts)
    for index in range(step, counts.size):
        flat[index] += flat[index - step]


@inlined
def _bit(index: int) -> Any:
    return np.uint64(1) << np.uint64(index & 63)
