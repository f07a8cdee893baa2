"""The values read from a user's file."""

import hashlib
import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from itertools import islice
from typing import Self

from api_schemas.datasets import Cell, DatasetKind, HowRead

_LINE = ("observations", "line")  # a column for messages, which has no part in the id


@dataclass(frozen=True)
class Origin:
    """The file that a dataset was read from. None of this has any part in the dataset's id."""

    name: str | None = None
    warnings: Sequence[str] = ()
    lines: Sequence[int] = ()
    """For a `table` or `observations`, the line of the file that each row came from."""


@dataclass(frozen=True)
class Dataset:
    """Columns of equal length. Dates and times are ISO 8601 text, and what is missing is None."""

    kind: DatasetKind
    columns: dict[str, list[Cell]]
    origin: Origin = field(default=Origin(), compare=False, repr=False)

    @cached_property
    def id(self) -> str:
        """Follows from the values alone, so two spellings of one table share it."""
        digest = hashlib.sha256(self.kind.encode())
        values = {k: v for k, v in self.columns.items() if (self.kind, k) != _LINE}
        for part in Dataset(self.kind, values).json_parts():
            digest.update(part)
        return digest.hexdigest()[:32]

    @property
    def row_count(self) -> int:
        return len(next(iter(self.columns.values()), []))

    @property
    def title(self) -> str:
        """What a warning calls it."""
        return self.origin.name or f"The {self.kind} file"

    def rows(self, start: int = 0) -> Iterator[dict[str, Cell]]:
        """From the row at `start`, which is counted from 0."""
        columns = (islice(cells, start, None) for cells in self.columns.values())
        for cells in zip(*columns, strict=True):
            yield dict(zip(self.columns, cells, strict=True))

    def to_json(self) -> bytes:
        return b"".join(self.json_parts())

    def json_parts(self) -> Iterator[bytes]:
        """`to_json`, a column at a time. Empty columns share one list, which is spelled once."""
        empty: list[Cell] | None = None
        yield b"{"
        for place, (name, cells) in enumerate(self.columns.items()):
            yield b"," * bool(place) + _json(name) + b":"
            if cells is not empty and cells[:1] == [None] and cells.count(None) == len(cells):
                empty, nulls = cells, _json(cells)
            yield nulls if cells is empty else _json(cells)
        yield b"}"

    @classmethod
    def from_json(cls, kind: DatasetKind, text: bytes, origin: Origin | None = None) -> Self:
        """The reverse of `to_json`. A value that a long record repeats is held in memory once."""
        decoder = json.JSONDecoder(parse_float=lru_cache(2**14)(float))
        source, end, columns = text.decode(), 0, {}
        empty: list[Cell] = []
        nulls = ""  # the text of a column that holds nothing
        while source[end : end + 2] in ('{"', ',"'):  # a column at a time, to keep the peak low
            name, end = decoder.raw_decode(source, end + 1)
            if nulls and source.startswith(nulls, end + 1):
                columns[name], end = empty, end + 1 + len(nulls)
                continue
            start = end + 1
            cells, end = decoder.raw_decode(source, start)
            if cells[:1] == [None] and cells.count(None) == len(cells):
                empty, nulls = cells, source[start:end]
            shared = lru_cache(2**16)(lambda cell: cell)
            columns[name] = [shared(cell) if type(cell) is str else cell for cell in cells]
        if kind == "observations" and origin and origin.lines:  # those of the latest upload
            columns["line"] = list(origin.lines)
        return cls(kind, columns, origin or Origin())


def _json(value: object) -> bytes:
    # The standard library's spelling of a number never changes, and ids rest on it.
    return json.dumps(value, separators=(",", ":"), allow_nan=False).encode()


@dataclass(frozen=True)
class Reading:
    dataset: Dataset
    how: HowRead
    warnings: list[str]
