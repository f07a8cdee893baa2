"""What becomes of the crabs of one place in one spell of days. `days` calls these two steps.

The order of a day:

1. Any new juveniles settle. Crabs die, naturally or in the fishery, at the rates of that day.
2. Some mature females set out for the spawning place, and some of those on their way arrive.
3. If the water is warm enough, some crabs move a stage along their wait for a molt.
4. Those that leave the last stage molt. The peeler fishery takes its share by the width before,
   and the soft crab fishery by the width after. Some of the females mature.

No crab ever shrinks, so each width class `k` is taken through all the days of the spell before the
next wider one is begun. That gives the same crabs as going a day at a time, and is much quicker.
Every value is a block, with a number for each of several runs.
"""

from typing import Any

from bluecrab.engine.compiling import inlined
from bluecrab.engine.season import HARD, PEELER, SOFT
from bluecrab.stock.blocks import lesser, load, store
from bluecrab.stock.grid import (
    CLASSES,
    LAST_MOLT,
    LONGEST_MOLT,
    MATURE_FEMALES,
    MIGRATING_FEMALES,
    SETTLER_CLASSES,
)


@inlined
def grow(place: int, sex: int, work: Any) -> None:
    """The males or the immature females. Those that molt are left in `work.molting`."""
    none = load(work.none, ())
    for k in range(LONGEST_MOLT + CLASSES):
        store(work.growing, (sex, k), none)
        store(work.growing, (LAST_MOLT, k), none)
    for k in range(work.first[sex], work.stop[sex]):
        hard, peeler, soft = (place, sex, HARD, k), (place, sex, PEELER, k), (place, sex, SOFT, k)
        natural = load(work.mortality, (sex, k))
        survival, hard_dying = _survival(hard, natural, work)
        peeler_survival, peeler_dying = _survival_of_molt(peeler, work)
        soft_survival, soft_dying = _survival_of_molt(soft, work)
        settlers = load(work.settlers, (place, sex)) if k < SETTLER_CLASSES else none
        first, second, third, fourth, fifth = (
            load(work.crabs, (place, sex, k, 0)),
            load(work.crabs, (place, sex, k, 1)),
            load(work.crabs, (place, sex, k, 2)),
            load(work.crabs, (place, sex, k, 3)),
            load(work.crabs, (place, sex, k, 4)),
        )
        crab_days, peelers, soft_crabs = none, none, none
        if work.is_warm:
            _gather_molts(sex, k, work)
            maturing = peeler_survival * load(work.maturing, (k,)) * sex
            store(work.growing, (sex, LONGEST_MOLT + k), peeler_survival - maturing)
            store(work.growing, (LAST_MOLT, LONGEST_MOLT + k), maturing)
            no_wider = (peeler_survival - maturing) * work.molt_shares[sex, 0]
            pace = load(work.pace, (sex, k))
            for day in range(work.days):
                first = first + settlers
                crab_days = crab_days + ((first + second) + (third + fourth) + fifth)
                moving = survival * lesser(pace * load(work.degree_days, (day,)), 1)
                staying, molting = survival - moving, fifth * moving
                molted = load(work.molted, (day,)) + molting * no_wider
                fifth = fifth * staying + fourth * moving
                fourth = fourth * staying + third * moving
                third = third * staying + second * moving
                second = second * staying + first * moving
                first = first * staying + molted * soft_survival
                peelers, soft_crabs = peelers + molting, soft_crabs + molted
                store(work.molting, (LONGEST_MOLT + k, day), molting)
                store(work.molted, (day,), none)
        else:
            for _ in range(work.days):
                first = first + settlers
                crab_days = crab_days + ((first + second) + (third + fourth) + fifth)
                first, second, third = first * survival, second * survival, third * survival
                fourth, fifth = fourth * survival, fifth * survival
        store(work.crabs, (place, sex, k, 0), first)
        store(work.crabs, (place, sex, k, 1), second)
        store(work.crabs, (place, sex, k, 2), third)
        store(work.crabs, (place, sex, k, 3), fourth)
        store(work.crabs, (place, sex, k, 4), fifth)
        _note_deaths(hard, crab_days * hard_dying, natural, work)
        store(work.deaths_per_rate, peeler, peelers * peeler_dying)
        store(work.deaths_per_rate, soft, soft_crabs * soft_dying)


