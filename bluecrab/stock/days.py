"""The compiled loop that takes a stock through the spells of a year. `year.advance` prepares it.

A spell is a run of days, within one month, on which no rate of death changes. For each, the loop
adds up the hazards, lets the crabs live through it as `spell` describes, and then works out what
each removal took. It works on a block of several runs at once, the first of which is `run`.
"""

from functools import cache
from typing import Any, NamedTuple

import numpy as np

from bluecrab.arrays import Counts, Floats
from bluecrab.engine.compiling import inlined, kernel
from bluecrab.stock.blocks import (
    BLOCK_BYTES,
    gathered,
    is_any,
    is_less,
    lesser,
    load,
    scatter,
    store,
)
from bluecrab.stock.grid import (
    CLASSES,
    FIRST_ADULT_CLASS,
    GROUPS,
    IMMATURE_FEMALES,
    LAST_MOLT,
    LONGEST_MOLT,
    MATURE_FEMALES,
    MIGRATING_FEMALES,
    MOST_PLACES,
    SETTLER_CLASSES,
    STAGES,
)
from bluecrab.stock.spell import grow, migrate

_SHELLS, _MOST_DAYS = 3, 31

# Mature females set out within a few weeks in autumn (Aguilar et al. 2005). From the start of the
# migration, this share of those still at home leave each day.
_LEAVING_A_DAY = 1 / 7
# A migrating female rests in water too cold for molting, and is at full speed this much above it.
_FULL_SPEED_C = 3.0

# By midsummer hardly a crab is left in the smallest classes. As a warm month begins, those that
# together hold less than this share of their sex are moved into the next, and are passed over.
_NEGLIGIBLE = 1e-4


class Lives(NamedTuple):
    """What happens to the crabs of each run, apart from the removals."""

    degree_days: Floats  # [run, day], where one run may stand for all
    pace: Floats  # [run, sex, class]: the share that moves on a stage for each degree-day
    maturing: Floats  # [run, class]: the share of a female's molts that are her last
    molt_steps: Counts  # [kind of molt, 2]: the range of the classes that it moves a crab
    molt_shares: Floats  # [kind of molt, step]: the share that moves so many classes
    mortality: Floats  # [run, group, class], a day
    pounds: Floats  # [run, sex, class]
    migration_start_day: Floats  # [run]
    migration_speed: Floats  # [run]: the share of migrating females that arrive on a warm day
    spawning_place: int
    settling: Floats  # [run, month]: the millions of juveniles that settle each day
    settlers: Floats  # [run, place, sex]: the share of them in each of their classes


class Removals(NamedTuple):
    """Each cause of death other than the usual natural one, such as a fleet's pots."""

    spell_starts: Counts  # [spell + 1], in days from 0
    month: Counts  # [spell]
    place: Counts  # [removal]
    group: Counts  # [removal]
    shell: Counts  # [removal]
    selectivity_row: Counts  # [spell, removal]; -1 where it takes nothing
    selectivity: Floats  # [run, row, class], where one run may stand for all
    rate: Floats  # [run, spell, removal], a day or a molt
    landed: int  # the first so many are of the crabs that gears catch


class Totals(NamedTuple):
    """Filled in by `run_days`. A removal takes its rate times either of the first two."""

    crabs_per_rate: Floats  # [run, spell, removal]
    pounds_per_rate: Floats  # [run, spell, removal]
    natural_deaths: Floats  # [run]

    # These two have no spells unless the crabs' widths are asked for.
    alive: Floats  # [run, spell, place, group, class], as the spell begins
    widths_per_rate: Floats  # [run, spell, removal that is landed, class]


