"""How a closed loop is cut into rounds, and each round into pieces of about equal work."""

import itertools
import math
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from api_schemas.advice.management import ManagementRequest
from api_schemas.advice.measures import Loss
from api_schemas.advice.procedures import Procedure
from bluecrab.advice.fishery.calendars import Rules
from bluecrab.advice.fishery.costs import Cost, cost_of, cut, quotas_in
from bluecrab.advice.fit.preparation import YEAR_WORK
from bluecrab.advice.management import preparation
from bluecrab.advice.management.preparation import METRICS, PERIODS, QUANTITIES, UNFISHED
from bluecrab.advice.setting.basis import Basis
from bluecrab.advice.setting.fit import fit_of
from bluecrab.errors import InvalidRequest
from bluecrab.execution.model import Size
from bluecrab.execution.pieces import Piece, count_pieces
from bluecrab.inputs.case import Case

VALUES_A_ROUND = (3, 1, 1, 1, 1, 1, 1, 1)  # the most that a search tries; it seldom needs all
YEARS_BEYOND = 30  # after an aim's year, for which no fishing is tried if nothing meets the aim

_YEARS_A_PIECE = 6000  # about a second, so that no other job waits long
_MOST_AT_ONCE, _MOST_YEARS_AT_ONCE = 200, 8000
_BYTES_BY_WIDTH = 400  # more for each spell and removal, where a survey is simulated
_RUNS_A_SEASON, _YEARS_A_WORLD = 12, 1000  # to set a season up, and an operating model
_ALONE = 2.5  # times as long, for a replicate with no others beside it
_ENOUGH_TO_SHARE = 4  # pieces, to keep two workers busy
_YEARS_A_STEP = 0.3  # more for each step, since the replicates of each are run apart

_Purpose = Literal["search", "unfished", "report"]


class Round(NamedTuple):
    """It goes by operating model, then by procedure, and then by replicate."""

    purpose: _Purpose
    costs: list[Cost]
    """Of one season of each of its procedures, relative to the others."""

    years: int
    replicates: int
    work: float
    pieces: int

    longest: float
    """The work of one replicate, which cannot be cut."""


class Share(NamedTuple):
    world: int
    procedure: int
    batches: list[range]
    """The replicates that are run side by side."""


def rounds(case: Case[ManagementRequest]) -> list[Round]:
    """Call it through `case.once`."""
    request, worlds = case.request, len(case.request.operating_models)

    def of(purpose: _Purpose, costs: list[Cost], years: int, replicates: int) -> Round:
        longest = _ALONE * max(each.years for each in costs) * years
        start = _YEARS_A_WORLD / len(costs) / replicates + 1
        costs = [_with_overheads(each, years, replicates, start) for each in costs]
        work = sum(each.years for each in costs) * worlds * years * replicates
        pieces = count_pieces(work, _YEARS_A_PIECE, len(costs) * worlds * replicates)
        # Many replicates side by side are quickest, so a procedure of about a piece's work is one.
        each = [x.years * years * replicates / _YEARS_A_PIECE for x in costs]
        whole = len(costs) * worlds
        if whole >= _ENOUGH_TO_SHARE and 0.5 <= min(each) <= max(each) <= 2:
            costs, pieces = [x._replace(years=1) for x in costs], whole
        return Round(purpose, costs, years, replicates, work, pieces, longest)

    size, tuned = (request.years, request.replicates), preparation.tuned(request)
    costs = [_cost(case, each) for each in tuned]
    planned = [
        of("search", [each for each in costs for _ in range(values)], *size)
        for values in VALUES_A_ROUND * bool(tuned)
    ]
    if any(each.tune and each.tune.rebuild for each in tuned):
        fewer = min(request.replicates, preparation.MOST_PROJECTED)
        planned.append(of("unfished", [_cost(case, UNFISHED)], years_unfished(case), fewer))
    return [*planned, of("report", [_cost(case, x) for x in preparation.reported(request)], *size)]


def years_unfished(case: Case[ManagementRequest]) -> int:
    last = max(each.by_year for each in preparation.aims(case.request).values())
    return min(max(last - case.once(Basis.of).year, 1), case.request.years) + YEARS_BEYOND


def last_searched(earlier: Sequence[Round]) -> range:
    """The pieces of the last round of searching, which hold every value that has been tried."""
    pieces = [each.pieces for each in earlier if each.purpose == "search"]
    return range(sum(pieces[:-1]), sum(pieces))


