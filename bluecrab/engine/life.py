"""One crab, from each event of its life to the next: molting, hardening and dying.

Between events nothing is drawn. A crab spends its degree-days and its hazard against the season's
running totals, so the day on which either runs out can be looked up.
"""

import math
from typing import Any

import numpy as np

from bluecrab.engine import draws
from bluecrab.engine.compiling import inlined
from bluecrab.engine.season import FEMALE, HARD, MALE, PEELER, SOFT, Lookups
from bluecrab.engine.tally import WIDTH_CLASS_MM, WIDTH_CLASSES, Tally

Crab = Any  # one record of a `Stock`

# No real crab comes near this. It keeps widths finite under any parameters.
LAST_MOLT_MM = 400.0


@inlined
def start_life(crab: Crab, biology: Any) -> None:
    crab.alive = True
    crab.hazard_left = draws.exponential(crab.key, draws.DEATH, 0)
    crab.degree_days_left = _intermolt_degree_days(crab, biology)
    if crab.mature and crab.sex == MALE:
        _fill_sperm(crab, biology)


@inlined
def start_year(crab: Crab, season: Lookups, tally: Tally) -> None:
    crab.day = 0
    crab.band = _band(crab.width_mm, season)
    crab.band_before_molt = _band(crab.width_before_molt_mm, season) if crab.peeler else 0
    _count_width(crab, 0, 1, tally)


@inlined
def next_event(crab: Crab, season: Lookups) -> int:
    """The day on which it next hardens, molts or dies; or else the year's last."""
    if crab.soft_days_left:
        day = min(crab.day + crab.soft_days_left, season.days)
    else:
        day = _molt_day(crab, season)
    if _hazard_until(day, crab, season) > crab.hazard_left:
        alive_on = np.int64(crab.day)
        while day - alive_on > 1:
            middle = (alive_on + day) >> 1
            is_dead = _hazard_until(middle, crab, season) > crab.hazard_left
            day = middle if is_dead else day
            alive_on = alive_on if is_dead else middle
    return int(day)


@inlined
def live_until(day: int, crab: Crab, season: Lookups, tally: Tally) -> None:
    """Bring it to the end of `day`, which is no later than its next event."""
    crab.hazard_left -= _hazard_until(day, crab, season)
    is_soft = crab.soft_days_left > 0
    if crab.mature and crab.sex == MALE:
        _keep_sperm_until(day, crab, season)
    if not (is_soft and season.biology.follows_listing):
        crab.degree_days_left -= season.degree_days[day] - season.degree_days[crab.day]
    days = day - crab.day
    crab.day = day
    if crab.hazard_left < 0:
        _die(crab, season, tally)
    elif is_soft:
        crab.soft_days_left -= days
        crab.peeler &= crab.soft_days_left > 0
    elif crab.degree_days_left < 0 and days > 0:
        _molt(crab, season, tally)


@inlined
def _molt_day(crab: Crab, season: Lookups) -> int:
    so_far = season.degree_days[crab.day]
    if season.degree_days[season.days] - so_far <= crab.degree_days_left:
        return season.days
    day = max(season.day_reaching[int(so_far + max(crab.degree_days_left, 0))], crab.day + 1)
    while season.degree_days[day] - so_far <= crab.degree_days_left:
        day += 1
    return int(day)


@inlined
def _molt(crab: Crab, season: Lookups, tally: Tally) -> None:
    biology, month = season.biology, season.month[crab.day]
    _count_width(crab, month, -1, tally)
    crab.width_before_molt_mm, crab.band_before_molt = crab.width_mm, crab.band
    crab.mature_before_molt = crab.mature

    if crab.sex == MALE:
        mean, sd = biology.male_growth_per_molt, biology.male_growth_sd
    elif _female_matures(crab, biology):
        crab.mature = True
        mean, sd = biology.female_last_growth_per_molt, biology.female_last_growth_sd
    else:
        mean, sd = biology.female_growth_per_molt, biology.female_growth_sd
    crab.width_mm *= 1 + max(mean + sd * draws.normal(crab.key, draws.GROWTH, crab.molts), 0)

    if crab.sex == MALE and not crab.mature:
        judged_mm = crab.width_before_molt_mm if biology.follows_listing else crab.width_mm
        if judged_mm >= biology.male_maturity_width_mm:
            crab.mature = True
            _fill_sperm(crab, biology)
    if crab.mature != crab.mature_before_molt:
        tally.matured[crab.day - 1, crab.sex] += 1
        if crab.sex == FEMALE:
            eggs = biology.eggs_intercept + biology.eggs_per_mm * crab.width_mm
            tally.eggs[crab.day - 1] += int(max(eggs, 0))

    crab.molts += 1
    crab.degree_days_left = _intermolt_degree_days(crab, biology)
    crab.soft_days_left, crab.peeler = biology.days_soft, True
    crab.band = _band(crab.width_mm, season)
    _count_width(crab, month, 1, tally)


@inlined
def _female_matures(crab: Crab, biology: Any) -> Any:
    relative_width = crab.width_mm / biology.female_maturity_width_mm
    chance = 1 / (1 + relative_width**-biology.female_maturity_steepness)
    return draws.uniform(crab.key, draws.MATURITY, crab.molts) < chance


