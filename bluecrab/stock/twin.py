"""The stock's year in plain numpy, for one run, a day at a time. Read `advance` first.

No result comes from this file. `year.advance` does the same far faster, and the tests hold it to
this one, which therefore shares none of its arithmetic. The one case that the twin leaves out is
growth at a molt that varies by less than half a width class, which is about 3%.
"""

from datetime import date, timedelta
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from bluecrab.arrays import Floats
from bluecrab.engine.season import FEMALE, HARD, MALE, PEELER, SOFT
from bluecrab.stock.fishing import Fishing, Gear, selectivity
from bluecrab.stock.grid import (
    CLASSES,
    EDGES_MM,
    GROUPS,
    IMMATURE_FEMALES,
    IS_ADULT,
    MALES,
    MATURE_FEMALES,
    MIGRATING_FEMALES,
    SPAWNING_BEGINS,
    SPAWNING_ENDS,
    SPAWNING_PLACE,
    STAGES,
    WIDTHS_MM,
    share_at_least,
)
from bluecrab.stock.life import LARGE_MALE_MM, Life
from bluecrab.stock.parameters import REFERENCE_WIDTH_MM

_SEX = np.array([MALE, FEMALE, FEMALE, FEMALE])  # of each group


class Year(NamedTuple):
    """Crabs and eggs are in millions, and weight is in million lb."""

    survivors: Floats  # [place, group, stage, class]
    crabs: Floats  # [day, gear]: the commercial catch
    pounds: Floats  # [day, gear]: the commercial catch
    eggs: Floats  # [day]


def advance(january: Floats, life: Life, fishing: Fishing, temperature_c: Floats) -> Year:
    """Take the crabs of 1 January, as [place, group, stage, class], through the year.

    `life` holds one run. The order of a day:

    1. Hard crabs die, naturally or in the fishery, and the spawners lay the day's eggs.
    2. Some mature females set out for the spawning place, and some of those on their way arrive.
    3. Males and immature females move along their wait for a molt, faster in warmer water.
    4. Those at the end of the wait molt. They are fished as peelers by their width before, and as
       soft crabs by their width after. Some of the females mature.
    """
    stock, biology = january.copy(), life.constants.biology
    catch = np.zeros((fishing.days, len(fishing.gears), CLASSES))
    eggs, broods = np.zeros(fishing.days), _broods(life, fishing.year)
    brood = np.maximum(biology.eggs_intercept + biology.eggs_per_mm * WIDTHS_MM, 0)
    degree_days = np.maximum(temperature_c - biology.growth_threshold_c, 0)
    pace, growth = _pace(life, degree_days), _growth(life)

    def die(crabs: Floats, day: int, shell: int, natural: Floats | float) -> tuple[Floats, Floats]:
        """Baranov's equation, on [place, group, class]. Gives the share left and the mean alive."""
        commercial = np.array([_fishing(life, fishing, gear, day, shell) for gear in fishing.gears])
        recreational = life.constants.recreational_share * (_SEX == MALE)[:, None]
        total = natural + commercial.sum(axis=0) * (1 + recreational) + 1e-300
        mean_alive = crabs * -np.expm1(-total) / total
        catch[day] += (commercial * mean_alive).sum(axis=(1, 2))
        return np.exp(-total), mean_alive

    for day in range(fishing.days):
        left, mean_alive = die(stock.sum(axis=2), day, HARD, _natural(life, fishing, day))
        stock *= left[:, :, None]
        eggs[day] = broods[day] * brood @ mean_alive[SPAWNING_PLACE, MATURE_FEMALES]

        _migrate(stock, life, day, degree_days[day])

        moving_on = stock * np.minimum(pace * degree_days[day], 1)[:, None]
        stock -= moving_on
        stock[:, :, 1:] += moving_on[:, :, :-1]

        peelers = moving_on[:, :, -1]
        peelers = peelers * die(peelers, day, PEELER, 0)[0]
        soft = np.tensordot(peelers, growth)
        stock[:, :, 0] += soft * die(soft, day, SOFT, 0)[0]

    stock[:, MALES] *= life.constants.male_winter_survival
    weight_lb = np.array([_weight_lb(life, gear.sex) for gear in fishing.gears])
    return Year(stock, catch.sum(axis=2), (catch * weight_lb).sum(axis=2), eggs)


def _natural(life: Life, fishing: Fishing, day: int) -> Floats:
    """[place, group, class]: the day's natural mortality, with any loss such as a winter kill."""
    values, male_maturity_mm = life.parameters, life.constants.biology.male_maturity_width_mm
    yearly = np.empty((values.settlement.shape[1], GROUPS, CLASSES))
    yearly[:, MALES] = np.where(IS_ADULT, values.male_mortality, values.juvenile_mortality)
    yearly[:, IMMATURE_FEMALES] = values.juvenile_mortality
    yearly[:, [MATURE_FEMALES, MIGRATING_FEMALES]] = values.female_mortality
    rate = yearly / fishing.days
    for loss in fishing.losses:
        for group in range(GROUPS):
            if _SEX[group] in loss.sexes:
                struck = selectivity((loss.limit,), group, male_maturity_mm)
                rate[list(loss.places), group] += loss.daily_rate[day] * struck
    return rate


