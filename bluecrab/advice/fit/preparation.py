"""What can be worked out about a fit before the stock is run."""

import math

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
_MOST_DRAWS_A_PIECE, _RUNS_A_DRAW = 40, 8


def scans_growth(record: Record) -> bool:
    return record.design.has_sizes or not record.design.has_winter_counts


def costs_of(record: Record) -> Costs:
    return Costs.of(record.design, record.rows, record.years)


def _costs(case: Case[BayFitRequest]) -> Costs:
    return costs_of(case.once(Record.of))


def steps_a_round(case: Case[BayFitRequest]) -> int:
    return min(case.once(_costs).steps_a_piece, 2)


def growth_rounds(case: Case[BayFitRequest]) -> int:
    return SCAN_STEPS // steps_a_round(case) * scans_growth(case.once(Record.of))


def _search_rounds(case: Case[BayFitRequest]) -> list[int]:
    return [len(GROWTHS)] * growth_rounds(case) + [STARTS] * (_MOST_STEPS // steps_a_round(case))


def best_piece(case: Case[BayFitRequest]) -> int:
    """The number of the piece that gives the best fit. The draws come after it."""
    return sum(_search_rounds(case))


def size(case: Case[BayFitRequest]) -> Size:
    draws, costs = case.request.draws, case.once(_costs)
    at_once = min(costs.draws_a_piece(_RUNS_A_DRAW), _MOST_DRAWS_A_PIECE)
    return Size(
        rounds=(*_search_rounds(case), 1, math.ceil(draws / at_once)),
        replicates=draws,
        result_rows=draws + 3 * len(case.once(Record.of).rows) + 500,
        work=STARTS * costs.search_work + _RUNS_A_DRAW * draws * costs.run_work,
        piece_work=costs.step_work,
        piece_memory_mb=costs.memory_mb(draws),
    )
