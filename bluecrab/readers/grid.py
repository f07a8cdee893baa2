"""The cells of a text file or of a sheet, and the limits on how many there may be."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from bluecrab.readers.errors import FileTooLarge

MOST_COLUMNS = 1000
MOST_ROWS = 4_000_000
MOST_CELLS = 30_000_000
# An empty cell takes no room in a file, but as much as a full one in a table.
MOST_EMPTY_CELLS = 4_000_000
EMPTY_CELLS_FOR_EACH_FULL = 20

EPOCH_1900, EPOCH_1904 = 25_569, 24_107  # the serial number of 1 January 1970, by each count

Row = tuple[int, list[str]]  # a line number and its cells
Merge = tuple[int, int, int]  # the column, from 0, and the first and last lines


@dataclass(frozen=True)
class Grid:
    """The cells of a text file or of a sheet."""

    form: str
    rows: Iterator[Row]
    sheet: str = ""
    separator: str = ""  # a space stands for any run of spaces, and a sheet has none
    line_count: int = 0  # of a text file, so that one too large is refused before it is split
    merges: Sequence[Merge] = ()
    epoch: int = EPOCH_1900
    warnings: Sequence[str] = ()


def check_cells(rows: int, columns: int) -> None:
    """Refuse a table that is past the limits on rows and cells."""
    if rows > MOST_ROWS or rows * columns > MOST_CELLS:
        raise FileTooLarge(f"The file has more than {MOST_ROWS:,} rows or {MOST_CELLS:,} cells.")


def check_emptiness(cells: int, full: int, what: str) -> None:
    """Refuse a table that would take far more time and memory than its values are worth."""
    if cells - full > MOST_EMPTY_CELLS + EMPTY_CELLS_FOR_EACH_FULL * full:
        raise FileTooLarge(
            f"{what} spreads {full:,} values over {cells:,} cells, which is too many empty cells. "
            "Delete any stray values that lie far from the table."
        )


def check_bytes(size: int, most: int) -> None:
    """Refuse a packed file that holds more than `most` bytes."""
    if size > most:
        raise FileTooLarge(f"The file unpacks to more than the limit of {most:,} bytes.")
