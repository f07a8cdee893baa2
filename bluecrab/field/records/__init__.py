"""The columns that an analysis needs, from a dataset, from rows, or from its example.

An analysis says once what it reads. Its `check` hook and its `run` share that, by `case.once`:

    def read(case: Case[MyRequest]) -> Records:
        site = FieldColumn("site", "label", optional=True)
        return read_records(case, [WIDTH, site], EXAMPLE)

    Model(..., check=checked_by(read), size=sized_by_rows(work_per_row=50))
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from api_schemas.field.records import FieldData
from bluecrab.arrays import Floats
from bluecrab.errors import InvalidRequest, UnreadableFile
from bluecrab.field.records import cells as field_cells
from bluecrab.field.records import names as field_names
from bluecrab.field.records.columns import FieldColumn, place_of, read_column
from bluecrab.field.records.names import Table
from bluecrab.inputs.case import Case
from bluecrab.readers.flags import FLAG_WORDS
from bluecrab.readers.grades import SPECIES
from bluecrab.readers.headers import column_name, read_header
from bluecrab.readers.sexes import sex_codes
from bluecrab.sentences import listed

__all__ = [
    "ALL",
    "GROUP",
    "WIDTH",
    "ExampleData",
    "FieldColumn",
    "Records",
    "Table",
    "read_records",
]

ALL = "all"
_MOST_NAMES_LISTED = 40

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
    unused: Sequence[str] = ()
    """The data's other columns."""
    lines: Sequence[int] = ()
    """For each row of a dataset, complete or not, its line of the file."""

    def __len__(self) -> int:
        return len(self.row_numbers)

    def __contains__(self, name: str) -> bool:
        return name in self.columns

    def __getitem__(self, name: str) -> NDArray[Any]:
        return self.columns[name]

    def place(self, index: int | np.integer) -> str:
        """Where one of these rows came from, as "on line 7" or "in row 6"."""
        return place_of(self.row_numbers[index] - 1, self.lines)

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
    is_example = table is None
    if table is None:
        table = example.table()
        warnings.append(f"No data were given, so this uses {example.description}.")
    given_rows = len(next(iter(table.values()), []))
    stacked = field_names.with_sexes_stacked(table) if _counts_by_default(case, wanted) else table
    if is_stacked := stacked is not table:
        pair = listed(header for header in table if header not in stacked)
        warnings.append(f"The columns {pair} were read as the counts of each sex.")
    table, own_headers = stacked, list(stacked)
    if any(column.name == "date" for column in wanted):
        table = field_names.with_dates_joined(table)
    data: FieldData = getattr(case.request, source)
    lines = dataset.origin.lines if (dataset := case.dataset(data)) else ()
    read = partial(
        read_column, lines=[*lines] * 2 if is_stacked else lines, sex_codes=_sex_codes(data, source)
    )
    headers, absent = _headers(case, wanted, table, source, read, warnings)

    row_count = len(next(iter(table.values()), []))
    columns: dict[str, NDArray[Any]] = {}
    complete = np.ones(row_count, dtype=bool)
    lacking = []
    for column, header in headers.items():
        if column.optional and all(map(field_cells.is_blank, table[header])):
            warnings.append(f"The column {header} is empty, and was not used.")
            continue
        cells = read(column, header, table[header])
        columns[column.name] = cells.values
        warnings += [each for each in cells.warnings if each not in warnings]
        if cells.blank.any() and not column.keep_blanks:
            complete &= ~cells.blank
            lacking.append(f"{cells.blank.sum():,} with no {header}")
    if dropped := int(row_count - complete.sum()):
        warnings.append(f"Left out {dropped:,} of {row_count:,} rows: {', '.join(lacking)}.")
    joined = [header for header in headers.values() if header not in own_headers]
    used = {*headers.values(), *(part for header in joined for part in header.split(", "))}
    unused = [] if is_example else [header for header in own_headers if header not in used]
    warnings += _warnings_of_unused({header: table[header] for header in unused}, wanted, absent)
    if "count" in [column.name for column in absent] and unused and WIDTH.name in columns:
        warnings += _warnings_of_classes(columns[WIDTH.name][complete].tolist())
    columns = {name: values[complete] for name, values in columns.items()}
    rows = np.flatnonzero(complete) % max(given_rows, 1) + 1
    return Records(columns, rows, dropped, warnings, unused, lines)


