"""Hester's (1983) indices of larval drift, from a wind record."""

from api_schemas.studies.wind import FIRST_YEAR, LAST_YEAR, WindIndexRequest, WindIndexResult
from bluecrab.errors import InvalidRequest
from bluecrab.execution.model import Example, Model, Size, run_by
from bluecrab.inputs.case import Case
from bluecrab.studies.wind import charts
from bluecrab.studies.wind.record import extent


def _size(case: Case[WindIndexRequest]) -> Size:
    readings, years = extent(case)
    days = min(366 * len(years), 32 * readings)  # a reading holds for a month at most
    rows = days + len(years) * (15 + 8 * len(case.request.months))
    return Size(result_rows=rows, work=15 * readings + 50 * rows, piece_work=25 * readings)


def _check(case: Case[WindIndexRequest]) -> WindIndexRequest:
    _, years = extent(case)
    if not years or years[0] < FIRST_YEAR or years[-1] > LAST_YEAR:
        allowed = f"a record of one or more readings, all from {FIRST_YEAR} to {LAST_YEAR}"
        raise InvalidRequest.at("wind.dataset", case.request.wind.dataset, allowed)
    return case.request


_MADE_UP_CATCH = [68, 61, 57, 48, 55, 63, 52, 47, 69, 76, 84, 67, 77, 85, 96]
_MADE_UP_CATCH += [81, 56, 62, 70, 75, 73, 57, 66, 60, 47, 58, 54, 65, 64]


WIND_INDEX = Model(
    name="wind-index",
    title="Wind and larval drift",
    description="How far and how often summer winds carry larvae north along the shore, keeping "
    "them near the mouth of the Bay, and whether the catch follows a year or two later.",
    source="Hester 1983, chapter 2 and appendix B",
    request=WindIndexRequest,
    result=WindIndexResult,
    examples=(
        Example("made-up-winds", "July to September of made-up winds, as in Figure 4.", {}),
        Example(
            "against-catch",
            "June to September with Coriolis, as in Figure 6. Winds and catch are both made up.",
            {
                "months": [6, 7, 8, 9],
                "coriolis": True,
                "catch": [
                    {"year": year, "catch": catch}
                    for year, catch in enumerate(_MADE_UP_CATCH, start=1952)
                ],
            },
        ),
        Example(
            "own-readings",
            "A made-up July, one reading a day: southwest winds, and a northeaster every fifth.",
            {
                "months": [7],
                "wind": {
                    "rows": [
                        {
                            "time": f"2024-07-{day:02}T00:00:00Z",
                            "speed_m_s": 4 if day % 5 else 7,
                            "direction_deg": 200 if day % 5 else 45,
                        }
                        for day in range(1, 32)
                    ]
                },
            },
        ),
    ),
    science=run_by("bluecrab.studies.wind.result"),
    size=_size,
    check=_check,
    headline_tables=("annual", "correlations", "typical_year"),
    charts=charts.WIND_INDEX,
)
