"""A result's tables: their columns, from its schema, and their rows as CSV."""

import csv
import dataclasses
import functools
import io
from collections.abc import Mapping
from typing import Any, get_args

from api_schemas.base import Result
from api_schemas.tables import ColumnDescription, ColumnType, TableDescription
from bluecrab.validation import JsonSchema, json_schema

_FORMULA_SIGNS = tuple("=+-@＝＋－＠")


@functools.cache
def describe_tables(result: type[Result]) -> dict[str, TableDescription]:
    """Each top-level list of rows, by name."""
    root, tables = json_schema(result), {}
    for name, field in result.model_fields.items():
        forms = _forms(root["properties"][name], root)
        items = next((form["items"] for form in forms if "items" in form), None)
        if items and (names := _column_names(field.annotation)):
            [row] = _forms(items, root)
            tables[name] = TableDescription(
                name=name,
                description=field.description or row.get("description"),
                columns=[_column(each, row["properties"][each], root) for each in names],
            )
    return tables


def to_csv(result: Mapping[str, Any], table: TableDescription) -> bytes:
    """One table of a result that was read from JSON.

    A result stored by an earlier release may lack a column or the whole table. Those are empty.
    """
    names = [column.name for column in table.columns]
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(names)
    writer.writerows(
        [_cell(row.get(name)) for name in names] for row in result.get(table.name) or []
    )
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


def _column_names(annotation: object) -> list[str]:
    """In the order in which they were declared, which a row's JSON Schema does not keep."""
    if dataclasses.is_dataclass(annotation):
        return [field.name for field in dataclasses.fields(annotation)]
    return [name for argument in get_args(annotation) for name in _column_names(argument)]


def _column(name: str, field: JsonSchema, root: JsonSchema) -> ColumnDescription:
    forms = _forms(field, root)
    types = {form.get("format") or form.get("type", "string") for form in forms}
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


def _forms(schema: JsonSchema, root: JsonSchema) -> list[JsonSchema]:
    if "$ref" in schema:
        return _forms(root["$defs"][schema["$ref"].rpartition("/")[2]], root)
    return [form for member in schema.get("anyOf", []) for form in _forms(member, root)] or [schema]
