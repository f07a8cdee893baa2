"""Reading large files: time and memory should grow in step with their size."""

import io
import random
import time
import zipfile
from collections.abc import Callable, Iterator
from contextlib import suppress
from datetime import datetime, timedelta
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import openpyxl

from api_schemas.datasets import DatasetKind
from benchmarks.figure import Figure, peak_mb, seconds
from bluecrab.errors import FileTooLarge
from bluecrab.readers import MAX_UNPACKED_BYTES, read

Line = Callable[[random.Random], str]

# Made-up files: the kind, the header, the spelling of a day and of a minute, and what follows.
FILES: dict[str, tuple[DatasetKind, str, str, str, Line]] = {
    "an NDBC file": (
        "temperature",
        "YYYY MM DD hh mm  WD WSPD  GST  WVHT   DPD   APD MWD    BAR  ATMP  WTMP  DEWP  VIS  TIDE",
        "%Y %m %d",
        " %H %M ",
        lambda draw: (
            f"{draw.randrange(360):3}  6.1  6.2 99.00 99.00 99.00 999 1006.1"
            f"   9.5 {draw.uniform(0, 30):5.1f}  -0.3 99.0 99.00"
        ),
    ),
    "a logger's export": (
        "temperature",
        "Date Time,Temp (°F)",
        "%m/%d/%y",
        " %I:%M %p,",
        lambda draw: f"{draw.uniform(35, 85):.3f}",
    ),
    "a wind record": (
        "wind",
        "time,speed (knots),direction",
        "%F",
        "T%TZ,",
        lambda draw: f"{draw.uniform(0, 40):.1f},{draw.randrange(360)}",
    ),
    "a table of crabs": (
        "table",
        "date,sex,width (cm),weight_g,index",
        "%F",
        ",",
        lambda draw: (
            f"{draw.choice('MF')},{draw.uniform(2, 20):.2f},{draw.uniform(1, 400):.3f},"
            f"{draw.random():.6f}"
        ),
    ),
}


def measure() -> Iterator[Figure]:
    with TemporaryDirectory() as folder:
        path = Path(folder, "file")
        for name, (kind, header, day, minute, rest) in FILES.items():
            data = _made_up(header, day, minute, rest)
            tenth, _ = _cost(path, data[: data.index(b"\n", len(data) // 10)], kind)
            taken, peak = _cost(path, data, kind)
            yield Figure(f"Reading 50 MB of {name}", taken, "s", at_most=25)
            yield Figure("… against 5 MB", taken / tenth, "times", at_most=15)
            yield Figure("… peak memory", peak, "MB", at_most=1000)
        taken, _ = _cost(path, _workbook(10_000), "table")
        yield Figure("Reading a workbook of 10,000 rows and 5 columns", taken, "s", at_most=3)
    refusing = seconds(partial(_refuse, _swollen_workbook()))
    yield Figure("Refusing a workbook that unpacks past the limit", refusing, "s", at_most=1)


def _made_up(header: str, day: str, minute: str, rest: Line) -> bytes:
    """50 MB, with a line for each minute."""
    start, draw, file = datetime(2000, 1, 1), random.Random(1), io.BytesIO()
    clocks = [format(start + timedelta(minutes=n), minute) for n in range(24 * 60)]
    file.write(f"{header}\n".encode())
    while file.tell() < 50e6:
        date, start = format(start, day), start + timedelta(days=1)
        file.write("".join(f"{date}{clock}{rest(draw)}\n" for clock in clocks).encode())
    return file.getvalue()


def _workbook(rows: int) -> bytes:
    book, draw, file = openpyxl.Workbook(), random.Random(1), io.BytesIO()
    sheet = book.worksheets[0]
    sheet.append(["tag", "date", "sex", "width (cm)", "weight_g"])
    for tag in range(rows):
        day = datetime(2000, 1, 1) + timedelta(days=tag % 365)
        sheet.append([tag, day, draw.choice("MF"), draw.uniform(2, 20), draw.uniform(1, 400)])
    book.save(file)
    return file.getvalue()


def _swollen_workbook() -> bytes:
    file = io.BytesIO(_workbook(1))
    with zipfile.ZipFile(file, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/worksheets/sheet2.xml", bytes(MAX_UNPACKED_BYTES))
    return file.getvalue()


def _cost(path: Path, data: bytes, kind: DatasetKind) -> tuple[float, float]:
    """Processor seconds and peak megabytes, from one reading in a new process."""
    path.write_bytes(data)
    peak = peak_mb(partial(_read, path, kind))
    return _seconds_taken(path), peak


def _seconds_taken(path: Path) -> float:
    return float(path.with_suffix(".seconds").read_text())


def _read(path: Path, kind: DatasetKind) -> None:
    start = time.process_time()
    _ = read(path.read_bytes(), kind).dataset.id
    path.with_suffix(".seconds").write_text(str(time.process_time() - start))


def _refuse(packed: bytes) -> None:
    with suppress(FileTooLarge):
        read(packed, "table")
