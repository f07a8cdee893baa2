"""Reading large files: time and memory should grow in step with their size."""

import io
import os
import random
import subprocess
import sys
import time
import zipfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from datetime import datetime, timedelta
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

import openpyxl

from api_schemas.datasets import DatasetKind
from benchmarks.figure import Figure, peak_mb, seconds
from benchmarks.release import unpacked_release
from bluecrab.errors import FileTooLarge
from bluecrab.readers import MAX_UNPACKED_BYTES, read
from tests.support.processes import ROOT

_TIMER = """
import pathlib, sys, time, timeit
from bluecrab.readers import read
data, kind = pathlib.Path(sys.argv[1]).read_bytes(), sys.argv[2]
work = lambda: read(data, kind).dataset.id
print(min(timeit.repeat(work, "import gc; gc.enable()", time.process_time, repeat=3, number=1)))
"""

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
        with unpacked_release() as release:
            for name, (kind, book) in _workbooks().items():
                path.write_bytes(book)
                turns = [[_best_seconds(t, path, kind) for t in (release, ROOT)] for _ in range(3)]
                before, now = map(min, zip(*turns, strict=True))
                yield Figure(f"Reading a workbook of {name}", now, "s", at_most=1)
                yield Figure("… against the last release", before / now, "×", at_least=0.9)
        for name, data in _nearly_empty().items():
            taken, peak = _cost(path, data, "table")
            yield Figure(f"Reading {name}", taken, "s", at_most=1)
            yield Figure("… peak memory", peak, "MB", at_most=200)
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


def _workbook(rows: Iterable[Sequence[object]]) -> bytes:
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.worksheets[0].append(row)
    book.save(file)
    return file.getvalue()


def _workbooks() -> dict[str, tuple[DatasetKind, bytes]]:
    draw, start = random.Random(1), datetime(2000, 1, 1)
    crabs = [
        (
            n,
            start + timedelta(n % 365),
            draw.choice("MF"),
            draw.uniform(2, 20),
            draw.uniform(1, 400),
        )
        for n in range(20_000)
    ]
    hours = [(start + timedelta(hours=n), round(draw.uniform(0, 30), 2)) for n in range(40_000)]
    days = [(start.date() + timedelta(n), round(draw.uniform(0, 30), 2)) for n in range(14_600)]
    header = ("tag", "date", "sex", "width (cm)", "weight_g")
    return {
        "20,000 crabs in 5 columns": ("table", _workbook([header, *crabs])),
        "40,000 hourly temperatures": ("temperature", _workbook([("time", "temp (C)"), *hours])),
        "40 years of daily temperatures": ("temperature", _workbook([("date", "temp (C)"), *days])),
    }


def _nearly_empty() -> dict[str, bytes]:
    small, styled = zipfile.ZipFile(io.BytesIO(_workbook([["width"], [1]]))), io.BytesIO()
    with zipfile.ZipFile(styled, "w", zipfile.ZIP_DEFLATED) as archive:
        for name in small.namelist():
            more = b"<xf/>" * 300_000 + b"</cellXfs>"
            archive.writestr(name, small.read(name).replace(b"</cellXfs>", more))
    header = ",".join(f"c{n}" for n in range(1000))
    short_rows = "".join(f"\n{n},{n % 997}" for n in range(29_000))
    return {
        "a workbook of two cells and 300,000 styles": styled.getvalue(),
        "29,000 short rows under 1,000 names": (header + short_rows).encode(),
    }


def _swollen_workbook() -> bytes:
    file = io.BytesIO(_workbook([["width"], [1]]))
    with zipfile.ZipFile(file, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/worksheets/sheet2.xml", bytes(MAX_UNPACKED_BYTES))
    return file.getvalue()


def _best_seconds(tree: Path, path: Path, kind: DatasetKind) -> float:
    """The least processor time of three readings by the source in `tree`."""
    command = [sys.executable, "-c", _TIMER, str(path), kind]
    env = os.environ | {"PYTHONPATH": str(tree)}
    return float(subprocess.run(command, cwd=tree, env=env, capture_output=True, check=True).stdout)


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