@inlined
def migrate(place: int, work: Any) -> None:
    """The mature females, just after that place's immature ones. The spawning place comes last."""
    none, is_away = load(work.none, ()), place != work.spawning_place
    for k in range(work.first[MATURE_FEMALES], work.stop[MATURE_FEMALES]):
        home, way = (place, MATURE_FEMALES, HARD, k), (place, MIGRATING_FEMALES, HARD, k)
        soft, natural = (place, MATURE_FEMALES, SOFT, k), load(work.mortality, (MATURE_FEMALES, k))
        survival, dying = _survival(home, natural, work)
        way_survival, way_dying = _survival(way, natural, work)
        soft_survival, soft_dying = _survival_of_molt(soft, work)
        staying = load(work.crabs, (place, MATURE_FEMALES, k, 0))
        migrating = load(work.crabs, (place, MIGRATING_FEMALES, k, 0))
        days_at_home, days_on_way, soft_crabs = none, none, none
        if work.is_warm:
            _gather_molts(LAST_MOLT, k, work)
        for day in range(work.days):
            days_at_home, days_on_way = days_at_home + staying, days_on_way + migrating
            molted, arrived = load(work.molted, (day,)), load(work.arrived, (k, day))
            if is_away:
                leaving = survival * load(work.leaving, (day,))
                arriving = way_survival * load(work.arriving, (day,))
                store(work.arrived, (k, day), arrived + migrating * arriving)
                migrating = migrating * (way_survival - arriving) + staying * leaving
                staying = staying * (survival - leaving) + molted * soft_survival
            else:
                store(work.arrived, (k, day), none)
                staying = staying * survival + (arrived + molted * soft_survival)
            soft_crabs = soft_crabs + molted
            store(work.molted, (day,), none)
        store(work.crabs, (place, MATURE_FEMALES, k, 0), staying)
        store(work.crabs, (place, MIGRATING_FEMALES, k, 0), migrating)
        _note_deaths(home, days_at_home * dying, natural, work)
        _note_deaths(way, days_on_way * way_dying, natural, work)
        store(work.deaths_per_rate, soft, soft_crabs * soft_dying)


@inlined
def _gather_molts(kind: int, k: int, work: Any) -> None:
    """Add to `work.molted` the crabs that reach this class each day, from four others at a time."""
    for step in range(work.molt_steps[kind, 0], work.molt_steps[kind, 1], 4):
        at = LONGEST_MOLT + k - step
        a = load(work.growing, (kind, at)) * work.molt_shares[kind, step]
        b = load(work.growing, (kind, at - 1)) * work.molt_shares[kind, step + 1]
        c = load(work.growing, (kind, at - 2)) * work.molt_shares[kind, step + 2]
        d = load(work.growing, (kind, at - 3)) * work.molt_shares[kind, step + 3]
        for day in range(work.days):
            molted = load(work.molted, (day,)) + a * load(work.molting, (at, day))
            molted = molted + b * load(work.molting, (at - 1, day))
            molted = molted + c * load(work.molting, (at - 2, day))
            store(work.molted, (day,), molted + d * load(work.molting, (at - 3, day)))


@inlined
def _survival(at: tuple[int, int, int, int], natural: Any, work: Any) -> tuple[Any, Any]:
    """e^−z and (1 − e^−z) ÷ z, for the hazard z. It clears the removals' part for the next spell.

    They come from the series of e^(z/4), which is quicker than `exp`. The first is within a
    millionth of the truth for any z up to 0.5, and within 0.0005 beyond.
    """
    x = (load(work.hazard, at) + natural) * 0.25
    store(work.hazard, at, 0)
    rise = 1 + x * (1 / 2 + x * (1 / 6 + x * (1 / 24)))
    quarter = 1 / (1 + x * rise)
    half = quarter * quarter
    return half * half, rise * quarter * (1 + quarter) * (1 + half) * 0.25


@inlined
def _survival_of_molt(at: tuple[int, int, int, int], work: Any) -> tuple[Any, Any]:
    none = load(work.none, ())
    if at[3] < work.first_exposed[at[1], at[2]]:
        return none + 1, none + 1
    return _survival(at, none, work)


@inlined
def _note_deaths(at: tuple[int, int, int, int], per_rate: Any, natural: Any, work: Any) -> None:
    store(work.deaths_per_rate, at, per_rate)
    store(work.natural_deaths, (), load(work.natural_deaths, ()) + per_rate * natural)
