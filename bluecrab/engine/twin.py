"""The model of Rains (2014), a day at a time, in plain numpy.

This is the readable twin of the fast engine in `year`, which the tests check against it. The two
make the same random draws, so every crab has the same life in both until a female chooses among
several males. She chooses with the same probabilities in both, but may not choose the same male.
"""

import math
from types import SimpleNamespace

import numpy as np

from api_schemas.biology import Biology
from bluecrab.arrays import Floats, Indices, Mask
from bluecrab.engine import draws
from bluecrab.engine.keys import Key, Keys, as_key
from bluecrab.engine.season import (
    FEMALE,
    LAST_MOLT_MM,
    MALE,
    SEXES,
    Harvest,
    Season,
    calendar_months,
)
from bluecrab.engine.stock import Stock
from bluecrab.engine.tally import WIDTH_CLASS_MM, WIDTH_CLASSES, Tally

Crabs = SimpleNamespace  # holds each field of a `Stock` as an array of its own

_NONE = np.empty(0, np.intp)


def advance(stock: Stock, season: Season, key: Key) -> Tally:
    """Take every living crab through one calendar year, a day at a time.

    Each day runs in this order:

    1. Records. Each mature male's sperm store is added to his running total, and his past matings
       become a day older.
    2. Deaths. Each crab meets the day's natural and fishing mortality, according to the width,
       maturity and shell that it had at the end of yesterday.
    3. Growth. Soft crabs come a day nearer to hardening. Hard crabs accumulate degree-days (as do
       soft ones under the `text` convention), and those with enough molt, grow and may mature. On a
       warm day, a hard mature male that does not molt regains sperm.
    4. Mating. Each female that matured today, in order of id, mates with one of the free males:
       those that are mature, are hard and have enough sperm. She has no second chance if there is
       none. Her mate then counts as soft for a few days.
    5. Counting. The living and the mature crabs are counted by sex, and on the last day of a month
       their widths are recorded.

    Steps 2 and 3 are skipped on the first 1 January of a run.

    Args:
        stock: The crabs. It is changed in place to their state at the end of 31 December.
        season: The year's temperatures, fishing and mate choice, and the crabs' biology.
        key: The key of the replicate's random draws: a whole number from 0 to 2**64 - 1, such as
            `draws.replicate_key` gives.

    Returns:
        The year's deaths, catch, matings and numbers alive.
    """
    key, tally = as_key(key), Tally.empty(season)
    for month in range(12):
        living = np.flatnonzero(stock["alive"])
        crabs = Crabs(**{name: stock[name][living] for name in stock.dtype.names or ()})
        crabs.key, crabs.male = draws.subkey(key, crabs.id), crabs.sex == MALE
        for day in np.flatnonzero(calendar_months(season.year) == month).tolist():
            _day(crabs, season, day, tally)
        _count_widths(crabs, month, tally)
        for name in stock.dtype.names or ():
            stock[name][living] = getattr(crabs, name)
    return tally


def advance_many(stocks: Stock, season: Season, keys: Keys) -> list[Tally]:
    """Do as `advance` does for each row of `stocks`, with one of `keys` for each."""
    return [advance(stock, season, key) for stock, key in zip(stocks, keys, strict=True)]


def _day(crabs: Crabs, season: Season, day: int, tally: Tally) -> None:
    """Run one day, counted from 0, in the order that the docstring of `advance` lists."""
    mature_males = (crabs.alive & crabs.mature & crabs.male).nonzero()[0]
    crabs.sperm_days[mature_males] += crabs.sperm[mature_males]
    crabs.mature_days[mature_males] += 1
    crabs.recent_matings <<= 1

    maturing = _NONE
    if day > 0 or not season.starts_run:
        _deaths(crabs, season, day, tally)
        maturing = _growth(crabs, season, mature_males, day, tally)
    _matings(crabs, season, maturing, mature_males, day, tally)

    for counts, counted in (tally.alive, crabs.alive), (tally.mature, crabs.alive & crabs.mature):
        males = np.count_nonzero(counted & crabs.male)
        counts[day] = males, np.count_nonzero(counted) - males


