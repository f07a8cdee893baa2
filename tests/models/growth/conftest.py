import numpy as np
import pytest

from bluecrab.execution import run


@pytest.fixture(scope="session")
def data_of():
    """A request's `data`, from whole columns."""

    def data(**columns):
        rows = zip(*(np.asarray(values).tolist() for values in columns.values()), strict=True)
        return {"rows": [dict(zip(columns, row, strict=True)) for row in rows]}

    return data


@pytest.fixture(scope="session")
def analyse(data_of):
    return lambda model, table, **request: run(model, {"data": data_of(**table), **request})
