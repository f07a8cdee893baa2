"""The compiled loop that steps a stock through its days. `year.advance` prepares its arrays.

The order of a day:

1. Any new juveniles settle. Crabs die, naturally or in the fishery, at the rates of that day.
2. Some mature females set out for the spawning place, and some of those on their way arrive.
3. If the water is warm enough, some crabs move a stage along their wait for a molt.
4. Those that leave the last stage molt. The peeler fishery takes its share by the width before,
   and the soft crab fishery by the width after. Some of the females mature.

A spell is a run of days on which no rate of death changes. The loop sums the crabs that were at
risk over each spell, and works out the catch once, at its end. Throughout, `k` is the first of a
block of width classes, which are worked on together.
"""

from typing import Any, NamedTuple

import numpy as np

from bluecrab.arrays import Counts, Floats
from bluecrab.engine.compiling import inlined, kernel
from bluecrab.engine.season import HARD, PEELER, SOFT
from bluecrab.stock.blocks import BLOCK, filled, lesser, load, smeared, store, total
from bluecrab.stock.grid import (
    CLASSES,
    GROUPS,
    IMMATURE_FEMALES,
    LONGEST_MOLT,
    MATURE_FEMALES,
    MIGRATING_FEMALES,
    MOST_PLACES,
    STAGES,
)

LAST_MOLT = 2  # the kinds of molt are a male's, a female's, and her last

_SHELLS = 3

# By midsummer hardly a crab is left in the smallest classes. Once a week, a block that holds less
# than this share of its group is moved whole into the next, and is passed over from then on.
_NEGLIGIBLE = 1e-4


class Lives(NamedTuple):
    """What happens to the crabs of each run, apart from the removals."""

    degree_days: Floats  # [run, day]
    pace: Floats  # [run, sex, class]: the share that moves on a stage for each degree-day
    maturing: Floats  # [run, class]: the share of a female's molts that are her last
    molt_steps: Counts  # [kind of molt, 2]: the range of the classes that it moves a crab
    molt_shares: Floats  # [kind of molt, step]: the share that moves so many classes
    mortality: Floats  # [run, group, class], a day
    pounds: Floats  # [run, sex, class]
    leaving: Floats  # [run, day]: the share of mature females that set out
    arriving: Floats  # [run, day]: the share of migrating females that arrive
    spawning_place: int
    settling: Floats  # [run, day]: the millions of juveniles that settle
    settlers: Floats  # [run, place, sex, class of the first block]: the share of them in each


class Removals(NamedTuple):
    """Each cause of death other than the usual natural one, such as a fleet's pots."""

    spell_starts: Counts  # [spell + 1], in days from 0
    place: Counts  # [removal]
    group: Counts  # [removal]
    shell: Counts  # [removal]
    selectivity_row: Counts  # [spell, removal]; -1 where it takes nothing
    selectivity: Floats  # [run, row, class], where one run may stand for all
    rate: Floats  # [run, spell, removal], a day or a molt


class Totals(NamedTuple):
    """Filled in by `run_days`. A removal takes its rate times either."""

    crabs_per_rate: Floats  # [run, spell, removal]
    pounds_per_rate: Floats  # [run, spell, removal]

    # These two have no spells unless the crabs' widths are asked for.
    alive: Floats  # [run, spell, place, group, class], as the spell begins
    widths_per_rate: Floats  # [run, spell, removal, class]


def _workings(number: np.dtype[Any]) -> np.dtype[Any]:
    """One run's. Hard crabs are at risk by the day, and soft crabs and peelers by the molt."""
    return np.dtype(
        [
            ("crabs", number, (MOST_PLACES, GROUPS, STAGES, CLASSES)),
            ("survival", number, (MOST_PLACES, GROUPS, _SHELLS, CLASSES)),
            ("deaths_per_hazard", number, (MOST_PLACES, GROUPS, _SHELLS, CLASSES)),
            ("at_risk", number, (MOST_PLACES, GROUPS, _SHELLS, CLASSES)),
            ("molting", number, (MOST_PLACES, 3, LONGEST_MOLT + CLASSES)),
            ("pace", number, (2, CLASSES)),
            ("maturing", number, (CLASSES,)),
            ("molt_shares", number, (3, LONGEST_MOLT)),
            ("molt_steps", "i8", (3, 2)),
            ("places", "i8"),
            ("spawning_place", "i8"),
            ("last_settling_day", "i8"),
            # Only the blocks of a group from `first` up to `stop` can hold crabs.
            ("first", "i8", (GROUPS,)),
            ("stop", "i8", (GROUPS,)),
            # No removal takes a crab from below this class, so none there is counted as at risk.
            ("first_exposed", "i8", (GROUPS, _SHELLS)),
        ]
    )


