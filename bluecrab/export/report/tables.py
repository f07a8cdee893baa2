"""A result's headline tables, with plain headings, and rounded for reading."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import partial
from itertools import groupby

from api_schemas.tables import ColumnDescription, TableDescription
from bluecrab.execution.model import AnyModel
from bluecrab.export.charts import Row, Stored, level, settings, where
from bluecrab.export.figures import NOT_KNOWN, fixed, interval, rounded, setting
from bluecrab.export.plain_names import capital, cell_in_words, label, name_and_unit, plain
from bluecrab.export.report.sentences import in_words, names_of
from bluecrab.export.tables import describe_tables

_MOST_ROWS = 60
_MOST_COLUMNS = 10
_GROUP_ROWS = 12


@dataclass(frozen=True)
class Heading:
    title: str
    unit: str | None = None
    is_number: bool = True


@dataclass(frozen=True)
class Table:
    title: str
    description: str
    headings: list[Heading]
    rows: list[list[str]]
    """A number's cell may have further lines, such as its interval."""
    left_out: str = ""

    @property
    def groups(self) -> list[list[list[str]]]:
        """Each run of rows that have the same first cell, in parts that fit on a page."""
        runs = [list(rows) for _, rows in groupby(self.rows, key=lambda row: row[0])]
        return [
            run[at : at + _GROUP_ROWS] for run in runs for at in range(0, len(run), _GROUP_ROWS)
        ]


def headline_tables(model: AnyModel, result: Stored) -> list[Table]:
    """The first that has rows, and any others that are small enough to print whole."""
    described = describe_tables(model.result)
    tables = [
        _table(described[name], result, model.headline_rows.get(name, {}), names_of(model, result))
        for name in model.headline_tables
        if result[name]
    ]
    return tables[:1] + [table for table in tables[1:] if not table.left_out]


def _table(
    table: TableDescription, result: Stored, wanted: Mapping[str, object], names: set[str]
) -> Table:
    rows = result[table.name]
    shown = where(rows, **wanted)[:_MOST_ROWS]
    columns = [c for c in table.columns if any(row[c.name] is not None for row in shown)]
    stems = _intervals(columns)
    ends = {f"{stem}_{end}" for stem in stems.values() for end in ("low", "high")}
    columns = [column for column in columns if column.name not in ends]
    counts = {"rows": len(rows) - len(shown), "columns": len(columns) - _MOST_COLUMNS}
    more = " and ".join(f"{count:,} more {noun}" for noun, count in counts.items() if count > 0)
    columns = _with_units_of_ends(columns[:_MOST_COLUMNS])
    notes = [table.description or ""]
    if result.get("interval_level") and any(column.name == "low" for column in columns):
        notes.append(f"The ends are those of a {level(result)} interval.")
    if result.get("interval_level") and stems:
        notes.append(f"Under a figure is its {level(result)} interval.")
    return Table(
        title=capital(plain(table.name)),
        description=in_words(" ".join(notes), names),
        headings=[_heading(column, result) for column in columns],
        rows=[[_cell(row, each, stems.get(each.name)) for each in columns] for row in shown],
        left_out=more and f"{table.name}.csv has {more}.",
    )


def _intervals(columns: list[ColumnDescription]) -> dict[str, str]:
    """By column, the stem of its interval's names: `catch_low` goes with `catch_lb`."""
    names = [column.name for column in columns]
    stems = [name.removesuffix("_low") for name in names if name.endswith("_low")]
    owners = {stem: next(name for name in names if stem in name) for stem in stems}
    return {name: stem for stem, name in owners.items() if name != f"{stem}_low"}


def _with_units_of_ends(columns: list[ColumnDescription]) -> list[ColumnDescription]:
    """`standard_error`, `low` and `high` are in the unit of the column before them."""
    united = columns[:1]
    for column in columns[1:]:
        is_bare = column.name in ("standard_error", "low", "high") and not column.unit
        unit = "fraction" if _is_share(united[-1]) else united[-1].unit
        united.append(column.model_copy(update={"unit": unit} if is_bare else {}))
    return united


def _is_share(column: ColumnDescription) -> bool:
    return column.unit == "fraction" or column.name.startswith("probability")


def _heading(column: ColumnDescription, result: Stored) -> Heading:
    name, is_number = column.name, column.type in ("integer", "number")
    if name in ("x", "y"):  # the two parameters of a sweep
        name = (settings(result)[name] or {}).get("parameter", name).replace(".", "_")
    unit = "%" if _is_share(column) else column.unit or name_and_unit(name)[1]
    title = label(name, unit)
    return Heading(title, None if unit == title.lower() else unit, is_number)


def _cell(row: Row, column: ColumnDescription, stem: str | None) -> str:
    value = row[column.name]
    if value is None:
        return NOT_KNOWN
    if isinstance(value, bool):
        return "yes" if value else "no"
    if column.name == "value" and "field" in row:
        return setting(row["field"], value)
    if isinstance(value, int | float) and column.type == "number":
        write = partial(_number, column=column)
        doubt = interval(row.get(f"{stem}_low"), row.get(f"{stem}_high"), write)
        return f"{write(value)}\n{doubt}".strip()
    return cell_in_words(column.name, str(value))


def _number(value: float, column: ColumnDescription) -> str:
    if column.name.endswith("p_value") and value < 0.001:
        return "< 0.001"
    if column.name.endswith("df"):
        return f"{value:.4g}"
    if _is_share(column) or column.unit == "%":
        return fixed(value * (100 if _is_share(column) else 1))
    return rounded(value)
