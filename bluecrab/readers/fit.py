"""Reads a result of `bay-fit`, so that the other models of the Bay can run on it."""

import json
from typing import Annotated

from pydantic import BaseModel, Field, ValidationError

from api_schemas.advice.bay_priors import BayPriors
from api_schemas.advice.places import Place
from api_schemas.datasets import Cell
from bluecrab.errors import UnreadableFile
from bluecrab.readers.dataset import Dataset, Origin

_Positive = Annotated[float, Field(gt=0, le=1e9)]
_Amount = Annotated[float, Field(ge=0, le=1e15)]
_SHARES = ("maryland_share", "sanctuary_share")
MONTHLY = ("effort_share", "catch_lb", "dollars_per_lb")


class _Month(BaseModel):
    fleet: Place
    month: int = Field(ge=1, le=12)
    effort_share: _Amount
    catch_lb: _Amount
    dollars_per_lb: _Amount


class _Fit(BaseModel):
    """The parts of the result that a later run needs."""

    is_settled: bool
    price_first_year: int
    price_last_year: int
    months: list[_Month] = Field(min_length=24, max_length=24)
    draws: list[dict[str, _Positive]] = Field(min_length=1, max_length=1000)
    warnings: list[str] = []


def read_fit(data: bytes, name: str | None = None) -> Dataset:
    """A result's JSON, as a dataset with the columns `name`, `index` and `value`.

    `name` is what later results are to call the fit. They repeat its warnings under that name.

    Raises:
        UnreadableFile: It is not a whole result of `bay-fit`.
    """
    try:
        result = json.loads(data)
    except (ValueError, RecursionError):
        raise UnreadableFile(
            "A fit must be the result.json of bay-fit, and this is not JSON."
        ) from None
    provenance = result.get("provenance") if isinstance(result, dict) else None
    if isinstance(provenance, dict) and (model := provenance.get("model")) != "bay-fit":
        raise UnreadableFile(
            f"This is a result of {str(model)[:50]}. A fit must be one of bay-fit."
        )
    try:
        fit = _Fit.model_validate(result)
    except ValidationError as error:
        fault = error.errors()[0]
        where = ".".join(map(str, fault["loc"]))[:100] or "its top level"
        raise UnreadableFile(
            f"This is not a whole result of bay-fit. At {where}: {fault['msg']}."
        ) from None
    rows: list[tuple[Cell, Cell, Cell]] = [
        (key, 0, float(getattr(fit, key)))
        for key in ("is_settled", "price_first_year", "price_last_year")
    ]
    months = sorted(fit.months, key=lambda each: (each.fleet, each.month))
    if len({(each.fleet, each.month) for each in months}) < len(months):
        raise UnreadableFile("This is not a whole result of bay-fit: it repeats one of its months.")
    for key in MONTHLY:
        rows += [(f"{each.fleet} {key}", each.month, getattr(each, key)) for each in months]
    for key in BayPriors.model_fields:
        values = [draw.get(key) for draw in fit.draws]
        if any(value is None or (key in _SHARES and value > 1) for value in values):
            raise UnreadableFile(
                f"This is not a whole result of bay-fit: a draw lacks a usable {key}."
            )
        rows += [(key, number, value) for number, value in enumerate(values, 1)]
    columns = zip(("name", "index", "value"), zip(*rows, strict=True), strict=True)
    return Dataset(
        "fit",
        {column: list(cells) for column, cells in columns},
        Origin(name or "A result of bay-fit", [each[:2000] for each in fit.warnings[:50]]),
    )
