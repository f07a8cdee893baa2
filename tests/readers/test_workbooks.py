"""What a workbook means beyond its cells' values, in each of the three formats."""

import io
import re
from datetime import date, datetime

import pytest
import xlsxwriter
from openpyxl.utils.datetime import MAC_EPOCH

from bluecrab.errors import FileTooLarge
from tests.readers.files import (
    edited,
    members_of,
    old_workbook,
    open_cell,
    open_workbook,
    reading,
    refusal,
    rows,
    warnings,
    workbook,
    zipped,
)

SHEET = "xl/worksheets/sheet1.xml"
SMALL = workbook(Data=[["tag", "width"], ["A", 5]])
MERGED = [
    ["Station", "Date", "Temp (C)"],
    ["A", "2021-06-01", 10],
    ["B", "2021-06-01", 21],
    [None, "2021-06-02", 22],
    [None, "2021-06-03", 23],
]
SERIALS = [["Date", "Temp (C)"], [42_886, 20]]  # 1 June 2021, counted from 1904


def as_ods(lines, **more):
    def cell(value):
        if value is None:
            return "<table:covered-table-cell/>"
        return open_cell(value, 'table:number-rows-spanned="3"' * (value == "B"))

    return open_workbook(*("".join(map(cell, line)) for line in lines), **more)


def test_every_format_gives_what_a_csv_file_gives():
    text = "day,seen,share,width\n2021-06-01,2021-06-01 13:30,25%,1.234\n"
    header = text.split()[0].split(",")
    day, seen = date(2021, 6, 1), datetime(2021, 6, 1, 13, 30)
    cells = [(day, "yyyy-mm-dd"), (seen, "m/d/yy h:mm"), (0.25, "0%"), 1.234]
    own = (
        '<table:table-cell office:value-type="date" office:date-value="2021-06-01"/>'
        '<table:table-cell office:value-type="date" office:date-value="2021-06-01T13:30:00"/>'
        '<table:table-cell office:value-type="percentage" office:value="0.25"/>'
    )
    books = [
        workbook(Data=[header, cells]),
        old_workbook([header, cells]),
        open_workbook("".join(map(open_cell, header)), own + open_cell(1.234)),
    ]
    assert rows(text, "table") == [("2021-06-01", "2021-06-01T13:30:00", 0.25, 1.234)]
    assert [rows(book, "table") for book in books] == [rows(text, "table")] * 3