def _deaths(crabs: Crabs, season: Season, day: int, tally: Tally) -> None:
    """Kill the crabs whose time has come, and assign each death to nature or to a fleet.

    Each crab was given one draw from an exponential distribution with a mean of 1, and dies when
    the daily mortality rates that it has met add up to more than that draw. This is the same as
    surviving each day with probability exp(−rate). A second draw picks the cause of death, in
    proportion to each cause's share of that day's rate.
    """
    biology, soft = season.biology, crabs.soft_days_left > 0
    natural = biology.natural_mortality / season.days
    hazard = np.where(soft, natural * biology.soft_mortality_multiplier, natural)
    shells = {"hard": ~soft, "soft": soft, "peeler": crabs.peeler}
    sexes = {"male": crabs.male, "female": ~crabs.male}
    fishing = [
        (each, (shells[each.shell] & sexes[each.sex] & each.takes(*_judged(crabs, each))))
        for each in season.harvests
        if each.daily_rate[day]
    ]
    total = hazard.copy()
    for harvest, is_legal in fishing:
        total[is_legal.nonzero()] += harvest.daily_rate[day]
    crabs.hazard_left -= total

    dead = (crabs.alive & (crabs.hazard_left < 0)).nonzero()[0]
    crabs.alive[dead] = False
    tally.natural_deaths[day] = np.bincount(crabs.sex[dead], minlength=2)
    dead = dead[total[dead] > hazard[dead]]  # only those open to fishing can have been caught
    if not len(dead):
        return
    beyond = draws.uniform(crabs.key[dead], draws.CAUSE_OF_DEATH, 0) * total[dead] - hazard[dead]
    for harvest, is_legal in fishing:
        rate = harvest.daily_rate[day] * is_legal[dead]
        caught = dead[(beyond >= 0) & (beyond < rate)]
        beyond -= rate
        if not len(caught):
            continue
        width_mm = _judged(crabs, harvest)[0][caught]
        weight_g = biology.weight_coefficient_g * width_mm**biology.weight_exponent
        sex = SEXES.index(harvest.sex)
        tally.natural_deaths[day, sex] -= len(caught)
        tally.catch[day, harvest.fleet, sex] += len(caught)
        tally.catch_mg[day, harvest.fleet, sex] += int(np.rint(weight_g * 1000).sum())


def _judged(crabs: Crabs, harvest: Harvest) -> tuple[Floats, Mask]:
    """Return the widths and maturities that a rule goes by: for peelers, those before the molt."""
    if harvest.shell == "peeler":
        return crabs.width_before_molt_mm, crabs.mature_before_molt
    return crabs.width_mm, crabs.mature


def _growth(crabs: Crabs, season: Season, mature_males: Indices, day: int, tally: Tally) -> Indices:
    """Harden the soft crabs, molt those that are due, and restore resting males' sperm.

    Returns the indices of the females that matured today.
    """
    biology = season.biology
    soft = crabs.alive & (crabs.soft_days_left > 0)
    hard = crabs.alive & ~soft
    crabs.soft_days_left -= soft
    crabs.peeler &= crabs.soft_days_left > 0
    warmth = max(season.temperature_c[day] - biology.growth_threshold_c, 0)
    if warmth:
        gathering = hard if biology.convention == "listing" else crabs.alive
        crabs.degree_days_left -= warmth * gathering
    molts = hard & (crabs.degree_days_left < 0)
    if warmth:
        resting = mature_males[(hard & ~molts)[mature_males]]
        regained = crabs.sperm[resting] * math.exp(biology.sperm_recovery_per_day)
        crabs.sperm[resting] = np.minimum(regained, crabs.full_sperm[resting])
    molting = molts.nonzero()[0]
    if not len(molting):
        return _NONE

    matured = _molt(crabs, biology, molting)
    females: Indices = matured[crabs.sex[matured] == FEMALE]
    tally.maturing_females[day] = len(females)
    eggs = biology.eggs_intercept + biology.eggs_per_mm * crabs.width_mm[females]
    tally.eggs[day] = np.floor(np.maximum(eggs, 0)).sum()
    return females


