"""A result's tables: their columns, from its schema, and their rows as CSV."""

import csv
import io
from collections.abc import Mapping
from typing import Any

from api_schemas.base import Result
from api_schemas.tables import ColumnDescription, ColumnType, TableDescription
from bluecrab.caching import cached
from bluecrab.execution.validation import JsonSchema, forms, json_schema

_FORMULA_SIGNS = tuple("=+-@＝＋－＠")


@cached
def describe_tables(result: type[Result]) -> dict[str, TableDescription]:
    """Each top-level list of rows, by name."""
    root, tables = json_schema(result), {}
    for name, field in root["properties"].items():
        rows = (row for form in forms(field, root) for row in forms(form.get("items", {}), root))
        if row := next((row for row in rows if "properties" in row), None):
            tables[name] = TableDescription(
                name=name,
                description=field.get("description") or row.get("description"),
                columns=[_column(key, each, root) for key, each in row["properties"].items()],
            )
    return tables


@cached
def open_tables(result: type[Result]) -> list[str]:
    """Those whose rows have further columns, which only a result can tell."""
    root = json_schema(result)
    return [
        name
        for name in describe_tables(result)
        for row in forms(root["properties"][name].get("items", {}), root)
        if isinstance(row.get("additionalProperties"), dict)
    ]


def tables_of(schema: type[Result], result: Mapping[str, Any]) -> dict[str, TableDescription]:
    """With every column of one result. A further one is a value of its table `parameters`."""
    tables = dict(describe_tables(schema))
    for name in open_tables(schema):
        meanings = {row["parameter"]: row["description"] for row in result.get("parameters") or []}
        table, [row, *_] = tables[name], result.get(name) or [{}]
        further = [
            _column(key, {"type": "number", "description": meanings.get(key)}, {})
            for key in row
            if key not in {each.name for each in table.columns}
        ]
        tables[name] = table.model_copy(update={"columns": [*table.columns, *further]})
    return tables


def to_csv(result: Mapping[str, Any], table: TableDescription) -> bytes:
    """One table of a result that was read from JSON."""
    names = [column.name for column in table.columns]
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(map(_cell, names))
    writer.writerows([_cell(row[name]) for name in names] for row in result[table.name])
    return text.getvalue().encode()


def _cell(value: object) -> object:
    if isinstance(value, bool):
        return "true" if value else "false"
    # Spreadsheets run text that begins like a formula, unless an apostrophe comes first.
    if isinstance(value, str) and (
        value.lstrip().startswith(_FORMULA_SIGNS) or value.startswith(("\t", "\r"))
    ):
        return "'" + value
    return value


def _column(name: str, field: JsonSchema, root: JsonSchema) -> ColumnDescription:
    types = {form.get("format") or form.get("type", "string") for form in forms(field, root)}
    return ColumnDescription(
        name=name,
        type=_widest(types - {"null"}),
        nullable="null" in types,
        unit=field.get("x-unit"),
        description=field.get("description"),
    )


def _widest(types: set[str]) -> ColumnType:
    """The one type that holds all of `types`."""
    for only in ("integer", "boolean", "date", "date-time"):
        if types == {only}:
            return only
    return "number" if types <= {"integer", "number"} else "string"
