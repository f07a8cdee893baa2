"""The three steps of every job, the same in a worker and on the command line.

`prepare` refuses whatever can be known to be wrong, `run_piece` does a share of the work, and
`finish` makes the result. A job that is not worth splitting has no pieces, only its finish.
"""

import dataclasses
import io
import pkgutil
import secrets
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
from pydantic import BaseModel

from api_schemas.base import MAX_SEED, Result
from api_schemas.datasets import DatasetSource
from bluecrab.errors import InvalidRequest
from bluecrab.execution.limits import Limits
from bluecrab.execution.model import Model
from bluecrab.execution.pieces import PieceOutput
from bluecrab.inputs.case import Case
from bluecrab.inputs.validation import validate
from bluecrab.readers.dataset import Dataset

FindDataset = Callable[[str], Dataset | None]


@dataclass(frozen=True)
class Plan:
    """An accepted request: `case.request` has its seed and all its defaults."""

    case: Case[Any]
    pieces: int


def prepare(model: Model[Any], body: object, find_dataset: FindDataset, limits: Limits) -> Plan:
    request = validate(model.request, body)
    if request.seed is None:
        request = request.model_copy(update={"seed": secrets.randbelow(MAX_SEED + 1)})
    case = Case(model.name, request, _find_datasets(request, find_dataset))
    limits.enforce(model.size(case))
    case = dataclasses.replace(case, request=model.check(case))
    pieces = model.size(case).pieces
    return Plan(case, pieces if pieces > 1 else 0)


def run_piece(model: Model[Any], case: Case[Any], index: int) -> bytes:
    assert model.run_piece is not None
    output = io.BytesIO()
    np.savez_compressed(output, **pkgutil.resolve_name(model.run_piece)(case, index))
    return output.getvalue()


def finish(model: Model[Any], case: Case[Any], outputs: Iterable[bytes]) -> Result:
    """Make the result from the pieces' outputs, which are read in order, one at a time."""
    if model.size(case).pieces <= 1:
        return run_whole(model, case)
    merge: Callable[..., Result] = pkgutil.resolve_name(model.run)
    return merge(case, map(_read_piece, outputs))


def run_whole(model: Model[Any], case: Case[Any]) -> Result:
    """The pieces of an accepted request, if it has any, and its finish, all in this process."""
    run: Callable[..., Result] = pkgutil.resolve_name(model.run)
    if model.run_piece is None:
        return run(case)
    piece = pkgutil.resolve_name(model.run_piece)
    return run(case, (piece(case, index) for index in range(model.size(case).pieces)))


def run(
    model: Model[Any],
    body: object,
    datasets: Mapping[str, Dataset] | None = None,
    limits: Limits | None = None,
    progress: Callable[[float], None] = lambda share: None,
) -> Result:
    """Take all three steps in this process."""
    plan = prepare(model, body, (datasets or {}).get, limits or Limits())

    def outputs() -> Iterator[bytes]:
        for index in range(plan.pieces):
            yield run_piece(model, plan.case, index)
            progress((index + 1) / (plan.pieces + 1))

    result = finish(model, plan.case, outputs())
    progress(1.0)
    return result


def warm_up(models: Iterable[Model[Any]]) -> None:
    """Load the science and its compiled code, so that the first job does not wait for them."""
    for model in models:
        for name in filter(None, (model.run, model.run_piece)):
            pkgutil.resolve_name(name)
        if model.warm_up:
            pkgutil.resolve_name(model.warm_up)()


def dataset_sources(part: object, field: str = "") -> Iterator[tuple[str, DatasetSource]]:
    """Each place in a valid request that names a dataset, as ("temperature.dataset", source)."""
    if isinstance(part, DatasetSource):
        if part.dataset is not None:
            yield f"{field}.dataset", part
    elif isinstance(part, BaseModel):
        for name, value in part:
            yield from dataset_sources(value, f"{field}.{name}" if field else name)
    elif isinstance(part, list) and part and isinstance(part[0], BaseModel):
        for index, value in enumerate(part):
            yield from dataset_sources(value, f"{field}[{index}]")


def _find_datasets(request: BaseModel, find_dataset: FindDataset) -> dict[str, Dataset]:
    found: dict[str, Dataset] = {}
    for field, source in dataset_sources(request):
        assert source.dataset is not None
        dataset = found.get(source.dataset) or find_dataset(source.dataset)
        if dataset is None or dataset.kind != source.kind:
            allowed = f"the id of an uploaded dataset of kind {source.kind}"
            why = "there is none with this id" if dataset is None else f"this is {dataset.kind}"
            raise InvalidRequest.at(field, source.dataset, f"{allowed}, and {why}")
        found[source.dataset] = dataset
    return found


def _read_piece(output: bytes) -> PieceOutput:
    with np.load(io.BytesIO(output), allow_pickle=False) as arrays:
        return dict(arrays)
