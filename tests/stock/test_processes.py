"""Each process of the stock's year against a closed form, on values that all differ."""

import math
from statistics import NormalDist
from types import SimpleNamespace

import numpy as np
import pytest
from bluecrab.advice.setting.bay_biology import constants_of
from scipy.stats import binom

from api_schemas.advice.bay import Bay, BayBiology
from bluecrab.engine.season import FEMALE, MALE, PEELER, SOFT
from bluecrab.stock import stock as stocks
from bluecrab.stock.grid import (
    EDGES_MM,
    IMMATURE_FEMALES,
    MALES,
    MARYLAND,
    MATURE_FEMALES,
    MIGRATING_FEMALES,
    STAGES,
    VIRGINIA,
    WIDTHS_MM,
)
from tests.stock.bays import BIOLOGY, CONSTANTS, PARAMETERS, distinct_life, gear, run_year

GIVEN = SimpleNamespace(**PARAMETERS, **BIOLOGY, **CONSTANTS)
COLD = 4
SMALL, MATURING, LARGE = 30, 51, 61  # the classes of about 39, 100 and 157 mm


def one_crab(place, group, width_class=LARGE, stage=0):
    stock = stocks.empty(1)
    stock[0, place, group, stage, width_class] = 1
    return stock


def cold_year(stock, *gears, **fishing):
    """A year in which nothing molts, and no migrating female moves."""
    return run_year(stock, distinct_life(), *gears, temperature_c=COLD, **fishing)


def pots(sex, dates, days, **more):
    """A usual season's effort, spent evenly on these days."""
    return gear(sex, 1 / days, dates=dates, is_pots=True, **more)


def baranov(fishing, other):
    return fishing / (fishing + other) * -math.expm1(-fishing - other)


def test_no_two_of_the_given_values_are_equal_and_none_is_0_or_1():
    values = np.hstack([0, 1, *vars(GIVEN).values()])
    assert len(set(values)) == len(values)


@pytest.mark.parametrize(
    ("group", "width_class", "left"),
    [
        (MALES, SMALL, math.exp(-GIVEN.juvenile_mortality) * GIVEN.male_winter_survival),
        (MALES, LARGE, math.exp(-GIVEN.male_mortality) * GIVEN.male_winter_survival),
        (IMMATURE_FEMALES, MATURING, math.exp(-GIVEN.juvenile_mortality)),
        (MATURE_FEMALES, LARGE, math.exp(-GIVEN.female_mortality)),
        (MIGRATING_FEMALES, LARGE, math.exp(-GIVEN.female_mortality)),
    ],
)
def test_natural_mortality_is_by_sex_size_and_maturity(group, width_class, left):
    assert cold_year(one_crab(MARYLAND, group, width_class)).stock.sum() == pytest.approx(left)


@pytest.mark.parametrize(
    ("place", "group", "fishing"),
    [
        (MARYLAND, MALES, GIVEN.maryland_male_fishing),
        (VIRGINIA, MALES, GIVEN.virginia_male_fishing),
        (MARYLAND, MATURE_FEMALES, GIVEN.maryland_female_fishing),
        (VIRGINIA, MATURE_FEMALES, GIVEN.virginia_female_fishing),
        (
            MARYLAND,
            MIGRATING_FEMALES,
            GIVEN.maryland_female_fishing * GIVEN.migrating_catch_multiplier,
        ),
    ],
)
def test_pots_follow_baranovs_equation_and_recreational_fishers_take_males(place, group, fishing):
    sex = MALE if group == MALES else FEMALE
    natural = (GIVEN.male_mortality, GIVEN.female_mortality)[sex]
    recreational = (GIVEN.recreational_share * fishing, 0)[sex]
    outcome = cold_year(one_crab(place, group), pots(sex, ("01-01", "03-14"), 73))
    assert outcome.crabs.sum() == pytest.approx(baranov(fishing, natural / 5 + recreational))
    left = math.exp(-natural - fishing - recreational) * (GIVEN.male_winter_survival, 1)[sex]
    assert outcome.stock.sum() == pytest.approx(left)


@pytest.mark.parametrize(
    ("sex", "group", "at_140_mm", "power"),
    [
        (MALE, MALES, GIVEN.male_weight_lb, 2.8),
        (FEMALE, MATURE_FEMALES, GIVEN.female_weight_lb, 2.1),
    ],
)
def test_each_sex_has_its_own_weight_at_a_width(sex, group, at_140_mm, power):
    outcome = cold_year(one_crab(VIRGINIA, group), gear(sex, 0.002))
    each_lb = outcome.pounds.sum() / outcome.crabs.sum()
    assert each_lb == pytest.approx(at_140_mm * (WIDTHS_MM[LARGE] / 140) ** power)


