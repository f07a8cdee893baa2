"""The field analyses, on 10,000 and 100,000 rows of an uploaded table."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import numpy as np
from numpy.random import Generator

from benchmarks.figure import Figure, seconds
from bluecrab.execution import run
from bluecrab.execution.model import AnyModel
from bluecrab.field.growth import GROWTH_CURVE, JUVENILE_GROWTH, LIPOFUSCIN_AGE, SIZE_MODES
from bluecrab.field.growth.bertalanffy import Curve
from bluecrab.field.reproduction import REPRODUCTIVE_INVESTMENT, SPERM_COUNTS
from bluecrab.field.reproduction.examples import SPIDER_CRABS
from bluecrab.field.sizes import SIZE_REGRESSION, SIZE_STRUCTURE
from bluecrab.readers.dataset import Dataset

Table = dict[str, Any]


def juveniles(random: Generator, rows: int) -> Table:
    return {"width_mm": random.uniform(5, 69, rows)}


def known_ages(random: Generator, rows: int) -> Table:
    """No two widths or ages are alike, which is the slowest case."""
    ages = random.uniform(0.2, 2.5, rows)
    mean_mm = Curve.published(187, 1.5, 0.2, 0.31, 1.12).width_mm(ages)
    return {
        "age_years": ages,
        "width_mm": mean_mm * random.lognormal(0, 0.08, rows),
        "lipofuscin_index": random.lognormal(1.74 * ages - 3.82, 0.5),
        "group": random.integers(4, size=rows),
    }


def cohorts(random: Generator, rows: int, dates: int) -> Table:
    days = 800 // dates * random.integers(dates, size=rows)
    mean_mm = 190 * -np.expm1(-0.7 * (0.2 + days / 365 % 1 + random.integers(3, size=rows)))
    return {
        "date": (np.datetime64("2024-01-01") + days).astype(str),
        "width_mm": mean_mm * random.lognormal(0, 0.06, rows),
    }


def survey(random: Generator, rows: int) -> Table:
    width_mm = random.uniform(20, 180, rows)
    claw_mm = np.interp(width_mm, [20, 60, 100, 140, 180], [10, 28, 52, 84, 108])
    return {
        "site": random.integers(0, 10, rows),
        "sex": random.choice(["F", "M"], rows),
        "stage": np.where(width_mm > 110, "adult", "juvenile"),
        "width_mm": width_mm,
        "claw_mm": random.normal(claw_mm, 2),
    }


def spider_crabs(random: Generator, rows: int) -> Table:
    return {name: random.choice(values, rows) for name, values in SPIDER_CRABS.table().items()}


def sperm_counts(random: Generator, rows: int) -> Table:
    river = random.integers(0, 12, rows)
    return {
        "river": river,
        "sex_ratio": 0.5 + river / 4,
        "sperm_count": random.lognormal(19.5, 0.6, rows),
        "fullness": random.choice([0, 0.25, 0.5, 1], rows),
    }


def _timed(
    model: AnyModel, simulate: Callable[[Generator, int], Table], case: str = "", **request: Any
) -> Iterator[Figure]:
    for rows, most_seconds in ((10_000, 5), (100_000, 50)):
        columns = simulate(np.random.default_rng(0), rows)
        table = Dataset("table", {name: values.tolist() for name, values in columns.items()})
        work = partial(run, model, request | {"data": {"dataset": "large"}}, {"large": table})
        name = ", ".join(filter(None, [model.name, case, f"{rows:,} rows"]))
        yield Figure(name, seconds(work, repeats=1), "s", at_most=most_seconds)


def measure() -> Iterator[Figure]:
    yield from _timed(JUVENILE_GROWTH, juveniles)
    yield from _timed(GROWTH_CURVE, known_ages)
    for dates in (24, 400):
        yield from _timed(SIZE_MODES, partial(cohorts, dates=dates), f"{dates} dates")
    yield from _timed(LIPOFUSCIN_AGE, known_ages)
    yield from _timed(SIZE_STRUCTURE, survey)
    claws = partial(_timed, SIZE_REGRESSION, survey, x="width_mm", y="claw_mm", group="sex")
    yield from claws()
    yield from claws("three join points", breakpoints=3)
    yield from claws("three separate breaks", breakpoints=3, method="geometric-mean")
    yield from _timed(REPRODUCTIVE_INVESTMENT, spider_crabs)
    yield from _timed(SPERM_COUNTS, sperm_counts)
