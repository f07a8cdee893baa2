"""Made-up crabs, drawn once from fixed seeds around figures in Puckett (2006)."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from bluecrab.field.records import ExampleData, Table


def _pond_width_mm(age: NDArray[Any], asymptote_mm: float, k: float) -> NDArray[Any]:
    exponent = 0.31 * np.sin(2 * np.pi * (age - 1.12)) + k * (age - 0.2)
    return np.asarray(asymptote_mm * (1 - np.exp(-exponent)))


def _winter_widths() -> Table:
    widths = np.random.default_rng(1).lognormal(np.log(22), 0.45, 300)
    return {"width_mm": widths.clip(5, 69).round().tolist()}


def _pond_cohorts() -> Table:
    random = np.random.default_rng(2)
    ages = np.tile(np.repeat(np.linspace(0.2, 1.8, 17), 5), 2)
    is_second = np.arange(len(ages)) >= len(ages) / 2
    mean_mm = np.where(is_second, _pond_width_mm(ages, 200, 1.2), _pond_width_mm(ages, 187, 1.5))
    return {
        "group": np.where(is_second, "pond B", "pond A").tolist(),
        "age_years": ages.round(2).tolist(),
        "width_mm": (mean_mm * random.normal(1, 0.08, len(ages))).round().tolist(),
    }


def _river_samples() -> Table:
    random = np.random.default_rng(3)
    means_mm = {
        "2024-06-15": (48, 105),
        "2024-07-15": (76, 132),
        "2024-08-15": (104, 152),
        "2024-09-15": (124, 165),
    }
    widths = [random.normal(np.repeat(means, (90, 60)), 9) for means in means_mm.values()]
    return {
        "date": np.repeat(list(means_mm), 150).tolist(),
        "width_mm": np.concatenate(widths).round().tolist(),
    }


def _lipofuscin() -> Table:
    random = np.random.default_rng(4)
    ages = random.uniform(0.2, 1.8, 100).round(2)
    return {
        "lipofuscin_index": np.exp(random.normal(1.74 * ages - 3.82, 0.5)).round(4).tolist(),
        "width_mm": (_pond_width_mm(ages, 187, 1.5) * random.normal(1, 0.12, 100)).round().tolist(),
        "age_years": ages.tolist(),
    }


WINTER_WIDTHS = ExampleData("the made-up winter widths of 300 juveniles", _winter_widths)
POND_COHORTS = ExampleData("the made-up ages and widths of crabs in two ponds", _pond_cohorts)
RIVER_SAMPLES = ExampleData("four made-up monthly samples of two cohorts", _river_samples)
LIPOFUSCIN = ExampleData("100 made-up crabs of known age", _lipofuscin)