def run_days(
    crabs: Floats,
    lives: Lives,
    removals: Removals,
    *,
    first_group: int,
    spells: range,
    by_width: bool,
) -> tuple[Floats, Totals]:
    """Take `crabs`, [run, place, group, stage, class], through the spells. Returns the survivors.

    Groups before `first_group` are left as they are. No crab may be able to molt out of the widest
    class, and the arrays must agree in their numbers of runs and days: no index is checked.
    """
    if not len(crabs) == len(lives.pace) == len(lives.mortality) == len(removals.rate):
        raise ValueError("the stock, its biology and its fishing must have the same runs")
    if lives.degree_days.shape[1] != removals.spell_starts[-1]:
        raise ValueError("the temperatures and the fishing must be of the same year")
    crabs, workings = np.ascontiguousarray(crabs), _workings(crabs.dtype)
    survivors = np.empty_like(crabs)
    runs, all_spells, causes = removals.rate.shape
    places, kept = crabs.shape[1], all_spells * by_width
    totals = Totals(
        np.zeros(removals.rate.shape),
        np.zeros(removals.rate.shape),
        np.zeros((runs, kept, places, GROUPS, CLASSES), crabs.dtype),
        np.zeros((runs, kept, causes, CLASSES), crabs.dtype),
    )
    # A block is quickest to reach where it begins on a line of the processor's cache.
    spare = np.zeros(workings.itemsize + 64, np.uint8)
    work = spare[-spare.ctypes.data % 64 :][: workings.itemsize].view(workings)
    work["molt_shares"], work["molt_steps"] = lives.molt_shares, lives.molt_steps
    work["places"], work["spawning_place"] = places, lives.spawning_place
    work["last_settling_day"] = np.flatnonzero(lives.settling.any(axis=0)).max(initial=-1)
    work["survival"], work["first_exposed"] = 1, _first_exposed(removals)
    _run_days(
        crabs, lives, removals, first_group, spells.start, spells.stop, work, survivors, totals
    )
    return survivors, totals


