"""Writes a result's files, and replaces only those of an earlier result.

A folder gets a hidden list of the files that were written, with their checksums, so a file that
has been edited or replaced since is known to be the user's. A file that is on no list, because it
was saved alone or by release 0.2.0, is judged by what it holds.
"""

import csv
import hashlib
import io
import json
import re
import shutil
import uuid
import zipfile
from collections.abc import Collection, Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from ..errors import BluecrabError

CHART_ENDINGS = ("svg", "png", "vl.json")

_LIST = ".bluecrab-files"
_CHART_STYLE = (b"Liberation Sans, Arial, Helvetica, sans-serif", b"#1c2733")
_PNG_SCALE = 1.25

_Listed = set[tuple[str, str]]
"""The checksum and the name of each file."""


def save_file(file: Path, content: bytes, model: str | None, inputs: Collection[Path]) -> Path:
    """Write one file. The other arguments are those of `check`."""
    check(file.parent, [file.name], model, inputs)
    listed = _listed(file.parent)
    if any(name == file.name for _, name in listed):
        _write_list(file.parent, listed | {(_checksum(content), file.name)})
    _write(file.parent, {file.name: content})
    return file


def save_folder(
    folder: Path, files: Mapping[str, bytes], model: str | None, inputs: Collection[Path]
) -> Path:
    """Write a whole result, and remove what is left of the one that was there before."""
    check(folder, files, model, inputs)
    earlier = _listed(folder) or _as_if_listed(folder)
    new = {(_checksum(content), name) for name, content in files.items()}
    _write_list(folder, earlier | new)  # If this save is cut short, the next one knows both.
    _write(folder, files)
    for name in {name for _, name in earlier} - files.keys():
        file = folder / name
        if file.is_file() and _entry(file) in earlier and not _is_input(file, inputs):
            file.unlink()
    _write_list(folder, new)
    return folder


def check(folder: Path, names: Iterable[str], model: str | None, inputs: Collection[Path]) -> None:
    """Raise `BluecrabError` if writing files of these names would lose anything.

    Args:
        folder: Where they are to be written.
        names: Their names.
        model: The model whose result they hold, or None for a chart.
        inputs: The files that this result was made from.
    """
    listed = _listed(folder)
    faults = [
        f"{file} {fault}."
        for file in (folder / name for name in names)
        if file.exists() and (fault := _why_kept(file, listed, model, inputs))
    ]
    if faults:
        raise BluecrabError(
            f"Nothing was saved. {' '.join(faults)} Save to another place, or move what is there."
        )


def _why_kept(
    file: Path, listed: _Listed, model: str | None, inputs: Collection[Path]
) -> str | None:
    if _is_input(file, inputs):
        return "is an input of this run"
    if file.is_file() and not file.stat().st_size:
        return None  # as a temporary file is, when it has just been made
    if file.is_file() and any(name == file.name for _, name in listed):
        if _entry(file) not in listed:
            return "has been changed since it was saved"
    elif not _looks_saved(file):
        return "is not a file that bluecrab can tell it saved"
    if model != "bay-fit" and _result_in(file).get("provenance", {}).get("model") == "bay-fit":
        return "is a fit, which only another fit may replace"
    file.open("ab").close()  # This fails for one that is read-only, or is open in Excel.
    return None


def _is_input(file: Path, inputs: Collection[Path]) -> bool:
    """By whatever name or link it was reached."""
    return any(each.exists() and file.samefile(each) for each in inputs)


def _write(folder: Path, files: Mapping[str, bytes]) -> None:
    """No file is replaced until all are written, so a full disk spoils none."""
    folder.mkdir(parents=True, exist_ok=True)
    drafts: dict[Path, Path] = {}
    try:
        for name, content in files.items():
            file = (folder / name).resolve()  # A link keeps pointing at its file.
            draft = drafts[file] = file.with_name(f".bluecrab-{uuid.uuid4().hex}")
            draft.write_bytes(content)
            if file.exists():
                shutil.copymode(file, draft)
        for file, draft in drafts.items():
            draft.replace(file)
    finally:
        for draft in drafts.values():
            draft.unlink(missing_ok=True)


