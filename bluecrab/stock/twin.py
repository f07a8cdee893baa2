"""The stock's year in plain numpy, for one run, a day at a time. Read `advance` first.

No result comes from this file, or from `twin_fishing`. `year.advance` does the same far faster, and
the tests hold it to this one, which therefore shares none of its arithmetic. The one case that the
twin leaves out is growth at a molt that varies by less than half a width class, which is about 3%.
"""

import calendar
from datetime import date
from typing import NamedTuple

import numpy as np
from scipy.special import ndtr

from bluecrab.arrays import Floats
from bluecrab.engine.season import HARD, MALE, PEELER, SOFT
from bluecrab.stock.fishing import Fishing, legal_widths, selectivity
from bluecrab.stock.grid import (
    CLASSES,
    EDGES_MM,
    GROUPS,
    GROWN_MM,
    IMMATURE_FEMALES,
    IS_ADULT,
    MALES,
    MATURE_FEMALES,
    MIGRATING_FEMALES,
    STAGES,
    WIDTHS_MM,
    share_at_least,
)
from bluecrab.stock.life import LARGE_MALE_MM, Life
from bluecrab.stock.parameters import REFERENCE_WIDTH_MM
from bluecrab.stock.removals import mature_male_mm
from bluecrab.stock.twin_fishing import SEX, date_of, fates_in, spawning_days


class Year(NamedTuple):
    """Crabs and eggs are in millions, and weight is in million lb."""

    survivors: Floats  # [place, group, stage, class]
    alive: Floats  # [day, place, group, class], as the day begins
    crabs: Floats  # [day, gear, class]: the commercial catch
    pounds: Floats  # [day, gear]: the commercial catch
    eggs: Floats  # [day]
    fishing_mortality: float
    recreational: float
    release_deaths: float
    natural_deaths: float


def advance(
    january: Floats,
    life: Life,
    fishing: Fishing,
    temperature_c: Floats,
    settling: Floats | None = None,
) -> Year:
    """Take the crabs of 1 January, as [place, group, stage, class], through the year.

    `life` holds one run, and `settling` is the millions of juveniles that settle in each month.
    The order of a day:

    1. New juveniles settle. Hard crabs die, naturally or in the fishery, and the spawners lay eggs.
    2. Some mature females set out for the spawning place, and some of those on their way arrive.
    3. Males and immature females move along their wait for a molt, faster in warmer water.
    4. Those at the end of the wait molt. They are fished as peelers by their width before, and as
       soft crabs by their width after. Some of the females mature.
    """
    stock, biology = january.copy(), life.constants.biology
    catch = np.zeros((fishing.days, len(fishing.gears), CLASSES))
    eggs, is_spawning = np.zeros(fishing.days), spawning_days(life.constants, fishing.year)
    broods = life.constants.broods_per_season * is_spawning / is_spawning.sum()
    brood = np.maximum(biology.eggs_intercept + biology.eggs_per_mm * WIDTHS_MM, 0)
    degree_days = np.maximum(temperature_c - biology.growth_threshold_c, 0)
    pace, growth = _pace(life, degree_days), _growth(life)
    alive, fishing_mortality, others = [], 0.0, np.zeros(3)

    def die(crabs: Floats, day: int, shell: int, natural: Floats | float) -> tuple[Floats, Floats]:
        """Baranov's equation, on [place, group, class]. Gives the share left and the mean alive."""
        fates = np.array([fates_in(life, fishing, gear, day, shell) for gear in fishing.gears])
        total = natural + fates.sum(axis=(0, 1)) + 1e-300
        mean_alive = crabs * -np.expm1(-total) / total
        commercial, recreational, put_back = (fates * mean_alive).sum(axis=(2, 3)).swapaxes(0, 1)
        catch[day] += commercial
        others[:] += recreational.sum(), put_back.sum(), np.sum(natural * mean_alive)
        return np.exp(-total), mean_alive

    for day in range(fishing.days):
        alive.append(stock.sum(axis=2))
        if settling is not None:
            _settle(stock, life, settling, date_of(fishing.year, day))

        left, mean_alive = die(stock.sum(axis=2), day, HARD, _natural(life, fishing, day))
        stock *= left[:, :, None]
        eggs[day] = broods[day] * brood @ mean_alive[life.constants.spawning_place, MATURE_FEMALES]
        fishing_mortality += _on_mature_crabs(mean_alive, life, fishing, day)

        _migrate(stock, life, day, degree_days[day])

        moving_on = stock * np.minimum(pace * degree_days[day], 1)[:, None]
        stock -= moving_on
        stock[:, :, 1:] += moving_on[:, :, :-1]

        peelers = moving_on[:, :, -1]
        peelers = peelers * die(peelers, day, PEELER, 0)[0]
        soft = np.tensordot(peelers, growth)
        stock[:, :, 0] += soft * die(soft, day, SOFT, 0)[0]

    others[-1] += stock[:, MALES].sum() * (1 - life.constants.male_winter_survival)
    stock[:, MALES] *= life.constants.male_winter_survival
    weight_lb = np.array([_weight_lb(life, gear.sex) for gear in fishing.gears])
    pounds = (catch * weight_lb).sum(axis=2)
    return Year(stock, np.array(alive), catch, pounds, eggs, fishing_mortality, *others)