def test_by_default_the_powers_of_weight_are_those_of_the_manual():
    powers = constants_of(BayBiology(), Bay()).weight_exponents
    assert (powers[MALE], powers[FEMALE]) == (2.7, 2.1165)


@pytest.mark.parametrize(
    ("day", "times"),
    [
        ("09-30", 1),
        ("10-01", GIVEN.autumn_catch_multiplier),
        ("12-31", GIVEN.autumn_catch_multiplier),
    ],
)
def test_from_1_october_virginias_mature_females_are_easier_to_pot(day, times):
    def fishing(group, gear):
        fished, unfished = (cold_year(one_crab(VIRGINIA, group), *each) for each in ([gear], []))
        return math.log(unfished.stock.sum() / fished.stock.sum())

    one_day, usual = pots(FEMALE, (day, day), 100), GIVEN.virginia_female_fishing / 100
    assert fishing(MATURE_FEMALES, one_day) == pytest.approx(usual * times)
    assert fishing(IMMATURE_FEMALES, one_day) == pytest.approx(usual)
    assert fishing(MATURE_FEMALES, gear(FEMALE, 0.01, dates=(day, day))) == pytest.approx(0.01)


@pytest.mark.parametrize(("given", "inside"), [(np.nan, GIVEN.sanctuary_share), (0.73, 0.73)])
def test_the_sanctuary_shelters_its_share_of_virginias_females_while_it_is_closed(given, inside):
    closed = {"sanctuary_is_closed": np.arange(365) < 73, "sanctuary_share": np.full(365, given)}
    for place, fishing in ((VIRGINIA, 1 - inside / 5), (MARYLAND, 1)):
        outcome = cold_year(one_crab(place, MATURE_FEMALES), gear(FEMALE, 1 / 365), **closed)
        assert outcome.stock.sum() == pytest.approx(math.exp(-fishing - GIVEN.female_mortality))


def test_only_virginias_females_lay_eggs_from_16_may_to_15_september():
    daily, before, days = GIVEN.female_mortality / 365, 135, 123
    mean_alive = math.exp(-daily * before) * -math.expm1(-daily * days) / (daily * days)
    brood = GIVEN.eggs_intercept + GIVEN.eggs_per_mm * WIDTHS_MM[LARGE]
    laid = cold_year(one_crab(VIRGINIA, MATURE_FEMALES)).eggs
    assert laid == pytest.approx(GIVEN.broods_per_season * brood * mean_alive)
    assert cold_year(one_crab(MARYLAND, MATURE_FEMALES)).eggs == 0


def test_the_days_of_mature_males_are_counted_in_their_own_place():
    days = cold_year(one_crab(VIRGINIA, MALES) + one_crab(MARYLAND, MALES, SMALL)).mature_male_days
    mean_alive = -math.expm1(-GIVEN.male_mortality) / GIVEN.male_mortality
    assert days[0].sum(axis=0)[[MARYLAND, VIRGINIA]] == pytest.approx([0, 365 * mean_alive])


def test_a_seventh_of_marylands_mature_females_leave_each_day_once_the_migration_begins():
    left = cold_year(one_crab(MARYLAND, MATURE_FEMALES)).stock
    at_home = (1 - 0.75 / 7) * (6 / 7) ** (365 - 281)  # it begins a quarter of the way into day 281
    assert left[0, MARYLAND, MATURE_FEMALES].sum() / left.sum() == pytest.approx(at_home)


@pytest.mark.parametrize(("warmth_c", "speed"), [(-1, 0), (0.6, 0.2), (8, 1)])
def test_migrating_females_arrive_sooner_in_warmer_water(warmth_c, speed):
    stock, water = one_crab(MARYLAND, MIGRATING_FEMALES), GIVEN.growth_threshold_c + warmth_c
    left = run_year(stock, distinct_life(), temperature_c=water).stock
    on_the_way = (1 - speed / GIVEN.migration_days) ** 365
    assert left[0, MARYLAND].sum() / left.sum() == pytest.approx(on_the_way)


def daily_chance(group, width_class, warmth_c):
    """That of moving on a stage of the wait for a molt."""
    width = WIDTHS_MM[width_class]
    wait = max(
        GIVEN.min_intermolt_degree_days * GIVEN.min_intermolt_factor**width,
        GIVEN.mean_intermolt_degree_days * GIVEN.mean_intermolt_factor**width,
    )
    slower = GIVEN.large_male_wait if group == MALES and width > 120 else 1
    return STAGES * warmth_c / (wait * slower / GIVEN.molt_speed + warmth_c / 2)


