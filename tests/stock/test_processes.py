"""Each process of the stock's year against a closed form, on values that all differ."""

import math
from statistics import NormalDist
from types import SimpleNamespace

import numpy as np
import pytest
from scipy.stats import binom, logistic

from bluecrab.engine.season import FEMALE, MALE, PEELER, SOFT
from bluecrab.stock import crabs as stocks
from bluecrab.stock.fishing import Limit
from bluecrab.stock.grid import (
    EDGES_MM,
    IMMATURE_FEMALES,
    MALES,
    MATURE_FEMALES,
    MIGRATING_FEMALES,
    STAGES,
    WIDTHS_MM,
)
from bluecrab.stock.schedule import Schedule
from bluecrab.stock.year import advance
from tests.stock.bays import (
    BIOLOGY,
    CONSTANTS,
    NURSERY,
    PARAMETERS,
    SPAWNING,
    distinct_life,
    fishing_of,
    fitted_life,
    gear,
    no_crabs,
    run_year,
)

GIVEN = SimpleNamespace(**PARAMETERS, **BIOLOGY, **CONSTANTS)
COLD = 4
SMALL, MATURING, LARGE = 30, 51, 61  # the classes of about 39, 100 and 157 mm
FOR_BEING_SMALL = (100 / WIDTHS_MM[SMALL]) ** GIVEN.mortality_width_power


def one_crab(place, group, width_class=LARGE, stage=0):
    stock = no_crabs()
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
    values = np.hstack([0, 1, *map(np.ravel, vars(GIVEN).values())])
    assert len(set(values)) == len(values)


@pytest.mark.parametrize(
    ("group", "width_class", "left"),
    [
        (IMMATURE_FEMALES, SMALL, math.exp(-GIVEN.juvenile_mortality * FOR_BEING_SMALL)),
        (
            MALES,
            SMALL,
            math.exp(-GIVEN.juvenile_mortality * FOR_BEING_SMALL) * GIVEN.male_winter_survival,
        ),
        (MALES, LARGE, math.exp(-GIVEN.male_mortality) * GIVEN.male_winter_survival),
        (IMMATURE_FEMALES, MATURING, math.exp(-GIVEN.juvenile_mortality)),
        (MATURE_FEMALES, LARGE, math.exp(-GIVEN.female_mortality)),
        (MIGRATING_FEMALES, LARGE, math.exp(-GIVEN.female_mortality)),
    ],
)
def test_natural_mortality_is_by_sex_size_and_maturity(group, width_class, left):
    assert cold_year(one_crab(NURSERY, group, width_class)).survivors.sum() == pytest.approx(left)


