"""One crab's life in the fast engine, from each event to the next: molting, hardening and dying.

Nothing is drawn between events. A crab molts when it has accumulated the degree-days that it needs,
and dies when its hazard, the sum of the daily mortality rates that it has met, exceeds a limit
drawn at the start. The season holds running totals of both, so the day of either event can be
looked up. The tally records only changes in the numbers alive, which are summed when the year ends.
"""

import math
from typing import Any

import numpy as np

from bluecrab.engine import draws
from bluecrab.engine.compiling import inlined
from bluecrab.engine.season import FEMALE, HARD, LAST_MOLT_MM, MALE, PEELER, SOFT, Lookups
from bluecrab.engine.tally import WIDTH_CLASS_MM, WIDTH_CLASSES, Tally

Crab = Any  # one record of a `Stock`


@inlined
def start_life(crab: Crab, biology: Any) -> None:
    """Draw the hazard that a new crab can survive, its first intermolt period, and any sperm."""
    crab.alive = True
    crab.hazard_left = draws.exponential(crab.key, draws.DEATH, 0)
    crab.degree_days_left = _intermolt_degree_days(crab, biology)
    if crab.mature and crab.sex == MALE:
        _fill_sperm(crab, biology)


@inlined
def start_year(crab: Crab, season: Lookups, tally: Tally) -> None:
    """Classify a living crab under this season's rules, and count it among January's crabs."""
    crab.day = 0
    crab.kind = _kind(crab.sex, crab.mature, crab.width_mm, season)
    if crab.peeler:
        before_mm = crab.width_before_molt_mm
        crab.kind_before_molt = _kind(crab.sex, crab.mature_before_molt, before_mm, season)
    tally.alive[0, crab.sex] += 1
    tally.mature[0, crab.sex] += crab.mature
    _count_width(crab, 0, 1, tally)


@inlined
def live_alone(crab: Crab, season: Lookups, tally: Tally) -> int:
    """Follow a female or an immature male until it dies, the year ends, or he matures.

    This has the effect of repeating `next_event` and `live_until`. It is quicker because it knows
    that hardening and molting take turns. Returns the day on which a female matured, or else 0.
    """
    matured_on = 0
    while True:
        if crab.soft_days_left:
            day = min(np.int64(crab.day) + crab.soft_days_left, season.days)
            if _dies_by(day, crab, season):
                break
            _survive_until(day, crab, season)
            if day == season.days:
                return matured_on
        day = _molt_day(crab, season)
        if _dies_by(day, crab, season):
            break
        if not _survive_until(day, crab, season):
            return matured_on
        _molt(crab, season, tally)
        if crab.mature:
            if crab.sex == MALE:
                return 0
            matured_on = day
        if day == season.days:
            return matured_on
    _die_on(_day_of_death(day, crab, season), crab, season, tally)
    return matured_on


@inlined
def next_event(crab: Crab, season: Lookups) -> int:
    """Return the day on which the crab next hardens, molts or dies, or else 31 December."""
    if crab.soft_days_left:
        day = min(np.int64(crab.day) + crab.soft_days_left, season.days)
    else:
        day = _molt_day(crab, season)
    return _day_of_death(day, crab, season) if _dies_by(day, crab, season) else day


@inlined
def live_until(day: int, crab: Crab, season: Lookups, tally: Tally) -> None:
    """Bring the crab to the end of `day`, which must be no later than its next event."""
    if crab.mature and crab.sex == MALE:
        _keep_sperm_until(day, crab, season)
    if _dies_by(day, crab, season):
        _die_on(day, crab, season, tally)
    elif _survive_until(day, crab, season):
        _molt(crab, season, tally)


@inlined
def _dies_by(day: int, crab: Crab, season: Lookups) -> Any:
    """Return whether the crab dies by the end of `day`, if it does not change before then."""
    return _hazard(crab.day, day, crab, season) > crab.hazard_left


@inlined
def _day_of_death(latest: int, crab: Crab, season: Lookups) -> int:
    """Return the day of death of a crab that dies by the day `latest`."""
    # Rates stay level for months, so interpolation usually finds the very day.
    hazard = _hazard(crab.day, latest, crab, season)
    day = min(crab.day + int((latest - crab.day) * crab.hazard_left / hazard) + 1, latest)
    while not _dies_by(day, crab, season):
        day += 1
    while _dies_by(day - 1, crab, season):
        day -= 1
    return int(day)


