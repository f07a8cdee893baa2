"""The longest piece of each model's largest requests, and the worker's peak memory."""

import json
import subprocess
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

import numpy as np

from api_schemas.datasets import ReadOptions
from benchmarks import field, wind
from benchmarks.figure import Figure
from bluecrab.readers import read
from bluecrab.readers.dataset import Dataset
from tests.advice.test_piece_sizes import SOLVED, twenty_fleets
from tests.execution.test_cut_models import CENTURIES, grid, sweep
from tests.support.stocks import large

_MOST_SECONDS, _MOST_MB = 6, 500  # a job whose piece would take longer is refused
_ROWS = 200_000  # the most that a request may hold, though an uploaded table may have more
_FITTED = "8 places and 20 fleets, 1,000 draws"


class _Job(NamedTuple):
    model: str
    name: str
    request: dict[str, Any]
    pieces: str = "all"  # as `timed_worker` takes it
    finishes: bool = True
    dataset: Dataset | None = None


def _of_stocks(result: Path) -> Iterator[_Job]:
    """The fit is stopped after a step, which is enough for the others to run on."""
    stock = large(6, places=8, fleets=20) | {"draws": 1000}
    yield _Job("bay-fit", _FITTED, stock, "one of each")
    fit = read(result.read_bytes(), "fit", ReadOptions(), name="", max_unpacked_bytes=2**30).dataset
    on_it, given = partial(_Job, finishes=False, dataset=fit), {"fit": {"dataset": "given"}}
    many = given | {"replicates": 1000}
    yield on_it("fit-review", _FITTED, given | {"peels": 0}, "first")
    yield on_it("season-outlook", _FITTED, many | {"options": []}, "ends")
    yield on_it("reference-points", _FITTED, many, "ends")
    yield on_it("management", f"{_FITTED}, 100 years", many | {"years": 100}, "ends")

    fleets = {"baseline": twenty_fleets(), "replicates": 1000}
    landed = [{"fleet": f"f{at // 3}", "month": 4 + at % 3, "catch_lb": 2e5} for at in range(60)]
    outlook = partial(_Job, "season-outlook")
    yield outlook("20 fleets and their landings", fleets | {"options": [], "landings": landed})
    yield outlook("20 fleets' quotas solved", fleets | {"options": [SOLVED]}, "first", False)
    options = [{"name": str(at), "changes": [{"effort_multiplier": at / 50}]} for at in range(44)]
    yield outlook("20 fleets, 44 options", fleets | {"options": options, "replicates": 2})
    revised = {"year": 1991, "adult_females_millions": 200, "juveniles_millions": 300}
    refit = {"options": [], "survey": {"added_rows": [revised]}}
    yield outlook("the whole record fitted again", refit)
    yield _Job("reference-points", "1,000 draws", {"replicates": 1000, "effort_multipliers": [0]})
    quota = {"name": "a", "kind": "fixed-rules", "changes": [{"quota_lb": 1e7}]}
    century = {"years": 100, "procedures": [quota | {"baseline": twenty_fleets()}]}
    yield _Job("management", "20 fleets under a quota, 100 years", century, "first", False)
    rule = {"kind": "control-rule", "tune": {"vary": "rate", "low": 0.1, "high": 0.5}}
    rules = [rule | {"name": str(at)} for at in range(25)]
    worlds = ["base", "low recruitment", "high mortality", "warming"]
    tuned = {"procedures": rules, "operating_models": worlds, "years": 30}
    yield _Job("management", "25 rules tuned under 4 operating models", tuned, "first", False)
    fixed = [{"name": str(at), "kind": "fixed-rules"} for at in range(100)]
    tables = {"procedures": fixed, "years": 100, "replicates": 1}
    yield _Job("management", "100 procedures, 100 years", tables, "ends")
    varied = {
        "model": "season-outlook",
        "request": refit,
        "parameters": [{"path": "bay.male_effort", "low": 0.5, "high": 2}],
        "output": {"table": "summary", "column": "catch_lb"},
        "samples": 1024,
    }
    yield _Job("sensitivity", "3,072 outlooks, fitted again", varied, "ends", False)


