"""The rounds of a fit: a scan of growth, two searches, their rivals, and the draws."""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.special import ndtr, softmax

from api_schemas.advice.bay import Bay, BayBiology
from api_schemas.advice.bay_fit import BayFitRequest
from bluecrab.advice.fit import estimates
from bluecrab.advice.fit.biology import constants_of
from bluecrab.advice.fit.preparation import (
    GROWTHS,
    HELD_STEPS,
    RETENTIONS,
    Stage,
    last_pieces,
    rounds_of,
    steps_a_round,
)
from bluecrab.advice.fit.problem import Problem
from bluecrab.advice.fit.record import Record
from bluecrab.advice.fit.search import (
    NEAR_ENOUGH,
    Search,
    errors_at,
    jitter,
    rivals,
    sums_of_squares,
)
from bluecrab.arrays import Floats, Mask
from bluecrab.execution.pieces import Piece, PieceOutput
from bluecrab.inputs.case import Case
from bluecrab.statistics import least_squares
from bluecrab.statistics.draws import paired_deviates

_RIVAL_ARRIVED, _SAME_OPTIMUM = 0.03, 1.0  # squared distances, in standard deviations
_CLEARLY_BETTER = 1.0  # in the sum of squares


class Best(NamedTuple):
    """An optimum: the best fit of its own neighbourhood."""

    point: Floats
    errors: Floats
    slopes: Floats
    misfits: Floats
    error_covariance: Floats
    has_converged: NDArray[Any]  # [start]

    apart: Floats
    """[unknown]: how far apart the searches ended, in standard deviations of the posterior."""

    squares: Floats

    log_mass: Floats
    """Of the posterior about it, by Laplace's approximation."""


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
    rounds, last = case.once(rounds_of), last_pieces(case)
    if piece.round == len(rounds):
        problem, draws = case.once(problem_of), piece.share(case.request.draws)
        found = optima(problem, (piece.earlier[at] for at in last["optimum"]))
        return _drawn(problem, found, case.seed, draws)._asdict()
    stage, number, steps = rounds[piece.round][0], piece.index_in_round, steps_a_round(case)
    turn = piece.round - rounds.index(rounds[piece.round])
    if turn and (before := piece.earlier[piece.index - piece.pieces_in_round])["has_converged"]:
        return before
    problem = case.once(problem_of)
    ended = {
        name: [Search.resumed(piece.earlier[at]) for at in pieces]
        for name, pieces in last.items()
        if not turn and pieces.stop <= len(piece.earlier)
    }
    if stage == "optimum":
        return _optimum(problem, ended["search"], ended.get("rival", []), number)
    search = Search.resumed(before) if turn else _start(problem, stage, number, ended, case.seed)
    is_early = problem.design.has_sizes and turn * steps < HELD_STEPS
    if stage == "grid" or (stage == "search" and number and is_early):
        search = search.go_on(problem, steps, fits_errors=False, holds_aliased=True)
        search = search._replace(has_converged=False)
    elif stage == "scan":
        search = search.go_on(
            problem, steps, fits_errors=False, weighs_sizes=True, near_enough=NEAR_ENOUGH
        )
    elif stage == "rival":
        search = search.go_on(problem, steps, fits_errors=False, near_enough=_RIVAL_ARRIVED)
    else:
        search = search.go_on(problem, steps)
    return {name: np.asarray(each) for name, each in search._asdict().items()}


def _start(
    problem: Problem, stage: Stage, number: int, ended: dict[Stage, list[Search]], seed: int
) -> Search:
    """Only the second search depends on the seed. It shares the first's growth and retention."""
    if stage == "grid":
        side, growth = divmod(number, len(GROWTHS))
        return Search.at_growth(problem, GROWTHS[growth], RETENTIONS[side])
    if stage == "scan" and "grid" in ended:
        return Search.from_best(problem, ended["grid"], number)
    if stage == "scan":
        return Search.at_growth(problem, GROWTHS[number])
    if stage == "rival":
        found = rivals(problem, ended["scan"], _better(problem, ended["search"]))
        return found[number] if number < len(found) else Search(np.zeros(0), np.zeros(0), True)
    if number == 0:
        return Search.from_best(problem, ended.get("scan", []))
    deviates = jitter(problem, np.random.default_rng([seed, 0]))
    if "scan" in ended:
        point, priors = Search.from_best(problem, ended["scan"]).point, list(problem.free.values())
        for at in problem.aliased:
            deviates[at] = (point[at] - np.log(priors[at].median)) / min(priors[at].log_sd, 1)
    return Search.start(problem, deviates)


