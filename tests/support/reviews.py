"""One small review that many tests share, and simulated records with known faults."""

import math

import numpy as np

import bluecrab
from bluecrab.advice.fit import simulated
from bluecrab.advice.fit.search import Search
from bluecrab.advice.fit.unknowns import MORTALITY
from bluecrab.advice.review.residuals import by_source
from tests.support.sharing import once_a_run
from tests.support.stocks import as_json, made_up_fit, one_place, problem_for

NO_REFITS = {"peels": 0, "jitters": 0, "profile_points": 0}
FAULTS = ("sound", "catchability", "landings", "mortality")
MIDWAY, TRIPLED = 2018, "autumn trawl"


def review(fit, **request):
    """With only the refits that are asked for."""
    return bluecrab.run("fit-review", {"seed": 1, "fit": fit} | NO_REFITS | request)


@once_a_run
def made_up_review():
    """Its earlier fit is the same one. Do not alter it."""
    return review(made_up_fit(), earlier_fit=made_up_fit(), peels=2, profile_points=1)


def with_fault(fault, seed):
    """A request of bay-fit: 16 years of a stock drawn from the priors, with a fault from `MIDWAY`.

    One survey's catchability triples, half the landings go unreported, or mortality doubles.
    """
    request, random = one_place(), np.random.default_rng(seed)
    problem = problem_for(request)
    point, errors, _ = Search.start(problem, random.standard_normal(len(problem.free)))
    truth = simulated.possible_stock(problem, point, errors, random)
    if fault == "mortality":
        [scale] = problem.design.mortality_scale(problem.unpack(truth[None])[0])
        truth[problem.columns(MORTALITY)[problem.years.index(MIDWAY) :]] += math.log(2) / scale
    factors = {"catchability": {TRIPLED: 3}, "landings": {"pots": 0.5}}.get(fault, {})
    rows = [
        row._replace(value=row.value * factors.get(row.series.source, 1) ** (row.year >= MIDWAY))
        for row in simulated.recorded(problem, truth, errors, random)
    ]
    return request | {"observations": as_json(rows), "draws": 10, "seed": seed}


def residual_tests(request):
    """The review's tests of the residuals, after one search in place of a whole fit."""
    problem = problem_for(request)
    best = Search.start(problem).go_on(problem, 20, near_enough=0.5)
    return [each.tested() for each in by_source(problem, best)[0]]