def test_a_long_sheet_reads_as_its_first_rows_do():
    moments = [datetime(2021, 6, 1 + n // 24, n % 24) for n in range(300)]
    lines = [["time", "width"], *([moment, 1.125 + n] for n, moment in enumerate(moments))]
    expected = [(moment.isoformat(), 1.125 + n) for n, moment in enumerate(moments)]
    assert rows(workbook(Data=lines), "table") == expected


@pytest.mark.parametrize(
    "book",
    [workbook(Data=MERGED, merge=["A3:A5"]), old_workbook(MERGED, merge=(2, 4)), as_ods(MERGED)],
    ids=["xlsx", "xls", "ods"],
)
def test_a_merged_station_belongs_to_each_of_its_rows(book):
    assert [row[1] for row in rows(book, "temperature", station="B")] == [21, 22, 23]


@pytest.mark.parametrize(
    "book",
    [
        workbook(Data=SERIALS, epoch=MAC_EPOCH),
        workbook(Data=[SERIALS[0], [date(2021, 6, 1), 20]], epoch=MAC_EPOCH),
        old_workbook(SERIALS, is_1904=True),
        as_ods(SERIALS, settings='<table:null-date table:date-value="1904-01-01"/>'),
    ],
    ids=["xlsx", "xlsx date", "xls", "ods"],
)
def test_days_may_be_counted_from_1904(book):
    assert rows(book, "temperature") == [("2021-06-01", 20)]


def test_formulas_with_no_saved_value_are_named():
    lines = [["year", "females (millions)"], [2011, 100], [2012, "=B2*2"], [2013, "=B3*2"]]
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:  # which saves 0 for each
        sheet = book.add_worksheet()
        for number, line in enumerate(lines):
            sheet.write_row(number, 0, line)
    ods = as_ods(
        [[cell if cell not in ("=B2*2", "=B3*2") else None for cell in row] for row in lines]
    )
    ods = edited(ods, b"covered-table-cell", b'table-cell table:formula="of:=1"', "content.xml")
    for book in (workbook(Data=lines), file.getvalue(), ods):
        assert [row[2] for row in rows(book, "survey")] == [100, None, None]
        assert "2 cells hold formulas with no saved value (B3, B4)" in warnings(book, "survey")


def test_a_formula_with_a_saved_value_is_that_value():
    book = edited(SMALL, b"<v>5</v>", b"<f>2+3</f><v>5</v>")
    assert (rows(book, "table"), warnings(book, "table")) == ([("A", 5)], "")


@pytest.mark.parametrize(
    ("pattern", "replacement"),
    [(rb' r="\w+"', b""), (rb"<(/?)(?=\w)", rb"<\1x:"), (rb"<dimension[^>]*>", b"")],
    ids=["no references", "prefixes", "no dimension"],
)
def test_other_programs_write_a_sheet_in_other_ways(pattern, replacement):
    members = members_of(workbook(Data=[["share", "width"], [(0.25, "0%"), 5]]))
    sheet = re.sub(pattern, replacement, members[SHEET])
    sheet = sheet.replace(b"xmlns=", b"xmlns:x=") if b"<x:" in sheet else sheet
    assert rows(zipped(**members | {SHEET: sheet}), "table") == [(0.25, 5)]


def test_a_bad_cell_is_named_by_its_row_of_the_sheet():
    book = workbook(Data=[[], [], [None, "width (mm)"], [None, 5], [], [None, "lost"], [None, 6]])
    assert 'On line 6, "lost"' in warnings(book, "table")


def test_formatting_with_no_values_does_not_count():
    far = b'<row r="1000000"><c r="XFD1000000" s="0"/></row></sheetData>'
    book = edited(SMALL, b"</sheetData>", far)
    book = edited(book, b"</cellXfs>", b"<xf/>" * 300_000 + b"</cellXfs>", "xl/styles.xml")
    assert rows(book, "table") == [("A", 5)]


@pytest.mark.parametrize(
    ("old", "new", "part", "words"),
    [
        (b"</row>", b'<c r="ALL900000"><v>1</v></c></row>', SHEET, "too many empty cells"),
        (b"</row>", b'<c r="XFD2"><v>1</v></c></row>', SHEET, "1,000 columns"),
        (b"</row>", b"<c/>" * 150_000 + b"</row>", SHEET, "too many empty cells"),
        (b"<pageM", b'<mergeCell ref="A1:A2"/>' * 250_000 + b"<pageM", SHEET, "merged ranges"),
        (b"</cellXfs>", b"<xf/>" * 1_000_000 + b"</cellXfs>", "xl/styles.xml", "styles"),
    ],
    ids=["a far cell", "a far column", "bare cells", "merges", "styles"],
)
def test_a_small_workbook_cannot_ask_for_much_memory(old, new, part, words):
    with pytest.raises(FileTooLarge, match=words):
        reading(edited(SMALL, old, new, part), "table")


def test_repeated_cells_of_an_ods_file_count_only_if_they_hold_something():
    def book(cell):
        file = open_workbook(open_cell("width"), open_cell(5), cell)
        row = f"<table:table-row>{cell}".encode()
        repeated = row.replace(b"row>", b'row table:number-rows-repeated="1000000">', 1)
        return edited(file, row, repeated, "content.xml")

    wide = 'table:number-columns-repeated="1000"'
    assert rows(book(f"<table:table-cell {wide}/>"), "table") == [(5,)]
    assert "limit" in refusal(book(open_cell(1, wide)), "table")


def test_columns_that_hold_nothing_share_one_list():
    file = ",".join(f"c{n}" for n in range(1000)) + "\n1,2" * 500
    columns = reading(file, "table").dataset.columns
    assert (len(columns), len(set(map(id, columns.values())))) == (1000, 3)


def test_an_error_in_an_ods_cell_is_missing_though_its_value_is_zero():
    error = '<table:table-cell table:formula="of:=1/0" office:value-type="float" office:value="0">'
    error += "<text:p>#DIV/0!</text:p></table:table-cell>"
    lines = [open_cell("date") + open_cell("Temp (C)"), open_cell("2021-06-01") + open_cell(20)]
    book = open_workbook(*lines, open_cell("2021-06-02") + error)
    assert rows(book, "temperature") == [("2021-06-01", 20)]


@pytest.mark.parametrize(
    "cell", [b'<c r="ALL900000"><v>1</v></c>', b'<row><c r="AAAA900000"><v>1</v></c></row>']
)
def test_a_far_cell_that_no_sheet_could_have_is_damage(cell):
    assert "damaged" in refusal(edited(SMALL, b"</sheetData>", cell + b"</sheetData>"), "table")


def test_an_ods_cell_may_hold_a_time_a_comment_and_styled_words():
    time = '<table:table-cell office:value-type="time" office:time-value="PT13H30M00S"/>'
    note = "<office:annotation><text:p>Check</text:p></office:annotation>"
    site = open_cell("York<text:s/><text:span>River</text:span>s").replace(">", f">{note}", 1)
    book = open_workbook("".join(map(open_cell, ("at", "n", "site"))), time + open_cell(2) + site)
    assert rows(book, "table") == [("13:30:00", 2, "York Rivers")]
