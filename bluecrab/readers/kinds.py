"""Finds the sheet that holds a kind of data, and hands it to that kind's reader."""

from array import array
from collections.abc import Iterator

from api_schemas.datasets import DatasetKind, ReadOptions
from bluecrab.readers import flags, landings, observations, survey, table, temperature, trips, wind
from bluecrab.readers.dataset import Dataset, Origin, Reading
from bluecrab.readers.errors import FileTooLarge, NothingToRead, UnreadableFile, choose, listed
from bluecrab.readers.grid import Grid
from bluecrab.readers.structure import frame_of

_KINDS = {
    "temperature": temperature.read_temperature,
    "wind": wind.read_wind,
    "survey": survey.read_survey,
    "table": table.read_table,
    "landings": landings.read_landings,
    "trips": trips.read_trips,
    "observations": observations.read_observations,
}


def read_sheets(sheets: Iterator[Grid], kind: DatasetKind, options: ReadOptions) -> Reading:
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