def _of_studies() -> Iterator[_Job]:
    yield _Job("assessment", "301 years", {"survey": CENTURIES, "skill_years": 50}, "ends")
    crabs = {"males": 600_000, "females": 600_000, "years": 100, "replicates": 1}
    choosy = crabs | {"scenarios": [{"name": "a", "mate_choice": "size"}]}
    yield _Job("population", "1.2 million crabs, 100 years", choosy)
    yield _Job("sperm-limitation", "1.2 million crabs, 100 years", crabs, "ends", False)
    yield _Job("stage-dynamics", "366,000 rows", {"years": 1000, "rows_per_year": 366})
    yield _Job("stage-sweep", "100,000 points", sweep(316, 316), "first")
    pairs = [{"adults": 10 + at % 97, "juveniles": 20 + 7 * at % 131} for at in range(2000)]
    yield _Job("stock-recruit", "2,000 pairs", {"pairs": pairs})
    yield _Job("cohorts", "1,000 years", {"years": 1000})
    yield _Job("life-history", "10,000 points", grid(100), "ends")
    winds = {"wind": {"dataset": "given"}}
    yield _Job("wind-index", "a million readings", winds, dataset=wind.hourly_winds())


def _of_field_data() -> Iterator[_Job]:
    claws = {"x": "width_mm", "y": "claw_mm", "group": "site", "breakpoints": 3}
    tables: list[tuple[str, Any, int, dict[str, Any]]] = [
        ("juvenile-growth", field.juveniles, _ROWS, {}),
        ("growth-curve", field.known_ages, _ROWS, {}),
        ("size-modes", partial(field.cohorts, dates=400), _ROWS, {}),
        ("lipofuscin-age", field.known_ages, _ROWS, {}),
        ("size-structure", field.survey, _ROWS, {}),
        ("size-regression", field.survey, _ROWS, claws),
        ("reproductive-investment", field.spider_crabs, 125_000, {}),  # its result is then full
        ("sperm-counts", field.sperm_counts, _ROWS, {}),
    ]
    for model, simulate, rows, request in tables:
        columns = simulate(np.random.default_rng(0), rows)
        table = Dataset("table", {name: values.tolist() for name, values in columns.items()})
        yield _Job(model, f"{rows:,} rows", request | {"data": {"dataset": "given"}}, dataset=table)


def measure() -> Iterator[Figure]:
    command, pipe = [sys.executable, "-m", "benchmarks.timed_worker"], subprocess.PIPE
    with (
        TemporaryDirectory() as folder,
        subprocess.Popen(command, stdin=pipe, stdout=pipe, text=True) as worker,
    ):
        assert worker.stdin
        assert worker.stdout
        result, stored = Path(folder, "result.json"), Path(folder, "dataset.json")
        for jobs in (_of_stocks(result), _of_studies(), _of_field_data()):
            for model, name, request, pieces, finishes, dataset in jobs:
                job = {
                    "model": model,
                    "request": request | {"seed": 1},
                    "pieces": pieces,
                    "finishes": finishes,
                    "saves": model == "bay-fit" and str(result),
                    "datasets": {"given": [dataset.kind, str(stored)]} if dataset else {},
                }
                stored.write_bytes(dataset.to_json() if dataset else b"")
                print(json.dumps(job), file=worker.stdin, flush=True)
                seconds, peak_mb = json.loads(worker.stdout.readline())
                longest, label = max(seconds.values()), f"{model}, {name}"
                yield Figure(f"{label}: longest piece", longest, "s", at_most=_MOST_SECONDS)
                yield Figure(f"{label}: peak memory", peak_mb, "MB", at_most=_MOST_MB)