@inlined
def _intermolt_degree_days(crab: Crab, biology: Any) -> Any:
    width_mm = crab.width_mm
    if crab.sex == MALE:
        if width_mm >= biology.male_terminal_width_mm:
            return math.inf
    elif crab.mature or width_mm >= LAST_MOLT_MM:
        return math.inf
    least = biology.min_intermolt_degree_days * math.exp(biology.min_intermolt_per_mm * width_mm)
    mean = biology.mean_intermolt_degree_days * math.exp(biology.mean_intermolt_per_mm * width_mm)
    more = max(mean - least, 0) * draws.exponential(crab.key, draws.INTERMOLT, crab.molts)
    return (least + more) / biology.molt_speed


@inlined
def _fill_sperm(male: Crab, biology: Any) -> None:
    deviate = draws.normal(male.key, draws.FULL_SPERM, 0)
    male.sperm = male.full_sperm = math.exp(biology.sperm_log_mean + biology.sperm_log_sd * deviate)


@inlined
def _keep_sperm_until(day: int, male: Crab, season: Lookups) -> None:
    male.mature_days += day - male.day
    male.recent_matings <<= np.uint64(min(day - male.day, 63))
    today = np.int64(male.day)
    if male.sperm < male.full_sperm and not male.soft_days_left:
        recovery = math.exp(season.biology.sperm_recovery_per_day)
        while today < day and male.sperm < male.full_sperm:
            today += 1
            male.sperm_days += male.sperm
            warmth = season.degree_days[today] - season.degree_days[male.day]
            is_warm = season.degree_days[today] > season.degree_days[today - 1]
            if is_warm and warmth <= male.degree_days_left:  # he regains none as he molts
                male.sperm = min(male.sperm * recovery, male.full_sperm)
    male.sperm_days += male.sperm * (day - today)


@inlined
def _die(crab: Crab, season: Lookups, tally: Tally) -> None:
    """Each cause gets its share of the day's hazard."""
    day, row = crab.day, crab.day - 1
    crab.alive = False
    tally.mature_deaths[row, crab.sex] += crab.mature
    _count_width(crab, season.month[day], -1, tally)

    usual, as_peeler = _class(crab, season), _peeler_class(crab, season)
    rate = season.hazard[usual, day] - season.hazard[usual, day - 1]
    if crab.peeler:
        rate += season.hazard[as_peeler, day] - season.hazard[as_peeler, day - 1]
    beyond = draws.uniform(crab.key, draws.CAUSE_OF_DEATH, 0) * rate
    beyond -= season.natural_rate[SOFT if crab.soft_days_left else HARD, day]
    cause, width_mm = -1, crab.width_mm
    for harvest in range(len(season.harvest_fleet)):
        if beyond < 0:
            break
        takes_peeler = crab.peeler and season.harvest_takes[as_peeler, harvest]
        if season.harvest_rate[harvest, day] and (
            takes_peeler or season.harvest_takes[usual, harvest]
        ):
            beyond -= season.harvest_rate[harvest, day]
            cause = harvest
            width_mm = crab.width_before_molt_mm if takes_peeler else crab.width_mm

    if cause < 0:
        tally.natural_deaths[row, crab.sex] += 1
    else:
        biology, fleet = season.biology, season.harvest_fleet[cause]
        weight_g = biology.weight_coefficient_g * width_mm**biology.weight_exponent
        tally.catch[row, fleet, crab.sex] += 1
        tally.catch_mg[row, fleet, crab.sex] += int(weight_g * 1000 + 0.5)


@inlined
def _hazard_until(day: int, crab: Crab, season: Lookups) -> Any:
    usual = _class(crab, season)
    hazard = season.hazard[usual, day] - season.hazard[usual, crab.day]
    if crab.peeler:
        as_peeler = _peeler_class(crab, season)
        hazard += season.hazard[as_peeler, day] - season.hazard[as_peeler, crab.day]
    return hazard


@inlined
def _class(crab: Crab, season: Lookups) -> int:
    shell = SOFT if crab.soft_days_left else HARD
    return class_number(shell, crab.sex, crab.mature, crab.band, season)


@inlined
def _peeler_class(crab: Crab, season: Lookups) -> int:
    return class_number(PEELER, crab.sex, crab.mature_before_molt, crab.band_before_molt, season)


@inlined
def class_number(shell: int, sex: int, mature: bool, band: int, season: Lookups) -> int:
    return ((shell * 2 + sex) * 2 + mature) * (len(season.band_edges_mm) + 1) + band


@inlined
def _band(width_mm: float, season: Lookups) -> int:
    band = 0
    for edge in range(len(season.band_edges_mm)):
        band += width_mm >= season.band_edges_mm[edge]
    return band


@inlined
def _count_width(crab: Crab, month: int, change: int, tally: Tally) -> None:
    """Changes are counted by month, and summed when the year ends."""
    width_class = min(int(crab.width_mm / WIDTH_CLASS_MM), WIDTH_CLASSES - 1)
    tally.width_classes[month, crab.sex, width_class] += change
    tally.width_total_um[month, crab.sex] += change * int(crab.width_mm * 1000 + 0.5)
