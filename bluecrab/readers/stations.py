"""A record is of one place. Rows of several stations, depths or sensors are never averaged."""

import numpy as np

from bluecrab.arrays import Floats, Mask
from bluecrab.readers import roles
from bluecrab.readers.cells import is_blank, is_number, is_value, number
from bluecrab.readers.dates import DAY_SECONDS
from bluecrab.readers.errors import UnreadableFile, choose, listed, quoted
from bluecrab.readers.frame import Column, Frame, distinct
from bluecrab.readers.times import holds_dates
from bluecrab.readers.units import plain

_STATION = (
    r"(?:(?!\w*te?mp|wind)\w+ )?(?:station|stn|site|buoy|location|logger|sensor|platform)"
    r"(?: ?(?:id|identifier|no|name|code|number))?|river"
)
_DEPTH = r"(?:sample )?depth(?: \w+)?|layer|z|altitude"
_NUMBERED = rf"{_DEPTH}|lat\w*|lon\w*|id|tank|pond|treatment|gau?ge|probe|position|area|elevation"
_MOST_LAYERS = 50
_MOST_TIDE_M = 2.0  # between one reading and the next

ROLE = roles.Role("station", "stations, depths or sensors", _STATION, takes="any")


def keep_one_station(frame: Frame, instants: Floats, readings: list[Column]) -> Mask:
    """Remove the rows that the option `station` does not name, and return those that stay.

    The option may name a station and a depth, as in "A,5". If several are left, it is asked for.
    """
    kept, said, wanted = np.ones(len(instants), bool), list[str](), frame.options.station or ""
    others = [c for c in frame.all(None) if c not in readings and c.sample and not holds_dates(c)]
    columns = frame.all("station") + others
    is_one = wanted and any(_rows_of(column, wanted).any() for column in columns)
    for name in filter(None, [wanted] if is_one else wanted.split(",")):
        if not (column := next((c for c in columns if (_rows_of(c, name) & kept).any()), None)):
            break
        column.role, kept, said = "station", kept & _rows_of(column, name), [*said, name]
    dated, is_lost = kept & ~np.isnan(instants), ",".join(said) != wanted.strip(",")
    found = [(c, dated) for c in frame.all("station") if len(_names(c, dated)) > 1]
    for rows in (dated & (reading.cells != "") for reading in readings if not found):
        found += [(column, rows) for column in _parting(others, instants, readings, rows)]
        found += [(c, rows) for c in others if not frame.agency and _in_turn(c, instants, rows)]
    fault = f"station is {quoted(wanted)}. " * is_lost
    for column, rows in found:
        names = _names(column, rows)
        where = frame.where(column, (rows & _rows_of(column, names[-1])).argmax())
        message = f"{fault}{where} is another station. The file has {listed(names)}. Choose one "
        message += "with station" + ", after the first choice and a comma" * bool(said) + "."
        if not column.role:  # only its values suggest that it holds stations
            message += " If they are of one place, give the column the role none, with columns."
        raise choose(message, "station", (",".join([*said, name]) for name in names))
    if is_lost:
        known = listed(name for c in frame.all("station") for name in _names(c, kept))
        raise UnreadableFile(f"{fault}The file has {known or 'none'}.")
    frame.remove(~kept, "another station", warn=False)
    for column in [c for c in frame.columns if c.is_just(_DEPTH) and _is_lowered(c)]:
        what = f"whatever their {column}: {listed(dict.fromkeys(column.sample))}"
        frame.warn(f"Readings were used together {what}. Keep the rows of one depth.")
    return kept


def _parting(
    columns: list[Column], instants: Floats, readings: list[Column], rows: Mask
) -> list[Column]:
    """Those that tell apart different readings of one time, whatever their headers."""
    times, moment = np.unique(instants[rows], return_inverse=True)
    if len(times) == len(moment):
        return []
    labels = {column: distinct(column.cells[rows])[1] for column in (*columns, *readings)}
    parted = {c: len(np.unique(labels[c] * np.int64(len(times)) + moment)) for c in labels}
    differing, found = max(parted[reading] for reading in readings) - len(times), []
    for column in sorted(
        columns, key=lambda column: (labels[column].max(), column.mostly(is_number))
    ):
        # Other numbers may be readings too, unless each recurs, and never twice at one time.
        is_series = parted[column] == len(moment) > 2 * labels[column].max() + 1
        is_label = is_series or column.has(_NUMBERED) or not column.mostly(is_number)
        is_parted = parted[column] - len(times) > min(differing / 2, len(times) / 4) > 0
        found += [column] if is_parted and is_label and labels[column].max() < _MOST_LAYERS else []
    return found


def _in_turn(column: Column, instants: Floats, rows: Mask) -> bool:
    """Whether its labels take turns within a day, as loggers do whose clocks differ a little."""
    if column.mostly(is_value) or rows.sum() < 4:
        return False
    order, (names, labels) = np.argsort(instants[rows]), distinct(column.cells[rows])
    is_soon = np.median(np.diff(instants[rows][order])) < DAY_SECONDS / 2
    recur = all(names) and len(names) <= min(len(labels) / 2, _MOST_LAYERS)
    return bool(is_soon and recur and (np.diff(labels[order]) != 0).mean() > 0.9)


def _is_lowered(column: Column) -> bool:
    """A probe that is lowered reads each depth at a time of its own."""
    depths = np.array([number(cell)[0] for cell in column.sample])
    depths *= 0.3048 if column.has("ft|feet") else 1
    depths[~(np.abs(depths) < 99)] = np.nan
    leaps = (np.abs(np.diff(depths)) > _MOST_TIDE_M).sum()
    return bool(leaps > len(depths) / 20 or (np.isnan(depths).all() and len({*column.sample}) > 1))


def _names(column: Column, rows: Mask) -> list[str]:
    """The stations of these rows, each in one spelling."""
    cells = dict.fromkeys(column.cells[rows])
    return list({_key(cell): cell for cell in cells if not is_blank(cell)}.values())


def _rows_of(column: Column, name: str) -> Mask:
    return column.where(lambda cell: _key(cell) == _key(name))


def _key(name: str) -> str:
    """A spreadsheet drops the zero that starts a USGS number."""
    key = plain(name).strip(" .").casefold().removesuffix(".0")
    return key.lstrip("0") or key[:1]
