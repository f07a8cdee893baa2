"""Makes each refit of a review, a few steps at a time."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from api_schemas.advice.fit_review import FitReviewRequest
from bluecrab.advice.fit import estimates, simulated
from bluecrab.advice.fit.observations import MEASURES, in_order
from bluecrab.advice.fit.pieces import as_problem
from bluecrab.advice.fit.preparation import GROWTHS, scans_growth
from bluecrab.advice.fit.problem import Problem, to_scale
from bluecrab.advice.fit.search import NEAR_ENOUGH, Search, jitter
from bluecrab.advice.review import hindcast, profiles
from bluecrab.advice.review.plan import WHOLE, Plan, Refit
from bluecrab.advice.setting.fit import Fit
from bluecrab.arrays import Floats
from bluecrab.execution.pieces import Piece, PieceOutput
from bluecrab.inputs.case import Case

_ARRIVED = 0.02  # a squared distance from the best fit, in standard deviations
_JITTERS, _SELF_TESTS = 1, 2  # streams of random numbers


class _Task(NamedTuple):
    problem: Problem
    start: Callable[[], Search]
    fits_errors: bool = True

    truth: Floats | None = None
    """The point from which its record was simulated."""


def run_piece(case: Case[FitReviewRequest], piece: Piece) -> PieceOutput:
    """A refit's output is its search. The piece after it settles adds what the result needs."""
    plan = case.once(Plan.of)
    stage, turn, refit = list(plan.pieces)[piece.index]
    if refit.kind == "draws":
        own = slice(refit.number, refit.number + plan.costs.draws_a_piece(1))
        drawn = (
            {name: x[own] for name, x in each.items()}
            for each in (plan.fit.values, plan.fit.yearly)
        )
        paths = estimates.paths(as_problem(plan.whole).replay, *drawn)
        return {"has_converged": np.array(True), "paths": paths}
    last = piece.earlier[piece.index - piece.pieces_in_round] if turn else None
    has_settled = last is not None and bool(last["has_converged"])
    if last and ("paths" in last or "has_failed" in last or (has_settled and refit.kind == "scan")):
        return last
    ends = plan.last_pieces
    try:
        task = _task(case, refit, lambda other: piece.earlier[ends[other]])
        search = (task.start() if last is None else Search.resumed(last)).go_on(
            task.problem,
            stage.steps[turn],
            fits_errors=task.fits_errors,
            near_enough=NEAR_ENOUGH if refit.kind == "scan" else _ARRIVED,
        )
        output = search._asdict()
        if has_settled:
            output |= _findings(case, refit, task, search)
    except np.linalg.LinAlgError:  # the search strayed to where no stock can live
        if refit == WHOLE:
            raise
        output = {"has_converged": False, "has_failed": True}
    return {name: np.asarray(each) for name, each in output.items()}


def _task(
    case: Case[FitReviewRequest], refit: Refit, ended: Callable[[Refit], PieceOutput]
) -> _Task:
    plan = case.once(Plan.of)
    record = plan.record_for(refit)
    problem = as_problem(record)

    # A peel is given its own record and nothing else, so no later row can reach it.
    if refit.kind == "scan":
        return _Task(problem, lambda: Search.at_growth(problem, refit.growth), fits_errors=False)
    if refit.kind == "peel":
        scans = [Refit("scan", refit.number, each) for each in GROWTHS if scans_growth(record)]
        scanned = [Search.resumed(x) for x in map(ended, scans) if "has_failed" not in x]
        return _Task(problem, lambda: Search.from_best(problem, scanned))

    if refit == Refit("bridge", 0) and (earlier := plan.earlier):
        if not earlier.yearly:  # release 0.2.0 kept only lasting values, so those are held
            held = {name: np.median(x, keepdims=True) for name, x in earlier.values.items()}
            problem = replace(problem, held=held)
        return _Task(problem, lambda: _amid(problem, earlier), fits_errors=bool(earlier.yearly))
    if refit.kind in ("whole", "bridge"):
        return _Task(problem, lambda: _amid(problem, plan.fit))

    best = Search.resumed(ended(WHOLE))._replace(has_converged=False)
    if refit.kind == "jitter":
        deviates = jitter(problem, np.random.default_rng([case.seed, _JITTERS, refit.number]))
        return _Task(problem, lambda: Search(problem.first_point(deviates), best.errors), False)
    if refit.kind == "self-test":
        random = np.random.default_rng([case.seed, _SELF_TESTS, refit.number])
        truth = simulated.possible_stock(problem, best.point, best.errors, random)
        rows = [row for row in record.rows if row.series.measure not in MEASURES]
        rows += [
            *problem.figures.closures,
            *simulated.recorded(problem, truth, best.errors, random),
        ]
        again = replace(problem, rows=in_order(set(rows)))
        again.usual_log_eggs = problem.usual_log_eggs
        errors = dict(zip(problem.error_names, best.errors, strict=True))
        start = Search(truth, np.array([errors[name] for name in again.error_names]))
        return _Task(again, lambda: start, truth=truth)
    assert refit.kind != "draws"
    share = refit.number / case.request.profile_points
    held_at = profiles.holding(problem, refit.kind, best.point, share, plan.fit)
    return _Task(held_at, lambda: best, fits_errors=False)


def _amid(problem: Problem, fit: Fit) -> Search:
    """The middle of a fit's draws, for each value that the problem shares with it."""
    point, errors, _ = Search.start(problem)
    for at, (name, unknown) in enumerate(problem.free.items()):
        if name in fit.values:
            point[at] = np.median(to_scale(unknown, fit.values[name])).clip(-30, 30)
    turns = (np.array(problem.years) - fit.first_year).clip(0, len(fit.years) - 1)
    yearly = problem.from_kept(fit.values, fit.yearly) if fit.yearly else {}
    for name in yearly.keys() & problem.design.yearly:
        point[problem.columns(name)] = np.median(yearly[name][:, turns], axis=0)
    for at, name in enumerate(problem.error_names):
        if name in fit.values:
            errors[at] = np.median(fit.values[name])
    return Search(point, errors)


def _findings(
    case: Case[FitReviewRequest], refit: Refit, task: _Task, search: Search
) -> dict[str, Floats]:
    plan, problem = case.once(Plan.of), task.problem
    points = np.array([search.point] if task.truth is None else [search.point, task.truth])
    found = {"paths": estimates.paths(problem.replay, *problem.unpack(points))}
    if refit.kind == "peel":
        found["forecasts"] = hindcast.forecasts(problem, search, plan.whole.rows)
    else:
        [misfits] = problem.misfits(search.point[None])
        found["residuals"] = problem.layout.standardized(misfits, search.errors)
    return found
