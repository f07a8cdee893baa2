"""What every result must say of the data that its request gave, whatever the model."""

from collections.abc import Iterator
from typing import Any

from pydantic import BaseModel

from api_schemas.datasets import DatasetSource
from api_schemas.survey import SurveySource
from bluecrab.inputs.case import Case
from bluecrab.inputs.survey import added_rows_warnings, survey_years
from bluecrab.inputs.survey_scale import survey_warnings


def data_warnings(case: Case[Any]) -> list[str]:
    """The warnings from reading each file, and those on the scale of each survey."""
    found: list[str] = []
    for _, source in sources_in(case.request):
        dataset = case.dataset(source)
        warnings = list(dataset.origin.warnings) if dataset else []
        if isinstance(source, SurveySource):
            warnings += survey_warnings(survey_years(case, source))
            warnings += added_rows_warnings(case, source)
        found += [f"{dataset.title}: {each}" if dataset else each for each in warnings]
    return list(dict.fromkeys(found))


def sources_in(part: object, field: str = "") -> Iterator[tuple[str, DatasetSource]]:
    """Each part of a valid request that may name a dataset, as ("temperature", source)."""
    if isinstance(part, DatasetSource):
        yield field, part
    elif isinstance(part, BaseModel):
        for name, value in part:
            yield from sources_in(value, f"{field}.{name}" if field else name)
    elif isinstance(part, list) and part and isinstance(part[0], BaseModel):
        for index, value in enumerate(part):
            yield from sources_in(value, f"{field}[{index}]")
