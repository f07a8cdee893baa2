"""What every result must say of the data that its request gave, whatever the model."""

from collections.abc import Iterable, Iterator
from typing import Any

from pydantic import BaseModel

from api_schemas.advice.bay_fit import FitSource
from api_schemas.advice.stock import Stock
from api_schemas.datasets import DatasetSource
from api_schemas.harvest import WidthLimits
from api_schemas.survey import SurveySource
from bluecrab.inputs.case import Case
from bluecrab.inputs.survey import added_rows_warnings, is_published, survey_years
from bluecrab.inputs.survey_scale import survey_warnings
from bluecrab.readers.bay_scale import OFF_SCALE
from bluecrab.readers.fit import saved_fit
from bluecrab.sentences import listed
from bluecrab.stocks import BUILT_IN, DEFAULT, built_in
from bluecrab.stocks.built_in import BuiltIn

# Regulations are written in inches and millions of pounds. No real one is under these values.
_TOO_SMALL = (
    (
        ("min_width_mm", "max_width_mm"),
        20,
        "That is read as millimetres, and is smaller than any crab that is fished. If it is in "
        "inches, multiply it by 25.4.",
    ),
    (
        ("quota_lb",),
        1000,
        "That is read as pounds, and is less than one boat can land in a day. If it is in millions "
        "of pounds, write it out in full.",
    ),
)


def data_warnings(case: Case[Any]) -> list[str]:
    """Those from reading each file, on the scale of each survey, and on the units of rules."""
    found: list[str] = []
    parts = dict(_parts_of(case.request))
    for field, source in sources_in(case.request):
        dataset = case.dataset(source)
        warnings = for_any_stock(dataset.origin.warnings) if dataset else []
        if isinstance(source, SurveySource) and (source.added_rows or not is_published(source)):
            known = _built_in_stock(case, parts[field.rpartition(".")[0]])
            usual = known.survey if known else ()
            years = survey_years(case, source, usual)
            warnings += survey_warnings(years, is_of_the_bay=known is DEFAULT)
            warnings += added_rows_warnings(case, source, usual)
        found += [f"{dataset.title}: {each}" if dataset else each for each in warnings]
    return [*dict.fromkeys(found), *_slips_of_unit(case.request)]


def for_any_stock(warnings: Iterable[str]) -> list[str]:
    """A file is read before its stock is known, so what that says of its scale is left to a run."""
    return [each for each in warnings if not each.startswith(OFF_SCALE)]


def _built_in_stock(case: Case[Any], request: BaseModel) -> BuiltIn | None:
    """The one that a request, or its fit, is about. None for a stock of the user's own."""
    stock, fit = getattr(request, "stock", None), getattr(request, "fit", None)
    if isinstance(fit, FitSource) and (dataset := case.dataset(fit)):
        stock = saved_fit(dataset).stock
    return built_in(stock) if isinstance(stock, Stock) else BUILT_IN.get(stock or "", DEFAULT)


def sources_in(request: object) -> Iterator[tuple[str, DatasetSource]]:
    """Each part of a valid request that may name a dataset, as ("temperature", source)."""
    return ((field, part) for field, part in _parts_of(request) if isinstance(part, DatasetSource))


def _parts_of(part: object, field: str = "") -> Iterator[tuple[str, BaseModel]]:
    """Each object in a request, with its path. The rows of a dataset are passed over."""
    if isinstance(part, BaseModel):
        yield field, part
        for name, value in () if isinstance(part, DatasetSource) else part:
            yield from _parts_of(value, f"{field}.{name}" if field else name)
    elif isinstance(part, list) and part and isinstance(part[0], BaseModel):
        for index, value in enumerate(part):
            yield from _parts_of(value, f"{field}[{index}]")


def _slips_of_unit(request: object) -> Iterator[str]:
    limits = [(field, part) for field, part in _parts_of(request) if isinstance(part, WidthLimits)]
    for names, least, sentence in _TOO_SMALL:
        small = [
            f"{field}.{name} is {value:g}"
            for field, part in limits
            for name in names
            if 0 < (value := getattr(part, name, None) or 0) < least
        ]
        if small:
            yield f"{listed(small, '; ')}. {sentence}"
