"""The columns that an analysis needs, from a dataset, from rows, or from its example.

An analysis says once what it reads, and calls that from its `check` hook and from its `run`:

    def read(case: Case[MyRequest]) -> Records:
        site = FieldColumn("site", "label", optional=True)
        return read_records(case, [WIDTH, site], EXAMPLE)

    Model(..., check=checked_by(read), size=sized_by_rows(work_per_row=50))
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from api_schemas.field import FieldData
from bluecrab.common.arrays import Floats, Mask
from bluecrab.errors import InvalidRequest, field_error
from bluecrab.inputs import field_cells, field_units
from bluecrab.inputs.case import Case
from bluecrab.readers.headers import column_name

Table = Mapping[str, Sequence[Any]]
Kind = Literal["number", "date", "label", "sex"]

ALL = "all"
_MOST_NAMES_LISTED = 40

# For each kind: how a cell is read, what stands for a blank, and the array's type.
_KINDS: dict[Kind, tuple[Callable[[object], object], object, Any]] = {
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


WIDTH = FieldColumn("width_mm", least=0.1, most=1000)
GROUP = FieldColumn("group", "label", most_labels=50, optional=True)


@dataclass(frozen=True)
class ExampleData:
    """What an analysis runs on when the request has no data."""

    description: str
    """Completes "No data were given, so this uses ...". Says whether they are made up."""
    table: Callable[[], Table]
    """From column name to values, as plain Python lists."""

    def rows(self) -> list[dict[str, Any]]:
        """The same, as a request gives them."""
        table = self.table()
        return [dict(zip(table, row, strict=True)) for row in zip(*table.values(), strict=True)]


@dataclass(frozen=True)
class Records:
    """The complete rows, as arrays of floats, of days, or of `str` objects."""

    columns: dict[str, NDArray[Any]]
    row_numbers: NDArray[np.int64]
    """Each row's place in the request's rows or in the dataset, from 1."""
    dropped: int
    warnings: list[str]

    def __len__(self) -> int:
        return len(self.row_numbers)

    def __contains__(self, name: str) -> bool:
        return name in self.columns

    def __getitem__(self, name: str) -> NDArray[Any]:
        return self.columns[name]

    def counts(self) -> Floats:
        """How many crabs each row stands for: its `count`, or one."""
        return self["count"] if "count" in self else np.ones(len(self))

    def labels(self, name: str) -> NDArray[Any]:
        """Each row's label. With no such column, `ALL`."""
        return self[name] if name in self else np.full(len(self), ALL, dtype=object)

    def groups(self, name: str) -> Iterator[tuple[str, NDArray[np.intp]]]:
        """Each label in order, with its rows' indices. No rows are one empty group, `ALL`."""
        members: dict[str, list[int]] = {}
        for index, label in enumerate(self.labels(name).tolist()):
            members.setdefault(label, []).append(index)
        for label in sorted(members) or [ALL]:
            yield label, np.array(members.get(label, []), dtype=np.intp)


def read_records(
    case: Case[Any], wanted: Sequence[FieldColumn], example: ExampleData, *, source: str = "data"
) -> Records:
    """Read the columns of a field analysis. Incomplete rows are dropped, with a warning.

    Args:
        case: The request and its datasets.
        wanted: The columns to read. A missing one or an unreadable cell raises `InvalidRequest`.
        example: What to read if the request gives no data.
        source: The field of the request that holds the `FieldData`.
    """
    table, warnings = _given_table(case, source), []
    if table is None:
        table = example.table()
        warnings.append(f"No data were given, so this uses {example.description}.")
    row_count = len(next(iter(table.values()), []))
    columns: dict[str, NDArray[Any]] = {}
    complete = np.ones(row_count, dtype=bool)
    lacking = []
    for column in wanted:
        if (header := _find(case, column, table, source)) is None:
            continue
        blank = np.array([field_cells.is_blank(cell) for cell in table[header]], dtype=bool)
        if column.optional and blank.all():
            warnings.append(f"The column {header} is empty, and was not used.")
            continue
        columns[column.name] = _read(column, header, table[header], blank)
        if column.kind == "sex":
            blank = columns[column.name] == ""
        if blank.any() and not column.keep_blanks:
            complete &= ~blank
            lacking.append(f"{blank.sum():,} with no {header}")
    if dropped := int(row_count - complete.sum()):
        warnings.append(f"Left out {dropped:,} of {row_count:,} rows: {', '.join(lacking)}.")
    columns = {name: values[complete] for name, values in columns.items()}
    return Records(columns, np.flatnonzero(complete) + 1, dropped, warnings)


def _given_table(case: Case[Any], source: str) -> Table | None:
    data: FieldData = getattr(case.request, source)
    if dataset := case.dataset(data):
        return dataset.columns
    if (rows := data.rows) is None:
        return None
    headers = list(dict.fromkeys(header for row in rows for header in row))
    if len(headers) > 200:
        raise InvalidRequest.at(f"{source}.rows", rows, "rows with at most 200 column names in all")
    return {header: [row.get(header) for row in rows] for header in headers}


def _find(case: Case[Any], column: FieldColumn, table: Table, source: str) -> str | None:
    """The table's own name for the column, or None if it is optional and absent or unwanted."""
    asked: str | None = column.header or getattr(case.request.columns, column.name)
    if asked is None or asked in table:
        return asked
    for header in table:
        if column_name(header) == column_name(asked) != "":
            return header
    has_default_name = asked == column.name and column.header is None
    if column.optional and (has_default_name or column.may_be_elsewhere):
        return None
    found = list(table)
    more = " and others" if len(found) > _MOST_NAMES_LISTED else ""
    allowed = (
        f"one of the {source}'s columns: {', '.join(found[:_MOST_NAMES_LISTED]) or 'none'}{more}"
    )
    raise InvalidRequest.at(_field(column), asked, allowed)


def _field(column: FieldColumn) -> str:
    return column.field or f"columns.{column.name}"


def _read(column: FieldColumn, header: str, given: Sequence[Any], blank: Mask) -> NDArray[Any]:
    def refusal(fault: str, allowed: str) -> InvalidRequest:
        fault = f"names the column {header}, which has {fault}"
        return InvalidRequest([field_error(_field(column), header, allowed, fault)])

    def refusal_of(index: int) -> InvalidRequest:
        fault = f'"{str(given[index])[:60]}" in row {index + 1}'
        return refusal(fault, f"a column of {column.allowed}, or blanks")

    read, missing, dtype = _KINDS[column.kind]
    values = [missing] * len(given)
    for index in np.flatnonzero(~blank).tolist():
        try:
            values[index] = read(given[index])
        except ValueError:
            raise refusal_of(index) from None
    array = np.array(values, dtype=dtype)
    if column.kind == "number":
        with np.errstate(over="ignore"):
            array = field_units.converted(array, header, column.name)
        if (outside := (array < column.least) | (array > column.most)).any():
            raise refusal_of(int(outside.argmax()))
    elif (count := len(set(values) - {missing})) > column.most_labels:
        raise refusal(f"{count:,} different values", f"one with at most {column.most_labels:,}")
    return array
