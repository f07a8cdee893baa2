"""A text file, as rows of cells.

The separator is found here because `csv.Sniffer` is misled by titles, notes and decimal commas.
"""

import csv
import io
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import islice

from charset_normalizer import from_bytes

from bluecrab.readers.cells import is_value
from bluecrab.readers.errors import UnreadableFile
from bluecrab.readers.grid import Grid, Row, check_cells

_NARROW, _WIDE = ["utf_8", "cp1252"], ["utf_16", "utf_16_le", "utf_16_be", "utf_32"]
_SAMPLE_LINES = 200
_SAMPLE_LINE_LENGTH = 2000
_LONGEST_LINE = 1_000_000
_BLOCK_LENGTH = 2**16

_DELIMITERS = {"\t": "tabs", ";": "semicolons", "|": "bars", ",": "commas"}
# A cell of a file set out with spaces is all the words up to a wider gap; or one word; or that,
# with the time of day or the unit that follows it.
_WORD = r'"[^"]*"|\S+'
_SPACED_CELLS = (
    r"\S+(?: \S+)*",
    _WORD,
    r'"[^"]*"|\S+(?: \d\d?:\d\d\S*)?(?: [AP]M\b| [(\[][^)\]]{1,20}[)\]]| °[CF])?',
)


def text_grid(data: bytes) -> Grid:
    """Finds the encoding and the separator. The rows are split as they are asked for."""
    line_count = data.count(b"\n") or data.count(b"\r")
    check_cells(line_count - 1, 1)
    # Only the wide encodings have zeros, and what is sound UTF-8 is nothing else.
    matches = from_bytes(data, cp_isolation=_WIDE if b"\0" in data[:40] else _NARROW, threshold=1)
    found = [match.encoding for match in matches] or ["cp1252"]
    encoding = "utf_8" if "utf_8" in found else found[0]
    filled = filter(str.strip, _lines(data, encoding))
    # A header may be written as a comment, but a long run of comments must not fill the sample.
    sample = list(islice(filled, 5 * _SAMPLE_LINES))
    sample = [
        line[:_SAMPLE_LINE_LENGTH]
        for line, following in zip(sample, [*sample[2:], "", ""], strict=False)
        if not (line.startswith("#") and following.startswith("#"))
    ][:_SAMPLE_LINES]
    _refuse_other_formats("".join(sample))
    # Spaces also part the words of a note and of a date, so a regular delimiter goes before them.
    is_delimited = any(_is_regular(sample, delimiter) for delimiter in _DELIMITERS)
    ways = [*_DELIMITERS, *(() if is_delimited else _SPACED_CELLS)]
    way = max(ways, key=lambda way: _fit(sample, way))
    form = f"text separated by {_DELIMITERS.get(way, 'spaces')}"
    separator = way if way in _DELIMITERS else " "
    return Grid(form, _split(_lines(data, encoding), way), "", separator, line_count)


def tidy(text: str) -> str:
    """With one form of each accented letter, and no invisible difference between spaces."""
    if text.isascii():
        return text
    return unicodedata.normalize("NFC", text.replace("\ufeff", "").replace("\xa0", " "))


def _lines(data: bytes, encoding: str) -> Iterator[str]:
    text = io.TextIOWrapper(io.BytesIO(data), encoding, errors="replace")
    while block := text.read(_BLOCK_LENGTH):
        if len(rest := text.readline(_LONGEST_LINE)) == _LONGEST_LINE:
            raise UnreadableFile(f"A line is over {_LONGEST_LINE:,} characters long.")
        block = tidy((block + rest).replace("\0", "").replace("\x1a", ""))
        if "# " in block:  # a quotation mark in a comment opens nothing
            block = re.sub("(?m)^# .*", lambda comment: comment[0].replace('"', ""), block)
        yield from io.StringIO(block)


