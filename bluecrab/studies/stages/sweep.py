"""`stage-sweep`: equilibria over a grid, and the places where their number changes."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from api_schemas.studies.stage_sweep import (
    Axis,
    Fold,
    GridPoint,
    Place,
    StageSweepRequest,
    StageSweepResult,
    SweptEquilibrium,
)
from bluecrab.execution.pieces import Piece, PieceOutput, PieceOutputs, packed_rows, unpacked_rows
from bluecrab.inputs.case import Case
from bluecrab.studies.stages.equations import ASSUMPTIONS, Stages
from bluecrab.studies.stages.equilibria import SteadyState, equilibria

_HALVINGS = 24  # places a change to within a ten-millionth of the grid's step


@dataclass(frozen=True)
class _Solved:
    x: float
    stages: Stages
    states: list[SteadyState]

    @property
    def positive(self) -> list[SteadyState]:
        return [state for state in self.states if state.adults > 0]

    @property
    def extinction_stable(self) -> bool:
        return any(state.stable and state.adults == 0 for state in self.states)


def run_piece(case: Case[StageSweepRequest], piece: Piece) -> PieceOutput:
    """Find the equilibria along some of the grid's lines, and the folds between them.

    A fold is a place where two equilibria meet and vanish, so that a small change can make the
    stock collapse. Where neighbouring points along x differ, the gap between them is halved again
    and again to find the fold, or the boundary at which extinction becomes stable.
    """
    request = case.request
    ys = list(dict.fromkeys(_values(request.y))) if request.y else [None]
    grid, folds, boundaries = [], [], []
    states: list[SweptEquilibrium] = []
    for y in (ys[at] for at in piece.share(len(ys))):
        stages = Stages(request)
        if request.y and y is not None:
            stages = stages.with_value(request.y.parameter, y)
        line = [_solve(stages, request.x, x) for x in _values(request.x)]
        for point in line:
            grid.append(_grid_point(point, y))
            states += _equilibrium_rows(point, y)
        for neighbours in pairwise(line):
            for left, right in _changes(request.x, *neighbours, halvings=_HALVINGS):
                if left.extinction_stable != right.extinction_stable:
                    boundaries.append(Place(x=(left.x + right.x) / 2, y=y))
                elif abs(len(left.positive) - len(right.positive)) == 2:
                    folds.append(_fold(left, right, y))
    tables: dict[str, list[Any]] = {
        "grid": grid,
        "folds": folds,
        "boundaries": boundaries,
        "states": states,
    }
    return {name: packed_rows(rows) for name, rows in tables.items()}


def finish(case: Case[StageSweepRequest], outputs: PieceOutputs) -> StageSweepResult:
    """Join the lines into the grid, with its equilibria, folds and extinction boundaries."""
    request, pieces = case.request, list(outputs)
    grid = unpacked_rows(GridPoint, (each["grid"] for each in pieces))
    folds = unpacked_rows(Fold, (each["folds"] for each in pieces))
    boundaries = unpacked_rows(Place, (each["boundaries"] for each in pieces))
    return StageSweepResult(
        answer=_answer(request, grid, folds, boundaries),
        assumptions=[
            *ASSUMPTIONS,
            "Folds are sought along x, between neighbouring points that differ in their number of "
            "equilibria. A bistable band narrower than one step can be missed.",
        ],
        warnings=list(Stages(request).warnings()),
        provenance=case.provenance,
        x_parameter=request.x.parameter,
        y_parameter=request.y.parameter if request.y else None,
        folds=folds,
        extinction_boundaries=boundaries,
        grid=grid,
        equilibria=unpacked_rows(SweptEquilibrium, (each["states"] for each in pieces)),
    )


def _values(axis: Axis) -> list[float]:
    space = np.geomspace if axis.scale == "log" else np.linspace
    return [float(value) for value in space(axis.start, axis.stop, axis.points)]


def _solve(stages: Stages, axis: Axis, x: float) -> _Solved:
    stages = stages.with_value(axis.parameter, x)
    return _Solved(x, stages, equilibria(stages))


def _changes(
    axis: Axis, left: _Solved, right: _Solved, halvings: int
) -> Iterator[tuple[_Solved, _Solved]]:
    """Close in on each change in the equilibria between two points, and yield its two sides."""
    if [state.stable for state in left.states] == [state.stable for state in right.states]:
        return
    if halvings == 0:
        yield left, right
        return
    middle = _solve(left.stages, axis, (left.x + right.x) / 2)
    yield from _changes(axis, left, middle, halvings - 1)
    yield from _changes(axis, middle, right, halvings - 1)


def _fold(left: _Solved, right: _Solved, y: float | None) -> Fold:
    """On the side that still has them, the two that are about to meet are the closest pair."""
    states = max(left.positive, right.positive, key=len)
    low, high = min(pairwise(states), key=lambda pair: pair[1].adults / pair[0].adults)
    return Fold(
        x=(left.x + right.x) / 2,
        y=y,
        juveniles=(low.juveniles + high.juveniles) / 2,
        adults=(low.adults + high.adults) / 2,
    )


def _grid_point(point: _Solved, y: float | None) -> GridPoint:
    return GridPoint(
        x=point.x,
        y=y,
        positive_equilibria=len(point.positive),
        stable_positive_equilibria=sum(state.stable for state in point.positive),
        extinction_stable=point.extinction_stable,
        bistable=sum(state.stable for state in point.states) > 1,
    )


def _equilibrium_rows(point: _Solved, y: float | None) -> Iterator[SweptEquilibrium]:
    for state in point.states:
        columns = point.stages.columns(state.juveniles, state.adults)
        yield SweptEquilibrium(x=point.x, y=y, stable=state.stable, **columns)


def _answer(
    request: StageSweepRequest, grid: list[GridPoint], folds: list[Fold], boundaries: list[Place]
) -> str:
    bistable = [point for point in grid if point.bistable]
    if bistable:
        spans = [_span(request.x, [point.x for point in bistable])]
        if request.y:
            spans.append(_span(request.y, [point.y for point in bistable if point.y is not None]))
        one_extinct = sum(point.extinction_stable for point in bistable)
        answer = (
            f"Two stable states exist at {len(bistable):,} of {len(grid):,} points, with "
            f"{' and '.join(spans)}; extinction is one of the two at {one_extinct:,}"
        )
    else:
        answer = f"None of the {len(grid):,} points has two stable states"
    doomed = sum(point.extinction_stable and not point.positive_equilibria for point in grid)
    answer += f", and at {doomed:,} the stock dies out from any start." if doomed else "."
    places = [f"a fold at {fold.x:.5g}" for fold in folds]
    places += [f"a change in the stability of extinction at {each.x:.5g}" for each in boundaries]
    if places and not request.y:
        answer += f" Along {request.x.parameter} there is {' and '.join(places)}."
    return answer


def _span(axis: Axis, values: list[float]) -> str:
    return f"{axis.parameter} from {min(values):.4g} to {max(values):.4g}"
