"""What becomes of the crabs of one place in one spell of days. `days` calls these two steps.

The order of a day:

1. Any new juveniles settle. Crabs die, naturally or in the fishery, at the rates of that day.
2. Some mature females set out for the spawning place, and some of those on their way arrive.
3. If the water is warm enough, some crabs move a stage along their wait for a molt.
4. Those that leave the last stage molt. The peeler fishery takes its share by the width before,
   and the soft crab fishery by the width after. Some of the females mature.

No crab ever shrinks, so each width class `k` is taken through all the days of the spell before the
next wider one is begun. That gives the same crabs as going a day at a time, and is much quicker.
Small crabs that nothing removes are worked out in the first place only, and copied to the others.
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
    STAGES,
)


@inlined
def grow(place: int, sex: int, work: Any) -> None:
    """The males or the immature females. Those that molt are left in `work.molting`."""
    none, is_active = load(work.none, ()), load(work.is_active, ())
    first = _follow_first_place(place, sex, work) if place != work.first_place else work.first[sex]
    for shell in (HARD, SOFT, PEELER):
        _find_survival(place, sex, shell, first, work)
    for k in range(first, work.stop[sex]):
        store(work.crab_days, (k,), none)
        store(work.soft_crabs, (k,), none)
        store(work.peelers, (LONGEST_MOLT + k,), none)
    if work.is_any_dormant:
        _lie_dormant(place, sex, first, work)
    if work.is_any_active:
        _share_out_molts(place, sex, first, work)
        for k in range(first, work.stop[sex]):
            settlers = load(work.settlers, (place, sex)) if k < SETTLER_CLASSES else none
            soft_survival = load(work.survival, (sex, SOFT, k))
            soft_crabs = _gather_molts(sex, k, soft_survival, settlers, work)
            no_wider = load(work.growing, (sex, LONGEST_MOLT + k)) * work.share_no_wider[sex]
            survival = load(work.survival, (sex, HARD, k)) * is_active + (1 - is_active)
            days, peelers = _wait(place, sex, k, survival, no_wider * soft_survival, settlers, work)
            store(work.crab_days, (k,), load(work.crab_days, (k,)) + days * is_active)
            store(work.soft_crabs, (k,), soft_crabs + peelers * no_wider)
            store(work.peelers, (LONGEST_MOLT + k,), peelers)
    for k in range(first, work.stop[sex]):
        _note_exposure((place, sex, HARD, k), load(work.crab_days, (k,)), work)
        _note_exposure((place, sex, SOFT, k), load(work.soft_crabs, (k,)), work)
        _note_exposure((place, sex, PEELER, k), load(work.peelers, (LONGEST_MOLT + k,)), work)


@inlined
def _follow_first_place(place: int, sex: int, work: Any) -> int:
    """Copy the classes that fare alike everywhere. Returns the first that must be worked out."""
    relative, first = load(work.relative, (place, sex)), work.first_place
    for k in range(work.first[sex], min(work.alike[sex], work.stop[sex])):
        for stage in range(STAGES):
            held = load(work.crabs, (first, sex, k, stage))
            store(work.crabs, (place, sex, k, stage), held * relative)
        # The first place's is already for all its crabs, so it needs only to be scaled.
        store(work.deaths_per_rate, (place, sex, HARD, k), relative)
        _note_exposure(
            (place, sex, HARD, k), load(work.deaths_per_rate, (first, sex, HARD, k)), work
        )
    return int(max(work.first[sex], work.alike[sex]))


@inlined
def _share_out_molts(place: int, sex: int, first: int, work: Any) -> None:
    """The share of each class's peelers that live to make each kind of molt.

    Below `first`, the peelers are still those of the first place, and are scaled to this one.
    """
    for k in range(CLASSES):
        living = load(work.survival, (sex, PEELER, k))
        living = living if k >= first else load(work.relative, (place, sex))
        living = living if work.first[sex] <= k < work.stop[sex] else load(work.none, ())
        maturing = living * load(work.maturing, (k,)) * sex
        store(work.growing, (sex, LONGEST_MOLT + k), living - maturing)
        store(work.growing, (LAST_MOLT, LONGEST_MOLT + k), maturing)


@inlined
def _lie_dormant(place: int, sex: int, first: int, work: Any) -> None:
    """In a run where no crab molts or settles, they only die.

    The spell is built up by doubling, from the binary digits of its length.
    """
    is_active = load(work.is_active, ())
    for k in range(first, work.stop[sex]):
        survival = load(work.survival, (sex, HARD, k)) * (1 - is_active) + is_active
        days_lived = alive = load(work.none, ())
        left = days_lived + 1
        for digit in range(4, -1, -1):
            days_lived, left = days_lived + days_lived * left, left * left
            if work.days >> digit & 1:
                days_lived, left = days_lived + left, left * survival
        for stage in range(STAGES):
            held = load(work.crabs, (place, sex, k, stage))
            store(work.crabs, (place, sex, k, stage), held * left)
            alive = alive + held
        store(work.crab_days, (k,), alive * days_lived * (1 - is_active))


@inlined
def _wait(
    place: int, sex: int, k: int, survival: Any, no_wider: Any, settlers: Any, work: Any
) -> tuple[Any, Any]:
    """One class's days along its five stages. Returns the days lived, and the crabs that molt."""
    first, second, third, fourth, fifth = (
        load(work.crabs, (place, sex, k, 0)) + settlers,
        load(work.crabs, (place, sex, k, 1)),
        load(work.crabs, (place, sex, k, 2)),
        load(work.crabs, (place, sex, k, 3)),
        load(work.crabs, (place, sex, k, 4)),
    )
    alive, pace = first + second + third + fourth + fifth, load(work.pace, (sex, k)) * survival
    crab_days = peelers = load(work.none, ())
    for day in range(work.days):
        moving = lesser(pace * load(work.degree_days, (day,)), survival)
        staying, molting = survival - moving, fifth * moving
        joining = load(work.joining, (day,)) + molting * no_wider
        fifth = fifth * staying + fourth * moving
        fourth = fourth * staying + third * moving
        third = third * staying + second * moving
        second = second * staying + first * moving
        first = first * staying + joining
        crab_days, peelers = crab_days + alive, peelers + molting
        alive = alive * survival + (joining - molting)
        store(work.molting, (LONGEST_MOLT + k, day), molting)
    store(work.crabs, (place, sex, k, 0), first - settlers)  # the last were for the morrow
    store(work.crabs, (place, sex, k, 1), second)
    store(work.crabs, (place, sex, k, 2), third)
    store(work.crabs, (place, sex, k, 3), fourth)
    store(work.crabs, (place, sex, k, 4), fifth)
    return crab_days, peelers