@cache
def _workings(number: np.dtype[Any]) -> np.dtype[Any]:
    blocks = {
        "none": (),
        "natural_deaths": (CLASSES,),
        "is_active": (),  # 1 in a run where crabs molt or settle in the spell, and else 0
        "crabs": (MOST_PLACES, GROUPS, CLASSES, STAGES),
        "hazard": (MOST_PLACES, GROUPS, _SHELLS, CLASSES),
        "deaths_per_rate": (MOST_PLACES, GROUPS, _SHELLS, CLASSES),
        "survival": (GROUPS, _SHELLS, CLASSES),  # in the place in hand, as are the next two
        "crab_days": (CLASSES,),
        "soft_crabs": (CLASSES,),
        "settlers": (MOST_PLACES, 2),
        "relative": (MOST_PLACES, 2),  # its share of the recruits, over the first place's
        "pace": (2, CLASSES),
        "pounds": (2, CLASSES),
        "maturing": (CLASSES,),
        "mortality": (GROUPS, CLASSES),
        "degree_days": (_MOST_DAYS,),
        "leaving": (_MOST_DAYS,),
        "arriving": (_MOST_DAYS,),
        # The crabs that leave each class each day, and the share that live to make each kind of
        # molt. Both begin with empty classes, so that a molt can be traced back from any class.
        "molting": (LONGEST_MOLT + CLASSES, _MOST_DAYS),
        "growing": (3, LONGEST_MOLT + CLASSES),
        "peelers": (LONGEST_MOLT + CLASSES,),  # all that leave it in the spell
        "molt_shares": (3, LONGEST_MOLT),
        "shares": (8,),
        "joining": (_MOST_DAYS,),  # the class in hand
        "arrived": (CLASSES, _MOST_DAYS),  # at the spawning place
    }
    runs = BLOCK_BYTES // number.itemsize
    return np.dtype(
        [
            *((name, number, (*shape, runs)) for name, shape in blocks.items()),
            ("share_no_wider", number, (2,)),  # of the molts; `molt_shares` leaves these out
            ("molt_steps", "i8", (3, 2)),
            ("places", "i8"),
            ("spawning_place", "i8"),
            ("first_place", "i8"),  # to be worked out; the spawning place is last
            ("first_group", "i8"),
            ("last_settling_month", "i8"),
            ("days", "i8"),
            ("is_any_active", "i8"),
            ("is_any_dormant", "i8"),
            # Only the classes of a group from `first` up to `stop` can hold crabs.
            ("first", "i8", (GROUPS,)),
            ("stop", "i8", (GROUPS,)),
            ("first_exposed", "i8", (GROUPS, _SHELLS)),  # no removal takes a narrower crab
            ("alike", "i8", (2,)),  # the narrower classes of a sex fare alike in every place
            ("rounding", number),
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
    only_count: int | None,
) -> tuple[Floats, Totals]:
    """Take `crabs`, [run, place, group, stage, class], through the spells. Returns the survivors.

    Groups before `first_group` are left as they are. No crab may be able to molt out of the widest
    class, and the arrays must agree in their numbers of runs and days: no index is checked.
    With `only_count`, the totals are of so many removals, and no survivors are returned.
    """
    if not len(crabs) == len(lives.pace) == len(lives.mortality) == len(removals.rate):
        raise ValueError("the stock, its biology and its fishing must have the same runs")
    if lives.degree_days.shape[1] != removals.spell_starts[-1]:
        raise ValueError("the temperatures and the fishing must be of the same year")
    crabs, workings = np.ascontiguousarray(crabs), _workings(crabs.dtype)
    survivors = (crabs if only_count is None else crabs[:0]).copy()
    runs, all_spells, causes = removals.rate.shape
    places, kept = crabs.shape[1], all_spells * by_width
    totals = Totals(
        np.zeros((runs, all_spells, only_count or causes), crabs.dtype, order="F"),
        np.zeros((runs, all_spells, only_count or causes), crabs.dtype, order="F"),
        np.zeros(runs),
        np.zeros((runs, kept, places, GROUPS, CLASSES), crabs.dtype),
        np.zeros((runs, kept, removals.landed * by_width, CLASSES), crabs.dtype),
    )
    # A block is quickest to reach where it begins on a line of the processor's cache.
    spare = np.zeros(workings.itemsize + 64, np.uint8)
    work = spare[-spare.ctypes.data % 64 :][: workings.itemsize].view(workings)
    work["molt_shares"], work["molt_steps"] = lives.molt_shares[..., None], lives.molt_steps
    work["share_no_wider"], work["molt_shares"][:, :2, 0] = lives.molt_shares[:2, 0], 0
    work["survival"] = 1
    work["places"], work["spawning_place"] = places, lives.spawning_place
    work["first_place"] = (lives.spawning_place + 1) % places
    work["rounding"] = 100 * np.finfo(crabs.dtype).eps
    work["last_settling_month"] = np.flatnonzero(lives.settling.any(axis=0)).max(initial=-1)
    is_taken = (removals.selectivity > 0).any(axis=0)
    narrowest = np.append(np.argmax(is_taken, axis=1), CLASSES)  # a row of -1 is last
    work["first_group"], work["first_exposed"] = first_group, CLASSES
    of_removals = narrowest[removals.selectivity_row].min(axis=0)
    np.minimum.at(work["first_exposed"][0], (removals.group, removals.shell), of_removals)
    rows = np.empty((*is_taken.shape, BLOCK_BYTES // crabs.itemsize), crabs.dtype)
    rates = np.empty((causes, rows.shape[-1]), crabs.dtype)
    _run_days(
        crabs,
        survivors,
        lives,
        removals,
        spells.start,
        spells.stop,
        work,
        rows,
        rates,
        narrowest,
        totals,
    )
    return survivors, totals


@kernel
def _run_days(
    crabs: Floats,
    survivors: Floats,
    lives: Lives,
    removals: Removals,
    first_spell: int,
    stop_spell: int,
    room: Any,
    rows: Floats,
    rates: Floats,
    narrowest: Counts,
    totals: Totals,
) -> None:
    work = room[0]
    none = load(work.none, ())
    for run in range(0, len(crabs), rows.shape[-1]):
        _begin_year(crabs, lives, run, work)
        for row in range(len(rows) if run == 0 or len(removals.selectivity) > 1 else 0):
            for k in range(CLASSES):
                store(rows, (row, k), gathered(removals.selectivity, (run, row, k), none))
        for spell in range(first_spell, stop_spell):
            _begin_spell(lives, removals, run, spell, work)
            if totals.alive.shape[1]:
                _count_alive(run, spell, work, totals)
            _add_hazards(removals, run, spell, rows, rates, narrowest, work)
            for sex in range(work.first_group, 2):
                for turn in range(work.places):
                    place = (work.first_place + turn) % work.places
                    grow(place, sex, work)
                    if sex == IMMATURE_FEMALES:
                        migrate(place, work)
            _count_removals(removals, run, spell, rows, narrowest, work, totals)
        if len(survivors):
            _end_year(survivors, run, work, totals)


@inlined
def _end_year(crabs: Floats, run: int, work: Any, totals: Totals) -> None:
    natural_deaths = load(work.none, ())
    for k in range(CLASSES):
        natural_deaths = natural_deaths + load(work.natural_deaths, (k,))
    scatter(totals.natural_deaths, (run,), natural_deaths)
    for place in range(work.places):
        for group in range(work.first_group, GROUPS):
            for stage in range(_stages(group)):
                for k in range(work.stop[group]):
                    held = load(work.crabs, (place, group, k, stage))
                    scatter(crabs, (run, place, group, stage, k), held)


@inlined
def _stages(group: int) -> int:
    return STAGES if group < MATURE_FEMALES else 1


@inlined
def _begin_year(crabs: Floats, lives: Lives, run: int, work: Any) -> None:
    none = load(work.none, ())
    for k in range(CLASSES):
        store(work.natural_deaths, (k,), none)
        store(work.maturing, (k,), gathered(lives.maturing, (run, k), none))
        for group in range(work.first_group, GROUPS):
            store(work.mortality, (group, k), gathered(lives.mortality, (run, group, k), none))
        for sex in range(work.first_group, 2):
            store(work.pace, (sex, k), gathered(lives.pace, (run, sex, k), none))
            store(work.pounds, (sex, k), gathered(lives.pounds, (run, sex, k), none))
        store(work.peelers, (LONGEST_MOLT + k,), none)
        for day in range(_MOST_DAYS):
            store(work.molting, (LONGEST_MOLT + k, day), none)
    for group in range(work.first_group, GROUPS):
        work.first[group], work.stop[group] = CLASSES, 0
        if group < MATURE_FEMALES and work.last_settling_month >= 0:
            _make_room(group, 0, SETTLER_CLASSES, work)
        for place in range(work.places):
            for stage in range(_stages(group)):
                for k in range(CLASSES):
                    held = gathered(crabs, (run, place, group, stage, k), none)
                    store(work.crabs, (place, group, k, stage), held)
                    if is_any(held):
                        _make_room(group, k, k + 1, work)
    _make_room_to_grow(work)
    for sex in range(work.first_group, 2):
        _find_classes_alike(lives, run, sex, work)


@inlined
def _find_classes_alike(lives: Lives, run: int, sex: int, work: Any) -> None:
    """Juveniles that nothing removes stay spread over the places as they settled."""
    none, first, exposed = load(work.none, ()), work.first_place, work.first_exposed
    alike = min(exposed[sex, 0], exposed[sex, 1], exposed[sex, 2], FIRST_ADULT_CLASS)
    for place in range(work.places):
        relative = gathered(lives.settlers, (run, place, sex), none)
        relative = relative / gathered(lives.settlers, (run, first, sex), none)
        store(work.relative, (place, sex), relative)
        for k in range(alike * (place != first)):
            for stage in range(STAGES):
                held = load(work.crabs, (place, sex, k, stage))
                off = held - load(work.crabs, (first, sex, k, stage)) * relative
                # It asks “not near” and not “far”, since `off` is NaN if the first place has none.
                if is_any(1 - is_less(0, lesser(off, 0 - off) + held * work.rounding + 1e-30)):
                    alike = min(alike, k)
    work.alike[sex] = alike


@inlined
def _make_room(group: int, first: int, stop: int, work: Any) -> None:
    work.first[group], work.stop[group] = min(work.first[group], first), max(work.stop[group], stop)


@inlined
def _make_room_to_grow(work: Any) -> None:
    """Widen each group's range to all the classes that its crabs could reach."""
    for sex in range(work.first_group, 2):
        for k in range(work.first[sex], CLASSES):
            if k < work.stop[sex] and is_any(load(work.pace, (sex, k))):
                maturing = load(work.maturing, (k,)) * sex
                if is_any(1 - maturing):
                    _make_room(sex, k, k + work.molt_steps[sex, 1], work)
                if is_any(maturing):
                    fewest, stop = work.molt_steps[LAST_MOLT, 0], work.molt_steps[LAST_MOLT, 1]
                    _make_room(MATURE_FEMALES, k + fewest, k + stop, work)
    _make_room(MATURE_FEMALES, work.first[MIGRATING_FEMALES], work.stop[MIGRATING_FEMALES], work)
    _make_room(MIGRATING_FEMALES, work.first[MATURE_FEMALES], work.stop[MATURE_FEMALES], work)


@inlined
def _begin_spell(lives: Lives, removals: Removals, run: int, spell: int, work: Any) -> None:
    none, first_day, month = (
        load(work.none, ()),
        removals.spell_starts[spell],
        removals.month[spell],
    )
    work.days = removals.spell_starts[spell + 1] - first_day
    activity = settling = gathered(lives.settling, (run, month), none)
    start = gathered(lives.migration_start_day, (run,), none)
    speed = gathered(lives.migration_speed, (run,), none)
    for day in range(work.days):
        degree_days = gathered(lives.degree_days, (run, first_day + day), none)
        activity = activity + degree_days
        store(work.degree_days, (day,), degree_days)
        has_begun = lesser(first_day + day + 2 - start, 1)  # by the day's end
        store(work.leaving, (day,), has_begun * is_less(0, has_begun) * _LEAVING_A_DAY)
        store(work.arriving, (day,), lesser(degree_days * (1 / _FULL_SPEED_C), 1) * speed)
    store(work.is_active, (), is_less(0, activity))
    work.is_any_active, work.is_any_dormant = is_any(activity), is_any(1 - is_less(0, activity))
    for sex in range(work.first_group, 2):
        for place in range(work.places):
            settlers = gathered(lives.settlers, (run, place, sex), none)
            store(work.settlers, (place, sex), settlers * settling)
        if month > work.last_settling_month and spell and month != removals.month[spell - 1]:
            _pass_over_empty_classes(sex, work)


@inlined
def _pass_over_empty_classes(sex: int, work: Any) -> None:
    """Each run's crabs are moved for themselves, so that no run depends on the others."""
    in_all = load(work.none, ())
    for k in range(work.first[sex], work.stop[sex]):
        in_all = in_all + _in_class(sex, k, work)
    fewest = in_all * is_less(0, load(work.degree_days, (0,))) * _NEGLIGIBLE
    is_moved = load(work.none, ()) + 1
    for k in range(work.first[sex], work.stop[sex] - 1):
        is_moved = is_moved * (1 - is_less(fewest, _in_class(sex, k, work)))
        if not is_any(is_moved):
            break
        for place in range(work.places):
            for stage in range(STAGES):
                here, wider = (place, sex, k, stage), (place, sex, k + 1, stage)
                store(
                    work.crabs, wider, load(work.crabs, wider) + load(work.crabs, here) * is_moved
                )
                store(work.crabs, here, load(work.crabs, here) * (1 - is_moved))
        if not is_any(1 - is_moved):
            work.first[sex] = k + 1


@inlined
def _in_class(sex: int, k: int, work: Any) -> Any:
    in_class = load(work.none, ())
    for place in range(work.places):
        in_class = in_class + _in_all_stages(place, sex, k, work)
    return in_class


@inlined
def _in_all_stages(place: int, group: int, k: int, work: Any) -> Any:
    in_all = load(work.none, ())
    for stage in range(_stages(group)):
        in_all = in_all + load(work.crabs, (place, group, k, stage))
    return in_all


@inlined
def _count_alive(run: int, spell: int, work: Any, totals: Totals) -> None:
    for place in range(work.places):
        for group in range(work.first_group, GROUPS):
            for k in range(work.first[group], work.stop[group]):
                alive = _in_all_stages(place, group, k, work)
                scatter(totals.alive, (run, spell, place, group, k), alive)


@inlined
def _add_hazards(
    removals: Removals,
    run: int,
    spell: int,
    rows: Floats,
    rates: Floats,
    narrowest: Counts,
    work: Any,
) -> None:
    for index in range(len(rates)):  # fetched together, they are waited for only once
        store(rates, (index,), gathered(removals.rate, (run, spell, index), load(work.none, ())))
    for index in range(len(rates)):
        row, group = removals.selectivity_row[spell, index], removals.group[index]
        if row >= 0 and group >= work.first_group:
            rate, place, shell = load(rates, (index,)), removals.place[index], removals.shell[index]
            stop = work.stop[group] if is_any(rate) else 0
            for k in range(max(work.first[group], narrowest[row]), stop):
                at = place, group, shell, k
                store(work.hazard, at, load(work.hazard, at) + rate * load(rows, (row, k)))


@inlined
def _count_removals(
    removals: Removals,
    run: int,
    spell: int,
    rows: Floats,
    narrowest: Counts,
    work: Any,
    totals: Totals,
) -> None:
    for index in range(totals.crabs_per_rate.shape[2]):
        row, group = removals.selectivity_row[spell, index], removals.group[index]
        if row >= 0 and group >= work.first_group:
            crabs = pounds = load(work.none, ())
            place, shell = removals.place[index], removals.shell[index]
            for k in range(max(work.first[group], narrowest[row]), work.stop[group]):
                taken = load(work.deaths_per_rate, (place, group, shell, k)) * load(rows, (row, k))
                if index < totals.widths_per_rate.shape[2]:
                    scatter(totals.widths_per_rate, (run, spell, index, k), taken)
                crabs = crabs + taken
                pounds = pounds + taken * load(work.pounds, (min(group, 1), k))
            scatter(totals.crabs_per_rate, (run, spell, index), crabs)
            scatter(totals.pounds_per_rate, (run, spell, index), pounds)
