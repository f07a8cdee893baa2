"""What each growth model reads. Called at submission, to refuse, and again by the worker."""

import math
from dataclasses import replace
from typing import Any

from api_schemas.field.growth_curve import GrowthCurveRequest
from api_schemas.field.lipofuscin_age import LipofuscinAgeRequest
from api_schemas.field.size_modes import SizeModesRequest
from bluecrab.errors import InvalidRequest
from bluecrab.field.growth import examples
from bluecrab.field.records import GROUP, WIDTH, FieldColumn, Records, read_records
from bluecrab.inputs.case import Case

_AGE = FieldColumn("age_years", least=0, most=50)
_COUNT = FieldColumn("count", least=0, most=1e9, optional=True)
_INDEX = FieldColumn("lipofuscin_index", least=1e-9, most=1e9)
_WIDTH_IF_KNOWN = replace(WIDTH, optional=True, keep_blanks=True)


def winter_widths(case: Case[Any]) -> Records:
    date = FieldColumn("date", "date", most_labels=math.inf, optional=True, keep_blanks=True)
    return read_records(case, [WIDTH, _COUNT, date], examples.WINTER_WIDTHS)


def widths_at_age(case: Case[GrowthCurveRequest]) -> Records:
    return read_records(case, [_AGE, WIDTH, GROUP], examples.POND_COHORTS)


def width_frequencies(case: Case[SizeModesRequest]) -> Records:
    date = FieldColumn("date", "date", most_labels=400, optional=True, may_be_years=True)
    return read_records(case, [WIDTH, date, _COUNT], examples.RIVER_SAMPLES)


def lipofuscin(case: Case[LipofuscinAgeRequest]) -> tuple[Records, Records | None]:
    """The crabs to be aged, and those of the user's own calibration."""
    age = replace(_AGE, optional=True, keep_blanks=True)
    about = [
        FieldColumn("date", "date", most_labels=math.inf, optional=True, keep_blanks=True),
        FieldColumn("id", "label", most_labels=math.inf, optional=True, keep_blanks=True),
        GROUP,
    ]
    source = case.request.calibration
    if source.dataset is None and source.rows is None:
        wanted = [_INDEX, age, _WIDTH_IF_KNOWN, *about]
        return read_records(case, wanted, examples.LIPOFUSCIN), None
    if case.request.columns.age_years is None:
        raise InvalidRequest.at("columns.age_years", None, "the calibration's column of ages")
    # A name of the user's own for age or width need be in only one of the two tables.
    age, width = (replace(column, may_be_elsewhere=True) for column in (age, _WIDTH_IF_KNOWN))
    crabs = read_records(case, [_INDEX, age, width, *about], examples.LIPOFUSCIN)
    known = read_records(case, [_INDEX, _AGE, width], examples.LIPOFUSCIN, source="calibration")
    return crabs, known
