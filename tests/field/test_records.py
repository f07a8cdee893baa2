"""What the field analyses share, seen through `juvenile-growth` and `size-modes`."""

import numpy as np
import pytest
from scipy import stats

from api_schemas.field.records import FieldRequest
from bluecrab.errors import InvalidRequest
from bluecrab.execution import prepare, run
from bluecrab.execution.limits import Limits
from bluecrab.field.growth import JUVENILE_GROWTH, SIZE_MODES
from bluecrab.field.notes import thinned
from bluecrab.field.records import FieldColumn, read_records
from bluecrab.inputs.case import Case
from bluecrab.readers import read
from bluecrab.statistics.intervals import share_interval


def widths_read(body, datasets=None):
    return [crab.width_mm for crab in run(JUVENILE_GROWTH, body, datasets).settlement]


def refusal(model, body):
    with pytest.raises(InvalidRequest) as caught:
        prepare(model, body, find_dataset={}.get, limits=Limits())
    return caught.value.errors[0]


@pytest.mark.parametrize("name", ["Carapace Width (cm)", "carapace_width_mm"])
def test_a_column_is_named_as_in_the_file_or_as_in_the_dataset(name):
    table = read(b"Tag,Carapace Width (cm)\nA,2.5\nB,4.0\n", "table").dataset
    body = {"data": {"dataset": table.id}, "columns": {"width_mm": name}}
    assert widths_read(body, {table.id: table}) == [25, 40]


def test_rows_in_centimetres_are_converted_as_a_file_would_be():
    assert widths_read({"data": {"rows": [{"Width (cm)": 2.5}]}}) == [25]


def test_blanks_are_dropped_and_counted_never_taken_for_zero():
    rows = [{"width_mm": 20}, {"width_mm": None}, {"width_mm": "NA"}, {}, {"width_mm": "30"}]
    result = run(JUVENILE_GROWTH, {"data": {"rows": rows}})
    assert [(crab.row, crab.width_mm) for crab in result.settlement] == [(1, 20), (5, 30)]
    assert (result.rows_used, result.rows_dropped) == (2, 3)
    assert result.warnings == ["Left out 3 of 5 rows: 3 with no width_mm."]


def test_a_missing_column_is_refused_with_those_that_were_found():
    error = refusal(JUVENILE_GROWTH, {"data": {"rows": [{"claw": 20, "site": "A"}]}})
    assert error.field == "columns.width_mm"
    assert "claw, site" in error.allowed


def test_an_optional_column_must_be_there_once_it_is_named():
    body = {"data": {"rows": [{"width_mm": 20}]}, "columns": {"count": "crabs"}}
    assert refusal(JUVENILE_GROWTH, body).field == "columns.count"


@pytest.mark.parametrize("cell", ["large", True, 0, -999, "inf", 10**400])
def test_a_cell_that_is_no_width_is_refused_with_its_row(cell):
    error = refusal(JUVENILE_GROWTH, {"data": {"rows": [{"width_mm": 20}, {"width_mm": cell}]}})
    assert "in row 2" in error.message


def test_a_cell_that_is_no_date_is_refused():
    error = refusal(SIZE_MODES, {"data": {"rows": [{"width_mm": 20, "date": "2024-02-30"}]}})
    assert error.field == "columns.date"


def test_sexes_take_their_usual_spellings():
    rows = [{"sex": sex} for sex in ("F", " male", "Female", "m", "unknown")]
    case = Case("any", FieldRequest(data={"rows": rows}))
    records = read_records(case, [FieldColumn("sex", "sex", header="sex")], example=None)
    assert records["sex"].tolist() == ["female", "male", "female", "male"]
    assert records.dropped == 1


def test_thinning_keeps_the_extremes():
    values = np.random.default_rng(0).normal(size=10_000)
    kept = values[thinned(values, 100)]
    assert (len(kept), kept.min(), kept.max()) == (100, values.min(), values.max())


@pytest.mark.parametrize("hits", [0, 3, 20])
def test_the_interval_of_a_share_is_wilsons(hits):
    expected = stats.binomtest(hits, 20).proportion_ci(0.9, "wilson")
    assert share_interval(hits / 20, 20, 0.9)[1:] == pytest.approx(tuple(expected))
