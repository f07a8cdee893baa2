"""Tests `assessment` on simulated surveys whose truth is known, then scores it on the real one.

Run as `python -m verification.assessment [SURVEYS]`.
"""

import math
import sys
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from api_schemas.survey import SurveyYear
from bluecrab.advice.assessment import ASSESSMENT
from bluecrab.advice.assessment.fit import LogNormal, fit
from bluecrab.execution import run


@dataclass(frozen=True)
class Truth:
    """Made-up parameters, none of them at its prior's median."""

    juvenile_catchability: float = 0.3
    median_juvenile_count_millions: float = 200
    recruitment_log_sd: float = 0.4
    process_log_sd: float = 0.2
    adult_count_log_sd: float = 0.2
    juvenile_count_log_sd: float = 0.25
    natural_mortality: float = 0.9
    recruitment_autocorrelation: float = 0.0


SCENARIOS = {
    "as modelled": Truth(),
    "noisy counts": Truth(adult_count_log_sd=0.4, juvenile_count_log_sd=0.5),
    "mortality 0.6, fitted as 0.9": Truth(natural_mortality=0.6),
    "runs of good and bad years": Truth(recruitment_autocorrelation=0.7),
}


def simulate(truth: Truth, years: int, seed: int) -> tuple[list[SurveyYear], list[float]]:
    """A made-up survey, and the adult females that were really there."""
    rng = np.random.default_rng(seed)
    rows, stock = [], []
    adults, deviation, memory = 150.0, rng.normal(), truth.recruitment_autocorrelation
    for year in range(1900, 1900 + years):
        deviation = memory * deviation + math.sqrt(1 - memory**2) * rng.normal()
        catchable = truth.median_juvenile_count_millions * math.exp(
            truth.recruitment_log_sd * deviation
        )
        exploitation = rng.uniform(0.1, 0.5)
        rows.append(
            SurveyYear(
                year=year,
                juveniles_millions=catchable * rng.lognormal(0, truth.juvenile_count_log_sd),
                adult_females_millions=adults * rng.lognormal(0, truth.adult_count_log_sd),
                female_exploitation=exploitation,
            )
        )
        stock.append(adults)
        females = adults + 0.5 * catchable / truth.juvenile_catchability
        survival = (1 - exploitation) * math.exp(-truth.natural_mortality)
        adults = females * survival * rng.lognormal(0, truth.process_log_sd)
    return rows, stock


def trial(truth: Truth, years: int, seed: int) -> Iterator[tuple[str, LogNormal, float]]:
    """Fit one made-up survey, and yield each quantity's name, its estimate and its true value."""
    (*rows, following), stock = simulate(truth, years + 1, seed)
    fitted = fit(rows)
    for name, estimate in fitted.parameters.items():
        yield name, estimate, asdict(truth)[name]
    yield "adult females, mid-series", fitted.years[years // 2].adult_females, stock[years // 2]
    yield "adult females, last year", fitted.adult_females, stock[years - 1]
    assert rows[-1].female_exploitation is not None
    assert following.adult_females_millions is not None
    forecast = fitted.forecast(rows[-1].female_exploitation)
    yield "next count", forecast, following.adult_females_millions


def self_test(truth: Truth, years: int, surveys: int) -> dict[str, tuple[float, float, float]]:
    """For each quantity: the bias and root mean square error of its log, and 90% coverage."""
    outcomes = defaultdict(list)
    for seed in range(surveys):
        for name, estimate, true in trial(truth, years, seed):
            low, high = estimate.interval(0.9)
            error = estimate.log_mean - math.log(true)
            outcomes[name].append((error, error**2, low <= true <= high))
    means = {name: np.mean(each, axis=0) for name, each in outcomes.items()}
    return {name: (bias, square**0.5, covered) for name, (bias, square, covered) in means.items()}


def main(surveys: int = 100) -> None:
    print(f"| {surveys} simulated surveys of 30 years | quantity | log bias | log error | in 90% |")
    print("|---|---|---|---|---|")
    for scenario, truth in SCENARIOS.items():
        for name, (bias, error, covered) in self_test(truth, 30, surveys).items():
            print(
                f"| {scenario} | {name} | {bias:+.2f} | {error:.2f} | {covered:.0%} |", flush=True
            )
    print("\n| real counts of 2006-2026, forecast by | log bias | log error | in 90% |")
    print("|---|---|---|---|")
    result: Any = run(ASSESSMENT, {"skill_years": 21})
    for score in result.skill_scores:
        covered = "" if score.covered is None else f"{score.covered} of {score.forecasts}"
        print(f"| {score.method} | {score.log_bias:+.3f} | {score.log_rmse:.3f} | {covered} |")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
