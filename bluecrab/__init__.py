"""Blue crab fishery models.

The names in `__all__` are the public Python. Every other module may change in any release.
"""

import warnings
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from bluecrab.errors import BluecrabError, FileTooLarge, InvalidRequest, UnreadableFile
from bluecrab.local.result import Chart, Result
from bluecrab.version import __version__

if TYPE_CHECKING:
    from bluecrab.local.listing import Models

__all__ = [
    "BluecrabError",
    "Chart",
    "FileTooLarge",
    "InvalidRequest",
    "Result",
    "UnreadableFile",
    "__version__",
    "list_models",
    "run",
]


def run(
    model: str,
    request: Mapping[str, Any] | None = None,
    *,
    workers: int = 1,
    progress: bool | Callable[[float], object] | None = None,
) -> Result:
    """Run one request on this machine, and return the result that the service would send.

    Args:
        model: The model's name, such as "assessment". `list_models()` gives them all.
        request: The request's fields. Any that are left out take their defaults. Where the
            service takes `{"dataset": ID}`, give a data frame, `{"file": PATH}`, or as a `fit`,
            an earlier result of "bay-fit".
        workers: How many processes share the work, or -1 for one on every core. The tables are
            the same for any number. A script needs no `if __name__ == "__main__"`.
        progress: Whether to show a progress bar. By default there is one in a notebook or a
            terminal. A function is told the share that is done, from 0 to 1, in its place.

    Returns:
        A dict of plain JSON values, which also has `frame`, `chart` and `save`. Its `provenance`
        holds the complete request, seed included, which gives the same tables when it is run again.
        It holds only the id of a file, frame or fit, so those must be given again.

    Raises:
        InvalidRequest: The request cannot be run. Its `errors` name each field at fault.
        UnreadableFile: A file or data frame cannot be read, or only by guessing.
    """
    # Imported here so that `import bluecrab`, and with it the command line, starts quickly.
    from bluecrab.catalogue import find_model
    from bluecrab.local.running import run_here
    from bluecrab.portable.data_frames import is_frame

    if not isinstance(model, str):
        allowed = 'the name of a model, as in run("assessment", request)'
        raise InvalidRequest.at("model", f"a {type(model).__name__}", allowed)
    if is_frame(request):
        allowed = 'a dict of fields, such as {"survey": frame} or {"data": frame}'
        raise InvalidRequest.at("request", "a data frame", allowed)
    if isinstance(request, str | Path) and request:
        allowed = "a dict of fields. Read a request's file with json.load or yaml.safe_load"
        raise InvalidRequest.at("request", str(request), allowed)
    return run_here(
        find_model(model),
        dict(request or {}),
        folder=Path(),
        workers=workers,
        progress=progress,
        warn=lambda warning: warnings.warn(warning, stacklevel=4),
    )


def list_models() -> "Models":
    """Each model's `name`, `title`, `description`, `source`, `fields`, `tables` and `examples`.

    It is a list of dicts, which also finds one by name: `list_models()["assessment"]`.
    """
    from bluecrab.local.listing import describe_models

    return describe_models()
