"""One accepted request, together with the datasets that it names."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from api_schemas.base import Provenance, Request
from api_schemas.datasets import DatasetSource
from bluecrab.readers.dataset import Dataset
from bluecrab.version import ENGINE_VERSION

RequestT = TypeVar("RequestT", bound=Request)


@dataclass(frozen=True)
class Case(Generic[RequestT]):
    """A valid request, with its seed chosen and the datasets that it names."""

    model: str
    request: RequestT
    datasets: Mapping[str, Dataset] = field(default_factory=dict)

    @property
    def seed(self) -> int:
        assert self.request.seed is not None
        return self.request.seed

    def dataset(self, source: DatasetSource) -> Dataset | None:
        return None if source.dataset is None else self.datasets[source.dataset]

    @property
    def provenance(self) -> Provenance:
        return Provenance(
            model=self.model,
            request=self.request.model_dump(mode="json"),
            seed=self.seed,
            datasets=sorted(self.datasets),
            engine_version=ENGINE_VERSION,
        )
