import datetime
import io

import openpyxl
import pytest

from api_schemas.tables import ColumnDescription, TableDescription
from bluecrab.catalogue import MODELS
from bluecrab.export import workbook
from bluecrab.export.tables import describe_tables


def table(name, /, **types):
    columns = [
        ColumnDescription(name=key, type=kind, nullable=True, unit="lb", description="Its words.")
        for key, kind in types.items()
    ]
    return TableDescription(name=name, description=None, columns=columns)


def book(result, *tables):
    return openpyxl.load_workbook(io.BytesIO(workbook.to_workbook(result, tables)))


@pytest.mark.parametrize(
    "text",
    [
        "=1+1",
        "{=A1}",
        "+1",
        "@x",
        "007",
        "1e5",
        "3/4",
        "TRUE",
        "#N/A",
        "'a",
        " a ",
        "Ωé🦀",
        "https://example.org",
        "<r><t>&</t></r>",
        "2024-04-01",
        "x" * 300,
    ],
)
def test_text_stays_the_same_text(text):
    sheets = book({"t": [{"name": text}], "answer": text}, table("t", name="string"))
    for cell in (sheets["t"]["A2"], sheets["about this result"]["B2"]):
        assert (cell.value, cell.data_type, cell.hyperlink) == (text, "s", None)


def test_cells_have_their_types_and_headers_their_units():
    rows = [
        {"catch": 1.5, "day": "2024-04-01", "open": True},
        {"catch": None, "day": "1850-04-01", "open": None},
    ]
    result = {"t": rows, "provenance": {"seed": 2**53 - 1}}
    sheets = book(result, table("t", catch="number", day="date", open="boolean"))
    assert list(sheets["t"].values) == [
        ("catch", "day", "open"),
        (1.5, datetime.datetime(2024, 4, 1), True),
        (None, "1850-04-01", None),
    ]
    assert sheets["t"]["A1"].number_format == '@" (lb)"'
    assert ("t", "catch", "lb", "number", "Its words.") in sheets["columns and units"].values
    assert ("seed", "9007199254740991") in sheets["about this result"].values


def test_what_is_past_excels_limits_is_continued(monkeypatch):
    monkeypatch.setattr(workbook, "_MOST_ROWS", 2)
    result = {"history": [{"n": n} for n in range(3)], "answer": "ab" * 20_000}
    sheets = book(result, table("history", n="integer"))
    assert [n for (n,) in sheets["history table"].values] == ["n", 0, 1]
    assert [n for (n,) in sheets["history 2"].values] == ["n", 2]
    _, *parts = sheets["about this result"].values
    assert "".join(text for _, text in parts) == result["answer"]


def test_every_models_tables_have_sheets_even_if_they_are_empty():
    for model in MODELS.values():
        tables = describe_tables(model.result)
        sheets = book({name: [] for name in tables}, *tables.values())
        names = [name.removesuffix(" table") for name in sheets.sheetnames]
        assert names[:-2] == list(tables)
