"""Runs a field analysis on columns of values."""

import numpy as np
import pytest

from bluecrab.errors import InvalidRequest
from bluecrab.execution import prepare, run
from bluecrab.limits import Limits


def body(data, **request):
    values = zip(*(np.asarray(each, dtype=object).tolist() for each in data.values()), strict=True)
    return request | {"data": {"rows": [dict(zip(data, row, strict=True)) for row in values]}}


def analyse(model, data, **request):
    return run(model, body(data, **request))


def refusal(model, data, **request):
    """The words with which the request is refused at submission."""
    with pytest.raises(InvalidRequest) as raised:
        prepare(model, body(data, **request), {}.get, Limits())
    return str(raised.value)
