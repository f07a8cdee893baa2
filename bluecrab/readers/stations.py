"""A record is of one place. Rows of several are never averaged."""

import numpy as np

from bluecrab.arrays import Floats, Mask
from bluecrab.errors import UnreadableFile
from bluecrab.readers.cells import is_blank, number
from bluecrab.readers.errors import listed, quoted
from bluecrab.readers.frame import Column, Frame, Texts
from bluecrab.readers.units import plain

_STATION = (
    r"(?:\w+ )?(?:station|stn|site|buoy|location|logger|sensor|platform)"
    r"(?: ?(?:id|identifier|no|name|code|number))?|river"
)
# These tell places apart only where times repeat. Elsewhere a depth just follows the tide.
_LAYER = (
    r"(?:sample )?depth(?: \w+)?|layer|name|id|section|lat|latitude|lon|longitude"
    r"|(?:tank|pond|treatment|creek|tributary|region|area|place|position|gau?ge|probe)(?: \w+)?"
)
_DEPTH = r"(?:sample )?depth(?: \w+)?|layer"
_MOST_LAYERS = 20
_MOST_TIDE_M = 2.0  # between one reading and the next


def keep_one_station(frame: Frame, seconds: Floats) -> bool:
    """Whether any rows were removed. `station` may name a station and a depth: "A,5"."""
    dated, count, wanted = ~np.isnan(seconds), len(frame.lines), frame.options.station
    columns = [
        column
        for column in frame.columns
        if not column.is_empty and _names_places(frame, column, seconds)
    ]
    frame.consulted += columns
    if wanted:
        known = {column: _first_rows(column, dated) for column in columns}
        is_one = any(_key(wanted) in stations for stations in known.values())
        for key in map(_key, [wanted] if is_one else wanted.split(",")):
            if not (named := next((column for column in columns if key in known[column]), None)):
                names = listed(c.cells[row] for c in columns for row in known[c].values())
                raise UnreadableFile(
                    f"station is {quoted(wanted)}. The file has {names or 'none'}."
                )
            others = np.fromiter((_key(cell) != key for cell in named.cells), bool)
            frame.remove(others, "another station", warn=False)
            dated = dated[~others]
    for column in columns:
        if len(rows := list(_first_rows(column, dated).values())) > 1:
            raise UnreadableFile(
                f"{frame.where(column, rows[1])} starts a second station. The file has "
                f"{listed(column.cells[row] for row in rows)}. Choose one with station"
                + (", after the first choice and a comma." if wanted else ".")
            )
    _warn_of_layers(frame)
    return len(frame.lines) < count


def _warn_of_layers(frame: Frame) -> None:
    """A probe that is lowered reads each depth at a time of its own."""
    for column in frame.columns:
        if column.header.is_just(_DEPTH) and (sample := column.sample()):
            depths = np.array([number(cell)[0] for cell in sample])
            depths *= 0.3048 if column.header.has("ft|feet") else 1
            depths[~(np.abs(depths) < 99)] = np.nan
            if (np.abs(np.diff(depths)) > _MOST_TIDE_M).sum() > len(sample) / 20 or (
                np.isnan(depths).all() and len(set(sample)) > 1
            ):
                frame.warn(
                    f"Readings were used together whatever their {quoted(column.header.text)}: "
                    f"{listed(dict.fromkeys(sample))}. Keep the rows of one depth."
                )


def _names_places(frame: Frame, column: Column, seconds: Floats) -> bool:
    header, dated = column.header, ~np.isnan(seconds)
    if header.is_just("id") and frame.layout.startswith("USGS"):  # each row has its own
        return False
    if header.is_just(_STATION) and not header.measures:
        return True
    return header.is_just(_LAYER) and _parts_repeats(column.cells[dated], seconds[dated])


def _parts_repeats(cells: Texts, seconds: Floats) -> bool:
    """Whether many times have a row for each of a few labels."""
    labels = set(cells)
    if len(labels) > _MOST_LAYERS:
        return False
    apart = sum(len(np.unique(seconds[cells == label])) for label in labels)
    return apart > 1.25 * len(np.unique(seconds))


def _first_rows(column: Column, dated: Mask) -> dict[str, int]:
    """The row at which each station first appears."""
    rows: dict[str, int] = {}
    for row, cell in enumerate(column.cells):
        if cell not in rows and dated[row]:
            rows[cell] = row
    stations: dict[str, int] = {}
    for cell, row in rows.items():
        if not is_blank(cell):
            stations.setdefault(_key(cell), row)
    return stations


def _key(name: str) -> str:
    """A spreadsheet drops the zero that starts a USGS number."""
    return plain(name).strip(" .").casefold().lstrip("0").removesuffix(".0")
