"""Choosing and reshaping the rows of a stored result."""

import datetime
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from bluecrab.export.plain_names import capital

Row = Mapping[str, Any]
Stored = Mapping[str, Any]
"""A result, as read from its JSON."""


def where(rows: Iterable[Row], **wanted: object) -> list[Row]:
    kept = list(rows)
    for column, value in wanted.items():
        kept = [row for row in kept if row[column] == value]
    return kept


def distinct(rows: Iterable[Row], column: str) -> list[Any]:
    """In the order in which they first appear."""
    return list(dict.fromkeys(row[column] for row in rows))


def gather(rows: list[Row], columns: Mapping[str, str]) -> list[Row]:
    """A row for each of several columns, with that column's title as `measure`, and its `value`."""
    return [
        {**row, "measure": title, "value": row[column]}
        for column, title in columns.items()
        for row in rows
    ]


def unbroken_years(rows: list[Row]) -> Callable[[Row], int]:
    """For a line's `each`, so that it breaks wherever the rows skip a year."""
    ranks = {year: rank for rank, year in enumerate(sorted(distinct(rows, "year")))}
    return lambda row: int(row["year"] - ranks[row["year"]])


def settings(result: Stored) -> Row:
    """The request that gave the result."""
    request: Row = result["provenance"]["request"]
    return request


def level(result: Stored) -> str:
    """The level of the result's intervals, such as "95%"."""
    return f"{100 * result['interval_level']:.4g}%"


def words(name: str) -> str:
    """One of our own names, such as `sperm_per_female`, as a title."""
    return capital(name.replace("_", " "))


def month(date: str) -> str:
    return f"{datetime.date.fromisoformat(date):%B %Y}"