def _refuse_other_formats(start: str) -> None:
    if re.match(r"\s*<(?:!doctype|html|\?xml|head|body|table)", start, re.IGNORECASE):
        what = "a web page or XML, as a failed download often is"
    elif re.match(r'\s*(?:\[\s*)?\{\s*"', start):
        what = "JSON"
    elif start.startswith("%PDF") or len(re.findall("[\1-\10\16-\32]", start)) > len(start) / 100:
        what = "not text"
    else:
        return
    raise UnreadableFile(f"The file is {what}. Save the table as CSV or xlsx.")


def _is_regular(sample: list[str], delimiter: str) -> bool:
    """Whether the first line that has it is a header, and nearly all have it as often."""
    counts = [line.count(delimiter) for line in sample]
    first = next((line for line in sample if delimiter in line), "0")
    is_header = not any(is_value(word) for word in re.split(rf"[\s{delimiter}]", first))
    return is_header and counts.count(first.count(delimiter)) > 0.8 * len(sample)


def _fit(sample: list[str], way: str) -> float:
    """The right way to split leaves numbers and dates whole, under as many names."""
    rows = [row for line in sample for _, row in _split([line], way)]
    values = [[cell for cell in row if is_value(cell.strip())] for row in rows]
    least = 1 / 3 if way in _SPACED_CELLS else 0  # the odd number in a sentence does not count
    digits = [
        sum(map(str.isdigit, "".join(found))) * (len(found) > least * len(row))
        for row, found in zip(rows, values, strict=True)
    ]
    widths = Counter(len(row) for row, count in zip(rows, digits, strict=True) if count)
    width = (widths or Counter(map(len, rows)) or Counter([0])).most_common(1)[0][0]
    named = {len(row) for row, count in zip(rows, digits, strict=True) if not count}
    fit = sum(digits) + 1.0
    if width > 1:
        fit *= 2.1 if width in named else 1.5 if max(named, default=0) > width else 1
    return fit if way in _DELIMITERS else fit / 2 * bool(widths)


def _split(lines: Iterable[str], way: str) -> Iterator[Row]:
    return _delimited(lines, way) if way in _DELIMITERS else _spaced(lines, re.compile(way))


def _delimited(lines: Iterable[str], delimiter: str) -> Iterator[Row]:
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    swallowed_row = re.compile(rf"\n(?:[^\n]*\{delimiter} ?-?\d|[\d./:-]+\{delimiter}|[\d.]+\n)")
    line = 1
    try:
        for cells in reader:
            if reader.line_num > line and any(map(swallowed_row.search, cells)):
                raise csv.Error
            yield line, cells
            line = reader.line_num + 1
    except csv.Error:
        fault = "has a cell that runs on too far. Look for an unclosed quotation mark."
        raise UnreadableFile(f"Line {line} {fault}") from None


def _spaced(lines: Iterable[str], cell: re.Pattern[str]) -> Iterator[Row]:
    full_line, width, is_by_word = "", 0, cell.pattern == _WORD
    for number, line in enumerate(lines, 1):
        cells = line.split() if is_by_word and '"' not in line else cell.findall(line)
        is_short = len(cells) < width and "  " in line and len(full_line) < _SAMPLE_LINE_LENGTH
        if is_short and (placed := _under(cell.finditer(full_line), cell.finditer(line))):
            cells = placed
        elif cells:
            full_line, width = line, len(cells)
        if cells[:1] == ["#"] and len(cells) > 1:
            cells[:2] = [f"# {cells[1]}"]
        yield number, [text.strip('"') for text in cells] if '"' in line else cells


def _under(full: Iterable[re.Match[str]], found: Iterable[re.Match[str]]) -> list[str] | None:
    """A line with cells left blank, if the rest line up with those of a full line above it."""
    spans = [match.span() for match in full]
    starts = {start: place for place, (start, _) in enumerate(spans)}
    ends = {end: place for place, (_, end) in enumerate(spans)}
    cells = [""] * len(spans)
    for match in found:
        place = starts.get(match.start(), ends.get(match.end()))
        if place is None or cells[place]:
            return None
        cells[place] = match[0]
    return cells