@pytest.mark.parametrize(
    ("place", "group", "fishing"),
    [
        (NURSERY, MALES, GIVEN.fishing[NURSERY][MALE]),
        (SPAWNING, MALES, GIVEN.fishing[SPAWNING][MALE]),
        (NURSERY, MATURE_FEMALES, GIVEN.fishing[NURSERY][FEMALE]),
        (SPAWNING, MATURE_FEMALES, GIVEN.fishing[SPAWNING][FEMALE]),
        (
            NURSERY,
            MIGRATING_FEMALES,
            GIVEN.fishing[NURSERY][FEMALE] * GIVEN.migrating_catch_multiplier,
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
    assert outcome.survivors.sum() == pytest.approx(left)


@pytest.mark.parametrize(
    ("sex", "group", "at_140_mm", "power"),
    [
        (MALE, MALES, GIVEN.male_weight_lb, 2.8),
        (FEMALE, MATURE_FEMALES, GIVEN.female_weight_lb, 2.1),
    ],
)
def test_each_sex_has_its_own_weight_at_a_width(sex, group, at_140_mm, power):
    outcome = cold_year(one_crab(SPAWNING, group), gear(sex, 0.002))
    each_lb = outcome.pounds.sum() / outcome.crabs.sum()
    assert each_lb == pytest.approx(at_140_mm * (WIDTHS_MM[LARGE] / 140) ** power)


def test_by_default_the_powers_of_weight_are_those_of_the_manual():
    powers = fitted_life(1).constants.weight_exponents
    assert (powers[MALE], powers[FEMALE]) == (2.7, 2.1165)


@pytest.mark.parametrize(
    ("day", "times"),
    [
        ("09-30", 1),
        ("10-01", GIVEN.autumn_catch_multiplier),
        ("12-31", GIVEN.autumn_catch_multiplier),
    ],
)
def test_from_1_october_the_spawning_places_mature_females_are_easier_to_pot(day, times):
    def fishing(group, gear):
        fished, unfished = (cold_year(one_crab(SPAWNING, group), *each) for each in ([gear], []))
        return math.log(unfished.survivors.sum() / fished.survivors.sum())

    one_day, usual = pots(FEMALE, (day, day), 100), GIVEN.fishing[SPAWNING][FEMALE] / 100
    assert fishing(MATURE_FEMALES, one_day) == pytest.approx(usual * times)
    assert fishing(IMMATURE_FEMALES, one_day) == pytest.approx(usual)
    assert fishing(MATURE_FEMALES, gear(FEMALE, 0.01, dates=(day, day))) == pytest.approx(0.01)


@pytest.mark.parametrize(("given", "inside"), [(np.nan, GIVEN.sanctuary_share), (0.73, 0.73)])
def test_the_sanctuary_shelters_its_share_of_the_spawners_while_it_is_closed(given, inside):
    closed = {"sanctuary_is_closed": np.arange(365) < 73, "sanctuary_share": np.full(365, given)}
    for place, fishing in ((SPAWNING, 1 - inside / 5), (NURSERY, 1)):
        outcome = cold_year(one_crab(place, MATURE_FEMALES), gear(FEMALE, 1 / 365), **closed)
        assert outcome.survivors.sum() == pytest.approx(math.exp(-fishing - GIVEN.female_mortality))


def test_only_the_spawning_places_females_lay_eggs_from_16_may_to_15_september():
    daily, before, days = GIVEN.female_mortality / 365, 135, 123
    mean_alive = math.exp(-daily * before) * -math.expm1(-daily * days) / (daily * days)
    brood = GIVEN.eggs_intercept + GIVEN.eggs_per_mm * WIDTHS_MM[LARGE]
    laid = cold_year(one_crab(SPAWNING, MATURE_FEMALES)).eggs
    assert laid == pytest.approx(GIVEN.broods_per_season * brood * mean_alive)
    assert cold_year(one_crab(NURSERY, MATURE_FEMALES)).eggs == 0


def test_the_days_of_mature_males_are_counted_in_their_own_place():
    days = cold_year(one_crab(SPAWNING, MALES) + one_crab(NURSERY, MALES, SMALL)).mature_male_days
    mean_alive = -math.expm1(-GIVEN.male_mortality) / GIVEN.male_mortality
    assert days[0].sum(axis=0)[[NURSERY, SPAWNING]] == pytest.approx([0, 365 * mean_alive])


def test_a_seventh_of_the_nurserys_mature_females_leave_each_day_once_the_migration_begins():
    left = cold_year(one_crab(NURSERY, MATURE_FEMALES)).survivors
    at_home = (1 - 0.75 / 7) * (6 / 7) ** (365 - 281)  # it begins a quarter of the way into day 281
    assert left[0, NURSERY, MATURE_FEMALES].sum() / left.sum() == pytest.approx(at_home)


@pytest.mark.parametrize(("warmth_c", "speed"), [(-1, 0), (0.6, 0.2), (8, 1)])
def test_migrating_females_arrive_sooner_in_warmer_water(warmth_c, speed):
    stock, water = one_crab(NURSERY, MIGRATING_FEMALES), GIVEN.growth_threshold_c + warmth_c
    left = run_year(stock, distinct_life(), temperature_c=water).survivors
    on_the_way = (1 - speed / GIVEN.migration_days) ** 365
    assert left[0, NURSERY].sum() / left.sum() == pytest.approx(on_the_way)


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
    stock, water = one_crab(SPAWNING, group, width_class), GIVEN.growth_threshold_c + 1.5
    left = run_year(stock, distinct_life(), temperature_c=water).survivors
    waiting = left[0, SPAWNING, group, 1:, width_class] / cold_year(stock).survivors.sum()
    chance = daily_chance(group, width_class, 1.5)
    assert waiting == pytest.approx(binom.pmf(range(1, STAGES), 365, chance), rel=1e-3)


def test_the_widest_males_molt_no_more():
    stock = one_crab(SPAWNING, MALES, np.searchsorted(EDGES_MM, GIVEN.male_terminal_width_mm))
    warm = run_year(stock, distinct_life(), temperature_c=25).survivors
    assert warm == pytest.approx(cold_year(stock).survivors)


def one_molt(group, *gears):
    """A crab at the end of its wait, in water too cool for it to get through another."""
    stock, water = one_crab(SPAWNING, group, MATURING, STAGES - 1), GIVEN.growth_threshold_c + 0.02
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
    molted = one_molt(group).survivors[0, SPAWNING, becomes, :-1].sum(axis=0)
    below = [NormalDist(mean, sd).cdf(edge / WIDTHS_MM[MATURING] - 1) for edge in EDGES_MM]
    assert molted / molted.sum() == pytest.approx(np.diff(below), abs=1e-3)


def test_the_share_of_females_that_mature_is_logistic_in_the_log_of_width():
    odds = (WIDTHS_MM[MATURING] / GIVEN.female_maturity_width_mm) ** GIVEN.female_maturity_steepness
    chance, survival = (
        daily_chance(IMMATURE_FEMALES, MATURING, 0.02),
        math.exp(-GIVEN.juvenile_mortality / 365),
    )
    molts = survival * chance * np.sum((survival * (1 - chance)) ** np.arange(365))
    matured = one_molt(IMMATURE_FEMALES).maturing_females[0].sum(axis=0)[[NURSERY, SPAWNING]]
    assert matured == pytest.approx([0, molts * odds / (1 + odds)], rel=1e-3)


@pytest.mark.parametrize("shell", [PEELER, SOFT])
def test_a_usual_season_of_peeler_or_soft_pots_takes_its_share_of_the_molts(shell):
    fished = one_molt(MALES, pots(MALE, ("01-01", "12-31"), 365, shell=shell))
    molted, unfished = (
        each.survivors[0, SPAWNING, MALES, 0].sum() for each in (fished, one_molt(MALES))
    )
    rate = GIVEN.peeler_fishing * (1 + GIVEN.recreational_share)
    assert molted / unfished == pytest.approx(math.exp(-rate))


def test_juveniles_settle_by_place_and_sex_with_lognormal_widths_under_60_mm():
    [new] = stock = no_crabs()
    assert stocks.recruit(stock, distinct_life(), 250) is None
    assert new.sum() == pytest.approx(250)
    assert new[NURSERY].sum() == pytest.approx(250 * GIVEN.settlement[NURSERY])
    assert new[:, IMMATURE_FEMALES].sum() == pytest.approx(250 * GIVEN.juvenile_female_share)
    below = NormalDist(GIVEN.juvenile_width_log_mean, GIVEN.juvenile_width_log_sd).cdf
    small = below(math.log(EDGES_MM[SMALL])) / below(math.log(60))
    assert new[..., :SMALL].sum() == pytest.approx(250 * small)


def test_the_survey_sees_its_own_share_of_each_count():
    stock = one_crab(NURSERY, MALES, SMALL) + 2 * one_crab(SPAWNING, MALES)
    stock += 3 * one_crab(NURSERY, MIGRATING_FEMALES) + one_crab(SPAWNING, IMMATURE_FEMALES)
    seen = stocks.counted(stock, distinct_life())
    assert seen[0] == pytest.approx(
        [GIVEN.juvenile_catchability, 2 * GIVEN.male_catchability, 4 * GIVEN.female_catchability]
    )


def test_with_no_winter_count_an_adult_is_a_mature_crab():
    stock = one_crab(NURSERY, MALES, MATURING) + 2 * one_crab(SPAWNING, MALES)
    stock += 3 * one_crab(NURSERY, MIGRATING_FEMALES) + 4 * one_crab(SPAWNING, IMMATURE_FEMALES)
    constants = distinct_life(has_winter_counts=False).constants
    assert stocks.census(stock, constants)[0] == pytest.approx([5, 2, 3])


def test_a_spawning_season_may_cross_new_year():
    life = distinct_life(spawning_season=("12-01", "01-10"))
    mean_alive = np.exp(-GIVEN.female_mortality * (np.r_[:10, 334:365] + 0.5) / 365).mean()
    brood = GIVEN.eggs_intercept + GIVEN.eggs_per_mm * WIDTHS_MM[LARGE]
    laid = run_year(one_crab(SPAWNING, MATURE_FEMALES), life, temperature_c=COLD).eggs
    assert laid == pytest.approx(GIVEN.broods_per_season * brood * mean_alive)


@pytest.mark.parametrize(("places", "spawning"), [(1, 0), (3, 0), (3, 1), (8, 5)])
def test_mature_females_gather_in_the_spawning_place_from_every_other(places, spawning):
    shape = {"settlement": [1 / places] * places, "fishing": [[1, 1]] * places}
    life = distinct_life(places=places, spawning_place=spawning, migration_start_day=1, **shape)
    stock = no_crabs(places)
    stock[0, :, MATURE_FEMALES, 0, LARGE] = 1
    left = run_year(stock, life, gear(MALE, 0, places=[1] * places), temperature_c=25).survivors
    gathered = left[0, spawning, MATURE_FEMALES].sum()
    assert gathered == pytest.approx(places * math.exp(-GIVEN.female_mortality))


def test_a_months_juveniles_settle_evenly_over_its_days_at_10_mm():
    october = np.eye(12)[[9]] * 250
    life = distinct_life(recruits_settle=True, mortality_width_power=0)
    [left] = run_year(no_crabs(), life, temperature_c=COLD, settling=october).survivors
    survival = np.exp(-GIVEN.juvenile_mortality * np.arange(92, 61, -1) / 365).mean()
    females = 250 * survival * GIVEN.juvenile_female_share * np.array(GIVEN.settlement)
    assert left[:, IMMATURE_FEMALES].sum(axis=(1, 2)) == pytest.approx(females)
    assert not left[..., WIDTHS_MM > 12.5].any()


def test_recruits_that_settle_by_month_do_not_also_enter_in_january():
    stock = no_crabs()
    [settling] = stocks.recruit(stock, distinct_life(recruits_settle=True), 250)
    assert settling == pytest.approx(250 * np.array(GIVEN.recruits_by_month))
    assert not stock.any()


def test_a_bad_year_does_not_multiply_what_smallness_adds_to_mortality():
    life, stock = distinct_life(), one_crab(NURSERY, IMMATURE_FEMALES, SMALL)
    year = {"schedule": Schedule.of(fishing_of(), life.constants), "temperature_c": np.zeros(365)}
    left = advance(stock, life=life, mortality=1.35, **year).survivors.sum()
    assert left == pytest.approx(math.exp(-GIVEN.juvenile_mortality * (FOR_BEING_SMALL + 0.35)))


def share_kept(*limits, fleet=1):
    """Of the large mature females that a fleet catches. Only fleet 1 has been measured."""
    life, stock = distinct_life(measured_fleets=(1,)), one_crab(SPAWNING, MATURE_FEMALES)
    fished = run_year(stock, life, gear(FEMALE, 1 / 365, *limits, retention=fleet))
    return -math.log(fished.survivors.sum()) - GIVEN.female_mortality


@pytest.mark.parametrize("sds", [-1, 0, 2])
def test_a_fitted_retention_is_logistic_about_a_point_that_moves_with_the_limit(sds):
    half_kept_mm = WIDTHS_MM[LARGE] * math.exp(-sds * GIVEN.retention_sd[1])
    kept = share_kept(Limit(min_width_mm=half_kept_mm / GIVEN.retention_ratio[1]))
    assert kept == pytest.approx(logistic.cdf(sds * logistic.std()), abs=1e-3)


def test_half_are_kept_at_a_largest_width_and_a_fleet_not_measured_keeps_to_the_law():
    assert share_kept(Limit(max_width_mm=WIDTHS_MM[LARGE])) == pytest.approx(0.5, abs=1e-3)
    assert share_kept(Limit(min_width_mm=EDGES_MM[LARGE]), fleet=0) == pytest.approx(1)


def test_rules_that_overlap_leave_no_seam_in_a_fitted_retention():
    both = Limit(min_width_mm=120), Limit(None, 110, WIDTHS_MM[LARGE])
    assert share_kept(*both) == pytest.approx(share_kept(Limit(min_width_mm=110)))


def test_fishing_mortality_is_a_mean_over_the_mature_crabs_that_are_there():
    stock = 3 * one_crab(SPAWNING, MALES) + one_crab(NURSERY, MATURE_FEMALES)
    stock += 50 * one_crab(NURSERY, MALES, SMALL) + 20 * one_crab(NURSERY, IMMATURE_FEMALES)
    day = {"dates": ("01-01", "01-01")}
    gears = gear(MALE, 0.002, Limit(min_width_mm=127), **day), gear(FEMALE, 0.005, **day)
    found = cold_year(stock, *gears, gear(MALE, 0.4, shell=PEELER)).fishing_mortality
    expected = (3 * 0.002 * (1 + GIVEN.recreational_share) + 0.005) / 4
    assert found == pytest.approx(expected, rel=1e-3)
