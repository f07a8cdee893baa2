"""What a model is to the rest of the program."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

from api_schemas.base import Request, Result
from bluecrab.inputs.case import Case

RequestT = TypeVar("RequestT", bound=Request)


@dataclass(frozen=True)
class Size:
    """How large a job is, for the limits and for sharing it among workers."""

    pieces: int = 1
    crabs: int = 0
    years: int = 0
    replicates: int = 0
    scenarios: int = 0
    result_rows: int = 0
    work: float = 0.0
    """In crab-years, or the same computing time: about five million to a second."""


@dataclass(frozen=True)
class Example:
    name: str
    description: str
    request: dict[str, Any]


@dataclass(frozen=True, kw_only=True)
class Model(Generic[RequestT]):
    """An entry of the catalogue.

    The API process imports it, so it and its two hooks need nothing slower to load than numpy.
    The science is named by `run` and `run_piece`, as "module:function", and only workers load it.
    """

    name: str
    title: str
    description: str
    source: str
    request: type[RequestT]
    result: type[Result]
    examples: Sequence[Example]

    run: str
    """`run(case) -> result`. With `run_piece` it is the merge: `run(case, pieces) -> result`."""

    run_piece: str | None = None
    """`run_piece(case, index) -> Piece`, for each index below `Size.pieces`."""

    warm_up: str | None = None
    """`warm_up()` loads compiled code when a worker starts."""

    size: Callable[[Case[RequestT]], Size] = lambda case: Size()
    """Must be quick however large the request, since it comes before the limits."""

    check: Callable[[Case[RequestT]], RequestT] = lambda case: case.request
    """Raises `InvalidRequest` for what the schema cannot see; fills in defaults that need data."""

    headline_tables: Sequence[str]
    """The tables to show first, where there is no room for all."""

    headline_rows: Mapping[str, Mapping[str, object]] = field(default_factory=dict)
    """By table, the values that pick the rows to print in the report, if not all of them."""

    charts: str | None = None
    """Names a list of functions from the stored result to a `Chart` or None, the best first.

    Each chart is named for its function. The module must load as quickly as this entry.
    """
