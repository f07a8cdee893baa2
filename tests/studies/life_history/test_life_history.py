import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad

from api_schemas.base import Schema
from api_schemas.studies.life_history import LifeHistoryRequest
from bluecrab.errors import InvalidRequest
from bluecrab.execution import run
from bluecrab.studies.life_history import LIFE_HISTORY

SPECIES = CARCINUS, CANCER, HYAS, INACHUS = (
    "carcinus-maenas",
    "cancer-pagurus",
    "hyas-coarctatus",
    "inachus-dorsettensis",
)
REGIME_A = {"molt_survival": 0.8, "intermolt_survival_days": 500}
REGIME_B = {"molt_survival": 0.75, "intermolt_survival_days": 400}


def best(**request):
    return run(LIFE_HISTORY, request)


def tactic(row):
    return row.first_mature_instar, row.penultimate_instar


def surface(result):
    return {tactic(row): row.lifetime_eggs for row in result.surface}


def test_carcinus_matures_in_instar_12_and_stops_after_25():
    result = best()
    optimum = result.optimum
    assert tactic(optimum) == (12, 25)
    assert optimum.lifetime_eggs == pytest.approx(3_222_093.9, abs=0.05)
    assert optimum.lifetime_days == pytest.approx(2926.5, abs=0.05)
    widths = [result.instars[instar - 1].size_mm for instar in (12, 20, 25)]
    assert widths == pytest.approx([80.96, 199.29, 248.36], abs=0.005)
    assert (optimum.precocity, optimum.penultimate_within_5_percent) == (12 / 26, 20)
    assert not optimum.on_search_limit
    assert result.warnings == []


@pytest.mark.parametrize(("batches", "expected"), [(2, (13, 50)), (3, (14, 50))])
def test_more_batches_put_carcinus_on_the_search_limit(batches, expected):
    result = best(batches=batches)
    assert tactic(result.optimum) == expected
    assert result.optimum.on_search_limit
    assert "search limit" in result.warnings[0]


def test_cancer_gains_until_rounding_stops_it():
    result = best(species=CANCER)
    assert tactic(result.optimum) in [(19, 35), (19, 36)]
    assert result.optimum.lifetime_eggs == pytest.approx(55_556.7, abs=0.05)
    assert result.optimum.penultimate_within_1_percent == 24
    assert [result.instars[at].size_mm for at in (18, 23)] == pytest.approx([99.1, 229.9], abs=0.05)
    assert (np.diff([surface(result)[19, n] for n in range(18, 51)]) >= 0).all()
    assert "rounding" in result.warnings[0]


@pytest.mark.parametrize(
    ("species", "regime", "eggs", "instar", "batches"),
    [
        (HYAS, REGIME_A, pytest.approx(1979.97, abs=0.005), 15, 5),
        (HYAS, REGIME_B, pytest.approx(342.25, abs=0.005), 14, 4),
        (INACHUS, REGIME_A, pytest.approx(2499.8, abs=0.1), 20, 10),
        (INACHUS, REGIME_B, pytest.approx(95.46, abs=0.005), 16, 7),
    ],
)
def test_spider_crabs(species, regime, eggs, instar, batches):
    optimum = best(species=species, **regime).optimum
    assert (optimum.lifetime_eggs, optimum.lifetime_batches) == (eggs, batches)
    assert tactic(optimum) == (instar, instar - 1)
    assert optimum.on_search_limit == (instar == 20)


def test_hyas_settles_on_the_published_days():
    assert [round(row.settlement_day) for row in best(species=HYAS).settlement] == [143, 164, 185]


def test_each_intermolt_fits_the_mean_temperature_while_it_lasts():
    instars = best(species=HYAS).instars[:-1]
    assert instars
    for row in instars:
        start = (165 + row.start_age_days) % 365.25
        degree_days, _ = quad(
            lambda day: 10.2 - 3.2 * math.cos(0.0172 * (day - 78)), start, start + row.duration_days
        )
        mean_c = degree_days / row.duration_days
        assert row.duration_days == pytest.approx(57.1 + 2.12 * row.size_mm - 3.34 * mean_c)


