"""One way in for every file.

bytes → grids of cells (packed, text, workbooks)
      → a frame of columns under a header (structure, layouts)
      → numbers, times and flags
      → a dataset (temperature, wind, survey, table, landings, trips)
"""

from array import array
from collections.abc import Iterator
from dataclasses import dataclass, replace

from api_schemas.datasets import DatasetKind, HowRead, ReadOptions
from bluecrab.errors import FileTooLarge, UnreadableFile
from bluecrab.readers.dataset import Dataset, Origin
from bluecrab.readers.errors import NothingToRead, listed, quoted
from bluecrab.readers.fit import read_fit
from bluecrab.readers.flags import warn_of_unread_flags
from bluecrab.readers.grid import Grid
from bluecrab.readers.headers import column_name
from bluecrab.readers.landings import read_landings
from bluecrab.readers.layouts import recognise
from bluecrab.readers.observations import read_observations
from bluecrab.readers.packed import grids
from bluecrab.readers.structure import frame_of
from bluecrab.readers.survey import read_survey
from bluecrab.readers.table import read_table
from bluecrab.readers.temperature import read_temperature
from bluecrab.readers.trips import read_trips
from bluecrab.readers.wind import read_wind

__all__ = ["MAX_UNPACKED_BYTES", "Reading", "column_name", "read"]

MAX_UNPACKED_BYTES = 200_000_000
_SORTED_WITH_LINES = ("table", "observations")

_KINDS = {
    "temperature": read_temperature,
    "wind": read_wind,
    "survey": read_survey,
    "table": read_table,
    "landings": read_landings,
    "trips": read_trips,
    "observations": read_observations,
}


@dataclass(frozen=True)
class Reading:
    dataset: Dataset
    how: HowRead
    warnings: list[str]


def read(
    data: bytes,
    kind: DatasetKind,
    options: ReadOptions = ReadOptions(),  # noqa: B008 (it is frozen)
    *,
    name: str | None = None,
    max_unpacked_bytes: int = MAX_UNPACKED_BYTES,
) -> Reading:
    """Read a user's file into a dataset, with an account of how it was read.

    Args:
        data: The file's bytes: text or a workbook, plain or packed.
        kind: What the file should hold: temperature, wind, survey, landings, trips, any table,
            or a fit, which is the JSON of a result of `bay-fit`.
        options: The user's choices, such as a sheet or a unit, where the file leaves them open.
        name: What results are to call the file.
        max_unpacked_bytes: The most that a packed file may hold once it is unpacked.

    Raises:
        UnreadableFile: The file cannot be read without guessing, or is too large
            (`FileTooLarge`). No bytes cause any other error.
    """
    if kind == "fit":
        fit, how = read_fit(data, name), HowRead(layout="bay-fit", columns=[], dropped=[])
        return Reading(fit, how, list(fit.origin.warnings))
    reading = _read_sheets(grids(data, options.sheet, max_unpacked_bytes), kind, options)
    origin = replace(reading.dataset.origin, name=name, warnings=reading.warnings)
    return replace(reading, dataset=replace(reading.dataset, origin=origin))


def _read_sheets(
    sheets: Iterator[tuple[str, Grid]], kind: DatasetKind, options: ReadOptions
) -> Reading:
    """The one sheet that holds data of this kind."""
    found: dict[str, Reading | UnreadableFile] = {}
    idle: dict[str, NothingToRead] = {}
    for name, grid in sheets:
        try:
            found[name] = _read_grid(grid, kind, options)
        except NothingToRead as error:
            idle[name] = error
        except FileTooLarge:
            raise
        except UnreadableFile as error:
            found[name] = error
    if len(found) > 1:
        found = {name: each for name, each in found.items() if not _is_all_words(each)} or found
    if len(found) > 1:
        raise UnreadableFile(
            f"More than one sheet holds data: {listed(found)}. Choose one with sheet."
        )
    if not found and len(idle) == 1:
        raise idle.popitem()[1]
    if not found:
        reasons = [f"Sheet {quoted(name)}: {error}" for name, error in idle.items()]
        raise UnreadableFile(" ".join([f"No sheet holds {kind} data.", *reasons[:5]]))
    [only] = found.values()
    if isinstance(only, UnreadableFile):
        raise only
    return only


def _read_grid(grid: Grid, kind: DatasetKind, options: ReadOptions) -> Reading:
    frame = frame_of(grid, options)
    recognise(frame)
    try:
        columns = _KINDS[kind](frame)
    except UnreadableFile as error:  # formulas with no value may well be the cause
        error.args = (" ".join([str(error), *grid.warnings]),)
        error.file_columns, error.roles = frame.file_columns(), frame.roles
        raise
    if kind in ("survey", "landings", "trips", "observations"):
        warn_of_unread_flags(frame)
    lines = array("I", frame.lines.astype("I").tobytes() if kind in _SORTED_WITH_LINES else b"")
    dataset = Dataset(kind, columns, Origin(lines=lines))
    return Reading(dataset, frame.how, frame.warnings)


def _is_all_words(sheet: Reading | UnreadableFile) -> bool:
    """As a sheet of notes is."""
    return isinstance(sheet, Reading) and all(
        cell is None or isinstance(cell, str)
        for cells in sheet.dataset.columns.values()
        for cell in cells
    )
