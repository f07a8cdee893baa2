"""A made-up model that can be held, or made to go wrong, at a chosen step.

A step is a piece's index, and the merge is step `pieces`. It lets a test put a fault exactly
where it is wanted, with no hook in the product.
"""

import os
import time
from pathlib import Path
from typing import Literal

import numpy as np

from api_schemas.base import Request, Result, column, row
from api_schemas.datasets import DatasetSource
from bluecrab import execution
from bluecrab.execution.limits import Limits
from bluecrab.execution.model import Example, Model, Science, Size
from tests.support.waiting import wait_until


class TableSource(DatasetSource):
    kind = "table"


class ProbeRequest(Request):
    pieces: int = 1
    rounds: list[int] | None = None  # in place of one round of `pieces`
    step: int = 0
    other_step: int | None = None
    trouble: Literal["hold", "raise", "die"] | None = None
    gate: str = ""
    piece_seconds: float = 0
    table: TableSource = TableSource()


@row
class Draw:
    piece: int = column("The piece that drew it.")
    value: float = column("A seeded draw.")


class ProbeResult(Result):
    draws: list[Draw]
    blas_threads: str | None = column("The limit in the process that merged.")


def run_piece(case, piece):
    index = piece.index
    _make_trouble(case.request, index)
    time.sleep(case.request.piece_seconds)
    values = np.random.default_rng([case.seed, index]).random(3)
    earlier = sum(output["values"] for output in piece.earlier)
    return {"piece": np.array(index), "values": (values + earlier) % 1}


def rounds_of(request):
    return tuple(request.rounds or [request.pieces])


def merge(case, pieces):
    draws = []
    for piece in pieces:
        draws += [Draw(piece=int(piece["piece"]), value=value) for value in piece["values"]]
        if piece["piece"] == 0:  # midway, with outputs still to be read
            _make_trouble(case.request, sum(rounds_of(case.request)))
    table = case.dataset(case.request.table)
    return ProbeResult(
        answer=f"The table has {table.row_count} rows." if table else "There is no table.",
        assumptions=[],
        warnings=[],
        provenance=case.provenance,
        draws=draws,
        blas_threads=os.environ.get("OPENBLAS_NUM_THREADS"),
    )


def _make_trouble(request, step):
    if step not in (request.step, request.other_step):
        return
    if request.trouble == "raise":
        raise ZeroDivisionError("a secret of the worker's")
    if request.trouble == "die":
        os.kill(os.getpid(), 9)  # SIGKILL, which has no name on Windows
    if request.trouble == "hold":
        Path(request.gate, str(os.getpid())).touch()
        while not Path(request.gate, "open").exists():
            time.sleep(0.01)


PROBE = Model(
    name="probe",
    title="A probe",
    description="For tests.",
    source="Made up.",
    request=ProbeRequest,
    result=ProbeResult,
    examples=[Example("plain", "Nothing goes wrong.", {})],
    size=lambda case: Size(rounds=rounds_of(case.request)),
    science=lambda: Science(run_piece=run_piece, finish=merge),
    headline_tables=("draws",),
)


class Gate:
    """Holds every worker that reaches one step of a job of four pieces, until it is opened."""

    def __init__(self, folder, step="piece"):
        self.folder = folder
        folder.mkdir()
        hold = {"trouble": "hold", "gate": str(folder), "step": {"piece": 1, "merge": 4}[step]}
        self.request = {"seed": 7, "pieces": 4, **hold}
        self._seen = set()

    def next_worker(self):
        """The pid of the next process to be held."""
        marks = wait_until(lambda: set(self.folder.iterdir()) - self._seen, what="a held worker")
        self._seen.add(mark := min(marks))
        return int(mark.name)

    def open(self):
        (self.folder / "open").touch()


def plan(*datasets, **request):
    return execution.prepare(
        PROBE, request, find_dataset={each.id: each for each in datasets}.get, limits=Limits()
    )


def undisturbed(request):
    """The table that the request gives in one process, with no trouble."""
    return execution.run(PROBE, request | {"trouble": None}).model_dump(mode="json")["draws"]