@inlined
def migrate(place: int, work: Any) -> None:
    """The mature females, just after that place's immature ones. The spawning place comes last."""
    none, is_away = load(work.none, ()), place != work.spawning_place
    for day in range(work.days):
        store(work.joining, (day,), none)
    first = work.first[MATURE_FEMALES]
    _find_survival(place, MATURE_FEMALES, HARD, first, work)
    _find_survival(place, MATURE_FEMALES, SOFT, first, work)
    _find_survival(place, MIGRATING_FEMALES, HARD, first, work)
    for k in range(first, work.stop[MATURE_FEMALES]):
        survival = load(work.survival, (MATURE_FEMALES, HARD, k))
        way_survival = load(work.survival, (MIGRATING_FEMALES, HARD, k))
        soft_survival = load(work.survival, (MATURE_FEMALES, SOFT, k))
        staying = load(work.crabs, (place, MATURE_FEMALES, k, 0))
        migrating = load(work.crabs, (place, MIGRATING_FEMALES, k, 0))
        days_at_home, days_on_way, soft_crabs = none, none, none
        if work.is_any_active:
            soft_crabs = _gather_molts(LAST_MOLT, k, soft_survival, none, work)
        for day in range(work.days):
            days_at_home, days_on_way = days_at_home + staying, days_on_way + migrating
            joining, arrived = load(work.joining, (day,)), load(work.arrived, (k, day))
            if is_away:
                leaving = survival * load(work.leaving, (day,))
                arriving = way_survival * load(work.arriving, (day,))
                store(work.arrived, (k, day), arrived + migrating * arriving)
                migrating = migrating * (way_survival - arriving) + staying * leaving
                staying = staying * (survival - leaving) + joining
            else:
                store(work.arrived, (k, day), none)
                staying = staying * survival + (arrived + joining)
        store(work.crabs, (place, MATURE_FEMALES, k, 0), staying)
        store(work.crabs, (place, MIGRATING_FEMALES, k, 0), migrating)
        _note_exposure((place, MATURE_FEMALES, HARD, k), days_at_home, work)
        _note_exposure((place, MIGRATING_FEMALES, HARD, k), days_on_way, work)
        _note_exposure((place, MATURE_FEMALES, SOFT, k), soft_crabs, work)


