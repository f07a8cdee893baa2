"""Reads a result of `bay-fit`, so that the other models can run on it."""

import json
from typing import Annotated, Self

from pydantic import BaseModel, Field, ValidationError, model_validator

from api_schemas.advice.bay_fit import Carried, Draw
from api_schemas.advice.stock import Stock
from bluecrab.errors import UnreadableFile
from bluecrab.readers.dataset import Dataset, Origin

_Amount = Annotated[float, Field(ge=0, le=1e15)]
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
        places = self.stock.place_names if self.stock else {each.fleet for each in self.months}
        wanted = sorted((place, month) for place in places for month in range(1, 13))
        if sorted((each.fleet, each.month) for each in self.months) != wanted or not wanted:
            raise ValueError("it must give each month of each place once")
        if len({frozenset(each.model_extra or ()) for each in self.draws}) > 1:
            raise ValueError("a draw lacks a value that another has")
        if (self.stock is None) != (self.carried is None):
            raise ValueError("it must have both stock and carried")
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
    return Dataset("fit", {"fit": [fit.model_dump_json()]}, origin)