def shares(case: Case[ManagementRequest], piece: Piece) -> Iterator[Share]:
    """The round's replicates are laid end to end, each as long as its work, and cut evenly."""
    this, worlds = case.once(rounds)[piece.round], len(case.request.operating_models)
    lengths = [math.ceil(100 * each.years) for each in this.costs]
    ours, start = piece.share(sum(lengths) * worlds * this.replicates), 0
    for world, (procedure, length) in itertools.product(range(worlds), enumerate(lengths)):
        first, stop = (max(math.ceil((x - start) / length), 0) for x in (ours.start, ours.stop))
        if replicates := range(this.replicates)[first:stop]:
            at_once = _at_once(this.costs[procedure], this.years)
            yield Share(world, procedure, cut(replicates, at_once))
        start += length * this.replicates


def few_unfished(case: Case[ManagementRequest]) -> list[range]:
    """The batches of a run with no fishing that nobody asked for, and that must be quick."""
    request, cost = case.request, _cost(case, UNFISHED)
    most = _at_once(Cost(1, _MOST_AT_ONCE), math.ceil(request.years * cost.years))
    return cut(range(min(request.replicates, most)), cost.at_once)


def _with_overheads(cost: Cost, years: int, replicates: int, start: float) -> Cost:
    """A batch's season costs something however few its replicates, and so does each one's start."""
    batch = min(replicates, _at_once(cost, years))
    return cost._replace(years=cost.years * (1 + _RUNS_A_SEASON / batch) + start / years)


def _at_once(cost: Cost, years: int) -> int:
    return min(_MOST_AT_ONCE, cost.at_once, max(_MOST_YEARS_AT_ONCE // years, 1))


def size(case: Case[ManagementRequest]) -> Size:
    request, each_round = case.request, case.once(rounds)
    trials = len(request.procedures) * len(request.operating_models)
    rows_a_year = len(QUANTITIES) + 2 + min(request.single_runs, request.replicates)
    rows_a_metric = 3 + request.replicates * request.include_replicates
    rows = (request.years + 1) * rows_a_year + len(PERIODS) * len(METRICS) * rows_a_metric
    # The finish sums up every replicate, makes the rows, and looks over the rules of every step.
    rules = sum(len(x.steps or [x]) * len(_rules(case, x).regulations) for x in request.procedures)
    finish = trials * (request.replicates / 80 + rows / 25) + rules
    return Size(
        rounds=tuple(each.pieces for each in each_round),
        years=request.years,
        replicates=request.replicates,
        scenarios=trials,
        result_rows=trials * rows,
        work=sum(each.work for each in each_round) * YEAR_WORK,
        piece_work=max(finish, *(each.longest for each in each_round)) * YEAR_WORK,
    )


def _cost(case: Case[ManagementRequest], procedure: Procedure) -> Cost:
    """Of one season, under the costliest of its steps and of the operating models."""
    procedure = procedure.with_value(procedure.tune.ends[0]) if procedure.tune else procedure
    steps, rules = procedure.steps or [], _rules(case, procedure)
    samples = any(condition.source for step in steps for condition in step.when)
    most = max(preparation.all_measures(procedure), key=lambda x: (quotas_in(x), len(x.changes)))
    cost = cost_of(rules, most, case.once(_losses), bytes_a_cell=_BYTES_BY_WIDTH * samples)
    is_fixed = procedure.kind in ("no-fishing", "fixed-rules")
    sets_catch = any(step.rate is not None for step in steps) if steps else not is_fixed
    runs = 1 + 0.7 * sets_catch + samples + _YEARS_A_STEP * max(len(steps) - 1, 0)
    if procedure.female_exploitation is not None or rules.catch_shares:
        # Today's effort is first found on all the fit's draws.
        runs += 3 * case.once(fit_of).draws / (case.request.replicates * case.request.years)
    return cost._replace(years=runs * cost.years)


def _rules(case: Case[ManagementRequest], procedure: Procedure) -> Rules:
    fit = case.once(fit_of)
    try:
        return Rules.of(procedure.baseline, fit.stock) if procedure.baseline else fit.design.today
    except InvalidRequest:  # the check, which comes next, says whose calendar is at fault
        return fit.design.today


def _losses(case: Case[ManagementRequest]) -> list[Loss]:
    own = (each.losses or [] for each in preparation.variants(case.request))
    return [*case.request.losses, *max(own, key=len)]