def _counts_by_default(case: Case[Any], wanted: Sequence[FieldColumn]) -> bool:
    return any(c.name == "count" and not c.header for c in wanted) and (
        case.request.columns.count == "count"
    )


def _warnings_of_classes(widths: list[float]) -> Iterator[str]:
    if field_names.looks_like_frequencies(widths):
        yield (
            "The widths look like size classes, but each row was taken for one crab, so the answer "
            "may mean nothing. Name the column of counts in columns.count."
        )


def _sex_codes(data: FieldData, source: str) -> dict[str, str]:
    try:
        return sex_codes(data.sex_codes)
    except UnreadableFile:
        allowed = 'each code once, as male, female or unknown: "1=male,2=female,3=unknown"'
        raise InvalidRequest.at(f"{source}.sex_codes", data.sex_codes, allowed) from None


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


def _headers(
    case: Case[Any],
    wanted: Sequence[FieldColumn],
    table: Table,
    source: str,
    read: Callable[[FieldColumn, str, Sequence[Any]], object],
    warnings: list[str],
) -> tuple[dict[FieldColumn, str], list[FieldColumn]]:
    """The table's own name for each column, and the optional columns that it does not have."""
    asked = {c: c.header or getattr(case.request.columns, c.name) for c in wanted}
    spellings = {column_name(header): header for header in reversed(list(table))}
    spellings.pop("", None)
    found = {
        column: name if name in table else spellings.get(column_name(name))
        for column, name in asked.items()
        if name is not None
    }
    absent = []
    for column in [column for column, header in found.items() if header is None]:
        name = asked[column]
        is_default = name == column.name and column.header is None
        # A second use of a column goes by the header that the first was given.
        twin = next((c for c in found if asked[c] == name and found[c]), None)
        free = [header for header in table if header not in found.values()]
        if twin:
            found[column] = found[twin]
        elif is_default and (header := _likely(column, table, free, read)):
            found[column] = header
            warnings.append(
                f"There is no column {name}, so {header} was taken for it. If that is wrong, set "
                f"columns.{name} to another column{' or to null' * column.optional}."
            )
        elif not (column.optional and (is_default or column.may_be_elsewhere)):
            names = listed(table, most=_MOST_NAMES_LISTED) or "none"
            raise InvalidRequest.at(
                column.request_field, name, f"one of the {source}'s columns: {names}"
            )
        elif is_default and _is_missed(column, table):
            absent.append(column)
    return {column: header for column, header in found.items() if header is not None}, absent


def _is_missed(column: FieldColumn, table: Table) -> bool:
    """A date that an analysis can do without is worth a warning only if the table has some."""
    is_spare = column.kind == "date" and column.keep_blanks
    return not is_spare or any(field_names.could_hold("date", cells) for cells in table.values())


def _likely(
    column: FieldColumn,
    table: Table,
    free: Sequence[str],
    read: Callable[[FieldColumn, str, Sequence[Any]], object],
) -> str | None:
    """A column that nobody asked for must not be the cause of a refusal."""
    header = field_names.likely_header(column.name, table, free)
    if column.may_be_years:
        header = header or field_names.years_header(table, free)
    if header and column.optional:
        try:
            read(column, header, table[header])
        except InvalidRequest:
            return None
    return header


def _warnings_of_unused(
    unused: Table, wanted: Sequence[FieldColumn], absent: Sequence[FieldColumn]
) -> Iterator[str]:
    """An unused column matters if it may be one that was looked for, a flag or a count."""
    filled = [name for name, cells in unused.items() if not all(map(field_cells.is_blank, cells))]
    if filled and absent:
        yield (
            f"These columns were not used: {listed(filled, most=_MOST_NAMES_LISTED)}. None was "
            f"found for {listed((column.name for column in absent), most=len(absent))}: if one of "
            "them holds that, name it in columns."
        )
    for header in filled:
        if read_header(header).has(FLAG_WORDS):
            yield f"The column {header} looks like a quality flag, but every row was kept."
        if read_header(header).is_just(f"{SPECIES}|spp?|taxon"):
            species = sorted({str(cell) for cell in unused[header] if cell is not None})
            if species[1:]:
                yield f"Rows were used together whatever their {header}: {listed(species)}."
    if all(column.name != "count" for column in wanted):
        for header in filled:
            if field_names.looks_like_counts(header, unused[header]):
                yield f"The column {header} looks like counts, but each row was taken for one crab."
