"""Chesapeake Bay blue crab fishery models.

The names in `__all__` are the public Python. Every other module may change in any release.
"""

import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from bluecrab.errors import BluecrabError, FileTooLarge, InvalidRequest, UnreadableFile
from bluecrab.version import __version__

__all__ = [
    "BluecrabError",
    "FileTooLarge",
    "InvalidRequest",
    "UnreadableFile",
    "__version__",
    "run",
]


def run(model: str, request: Mapping[str, Any] | None = None) -> dict[str, Any]:
    """Run one request in this process, and return the result that the service would send.

    Where the request takes `{"dataset": ID}`, give `{"file": PATH}`.
    """
    from bluecrab import execution
    from bluecrab.catalogue import find_model
    from bluecrab.inputs.local_files import LocalFiles
    from bluecrab.settings import load_settings

    entry, settings = find_model(model), load_settings()
    files = LocalFiles(Path(), settings.max_unpacked_bytes)
    body = files.replace(dict(request or {}), entry.request)
    for warning in files.warnings:
        warnings.warn(warning, stacklevel=2)
    return execution.run(entry, body, files.datasets, settings).model_dump(mode="json")
