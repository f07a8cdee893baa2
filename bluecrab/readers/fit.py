"""Reads a result of `bay-fit`, so that the other models can run on it."""

import json
from collections import defaultdict
from typing import Annotated, Any, Self

from pydantic import BaseModel, Field, ValidationError, model_validator

from api_schemas.advice.bay_fit import Carried, Draw
from api_schemas.advice.stock import Stock
from bluecrab.errors import UnreadableFile
from bluecrab.readers.dataset import Dataset, Origin
from bluecrab.stocks import DEFAULT

_Amount = Annotated[float, Field(ge=0, le=1e15)]
_SINGLE = ("is_settled", "price_first_year", "price_last_year")
_MONTHLY = ("effort_share", "catch_lb", "dollars_per_lb")
_Finite = Annotated[float, Field(allow_inf_nan=False)]


class _Month(BaseModel):
    fleet: str
    month: int = Field(ge=1, le=12)
    effort_share: _Amount
    catch_lb: _Amount
    dollars_per_lb: _Amount | None


class PastForecast(BaseModel):
    """A row of the table `history`."""

    year: int
    quantity: str = Field(max_length=200)
    source: str | None = Field(None, max_length=1000)
    observed: _Finite | None
    forecast: _Finite | None
    forecast_low: _Finite | None
    forecast_high: _Finite | None


class SavedFit(BaseModel):
    """The parts of the result that a later run needs. Release 0.2.0's had no stock or record."""

    is_settled: bool
    price_first_year: int | None
    price_last_year: int | None
    months: list[_Month] = Field(max_length=96)
    draws: list[Draw] = Field(min_length=1, max_length=1000)
    stock: Stock | None = None
    carried: Carried | None = None
    history: list[PastForecast] = []

    @model_validator(mode="after")
    def _is_whole(self) -> Self:
        places = (self.stock or DEFAULT.stock).place_names
        wanted = sorted((place, month) for place in places for month in range(1, 13))
        if sorted((each.fleet, each.month) for each in self.months) != wanted:
            raise ValueError("it must give each month of each place once")
        if len({frozenset(each.model_extra or ()) for each in self.draws}) > 1:
            raise ValueError("a draw lacks a value that another has")
        if (self.stock is None) != (self.carried is None):
            raise ValueError("it must have both stock and carried")
        if self.stock is None and None in (
            self.price_first_year,
            self.price_last_year,
            *(each.dollars_per_lb for each in self.months),
        ):
            raise ValueError("it has no stock")
        if "molt_speed" not in (self.draws[0].model_extra or ()):
            raise ValueError("its draws lack their values")
        yearly = self.carried.yearly.values() if self.carried else ()
        shapes = {(len(by_draw), len(years)) for by_draw in yearly for years in by_draw}
        if len(shapes) > 1 or any(draws != len(self.draws) for draws, _ in shapes):
            raise ValueError("its yearly values must cover every draw and year")
        return self


def read_fit(data: bytes, name: str | None = None) -> Dataset:
    """A result's JSON, as a dataset whose one cell holds the JSON of a `SavedFit`.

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
        fit = SavedFit.model_validate(result)
    except ValidationError as error:
        fault = error.errors()[0]
        where = ".".join(map(str, fault["loc"]))[:100] or "its top level"
        why = fault["msg"].removeprefix("Value error, ")
        raise UnreadableFile(f"This is not a whole result of bay-fit. At {where}: {why}.") from None
    warnings = result.get("warnings") if isinstance(result.get("warnings"), list) else []
    origin = Origin(name or "A result of bay-fit", [str(each)[:2000] for each in warnings[:50]])
    return Dataset("fit", {"fit": [fit.model_dump_json()]} if fit.stock else _as_rows(fit), origin)


def saved_fit(dataset: Dataset) -> SavedFit:
    """The reverse of `read_fit`."""
    if "fit" in dataset.columns:
        return SavedFit.model_validate_json(str(dataset.columns["fit"][0]))
    lists: dict[Any, list[Any]] = defaultdict(list)
    for name, value in zip(dataset.columns["name"], dataset.columns["value"], strict=True):
        lists[name].append(value)
    single = {name: lists.pop(name)[0] for name in _SINGLE}
    months = [
        {"fleet": place, "month": month, **dict(zip(_MONTHLY, figures, strict=True))}
        for place in DEFAULT.stock.place_names
        for month, figures in enumerate(
            zip(*(lists.pop(f"{place} {x}") for x in _MONTHLY), strict=True), 1
        )
    ]
    draws = [
        dict(zip(lists, values, strict=True), draw=number)
        for number, values in enumerate(zip(*lists.values(), strict=True), 1)
    ]
    return SavedFit.model_validate({**single, "months": months, "draws": draws})


def _as_rows(fit: SavedFit) -> dict[str, list[Any]]:
    """A fit of release 0.2.0, as that release kept it. Stored requests hold these rows' id."""
    months = sorted(fit.months, key=lambda each: (each.fleet, each.month))
    rows = [(name, 0, float(getattr(fit, name))) for name in _SINGLE]
    rows += [
        (f"{each.fleet} {x}", each.month, getattr(each, x)) for x in _MONTHLY for each in months
    ]
    rows += [
        (name, number, getattr(draw, name))
        for name in fit.draws[0].model_extra or ()
        if name.isidentifier() and name not in _SINGLE
        for number, draw in enumerate(fit.draws, 1)
    ]
    return dict(zip(("name", "index", "value"), map(list, zip(*rows, strict=True)), strict=True))
