"""The two stages through time."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
from scipy.integrate import LSODA

from api_schemas.studies.stage_dynamics import StageDynamicsRequest, TrajectoryPoint
from bluecrab.arrays import Floats
from bluecrab.studies.stages.equations import Stages
from bluecrab.studies.stages.equilibria import ADULTS

_MOST_STEPS = 200_000


def trajectory(request: StageDynamicsRequest) -> Iterator[TrajectoryPoint]:
    """It ends early if the stock outgrows all meaning, or is too stiff to follow."""
    assert request.fishing.rate is not None
    rates = {request.start_year: request.fishing.rate}
    rates |= {change.year: change.rate for change in request.fishing.changes}
    last_year = request.start_year + request.years
    state = np.array([request.initial_juveniles, request.initial_adults], dtype=float)
    steps = 0
    for start, end in pairwise([*rates, last_year]):
        stages = Stages(request).with_value("fishing.rate", rates[start])
        count = (end - start) * request.rows_per_year + (end == last_year)
        times = np.arange(count) / request.rows_per_year
        solver, reported = _solver(stages, state, end - start), 1
        yield from _points(stages, np.array([start]), state[:, None])
        while solver.status == "running":
            solver.step()
            steps += 1
            if solver.status == "failed" or steps > _MOST_STEPS or not solver.y.max() < ADULTS[-1]:
                return
            passed = int(np.searchsorted(times, solver.t, side="right"))
            if passed > reported:
                due = times[reported:passed]
                yield from _points(stages, start + due, solver.dense_output()(due))
            reported = passed
        state = np.maximum(solver.y, 0)


def _solver(stages: Stages, state: Floats, years: int) -> LSODA:
    def change(time: float, state: Floats) -> tuple[float, float]:
        juveniles, adults = state.tolist()
        return stages.change(float(juveniles), float(adults))

    def jacobian(time: float, state: Floats) -> Floats:
        return stages.jacobian(*state.tolist())

    # The absolute tolerance is tiny so that a stock fished almost to nothing recovers on time.
    return LSODA(change, 0, state, years, first_step=1e-9, rtol=1e-9, atol=1e-24, jac=jacobian)


def _points(stages: Stages, years: Floats, states: Floats) -> Iterator[TrajectoryPoint]:
    rate = stages.request.fishing.rate
    assert rate is not None
    for year, *state in zip(years.tolist(), *np.maximum(states, 0).tolist(), strict=True):
        yield TrajectoryPoint(year=year, fishing_rate=rate, **stages.columns(*state))
