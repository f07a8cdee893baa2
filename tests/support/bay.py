"""Running the models of the simulated Bay in tests."""

import pytest

from bluecrab import execution
from bluecrab.errors import InvalidRequest
from bluecrab.execution.limits import Limits
from bluecrab.inputs.survey import PUBLISHED


def survey(last=2026, **changes):
    """The published rows, with changes to the last one kept."""
    *earlier, final = (row.model_dump() for row in PUBLISHED if row.year <= last)
    return {"rows": [*earlier, final | changes]}


def refusal(model, datasets=None, **request):
    with pytest.raises(InvalidRequest) as raised:
        execution.prepare(model, request, find_dataset=(datasets or {}).get, limits=Limits())
    return raised.value.errors[0]


def tables(result):
    return result.model_dump(exclude={"provenance", "warnings"})


def find(rows, **wanted):
    return [row for row in rows if all(getattr(row, key) == value for key, value in wanted.items())]


def one(rows, **wanted):
    [row] = find(rows, **wanted)
    return row
