"""Runs the model over Saltelli's design, and turns its outputs into Sobol indices."""

import dataclasses
import functools
import math
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from SALib.analyze.sobol import analyze
from SALib.sample.sobol import sample

from api_schemas.sensitivity import (
    IndexRow,
    Output,
    SampleRow,
    SensitivityRequest,
    SensitivityResult,
)
from bluecrab import execution
from bluecrab.common.arrays import Floats
from bluecrab.errors import InvalidRequest
from bluecrab.execution.pieces import Piece, PieceOutput, PieceOutputs
from bluecrab.inputs.case import Case
from bluecrab.models.sensitivity.design import Design
from bluecrab.models.sensitivity.output import read_output

_MOST_SAMPLES_SHOWN = 256
_WIDE_INTERVAL = 0.4
_ASSUMPTIONS = [
    "The parameters vary independently, and evenly over their ranges. The indices describe those "
    "ranges as much as the model: widen one, and its share grows.",
    "Every run has the same seed, so the model's own luck is held fixed rather than averaged out. "
    "With few replicates some of it shows as interaction.",
    "Intervals come from resampling the runs, and are on the wide side for a Sobol sequence.",
]


def run_piece(case: Case[SensitivityRequest], piece: Piece) -> PieceOutput:
    """Run the model at the points of the case's design that fall to `piece`."""
    design = case.once(Design)
    points = _points(case, design)[piece.share(design.runs)]
    return {
        "outputs": np.array([_run(design, point, case.request.output) for point in points.tolist()])
    }


def merge(case: Case[SensitivityRequest], pieces: PieceOutputs) -> SensitivityResult:
    """Estimate the Sobol indices from `pieces`, which hold the output of every run in order."""
    request, design = case.request, case.once(Design)
    names = [each.path for each in request.parameters]
    outputs = np.concatenate([piece["outputs"] for piece in pieces])
    known = outputs[~np.isnan(outputs)]
    undefined, warnings = len(outputs) - len(known), []
    # Only the first and last run of each sample are independent draws; the rest mix those two.
    independent = outputs.reshape(request.samples, -1)[:, [0, -1]]
    rows: list[IndexRow] = []
    if undefined:
        answer = f"There are no indices: {undefined:,} of {len(outputs):,} runs gave no output."
        warnings.append(
            "A run gives no output where the value is null, no row matches output.where, or the "
            "model refuses that combination of parameters. The samples table shows where."
        )
    elif np.ptp(independent) <= 1e-12 * np.abs(outputs).max():
        answer = f"There are no indices: the output stays at {outputs[0]:.6g} over these ranges."
    else:
        rows = list(indices(names, outputs, request.interval_level, case.seed))
        answer = _answer(rows)
        if max(row.high - row.low for row in rows) > _WIDE_INTERVAL:
            warnings.append("Some intervals are wide: raise samples before relying on the ranking.")
    scale = np.abs(known).max(initial=1.0)  # squares of a runaway output would overflow
    return SensitivityResult(
        answer=answer,
        assumptions=_ASSUMPTIONS,
        warnings=warnings,
        provenance=case.provenance,
        interval_level=request.interval_level,
        runs=len(outputs),
        undefined_runs=undefined,
        output_mean=(known / scale).mean() * scale if len(known) else None,
        output_sd=(known / scale).std(ddof=1) * scale if len(known) > 1 else None,
        indices=rows,
        samples=list(_samples(design, names, _points(case, design), outputs)),
    )


@functools.lru_cache(maxsize=2)  # each piece of a job needs the same ones
def saltelli_points(bounds: tuple[tuple[float, float], ...], samples: int, seed: int) -> Floats:
    problem = _problem([str(index) for index in range(len(bounds))]) | {"bounds": bounds}
    return np.asarray(sample(problem, samples, calc_second_order=False, seed=seed))


def indices(names: list[str], outputs: Floats, level: float, seed: int) -> Iterator[IndexRow]:
    found = analyze(
        _problem(names),
        outputs / np.abs(outputs).max(),
        calc_second_order=False,
        conf_level=level,
        seed=seed + 1,  # SALib takes a seed of 0 for none
    )
    for index, name in enumerate(names):
        for order, key in (("first", "S1"), ("total", "ST")):
            estimate, margin = found[key][index], found[f"{key}_conf"][index]
            yield IndexRow(
                parameter=name,
                order=order,  # type: ignore[arg-type]
                estimate=estimate,
                low=estimate - margin,
                high=estimate + margin,
            )


def _problem(names: list[str]) -> dict[str, Any]:
    return {"num_vars": len(names), "names": names}


def _points(case: Case[SensitivityRequest], design: Design) -> Floats:
    return saltelli_points(tuple(design.bounds()), case.request.samples, case.seed)


def _run(design: Design, point: Sequence[float], output: Output) -> float:
    try:
        case = design.case(design.rounded(point))
        case = dataclasses.replace(case, request=design.model.check(case))
    except InvalidRequest:
        return math.nan
    result = execution.run_whole(design.model, execution.Plan.of(design.model, case))
    return read_output(result, output)


def _samples(
    design: Design, names: list[str], points: Floats, outputs: Floats
) -> Iterator[SampleRow]:
    for number, run in enumerate(range(0, len(outputs), len(names) + 2)[:_MOST_SAMPLES_SHOWN], 1):
        output = None if np.isnan(outputs[run]) else outputs[run]
        for name, value in zip(names, design.rounded(points[run].tolist()), strict=True):
            yield SampleRow(sample=number, parameter=name, value=value, output=output)


def _answer(rows: list[IndexRow]) -> str:
    ranked = sorted((row for row in rows if row.order == "total"), key=lambda row: -row.estimate)
    shares = [
        f"{row.parameter} {row.estimate:z.2f} ({row.low:z.2f} to {row.high:z.2f})"
        for row in ranked[:3]
    ]
    return f"The output depends most on {ranked[0].parameter}. Total indices: {'; '.join(shares)}."
