"""The three steps of every job, the same in a worker and on the command line.

`prepare` refuses whatever can be known to be wrong, `run_piece` does a share of the work, and
`finish` makes the result. A job that is not worth splitting has no pieces, only its finish.
"""

import dataclasses
import gzip
import io
import secrets
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from pydantic import BaseModel
from pydantic_core import to_json

from api_schemas.base import MAX_SEED, Result
from bluecrab.errors import InvalidRequest
from bluecrab.execution.limits import Limits
from bluecrab.execution.model import AnyModel, Model, ResultT, Size
from bluecrab.execution.pieces import EarlierOutputs, Piece, PieceOutput
from bluecrab.execution.validation import validate
from bluecrab.inputs.case import Case
from bluecrab.inputs.data_warnings import data_warnings, sources_in
from bluecrab.readers.dataset import Dataset

FindDataset = Callable[[str], Dataset | None]

_ROWS_AT_ONCE = 5000


@dataclass(frozen=True)
class Plan:
    """An accepted request and its size. `case.request` has its seed and all its defaults."""

    case: Case[Any]
    size: Size

    @classmethod
    def of(cls, model: AnyModel, case: Case[Any]) -> Self:
        """The plan of a `case` that was accepted before, as a worker finds it in the store."""
        return cls(case, model.size(case))

    @property
    def rounds(self) -> tuple[int, ...]:
        """How many pieces workers must do in each round. A lone piece is left to the finish."""
        return () if self.size.rounds == (1,) else self.size.rounds

    @property
    def pieces(self) -> int:
        """How many pieces workers must do in all, before the finish."""
        return sum(self.rounds)


def prepare(model: AnyModel, body: object, *, find_dataset: FindDataset, limits: Limits) -> Plan:
    """Accept a request, or raise `InvalidRequest` for whatever can be known to be wrong with it.

    Args:
        model: The model that is asked for.
        body: The request as parsed JSON. If it has no seed, one is chosen at random.
        find_dataset: Gives the dataset that has an id, or None if there is no such dataset.
        limits: The largest job to accept.
    """
    request = validate(model.request, body)
    if request.seed is None:
        request = request.model_copy(update={"seed": secrets.randbelow(MAX_SEED + 1)})
    plan = Plan.of(model, Case(model.name, request, _find_datasets(request, find_dataset)))
    limits.enforce(plan.size)  # before the check, which can be slow on a request that is too large
    checked = model.check(plan.case)
    if checked is not request:
        # The check filled in defaults, which can change the job. This is the request that is
        # stored and run, so it has a size of its own, and the limits apply to that too.
        plan = Plan.of(model, dataclasses.replace(plan.case, request=checked))
        limits.enforce(plan.size)
    return plan


def run_piece(
    model: AnyModel, plan: Plan, *, index: int, read_output: Callable[[int], bytes]
) -> bytes:
    """Do one piece of a job, and return its output in the form in which it is stored.

    Args:
        model: The job's model.
        plan: The accepted request.
        index: Which piece, counted from 0 through all the rounds. Every earlier round must be done.
        read_output: Gives what this function returned for the piece that has an index. It is
            asked only for pieces of earlier rounds.
    """
    return _packed(_run_piece(model, plan, index, lambda at: _read_piece(read_output(at))))


def finish(model: Model[Any, ResultT], plan: Plan, outputs: Iterable[bytes]) -> ResultT:
    """Make a job's result.

    Args:
        model: The job's model.
        plan: The accepted request.
        outputs: What `run_piece` returned for each of `plan.pieces`, in order. They are read one
            at a time, so that they need not all fit in memory.
    """
    if not plan.pieces:
        return run_whole(model, plan)
    return _finish(model, plan, map(_read_piece, outputs))


def gzipped(result: Result) -> bytes:
    """Its JSON, as it is stored. A long table is written in parts, which spares memory."""
    stored = io.BytesIO()
    with gzip.GzipFile(fileobj=stored, mode="wb", compresslevel=1, mtime=0) as file:
        for place, (name, value) in enumerate(result):
            file.write(b"," if place else b"{")
            if not isinstance(value, list) or len(value) <= _ROWS_AT_ONCE:
                file.write(to_json(result, include={name})[1:-1])
                continue
            for at in range(0, len(value), _ROWS_AT_ONCE):
                part = result.model_copy(update={name: value[at : at + _ROWS_AT_ONCE]})
                key, _, rows = to_json(part, include={name})[1:-2].partition(b"[")
                file.write((b"," if at else key + b"[") + rows)
            file.write(b"]")
        file.write(b"}")
    return stored.getvalue()


