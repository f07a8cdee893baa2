"""What can be worked out about a fit before the stock is run."""

import math

from api_schemas.advice.bay_fit import BayFitRequest
from bluecrab.advice.fit.observations import has_winter_counts
from bluecrab.advice.fit.record import Record
from bluecrab.errors import InvalidRequest, field_error
from bluecrab.execution.model import Size
from bluecrab.inputs.case import Case

YEAR_WORK = 1000  # one year of one run of a stock, in the units of a job's work
STARTS, SEARCH_ROUNDS, STEPS_A_ROUND = 2, 25, 2

# Sizes and indices can be fitted in more than one way, such as by fast growth and heavy fishing, or
# by slow growth and light fishing. So any record but one of winter counts alone is first tried from
# each of these speeds of molting, which count the prior's standard deviations.
GROWTHS, _GROWTH_ROUNDS = (-1.3, -0.45, 0.45, 1.3), 3
_DRAWS_A_PIECE = 40
_RUNS_A_DRAW, _USUAL_STEPS = 15, 20
_MOST_SLOPES = 12_000_000  # of misfits against unknowns, which a worker must hold a few times


def scans_growth(record: Record) -> bool:
    has_sizes = any(row.series.measure == "size_share" for row in record.rows)
    return has_sizes or not has_winter_counts(record.rows)


def growth_rounds(case: Case[BayFitRequest]) -> int:
    return _GROWTH_ROUNDS * scans_growth(case.once(Record.of))


def best_piece(case: Case[BayFitRequest]) -> int:
    """The number of the piece that gives the best fit. The draws come after it."""
    return len(GROWTHS) * growth_rounds(case) + STARTS * SEARCH_ROUNDS


def size(case: Case[BayFitRequest]) -> Size:
    request, record = case.request, case.once(Record.of)
    years, design = len(record.years), record.design
    runs = STARTS * _USUAL_STEPS * (len(design.lasting) + 6 * len(design.yearly))
    return Size(
        rounds=(
            *[len(GROWTHS)] * growth_rounds(case),
            *[STARTS] * SEARCH_ROUNDS,
            1,
            math.ceil(request.draws / _DRAWS_A_PIECE),
        ),
        replicates=request.draws,
        result_rows=request.draws + 3 * len(record.rows) + 500,
        work=(runs + _RUNS_A_DRAW * request.draws) * years * YEAR_WORK,
    )


def check(case: Case[BayFitRequest]) -> BayFitRequest:
    record = case.once(Record.of)
    unknowns = len(record.design.lasting) + len(record.design.yearly) * len(record.years)
    if (len(record.rows) + unknowns) * unknowns > _MOST_SLOPES:
        fault = (
            f"make {len(record.rows):,} rows and {unknowns:,} unknowns, which is too large to fit"
        )
        allowed = "a smaller record: join size classes, months or fleets, or leave out early years"
        raise InvalidRequest([field_error("observations", len(record.rows), allowed, fault)])
    return case.request
