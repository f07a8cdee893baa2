"""One request, with no server."""

import json
import os
import signal
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from rich.console import Console

from bluecrab.catalogue import find_model
from bluecrab.local.running import run_here
from service.cli.display import show_result
from service.cli.errors import INTERRUPTED, say
from service.cli.request_file import read_request


def run_request(
    name: str, file: Path | None, *, as_json: bool, out: Path | None, workers: int
) -> None:
    model, request = find_model(name), read_request(file)
    if out:
        out = out.expanduser()
        out.mkdir(parents=True, exist_ok=True)  # a bad folder is found before the work, not after
    with _ending_at_ctrl_c():
        result = run_here(
            model,
            request,
            folder=file.parent if file else Path(),
            workers=workers,
            progress=None,
            warn=lambda warning: say(f"Warning: {warning}"),
            request_file=file,
            out=out,
        )
    try:
        if out:
            result.save(out)
            charts = len(result.charts)
            counts = f"{len(result.tables)} tables and {charts} chart{'s' * (charts != 1)}"
            say(f"Wrote result.json, report.html, tables.xlsx, {counts} to {out}")
    finally:  # A result that cannot be saved is still shown.
        if as_json:
            print(json.dumps(result))
        else:
            show_result(model, result)


@contextmanager
def _ending_at_ctrl_c() -> Iterator[None]:
    """KeyboardInterrupt would be swallowed, with a traceback, while kernels are compiling."""

    def stop(*_: object) -> None:
        Console(file=sys.__stderr__).show_cursor()  # which the progress bar hides
        os._exit(INTERRUPTED)  # any helpers see this, and end too

    before = signal.signal(signal.SIGINT, stop)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, before)
