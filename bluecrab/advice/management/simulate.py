"""Runs the closed loops that fall to one piece: those of a search, or those that are reported."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from api_schemas.advice.management import ManagementRequest
from api_schemas.advice.procedures import Procedure
from bluecrab.advice.management import history, preparation, sizing, tuning
from bluecrab.advice.management.fleets import Fleets
from bluecrab.advice.management.loop import REPORTED, SEARCHED, run_loop
from bluecrab.advice.management.operating_model import OperatingStock, Study
from bluecrab.advice.management.preparation import METRICS, MOST_PROJECTED, UNFISHED
from bluecrab.arrays import Floats
from bluecrab.execution.pieces import Piece, PieceOutput
from bluecrab.inputs.case import Case

_JUDGED_BY = [
    METRICS.index(name)
    for name in ("catch_million_lb", "probability_below_threshold", "probability_overfishing")
]
_FEMALES, _STEP = map(history.COLUMNS.index, ("adult_females_millions", "step"))


def run_piece(case: Case[ManagementRequest], piece: Piece) -> PieceOutput:
    """Run some replicates through every year. `sizing.rounds` says what each round is for."""
    rounds = case.once(sizing.rounds)
    purpose, last = rounds[piece.round].purpose, sizing.last_searched(rounds[: piece.round])
    rows = [row for at in last for row in piece.earlier[at]["tried"]]
    searches = tuning.searches(case.request, rows)
    if purpose == "search":
        # The first piece hands on what is known, so that no piece reads more than one round.
        known = rows if piece.index_in_round == 0 else []
        return {"tried": np.array([*known, *_tried(case, piece, searches)])}
    return (_reported if purpose == "report" else _unfished)(case, piece, searches)


def unfished_scores(case: Case[ManagementRequest], world: str) -> Floats:
    """[metric]: the means with no fishing, of the first replicates."""
    request = case.request
    model = case.once(Study.of).stock_in(preparation.worlds(request)[world])
    fleets = Fleets(model, UNFISHED)
    histories = np.concatenate([run_loop(fleets, each) for each in sizing.few_unfished(case)])
    return np.asarray(history.score(histories, request)[:, 0].mean(axis=0))


def _tried(
    case: Case[ManagementRequest], piece: Piece, searches: Sequence[tuning.Search]
) -> Iterator[list[float]]:
    """The rows that `tuning.searches` takes."""
    request, places = case.request, range(sizing.VALUES_A_ROUND[piece.round])
    candidates = [
        (number, value)
        for number, each in enumerate(searches)
        for _, value in itertools.zip_longest(places, each.next_values(piece.round))
    ]
    procedures = [
        None if value is None else searches[number].procedure.with_value(value)
        for number, value in candidates
    ]
    for world, at, _, _, histories in _loops(case, piece, procedures, SEARCHED):
        (number, value), rebuilt = candidates[at], np.nan
        if aim := searches[number].tune.rebuild:
            females = histories[:, aim.by_year - case.once(Study.of).basis.year, _FEMALES]
            rebuilt = aim.is_met_by(females).sum()
        totals = history.score(histories, request)[:, 0, _JUDGED_BY].sum(axis=0)
        yield [number, value, world, len(histories), *totals, rebuilt]


def _unfished(
    case: Case[ManagementRequest], piece: Piece, searches: Sequence[tuning.Search]
) -> PieceOutput:
    """The females of each January with no fishing, if some search could not rebuild the stock."""
    if all(each.can_rebuild for each in searches):
        return {}
    longer = case.request.model_copy(update={"years": sizing.years_unfished(case)})
    loops = _loops(case, piece, [UNFISHED], SEARCHED, Study.of(replace(case, request=longer)))
    females = [each for *_, histories in loops for each in histories[:, :, _FEMALES]]
    return {"unfished": np.array(females)}


def _reported(
    case: Case[ManagementRequest], piece: Piece, searches: Sequence[tuning.Search]
) -> PieceOutput:
    """Each replicate's metrics and years, with every tuned procedure at its best value."""
    request = case.request
    procedures = tuning.as_tuned(preparation.reported(request), searches)
    numbers = np.arange(1, max(len(each.steps or []) for each in procedures) + 1)
    scores, kept, steps, worlds = (list[Floats]() for _ in range(4))
    for _, at, model, replicates, histories in _loops(case, piece, procedures, REPORTED):
        worlds += [_described(model)] * (at == replicates.start == 0)
        scores += list(history.score(histories, request))
        kept += list(histories[: max(MOST_PROJECTED - replicates.start, 0)])
        steps += list((histories[:, :-1, _STEP, None] == numbers).mean(axis=1))
    arrays = {"metrics": scores, "histories": kept, "steps": steps, "worlds": worlds}
    return {name: np.array(each) for name, each in arrays.items()}


def _described(model: OperatingStock) -> Floats:
    """Its mortality and speed of molting, its recruits now and in the long term, and spawners."""
    values, reproduction = model.start.life.parameters, model.reproduction
    levels = (each.juveniles.mean() for each in (reproduction.level, reproduction.long_term))
    medians = map(np.median, (values.female_mortality, values.molt_speed))
    return np.array([*medians, *levels, reproduction.level.spawners])


def _loops(
    case: Case[ManagementRequest],
    piece: Piece,
    procedures: Sequence[Procedure | None],
    stream: int,
    study: Study | None = None,
) -> Iterator[tuple[int, int, OperatingStock, range, Floats]]:
    """The piece's share of its round's procedures. Those that are None need not be run."""
    worlds = list(preparation.worlds(case.request).values())
    shares = [each for each in sizing.shares(case, piece) if procedures[each.procedure]]
    for world, of_world in itertools.groupby(shares, key=lambda share: share.world):
        model = (study or case.once(Study.of)).stock_in(worlds[world])
        for _, at, batches in of_world:
            fleets = Fleets(model, procedures[at] or UNFISHED)
            for batch in batches:
                yield world, at, model, batch, run_loop(fleets, batch, stream)