@inlined
def _gather_molts(kind: int, k: int, survival: Any, settlers: Any, work: Any) -> Any:
    """Fill `work.joining` with those that live to reach this class by each next morning.

    They come from eight narrower classes at a time. Returns the soft crabs of the whole spell.
    """
    soft_crabs = load(work.none, ())
    for step in range(work.molt_steps[kind, 0], work.molt_steps[kind, 1], 8):
        at, is_first = LONGEST_MOLT + k - step, step == work.molt_steps[kind, 0]
        for more in range(8):
            share = load(work.growing, (kind, at - more))
            share = share * load(work.molt_shares, (kind, step + more))
            soft_crabs = soft_crabs + share * load(work.peelers, (at - more,))
            store(work.shares, (more,), share * survival)
        a, b, c, d = _four_shares(0, work)
        e, f, g, h = _four_shares(4, work)
        for day in range(work.days):
            # The processor works at three short sums side by side, and at one long one in turn.
            near = settlers if is_first else load(work.joining, (day,))
            near = near + a * load(work.molting, (at, day))
            near = near + b * load(work.molting, (at - 1, day))
            near = near + c * load(work.molting, (at - 2, day))
            mid = d * load(work.molting, (at - 3, day)) + e * load(work.molting, (at - 4, day))
            far = f * load(work.molting, (at - 5, day)) + g * load(work.molting, (at - 6, day))
            far = far + h * load(work.molting, (at - 7, day))
            store(work.joining, (day,), near + mid + far)
    return soft_crabs


@inlined
def _four_shares(at: int, work: Any) -> tuple[Any, Any, Any, Any]:
    first, second = load(work.shares, (at,)), load(work.shares, (at + 1,))
    return first, second, load(work.shares, (at + 2,)), load(work.shares, (at + 3,))


@inlined
def _find_survival(place: int, group: int, shell: int, first: int, work: Any) -> None:
    """Work out e^−z and (1 − e^−z) ÷ z for each hazard z, and clear it for the next spell.

    They come from the series of e^(z/4), which is quicker than `exp`. The first is within a
    millionth of the truth for any z up to 0.5, and within 0.0005 beyond.
    """
    first = first if shell == HARD else max(first, work.first_exposed[group, shell])
    for k in range(first, work.stop[group]):
        at = place, group, shell, k
        natural = load(work.mortality, (group, k)) if shell == HARD else load(work.none, ())
        x = (load(work.hazard, at) + natural) * 0.25
        rise = 1 + x * (1 / 2 + x * (1 / 6 + x * (1 / 24)))
        quarter = 1 / (1 + x * rise)
        half = quarter * quarter
        store(work.survival, (group, shell, k), half * half)
        store(work.deaths_per_rate, at, rise * quarter * (1 + quarter) * (1 + half) * 0.25)
        store(work.hazard, at, 0)


@inlined
def _note_exposure(at: tuple[int, int, int, int], at_risk: Any, work: Any) -> None:
    """Hard crabs are at risk by the day, and soft crabs and peelers by the molt."""
    _, group, shell, k = at
    if shell == HARD or k >= work.first_exposed[group, shell]:
        per_rate = load(work.deaths_per_rate, at) * at_risk
        store(work.deaths_per_rate, at, per_rate)
        if shell == HARD:
            natural = per_rate * load(work.mortality, (group, k))
            store(work.natural_deaths, (k,), load(work.natural_deaths, (k,)) + natural)