def test_in_a_constant_sea_inachus_hatches_a_geometric_series():
    crab = {"temperature": {"amplitude_c": 0}, "survival_cutoff": 1e-15, "last_mature_instar": 12}
    result = best(species=INACHUS, inachus_dorsettensis=crab, terminal_mortality_factor=2)
    size = 1.68 + 1.2 * (0.08 * (1.27**10 - 1) / 0.27 + 1.27**10 * 1.61)
    laying = (0.9 * math.exp(-(221 - 11.4 * 10.2) / 1000)) ** 11 * math.exp(-60 / 500)
    brood = math.exp(-25_000 * (10.2 + 3.5) ** -2.3 / 500)
    eggs = (0.068 * size**3 - 99.7) * brood + (0.355 * size**3 - 790) * brood**2 / (1 - brood)
    assert surface(result)[12, 11] == pytest.approx(laying * eggs)
    assert surface(result)[2, 1] == 0  # too small for any eggs


@pytest.mark.parametrize("species", [CARCINUS, CANCER])
def test_the_surface_is_that_of_living_each_life_in_turn(species):
    omega, nu = [0.6, 0.7, 0.8] + [0.85] * 48, [200, 300] + [700] * 49

    def live(p, n):
        alive, eggs = 1, 0
        size, brood = (2, 30) if species == CARCINUS else (2.69, 365)
        for instar in range(1, n + 2):
            batches = 2 if instar >= p else 0
            risk = brood / nu[instar - 1] * (1.5 if instar > n else 1)
            hatched = sum(math.exp(-risk * batch) for batch in range(1, batches + 1))
            if instar > n and species == CARCINUS:
                hatched += math.exp(-3 * risk) * (20 / 7 - 2 * risk)
            eggs += alive * size**3 * hatched
            if species == CARCINUS:
                days, size = 0.75 * size + 12, size * (1 + 0.5 * math.exp(-size / 91))
            else:
                days, size = 3.43 * size, 0.445 + 1.18 * size
            alive *= omega[instar - 1] * math.exp(-(days + brood * batches) / nu[instar - 1])
        return eggs

    result = best(
        species=species,
        batches=2,
        molt_survival=0.85,
        molt_survival_by_instar=omega[:3],
        intermolt_survival_days=700,
        intermolt_survival_days_by_instar=nu[:2],
        terminal_mortality_factor=1.5,
    )
    expected = {(p, n): live(p, n) for n in range(1, 51) for p in range(2, n + 2)}
    assert surface(result) == pytest.approx(expected, rel=1e-12)
    assert expected[tactic(result.optimum)] == pytest.approx(max(expected.values()), rel=1e-12)


@pytest.mark.parametrize("species", SPECIES)
def test_the_schedule_adds_up_to_the_optimum(species):
    result = best(species=species)
    optimum, instars = result.optimum, result.instars
    assert sum(row.eggs for row in instars) == pytest.approx(optimum.lifetime_eggs)
    assert sum(row.duration_days for row in instars) == pytest.approx(optimum.lifetime_days)
    between_molts = sum(
        row.survival * -math.expm1(-row.duration_days / 1000) for row in instars[:-1]
    )
    assert optimum.molt_death_share + between_molts + instars[-1].survival == pytest.approx(1)


def test_his_program_counts_a_terminal_crab_once_for_each_batch():
    result = best()
    last, risk = result.instars[-1].survival, 30 / 1000
    hatched = math.exp(-risk) + math.exp(-2 * risk) + math.exp(-3 * risk) * (20 / 7 - 2 * risk)
    assert result.optimum.molt_death_share_listing == pytest.approx(
        result.optimum.molt_death_share / (1 - last + last * hatched)
    )


