"""Puckett's four models, on samples of about the size of his."""

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray
from scipy import optimize

from bluecrab.field.growth import GROWTH_CURVE, JUVENILE_GROWTH, LIPOFUSCIN_AGE, SIZE_MODES
from verification.coverage import Bounds, Coverage, coverage, run_on

CURVE = {"asymptote_mm": 187, "k": 1.5, "t0": 0.2, "c": 0.31, "ts": 0.12}
SEASONAL_COHORTS = {"asymptote_mm": 190, "k": 0.6, "c": 0.07, "ts": 0.55}


def _mean_width_mm(age: Any) -> Any:
    return 187 * -np.expm1(-(0.31 * np.sin(2 * np.pi * (age - 0.12)) + 1.5 * (age - 0.2)))


def _growth_curve(random: Generator) -> dict[str, Bounds]:
    ages = random.uniform(0.2, 1.85, 132)
    widths = _mean_width_mm(ages) * random.normal(1, 0.12, len(ages))
    result = run_on(GROWTH_CURVE, {"age_years": ages, "width_mm": widths})
    found = {row.parameter: (row.low, row.high) for row in result.parameters}
    for table, name in ((result.legal_ages, "half legal"), (result.ages_at_width, "mean age")):
        limit = 127 if name == "half legal" else 120
        found |= {f"{name} at {limit} mm": (r.low, r.high) for r in table if r.width_mm == limit}
    return found


def _two_cohorts(random: Generator) -> dict[str, Bounds]:
    days = np.repeat([0, 30, 60, 90], 150)
    means = np.where(random.random(len(days)) < 0.6, 50 + 0.8 * days, 110 + 0.6 * days)
    dates = (np.datetime64("2024-07-15") + days).astype(str)
    data = {"date": dates, "width_mm": random.normal(means, 10).round()}
    result = run_on(SIZE_MODES, data)
    mode, rate, recruited = result.modes[0], result.growth_rates[0], result.recruitment[0]
    found = {
        "mean_mm": (mode.low, mode.high),
        "sd_mm": (mode.sd_low, mode.sd_high),
        "share": (mode.share_low, mode.share_high),
        "mm_per_day": (rate.low, rate.high),
    }
    if recruited.low and recruited.high:  # each date stands for the whole of its day
        low, high = ((day - mode.date).days for day in (recruited.low, recruited.high))
        found["days to half of peeler size"] = (low - 0.5, high + 0.5)
    return found


def _a_year_of_cohorts(random: Generator) -> dict[str, Bounds]:
    dates = np.datetime64("2024-01-15") + np.repeat(np.arange(13) * 30, 300)
    years = (dates - np.datetime64("2024-01-01")).astype(int) / 365.2425
    ages = 0.4 + years + random.integers(3, size=len(years))
    means = 190 * -np.expm1(-(0.07 * np.sin(2 * np.pi * (years - 0.55)) + 0.6 * ages))
    data = {"date": dates.astype(str), "width_mm": random.normal(means, 5).round()}
    result = run_on(SIZE_MODES, data, modes=3)
    return {f"cohorts' {row.parameter}": (row.low, row.high) for row in result.parameters}


def _lipofuscin(random: Generator) -> dict[str, Bounds]:
    ages = np.append(random.uniform(0.2, 1.85, 30), 1.5)
    indices = random.lognormal(1.74 * ages - 3.82, 0.53)
    pairs = zip(ages[:-1].tolist(), indices[:-1].tolist(), strict=True)
    known = [{"age_years": age, "lipofuscin_index": index} for age, index in pairs]
    result = run_on(LIPOFUSCIN_AGE, {"lipofuscin_index": indices[-1:]}, calibration={"rows": known})
    found = {row.parameter: (row.low, row.high) for row in result.parameters}
    return found | {"one crab's age": (result.ages[0].low, result.ages[0].high)}


def _hard_shares(widths_mm: NDArray[Any]) -> dict[str, Any]:
    result = run_on(JUVENILE_GROWTH, {"width_mm": widths_mm})
    return {
        f"hard share at the close, {'with' if row.with_mortality else 'no'} mortality": row
        for row in result.recruitment[-4:]
        if row.fishery == "hard"
    }


def measure() -> Iterator[Coverage]:
    ages = {
        f"{name} at {width} mm": optimize.brentq(
            lambda age, w=width: _mean_width_mm(age) - w, 0.8, 2
        )
        for name, width in (("half legal", 127), ("mean age", 120))
    }
    yield from coverage("growth-curve", CURVE | ages, _growth_curve)
    modes = {"mean_mm": 50, "sd_mm": 10, "share": 0.6, "mm_per_day": 0.8}
    yield from coverage(
        "size-modes", modes | {"days to half of peeler size": 38.9 / 0.8}, _two_cohorts
    )
    shared = {f"cohorts' {name}": value for name, value in SEASONAL_COHORTS.items()}
    yield from coverage("size-modes", shared, _a_year_of_cohorts, trials=200)
    line = {"slope": 1.74, "intercept": -3.82, "one crab's age": 1.5}
    yield from coverage("lipofuscin-age", line, _lipofuscin)

    stock = np.random.default_rng(0).lognormal(np.log(22), 0.4, 20_000).clip(5, 69).round()

    def survey(random: Generator) -> dict[str, Bounds]:
        return {
            name: (r.low, r.high) for name, r in _hard_shares(random.choice(stock, 200)).items()
        }

    truth = {name: row.share for name, row in _hard_shares(stock).items()}
    yield from coverage("juvenile-growth", truth, survey)
