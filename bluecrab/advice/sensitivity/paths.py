"""Finds and sets a number in a request by its path, such as scenarios[0].male_effort."""

import re
from collections.abc import Iterator, Mapping
from typing import Any, TypeVar, get_args, get_origin

from pydantic import BaseModel

from bluecrab.execution.validation import json_schema, replacement_at, validate

SchemaT = TypeVar("SchemaT", bound=BaseModel)

_LONGEST_LIST = 200  # longer ones are data, not parameters


def steps(path: str) -> tuple[str, ...]:
    """`scenarios.0.name` is the same path as `scenarios[0].name`."""
    return tuple(re.findall(r"[^.\[\]]+", path))


def numbers(part: BaseModel, prefix: str = "") -> Iterator[tuple[str, type]]:
    """The path of each field that is a number, or could be, with its type."""
    for name, value in part:
        annotation = type(part).model_fields[name].annotation
        if isinstance(value, BaseModel):
            yield from numbers(value, f"{prefix}{name}.")
        elif isinstance(value, list):
            for index, item in enumerate(value[:_LONGEST_LIST]):
                if isinstance(item, BaseModel):
                    yield from numbers(item, f"{prefix}{name}[{index}].")
                elif type(item) in (int, float):
                    yield f"{prefix}{name}[{index}]", type(item)
        elif (kind := type(value) if value is not None else _number_in(annotation)) in (int, float):
            yield f"{prefix}{name}", kind


def _number_in(annotation: object) -> Any:
    if annotation in (int, float):
        return annotation
    members = () if get_origin(annotation) is list else get_args(annotation)
    return next(filter(None, map(_number_in, members)), None)


def replacement_of(request: BaseModel, path: str) -> str | None:
    """What to do instead, if the path ends at a field that has gone."""
    *parents, last = steps(path) or ("",)
    location = tuple(int(step) if step.isdecimal() else step for step in parents)
    return replacement_at(location, last, json_schema(type(request)))


def with_values(request: SchemaT, values: Mapping[str, float]) -> SchemaT:
    """Raises `InvalidRequest` if the model's schema does not allow them."""
    body = request.model_dump()
    for path, value in values.items():
        *parents, last = steps(path)
        part: Any = body
        for step in parents:
            part = part[int(step) if isinstance(part, list) else step]
        part[int(last) if isinstance(part, list) else last] = value
    return validate(type(request), body)
