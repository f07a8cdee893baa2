"""The rounds of a fit: a scan of growth, two searches, the choice between them, and the draws."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from api_schemas.advice.bay import Bay, BayBiology
from api_schemas.advice.bay_fit import BayFitRequest
from bluecrab.advice.fit import estimates
from bluecrab.advice.fit.biology import constants_of
from bluecrab.advice.fit.preparation import (
    GROWTHS,
    STARTS,
    best_piece,
    growth_rounds,
    steps_a_round,
)
from bluecrab.advice.fit.problem import Problem
from bluecrab.advice.fit.record import Record
from bluecrab.advice.fit.search import NEAR_ENOUGH, Search, errors_at, jitter, sums_of_squares
from bluecrab.arrays import Floats
from bluecrab.execution.pieces import Piece, PieceOutput
from bluecrab.inputs.case import Case
from bluecrab.statistics import least_squares
from bluecrab.statistics.draws import paired_deviates


class Best(NamedTuple):
    point: Floats
    errors: Floats
    slopes: Floats
    misfits: Floats
    error_covariance: Floats
    has_converged: NDArray[Any]  # [start]

    apart: Floats
    """[unknown]: how far apart the searches ended, in standard deviations of the posterior."""

    growths: Floats
    """[start, 2]: the speed of molting and the sum of squares at which each of `GROWTHS` ended."""


class Drawn(NamedTuple):
    """By draw, on a first axis."""

    points: Floats
    errors: Floats
    distance: Floats
    amounts: Floats
    pattern_shares: Floats
    yearly: Floats  # [draw, what, year], as `estimates.by_year` gives them


def problem_of(case: Case[BayFitRequest]) -> Problem:
    return as_problem(case.once(Record.of))


def as_problem(record: Record) -> Problem:
    constants = constants_of(record.design, BayBiology(), Bay())
    return Problem(record.design, constants, record.climate, record.rows, record.years)


def run_piece(case: Case[BayFitRequest], piece: Piece) -> PieceOutput:
    scans, best_at = len(GROWTHS) * growth_rounds(case), best_piece(case)
    is_first = piece.index < len(GROWTHS) if piece.index < scans else piece.index < scans + STARTS
    last = None
    if piece.index < best_at and not is_first:
        last = piece.earlier[piece.index - piece.pieces_in_round]
        if last["has_converged"]:
            return last
    problem = case.once(problem_of)
    ends = range(max(scans - len(GROWTHS), 0), scans) if piece.index >= scans else ()
    scanned = [Search.resumed(piece.earlier[at]) for at in ends]
    if piece.index > best_at:
        best = Best(**piece.earlier[best_at])
        return _drawn(problem, best, case.seed, piece.share(case.request.draws))._asdict()
    if piece.index == best_at:
        searches = [Search.resumed(each) for each in piece.earlier[-STARTS:]]
        return _best(problem, searches, scanned)._asdict()
    search = (
        _start(problem, piece, scans, scanned, case.seed) if last is None else Search.resumed(last)
    )
    steps = steps_a_round(case)
    if piece.index < scans:
        found = search.go_on(problem, steps, fits_errors=False, near_enough=NEAR_ENOUGH)
    else:
        found = search.go_on(problem, steps)
    return {name: np.asarray(each) for name, each in found._asdict().items()}


def _start(problem: Problem, piece: Piece, scans: int, scanned: list[Search], seed: int) -> Search:
    """The first search is the same whatever the seed. The second shares only its growth."""
    if piece.index < scans:
        return Search.at_growth(problem, GROWTHS[piece.index])
    if piece.index == scans:
        return Search.from_best(problem, scanned)
    deviates = jitter(problem, np.random.default_rng([seed, 0]))
    if scanned:
        growth, prior = list(problem.free).index("molt_speed"), problem.free["molt_speed"]
        log_speed = Search.from_best(problem, scanned).point[growth]
        deviates[growth] = (log_speed - np.log(prior.median)) / min(prior.log_sd, 1)
    return Search.start(problem, deviates)


def _best(problem: Problem, searches: list[Search], scanned: list[Search]) -> Best:
    """The first search's, unless the other's is clearly better."""
    layout, (first, second) = problem.layout, searches
    best = second if np.diff(sums_of_squares(problem, searches))[0] < -1 else first
    growths = np.zeros((0, 2))
    if scanned:
        speeds = problem.unpack(np.array([each.point for each in scanned]))[0]["molt_speed"]
        growths = np.column_stack([speeds, sums_of_squares(problem, scanned)])
    misfits, slopes = problem.linearised(best.point)
    covariance = np.linalg.inv(least_squares.curvature(layout.scaled(slopes, best.errors)))
    return Best(
        point=best.point,
        errors=best.errors,
        slopes=slopes,
        misfits=misfits,
        error_covariance=errors_at(problem, misfits, slopes, best.errors).covariance(),
        growths=growths,
        has_converged=np.array([each.has_converged for each in searches]),
        apart=np.abs(first.point - second.point) / np.sqrt(np.diag(covariance)),
    )


def _drawn(problem: Problem, best: Best, seed: int, draws: range) -> Drawn:
    """Each draw has its own errors, and is fitted to a record with that much noise added."""
    layout, count = problem.layout, len(best.error_covariance)
    errors = np.tile(best.errors, (len(draws), 1))
    root = np.linalg.cholesky(best.error_covariance)
    errors[:, :count] *= np.exp(paired_deviates(seed, draws, 1, count) @ root.T)
    noise = layout.noise(paired_deviates(seed, draws, 2, len(best.misfits)), errors, best.errors)
    points, distance = least_squares.refitted(
        lambda tried, _: layout.standardized(problem.misfits(tried, is_rough=True), best.errors),
        best.point,
        layout.scaled(best.slopes, best.errors),
        noise,
        NEAR_ENOUGH,
    )
    return Drawn(points, errors, distance, *figures_at(problem, points))


def figures_at(problem: Problem, points: Floats) -> tuple[Floats, Floats, Floats]:
    """The amounts, the patterns' shares and the yearly figures."""
    values, yearly = problem.unpack(points)
    fitted = problem.fitted(values, yearly, is_rough=True)
    shares = np.column_stack([np.zeros((len(points), 0)), *problem.pattern_shares(fitted)])
    return fitted.amounts, shares, estimates.by_year(problem.replay, values, yearly)
