"""A result's headline tables, rounded for reading."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

from api_schemas.tables import ColumnDescription, TableDescription
from bluecrab.charts import Row, Stored, where, words
from bluecrab.execution.model import AnyModel
from bluecrab.results.tables import describe_tables

_MOST_ROWS = 60
_MOST_COLUMNS = 10
_UNIT_IN_NAME = re.compile(r"_(millions|million_lb|lb|mm|km|percent|c|c_per_decade)$")


@dataclass(frozen=True)
class Heading:
    title: str
    unit: str | None
    is_number: bool


@dataclass(frozen=True)
class Table:
    title: str
    description: str
    headings: list[Heading]
    rows: list[list[str]]
    left_out: str


def headline_tables(model: AnyModel, result: Stored) -> list[Table]:
    """The first that has rows, and any others that are small enough to print whole."""
    described = describe_tables(model.result)
    tables = [
        _table(described[name], result[name], model.headline_rows.get(name, {}))
        for name in model.headline_tables
        if result.get(name)
    ]
    return tables[:1] + [table for table in tables[1:] if not table.left_out]


def rounded(value: float) -> str:
    """To three significant figures, or to the whole number up to a million."""
    size = abs(float(f"{value:.3g}"))
    if size >= 1e12 or 0 < size < 1e-4:
        text = re.sub(r"e\+?(-?)0?", r"e\1", f"{value:.2e}")
    elif size >= 1e6:
        scale, name = (1e9, "billion") if size >= 1e9 else (1e6, "million")
        text = f"{rounded(value / scale)}\N{NO-BREAK SPACE}{name}"
    else:
        text = f"{value:,.0f}" if size >= 100 else f"{value:#.3g}" if size else "0"
    return text.replace("-", "−")


def _table(table: TableDescription, rows: list[Row], wanted: Mapping[str, object]) -> Table:
    # A result that an earlier release stored may lack a column by which rows are now picked.
    wanted = {column: value for column, value in wanted.items() if column in rows[0]}
    shown = where(rows, **wanted)[:_MOST_ROWS]
    columns = [c for c in table.columns if any(row.get(c.name) is not None for row in shown)]
    counts = {"rows": len(rows) - len(shown), "columns": len(columns) - _MOST_COLUMNS}
    more = " and ".join(f"{count:,} more {noun}" for noun, count in counts.items() if count > 0)
    columns = columns[:_MOST_COLUMNS]
    return Table(
        title=words(table.name),
        description=(table.description or "").replace("`", ""),
        headings=[_heading(column) for column in columns],
        rows=[[_cell(row.get(column.name), column) for column in columns] for row in shown],
        left_out=more and f"{table.name}.csv has {more}.",
    )


def _is_share(column: ColumnDescription) -> bool:
    return column.unit == "fraction" or column.name.startswith("probability")


def _heading(column: ColumnDescription) -> Heading:
    name = _UNIT_IN_NAME.sub("", column.name) if column.unit else column.name
    unit = "%" if _is_share(column) else column.unit
    return Heading(words(name), unit, column.type in ("integer", "number"))


def _cell(value: object, column: ColumnDescription) -> str:
    if value is None:
        return "–"
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, int | float) and column.type == "number":
        if column.name.endswith("p_value") and value < 0.001:
            return "< 0.001"
        if column.name.endswith("df"):
            return f"{value:.4g}"
        if _is_share(column) or column.unit == "%":
            return f"{value * (100 if _is_share(column) else 1):z,.1f}".replace("-", "−")
        return rounded(value)
    return str(value).replace("_", " ") if column.name == "metric" else str(value)
