import math

import numpy as np
import pytest

from api_schemas.bay import Bay, BayBiology
from api_schemas.operating_models import World
from api_schemas.presets import DEFAULT_PRESET, Calendar
from bluecrab.engine.season import FEMALE, Season
from bluecrab.engine.year import advance
from bluecrab.inputs.temperature import default_temperatures
from bluecrab.models.bay.crabs import Crabs, copy_of
from bluecrab.models.bay.effort import Trials
from bluecrab.models.bay.fishery import Fishery, harvests
from bluecrab.models.bay.setting import January, Rules
from verification import bay as conditioning

BAY, BIOLOGY, KEY = Bay(), BayBiology(), np.uint64(1)
RULES = Rules.of(DEFAULT_PRESET)
DAYS = np.arange("2025-01-01", "2026-01-01", dtype="datetime64[D]")
SEASON = Season(2025, default_temperatures(DAYS), BIOLOGY)


def crabs(count=20_000, january=January(500, 150, 60), bay=BAY):  # noqa: B008
    return Crabs.of(january, count, bay, BIOLOGY, KEY)


def test_the_simulated_crabs_are_counted_as_the_survey_was():
    assert vars(crabs().census()) == pytest.approx(vars(January(500, 150, 60)), abs=0.04)


@pytest.mark.parametrize("exploitation", [0.02, 0.2, 0.45])
def test_the_effort_found_takes_the_exploitation_in_the_fleets_shares(exploitation):
    trials = Trials(crabs(), SEASON, KEY, BAY)
    effort, rates = trials.fleet_rates(exploitation, RULES)
    fishery = trials.fishery(RULES, effort * rates)
    tally = fishery.fish(trials.crabs.stock, SEASON, KEY)
    assert trials.crabs.exploitation(tally)[FEMALE] == pytest.approx(exploitation, rel=0.02)
    females = fishery.landed(tally.catch, 2025)[:, FEMALE].sum(axis=1)
    assert females / females.sum() == pytest.approx([0.5, 0.45, 0.05], rel=0.02)


def test_the_effort_found_is_that_of_baranovs_equation_where_it_applies():
    bay = Bay(mature_female_share=1)
    all_year = [{"sex": "female", "shell": "hard", "opens": "01-01", "closes": "12-31"}]
    trials = Trials(crabs(50_000, January(0, 100, 0), bay), SEASON, KEY, bay)
    fishing, _ = trials.fleet_rates(0.4, Rules.of(Calendar(rules=all_year)))
    total = fishing + BIOLOGY.natural_mortality
    assert fishing / total * (1 - math.exp(-total)) == pytest.approx(0.4, abs=0.007)


def test_fleets_fishing_as_one_land_what_each_would_alone():
    stock, separate = crabs(60_000).stock, harvests(RULES, np.full((3, 2, 12), 0.002), 2025)
    fishery = Fishery.of(separate, 3, Bay(recreational_share=0))
    pooled = fishery.landed(fishery.fish(copy_of(stock), SEASON, KEY).catch, 2025).sum(axis=2)
    alone = advance(stock, Season(2025, SEASON.temperature_c, BIOLOGY, separate, 3), KEY)
    assert pooled.sum() == pytest.approx(alone.catch.sum(), rel=0.01)
    assert pooled == pytest.approx(alone.catch.sum(axis=0), rel=0.06)


@pytest.mark.parametrize("recruits_millions", [0, 50, 20_000])
def test_survivors_are_carried_over_without_bias_in_a_decline_or_a_boom(recruits_millions):
    before = crabs(1000)
    advance(before.stock, SEASON, KEY)
    survivors = before.census()
    after = [
        before.with_recruits(recruits_millions, 1000, BAY, BIOLOGY, np.uint64(key))
        for key in range(200)
    ]
    assert {len(each.stock) for each in after} == {1000}
    assert len(set(after[0].stock["id"])) == len(set(after[0].stock["hazard_left"])) == 1000
    assert after[0].millions_each * 1000 == pytest.approx(
        sum(vars(survivors).values()) + recruits_millions
    )
    females = np.mean([each.census().adult_females for each in after])
    assert females == pytest.approx(survivors.adult_females, rel=0.03)


def test_the_defaults_are_what_the_conditioning_gives():
    world = World()
    assert conditioning.fitted_natural_mortality(5000) == pytest.approx(
        BIOLOGY.natural_mortality, abs=0.02
    )
    assert conditioning.fitted_male_winter_survival(10_000) == pytest.approx(
        world.male_winter_survival, abs=0.02
    )
    assert conditioning.fitted_mortality_log_sd(5000) == pytest.approx(
        world.mortality_log_sd, abs=0.02
    )
    assert round(conditioning.fitted_recruitment_elasticity(), 2) == world.recruitment_elasticity


def test_the_hindcast_lands_about_the_pounds_that_were_landed():
    bias, error = conditioning.log_errors(conditioning.hindcast(BIOLOGY, 1990, 4000).million_lb)
    assert abs(bias) < 0.2
    assert error < 0.3


def test_the_default_operating_model_has_about_the_mean_and_spread_observed():
    compared = conditioning.closed_loop(25)
    for simulated, observed in compared.values():
        assert simulated.mean() == pytest.approx(observed.mean(), rel=0.2)
    simulated, observed = compared["counted_females_millions"]
    assert simulated.std(axis=1).mean() == pytest.approx(observed.std(), rel=0.35)