def _checksum(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


def _entry(file: Path) -> tuple[str, str]:
    return _checksum(file.read_bytes()), file.name


def _listed(folder: Path) -> _Listed:
    file = folder / _LIST
    text = file.read_text("utf-8", "replace") if file.is_file() else ""
    return set(re.findall(r"^(\w{64})  (\w[\w.-]*)$", text, re.MULTILINE))


def _write_list(folder: Path, listed: _Listed) -> None:
    lines = (f"{checksum}  {name}\n" for checksum, name in sorted(listed))
    _write(folder, {_LIST: "".join(lines).encode()})


def _as_if_listed(folder: Path) -> _Listed:
    """The tables and charts of a result that was saved with no list."""
    if not (result := _result_in(folder / "result.json")):
        return set()
    charts = [file.name.removesuffix(".vl.json") for file in folder.glob("*.vl.json")]
    names = [f"{chart}.{ending}" for chart in charts for ending in CHART_ENDINGS]
    names += [file.name for file in folder.glob("*.csv") if file.stem in result]
    return {_entry(folder / name) for name in names if _looks_saved(folder / name)}


def _looks_saved(file: Path) -> bool:
    if not file.is_file():
        return False
    content = file.read_bytes()
    match file.suffix.lower():
        case ".json":
            return bool(_result_in(file)) or _is_chart(content, b'{"$schema":"https://vega.')
        case ".svg":
            return _is_chart(content, b"<svg xmlns=")
        case ".png":
            return b"tEXtSoftware\0bluecrab" in content[:64] or _is_drawn_from_svg(file, content)
        case ".html":
            return content.startswith(b"<!doctype html>") and b"Made by bluecrab. " in content
        case ".xlsx":
            return _is_untouched_workbook(content)
        case ".csv":
            return _is_table(content, _result_in(file.with_name("result.json")), file.stem)
    return False


def _result_in(file: Path) -> dict[str, Any]:
    """Empty unless the file is a result as JSON."""
    with suppress(OSError, ValueError, LookupError, TypeError, RecursionError):
        result = json.loads(file.read_bytes()) if file.is_file() else {}
        if result["provenance"]["model"] and result["provenance"]["engine_version"]:
            return dict(result)
    return {}


def _is_chart(content: bytes, opening: bytes) -> bool:
    return content.startswith(opening) and all(mark in content for mark in _CHART_STYLE)


def _is_drawn_from_svg(file: Path, content: bytes) -> bool:
    """Release 0.2.0 left no mark in a PNG, but its size follows from that of the SVG beside it."""
    if not (content.startswith(b"\x89PNG") and _looks_saved(svg := file.with_suffix(".svg"))):
        return False
    drawn = re.findall(rb' (?:width|height)="(\d+)"', svg.read_bytes())[:2]
    size = int.from_bytes(content[16:20]), int.from_bytes(content[20:24])
    return [int(int(each) * _PNG_SCALE) for each in drawn] == list(size)


def _is_untouched_workbook(content: bytes) -> bool:
    """Ours are dated 2000, and a spreadsheet that saves one again gives it the day's date."""
    with suppress(zipfile.BadZipFile, KeyError), zipfile.ZipFile(io.BytesIO(content)) as book:
        is_ours = b'name="about this result"' in book.read("xl/workbook.xml")
        return is_ours and b"2000-01-01T00:00:00Z</dcterms:mod" in book.read("docProps/core.xml")
    return False


def _is_table(content: bytes, result: Mapping[str, Any], name: str) -> bool:
    """Whether it holds just the rows that the result has under this name."""
    with suppress(ValueError, LookupError, TypeError, AttributeError, csv.Error):
        header, *lines = csv.reader(io.StringIO(content.decode(), newline=""))
        rows = [[row.get(column) for column in header] for row in result[name] or []]
        return [[*map(_plain, row)] for row in rows] == [[*map(_plain, line)] for line in lines]
    return False


def _plain(cell: object) -> str:
    """A CSV file has true for True, and an apostrophe before text that looks like a formula."""
    return "" if cell is None else str(cell).lower().lstrip("'")
