"""What can be worked out about a fit before the stock is run."""

import math
from typing import Literal

from api_schemas.advice.bay_fit import BayFitRequest
from bluecrab.advice.fit.costs import Costs
from bluecrab.advice.fit.record import Record
from bluecrab.execution.model import Size
from bluecrab.inputs.case import Case

YEAR_WORK = 1000  # one year of one run of a stock, in the units of a job's work
STARTS, _MOST_STEPS = 2, 50

# Sizes and indices can be fitted in more than one way, such as by fast growth and heavy fishing, or
# by slow growth and light fishing. So any record but one of winter counts alone is first tried from
# each of these speeds of molting, which count the prior's standard deviations.
GROWTHS, SCAN_STEPS = (-1.3, -0.45, 0.45, 1.3), 6

# Sizes also fit a crab that is a whole molt ahead or behind, at the survey or at the legal limit. A
# search that is free from its first step jumps among such fits. So with sizes, each speed is first
# held, with a low and a high retention, and the scans go on from the best of that grid.
RETENTIONS, HELD_STEPS = (-1.2, 1.2), 2
_RIVALS, _RIVAL_STEPS = 2, 8

Stage = Literal["grid", "scan", "search", "rival", "optimum"]
_MOST_DRAWS_A_PIECE, _RUNS_A_DRAW = 40, 8


def scans_growth(record: Record) -> bool:
    return record.design.has_sizes or not record.design.has_winter_counts


def costs_of(record: Record) -> Costs:
    return Costs.of(record.design, record.rows, record.years)


def _costs(case: Case[BayFitRequest]) -> Costs:
    return costs_of(case.once(Record.of))


def steps_a_round(case: Case[BayFitRequest]) -> int:
    return min(case.once(_costs).steps_a_piece, 2)


def rounds_of(case: Case[BayFitRequest]) -> list[tuple[Stage, int]]:
    """The stage and the number of pieces of each round before the draws."""
    record, at_once = case.once(Record.of), steps_a_round(case)
    held, scans = HELD_STEPS * record.design.has_sizes, scans_growth(record)
    stages: list[tuple[Stage, int, int]] = [
        ("grid", len(GROWTHS) * (len(RETENTIONS) if record.design.fleets.measured else 1), held),
        ("scan", len(GROWTHS), (SCAN_STEPS - held) * scans),
        ("search", STARTS, _MOST_STEPS),
        ("rival", _RIVALS, _RIVAL_STEPS * scans),
        ("optimum", 1 + _RIVALS * scans, at_once),
    ]
    return [(stage, pieces) for stage, pieces, steps in stages for _ in range(steps // at_once)]


def last_pieces(case: Case[BayFitRequest]) -> dict[Stage, range]:
    """The numbers of the pieces of each stage's last round."""
    last, first = {}, 0
    for stage, pieces in case.once(rounds_of):
        last[stage], first = range(first, first + pieces), first + pieces
    return last


def size(case: Case[BayFitRequest]) -> Size:
    draws, costs = case.request.draws, case.once(_costs)
    at_once = min(costs.draws_a_piece(_RUNS_A_DRAW), _MOST_DRAWS_A_PIECE)
    return Size(
        rounds=(*(pieces for _, pieces in case.once(rounds_of)), math.ceil(draws / at_once)),
        replicates=draws,
        result_rows=draws + 3 * len(case.once(Record.of).rows) + 500,
        work=STARTS * costs.search_work + _RUNS_A_DRAW * draws * costs.run_work,
        piece_work=costs.step_work,
        piece_memory_mb=costs.memory_mb(draws),
    )