def _settle(stock: Floats, life: Life, settling: Floats, today: date) -> None:
    """A month's juveniles come evenly over its days, and over the classes from 10 to 12.5 mm."""
    millions = settling[today.month - 1] / calendar.monthrange(today.year, today.month)[1]
    by_place, females = life.parameters.settlement[0, :, None], life.constants.juvenile_female_share
    widths = (WIDTHS_MM < 12.5) / np.sum(WIDTHS_MM < 12.5)
    stock[:, MALES, 0] += millions * by_place * (1 - females) * widths
    stock[:, IMMATURE_FEMALES, 0] += millions * by_place * females * widths


def _natural(life: Life, fishing: Fishing, day: int) -> Floats:
    """[place, group, class]: the day's natural mortality, with any loss such as a winter kill."""
    values, male_maturity_mm = life.parameters, life.constants.biology.male_maturity_width_mm
    yearly = np.empty((values.settlement.shape[1], GROUPS, CLASSES))
    yearly[:, MALES] = np.where(IS_ADULT, values.male_mortality, values.juvenile_mortality)
    yearly[:, IMMATURE_FEMALES] = values.juvenile_mortality
    yearly[:, [MATURE_FEMALES, MIGRATING_FEMALES]] = values.female_mortality
    times_for_being_small = np.maximum(GROWN_MM / WIDTHS_MM, 1) ** values.mortality_width_power
    rate = yearly * times_for_being_small / fishing.days
    for loss in fishing.losses:
        for group in range(GROUPS):
            if SEX[group] in loss.sexes:
                struck = selectivity(legal_widths((loss.limit,), group, male_maturity_mm))
                rate[list(loss.places), group] += loss.daily_rate[day] * struck
    return rate


def _on_mature_crabs(alive: Floats, life: Life, fishing: Fishing, day: int) -> float:
    """The day's fishing mortality on hard crabs that are kept, as a mean over mature crabs."""
    is_mature = np.ones((GROUPS, CLASSES))
    is_mature[MALES] = share_at_least(mature_male_mm(life.constants.biology))
    is_mature[IMMATURE_FEMALES] = 0
    landed = sum(
        fates_in(life, fishing, x, day, HARD, of_any_width=True)[:2] for x in fishing.gears
    )
    rate = np.sum(landed, axis=0)
    return float(np.sum(rate * alive * is_mature) / (np.sum(alive * is_mature) + 1e-300))


def _migrate(stock: Floats, life: Life, day: int, degree_days: float) -> None:
    """Once the migration has begun, a seventh of the mature females still at home leave each day.

    They rest in water too cold for molting, and are at full speed in water 3 °C warmer.
    """
    values, spawning_place, day_of_year = life.parameters, life.constants.spawning_place, day + 1
    has_begun = np.clip(day_of_year + 1 - values.migration_start_day, 0, 1)  # by the day's end
    speed = min(degree_days / 3, 1) / np.maximum(values.migration_days, 1)
    for place in set(range(len(stock))) - {spawning_place}:
        leaving = stock[place, MATURE_FEMALES] * has_begun / 7
        arriving = stock[place, MIGRATING_FEMALES] * speed
        stock[place, MATURE_FEMALES] -= leaving
        stock[place, MIGRATING_FEMALES] += leaving - arriving
        stock[spawning_place, MATURE_FEMALES] += arriving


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


def _weight_lb(life: Life, sex: int) -> Floats:
    """[class]"""
    values, exponent = life.parameters, life.constants.weight_exponents[sex]
    at_reference = values.male_weight_lb if sex == MALE else values.female_weight_lb
    return np.asarray(at_reference * (WIDTHS_MM / REFERENCE_WIDTH_MM) ** exponent)
