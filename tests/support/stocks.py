"""Made-up stocks, records that they could have given, and one fit that many tests share."""

import functools

import numpy as np

import bluecrab
from api_schemas.advice.bay_fit import BayFitRequest
from bluecrab.advice.fit import BAY_FIT, simulated
from bluecrab.advice.fit.pieces import problem_of
from bluecrab.advice.fit.search import Search
from bluecrab.inputs.case import Case

MADE_UP = BAY_FIT.examples[0].request
"""The request of the made-up Sound: one place, one fleet, two indices, and no count or prices."""


@functools.cache
def made_up_fit():
    """Its result, to give as a `fit`. Do not alter it."""
    return bluecrab.run("bay-fit", MADE_UP | {"seed": 1, "draws": 40})


def problem_for(request):
    return problem_of(Case("bay-fit", BayFitRequest.model_validate(request | {"seed": 1})))


def as_json(rows):
    """Observations, as a request gives them."""
    cells = ({**row.series._asdict(), **row._asdict(), "series": None} for row in rows)
    return {"rows": [{name: x for name, x in each.items() if x is not None} for each in cells]}


def simulate(request, seed, *, spread=1.0):
    """A stock drawn from the priors, and the request with a record that it could have given.

    The request's own rows give only the layout and the rough size. Returns the problem, the true
    point and the new request. `spread` scales how far the truth may be from the priors' medians.
    """
    problem, random = problem_for(request), np.random.default_rng(seed)
    point, errors, _ = Search.start(problem, spread * random.standard_normal(len(problem.free)))
    truth = simulated.possible_stock(problem, point, errors, random)
    rows = simulated.recorded(problem, truth, errors, random)
    return problem, truth, request | {"observations": as_json(rows)}