@inlined
def _survive_until(day: int, crab: Crab, season: Lookups) -> Any:
    """Bring a crab that lives so long to the end of `day`, and return whether it must now molt."""
    days = day - crab.day
    _spend_days(day, crab, season)
    if crab.soft_days_left:
        crab.soft_days_left -= days
        crab.peeler &= crab.soft_days_left > 0
        return False
    return (crab.degree_days_left < 0) & (days > 0)


@inlined
def _spend_days(day: int, crab: Crab, season: Lookups) -> None:
    """Charge the crab with the hazard and the degree-days that it meets until the end of `day`."""
    crab.hazard_left -= _hazard(crab.day, day, crab, season)
    if not (crab.soft_days_left and season.biology.follows_listing):
        crab.degree_days_left -= season.degree_days[np.uint16(day)] - season.degree_days[crab.day]
    crab.day = day


@inlined
def _molt_day(crab: Crab, season: Lookups) -> int:
    """Return the day on which a hard crab will molt, or else the last day of the year."""
    so_far = season.degree_days[crab.day]
    if season.degree_days[np.uint16(season.days)] - so_far <= crab.degree_days_left:
        return season.days
    day = np.int64(season.day_reaching[np.uint16(so_far + max(crab.degree_days_left, 0.0))])
    day = max(day, np.int64(crab.day) + 1)
    while season.degree_days[np.uint16(day)] - so_far <= crab.degree_days_left:
        day += 1
    return int(day)


@inlined
def _molt(crab: Crab, season: Lookups, tally: Tally) -> None:
    """Grow the crab, decide whether it matures, and draw its next intermolt period."""
    biology = season.biology
    crab.width_before_molt_mm, crab.kind_before_molt = crab.width_mm, crab.kind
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
        tally.mature[crab.day - 1, crab.sex] += 1
        if crab.sex == FEMALE:
            tally.maturing_females[crab.day - 1] += 1
            eggs = biology.eggs_intercept + biology.eggs_per_mm * crab.width_mm
            tally.eggs[crab.day - 1] += int(max(eggs, 0))

    crab.molts += 1
    crab.degree_days_left = _intermolt_degree_days(crab, biology)
    crab.soft_days_left, crab.peeler = biology.days_soft, True
    crab.kind = _kind(crab.sex, crab.mature, crab.width_mm, season)
    _count_growth(crab, season.month[crab.day], tally)


@inlined
def _female_matures(crab: Crab, biology: Any) -> Any:
    """Decide whether this molt is her last. A table settles most cases without taking a power."""
    drawn = draws.uniform(crab.key, draws.MATURITY, crab.molts)
    if drawn >= biology.most_chance_to_mature_by_mm[np.uint16(crab.width_mm)]:
        return False
    relative_width = crab.width_mm / biology.female_maturity_width_mm
    return drawn < 1 / (1 + relative_width**-biology.female_maturity_steepness)


@inlined
def _intermolt_degree_days(crab: Crab, biology: Any) -> Any:
    """Draw the degree-days until the next molt, which are infinite if the crab molts no more."""
    width_mm = crab.width_mm
    if crab.sex == MALE:
        if width_mm >= biology.male_terminal_width_mm:
            return math.inf
    elif crab.mature or width_mm >= LAST_MOLT_MM:
        return math.inf
    gamma = _power(width_mm, biology.min_intermolt_by_mm, biology.min_intermolt_log_factor)
    mean = _power(width_mm, biology.mean_intermolt_by_mm, biology.mean_intermolt_log_factor)
    return gamma + max(mean - gamma, 0.0) * draws.wait(crab.key, draws.INTERMOLT, crab.molts)


@inlined
def _power(width_mm: float, by_mm: Any, log_factor: float) -> Any:
    """Return an intermolt period at this width, from its table by whole mm.

    The fraction of a mm is allowed for by four terms of the series for e^x, which is accurate to
    1e-8 with Rains's factors.
    """
    x = (width_mm - np.floor(width_mm)) * log_factor
    return by_mm[np.uint16(width_mm)] * (1 + x + x * x * (0.5 + x * (1 / 6)))


@inlined
def _fill_sperm(male: Crab, biology: Any) -> None:
    """Draw the size of a newly mature male's sperm store, and fill it."""
    deviate = draws.normal(male.key, draws.FULL_SPERM, 0)
    male.sperm = male.full_sperm = math.exp(biology.sperm_log_mean + biology.sperm_log_sd * deviate)


