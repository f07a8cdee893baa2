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
    """At least one, since a test of every row found would otherwise pass on none."""
    found = [row for row in rows if all(getattr(row, key) == is_ for key, is_ in wanted.items())]
    assert found, f"no row has {wanted}"
    return found


def one(rows, **wanted):
    [row] = find(rows, **wanted)
    return row
