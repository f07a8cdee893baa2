"""A long run of the model is split into pieces, and gives what it would give whole."""

import functools
import io

import numpy as np
import pytest

from bluecrab import execution
from bluecrab.advice import reference_points
from bluecrab.advice.outlook import sizing as outlook
from bluecrab.advice.sensitivity import SENSITIVITY, design
from bluecrab.advice.sensitivity.output import read_output
from bluecrab.advice.sensitivity.sobol import saltelli_points
from bluecrab.execution.limits import Limits
from bluecrab.studies.population import preparation as population

TUNED = {
    "name": "tuned",
    "kind": "constant-exploitation",
    "rate": 0.2,
    "tune": {"vary": "rate", "low": 0.05, "high": 0.6},
}
LESS = {"name": "less", "changes": [{"effort_multiplier": 0.8}]}
CATCH = {"metric": "catch_million_lb", "period": "all"}
DESIGNS = {
    # Here the number of pieces differs from run to run, and some runs have only one.
    "population": (
        {"males": 0, "females": 300, "years": 1},
        ("replicates", 1, 12),
        ("summary", "mean", {"metric": "survivors"}),
    ),
    "management": (
        {"procedures": [TUNED], "years": 1, "replicates": 1},
        ("mortality_multiplier", 0.8, 1.2),
        ("performance", "mean", CATCH),
    ),
    "season-outlook": (
        {"replicates": 2, "options": [LESS, LESS | {"name": "the same"}]},
        ("options[0].changes[0].effort_multiplier", 0.5, 0.9),
        ("summary", "catch_lb", {"option": "less"}),
    ),
    "reference-points": (
        {"replicates": 1, "effort_multipliers": [0.5, 1]},
        ("effort_multipliers[0]", 0.2, 0.9),
        ("curve", "catch_million_lb", {}),
    ),
}


def plan_of(model, request, parameter, output):
    body = {
        "model": model,
        "request": request,
        "parameters": [dict(zip(("path", "low", "high"), parameter, strict=True))],
        "output": dict(zip(("table", "column", "where"), output, strict=True)),
        "samples": 8,
        "seed": 3,
    }
    return execution.prepare(SENSITIVITY, body, find_dataset={}.get, limits=Limits())


def test_no_piece_holds_a_whole_run_of_50_000_replicates():
    _, _, output = DESIGNS["population"]
    request = {"replicates": 50_000}
    plan = plan_of("population", request, ("biology.molt_speed", 1, 1.5), output)
    assert plan.size.work / plan.rounds[0] < 4e6


@pytest.fixture
def every_run_is_long(monkeypatch):
    monkeypatch.setattr(design, "_LONG_RUN_CRAB_YEARS", 0)
    monkeypatch.setattr(population, "_PIECE_CRAB_YEARS", 8000)
    monkeypatch.setattr(reference_points, "_YEARS_A_PIECE", 1)
    monkeypatch.setattr(outlook, "_YEARS_A_PIECE", 1)


def test_a_split_analysis_gives_the_result_of_one_that_is_not(request):
    whole = execution.run_whole(SENSITIVITY, plan_of("population", *DESIGNS["population"]))
    request.getfixturevalue("every_run_is_long")
    plan = plan_of("population", *DESIGNS["population"])
    assert plan.rounds[0] > whole.runs
    assert whole.indices
    assert execution.run_whole(SENSITIVITY, plan) == whole


@pytest.mark.parametrize(
    ("model", "rounds"), [("management", 10), ("season-outlook", 2), ("reference-points", 2)]
)
def test_a_run_of_the_bay_gives_the_output_of_a_job_of_its_own(model, rounds, every_run_is_long):
    """Only the last run is made, with the pieces that it asks for."""
    plan = plan_of(model, *DESIGNS[model])

    @functools.cache
    def piece(index):
        return execution.run_piece(SENSITIVITY, plan, index=index, read_output=piece)

    outputs = np.load(io.BytesIO(piece(plan.pieces - 1)))["outputs"]
    runs = design.Design(plan.case)
    assert len(plan.rounds) == rounds
    assert piece.cache_info().currsize == 1 + sum(runs.slots) * len(outputs)
    point = saltelli_points(tuple(runs.bounds()), 8, 3)[-1]
    alone = execution.run(runs.model, runs.case(point.tolist()).request.model_dump())
    assert outputs[-1] == read_output(alone, plan.case.request.output) > 0
