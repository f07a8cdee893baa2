"""How a closed loop is cut into rounds, and each round into pieces of about equal work."""

import math
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from api_schemas.advice.management import ManagementRequest
from api_schemas.advice.procedures import Procedure
from bluecrab.advice.fit.preparation import YEAR_WORK
from bluecrab.advice.management import preparation
from bluecrab.advice.management.preparation import METRICS, PERIODS, QUANTITIES, UNFISHED
from bluecrab.advice.setting.basis import Basis
from bluecrab.execution.model import Size
from bluecrab.execution.pieces import Piece, count_pieces
from bluecrab.inputs.case import Case

VALUES_A_ROUND = (3, 1, 1, 1, 1, 1, 1, 1)  # the most that a search tries; it seldom needs all
YEARS_BEYOND = 30  # after an aim's year, for which no fishing is tried if nothing meets the aim

_YEARS_A_PIECE = 6000  # about a second, so that no other job waits long
_MOST_AT_ONCE, _MOST_YEARS_AT_ONCE = 200, 8000


class Round(NamedTuple):
    """It goes by operating model, then by procedure, and then by replicate."""

    purpose: Literal["search", "unfished", "report"]
    procedures: list[Procedure]
    years: int
    replicates: int
    work: float
    pieces: int


class Share(NamedTuple):
    world: int
    procedure: int
    batches: list[range]
    """The replicates that are run side by side."""


def rounds(case: Case[ManagementRequest]) -> list[Round]:
    request, worlds = case.request, len(case.request.operating_models)
    tuned, years, replicates = preparation.tuned(request), request.years, request.replicates
    planned: list[tuple[Literal["search", "unfished", "report"], list[Procedure], int, int]] = [
        ("search", [each for each in tuned for _ in range(values)], years, replicates)
        for values in VALUES_A_ROUND * bool(tuned)
    ]
    if any(each.tune and each.tune.rebuild for each in tuned):
        fewer = min(replicates, preparation.MOST_PROJECTED)
        planned.append(("unfished", [UNFISHED], years_unfished(case), fewer))
    planned.append(("report", preparation.reported(request), years, replicates))
    sized = []
    for purpose, procedures, years, replicates in planned:
        work = sum(map(_cost, procedures)) * worlds * years * replicates
        pieces = count_pieces(work, _YEARS_A_PIECE, len(procedures) * worlds * replicates)
        sized.append(Round(purpose, procedures, years, replicates, work, pieces))
    return sized


def years_unfished(case: Case[ManagementRequest]) -> int:
    last = max(each.by_year for each in preparation.aims(case.request).values())
    return min(max(last - case.once(Basis.of).year, 1), case.request.years) + YEARS_BEYOND


def last_searched(earlier: Sequence[Round]) -> range:
    """The pieces of the last round of searching, which hold every value that has been tried."""
    pieces = [each.pieces for each in earlier if each.purpose == "search"]
    return range(sum(pieces[:-1]), sum(pieces))


def shares(case: Case[ManagementRequest], piece: Piece) -> Iterator[Share]:
    """The round's replicates are laid end to end, each as long as its work, and cut evenly."""
    this, worlds = rounds(case)[piece.round], len(case.request.operating_models)
    lengths = [math.ceil(100 * _cost(each)) for each in this.procedures]
    ours, start = piece.share(sum(lengths) * worlds * this.replicates), 0
    for world in range(worlds):
        for procedure, length in enumerate(lengths):
            starts = range(start, start + length * this.replicates, length)
            first, stop = (len(starts[: max(-((start - x) // length), 0)]) for x in _ends(ours))
            if first < stop:
                count = math.ceil((stop - first) / _at_once(this.years))
                cuts = [first + (stop - first) * at // count for at in range(count + 1)]
                yield Share(world, procedure, list(map(range, cuts, cuts[1:])))
            start = starts.stop


def _ends(span: range) -> tuple[int, int]:
    return span.start, span.stop


def first_batch(case: Case[ManagementRequest]) -> range:
    return range(min(case.request.replicates, _at_once(case.request.years)))


def _at_once(years: int) -> int:
    return min(_MOST_AT_ONCE, max(_MOST_YEARS_AT_ONCE // years, 1))


def size(case: Case[ManagementRequest]) -> Size:
    request, worlds, each_round = case.request, len(case.request.operating_models), rounds(case)
    trials = len(request.procedures) * worlds
    rows_a_year = len(QUANTITIES) + 2 + min(request.single_runs, request.replicates)
    rows_a_metric = 3 + request.replicates * request.include_replicates
    rows = (request.years + 1) * rows_a_year + len(PERIODS) * len(METRICS) * rows_a_metric
    return Size(
        rounds=tuple(each.pieces for each in each_round),
        years=request.years,
        replicates=request.replicates,
        scenarios=trials,
        result_rows=trials * rows,
        work=(sum(each.work for each in each_round) + 1000 * worlds) * YEAR_WORK,
    )


def _cost(procedure: Procedure) -> float:
    """About how many years of the stock one season needs."""
    procedure = procedure.with_value(procedure.tune.ends[0]) if procedure.tune else procedure
    has_quota = any(
        each.fisheries or any(change.quota_lb is not None for change in each.changes)
        for each in preparation.all_measures(procedure)
    )
    return (1 if procedure.kind in ("no-fishing", "fixed-rules") else 1.7) + 3 * has_quota
