"""Turns a request's Python values into what the service takes."""

import json
import re
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any

from bluecrab_client._portable.data_frames import is_frame, to_csv
from bluecrab_client.errors import BluecrabError, InvalidRequest

JsonSchema = dict[str, Any]
Upload = Callable[..., Any]
"""Takes a path, a frame or a result, its kind and any options, and gives a `Dataset`."""


def with_uploads(
    part: Any, upload: Upload, root: Callable[[], JsonSchema], path: tuple[str | int, ...] = ()
) -> Any:
    """A copy of `part`, in which each `Path`, data frame and result is an uploaded dataset.

    `root` gives the request's schema, which says what kind of data belongs at each place.
    """
    if path and _is_file(part):
        if hasattr(part, "tolist") and not _source_at(path, root()):
            return part  # a series, in a place that takes a list of values
        part = {"file": part}
    if isinstance(part, list | tuple):
        return [with_uploads(each, upload, root, (*path, at)) for at, each in enumerate(part)]
    if not isinstance(part, Mapping):
        return part
    if not _is_file(part.get("file")):
        return {key: with_uploads(each, upload, root, (*path, key)) for key, each in part.items()}
    where = ".".join(map(str, path))
    if not (fields := _source_at(path, root())):
        raise BluecrabError(f"{where or 'The request'} takes no data frame, file or result.")
    kept = {key: each for key, each in part.items() if key in fields}
    options = {"name": _name(part, where)} | {k: v for k, v in part.items() if k not in fields}
    try:
        dataset = upload(options.pop("file"), fields["dataset"]["x-dataset-kind"], **options)
    except InvalidRequest as error:
        error.args = (f"{options['name']}: {error}",)  # a request may hold several
        raise
    return kept | {"dataset": dataset.id}


def is_path_as_text(fault: Mapping[str, Any], root: Callable[[], JsonSchema]) -> bool:
    """Whether one of a refusal's `errors` is about text that stands where a file may."""
    steps = re.findall(r"[^.\[\]]+", fault["field"].removesuffix(".file"))
    path = tuple(int(step) if step.isdecimal() else step for step in steps)
    return isinstance(fault["value"], str) and bool(_source_at(path, root()))


def _is_file(value: object) -> bool:
    """Text is never taken for a path, so a request that was read from JSON cannot send a file."""
    return isinstance(value, Path) or is_frame(value) or is_result(value)


def is_result(value: object) -> bool:
    return isinstance(value, dict) and isinstance(value.get("provenance"), dict)


def to_file(value: Any) -> bytes:
    """A result as JSON, or a frame as CSV."""
    return json.dumps(value).encode() if is_result(value) else to_csv(value)


def _name(source: Mapping[str, Any], where: str) -> str:
    if is_result(file := source["file"]):
        return f"The result of {file['provenance'].get('model')}"
    return file.name[-200:] if isinstance(file, Path) else f"The {where} data frame"


def _source_at(path: tuple[str | int, ...], root: JsonSchema) -> JsonSchema | None:
    """The fields of that part of a request, if it is one that may name a dataset."""
    forms = list(_forms(root, root))
    for step in path:
        inner = (
            form.get("items") if isinstance(step, int) else form.get("properties", {}).get(step)
            for form in forms
        )
        forms = [form for each in inner if isinstance(each, dict) for form in _forms(each, root)]
    fields = (form.get("properties", {}) for form in forms)
    return next((each for each in fields if "x-dataset-kind" in each.get("dataset", {})), None)


def _forms(schema: JsonSchema, root: JsonSchema) -> Iterator[JsonSchema]:
    """Each form that `schema` allows, with references followed."""
    if "$ref" in schema:
        yield from _forms(root["$defs"][schema["$ref"].rpartition("/")[2]], root)
    elif members := schema.get("anyOf") or schema.get("oneOf"):
        for member in members:
            yield from _forms(member, root)
    else:
        yield schema
