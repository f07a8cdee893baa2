"""Prints for people. Users' text is never taken for markup or for terminal escapes."""

import re
import sys
from collections.abc import Mapping, Sequence
from typing import Any

from rich import box
from rich.cells import cell_len
from rich.console import Console
from rich.table import Table

from api_schemas.tables import TableDescription
from bluecrab.models.model import Model
from bluecrab.tables import describe_tables
from service.cli.errors import printable

_MOST_ROWS = 80
_WIDEST_CELL = 40


def console() -> Console:
    # In a file or a pipe, lines are not broken and no column is left out.
    width = None if sys.stdout.isatty() else 10_000
    return Console(markup=False, emoji=False, highlight=False, width=width)


def show_result(model: Model[Any], result: Mapping[str, Any]) -> None:
    out, tables = console(), describe_tables(model.result)
    for name in model.headline_tables or list(tables)[:1]:
        if result[name]:
            _show_result_table(out, tables[name], result[name])
    for warning in result["warnings"]:
        out.print(f"Warning: {printable(warning)}", style="yellow")
    out.print(printable(result["answer"]), style="bold")
    level = result.get("interval_level")
    notes = f"Intervals are {level:.0%}. " if level else ""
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
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, padding=(0, 1, 0, 0))
    shown: list[list[str]] = []
    left_out, room = [], out.width
    for column in description.columns:
        cells = [_cell(row[column.name]) for row in rows[:_MOST_ROWS]]
        header = column.name + (f"\n({column.unit})" if column.unit else "")
        words = re.split(r"[_\n]", header) if out.is_terminal else header.splitlines()
        width = min(max(map(cell_len, cells + words)), _WIDEST_CELL)
        room -= width + 2
        if room < -1 and shown:
            left_out.append(column.name)
            continue
        table.add_column(
            header.replace("_", " ") if out.is_terminal else header,
            justify="right" if column.type in ("integer", "number") else "left",
            width=width,
            overflow="fold",
        )
        shown.append(cells)
    for row in zip(*shown, strict=True):
        table.add_row(*row)
    out.print(description.name, style="bold")
    out.print(table)
    if len(rows) > _MOST_ROWS:
        out.print(f"Not shown: {len(rows) - _MOST_ROWS:,} more rows.", style="dim")
    if left_out:
        out.print(f"Too wide to show: {', '.join(left_out)}.", style="dim")
    out.print()


def _cell(value: object) -> str:
    """Four significant figures, without an exponent where that is readable."""
    if isinstance(value, float):
        if 1000 <= abs(value) < 1e7:
            return f"{value:,.0f}"

        return re.sub(r"e\+?(-?)0?", r"e\1", f"{value:.4g}")
    return "-" if value is None else printable(str(value))
