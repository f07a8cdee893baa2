"""The settled stock against effort: its greatest yield, and its spawning potential."""

from api_schemas.advice.measures import Measures
from api_schemas.advice.reference_curve import ReferencePointsRequest, ReferencePointsResult
from bluecrab.advice.fishery.calendars import Rules, full_calendar
from bluecrab.advice.fishery.costs import Cost, cost_of, cut
from bluecrab.advice.fit.preparation import YEAR_WORK
from bluecrab.advice.reference_points import charts
from bluecrab.advice.setting.basis import Basis, yearly_temperatures
from bluecrab.advice.setting.fit import fit_of
from bluecrab.advice.setting.past_rounds import after_the_past
from bluecrab.advice.setting.recruitment_years import chosen_years
from bluecrab.advice.words.regulations import WORDING
from bluecrab.execution.model import Example, Model, Science, Size
from bluecrab.execution.pieces import count_pieces
from bluecrab.inputs.case import Case

AGES = 6  # unfished, about one crab in a hundred lives longer than so many years
_YEARS_A_PIECE = 7000
_EFFORTS_TO_RUN = (0.25, 0.5, 0.75, 1.25, 1.5, 2.0, 2.5, 3.0, 4.0, 6.0, 10.0, 16.0, 25.0, 50.0)


def efforts_of(request: ReferencePointsRequest) -> list[float]:
    """Those that are run: the curve's own, and enough between them to find the points."""
    most = max(1, *request.effort_multipliers)
    return sorted({*shown_efforts(request), *(each for each in _EFFORTS_TO_RUN if each < most)})


def shown_efforts(request: ReferencePointsRequest) -> list[float]:
    return sorted({0.0, 1.0, *request.effort_multipliers})


def batches_of(case: Case[ReferencePointsRequest]) -> list[range]:
    """The draws that are run side by side, at each effort in turn."""
    years, at_once = _cost(case)
    most = min(at_once, _YEARS_A_PIECE / (years * (AGES + 2)))
    return cut(range(case.request.replicates), int(most))


def _rules(case: Case[ReferencePointsRequest]) -> Rules:
    return Rules.of(case.request.baseline, case.once(fit_of).stock)


def _cost(case: Case[ReferencePointsRequest]) -> Cost:
    return cost_of(case.once(_rules), Measures(), [])


def _size(case: Case[ReferencePointsRequest]) -> Size:
    request, efforts = case.request, len(efforts_of(case.request))
    a_year = request.replicates * _cost(case).years
    years = efforts * a_year * (AGES + 1)
    return Size(
        rounds=(count_pieces(years, _YEARS_A_PIECE, efforts * len(batches_of(case))),),
        replicates=request.replicates,
        result_rows=2 * efforts + 16,
        work=(years + 4000) * YEAR_WORK,
        # Each worker first finds the effort that meets any shares of the catch.
        piece_work=a_year * (4 if case.once(_rules).catch_shares else 1) * YEAR_WORK,
    )


def _check(case: Case[ReferencePointsRequest]) -> ReferencePointsRequest:
    request, basis = case.request, case.once(Basis.of)
    yearly_temperatures(case, basis.year, 1)
    chosen_years(request, basis)
    return request.model_copy(
        update={
            "year": basis.year,
            "baseline": full_calendar(request.baseline, basis.stock),
            "reference_points": basis.points,
        }
    )


def _science() -> Science[ReferencePointsRequest, ReferencePointsResult]:
    from bluecrab.advice.reference_points.per_juvenile import run_piece
    from bluecrab.advice.reference_points.result import finish

    return Science(run_piece=run_piece, finish=finish)


FROM_JANUARY = Model(
    name="reference-points",
    title="How hard could the stock be fished for ever?",
    description=(
        "Lets a fitted stock settle at each of several efforts, and gives its catch, adult "
        "females and spawning potential, with the greatest yield and the points of 30% and 40% "
        "spawning potential. These are not the official reference points."
    ),
    source="This project's own model, with the recruitment forms of Xu et al.",
    request=ReferencePointsRequest,
    result=ReferencePointsResult,
    examples=[
        Example("base", "Today's rules, from no fishing to ten times today's effort.", {}),
        Example(
            "low-recruitment",
            "If recruitment falls to 0.7 times today's level.",
            {"recruitment_multiplier": 0.7, "replicates": 50},
        ),
    ],
    size=_size,
    check=_check,
    science=_science,
    headline_tables=("points", "long_term_points", "msy_by_form"),
    charts=charts.REFERENCE_POINTS,
    wording=WORDING,
)

REFERENCE_POINTS = after_the_past(FROM_JANUARY)
