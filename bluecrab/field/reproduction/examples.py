"""A request for each use of the two analyses."""

import numpy as np

from bluecrab.execution.model import Example
from bluecrab.field.records import ExampleData, Table


def _spider_crabs() -> Table:
    random = np.random.default_rng(1)
    soma_mg = random.uniform(300, 1200, 36)
    temperature_c = np.tile([7, 10.5, 14], 12)
    oxygen = 72 * 1.9 ** (temperature_c / 10 - 1) * random.lognormal(0, 0.12, 36) * soma_mg / 1000
    return {
        "egg_min_diameter_mm": random.normal(0.49, 0.01, 36).round(3).tolist(),
        "egg_max_diameter_mm": random.normal(0.52, 0.01, 36).round(3).tolist(),
        "egg_dry_weight_mg": (soma_mg * random.normal(0.09, 0.01, 36)).round(1).tolist(),
        "soma_dry_weight_mg": soma_mg.round().tolist(),
        "ovary_dry_weight_mg": (soma_mg * random.normal(0.02, 0.004, 36)).round(1).tolist(),
        "temperature_c": temperature_c.tolist(),
        "oxygen_ul_per_hour": oxygen.round(1).tolist(),
        "dry_weight_g": (soma_mg / 1000).round(3).tolist(),
    }


def _hemocytometer_counts() -> Table:
    random = np.random.default_rng(2)
    fullness = random.choice([0, 0, 25, 50, 100], 45)
    per_square = random.lognormal(np.log(8), 0.4, 45) / (1 - 0.003 * fullness)
    return {
        "river": np.repeat(["upper", "middle", "lower"], 15).tolist(),
        "sex_ratio": np.repeat([3.0, 1.5, 0.8], 15).tolist(),
        "count_per_square": per_square.round(2).tolist(),
        "sample_volume_ml": random.uniform(3, 5, 45).round(1).tolist(),
        "fullness": fullness.tolist(),
    }


SPIDER_CRABS = ExampleData("36 made-up spider crabs", _spider_crabs)
_RAW_COUNTS = ExampleData("45 made-up females", _hemocytometer_counts)

INVESTMENT = [
    Example("spider-crabs", "Eggs, energy and oxygen use of 36 made-up spider crabs.", {}),
    Example(
        "own-density",
        "The egg number of one made-up blue crab, with a made-up egg density.",
        {
            "egg_density_mg_mm3": 0.4,
            "data": {
                "rows": [
                    {
                        "egg_min_diameter_mm": 0.25,
                        "egg_max_diameter_mm": 0.27,
                        "egg_dry_weight_mg": 11_000,
                    }
                ]
            },
        },
    ),
]

SPERM = [
    Example("six-rivers", "The 126 counts of Rains (2014), from six Chesapeake rivers.", {}),
    Example(
        "hemocytometer",
        "Raw counts and fullness of 45 made-up females.",
        {"data": {"rows": _RAW_COUNTS.rows()}},
    ),
]
