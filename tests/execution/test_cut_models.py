"""The models that are cut only when they are large, and the storing of a long result."""

import dataclasses
import gzip

import pytest
from pydantic_core import to_json

from bluecrab import execution
from bluecrab.catalogue import MODELS
from bluecrab.errors import InvalidRequest
from bluecrab.execution.limits import Limits
from bluecrab.readers.dataset import Dataset
from bluecrab.studies.population import simulate

COUNTS = {"adult_females_millions": 100, "juveniles_millions": 200, "female_exploitation": 0.2}
CENTURIES = {"rows": [{"year": year, **COUNTS} for year in range(1900, 2201)]}
SAMPLES = [{"width_mm": 50, "date": f"{1800 + at % 200}-06-01"} for at in range(4000)]


def plan_of(name, request):
    body = request | {"seed": 1}
    return execution.prepare(MODELS[name], body, find_dataset={}.get, limits=Limits())


def sweep(x, y):
    predators = {"parameter": "predation.predators", "start": 0, "stop": 200, "points": y}
    return {"predation": {"form": "sigmoid"}, "x": {"points": x}, "y": predators}


def grid(points):
    axes = {
        "molt_survival": [0.5 + at / 250 for at in range(points)],
        "intermolt_survival_days": [300 + at for at in range(points)],
    }
    return {"grid": axes}


def claws(crabs, groups):
    rows = [
        {
            "site": f"s{at % groups}",
            "width_mm": 20 + at % 150,
            "claw_mm": max(at % 150, 30) + at % 7,
        }
        for at in range(crabs)
    ]
    lines = {"x": "width_mm", "y": "claw_mm", "group": "site", "breakpoints": 3}
    return lines | {"data": {"rows": rows}}


@pytest.mark.parametrize(
    ("name", "asked", "fewest"),
    [
        ("assessment", {"survey": CENTURIES, "skill_years": 50}, 20),
        ("stage-sweep", sweep(316, 316), 30),
        ("stage-sweep", sweep(2, 2000), 30),
        ("life-history", grid(100), 3),
        ("size-modes", {"data": {"rows": SAMPLES}, "modes": 10}, 20),
        ("size-regression", claws(2000, groups=50), 5),
    ],
)
def test_a_large_request_has_many_pieces_and_the_default_has_none(name, asked, fewest):
    assert plan_of(name, asked).pieces >= fewest
    assert not plan_of(name, {}).pieces


@pytest.mark.parametrize(
    ("name", "asked"),
    [
        ("assessment", {"year": 1997, "skill_years": 5}),
        ("stage-sweep", sweep(5, 4)),
        ("life-history", grid(3)),
        ("size-modes", {"modes": 4}),
        ("size-regression", claws(60, groups=2) | {"breakpoints": 2}),
    ],
)
def test_the_result_is_the_same_however_the_work_is_cut(name, asked):
    model, whole = MODELS[name], plan_of(name, asked)
    plan = dataclasses.replace(whole, size=dataclasses.replace(whole.size, rounds=(7,)))
    outputs = (execution.run_piece(model, plan, index=at, read_output=bytes) for at in range(7))
    assert execution.finish(model, plan, outputs) == execution.run_whole(model, whole)


@pytest.mark.parametrize("mate_choice", ["random", "size", "history"])
def test_leaving_out_the_dead_crabs_changes_no_result(mate_choice, monkeypatch):
    scenario = {"name": "a", "mate_choice": mate_choice}
    request = {"years": 4, "replicates": 1, "seed": 1, "scenarios": [scenario]}
    request["biology"] = {"natural_mortality": 1.5}
    whole = execution.run(MODELS["population"], request)
    monkeypatch.setattr(simulate, "_YEARS_WITH_THE_DEAD", 1)
    assert execution.run(MODELS["population"], request) == whole


def test_a_long_table_is_stored_as_its_whole_json():
    result = execution.run(MODELS["stage-dynamics"], {"years": 30, "rows_per_year": 366})
    assert len(result.trajectory) > 10_000
    assert gzip.decompress(execution.gzipped(result)) == to_json(result)


def test_one_sample_of_many_crabs_is_not_cut():
    assert not plan_of("size-modes", {"data": {"rows": [{"width_mm": 50}] * 4000}}).pieces


def table_of(rows, columns):
    names = ["width_mm", "claw_mm", *map(str, range(columns - 2))]
    return Dataset("table", {name: [50.0] * rows for name in names})


GIVEN = {"data": {"dataset": "given"}}
HARDY = {"males": 600_000, "females": 600_000, "years": 100, "replicates": 1}
CHOOSY = HARDY | {"scenarios": [{"name": "a", "mate_choice": "size"}]}


@pytest.mark.parametrize("shape", [(300_000, 2), (250_001, 5), (120_000, 30)])
@pytest.mark.parametrize(
    ("name", "asked"),
    [
        ("growth-curve", GIVEN),
        ("size-modes", GIVEN),
        ("size-regression", GIVEN | {"x": "width_mm", "y": "claw_mm"}),
        ("population", HARDY | {"biology": {"natural_mortality": 0.01}}),
        ("population", CHOOSY | {"biology": {"natural_mortality": 0.4}}),
    ],
)
def test_what_cannot_be_cut_short_is_refused(name, asked, shape):
    found = {"given": table_of(*shape)}.get
    with pytest.raises(InvalidRequest, match="BLUECRAB_MAX_PIECE_WORK"):
        execution.prepare(MODELS[name], asked, find_dataset=found, limits=Limits())


def test_as_many_crabs_are_taken_if_they_die_as_crabs_do():
    assert plan_of("population", CHOOSY).size.crabs == 1_200_000
