"""One request, with no server."""

import json
import os
import signal
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from rich.console import Console
from rich.progress import Progress

from bluecrab import execution, report
from bluecrab.catalogue import find_model
from bluecrab.charts.pictures import draw, to_png, to_svg
from bluecrab.execution.model import AnyModel
from bluecrab.inputs.local_files import LocalFiles
from bluecrab.results.tables import describe_tables, to_csv
from bluecrab.settings import load_settings
from service.cli.display import show_result
from service.cli.errors import INTERRUPTED, say
from service.cli.request_file import read_request


def run_request(name: str, file: Path | None, as_json: bool, out: Path | None) -> None:
    model, settings = find_model(name), load_settings()
    files = LocalFiles(file.parent if file else Path(), settings.max_unpacked_bytes)
    body = files.replace(read_request(file), model.request)
    for warning in files.warnings:
        say(f"Warning: {warning}")
    if out:
        out.mkdir(parents=True, exist_ok=True)  # a bad folder is found before the work, not after
    with _progress_bar(model.name) as progress:
        result = execution.run(model, body, files.datasets, limits=settings, progress=progress)
    values = result.model_dump(mode="json")
    if out:
        _write(model, values, out)
    if as_json:
        print(json.dumps(values))
    else:
        show_result(model, values)


@contextmanager
def _progress_bar(title: str) -> Iterator[Callable[[float], None]]:
    console = Console(stderr=True)

    def stop(*_: object) -> None:
        # KeyboardInterrupt would be swallowed, with a traceback, while kernels are compiling.
        console.show_cursor()
        os._exit(INTERRUPTED)

    before = signal.signal(signal.SIGINT, stop)
    try:
        with Progress(console=console, transient=True, disable=not console.is_terminal) as bar:
            task = bar.add_task(title, total=1)
            yield lambda share: bar.update(task, completed=share)
    finally:
        signal.signal(signal.SIGINT, before)


def _write(model: AnyModel, result: dict[str, Any], folder: Path) -> None:
    tables = describe_tables(model.result)
    (folder / "result.json").write_text(json.dumps(result))
    for name, table in tables.items():
        (folder / f"{name}.csv").write_bytes(to_csv(result, table))
    pictures = draw(model.charts, result)
    for name, picture in pictures.items():
        (folder / f"{name}.svg").write_text(to_svg(picture.spec), encoding="utf-8")
        (folder / f"{name}.png").write_bytes(to_png(picture.spec))
        (folder / f"{name}.vl.json").write_text(picture.spec)
    (folder / "report.html").write_text(report.to_html(model, result), encoding="utf-8")
    counts = f"{len(tables)} tables and {len(pictures)} chart{'s' * (len(pictures) != 1)}"
    say(f"Wrote result.json, report.html, {counts} to {folder}")
