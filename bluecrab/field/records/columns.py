"""What an analysis asks of one column, and the reading of that column's cells."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from bluecrab.errors import InvalidRequest, field_error
from bluecrab.field.records import cells as field_cells
from bluecrab.field.records import labels as field_labels
from bluecrab.field.records import units as field_units
from bluecrab.readers.headers import read_header
from bluecrab.readers.numbers import is_never_negative

Kind = Literal["number", "date", "label", "sex"]

_HOW_TO_GIVE_CODES = 'To say what codes mean, set data.sex_codes, as in "1=male,2=female"'

# For each kind: how a cell is read, what stands for a blank, and the array's type.
_KINDS: dict[Kind, tuple[Callable[..., object], object, Any]] = {
    "number": (field_cells.as_number, np.nan, float),
    "date": (field_cells.as_date, None, "datetime64[D]"),
    "label": (field_cells.as_label, "", object),
    "sex": (field_cells.as_sex, "", object),
}


@dataclass(frozen=True)
class FieldColumn:
    """A column that an analysis reads. `Records` holds it under `name`."""

    name: str
    kind: Kind = "number"
    least: float = -1e15
    most: float = 1e15
    """A number outside `least` to `most` is refused."""
    most_labels: float = 200
    """More different labels or dates than this are refused."""
    optional: bool = False
    """The data may lack it, unless the request gives it a name of its own."""
    may_be_elsewhere: bool = False
    """The data may lack it even then, for the name may be meant for a second table."""
    keep_blanks: bool = False
    """A blank does not drop the row, and is read as NaN, NaT or an empty label."""
    may_be_years: bool = False
    """For dates: a year alone stands for its middle."""
    header: str | None = None
    field: str | None = None
    """For a column that is not named in the request's `columns`: `header` is what the user
    called it, and `field` where, as in `FieldColumn("x", header=request.x, field="x")`."""

    @property
    def allowed(self) -> str:
        return {
            "number": f"numbers from {self.least:g} to {self.most:g}",
            "date": "dates such as 2024-06-30",
            "label": "labels",
            "sex": "male, female, M or F",
        }[self.kind]

    @property
    def request_field(self) -> str:
        """The field of the request that names the column."""
        return self.field or f"columns.{self.name}"


@dataclass(frozen=True)
class ColumnRead:
    """One column's values, which rows have none, and what a user should know of the reading."""

    values: NDArray[Any]
    blank: NDArray[np.bool_]
    warnings: list[str]


def place_of(index: int, lines: Sequence[int]) -> str:
    """Where a row is, counted from 0: by its line of the file, if it came from one."""
    return f"on line {lines[index]}" if len(lines) else f"in row {index + 1}"


def read_column(
    column: FieldColumn,
    header: str,
    given: Sequence[Any],
    *,
    lines: Sequence[int],
    sex_codes: dict[str, str],
) -> ColumnRead:
    """Read the cells `given` under `header`, or raise `InvalidRequest` for the first bad one."""

    def refusal(fault: str, allowed: str) -> InvalidRequest:
        fault = f"names the column {header}, which has {fault}"
        return InvalidRequest([field_error(column.request_field, header, allowed, fault)])

    def refusal_of(indices: list[int]) -> InvalidRequest:
        index = min(indices, key=lines.__getitem__) if len(lines) else indices[0]
        fault = f'"{str(given[index])[:60]}" {place_of(index, lines)}'
        codes = f". {_HOW_TO_GIVE_CODES}" if column.kind == "sex" else ""
        return refusal(fault, f"a column of {column.allowed}, or blanks{codes}")

    read, missing, dtype = _KINDS[column.kind]
    read = partial(read, codes=sex_codes) if column.kind == "sex" else read
    blank = np.array([field_cells.is_blank(cell) for cell in given], dtype=bool)
    values: list[Any] = [missing] * len(given)
    unreadable = []
    warnings: list[str] = []
    if column.may_be_years and any(map(field_cells.is_year, given)):
        given = [f"{cell}-07-01" if field_cells.is_year(cell) else cell for cell in given]
        warnings.append(f"In the column {header}, each year was taken for its 1 July.")
    for index in np.flatnonzero(~blank).tolist():
        try:
            values[index] = read(given[index])
        except ValueError:
            unreadable.append(index)
    if unreadable:
        raise refusal_of(unreadable)
    if column.kind == "label" and np.isfinite(column.most_labels):  # else each is a crab's own
        values, warnings = field_labels.merged(values, header)
    array = np.array(values, dtype=dtype)
    if column.kind == "number":
        with np.errstate(over="ignore"):
            array = field_units.converted(array, header, column.name)
        if column.least < 0 and is_never_negative(read_header(header)) and (array < 0).any():
            where = place_of(int((array < 0).argmax()), lines)
            warnings.append(
                f"A negative {header}, as {where}, cannot be, and was taken as missing."
            )
            blank |= array < 0
            array[blank] = np.nan
        if (outside := (array < column.least) | (array > column.most)).any():
            raise refusal_of(np.flatnonzero(outside).tolist())
        warnings += field_units.doubts(header, column.name)
    elif (count := len(set(values) - {missing})) > column.most_labels:
        raise refusal(f"{count:,} different values", f"one with at most {column.most_labels:,}")
    return ColumnRead(array, array == "" if column.kind == "sex" else blank, warnings)