@pytest.mark.parametrize("group", [MALES, IMMATURE_FEMALES])
@pytest.mark.parametrize("width_class", [MATURING, LARGE])
def test_the_wait_for_a_molt_is_a_chain_of_stages(group, width_class):
    stock, water = one_crab(VIRGINIA, group, width_class), GIVEN.growth_threshold_c + 1.5
    left = run_year(stock, distinct_life(), temperature_c=water).stock
    waiting = left[0, VIRGINIA, group, 1:, width_class] / cold_year(stock).stock.sum()
    chance = daily_chance(group, width_class, 1.5)
    assert waiting == pytest.approx(binom.pmf(range(1, STAGES), 365, chance), rel=1e-3)


def test_the_widest_males_molt_no_more():
    stock = one_crab(VIRGINIA, MALES, np.searchsorted(EDGES_MM, GIVEN.male_terminal_width_mm))
    warm = run_year(stock, distinct_life(), temperature_c=25).stock
    assert warm == pytest.approx(cold_year(stock).stock)


def one_molt(group, *gears):
    """A crab at the end of its wait, in water too cool for it to get through another."""
    stock, water = one_crab(VIRGINIA, group, MATURING, STAGES - 1), GIVEN.growth_threshold_c + 0.02
    return run_year(stock, distinct_life(), *gears, temperature_c=water)


@pytest.mark.parametrize(
    ("group", "becomes", "mean", "sd"),
    [
        (MALES, MALES, GIVEN.male_growth_per_molt, GIVEN.male_growth_sd),
        (IMMATURE_FEMALES, IMMATURE_FEMALES, GIVEN.female_growth_per_molt, GIVEN.female_growth_sd),
        (
            IMMATURE_FEMALES,
            MATURE_FEMALES,
            GIVEN.female_last_growth_per_molt,
            GIVEN.female_last_growth_sd,
        ),
    ],
)
def test_a_molt_adds_a_normal_share_of_the_width(group, becomes, mean, sd):
    molted = one_molt(group).stock[0, VIRGINIA, becomes, :-1].sum(axis=0)
    below = [NormalDist(mean, sd).cdf(edge / WIDTHS_MM[MATURING] - 1) for edge in EDGES_MM]
    assert molted / molted.sum() == pytest.approx(np.diff(below), abs=1e-3)


def test_the_share_of_females_that_mature_is_logistic_in_the_log_of_width():
    odds = (WIDTHS_MM[MATURING] / GIVEN.female_maturity_width_mm) ** GIVEN.female_maturity_steepness
    chance, survival = (
        daily_chance(IMMATURE_FEMALES, MATURING, 0.02),
        math.exp(-GIVEN.juvenile_mortality / 365),
    )
    molts = survival * chance * np.sum((survival * (1 - chance)) ** np.arange(365))
    matured = one_molt(IMMATURE_FEMALES).maturing_females[0].sum(axis=0)[[MARYLAND, VIRGINIA]]
    assert matured == pytest.approx([0, molts * odds / (1 + odds)], rel=1e-3)


@pytest.mark.parametrize("shell", [PEELER, SOFT])
def test_a_usual_season_of_peeler_or_soft_pots_takes_its_share_of_the_molts(shell):
    fished = one_molt(MALES, pots(MALE, ("01-01", "12-31"), 365, shell=shell))
    molted, unfished = (
        each.stock[0, VIRGINIA, MALES, 0].sum() for each in (fished, one_molt(MALES))
    )
    rate = GIVEN.peeler_fishing * (1 + GIVEN.recreational_share)
    assert molted / unfished == pytest.approx(math.exp(-rate))


def test_juveniles_settle_by_place_and_sex_with_lognormal_widths_under_60_mm():
    new = stocks.add_juveniles(stocks.empty(1), distinct_life(), 250)[0]
    assert new.sum() == pytest.approx(250)
    assert new[MARYLAND].sum() == pytest.approx(250 * GIVEN.maryland_share)
    assert new[:, IMMATURE_FEMALES].sum() == pytest.approx(250 * GIVEN.juvenile_female_share)
    below = NormalDist(GIVEN.juvenile_width_log_mean, GIVEN.juvenile_width_log_sd).cdf
    small = below(math.log(EDGES_MM[SMALL])) / below(math.log(60))
    assert new[..., :SMALL].sum() == pytest.approx(250 * small)


def test_the_survey_sees_its_own_share_of_each_count():
    stock = one_crab(MARYLAND, MALES, SMALL) + 2 * one_crab(VIRGINIA, MALES)
    stock += 3 * one_crab(MARYLAND, MIGRATING_FEMALES) + one_crab(VIRGINIA, IMMATURE_FEMALES)
    seen = stocks.census(stock) * distinct_life().parameters.survey_catchability
    assert seen[0] == pytest.approx(
        [GIVEN.juvenile_catchability, 2 * GIVEN.male_catchability, 4 * GIVEN.female_catchability]
    )
