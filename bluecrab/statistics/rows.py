"""A result's table, made from whole columns."""

from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np

Row = TypeVar("Row")


def rows_from(row: Callable[..., Row], /, **columns: Any) -> list[Row]:
    """A row for each cell of the columns, which are broadcast together, in the order of their axes.

    So a single value is repeated in every row. NaN and infinity become null.
    """
    cells = np.broadcast_arrays(*map(_with_nulls, columns.values()))
    by_row = zip(*(each.ravel().tolist() for each in cells), strict=True)
    return [row(**dict(zip(columns, values, strict=True))) for values in by_row]


def _with_nulls(column: Any) -> Any:
    values = np.asarray(column, object if isinstance(column, str) else None)
    if values.dtype.kind != "f" or (is_finite := np.isfinite(values)).all():
        return values
    return np.where(is_finite, values, np.array(None))