def _first_exposed(removals: Removals) -> Counts:
    """[group, shell]: the first class of the first block that any removal takes from."""
    is_taken = (removals.selectivity > 0).any(axis=0)
    smallest = np.append(np.argmax(is_taken, axis=1), CLASSES)  # a row of -1 is last
    first = np.full((GROUPS, _SHELLS), CLASSES)
    np.minimum.at(
        first, (removals.group, removals.shell), smallest[removals.selectivity_row].min(axis=0)
    )
    return np.asarray(first // BLOCK * BLOCK)


@kernel
def _run_days(
    crabs: Floats,
    lives: Lives,
    removals: Removals,
    first_group: int,
    first_spell: int,
    stop_spell: int,
    room: Any,
    survivors: Floats,
    totals: Totals,
) -> None:
    work = room[0]
    for run in range(len(crabs)):
        _begin_run(crabs, lives, run, work)
        for spell in range(first_spell, stop_spell):
            _add_hazards(lives, removals, run, spell, first_group, spell == first_spell, work)
            _hazards_to_survival(first_group, spell == first_spell, work)
            if totals.alive.shape[1]:
                _count_alive(run, spell, work, totals)
            cold_days = 0
            for day in range(removals.spell_starts[spell], removals.spell_starts[spell + 1]):
                if lives.settling[run, day] > 0:
                    _lie_dormant(cold_days, first_group, work)
                    _settle(lives, run, day, first_group, work)
                    cold_days = 0
                _mature_day(lives.leaving[run, day], lives.arriving[run, day], work)
                if lives.degree_days[run, day] > 0:
                    _lie_dormant(cold_days, first_group, work)
                    _warm_day(lives.degree_days[run, day], day, first_group, work)
                    cold_days = 0
                else:
                    cold_days += 1
            _lie_dormant(cold_days, first_group, work)
            _count_removals(lives, removals, run, spell, first_group, work, totals)
        for place in range(work.places):
            _end_run(run, place, work, survivors)


@inlined
def _begin_run(crabs: Floats, lives: Lives, run: int, work: Any) -> None:
    for group in range(GROUPS):
        work.first[group], work.stop[group] = CLASSES, 0
    for k in range(0, CLASSES, BLOCK):
        store(work.maturing, (k,), load(lives.maturing, (run, k)))
        for sex in range(2):
            store(work.pace, (sex, k), load(lives.pace, (run, sex, k)))
        for place in range(work.places):
            for kind in range(3):
                store(work.molting, (place, kind, LONGEST_MOLT + k), 0.0)
            for group in range(GROUPS):
                in_block = filled(work.crabs, 0)
                for stage in range(STAGES):
                    held = load(crabs, (run, place, group, stage, k))
                    store(work.crabs, (place, group, stage, k), held)
                    in_block = in_block + held
                if total(in_block) > 0:
                    _make_room(group, k, k, work)
    for sex in range(2 if work.last_settling_day >= 0 else 0):
        _make_room(sex, 0, 0, work)
    _make_room_to_grow(work)


@inlined
def _settle(lives: Lives, run: int, day: int, first_group: int, work: Any) -> None:
    for place in range(work.places):
        for sex in range(first_group, 2):
            new = load(lives.settlers, (run, place, sex, 0)) * lives.settling[run, day]
            store(work.crabs, (place, sex, 0, 0), load(work.crabs, (place, sex, 0, 0)) + new)


@inlined
def _count_alive(run: int, spell: int, work: Any, totals: Totals) -> None:
    for place in range(work.places):
        for group in range(GROUPS):
            for k in range(work.first[group], work.stop[group], BLOCK):
                in_all = filled(work.crabs, 0)
                for stage in range(STAGES):
                    in_all = in_all + load(work.crabs, (place, group, stage, k))
                store(totals.alive, (run, spell, place, group, k), in_all)


@inlined
def _end_run(run: int, place: int, work: Any, survivors: Floats) -> None:
    for group in range(GROUPS):
        for stage in range(STAGES):
            for k in range(0, CLASSES, BLOCK):
                held = load(work.crabs, (place, group, stage, k))
                store(survivors, (run, place, group, stage, k), held)


@inlined
def _make_room(group: int, smallest: int, largest: int, work: Any) -> None:
    work.first[group] = min(work.first[group], smallest // BLOCK * BLOCK)
    work.stop[group] = max(work.stop[group], largest // BLOCK * BLOCK + BLOCK)


@inlined
def _make_room_to_grow(work: Any) -> None:
    """Widen each group's blocks to all the classes that its crabs could reach."""
    for sex in range(2):
        for k in range(work.first[sex], CLASSES):
            if k < work.stop[sex] and work.pace[sex, k] > 0:
                maturing = work.maturing[k] * sex
                if maturing < 1:
                    _make_room(sex, k, k + work.molt_steps[sex, 1] - 1, work)
                if maturing > 0:
                    fewest, stop = work.molt_steps[LAST_MOLT, 0], work.molt_steps[LAST_MOLT, 1]
                    _make_room(MATURE_FEMALES, k + fewest, k + stop - 1, work)
    first = min(work.first[MATURE_FEMALES], work.first[MIGRATING_FEMALES])
    stop = max(work.stop[MATURE_FEMALES], work.stop[MIGRATING_FEMALES])
    for group in range(MATURE_FEMALES, GROUPS):
        work.first[group], work.stop[group] = first, stop


@inlined
def _first_with_hazard(group: int, shell: int, is_first: bool, work: Any) -> Any:
    """Below the removals there is only natural mortality, which the first spell works out once."""
    return 0 if is_first and shell == HARD else work.first_exposed[group, shell]


@inlined
def _add_hazards(
    lives: Lives,
    removals: Removals,
    run: int,
    spell: int,
    first_group: int,
    is_first: bool,
    work: Any,
) -> None:
    """Add up the spell's hazards, in the array that will then hold its survival."""
    for place in range(work.places):
        for group in range(first_group, GROUPS):
            for shell in range(_SHELLS):
                for k in range(_first_with_hazard(group, shell, is_first, work), CLASSES, BLOCK):
                    natural = load(lives.mortality, (run, group, k)) * (shell == HARD)
                    store(work.survival, (place, group, shell, k), natural)
                    store(work.at_risk, (place, group, shell, k), 0.0)
    own = min(run, len(removals.selectivity) - 1)
    for index in range(len(removals.place)):
        row, rate = removals.selectivity_row[spell, index], removals.rate[run, spell, index]
        group = removals.group[index]
        if row >= 0 and rate > 0 and group >= first_group:
            first = max(work.first[group], work.first_exposed[group, removals.shell[index]])
            for k in range(first, work.stop[group], BLOCK):
                at = removals.place[index], group, removals.shell[index], k
                hazard = rate * load(removals.selectivity, (own, row, k))
                store(work.survival, at, load(work.survival, at) + hazard)


@inlined
def _hazards_to_survival(first_group: int, is_first: bool, work: Any) -> None:
    """Work out e^−z and (1 − e^−z) ÷ z from the series of e^(z/4), which is quicker than `exp`.

    The first is within a millionth of the truth for any z up to 0.5, and within 0.0005 beyond.
    """
    for place in range(work.places):
        for group in range(first_group, GROUPS):
            for shell in range(_SHELLS):
                first = max(work.first[group], _first_with_hazard(group, shell, is_first, work))
                for k in range(first, work.stop[group], BLOCK):
                    at = place, group, shell, k
                    x = load(work.survival, at) * 0.25
                    rise = 1 + x * (1 / 2 + x * (1 / 6 + x * (1 / 24)))
                    quarter = 1 / (1 + x * rise)
                    half = quarter * quarter
                    store(work.survival, at, half * half)
                    deaths = rise * quarter * (1 + quarter) * (1 + half) * 0.25
                    store(work.deaths_per_hazard, at, deaths)


@inlined
def _mature_day(leaving: float, arriving: float, work: Any) -> None:
    """Mature females die, and then move."""
    for k in range(work.first[MATURE_FEMALES], work.stop[MATURE_FEMALES], BLOCK):
        spawners = _survivors(work.spawning_place, MATURE_FEMALES, k, work)
        for place in range(work.places):
            if place != work.spawning_place:
                staying = _survivors(place, MATURE_FEMALES, k, work)
                migrating = _survivors(place, MIGRATING_FEMALES, k, work)
                left, arrived = staying * leaving, migrating * arriving
                store(work.crabs, (place, MATURE_FEMALES, 0, k), staying - left)
                store(work.crabs, (place, MIGRATING_FEMALES, 0, k), migrating + left - arrived)
                spawners = spawners + arrived
        store(work.crabs, (work.spawning_place, MATURE_FEMALES, 0, k), spawners)


@inlined
def _survivors(place: int, group: int, k: int, work: Any) -> Any:
    hard, held = (place, group, HARD, k), load(work.crabs, (place, group, 0, k))
    store(work.at_risk, hard, load(work.at_risk, hard) + held)
    return held * load(work.survival, hard)


@inlined
def _lie_dormant(days: int, first_group: int, work: Any) -> None:
    """Males and immature females only die on cold days, so a run of them is taken as one step."""
    for place in range(work.places if days else 0):
        for sex in range(first_group, 2):
            for k in range(work.first[sex], work.stop[sex], BLOCK):
                hard = place, sex, HARD, k
                survival, days_alive, in_all = (
                    filled(work.crabs, 1),
                    filled(work.crabs, 0),
                    filled(work.crabs, 0),
                )
                for _ in range(days):
                    days_alive = days_alive + survival
                    survival = survival * load(work.survival, hard)
                for stage in range(STAGES):
                    held = load(work.crabs, (place, sex, stage, k))
                    store(work.crabs, (place, sex, stage, k), held * survival)
                    in_all = in_all + held
                store(work.at_risk, hard, load(work.at_risk, hard) + in_all * days_alive)


@inlined
def _warm_day(degree_days: float, day: int, first_group: int, work: Any) -> None:
    for sex in range(first_group, 2):
        if day % 7 == 0 and day > work.last_settling_day:
            _pass_over_empty_classes(sex, work)
        for place in range(work.places):
            _die_and_wait(degree_days, place, sex, work)
    for sex in range(first_group, 2):
        _molt(sex, sex, work)
    _molt(LAST_MOLT, MATURE_FEMALES, work)


@inlined
def _pass_over_empty_classes(sex: int, work: Any) -> None:
    first, in_first, in_all = work.first[sex], filled(work.crabs, 0), filled(work.crabs, 0)
    if first + BLOCK >= work.stop[sex]:
        return
    for place in range(work.places):
        for stage in range(STAGES):
            in_first = in_first + load(work.crabs, (place, sex, stage, first))
            for k in range(first, work.stop[sex], BLOCK):
                in_all = in_all + load(work.crabs, (place, sex, stage, k))
    if total(in_first) > _NEGLIGIBLE * total(in_all):
        return
    work.first[sex] += BLOCK
    for place in range(work.places):
        for stage in range(STAGES):
            left = total(load(work.crabs, (place, sex, stage, first)))
            work.crabs[place, sex, stage, first + BLOCK] += left
            store(work.crabs, (place, sex, stage, first), 0.0)
        for kind in range(sex, 1 + 2 * sex):
            store(work.molting, (place, kind, LONGEST_MOLT + first), 0.0)


@inlined
def _die_and_wait(degree_days: float, place: int, sex: int, work: Any) -> None:
    """Leaves the crabs that molt today in `work.molting`."""
    hard_from, peelers_from = work.first_exposed[sex, HARD], work.first_exposed[sex, PEELER]
    for k in range(work.first[sex], work.stop[sex], BLOCK):
        hard, peelers = (place, sex, HARD, k), (place, sex, PEELER, k)
        survival = load(work.survival, hard)
        moving_on = survival * lesser(load(work.pace, (sex, k)) * degree_days, 1.0)
        staying, moved, in_all = survival - moving_on, filled(work.crabs, 0), filled(work.crabs, 0)
        for stage in range(STAGES):
            held = load(work.crabs, (place, sex, stage, k))
            store(work.crabs, (place, sex, stage, k), held * staying + moved)
            in_all, moved = in_all + held, held * moving_on
        if k >= hard_from:
            store(work.at_risk, hard, load(work.at_risk, hard) + in_all)
        if k >= peelers_from:
            store(work.at_risk, peelers, load(work.at_risk, peelers) + moved)
            moved = moved * load(work.survival, peelers)
        if sex == IMMATURE_FEMALES:
            maturing = moved * load(work.maturing, (k,))
            store(work.molting, (place, LAST_MOLT, LONGEST_MOLT + k), maturing)
            moved = moved - maturing
        store(work.molting, (place, sex, LONGEST_MOLT + k), moved)


@inlined
def _molt(kind: int, group: int, work: Any) -> None:
    """Spread one kind of molt over wider classes."""
    soft_from = work.first_exposed[group, SOFT]
    for step in range(work.molt_steps[kind, 0], work.molt_steps[kind, 1], BLOCK):
        shares = load(work.molt_shares, (kind, step))
        for place in range(work.places):
            for k in range(work.first[group], work.stop[group], BLOCK):
                before = place, kind, LONGEST_MOLT + k - step
                molted = smeared(work.molting, before, shares)
                soft, first_stage = (place, group, SOFT, k), (place, group, 0, k)
                if k >= soft_from:
                    store(work.at_risk, soft, load(work.at_risk, soft) + molted)
                    molted = molted * load(work.survival, soft)
                store(work.crabs, first_stage, load(work.crabs, first_stage) + molted)


@inlined
def _count_removals(
    lives: Lives,
    removals: Removals,
    run: int,
    spell: int,
    first_group: int,
    work: Any,
    totals: Totals,
) -> None:
    own = min(run, len(removals.selectivity) - 1)
    for index in range(len(removals.place)):
        row, group = removals.selectivity_row[spell, index], removals.group[index]
        if row >= 0 and group >= first_group:
            crabs, pounds = filled(work.crabs, 0), filled(work.crabs, 0)
            for k in range(
                work.first_exposed[group, removals.shell[index]], work.stop[group], BLOCK
            ):
                at = removals.place[index], group, removals.shell[index], k
                taken = load(work.at_risk, at) * load(work.deaths_per_hazard, at)
                taken = taken * load(removals.selectivity, (own, row, k))
                if totals.widths_per_rate.shape[1]:
                    store(totals.widths_per_rate, (run, spell, index, k), taken)
                crabs = crabs + taken
                pounds = pounds + taken * load(lives.pounds, (run, min(group, 1), k))
            totals.crabs_per_rate[run, spell, index] = total(crabs)
            totals.pounds_per_rate[run, spell, index] = total(pounds)
