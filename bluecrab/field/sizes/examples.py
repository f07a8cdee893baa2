"""Made-up crabs, for each use of the two analyses."""

from collections.abc import Callable
from typing import Any

import numpy as np

from bluecrab.execution.model import Example
from bluecrab.field.records import ExampleData, Table
from bluecrab.inputs.temperature import default_temperatures


def _survey() -> Table:
    random = np.random.default_rng(1)
    is_north, is_adult = random.random((2, 600)) < 0.5
    is_female = random.random(600) < np.where(is_adult, 0.65, 0.4)
    width_mm = np.where(is_adult, 135 + 8 * is_north + 10 * is_female, 70)
    return {
        "site": np.where(is_north, "north", "south").tolist(),
        "stage": np.where(is_adult, "adult", "juvenile").tolist(),
        "sex": np.where(is_female, "female", "male").tolist(),
        "width_mm": random.normal(width_mm, 13).round(1).tolist(),
    }


def _molts() -> Table:
    random = np.random.default_rng(2)
    width_mm = random.uniform(20, 110, 60)
    return {
        "premolt_mm": random.normal(width_mm, 1).round(1).tolist(),
        "postmolt_mm": random.normal(1 + 1.24 * width_mm, 1.24).round(1).tolist(),
    }


def _intermolts() -> Table:
    random = np.random.default_rng(3)
    width_mm = random.uniform(20, 100, 40)
    first = np.datetime64("2025-04-20") + random.integers(0, 150, 40)
    days = random.normal(
        45 + 0.3 * width_mm - 1.4 * default_temperatures(first + np.timedelta64(15, "D")), 3
    )
    return {
        "width_mm": width_mm.round(1).tolist(),
        "first_molt": first.astype(str).tolist(),
        "second_molt": (first + days.astype(int)).astype(str).tolist(),
    }


def _broods() -> Table:
    random = np.random.default_rng(4)
    width_mm = random.uniform(110, 180, 40)
    eggs = random.normal(np.repeat([1.1, 0.8], 20) * width_mm**3, 300_000)
    return {
        "brood": ["first"] * 20 + ["later"] * 20,
        "width_mm": width_mm.round(1).tolist(),
        "eggs": eggs.round(-4).tolist(),
    }


def _claws() -> Table:
    random = np.random.default_rng(5)
    width_mm = random.uniform(50, 170, 80)
    claw_mm = np.where(width_mm < 107, 0.5 * width_mm, 0.75 * width_mm - 21)
    return {
        "width_mm": width_mm.round(1).tolist(),
        "claw_mm": random.normal(claw_mm, 1.2).round(1).tolist(),
    }


def _molt_counts() -> Table:
    degree_days = np.linspace(150, 3400, 40).round()
    molts = np.minimum(-1.23 + 0.01386 * degree_days, 12.91 + 0.00092 * degree_days)
    return {
        "degree_days": degree_days.tolist(),
        "molts": np.random.default_rng(6).normal(molts, 0.5).round(1).tolist(),
    }


def _weights() -> Table:
    random = np.random.default_rng(7)
    width_mm = random.uniform(30, 160, 50)
    weight_g = np.repeat([2.4e-4, 2.1e-4], 25) * width_mm**2.75 * random.lognormal(0, 0.06, 50)
    return {
        "water": ["pond"] * 25 + ["river"] * 25,
        "width_mm": width_mm.round(1).tolist(),
        "weight_g": weight_g.round(1).tolist(),
    }


def _example(name: str, description: str, table: Callable[[], Table], **request: Any) -> Example:
    rows = ExampleData(description, table).rows()
    return Example(name, f"{description} The data are made up.", request | {"data": {"rows": rows}})


SURVEY = ExampleData("600 made-up crabs from two sites", _survey)
MOLTS = ExampleData("60 made-up molts", _molts)

STRUCTURE = [
    Example("two-sites", "Sizes and sex ratios of 600 made-up crabs.", {"bin_width_mm": 5}),
    Example(
        "analysis-of-variance",
        "The same made-up crabs' log widths, by stage and sex.",
        {"comparison": {"method": "anova", "transform": "log", "factors": ["stage", "sex"]}},
    ),
]

REGRESSION = [
    _example(
        "hiatt-line",
        "Width after a molt against width before it.",
        _molts,
        x="premolt_mm",
        y="postmolt_mm",
        method="geometric-mean",
    ),
    _example(
        "intermolt-period",
        "Days between molts, on width and mean temperature.",
        _intermolts,
        x="width_mm",
        y="intermolt_days",
        covariates=["mean_temperature_c"],
        molt_dates={"first": "first_molt", "second": "second_molt"},
    ),
    _example(
        "fecundity",
        "Eggs on the cube of width, in first and later broods.",
        _broods,
        x="width_mm",
        y="eggs",
        x_power=3,
        group="brood",
        method="geometric-mean",
    ),
    _example(
        "maturity",
        "The width at which males' claws change their growth, by separate lines.",
        _claws,
        x="width_mm",
        y="claw_mm",
        breakpoints=1,
        method="geometric-mean",
    ),
    _example(
        "join-points",
        "Molts on degree-days, with as many join points as the data support.",
        _molt_counts,
        x="degree_days",
        y="molts",
        breakpoints="auto",
    ),
    _example(
        "condition",
        "Fulton's condition factor on width, in a pond and a river.",
        _weights,
        x="width_mm",
        y="weight_g",
        response="fulton-condition",
        group="water",
    ),
]