def _molt(crabs: Crabs, biology: Biology, molting: Indices) -> Indices:
    """Grow the molting crabs, decide which mature, and draw each one's next intermolt period.

    Returns the indices of the crabs, of either sex, that matured at this molt.
    """
    key, molts, before_mm = crabs.key[molting], crabs.molts[molting], crabs.width_mm[molting]
    male, was_mature = crabs.male[molting], crabs.mature[molting]

    relative_width = before_mm / biology.female_maturity_width_mm
    chance = 1 / (1 + relative_width**-biology.female_maturity_steepness)
    last_molt = ~male & (draws.uniform(key, draws.MATURITY, molts) < chance)
    mean = np.where(last_molt, biology.female_last_growth_per_molt, biology.female_growth_per_molt)
    sd = np.where(last_molt, biology.female_last_growth_sd, biology.female_growth_sd)
    mean[male], sd[male] = biology.male_growth_per_molt, biology.male_growth_sd
    growth_per_molt = mean + sd * draws.normal(key, draws.GROWTH, molts)
    width_mm = before_mm * (1 + np.maximum(growth_per_molt, 0))

    judged_mm = before_mm if biology.convention == "listing" else width_mm
    new_males = male & ~was_mature & (judged_mm >= biology.male_maturity_width_mm)
    if len(grown := molting[new_males]):
        deviate = draws.normal(crabs.key[grown], draws.FULL_SPERM, 0)
        full_sperm = np.exp(biology.sperm_log_mean + biology.sperm_log_sd * deviate)
        crabs.sperm[grown] = crabs.full_sperm[grown] = full_sperm

    gamma = biology.min_intermolt_degree_days * biology.min_intermolt_factor**width_mm
    beta = biology.mean_intermolt_degree_days * biology.mean_intermolt_factor**width_mm - gamma
    wait = gamma + np.maximum(beta, 0) * draws.wait(key, draws.INTERMOLT, molts + 1)
    is_last = last_molt | (width_mm >= np.where(male, biology.male_terminal_width_mm, LAST_MOLT_MM))
    crabs.degree_days_left[molting] = np.where(is_last, np.inf, wait / biology.molt_speed)

    crabs.width_before_molt_mm[molting], crabs.mature_before_molt[molting] = before_mm, was_mature
    crabs.width_mm[molting], crabs.mature[molting] = width_mm, was_mature | last_molt | new_males
    crabs.soft_days_left[molting], crabs.peeler[molting] = biology.days_soft, True
    crabs.molts[molting] += 1
    matured: Indices = molting[last_molt | new_males]
    return matured


def _matings(
    crabs: Crabs, season: Season, maturing: Indices, males: Indices, day: int, tally: Tally
) -> None:
    """Mate each maturing female in turn with a male who is mature, hard and has enough sperm."""
    biology = season.biology
    is_hard = crabs.alive & (crabs.soft_days_left == 0)
    free = males[is_hard[males] & (crabs.sperm[males] >= biology.min_sperm_to_mate)]
    tally.free_males[day] = len(free)
    if not len(maturing):
        return
    drawn = draws.uniform(crabs.key[maturing], draws.SUITOR, 0)
    for female, share in zip(maturing, drawn, strict=True):
        running = _weights(crabs, season, female, free).cumsum()
        if not len(free) or running[-1] == 0:
            return
        male = free[running.searchsorted(share * running[-1])]
        free = free[free != male]
        given = crabs.sperm[male] * biology.sperm_transferred
        crabs.sperm[male] -= given
        crabs.sperm[female] = given * biology.sperm_kept
        crabs.matings[male] += 1
        crabs.matings[female] += 1
        crabs.recent_matings[male] |= 1
        crabs.soft_days_left[male] = biology.days_soft
        tally.matings[day] += 1


def _weights(crabs: Crabs, season: Season, female: int, free: Indices) -> Floats:
    """Return each free male's relative chance of being chosen by this female."""
    biology = season.biology
    if season.mate_choice == "random" or not len(free):
        return np.ones(len(free))
    if season.mate_choice == "history":
        window = np.uint64(2 ** (biology.history_days + 1) - 1)
        matings = np.bitwise_count(crabs.recent_matings[free] & window)
        return np.where(matings < biology.history_max_matings, 1.0 + matings, 0.0)
    widths_mm = crabs.width_mm if biology.convention == "listing" else crabs.width_before_molt_mm
    usual_mm = (
        biology.partner_width_intercept_mm + biology.partner_width_slope * crabs.width_mm[free]
    )
    log_weights = -((widths_mm[female] - usual_mm) ** 2) / (2 * biology.partner_width_variance)
    return np.asarray(np.exp(log_weights - log_weights.max()))


def _count_widths(crabs: Crabs, month: int, tally: Tally) -> None:
    """Record the widths of the crabs that are alive at the end of a month."""
    for sex in (MALE, FEMALE):
        widths_mm = crabs.width_mm[crabs.alive & (crabs.sex == sex)]
        classes = (widths_mm / WIDTH_CLASS_MM).astype(int).clip(max=WIDTH_CLASSES - 1)
        tally.width_classes[month, sex] = np.bincount(classes, minlength=WIDTH_CLASSES)
        tally.width_total_um[month, sex] = np.rint(widths_mm * 1000).sum()
