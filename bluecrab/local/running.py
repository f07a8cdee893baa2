"""One request, from its files to its result."""

from collections.abc import Callable
from importlib import import_module
from pathlib import Path

from bluecrab import execution
from bluecrab.errors import InvalidRequest
from bluecrab.execution.model import AnyModel
from bluecrab.local.local_files import LocalFiles
from bluecrab.local.progress import Progress, progress_bar
from bluecrab.local.result import Result, check_folder
from bluecrab.settings import load_settings

EVERY_CORE = -1


def run_here(
    model: AnyModel,
    request: object,
    *,
    folder: Path,
    workers: int,
    progress: bool | Progress | None,
    warn: Callable[[str], None],
    request_file: Path | None = None,
    out: Path | None = None,
) -> Result:
    """Run a request on this machine.

    Args:
        model: The model to run.
        request: The request, in which a file may stand for each dataset.
        folder: Where the paths of those files start from.
        workers: How many processes share the work, this one included, or `EVERY_CORE`.
        progress: Whether to show a bar, as `progress_bar` takes it.
        warn: Is told what the readers say of the files, and of work that could not be shared.
        request_file: The file that the request was read from, which saving must not replace.
        out: The folder that the result is to be saved in, which is checked before the work.
    """
    workers, settings = _count(workers), load_settings()
    files = LocalFiles(folder, settings.max_unpacked_bytes)
    body = files.replace(request, model.request)
    files.refuse_unread_ids()
    inputs = [*files.paths, request_file] if request_file else files.paths
    if out:
        check_folder(out, model, inputs)
    for warning in files.warnings:
        warn(warning)
    plan = execution.prepare(model, body, find_dataset=files.datasets.get, limits=settings)
    workers = min(workers, max(plan.size.rounds))
    model.science()  # only libraries that are loaded can be limited
    with progress_bar(model.name, progress) as report:
        if workers > 1:
            from bluecrab.local.sharing import SharedRun  # one worker does without its libraries

            result, troubles = SharedRun(model, plan).run(workers, report)
        else:
            result, troubles = execution.run_whole(model, plan, progress=report), []
    if troubles:
        warn(f"Fewer than {workers} workers did the work, with the same result. {troubles[0]}")
    return Result._made_from(inputs, result.model_dump(mode="json"))


def _count(workers: int) -> int:
    is_whole = hasattr(workers, "__index__") and not isinstance(workers, bool)
    if not is_whole or not (workers >= 1 or workers == EVERY_CORE):
        allowed = f"a number of processes from 1 up, or {EVERY_CORE} for one on every core"
        raise InvalidRequest.at("workers", workers, allowed)
    return int(import_module("loky").cpu_count() if workers == EVERY_CORE else workers)
