"""The stocks that are built in."""

from collections.abc import Sequence

from api_schemas.advice.presets import Preset
from api_schemas.advice.stock import Stock
from bluecrab.stocks.built_in import BuiltIn
from bluecrab.stocks.chesapeake import CHESAPEAKE

BUILT_IN = {"chesapeake": CHESAPEAKE}
DEFAULT = CHESAPEAKE


def built_in(stock: Stock) -> BuiltIn | None:
    """A copy of a stock keeps its presets and published record, while it keeps its names."""
    names = stock.name, stock.place_names
    same = (x for x in BUILT_IN.values() if (x.stock.name, x.stock.place_names) == names)
    return next(same, None)


def presets_of(stock: Stock) -> Sequence[Preset]:
    return known.presets if (known := built_in(stock)) else ()