def _fishing(life: Life, fishing: Fishing, gear: Gear, day: int, shell: int) -> Floats:
    """[place, group, class]: one gear's commercial fishing mortality on the crabs of one shell."""
    values, male_maturity_mm = life.parameters, life.constants.biology.male_maturity_width_mm
    rate = np.zeros((len(gear.effort), GROUPS, CLASSES))
    if gear.shell != shell or not gear.is_open[day]:
        return rate
    for group in range(GROUPS):
        if _SEX[group] == gear.sex:
            legal = selectivity(gear.limits[gear.limits_on[day]], group, male_maturity_mm)
            rate[:, group] = np.outer(gear.effort[:, day], legal)

    # The effort of pots is a share of a usual season's. That of any other gear is already a rate.
    if gear.is_pots:
        if shell == HARD:
            rate *= values.fishing[0, :, gear.sex, None, None]
            rate[:, MIGRATING_FEMALES] *= values.migrating_catch_multiplier
        else:
            rate *= values.peeler_fishing * 365  # for each molt, on a day of average effort
        if _date(fishing.year, day) >= date(fishing.year, 10, 1):
            rate[SPAWNING_PLACE, MATURE_FEMALES] *= values.autumn_catch_multiplier

    if fishing.sanctuary_is_closed[day]:
        given = fishing.sanctuary_share[day]
        sheltered = values.sanctuary_share if np.isnan(given) else given
        rate[SPAWNING_PLACE, MATURE_FEMALES] *= 1 - sheltered
    return rate


def _migrate(stock: Floats, life: Life, day: int, degree_days: float) -> None:
    """Once the migration has begun, a seventh of the mature females still at home leave each day.

    They rest in water too cold for molting, and are at full speed in water 3 °C warmer.
    """
    values, day_of_year = life.parameters, day + 1
    has_begun = np.clip(day_of_year + 1 - values.migration_start_day, 0, 1)  # by the day's end
    speed = min(degree_days / 3, 1) / np.maximum(values.migration_days, 1)
    for place in set(range(len(stock))) - {SPAWNING_PLACE}:
        leaving = stock[place, MATURE_FEMALES] * has_begun / 7
        arriving = stock[place, MIGRATING_FEMALES] * speed
        stock[place, MATURE_FEMALES] -= leaving
        stock[place, MIGRATING_FEMALES] += leaving - arriving
        stock[SPAWNING_PLACE, MATURE_FEMALES] += arriving


def _pace(life: Life, degree_days: Floats) -> Floats:
    """[group, class]: the share that moves on a stage for each degree-day."""
    biology, values = life.constants.biology, life.parameters
    least = biology.min_intermolt_degree_days * biology.min_intermolt_factor**WIDTHS_MM
    mean = biology.mean_intermolt_degree_days * biology.mean_intermolt_factor**WIDTHS_MM
    wait = np.maximum(least, mean) / values.molt_speed
    male_wait = wait * values.large_male_wait ** share_at_least(LARGE_MALE_MM)
    # A crab molts on a whole day, so on average it loses half of that day's degree-days.
    lost = np.average(degree_days, weights=degree_days + 1e-300) / 2
    pace = np.zeros((GROUPS, CLASSES))
    pace[MALES] = STAGES / (male_wait + lost) * (1 - share_at_least(biology.male_terminal_width_mm))
    pace[IMMATURE_FEMALES] = STAGES / (wait + lost)
    return pace


def _growth(life: Life) -> Floats:
    """[group, class, new group, new class]: where a molt takes a crab."""
    biology = life.constants.biology

    def widened(mean: float, sd: float) -> Floats:
        """A crab's width grows by a normal share of itself, and never shrinks."""
        needed = EDGES_MM[1:-1] / WIDTHS_MM[:, None] - 1
        below = ndtr((needed - mean) / sd) * (needed > 0)
        return np.asarray(np.diff(below, prepend=0, append=1))

    too_small = life.parameters.female_maturity_width_mm / WIDTHS_MM[:, None]
    matures = 1 / (1 + too_small**biology.female_maturity_steepness)
    growth = np.zeros((GROUPS, CLASSES, GROUPS, CLASSES))
    growth[MALES, :, MALES] = widened(biology.male_growth_per_molt, biology.male_growth_sd)
    growth[IMMATURE_FEMALES, :, IMMATURE_FEMALES] = (1 - matures) * widened(
        biology.female_growth_per_molt, biology.female_growth_sd
    )
    growth[IMMATURE_FEMALES, :, MATURE_FEMALES] = matures * widened(
        biology.female_last_growth_per_molt, biology.female_last_growth_sd
    )
    return growth


def _broods(life: Life, year: int) -> Floats:
    """[day]: a spawner's broods, which are spread evenly over the spawning season."""
    days = [f"{_date(year, day):%m-%d}" for day in range(366)]
    is_spawning = np.array([SPAWNING_BEGINS <= day <= SPAWNING_ENDS for day in days])
    return np.asarray(life.constants.broods_per_season * is_spawning / is_spawning.sum())


def _weight_lb(life: Life, sex: int) -> Floats:
    """[class]"""
    values, exponent = life.parameters, life.constants.weight_exponents[sex]
    at_reference = values.male_weight_lb if sex == MALE else values.female_weight_lb
    return np.asarray(at_reference * (WIDTHS_MM / REFERENCE_WIDTH_MM) ** exponent)


def _date(year: int, day: int) -> date:
    return date(year, 1, 1) + timedelta(day)
