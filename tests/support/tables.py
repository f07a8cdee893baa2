"""Runs a field analysis on columns of values."""

import numpy as np
import pytest

from bluecrab.errors import InvalidRequest
from bluecrab.execution import prepare, run
from bluecrab.execution.limits import Limits
from bluecrab.readers import read


def rows_of(**columns):
    """A request's `data`."""
    values = (np.asarray(each, dtype=object).tolist() for each in columns.values())
    return {"rows": [dict(zip(columns, row, strict=True)) for row in zip(*values, strict=True)]}


def analyse(model, data, **request):
    return run(model, request | {"data": rows_of(**data)})


def analyse_file(model, content, **request):
    table = read(content, "table").dataset
    return run(model, request | {"data": {"dataset": table.id}}, {table.id: table})


def refusal(model, data, **request):
    """The words with which the request is refused at submission."""
    with pytest.raises(InvalidRequest) as raised:
        prepare(model, request | {"data": rows_of(**data)}, find_dataset={}.get, limits=Limits())
    return str(raised.value)