@pytest.mark.parametrize("species", SPECIES)
def test_his_grid_holds_the_optimum_of_each_pair(species):
    grid = best(species=species, grid={}).grid
    assert len(grid) == 400
    corners = [(row.molt_survival, row.intermolt_survival_days) for row in (grid[0], grid[-1])]
    assert corners == [(0.475, 100), (0.95, 2000)]
    for row in (grid[19], grid[157], grid[-1]):
        alone = best(
            species=species,
            molt_survival=row.molt_survival,
            intermolt_survival_days=row.intermolt_survival_days,
        ).optimum
        assert tactic(row) == tactic(alone)
        assert row.lifetime_eggs == pytest.approx(alone.lifetime_eggs)
    eggs = np.reshape([row.lifetime_eggs for row in grid], (20, 20))
    assert all((np.diff(eggs, axis=axis) >= 0).all() for axis in (0, 1))


def test_a_tie_goes_to_the_fewest_molts():
    result = best(species=CANCER, molt_survival_by_instar=[0.9] * 9 + [0])
    assert surface(result)[tactic(result.optimum)[0], 30] == result.optimum.lifetime_eggs
    assert result.optimum.penultimate_instar == 9


@pytest.mark.parametrize("species", SPECIES)
def test_no_eggs_is_a_result_without_an_optimum(species):
    grid = {"molt_survival": [0], "intermolt_survival_days": [100]}
    result = best(species=species, molt_survival=0, grid=grid)
    assert result.optimum is None
    assert result.answer.startswith("No tactic")
    assert (result.grid[0].first_mature_instar, result.grid[0].lifetime_eggs) == (None, 0)


def test_laying_that_outlasts_most_batches_is_a_warning():
    result = best(species=HYAS, **REGIME_A, hyas_coarctatus={"most_batches": 2})
    assert result.optimum.lifetime_batches == 2
    assert "most_batches" in result.warnings[0]


@pytest.mark.parametrize("species", ["carcinus-maenas", "cancer-pagurus", HYAS, INACHUS])
def test_the_recorded_request_gives_the_same_result(species):
    grid = {"molt_survival": [0.5, 0.9], "intermolt_survival_days": [300]}
    result = best(species=species, **REGIME_A, grid=grid)
    assert result.optimum.lifetime_eggs > 0
    assert run(LIFE_HISTORY, result.provenance.request) == result


@pytest.mark.parametrize(
    ("body", "field"),
    [
        ({"molt_survival": 1.1}, "molt_survival"),
        ({"intermolt_survival_days": 0}, "intermolt_survival_days"),
        ({"species": HYAS, "batches": 2}, "batches"),
        ({"cancer_pagurus": {"first_size_mm": 3}}, "cancer_pagurus"),
        ({"grid": {"molt_survival": [0.5, 0.5]}}, "grid.molt_survival"),
        (
            {"species": INACHUS, "inachus_dorsettensis": {"temperature": {"mean_c": 20}}},
            "inachus_dorsettensis.intermolt_base_days",
        ),
        (
            {"species": HYAS, "hyas_coarctatus": {"temperature": {"amplitude_c": 11}}},
            "hyas_coarctatus.temperature.amplitude_c",
        ),
    ],
)
def test_what_is_impossible_is_refused(body, field):
    with pytest.raises(InvalidRequest) as refusal:
        run(LIFE_HISTORY, body)
    assert [error.field for error in refusal.value.errors] == [field]


def within_bounds(schema: type[Schema]):
    """Any of a schema's numbers, each at one of its bounds or between them."""
    numbers = {}
    for name, field in schema.model_json_schema()["properties"].items():
        if "maximum" in field:
            ends = field["minimum"], field["maximum"]
            between = st.integers if field["type"] == "integer" else st.floats
            numbers[name] = st.sampled_from(ends) | between(*ends)
    return st.fixed_dictionaries({}, optional=numbers)


@pytest.mark.parametrize("species", SPECIES)
def test_any_request_is_refused_or_runs(species):
    crab = LifeHistoryRequest(species=species).crab

    @given(within_bounds(LifeHistoryRequest), within_bounds(type(crab)))
    def check(body, parameters):
        if species in (HYAS, INACHUS):
            body, parameters = body | {"batches": 1}, parameters | {"most_batches": 20}
        try:
            result = best(species=species, **body, **{species.replace("-", "_"): parameters})
        except InvalidRequest:
            return
        most = result.optimum.lifetime_eggs if result.optimum else 0
        assert 0 <= min(surface(result).values()) <= max(surface(result).values()) == most

    check()
