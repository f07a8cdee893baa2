"""The fast engine, which takes the crabs through a calendar year from one event to the next.

It gives the results of `twin.advance` without visiting every crab on every day. Crabs affect one
another only by mating, and a mating changes nothing for a female except her store of sperm. So each
female and each immature male is first followed through the whole year alone. A mating does delay a
male's molt and raise his mortality, so the mature males then go through the year together, day by
day, and meet the females on the days when those mature.
"""

from typing import Any

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros
from numpy.typing import NDArray

from bluecrab.arrays import Counts
from bluecrab.engine import draws, life, mating
from bluecrab.engine.compiling import inlined, kernel
from bluecrab.engine.keys import Key, Keys, as_key, as_keys
from bluecrab.engine.mating import NOBODY, FreeMales
from bluecrab.engine.season import FEMALE, MALE, Lookups, Season
from bluecrab.engine.stock import Stock
from bluecrab.engine.tally import Tally

# The diary has a row for each day, with one bit for each crab, packed into 64-bit words. The bit is
# set if a female matures that day, or a mature male has an event. Reading a day's bits in order
# gives its events in order of id.
Diary = NDArray[np.uint64]


def advance(stock: Stock, season: Season, key: Key) -> Tally:
    """Take every living crab through one calendar year.

    The model is that of `twin.advance`, whose docstring lists the order of a day. To run several
    years, call this once for each with the same stock and key. To try a season without changing the
    crabs, pass `stock.copy()`.

    Args:
        stock: The crabs. It is changed in place to their state at the end of 31 December.
        season: The year's temperatures, fishing and mate choice, and the crabs' biology.
        key: The key of the replicate's random draws: a whole number from 0 to 2**64 - 1, such as
            `draws.replicate_key` gives.

    Returns:
        The year's deaths, catch, matings and numbers alive.
    """
    return advance_many(stock[np.newaxis], season, np.array([as_key(key)]))[0]


def advance_many(stocks: Stock, season: Season, keys: Keys) -> list[Tally]:
    """Do as `advance` does for several replicates, which is quicker than one at a time.

    Args:
        stocks: The crabs, with a row for each replicate.
        season: The year that all the replicates go through.
        keys: A key for each replicate.
    """
    keys, (replicates, crabs) = as_keys(keys, "key"), stocks.shape
    if np.shape(keys) != (replicates,):
        raise ValueError(f"{replicates} replicates need one key each, not {np.size(keys)} keys.")
    tallies, lookups = Tally.empty(season, replicates), season.lookups
    diary = np.empty((season.days + 1, crabs // 64 + 1), np.uint64)
    maturing = np.empty(crabs, np.int32)
    _advance_many(stocks, lookups, keys, tallies, diary, FreeMales.empty(crabs, lookups), maturing)
    return list(map(Tally._make, zip(*tallies, strict=True)))


@kernel
def _advance_many(
    stocks: Stock,
    season: Lookups,
    keys: NDArray[np.uint64],
    tallies: Tally,
    diary: Diary,
    free: FreeMales,
    maturing: NDArray[np.int32],
) -> None:
    """Do the work of `advance_many` in compiled code, using the arrays that it made."""
    for replicate in range(len(stocks)):
        diary.fill(0)
        mating.clear(free)
        tally = _one_replicate(tallies, replicate)
        _advance(stocks[replicate], season, keys[replicate], tally, diary, free, maturing)


@inlined
def _one_replicate(tallies: Tally, replicate: int) -> Tally:
    """Return a view of one replicate's counts. Compiled code cannot loop over the fields."""
    return Tally(
        tallies.natural_deaths[replicate],
        tallies.catch[replicate],
        tallies.catch_mg[replicate],
        tallies.alive[replicate],
        tallies.mature[replicate],
        tallies.maturing_females[replicate],
        tallies.free_males[replicate],
        tallies.matings[replicate],
        tallies.eggs[replicate],
        tallies.width_classes[replicate],
        tallies.width_total_um[replicate],
    )


@inlined
def _advance(
    stock: Stock,
    season: Lookups,
    key: np.uint64,
    tally: Tally,
    diary: Diary,
    free: FreeMales,
    maturing: NDArray[np.int32],
) -> None:
    """Take one replicate through the year. `maturing` is room to list a day's maturing females."""
    for index in range(len(stock)):
        if stock[index].alive:
            stock[index].key = draws.subkey(key, stock[index].id)
            _follow_alone(index, stock, season, tally, diary, free)

    for day in range(1, season.days + 1):
        females, today = 0, diary[day]
        for word in range(len(today)):
            bits = today[word]
            while bits:
                index = int(word * 64 + np.int64(trailing_zeros(bits)))
                bits &= bits - np.uint64(1)
                if stock[index].sex == FEMALE:
                    maturing[females] = index
                    females += 1
                else:
                    mating.leave(index, stock, free)
                    life.live_until(day, stock[index], season, tally)
                    _rejoin(index, stock, season, diary, free)
        tally.free_males[day - 1] = mating.count_free(free)

        for turn in range(females):
            female = stock[maturing[turn]]
            index = mating.choose(female, day, stock, free, season)
            if index == NOBODY:
                break  # no male is left for today's other females either
            male = stock[index]
            mating.leave(index, stock, free)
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
    """Follow one crab until it dies, the year ends, or it is a mature male."""
    crab = stock[index]
    life.start_year(crab, season, tally)
    if not (crab.mature and crab.sex == MALE):
        matured_on = life.live_alone(crab, season, tally)
        diary[np.uint16(matured_on), index >> 6] |= _bit(index)  # row 0 is never read
    if crab.mature and crab.sex == MALE:
        _rejoin(index, stock, season, diary, free)


@inlined
def _rejoin(index: int, stock: Stock, season: Lookups, diary: Diary, free: FreeMales) -> None:
    """Add a mature male to the free males if he can mate, and put his next event in the diary."""
    male = stock[index]
    mating.join_if_free(index, stock, free, season)
    if male.alive and male.day < season.days:
        is_spent = male.sperm < season.biology.min_sperm_to_mate <= male.full_sperm
        male.due = male.day + 1 if is_spent else life.next_event(male, season)
        diary[male.due, index >> 6] |= _bit(index)


@inlined
def _sum_changes(counts: Counts) -> None:
    """Turn daily or monthly changes into running totals, in place, along the first axis."""
    flat, step = counts.flat, counts.size // len(counts)
    for index in range(step, counts.size):
        flat[index] += flat[index - step]


@inlined
def _bit(index: int) -> Any:
    """Return a crab's bit within its 64-bit word of the diary."""
    return np.uint64(1) << np.uint64(index & 63)
