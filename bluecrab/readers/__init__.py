"""One way in for every file.

bytes → grids of cells (packed, text, workbooks)
      → a frame of columns under a header (structure, layouts)
      → each column's role (roles, from the table that each kind has)
      → a dataset (temperature, wind, survey, table, landings, trips, observations)
"""

from array import array
from collections.abc import Iterator
from dataclasses import dataclass, replace

from api_schemas.datasets import DatasetKind, HowRead, ReadOptions
from bluecrab.readers import flags, landings, observations, survey, table, temperature, trips, wind
from bluecrab.readers.dataset import Dataset, Origin
from bluecrab.readers.errors import FileTooLarge, NothingToRead, UnreadableFile, choose, listed
from bluecrab.readers.fit import read_fit
from bluecrab.readers.grid import Grid
from bluecrab.readers.headers import column_name
from bluecrab.readers.packed import grids
from bluecrab.readers.structure import frame_of

__all__ = ["MAX_UNPACKED_BYTES", "Reading", "column_name", "read"]

MAX_UNPACKED_BYTES = 200_000_000

_KINDS = {
    "temperature": temperature.read_temperature,
    "wind": wind.read_wind,
    "survey": survey.read_survey,
    "table": table.read_table,
    "landings": landings.read_landings,
    "trips": trips.read_trips,
    "observations": observations.read_observations,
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
    """Read a user's file, plain or packed, into a dataset, with an account of how it was read.

    `name` is what results are to call the file. Raises `UnreadableFile` if the file cannot be read
    without guessing, or `FileTooLarge`. No bytes cause any other error.
    """
    if kind == "fit":
        fit, how = read_fit(data, name), HowRead(layout="bay-fit", columns=[], dropped=[])
        return Reading(fit, how, list(fit.origin.warnings))
    reading = _read_sheets(grids(data, options.sheet, max_unpacked_bytes), kind, options)
    origin = replace(reading.dataset.origin, name=name, warnings=reading.warnings)
    return replace(reading, dataset=replace(reading.dataset, origin=origin))


def _read_sheets(sheets: Iterator[Grid], kind: DatasetKind, options: ReadOptions) -> Reading:
    """The one sheet that holds data of this kind."""
    tried: dict[str, Reading | UnreadableFile] = {}
    for grid in sheets:
        try:
            tried[grid.sheet] = _read_grid(grid, kind, options)
        except FileTooLarge:
            raise
        except UnreadableFile as error:
            tried[grid.sheet] = error
    found = {name: each for name, each in tried.items() if not isinstance(each, NothingToRead)}
    if len(found) > 1:
        found = {name: each for name, each in found.items() if not _is_all_words(each)} or found
    if len(found) > 1:
        message = f"More than one sheet holds data: {listed(found)}. Choose one with sheet."
        raise choose(message, "sheet", found)
    if not found and len(tried) != 1:
        reasons = [f"Sheet {listed([name])}: {error}" for name, error in tried.items()]
        raise choose(" ".join([f"No sheet holds {kind} data.", *reasons[:5]]), "sheet", tried)
    [only] = (found or tried).values()
    if isinstance(only, UnreadableFile):
        raise only
    return only


def _read_grid(grid: Grid, kind: DatasetKind, options: ReadOptions) -> Reading:
    frame = frame_of(grid, options)
    try:
        columns = _KINDS[kind](frame)
    except UnreadableFile as error:  # formulas with no value may well be the cause
        error.args = (" ".join([str(error), *grid.warnings]),)
        error.file_columns, error.roles = frame.file_columns(), frame.how.roles
        raise
    if kind not in ("temperature", "wind"):
        flags.warn_of_unread_flags(frame)
    frame.how.file_columns = frame.file_columns()
    frame.how.unused = [c.header.text for c in frame.all(None, "none") if c.header.words]
    lines = frame.lines.astype("I").tobytes() if kind in ("table", "observations") else b""
    dataset = Dataset(kind, columns, Origin(lines=array("I", lines)))
    return Reading(dataset, frame.how, frame.warnings)


def _is_all_words(sheet: Reading | UnreadableFile) -> bool:
    """As a sheet of notes is."""
    columns = sheet.dataset.columns.values() if isinstance(sheet, Reading) else [[0]]
    return not any(isinstance(cell, int | float) for cells in columns for cell in cells)
