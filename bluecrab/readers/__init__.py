"""One way in for every file.

bytes → grids of cells (packed, text, workbooks)
      → a frame of columns under a header (structure, layouts)
      → each column's role (roles, from the table that each kind has)
      → a dataset (temperature, wind, survey, table, landings, trips, observations)
"""

from dataclasses import replace

from api_schemas.datasets import DatasetKind, HowRead, ReadOptions
from bluecrab.readers.dataset import Reading
from bluecrab.readers.fit import read_fit
from bluecrab.readers.headers import column_name

__all__ = ["MAX_UNPACKED_BYTES", "Reading", "column_name", "read"]

MAX_UNPACKED_BYTES = 200_000_000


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
    # Imported here so that a run that reads no file does not wait for every reader.
    from bluecrab.readers.kinds import read_sheets
    from bluecrab.readers.packed import grids

    if kind == "fit":
        fit, how = read_fit(data, name), HowRead(layout="bay-fit", columns=[], dropped=[])
        return Reading(fit, how, list(fit.origin.warnings))
    reading = read_sheets(grids(data, options.sheet, max_unpacked_bytes), kind, options)
    origin = replace(reading.dataset.origin, name=name, warnings=reading.warnings)
    return replace(reading, dataset=replace(reading.dataset, origin=origin))
