import csv
import datetime
import io
from typing import Literal

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from api_schemas.base import Result, column, row
from bluecrab.catalogue import MODELS
from bluecrab.export.tables import describe_tables, to_csv


@row
class Catch:
    """Landings by day."""

    fleet: str = column("Who fished.")
    sex: Literal["male", "female"]
    date: datetime.date
    crabs: int
    change_mm: float | None = column("Change in width.", unit="mm")
    is_open: bool


class Landings(Result):
    total: float
    years: list[int]
    catch: list[Catch]
    forecast: list[Catch] | None = column("On request.")


TABLES = describe_tables(Landings)


def as_csv(rows):
    blank = dict.fromkeys(column.name for column in TABLES["catch"].columns)
    return to_csv({"catch": [blank | row for row in rows]}, TABLES["catch"])


def cells(result):
    return list(csv.reader(io.StringIO(as_csv(result["catch"]).decode(), newline="")))


def test_only_lists_of_rows_are_tables():
    assert {name: table.description for name, table in TABLES.items()} == {
        "catch": "Landings by day.",
        "forecast": "On request.",
    }


def test_columns_carry_their_types_and_units():
    assert [(c.name, c.type, c.nullable, c.unit) for c in TABLES["catch"].columns] == [
        ("fleet", "string", False, None),
        ("sex", "string", False, None),
        ("date", "date", False, None),
        ("crabs", "integer", False, None),
        ("change_mm", "number", True, "mm"),
        ("is_open", "boolean", False, None),
    ]


@pytest.mark.parametrize("model", MODELS.values(), ids=MODELS)
def test_headline_tables_exist(model):
    assert set(model.headline_tables) <= set(describe_tables(model.result))


def test_pandas_reads_negative_numbers_nulls_and_booleans():
    rows = [
        {"crabs": -3, "change_mm": -0.1 - 0.2, "is_open": True},
        {"crabs": 0, "change_mm": None, "is_open": False},
    ]
    data = as_csv(rows)
    frame = pd.read_csv(io.BytesIO(data))
    assert frame.crabs.tolist() == [-3, 0]
    assert frame.change_mm[0] == -0.1 - 0.2
    assert frame.change_mm.isna().tolist() == [False, True]
    assert frame.is_open.dtype == bool


@pytest.mark.parametrize("text", ["=1+1", "+A1", "-2+3", "@SUM(A1)", "\t=1", "\r1", "  =1", "＝1"])
def test_text_that_looks_like_a_formula_stays_text(text):
    assert cells({"catch": [{"fleet": text}]})[1][0] == "'" + text


@given(st.text(st.sampled_from('a,;"\n\ré=🦀 ')))
def test_other_text_is_unchanged(text):
    assert cells({"catch": [{"fleet": "x" + text}]})[1][0] == "x" + text
