"""What a model must provide, and all that the rest of the program knows of it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from importlib import import_module
from pathlib import Path
from typing import Any, Generic, TypeVar

from api_schemas.base import Request, Result
from bluecrab.execution.pieces import Piece, PieceOutput, PieceOutputs
from bluecrab.export.charts import ChartMaker
from bluecrab.inputs.case import Case

RequestT = TypeVar("RequestT", bound=Request)
ResultT = TypeVar("ResultT", bound=Result)


@dataclass(frozen=True, kw_only=True)
class Size:
    """How large a job is, for the limits and for sharing it among workers."""

    rounds: tuple[int, ...] = (1,)
    """How many pieces each round has. A round begins when all those before it have ended.

    Most long jobs have one round, such as `(40,)`. A search that chooses where to look next from
    what it has found has several, such as `(8, 8, 1)`.
    """

    crabs: int = 0
    years: int = 0
    replicates: int = 0
    scenarios: int = 0
    result_rows: int = 0
    work: float = 0.0
    """In crab-years, or the same computing time: about five million to a second."""

    piece_work: float = 0.0
    piece_memory_mb: float = 0.0
    """Of the largest part that cannot be split, where nothing else bounds it."""

    def __post_init__(self) -> None:
        if min(self.rounds, default=0) < 1:
            raise ValueError(f"A job needs a round, and each round a piece, not {self.rounds}.")


@dataclass(frozen=True)
class Example:
    """A request that shows what a model does. The tests run every one."""

    name: str
    description: str
    request: dict[str, Any]


@dataclass(frozen=True)
class Said:
    """How a report puts one part of a request, in place of a plain list of its fields."""

    text: str = ""
    heading: str = ""
    rest: Mapping[str, Any] = field(default_factory=dict)
    """The fields that are still to be listed."""


Wording = Mapping[str, Callable[[Mapping[str, Any]], Said]]
"""By the name of a part's schema, the function that puts such a part into words."""


@dataclass(frozen=True)
class OwnReport:
    """A report in place of the usual one, which has the headline tables and every chart."""

    template: Path
    """Jinja, which extends page.html of `bluecrab.export.report`."""

    contents: Callable[["AnyModel", Mapping[str, Any]], Mapping[str, Any]]
    """Takes the model and a stored result to what the template is filled with."""


@dataclass(frozen=True, kw_only=True)
class Science(Generic[RequestT, ResultT]):
    """The functions that compute a model's result. They may use numba and scipy."""

    finish: Callable[[Case[RequestT], PieceOutputs], ResultT]
    """Makes the result from every piece's output. They come in order, and can be read once."""

    run_piece: Callable[[Case[RequestT], Piece], PieceOutput] | None = None
    """Does one share of the work. It may be repeated, and must give the same arrays each time."""

    warm_up: Callable[[], None] | None = None
    """Loads compiled code when a worker starts."""


def run_by(module: str) -> Callable[[], Science[Any, Any]]:
    """The `science` of a model that is never split, whose `run` is in the module of this name."""

    def science() -> Science[Any, Any]:
        run = import_module(module).run
        return Science(finish=lambda case, outputs: run(case))

    return science


def split_by(module: str) -> Callable[[], Science[Any, Any]]:
    """The `science` of a model whose `run_piece` and `finish` are in the module of this name."""

    def science() -> Science[Any, Any]:
        loaded = import_module(module)
        return Science(run_piece=loaded.run_piece, finish=loaded.finish)

    return science


@dataclass(frozen=True, kw_only=True)
class Model(Generic[RequestT, ResultT]):
    """An entry of the catalogue: what a model takes and gives, and how to run it.

    The API imports every entry and calls its `size`, `check` and `charts`, so these may load
    nothing slower than numpy. Only a process that runs the model calls `science`.
    """

    name: str
    """Its name in routes and on the command line, such as "season-outlook"."""

    title: str
    description: str
    source: str
    """The publication that it follows, or a statement that it is this project's own."""

    request: type[RequestT]
    result: type[ResultT]
    examples: Sequence[Example]

    science: Callable[[], Science[RequestT, ResultT]]
    """A function that imports the model's slow modules, in its own body, and returns their work."""

    size: Callable[[Case[RequestT]], Size] = lambda case: Size()
    """Sizes the job from the request and its datasets alone, and the same in every process.

    It comes before the limits and before `check`, so it must be quick however large the request.
    If `check` returns another request, that one is sized too, and the job follows its size.
    """

    check: Callable[[Case[RequestT]], RequestT] = lambda case: case.request
    """Raises `InvalidRequest` for a fault that the schema cannot see.

    It returns the request, with any defaults that depend on the data filled in.
    """

    headline_tables: Sequence[str]
    """The tables to show first, where there is no room for all."""

    headline_rows: Mapping[str, Mapping[str, object]] = field(default_factory=dict)
    """By table, the values that pick the rows to print in the report, if not all of them."""

    charts: Sequence[ChartMaker] = ()
    """Its charts, the most useful first. Each chart takes the name of its function."""

    wording: Wording = field(default_factory=dict)
    report: OwnReport | None = None


AnyModel = Model[Any, Any]
