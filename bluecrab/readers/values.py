"""A column of a dataset in the making, with one object for each distinct value."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from api_schemas.datasets import Cell
from bluecrab.arrays import Floats, Mask
from bluecrab.readers.cells import is_blank
from bluecrab.readers.frame import Texts, distinct


@dataclass(frozen=True)
class Values:
    """A column, as its distinct values in order and each row's place among them."""

    distinct: list[Cell]  # None, for a missing value, is the last
    places: NDArray[np.int32]
    read_as: str | None = None  # the unit or the order of dates

    @classmethod
    def of_texts(cls, cells: Texts, blank: str = "") -> Self:
        """`blank` is what a blank cell stands for, if anything."""
        written, places = distinct(cells)
        meant = [blank if is_blank(cell) else cell for cell in written]
        in_order = sorted(set(meant) - {""})
        ranks = {text: rank for rank, text in enumerate([*in_order, ""])}
        return cls([*in_order, None], np.array([ranks[text] for text in meant], np.int32)[places])

    @classmethod
    def of_numbers(cls, values: Floats, as_cells: Callable[[Floats], Sequence[Cell]]) -> Self:
        """`as_cells` turns the distinct numbers into what the dataset holds. NaN is missing."""
        numbers, places = np.unique(values, return_inverse=True)  # NaN sorts last
        return cls([*as_cells(numbers[~np.isnan(numbers)]), None], places.astype(np.int32))

    @classmethod
    def rounded(cls, values: Floats, decimals: int) -> Self:
        return cls.of_numbers(values.round(decimals) + 0.0, np.ndarray.tolist)

    @property
    def is_missing(self) -> Mask:
        return np.asarray(self.places == len(self.distinct) - 1)

    def cells(self, rows: NDArray[np.intp] | slice = slice(None)) -> list[Cell]:
        """The value of each of these rows."""
        cells: list[Cell] = np.array(self.distinct, object)[self.places[rows]].tolist()
        return cells
