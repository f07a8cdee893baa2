"""Runs the model over Saltelli's design, and turns its outputs into Sobol indices."""

import functools
from collections.abc import Iterator

import numpy as np
from scipy.stats import norm, qmc

from api_schemas.advice.sensitivity import (
    IndexRow,
    Output,
    SampleRow,
    SensitivityRequest,
    SensitivityResult,
)
from bluecrab.advice.sensitivity.design import Design
from bluecrab.advice.sensitivity.runs import run_share
from bluecrab.arrays import Floats
from bluecrab.execution.pieces import Piece, PieceOutput, PieceOutputs
from bluecrab.export.plain_names import cell_in_words
from bluecrab.inputs.case import Case
from bluecrab.sentences import significant

_MOST_SAMPLES_SHOWN = 256
_RESAMPLES = 100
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
    return run_share(case, _points(case, case.once(Design)), piece)


def merge(case: Case[SensitivityRequest], pieces: PieceOutputs) -> SensitivityResult:
    """Estimate the Sobol indices from `pieces`, which hold the output of every run in order.

    An index is the share of the output's variance that is due to one parameter. It needs every run
    of the design. If a run gave no output, or the output never varies, there are no indices and the
    answer says why.

    Returns:
        Each parameter's indices with their intervals, and the sampled values and outputs.
    """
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
        answer = _answer(request.output, outputs, rows)
        if max(row.high - row.low for row in rows) > _WIDE_INTERVAL:
            warnings.append("Some intervals are wide: raise samples before relying on the ranking.")
    scale = np.abs(known).max(initial=1.0)  # squares of a runaway output would overflow
    return SensitivityResult(
        answer=" ".join([*design.caveats(), answer]),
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
    """Saltelli's design, a row for each run.

    A sample is two independent points, A and B. Its runs are A, then A with each parameter in turn
    taken from B, then B.
    """
    count, (low, high) = len(bounds), np.array(bounds).T
    draws = qmc.Sobol(2 * count, seed=seed).random(samples)
    from_b = np.vstack([np.zeros(count), np.eye(count), np.ones(count)]).astype(bool)
    points = np.where(from_b, draws[:, None, count:], draws[:, None, :count])
    return np.asarray(points.reshape(-1, count) * (high - low) + low)


def indices(names: list[str], outputs: Floats, level: float, seed: int) -> Iterator[IndexRow]:
    """Each parameter's two indices, with normal intervals from a bootstrap of the samples."""
    outputs = outputs / np.abs(outputs).max()  # squares of a runaway output would overflow
    runs = ((outputs - outputs.mean()) / outputs.std()).reshape(-1, len(names) + 2).T
    samples = runs.shape[1]
    resampled = np.random.default_rng(seed + 1).integers(samples, size=(samples, _RESAMPLES))
    for name, mixed in zip(names, runs[1:-1], strict=True):
        three = np.array([runs[0], mixed, runs[-1]])
        estimates, replicates = _first_and_total(three), _first_and_total(three[:, resampled])
        margins = norm.ppf(0.5 + level / 2) * replicates.std(axis=1, ddof=1)
        for order, estimate, margin in zip(("first", "total"), estimates, margins, strict=True):
            yield IndexRow(
                parameter=name,
                order=order,  # type: ignore[arg-type]
                estimate=estimate,
                low=estimate - margin,
                high=estimate + margin,
            )


# scipy.stats.sobol_indices is not used: its estimator differs, and would move results.
def _first_and_total(outputs: Floats) -> Floats:
    """The estimators of Saltelli et al. (2010), from the outputs at A, at the mixed point and at B.

    Outputs that do not vary, as can happen in a resample, have indices of 0.
    """
    a, mixed, b = outputs
    variance = np.concatenate([a, b]).var(axis=0)
    parts = np.array([(b * (mixed - a)).mean(axis=0), ((a - mixed) ** 2).mean(axis=0) / 2])
    varies = variance > np.finfo(float).eps
    return np.asarray(np.divide(parts, variance, out=np.zeros_like(parts), where=varies))


def _points(case: Case[SensitivityRequest], design: Design) -> Floats:
    return saltelli_points(tuple(design.bounds()), case.request.samples, case.seed)


def _samples(
    design: Design, names: list[str], points: Floats, outputs: Floats
) -> Iterator[SampleRow]:
    for number, run in enumerate(range(0, len(outputs), len(names) + 2)[:_MOST_SAMPLES_SHOWN], 1):
        output = None if np.isnan(outputs[run]) else outputs[run]
        for name, value in zip(names, design.rounded(points[run].tolist()), strict=True):
            yield SampleRow(sample=number, parameter=name, value=value, output=output)


def _answer(output: Output, outputs: Floats, rows: list[IndexRow]) -> str:
    ranked = sorted((row for row in rows if row.order == "total"), key=lambda row: -row.estimate)
    # An estimate of a share can stray outside 0 to 1, which the share itself cannot.
    shares = [
        "{} {:.0%} ({:.0%} to {:.0%})".format(
            row.parameter, *np.clip([row.estimate, row.low, row.high], 0, 1)
        )
        for row in ranked[:3]
    ]
    first, *rest = ranked
    lead = f"It depends most on {first.parameter}"
    if rest and rest[0].high > first.low:
        lead += f", though these runs cannot surely rank it above {rest[0].parameter}"
    picked = ", ".join(f"{name} {cell_in_words(name, str(x))}" for name, x in output.where.items())
    return (
        f"Over the ranges given, {output.column}{f' for {picked}' * bool(picked)} runs from "
        f"{significant(outputs.min(), 3)} to {significant(outputs.max(), 3)}. {lead}. The shares "
        f"of its variance, with interactions, are: {'; '.join(shares)}."
    )
