"""Files that are packed: gzip, zip and workbooks."""

import gzip
import io
import zipfile
from collections.abc import Iterator

from bluecrab.readers.errors import UnreadableFile, listed, unpacking
from bluecrab.readers.grid import Grid, check_bytes
from bluecrab.readers.text import text_grid

_ZIP, _XLS = b"PK\3\4", b"\xd0\xcf\x11\xe0"
_MOST_LAYERS = 2  # as a workbook in a zip has


def grids(data: bytes, sheet: str | None, most_bytes: int) -> Iterator[Grid]:
    """The sheets that may hold the table. A text file is one sheet."""
    if data.startswith(b"\x1f\x8b"):
        with unpacking("gzip file"), gzip.open(io.BytesIO(data)) as file:
            data = file.read(most_bytes + 1)
        check_bytes(len(data), most_bytes)
    if not data.startswith((_ZIP, _XLS)):
        yield text_grid(data)
        return
    from bluecrab.readers.workbooks import ods, xls, xlsx  # their libraries are slow to load

    for _ in range(_MOST_LAYERS):
        if not data.startswith(_ZIP):
            break
        with unpacking("workbook or zip file"), zipfile.ZipFile(io.BytesIO(data)) as archive:
            # zipfile reads no further than the size that a member declares.
            check_bytes(sum(part.file_size for part in archive.infolist()), most_bytes)
            names = [name for name in archive.namelist() if not name.startswith("__MACOSX")]
            if "[Content_Types].xml" in names:
                yield from xlsx.sheets(data, archive, sheet, most_bytes)
                return
            if "content.xml" in names:
                yield from ods.sheets(archive.read("content.xml"), sheet, most_bytes)
                return
            if len(names := [name for name in names if not name.endswith("/")]) != 1:
                advice = "Send one table, as CSV or a workbook."
                raise UnreadableFile(f"The file is a zip of {listed(names)}. {advice}")
            data = archive.read(names[0])
    if data.startswith(_XLS):
        with unpacking("xls workbook"):
            yield from xls.sheets(data, sheet, most_bytes)
    else:
        yield text_grid(data)
