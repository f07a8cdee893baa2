"""Lets a request say `{"file": PATH}` where it could name a dataset.

In Python, a data frame may stand for a file, and so may a result of `bay-fit` for a fit. Each is
written out as the file that it would be saved as, so the same reader checks it.

This is for the command line and Python. The HTTP service never reads a path that it is sent.
"""

import json
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, get_args

from pydantic import BaseModel

from api_schemas.datasets import DatasetSource, ReadOptions
from bluecrab.errors import InvalidRequest, UnreadableFile, field_error
from bluecrab.execution.validation import validate
from bluecrab.inputs.data_warnings import for_any_stock
from bluecrab.portable.data_frames import has_unread_labels, is_frame, to_csv
from bluecrab.readers import read
from bluecrab.readers.dataset import Dataset
from bluecrab.readers.errors import NothingToRead

_UNREAD_INDEX = " Its index has no name, so it was not read. If it is needed, use rename_axis."


@dataclass
class LocalFiles:
    """Reads the files that a request names, and keeps what they gave."""

    folder: Path
    max_unpacked_bytes: int
    datasets: dict[str, Dataset] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    paths: list[Path] = field(default_factory=list)
    _ids: dict[str, str] = field(default_factory=dict, init=False)

    def replace(self, part: object, annotation: object, where: str = "") -> object:
        """A copy of `part`, of the type `annotation`, with a dataset's id for each file."""
        schemas = _schemas_in(annotation)
        if schemas and isinstance(part, list | tuple):
            return [self.replace(each, annotation, f"{where}[{i}]") for i, each in enumerate(part)]
        for schema in schemas:
            if issubclass(schema, DatasetSource):
                if isinstance(part, Path) or is_frame(part) or _is_result(part):
                    return self._read({"file": part}, schema, where)
                if isinstance(part, str):
                    allowed = '{"file": PATH} to read a file, or in Python a Path or a data frame'
                    raise InvalidRequest.at(where, part, allowed)
                if isinstance(part, dict) and "file" in part:
                    return self._read(part, schema, where)
                if isinstance(part, dict) and isinstance(part.get("dataset"), str):
                    self._ids[where] = part["dataset"]
        if is_frame(part) and not hasattr(part, "tolist"):  # a series may stand for a list
            allowed = 'plain values. A frame goes where a file would, as in {"survey": frame}'
            raise InvalidRequest.at(where, "a data frame", allowed)
        if not isinstance(part, dict):
            return part
        types = {name: f.annotation for each in schemas for name, f in each.model_fields.items()}
        return {
            name: self.replace(value, types.get(name), f"{where}.{name}".lstrip("."))
            for name, value in part.items()
        }

    def refuse_unread_ids(self) -> None:
        """A result's own request names each file by its id, which only a service can look up."""
        for where, named in self._ids.items():
            if named not in self.datasets:
                allowed = 'replaced by "file", since no datasets are kept without a service'
                raise InvalidRequest.at(f"{where}.dataset", named, allowed)

    def _read(self, part: dict[str, Any], schema: type[DatasetSource], where: str) -> object:
        source = dict(part)
        file = source.pop("file")
        if source.get("dataset") is not None:
            allowed = "left out when a file is given"
            raise InvalidRequest.at(f"{where}.dataset", source["dataset"], allowed)
        option_names = source.keys() & ReadOptions.model_fields.keys() - schema.model_fields.keys()
        given = {each: source.pop(each) for each in option_names}
        if is_frame(file):
            name = title = f"The {where} data frame"
            data, given = to_csv(file), {"decimal_mark": "point"} | given
        elif _is_result(file) and schema.kind == "fit":
            name = title = f"The result of {file['provenance'].get('model')}"
            data = json.dumps(file).encode()
        elif isinstance(file, str | Path):
            name, title, data = Path(file).name, str(file), self._bytes_of(file, where)
        else:
            allowed = "the path of a file, or in Python a data frame"
            shown = "a result" if _is_result(file) else file
            raise InvalidRequest.at(f"{where}.file", shown, allowed)
        options, most = validate(ReadOptions, given), self.max_unpacked_bytes
        try:
            reading = read(data, schema.kind, options, name=name, max_unpacked_bytes=most)
        except UnreadableFile as error:
            lacks_a_column = isinstance(error, NothingToRead) and is_frame(file)
            hint = _UNREAD_INDEX if lacks_a_column and has_unread_labels(file) else ""
            error.args = (f"{title}: {error}{hint}",)
            raise
        self.datasets[reading.dataset.id] = reading.dataset
        self.warnings += [f"{title}: {warning}" for warning in for_any_stock(reading.warnings)]
        return source | {"dataset": reading.dataset.id}

    def _bytes_of(self, file: str | Path, where: str) -> bytes:
        try:
            path = self.folder / Path(file).expanduser()
            self.paths.append(path.resolve())
            return path.read_bytes()
        except (OSError, ValueError, RuntimeError) as error:
            fault = f"{file} cannot be read ({getattr(error, 'strerror', error)})"
            allowed = f"the path of a file, in full or from {self.folder.absolute()}"
            raise InvalidRequest([field_error(f"{where}.file", file, allowed, fault)]) from None


def _is_result(part: object) -> bool:
    return isinstance(part, dict) and isinstance(part.get("provenance"), dict)


def _schemas_in(annotation: object) -> list[type[BaseModel]]:
    """The schemas named in a type such as `list[Scenario] | None`."""
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return [annotation]
    return [schema for argument in get_args(annotation) for schema in _schemas_in(argument)]
