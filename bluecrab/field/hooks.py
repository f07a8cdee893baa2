"""The `check` and `size` of a model that analyses a table of field records."""

from collections.abc import Callable
from typing import Any, TypeVar

from api_schemas.field.records import FieldRequest
from bluecrab.execution.model import Size
from bluecrab.inputs.case import Case

RequestT = TypeVar("RequestT", bound=FieldRequest)

# Every piece of an analysis holds the whole table, with the columns that it does not use.
_WORK_A_ROW, _WORK_A_CELL = 90, 6


def checked_by(read: Callable[[Case[RequestT]], object]) -> Callable[[Case[RequestT]], RequestT]:
    """A model's `check` hook: whatever `read` refuses is refused at submission."""

    def check(case: Case[RequestT]) -> RequestT:
        case.once(read)
        return case.request

    return check


def count_rows(case: Case[Any]) -> int:
    """The rows of the request's data, without reading them. An example counts as none."""
    dataset = case.dataset(case.request.data)
    return dataset.row_count if dataset else len(case.request.data.rows or [])


def holding_work(case: Case[Any], more_columns: int = 0) -> int:
    """The `piece_work` of the request's data, and of columns that are worked out from them."""
    if dataset := case.dataset(case.request.data):
        columns = len(set(map(id, dataset.columns.values())))  # the empty ones share one list
    else:
        columns = max(map(len, case.request.data.rows or []), default=0)
    return count_rows(case) * (_WORK_A_ROW + _WORK_A_CELL * (columns + more_columns))


def sized_by_rows(work_per_row: float, results_per_row: int = 0) -> Callable[[Case[Any]], Size]:
    """A model's `size` hook, where work and tables grow with the rows alone."""

    def size(case: Case[Any]) -> Size:
        rows = count_rows(case)
        return Size(
            work=rows * work_per_row,
            result_rows=rows * results_per_row,
            piece_work=holding_work(case),
        )

    return size
