"""The values read from a user's file."""

import hashlib
import json
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Self

from api_schemas.datasets import Cell, DatasetKind


@dataclass(frozen=True)
class Dataset:
    """Columns of equal length. Dates and times are ISO 8601 text, and what is missing is None."""

    kind: DatasetKind
    columns: dict[str, list[Cell]]

    @cached_property
    def id(self) -> str:
        """Follows from the values alone, so two spellings of one table share it."""
        return hashlib.sha256(self.kind.encode() + self.to_json()).hexdigest()[:32]

    @property
    def row_count(self) -> int:
        return len(next(iter(self.columns.values()), []))

    def rows(self) -> Iterator[dict[str, Cell]]:
        for cells in zip(*self.columns.values(), strict=True):
            yield dict(zip(self.columns, cells, strict=True))

    def to_json(self) -> bytes:
        # The standard library's spelling of a number never changes, and ids rest on it.
        return json.dumps(self.columns, separators=(",", ":"), allow_nan=False).encode()

    @classmethod
    def from_json(cls, kind: DatasetKind, text: bytes) -> Self:
        """The reverse of `to_json`. A value that a long record repeats is held in memory once."""
        decoder = json.JSONDecoder(parse_float=lru_cache(2**14)(float))
        source, end, columns = text.decode(), 0, {}
        while source[end : end + 2] in ('{"', ',"'):  # a column at a time, to keep the peak low
            name, end = decoder.raw_decode(source, end + 1)
            cells, end = decoder.raw_decode(source, end + 1)
            shared = lru_cache(2**16)(lambda cell: cell)
            columns[name] = [shared(cell) if type(cell) is str else cell for cell in cells]
        return cls(kind, columns)
