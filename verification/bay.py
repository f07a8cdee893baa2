"""Conditions the simulated Bay on the published survey, and shows how well it then follows it.

Run as `python -m verification.bay`.
"""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

from api_schemas.bay import BayBiology, BayRequest
from api_schemas.management import ManagementRequest, Procedure
from api_schemas.operating_models import World
from api_schemas.presets import DEFAULT_PRESET
from bluecrab.common.arrays import Floats
from bluecrab.engine.draws import replicate_key
from bluecrab.engine.season import FEMALE, Season
from bluecrab.inputs.case import Case
from bluecrab.models.assessment.fit import fit
from bluecrab.models.bay import setting
from bluecrab.models.bay.crabs import Crabs
from bluecrab.models.bay.effort import Trials
from bluecrab.models.bay.setting import January, Rules
from bluecrab.models.management.loop import COLUMNS
from bluecrab.models.management.nature import Recruitment
from bluecrab.models.management.procedures import Advice, Count
from bluecrab.models.management.simulate import make_loop

# Winter dredging closed in 2008. Only since then have the seasons been like the preset's.
FIRST_FITTED_YEAR = 2008

_CASE = Case("bay", BayRequest())
SURVEY = setting.survey_so_far(_CASE)


class Hindcast(NamedTuple):
    """Each season, simulated and observed."""

    females_millions: Floats
    million_lb: Floats
    males_millions: Floats
    exploitation: Floats


def hindcast(biology: BayBiology, first_year: int, crabs: int = 100_000) -> Hindcast:
    """Run each season from its own survey, at the exploitation that was reported for it."""

    def seasons() -> Iterator[list[tuple[float, float | None]]]:
        bay, rules = _CASE.request.bay, Rules.of(DEFAULT_PRESET)
        rows = [row for row in SURVEY if row.year >= first_year]
        for row, following in itertools.pairwise(rows):
            key = replicate_key(0, row.year)
            season = Season(row.year, setting.temperatures(_CASE, row.year, 1).daily_c, biology)
            trials = Trials(
                Crabs.of(January.of(row, bay), crabs, bay, biology, key), season, key, bay
            )
            effort, rates = trials.fleet_rates(row.female_exploitation or 0, rules)
            fishery = trials.fishery(rules, effort * rates)
            tally = fishery.fish(trials.crabs.stock, season, key)
            left = trials.crabs.census()
            yield [
                (left.adult_females, following.adult_females_millions),
                (trials.pounds(fishery, tally).sum() / 1e6, row.harvest_million_lb),
                (left.adult_males, following.adult_males_millions),
                (trials.crabs.exploitation(tally)[FEMALE], row.female_exploitation),
            ]

    return Hindcast(*np.array(list(seasons())).transpose(1, 2, 0))


def log_errors(pairs: Floats) -> tuple[float, float]:
    """The mean and the root mean square of log(simulated / observed)."""
    errors = np.log(pairs[0] / pairs[1])
    return float(errors.mean()), float(np.sqrt(np.mean(errors**2)))


def fitted_natural_mortality(crabs: int = 100_000) -> float:
    """The rate at which next winter's females are neither over- nor underestimated."""
    return float(brentq(_females_bias, 0.4, 1.0, args=(crabs,), xtol=0.002))


def _females_bias(natural_mortality: float, crabs: int) -> float:
    biology = BayBiology(natural_mortality=natural_mortality)
    return log_errors(hindcast(biology, FIRST_FITTED_YEAR, crabs).females_millions)[0]


def fitted_male_winter_survival(crabs: int = 100_000) -> float:
    """Likewise for next winter's males."""
    bias, _ = log_errors(hindcast(BayBiology(), FIRST_FITTED_YEAR, crabs).males_millions)
    return math.exp(-bias)


def fitted_recruitment_elasticity() -> float:
    pairs = [
        (a.adult_females_millions, b.juveniles_millions) for a, b in itertools.pairwise(SURVEY)
    ]
    spawners, juveniles = np.log(np.array(pairs)).T
    return float(np.polyfit(spawners, juveniles, 1)[0])


def fitted_mortality_log_sd(crabs: int = 100_000) -> float:
    """The variation in natural mortality that gives the assessment's process error."""
    usual, step = BayBiology().natural_mortality, 0.2
    lower, higher = (_females_bias(usual * math.exp(each), crabs) for each in (-step, step))
    return fit(SURVEY).parameters["process_log_sd"].median * 2 * step / (lower - higher)


def closed_loop(replicates: int = 400) -> dict[str, tuple[Floats, Floats]]:
    """The default operating model from 2008, made to take each season's reported exploitation.

    Simulated, [replicate, year], and observed, [year].
    """
    rows = [row for row in SURVEY if row.year >= FIRST_FITTED_YEAR]
    reported = {row.year: row.female_exploitation or 0 for row in rows}

    def as_reported(year: int, counts: Sequence[Count], _: Sequence[float]) -> Advice:
        return Advice(reported[year], math.nan, is_fallback=False)

    procedure = Procedure(
        name="as reported", kind="control-rule", limits="effort", implementation_error=0
    )
    request = ManagementRequest(year=FIRST_FITTED_YEAR, years=len(rows) - 1)
    loop = make_loop(Case("management", request), World(), procedure)
    loop = replace(loop, advise=as_reported, recruitment=Recruitment.of(World(), SURVEY))
    runs = np.array([loop.run(0, replicate) for replicate in range(replicates)])
    after, seasons = slice(1, None), slice(-1)
    compared = {
        "counted_females_millions": ("adult_females_millions", after),
        "counted_juveniles_millions": ("juveniles_millions", after),
        "adult_males_millions": ("adult_males_millions", after),
        "catch_million_lb": ("harvest_million_lb", seasons),
    }
    return {
        column: (
            runs[:, years, COLUMNS.index(column)],
            np.array([getattr(row, name) for row in rows[years]]),
        )
        for column, (name, years) in compared.items()
    }


def main() -> None:
    print(f"natural mortality, fitted: {fitted_natural_mortality():.3f}")
    print(f"males' winter survival, fitted: {fitted_male_winter_survival():.3f}")
    print(f"elasticity of recruitment, fitted: {fitted_recruitment_elasticity():.3f}")
    print(f"log-sd of natural mortality, fitted: {fitted_mortality_log_sd():.3f}")
    print("the default operating model under the exploitation of 2008-2019")
    for name, (simulated, observed) in closed_loop().items():
        for statistic in (np.mean, partial(np.std, ddof=1)):
            of_each = statistic(simulated, axis=1)
            print(
                f"  {name}, {'mean' if statistic is np.mean else 'sd'}: observed "
                f"{statistic(observed):.0f}, simulated {of_each.mean():.0f}, and in 90% of "
                f"replicates {np.percentile(of_each, 5):.0f} to {np.percentile(of_each, 95):.0f}"
            )
    for biology in (BayBiology(), BayBiology(natural_mortality=0.9, molt_speed=1)):
        print(f"natural mortality {biology.natural_mortality}, molt speed {biology.molt_speed}")
        for first_year in (SURVEY[0].year, FIRST_FITTED_YEAR):
            run = hindcast(biology, first_year)
            short = np.count_nonzero(run.exploitation[0] < 0.98 * run.exploitation[1])
            print(f"  seasons from {first_year}: exploitation not reached in {short}")
            for name, pairs in zip(Hindcast._fields[:3], run, strict=False):
                print("    {}: bias {:+.2f}, error {:.2f}".format(name, *log_errors(pairs)))


if __name__ == "__main__":
    main()
