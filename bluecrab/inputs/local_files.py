"""Lets a request say `{"file": PATH}` where it could name a dataset.

This is for the command line and Python. The HTTP service never reads a path that it is sent.
"""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, get_args

from pydantic import BaseModel

from api_schemas.datasets import DatasetSource, ReadOptions
from bluecrab.errors import InvalidRequest, UnreadableFile, field_error
from bluecrab.inputs.validation import validate
from bluecrab.readers import read
from bluecrab.readers.dataset import Dataset


@dataclass
class LocalFiles:
    """Reads the files that a request names, and keeps what they gave."""

    folder: Path
    max_unpacked_bytes: int
    datasets: dict[str, Dataset] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)

    def replace(self, part: object, annotation: object, where: str = "") -> object:
        """A copy of `part`, of the type `annotation`, with a dataset's id for each file."""
        schemas = _schemas_in(annotation)
        if schemas and isinstance(part, list):
            return [self.replace(each, annotation, f"{where}[{i}]") for i, each in enumerate(part)]
        if not isinstance(part, dict):
            return part
        for schema in schemas:
            if issubclass(schema, DatasetSource) and "file" in part:
                return self._read(part, schema, where)
        types = {name: f.annotation for each in schemas for name, f in each.model_fields.items()}
        return {
            name: self.replace(value, types.get(name), f"{where}.{name}".lstrip("."))
            for name, value in part.items()
        }

    def _read(self, part: dict[str, Any], schema: type[DatasetSource], where: str) -> object:
        source = dict(part)
        name = source.pop("file")
        if not isinstance(name, str | Path):
            raise InvalidRequest.at(f"{where}.file", name, "the path of a file")
        if source.get("dataset") is not None:
            allowed = "left out when a file is given"
            raise InvalidRequest.at(f"{where}.dataset", source["dataset"], allowed)
        option_names = source.keys() & ReadOptions.model_fields.keys() - schema.model_fields.keys()
        options = validate(ReadOptions, {each: source.pop(each) for each in option_names})
        try:
            data = (self.folder / Path(name).expanduser()).read_bytes()
        except (OSError, ValueError, RuntimeError) as error:
            fault = f"{name} cannot be read ({getattr(error, 'strerror', error)})"
            allowed = f"the path of a file, in full or from {self.folder.absolute()}"
            raise InvalidRequest([field_error(f"{where}.file", name, allowed, fault)]) from None
        try:
            reading = read(
                data,
                schema.kind,
                options,
                name=Path(name).name,
                max_unpacked_bytes=self.max_unpacked_bytes,
            )
        except UnreadableFile as error:
            raise type(error)(f"{name}: {error}") from None
        self.datasets[reading.dataset.id] = reading.dataset
        self.warnings += [f"{name}: {warning}" for warning in reading.warnings]
        return source | {"dataset": reading.dataset.id}


def _schemas_in(annotation: object) -> list[type[BaseModel]]:
    """The schemas named in a type such as `list[Scenario] | None`."""
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return [annotation]
    return [schema for argument in get_args(annotation) for schema in _schemas_in(argument)]
