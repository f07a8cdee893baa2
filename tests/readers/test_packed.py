import gzip

import pytest

from bluecrab.errors import FileTooLarge
from bluecrab.readers import grid, read
from tests.readers.files import refusal, rows, workbook, zipped

TWO_SHEETS = workbook(York=[["width_mm"], [1.234]], James=[["width_mm"], [2]])


def test_two_sheets_of_data_need_a_choice():
    assert '"York", "James". Choose one with sheet' in refusal(TWO_SHEETS, "table")
    assert rows(TWO_SHEETS, "table", sheet="york") == [(1.234,)]
    assert rows(TWO_SHEETS, "table", sheet="2") == [(2,)]
    assert '"York", "James"' in refusal(TWO_SHEETS, "table", sheet="Potomac")


def test_a_zip_of_one_file_is_opened():
    assert rows(zipped(crabs="x\n1"), "table") == [(1,)]


@pytest.mark.parametrize("file", [TWO_SHEETS, gzip.compress(b"1" * 5000), zipped(a="1" * 5000)])
def test_a_file_that_unpacks_past_the_limit_is_refused(file):
    with pytest.raises(FileTooLarge, match="4,000 bytes"):
        read(file, "table", max_unpacked_bytes=4000)


def test_the_cells_that_short_rows_lack_count_towards_the_limit(monkeypatch):
    monkeypatch.setattr(grid, "MOST_CELLS", 100_000)
    file = ",".join(f"c{n}" for n in range(1000)) + "\n" + "1," * 999 + "1\n" + "1\n" * 200
    with pytest.raises(FileTooLarge, match="cells"):
        read(file.encode(), "table")


@pytest.mark.parametrize(
    ("file", "words"),
    [
        (TWO_SHEETS[:-100], "damaged"),
        (gzip.compress(b"x\n1")[:-4], "damaged"),
        (zipped(a="x\n1", b="x\n2"), '"a", "b"'),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "xls"),
        (b"<!DOCTYPE html><title>404</title>", "web page"),
        (bytes(range(256)), "not text"),
    ],
)
def test_what_is_not_a_table_is_refused_for_what_it_is(file, words):
    assert words in refusal(file, "table")