def run_whole(
    model: Model[Any, ResultT],
    plan: Plan,
    *,
    progress: Callable[[float], object] = lambda share: None,
) -> ResultT:
    """Do all the pieces of an accepted request, round by round, and its finish, in this process.

    Args:
        model: The job's model.
        plan: The accepted request.
        progress: Is told the share of the job that is done, after each piece and at the end.
    """
    pieces = sum(plan.size.rounds)
    before_last_round = pieces - plan.size.rounds[-1]
    kept: list[PieceOutput] = []

    def outputs() -> Iterator[PieceOutput]:
        # Each reader gets its own copy, as it would from the store, and so is free to alter it.
        for index in range(pieces):
            output = _run_piece(model, plan, index, lambda earlier: _copied(kept[earlier]))
            if index < before_last_round:
                kept.append(_copied(output))
            progress((index + 1) / (pieces + 1))
            yield output

    result = _finish(model, plan, outputs())
    progress(1.0)
    return result


def run(
    model: Model[Any, ResultT],
    body: object,
    datasets: Mapping[str, Dataset] | None = None,
    *,
    limits: Limits | None = None,
    progress: Callable[[float], object] = lambda share: None,
) -> ResultT:
    """Take a request through all three steps in this process, and return its result.

    Args:
        model: The model to run.
        body: The request as parsed JSON.
        datasets: The datasets that the request names, by id.
        limits: The largest job to accept, if not the default limits.
        progress: Is told the share of the job that is done, after each piece and at the end.
    """
    plan = prepare(model, body, find_dataset=(datasets or {}).get, limits=limits or Limits())
    return run_whole(model, plan, progress=progress)


def warm_up(models: Iterable[AnyModel]) -> None:
    """Load the science and compiled code of `models`, so that the first job does not wait."""
    for model in models:
        if load_compiled_code := model.science().warm_up:
            load_compiled_code()


def _finish(model: Model[Any, ResultT], plan: Plan, outputs: Iterator[PieceOutput]) -> ResultT:
    """The model's result, led by the warnings on its data, which no model has to pass on."""
    result = model.science().finish(plan.case, outputs)
    on_data = data_warnings(plan.case)
    result.warnings = on_data + [each for each in result.warnings if each not in on_data]
    return result


def _find_datasets(request: BaseModel, find_dataset: FindDataset) -> dict[str, Dataset]:
    found: dict[str, Dataset] = {}
    for field, source in sources_in(request):
        if source.dataset is None:
            continue
        dataset = found.get(source.dataset) or find_dataset(source.dataset)
        if dataset is None or dataset.kind != source.kind:
            allowed = f"the id of an uploaded dataset of kind {source.kind}"
            why = "there is none with this id" if dataset is None else f"this is {dataset.kind}"
            raise InvalidRequest.at(f"{field}.dataset", source.dataset, f"{allowed}, and {why}")
        found[source.dataset] = dataset
    return found


def _packed(arrays: PieceOutput) -> bytes:
    """An npz file. It lasts only as long as its job, so it is not worth compressing."""
    output = io.BytesIO()
    np.savez(output, **arrays)  # type: ignore[arg-type]  # no array is named allow_pickle
    return output.getvalue()


def _read_piece(output: bytes) -> PieceOutput:
    with np.load(io.BytesIO(output), allow_pickle=False) as arrays:
        return dict(arrays)


def _copied(output: PieceOutput) -> PieceOutput:
    return {name: np.array(values) for name, values in output.items()}


def _run_piece(
    model: AnyModel, plan: Plan, index: int, output_of: Callable[[int], PieceOutput]
) -> PieceOutput:
    do_piece = model.science().run_piece
    assert do_piece is not None, f"{model.name} has pieces, but no run_piece"
    first = 0
    for number, pieces in enumerate(plan.size.rounds):
        if first <= index < first + pieces:
            piece = Piece(
                index=index,
                round=number,
                index_in_round=index - first,
                pieces_in_round=pieces,
                earlier=EarlierOutputs(first, output_of),
            )
            return do_piece(plan.case, piece)
        first += pieces
    raise IndexError(f"A job of {first} pieces has no piece {index}.")
