"""Picks the one number of a result that is being explained."""

import math
import statistics
from typing import Any

from pydantic import BaseModel

from api_schemas.advice.sensitivity import Output
from api_schemas.base import Result
from bluecrab.errors import InvalidRequest
from bluecrab.execution.validation import JsonSchema, forms, json_schema

# Columns that hold names from the request: the list that they come from, and any that are added.
_NAMED_IN = {
    "scenario": ("scenarios", []),
    "option": ("options", ["baseline"]),
    "procedure": ("procedures", []),
    "operating_model": ("operating_models", []),
}


def read_output(result: Result, output: Output) -> float:
    """NaN where it is undefined."""
    if output.table is None:
        value: Any = result
        for step in output.column.split("."):
            value = getattr(value, step, None)
        return math.nan if value is None else float(value)
    values = [
        getattr(row, output.column)
        for row in getattr(result, output.table)
        if all(_cell(row, name) == wanted for name, wanted in output.where.items())
    ]
    return statistics.fmean(values) if values and None not in values else math.nan


def _cell(row: object, name: str) -> object:
    cell = getattr(row, name)
    return cell.isoformat() if hasattr(cell, "isoformat") else cell


def check_output(output: Output, result: type[Result], request: BaseModel) -> None:
    root = json_schema(result)
    fields = _fields(root, root)
    del fields["provenance"]
    if output.table is None:
        for name, options in list(fields.items()):
            inner = (each for form in options for each in _fields(form, root).items())
            fields |= {f"{name}.{key}": value for key, value in inner}
        if output.where:
            raise InvalidRequest.at("output.table", None, "given, since where picks its rows")
    else:
        rows = {
            name: _fields(options[0].get("items", {}), root) for name, options in fields.items()
        }
        _require("output.table", output.table, [name for name in rows if rows[name]])
        fields = rows[output.table]
        _check_where(output, fields, request)
    is_number = {"number", "integer"}.intersection
    numeric = [name for name in fields if is_number(form.get("type") for form in fields[name])]
    _require("output.column", output.column, numeric)


def _check_where(output: Output, columns: dict[str, list[JsonSchema]], request: BaseModel) -> None:
    for name, wanted in output.where.items():
        _require("output.where", name, list(columns))
        if "enum" in columns[name][0]:
            _require(f"output.where.{name}", wanted, columns[name][0]["enum"])
        elif name in _NAMED_IN:
            listed, added = _NAMED_IN[name]
            names = [getattr(each, "name", each) for each in getattr(request, listed)]
            _require(f"output.where.{name}", wanted, added + names)
    if "metric" in columns and "metric" not in output.where:
        raise InvalidRequest.at("output.where.metric", None, "given: metrics cannot be averaged")


def _fields(schema: JsonSchema, root: JsonSchema) -> dict[str, list[JsonSchema]]:
    properties = next(forms(schema, root)).get("properties", {})
    return {name: list(forms(field, root)) for name, field in properties.items()}


def _require(field: str, value: object, known: list[str]) -> None:
    if value not in known:
        raise InvalidRequest.at(field, value, "one of " + (", ".join(known) or "none"))
