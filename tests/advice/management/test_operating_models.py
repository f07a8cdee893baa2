"""The versions of a stock that a procedure is tested under, and their random deviations."""

import math

import numpy as np
import pytest

from api_schemas.advice.operating_models import NAMED_MODELS, World
from bluecrab.advice.management.deviations import Deviations
from bluecrab.advice.setting.fit import stored_fit
from bluecrab.stock.recruitment import RecruitmentCurve
from tests.advice.management.runs import CALM, TODAY, UNFISHED, mean, run
from tests.support.bay import find


def test_named_operating_models_differ_as_their_names_say():
    result = run(TODAY, operating_models=list(NAMED_MODELS), replicates=6, years=10, **CALM)

    def ratio(name, metric="adult_females_millions"):
        ours, base = (mean(result, metric, "long", operating_model=each) for each in (name, "base"))
        return ours / base

    for name in ("low recruitment", "high mortality", "more predators"):
        assert ratio(name) < 0.8
    assert ratio("cold winters") < 0.99
    assert min(ratio("low mortality"), ratio("long-term recruitment")) > 1.03
    assert ratio("slow growth", "catch_million_lb") < 1 < ratio("warming", "catch_million_lb")
    assert ratio("sperm limitation", "fertilised_share") < 0.7
    assert ratio("sperm limitation", "sperm_per_female") < 0.8


@pytest.mark.parametrize(
    ("given", "wanders"),
    [
        ({}, True),
        ({"recruitment_level": "long-term"}, False),
        ({"recruitment_years": [2013, 2018]}, False),
        ({"mean_juveniles_millions": 110}, False),
    ],
)
def test_recruitment_is_said_to_wander_only_when_it_does(given, wanders):
    steady = CALM | {"recruitment_drift_log_sd": 0.1, "recruitment_form": "null"}
    result = run(UNFISHED, replicates=1, **steady | given)
    first, *_, last = (row.recruits_millions for row in result.runs[1:])
    assert (last != pytest.approx(first)) == wanders
    assert ("is taken to wander" in result.answer) == wanders


def test_a_variant_changes_only_what_it_gives():
    variant = {"name": "mine", "biology": {"molt_speed": 2}, "recruitment_years": [2017, 2019]}
    models = [variant, {"name": "low recruitment"}]
    mine, low = run(
        UNFISHED, biology={"natural_mortality": 1}, operating_models=models
    ).operating_models
    assert (mine.natural_mortality, mine.molt_speed) == (1, 2)
    assert low.molt_speed == np.median(stored_fit().values["molt_speed"])
    assert mine.mean_juveniles_millions == pytest.approx((125 + 167 + 324) / 3)
    # The fit's estimates of those spawners smooth the counts.
    assert mine.mean_spawners_millions == pytest.approx((194 + 254 + 147) / 3, rel=0.2)
    assert low.mean_juveniles_millions == pytest.approx(110, rel=0.15)  # as counted in 2021-2024


def test_a_name_that_promises_what_its_fields_lack_is_warned_of():
    models = ["base", "cold winters", {"name": "cold winter"}]
    models.append({"name": "low recruitment", "warming_c_per_decade": 0.5})
    misspelt, changed = (
        each
        for each in run(UNFISHED, operating_models=models).warnings
        if "operating model" in each
    )
    assert "“cold winter” differs from “base” in nothing" in misspelt
    assert "lacks its recruitment_multiplier" in changed


def test_a_loss_comes_in_its_share_of_the_years():
    kill = {"to": "02-28", "min_width_mm": 60, "share_killed": 0.9, "probability": 0.25}
    result = run(
        UNFISHED,
        operating_models=["base", {"name": "kills", "losses": [kill]}],
        years=1,
        replicates=200,
        single_runs=200,
    )
    usual, after = (
        find(result.runs, operating_model=name, year=2026) for name in ("base", "kills")
    )
    left = np.array([ours.eggs / theirs.eggs for ours, theirs in zip(after, usual, strict=True)])
    assert np.all((left < 0.4) | np.isclose(left, 1))
    assert np.mean(left < 0.4) == pytest.approx(0.25, abs=0.07)


def deviations(years, **world):
    errors = stored_fit().errors.take(np.array([0])).holding({"recruitment_log_sd": 1.2})
    return Deviations.of(World(**world), errors, [[1]], years)


def test_widely_spread_recruitment_keeps_its_mean_and_its_autocorrelation():
    [multipliers] = deviations(
        100_000, recruitment_autocorrelation=0.5, recruitment_index=[1, 5]
    ).recruitment
    assert multipliers.mean() == pytest.approx(1, abs=0.04)
    assert multipliers[1::2].mean() / multipliers[::2].mean() == pytest.approx(5, rel=0.05)
    even, odd = np.log(multipliers).reshape(-1, 2).T
    assert np.corrcoef(even, odd)[0, 1] == pytest.approx(0.5, abs=0.02)


def test_warming_is_a_trend():
    [warmth_c] = deviations(21, warming_c_per_decade=0.5, temperature_sd_c=0).warmth_c
    assert warmth_c[[0, 20]] == pytest.approx([0, 1])


@pytest.mark.parametrize("form", ["hyperm", "hyperAm", "rickerm", "rickerAm"])
def test_each_form_has_the_surveys_mean_and_slope_and_needs_eggs(form):
    none, usual, more = RecruitmentCurve(form, 0.15).juveniles(np.array([0, 1, 1.001]))
    assert (none, usual) == pytest.approx((0, 1))
    assert math.log(more, 1.001) == pytest.approx(0.15, abs=0.002)


def test_the_records_mean_eggs_give_the_mean_juveniles():
    """With a slope of one, any error in the usual eggs would pass whole into the juveniles."""
    result = run(
        TODAY,
        recruitment_form="linearm",
        mean_juveniles_millions=200,
        juvenile_count_log_sd=0,
        years=1,
        replicates=100,
        single_runs=100,
        **CALM,
    )
    log_eggs = stored_fit().yearly["eggs"][:100]  # from 1988 to the first season
    relative = np.exp(log_eggs[:, -1] - log_eggs[:, 1:-1].mean(axis=1)).mean()
    juveniles = np.mean([row.counted_juveniles_millions for row in find(result.runs, year=2027)])
    assert juveniles == pytest.approx(200 * relative, rel=0.05)
