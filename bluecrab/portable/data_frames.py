"""A data frame of pandas or polars, as the CSV file that it stands for. Neither is imported."""

from typing import Any


def is_frame(value: object) -> bool:
    """A pandas series counts as a frame of one column."""
    return hasattr(value, "to_csv") or hasattr(value, "write_csv")


def has_unread_labels(frame: Any) -> bool:
    """Whether its rows have labels of their own, which are left out for want of a name."""
    index = getattr(frame, "index", None)
    if index is None or index.nlevels > 1 or _column_name(index) is not None:
        return False
    return list(index) != list(range(len(index)))


def to_csv(frame: Any) -> bytes:
    """The index is kept as a column, unless it only numbers the rows or repeats a column."""
    if hasattr(frame, "write_csv"):
        return str(frame.write_csv()).encode()
    frame = frame.to_frame(frame.name or "value") if frame.ndim == 1 else frame.copy()
    if frame.columns.nlevels > 1:
        frame = frame.set_axis([" ".join(map(str, name)).strip() for name in frame.columns], axis=1)
    for level in reversed(range(frame.index.nlevels)):
        index = frame.index.get_level_values(level)
        name = _column_name(index)
        if name is not None and name not in frame.columns:
            frame.insert(0, name, index)
    return str(frame.to_csv(index=False, lineterminator="\n")).encode()


def _column_name(index: Any) -> Any:
    """An index with no name is called "date" if it holds dates, and is otherwise left out."""
    kind = getattr(index, "categories", index).inferred_type
    return index.name or ("date" if kind in ("date", "datetime", "datetime64", "period") else None)
