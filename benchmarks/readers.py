"""Reading large files: time and memory should grow in step with their size."""

import gzip
import random
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from datetime import datetime, timedelta
from functools import partial
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory

from api_schemas.datasets import DatasetKind
from benchmarks.figure import Figure, peak_mb, seconds
from bluecrab.errors import FileTooLarge
from bluecrab.readers import MAX_UNPACKED_BYTES, read

Line = Callable[[datetime, random.Random], str]

# Made-up files: the kind, the header, and a line for each minute.
FILES: dict[str, tuple[DatasetKind, str, Line]] = {
    "an NDBC file": (
        "temperature",
        "YYYY MM DD hh mm  WD WSPD  GST  WVHT   DPD   APD MWD    BAR  ATMP  WTMP  DEWP  VIS  TIDE",
        lambda at, draw: (
            f"{at:%Y %m %d %H %M} {draw.randrange(360):3}  6.1  6.2 99.00 99.00 99.00 999 1006.1"
            f"   9.5 {draw.uniform(0, 30):5.1f}  -0.3 99.0 99.00"
        ),
    ),
    "a logger's export": (
        "temperature",
        "Date Time,Temp (°F)",
        lambda at, draw: f"{at:%m/%d/%y %I:%M %p},{draw.uniform(35, 85):.3f}",
    ),
    "a wind record": (
        "wind",
        "time,speed (knots),direction",
        lambda at, draw: f"{at:%FT%TZ},{draw.uniform(0, 40):.1f},{draw.randrange(360)}",
    ),
    "a table of crabs": (
        "table",
        "sex,width (cm),weight_g,index",
        lambda _, draw: (
            f"{draw.choice('MF')},{draw.uniform(2, 20):.2f},{draw.uniform(1, 400):.3f},"
            f"{draw.random():.6f}"
        ),
    ),
}


def measure() -> Iterator[Figure]:
    with TemporaryDirectory() as folder:
        path = Path(folder, "file")
        for name, (kind, header, line) in FILES.items():
            taken = {}
            for megabytes in (5, 50):
                _write(path, header, line, megabytes)
                start = time.process_time()
                _read(path, kind)
                taken[megabytes] = time.process_time() - start
            yield Figure(f"Reading 50 MB of {name}", taken[50], "s", at_most=40)
            yield Figure("… against 5 MB", taken[50] / taken[5], "times", at_most=15)
            yield Figure("… peak memory", peak_mb(partial(_read, path, kind)), "MB", at_most=1000)
    packed = gzip.compress(bytes(MAX_UNPACKED_BYTES + 1), 1)
    refusing = seconds(partial(_refuse, packed))
    yield Figure("Refusing a file that unpacks past the limit", refusing, "s", at_most=2)


def _write(path: Path, header: str, line: Line, megabytes: int) -> None:
    draw, size = random.Random(1), 0
    with path.open("w", encoding="utf-8") as file:
        file.write(header + "\n")
        for minute in count():
            size += file.write(line(datetime(2000, 1, 1) + timedelta(minutes=minute), draw) + "\n")
            if size >= megabytes * 1e6:
                return


def _read(path: Path, kind: DatasetKind) -> str:
    return read(path.read_bytes(), kind).dataset.id


def _refuse(packed: bytes) -> None:
    with suppress(FileTooLarge):
        read(packed, "table")
