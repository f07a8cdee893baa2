"""One accepted request, together with the datasets that it names."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Generic, Self, TypeVar

from api_schemas.base import FileUsed, Provenance, Request
from api_schemas.datasets import DatasetSource
from bluecrab.readers.dataset import Dataset
from bluecrab.version import ENGINE_VERSION

RequestT = TypeVar("RequestT", bound=Request)
T = TypeVar("T")


@dataclass(frozen=True)
class Case(Generic[RequestT]):
    """A valid request, with its seed chosen and the datasets that it names."""

    model: str
    request: RequestT
    datasets: Mapping[str, Dataset] = field(default_factory=dict)
    _kept: dict[object, Any] = field(default_factory=dict, init=False, repr=False, compare=False)

    @property
    def seed(self) -> int:
        assert self.request.seed is not None
        return self.request.seed

    def dataset(self, source: DatasetSource) -> Dataset | None:
        """The dataset that `source`, a part of the request, names, or None if it names none."""
        return None if source.dataset is None else self.datasets[source.dataset]

    def once(self, work_out: Callable[[Self], T], *, key: object = None) -> T:
        """`work_out(self)`, kept for the next caller, as when `size` and a piece both need it.

        It is kept under the function itself, unless that is made afresh and has a `key`.
        """
        key = key or work_out
        if key not in self._kept:
            self._kept[key] = work_out(self)
        kept: T = self._kept[key]
        return kept

    @property
    def provenance(self) -> Provenance:
        """What a result records so that it can be repeated."""
        return Provenance(
            model=self.model,
            request=self.request.model_dump(mode="json"),
            seed=self.seed,
            datasets=sorted(self.datasets),
            files=[
                FileUsed(dataset=dataset_id, kind=dataset.kind, name=dataset.origin.name)
                for dataset_id, dataset in sorted(self.datasets.items())
            ],
            engine_version=ENGINE_VERSION,
        )
