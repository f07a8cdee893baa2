"""Prints for people. Users' text is never taken for markup or for terminal escapes."""

import re
import sys
from collections.abc import Mapping, Sequence
from typing import Any

from rich import box
from rich.cells import cell_len
from rich.console import Console
from rich.table import Column, Table

from api_schemas.tables import ColumnDescription, TableDescription
from bluecrab.execution.model import AnyModel
from bluecrab.export.tables import describe_tables
from service.cli.errors import printable

_MOST_ROWS = 80
_FOLDED_WIDTH = 16


def console() -> Console:
    # In a file or a pipe, lines are not broken and no column is left out.
    width = None if sys.stdout.isatty() else 10_000
    return Console(markup=False, emoji=False, highlight=False, width=width)


def show_result(model: AnyModel, result: Mapping[str, Any]) -> None:
    out, tables = console(), describe_tables(model.result)
    for name in model.headline_tables:
        if result[name]:
            _show_result_table(out, tables[name], result[name])
    for warning in result["warnings"]:
        out.print(f"Warning: {printable(warning)}", style="yellow")
    out.print(printable(result["answer"]), style="bold")
    level = result.get("interval_level")
    notes = f"Intervals are {level:.0%}. " if level else ""
    if files := [printable(file["name"] or "") for file in result["provenance"]["files"]]:
        notes += f"Files: {', '.join(files)}. "
    filled = ", ".join(name for name in tables if result[name])
    out.print(f"\n{notes}Seed {result['provenance']['seed']}. Tables: {filled}.", style="dim")


def show_rows(headers: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    table = Table(*headers, box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False)
    for column in table.columns:
        column.overflow = "fold"
    for row in rows:
        table.add_row(*map(_cell, row))
    console().print(table)


def _show_result_table(
    out: Console, description: TableDescription, rows: Sequence[Mapping[str, Any]]
) -> None:
    columns = [_column(each, rows[:_MOST_ROWS], out.is_terminal) for each in description.columns]
    shown = _fit(columns, out.width)
    table = Table(*shown, box=box.SIMPLE_HEAD, show_edge=False, padding=(0, 1, 0, 0))
    for row in rows[:_MOST_ROWS]:
        table.add_row(*(_cell(row[each.name]) for each in description.columns[: len(shown)]))
    out.print(description.name, style="bold")
    out.print(table)
    if len(rows) > _MOST_ROWS:
        out.print(f"Not shown: {len(rows) - _MOST_ROWS:,} more rows.", style="dim")
    if left_out := description.columns[len(shown) :]:
        out.print(f"Too wide to show: {', '.join(each.name for each in left_out)}.", style="dim")
    out.print()


def _column(column: ColumnDescription, rows: Sequence[Mapping[str, Any]], may_wrap: bool) -> Column:
    name = column.name.replace("_", " ") if may_wrap else column.name
    header = f"{name}\n({column.unit})" if column.unit else name
    lines = header.split() if may_wrap else header.splitlines()
    return Column(
        header,
        justify="right" if column.type in ("integer", "number") else "left",
        width=max(map(cell_len, lines + [_cell(row[column.name]) for row in rows])),
        overflow="fold",
    )


def _fit(columns: list[Column], room: int) -> list[Column]:
    """Folds long text, then leaves out the last columns. A number is never cut."""

    def width(column: Column) -> int:
        return column.width or 0

    while len(columns) > 1 and sum(width(each) + 2 for each in columns) - 1 > room:
        widest = max(columns, key=width)
        if width(widest) > _FOLDED_WIDTH:
            widest.width = width(widest) - 1
        else:
            columns = columns[:-1]
    return columns


def _cell(value: object) -> str:
    if not isinstance(value, float):
        return "-" if value is None else printable(str(value))
    if 1000 <= abs(value) < 1e6:
        return f"{value:,.0f}"
    digits = 4 if 0.1 <= abs(value) < 1000 else 3
    return re.sub(r"e\+?(-?)0?", r"e\1", f"{value:.{digits}g}")
