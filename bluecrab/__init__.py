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

    Args:
        model: The model's name, such as "assessment". `bluecrab models` lists them.
        request: The request's fields. Any that are left out take their defaults. Where the
            service takes `{"dataset": ID}`, give `{"file": PATH}`.

    Returns:
        The result as plain JSON values. Its `provenance` holds the complete request, seed
        included, which gives the same tables when it is run again.

    Raises:
        InvalidRequest: The request cannot be run. Its `errors` name each field at fault.
    """
    # Imported here so that `import bluecrab`, and with it the command line, starts quickly.
    from api_schemas.base import Result
    from bluecrab import execution
    from bluecrab.catalogue import find_model
    from bluecrab.inputs.local_files import LocalFiles
    from bluecrab.settings import load_settings

    entry, settings = find_model(model), load_settings()
    files = LocalFiles(Path(), settings.max_unpacked_bytes)
    body = files.replace(dict(request or {}), entry.request)
    for warning in files.warnings:
        warnings.warn(warning, stacklevel=2)
    result: Result = execution.run(entry, body, files.datasets, limits=settings)
    return result.model_dump(mode="json")
