"""A dataset of trips, as arrays that can be searched by fleet, licence, sex and day of the year."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from api_schemas.advice.stock import Stock
from bluecrab.advice.fishery.calendars import find_fleet
from bluecrab.arrays import Floats, Indices, Mask
from bluecrab.readers.dataset import Dataset

Codes = NDArray[np.int32]


@dataclass(frozen=True)
class Labels:
    """A column of text, as its distinct values and each row's number among them."""

    names: list[Any]
    codes: Codes

    @classmethod
    def of(cls, cells: Sequence[Any]) -> Self:
        numbers = {name: number for number, name in enumerate(dict.fromkeys(cells))}
        return cls(
            list(numbers), np.fromiter(map(numbers.__getitem__, cells), np.int32, len(cells))
        )

    def among(self, is_wanted: Iterable[bool], rows: Indices | slice = slice(None)) -> Mask:
        """For each of `rows`, whether its value is one of those wanted."""
        return np.asarray(np.fromiter(is_wanted, bool, len(self.names))[self.codes[rows]])


@dataclass(frozen=True)
class Trips:
    stock: Stock
    fleet: Labels
    licence: Labels
    sex: Labels
    date: Labels
    bushels: Floats

    limit: Floats
    """NaN where it is not known."""

    _found: dict[tuple[str | None, ...], Indices] = field(default_factory=dict, repr=False)

    @classmethod
    def of(cls, dataset: Dataset, bushel_lb: float, stock: Stock) -> Self:
        bushels, pounds, limit = (
            np.array(dataset.columns[name], dtype=float) for name in ("bushels", "pounds", "limit")
        )
        labels = (Labels.of(dataset.columns[name]) for name in ("fleet", "licence", "sex", "date"))
        fleet, licence, sex, date = labels
        landed = np.where(np.isnan(bushels), pounds / bushel_lb, bushels)
        return cls(stock, fleet, licence, sex, date, landed, limit)

    def of_fleet(self, fleet: str, sex: str) -> Indices:
        """The rows of a fleet that landed this sex. A trip that names no sex counts for both."""
        if (fleet, sex) not in self._found:
            ours = self.fleet.among(
                find_fleet(str(name), [fleet], self.stock) == 0 for name in self.fleet.names
            )
            ours &= self.sex.among(name in (None, sex) for name in self.sex.names)
            self._found[fleet, sex] = np.flatnonzero(ours & ~np.isnan(self.bushels))
        return self._found[fleet, sex]

    def within(
        self, fleet: str, sex: str, first: str, last: str, licence: str | None = None
    ) -> Indices:
        """Such rows between two days of any year, as MM-DD, and of one licence if it is named."""
        key = fleet, sex, first, last, licence
        if key not in self._found:
            if licence is None:
                rows = self.of_fleet(fleet, sex)
                days = (str(name)[5:10] for name in self.date.names)
                wanted = (is_between(day, first, last) for day in days)
                self._found[key] = rows[self.date.among(wanted, rows)]
            else:
                rows = self.within(fleet, sex, first, last)
                wanted = (same_licence(name, licence) for name in self.licence.names)
                self._found[key] = rows[self.licence.among(wanted, rows)]
        return self._found[key]

    def licences(self, rows: Indices) -> list[str]:
        names = (self.licence.names[code] for code in np.unique(self.licence.codes[rows]))
        return sorted(str(name) for name in names if name is not None)


def same_licence(one: object, other: object) -> bool:
    return " ".join(str(one).casefold().split()) == " ".join(str(other).casefold().split())


def is_between(day: str, first: str, last: str) -> bool:
    return first <= day <= last if first <= last else (day >= first or day <= last)