def _better(problem: Problem, searches: list[Search]) -> Search:
    """The first search, unless the other is clearly better."""
    first, second = sums_of_squares(problem, searches)
    return searches[int(second < first - _CLEARLY_BETTER)]


def _optimum(
    problem: Problem, searches: list[Search], others: list[Search], number: int
) -> PieceOutput:
    """That of the searches and then of each rival, if there is one."""
    layout, better = problem.layout, _better(problem, searches)
    best = [better, *others][number]
    if not best.point.size:
        return {"point": best.point}
    misfits, slopes = problem.linearised(best.point)
    curvature = least_squares.curvature(layout.scaled(slopes, best.errors))
    squares = (layout.standardized(misfits, best.errors) ** 2).sum()
    sds = np.sqrt(np.diag(np.linalg.inv(curvature)))
    # The other search may as well have ended at a rival's optimum, since the draws span that too.
    [other] = (each for each in searches if each is not better)
    apart = [np.abs(other.point - x.point) / sds for x in (better, *others) if x.point.size]
    return Best(
        point=best.point,
        errors=best.errors,
        slopes=slopes,
        misfits=misfits,
        error_covariance=errors_at(problem, misfits, slopes, best.errors).covariance(),
        has_converged=np.array([each.has_converged for each in searches]),
        apart=min(apart, key=np.max),
        squares=np.asarray(squares),
        log_mass=np.asarray(-(squares + np.linalg.slogdet(curvature)[1]) / 2),
    )._asdict()


def optima(problem: Problem, outputs: Iterable[PieceOutput]) -> list[Best]:
    """Those that are distinct. The searches' comes first, unless a rival is clearly better."""
    found: list[Best] = []
    for each in (Best(**output) for output in outputs if output["point"].size):
        moves = (problem.layout.scaled(x.slopes, x.errors) @ (each.point - x.point) for x in found)
        if all(move @ move > _SAME_OPTIMUM for move in moves):
            is_best = found and each.squares < found[0].squares - _CLEARLY_BETTER
            found.insert(0 if is_best else len(found), each)
    return found


def _drawn(problem: Problem, found: list[Best], seed: int, draws: range) -> Drawn:
    """The draws are shared among the optima by their mass, since none can leave its own."""
    shares = softmax([each.log_mass for each in found])
    about = np.searchsorted(shares.cumsum()[:-1], ndtr(paired_deviates(seed, draws, 3, 1)[:, 0]))
    parts = [_about(problem, found[at], seed, draws, about == at) for at in np.unique(about)]
    order = about.argsort(kind="stable").argsort()
    points, errors, distance = (np.concatenate(each)[order] for each in zip(*parts, strict=True))
    return Drawn(points, errors, distance, *figures_at(problem, points))


def _about(
    problem: Problem, best: Best, seed: int, draws: range, is_own: Mask
) -> tuple[Floats, Floats, Floats]:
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
        noise[is_own],
        NEAR_ENOUGH,
    )
    return points, errors[is_own], distance


def figures_at(problem: Problem, points: Floats) -> tuple[Floats, Floats, Floats]:
    """The amounts, the patterns' shares and the yearly figures."""
    values, yearly = problem.unpack(points)
    fitted = problem.fitted(values, yearly, is_rough=True)
    shares = np.column_stack([np.zeros((len(points), 0)), *problem.pattern_shares(fitted)])
    return fitted.amounts, shares, estimates.by_year(problem.replay, values, yearly)
