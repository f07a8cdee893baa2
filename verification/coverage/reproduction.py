"""The intervals of `reproductive-investment` and `sperm-counts`."""

from collections.abc import Iterator

import numpy as np
from numpy.random import Generator

from bluecrab.field.reproduction import REPRODUCTIVE_INVESTMENT, SPERM_COUNTS
from verification.coverage import Bounds, Coverage, coverage, run_on

_EGG_MM3 = np.pi / 6 * 0.5**3
_CONTENTS = {"egg_density_mg_mm3": 0.5, "soma_j_mg": 6, "ovary_j_mg": 24, "egg_j_mg": 24}
_LOG_SD = 0.6  # as in Rains's counts


def _investment(random: Generator) -> dict[str, Bounds]:
    density, soma, ovary, egg = (random.lognormal(np.log(c), 0.06, 24) for c in _CONTENTS.values())
    egg_mg = 2000 * _EGG_MM3 * density
    temperature_c = np.tile([7, 10.5, 14], 8)
    females = {
        "egg_min_diameter_mm": [0.5] * 24,
        "egg_max_diameter_mm": [0.5] * 24,
        "egg_dry_weight_mg": egg_mg,
        "soma_dry_weight_mg": 2.8 * egg_mg * egg / soma,
        "ovary_dry_weight_mg": 0.2 * egg_mg * egg / ovary,
        "temperature_c": temperature_c,
        "oxygen_ul_per_hour_g": random.lognormal(np.log(40 * 2 ** (temperature_c / 10)), 0.2),
    }
    result = run_on(REPRODUCTIVE_INVESTMENT, females, **_CONTENTS)
    rows = {row.parameter: row for row in result.estimates}
    rows |= {"one female's eggs": result.eggs[0], "her share in eggs": result.energy[2]}
    return {name: (row.low, row.high) for name, row in rows.items()}


def _sperm(random: Generator) -> dict[str, Bounds]:
    fullness = random.choice([0, 0.25, 0.5, 1], 42)
    means = 2.6e8 * (1 + 0.4 * fullness)
    counts = means * random.lognormal(-(_LOG_SD**2) / 2, _LOG_SD, 42)
    females = {"river": ["a", "b"] * 21, "fullness": fullness, "sperm_count": counts}
    result = run_on(SPERM_COUNTS, females)
    rows = {
        "mean count of 21 females": next(row for row in result.counts if row.river == "a"),
        "ratio of two rivers": result.river_comparisons[0],
        "slope on fullness": result.coefficients[1],
    }
    return {name: (row.low, row.high) for name, row in rows.items()}


def measure() -> Iterator[Coverage]:
    truth = {"one female's eggs": 2000, "her share in eggs": 0.25, "egg_number": 2000, "q10": 2}
    yield from coverage("reproductive-investment", truth, _investment)
    truth = {
        "mean count of 21 females": 2.6e8 * (1 + 0.4 * 0.4375),
        "ratio of two rivers": 1,
        "slope on fullness": 2.6e8 * 0.4,
    }
    yield from coverage("sperm-counts", truth, _sperm)