@inlined
def _keep_sperm_until(day: int, male: Crab, season: Lookups) -> None:
    """Bring a mature male's sperm store, and his record of it, up to the end of `day`."""
    male.mature_days += day - male.day
    male.recent_matings <<= np.uint64(min(day - male.day, 63))
    today, sperm, sperm_days = np.uint32(male.day), male.sperm, male.sperm_days
    if not male.soft_days_left:
        first = reached = season.degree_days[today]
        while today < day and sperm < male.full_sperm:
            today = np.uint32(today + 1)
            sperm_days += sperm
            before, reached = reached, season.degree_days[today]
            # None returns in the cold, or on the day of a molt.
            if reached > before and reached - first <= male.degree_days_left:
                sperm = min(sperm * season.biology.sperm_recovery_factor, male.full_sperm)
    male.sperm, male.sperm_days = sperm, sperm_days + sperm * (day - np.int64(today))


@inlined
def _die_on(day: int, crab: Crab, season: Lookups, tally: Tally) -> None:
    """Record a death, and draw its cause in proportion to each cause's share of the day's rate."""
    _spend_days(day, crab, season)
    day, row = crab.day, np.uint16(day - 1)
    crab.alive = False
    tally.alive[row, crab.sex] -= 1
    tally.mature[row, crab.sex] -= crab.mature
    _count_width(crab, season.month[day], -1, tally)

    shell = SOFT if crab.soft_days_left else HARD
    beyond = draws.uniform(crab.key, draws.CAUSE_OF_DEATH, 0) * _hazard(day - 1, day, crab, season)
    beyond -= season.natural_rate[shell, day]
    cause, width_mm = -1, crab.width_mm
    for harvest in range(len(season.harvest_fleet)):
        if beyond < 0:
            break
        takes_peeler = crab.peeler and season.harvest_takes[crab.kind_before_molt, PEELER, harvest]
        if season.harvest_rate[harvest, day] and (
            takes_peeler or season.harvest_takes[crab.kind, shell, harvest]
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
def _hazard(since: int, until: int, crab: Crab, season: Lookups) -> Any:
    """Sum an unchanged crab's mortality rates from the end of one day to the end of another."""
    start, end = np.uint16(since), np.uint16(until)  # unsigned indices make faster code
    running = season.hazard[crab.kind, SOFT if crab.soft_days_left else HARD]
    hazard = running[end] - running[start]
    if season.has_peelers and crab.peeler:
        running = season.hazard[crab.kind_before_molt, PEELER]
        hazard += running[end] - running[start]
    return hazard


@inlined
def _kind(sex: int, mature: bool, width_mm: float, season: Lookups) -> int:
    """Return the class of fishing that such a crab is open to, as `Lookups` numbers them."""
    band: Any = np.int64(season.band_by_mm[_whole_mm(width_mm, LAST_MOLT_MM)])
    while width_mm >= season.band_edges_mm[np.uint16(band)]:
        band += 1
    return int((band * 2 + sex) * 2 + mature)


@inlined
def _count_width(crab: Crab, month: int, change: int, tally: Tally) -> None:
    """Add the crab to a month's record of widths, or remove it if `change` is -1."""
    tally.width_classes[month, crab.sex, _width_class(crab.width_mm)] += change
    tally.width_total_um[month, crab.sex] += change * _micrometres(crab.width_mm)


@inlined
def _count_growth(crab: Crab, month: int, tally: Tally) -> None:
    """Move a crab that has just molted to its new place in a month's record of widths."""
    before_mm, after_mm, sex = crab.width_before_molt_mm, crab.width_mm, crab.sex
    tally.width_total_um[month, sex] += _micrometres(after_mm) - _micrometres(before_mm)
    tally.width_classes[month, sex, _width_class(before_mm)] -= 1
    tally.width_classes[month, sex, _width_class(after_mm)] += 1


@inlined
def _width_class(width_mm: float) -> Any:
    return _whole_mm(width_mm, WIDTH_CLASS_MM * (WIDTH_CLASSES - 1)) // np.uint32(WIDTH_CLASS_MM)


@inlined
def _whole_mm(width_mm: float, most: int) -> Any:
    return min(np.uint32(width_mm), np.uint32(most))


@inlined
def _micrometres(width_mm: float) -> int:
    return int(width_mm * 1000 + 0.5)
