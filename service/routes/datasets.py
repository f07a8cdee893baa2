from typing import Annotated

from fastapi import APIRouter, Depends, Path, Query, Request, Response

from api_schemas.service.pages import Page
from api_schemas.service.uploads import (
    DatasetFilter,
    DatasetRows,
    DatasetSummary,
    RowLimit,
    Upload,
    UploadOptions,
)
from bluecrab.store import StoredDataset
from service.context import Service
from service.http.access import Team
from service.http.bodies import GZIP
from service.http.prefix import public
from service.http.problems import Refusal, not_found
from service.http.replies import gzipped_json
from service.offload import LARGE_BYTES
from service.work import is_large

router = APIRouter(tags=["datasets"])

_ZIP = b"PK"
_LARGE_PACKED_BYTES = 100_000
_FILE_BODY = {
    "description": "The file as it is. Its content type is ignored.",
    "required": True,
    "content": {"application/octet-stream": {"schema": {"type": "string", "format": "binary"}}},
}


def _named_dataset(
    service: Service, team: Team, dataset_id: Annotated[str, Path(alias="id")]
) -> StoredDataset:
    if "\0" in dataset_id or (stored := service.store.datasets.get(team, dataset_id)) is None:
        raise _no_dataset(dataset_id)
    return stored


NamedDataset = Annotated[StoredDataset, Depends(_named_dataset)]


@router.post("/datasets", status_code=201, openapi_extra={"requestBody": _FILE_BODY})
async def upload_dataset(
    request: Request,
    response: Response,
    service: Service,
    team: Team,
    options: Annotated[UploadOptions, Query()],
) -> Upload:
    """Read a file, and keep its values for requests to name as `{"dataset": ID}`."""
    async with service.bodies.receive(request, is_file=True) as file:
        large = _LARGE_PACKED_BYTES if file.read(count=2) in (_ZIP, GZIP) else LARGE_BYTES
        # Even a small file can be slow to read, so none is read in the API's own process.
        lane = service.lanes.large_inputs if file.size > large else service.lanes.small_files
        upload = await lane.run(request, service.work.upload, team, file, options)
    response.headers["Location"] = public(f"/v1/datasets/{upload.id}")
    return upload


@router.get("/datasets")
def list_datasets(
    service: Service, team: Team, query: Annotated[DatasetFilter, Query()]
) -> Page[DatasetSummary]:
    """Newest first."""
    page = service.store.datasets.list(team, **query.model_dump())
    return Page(items=[DatasetSummary(**vars(each)) for each in page.items], next=page.next)


@router.get("/datasets/{id}", response_model=DatasetRows)
async def get_dataset(
    request: Request,
    service: Service,
    team: Team,
    stored: NamedDataset,
    query: Annotated[RowLimit, Query()],
) -> Response:
    """A dataset, with its rows."""
    lane = service.lanes.large_inputs if is_large(stored) else service.lanes.quick
    body = await lane.run(request, service.work.gzipped_rows, team, stored, query)
    if body is None:
        raise _no_dataset(stored.id)  # deleted a moment ago
    return gzipped_json(request, body, {})


@router.delete("/datasets/{id}", status_code=204)
def delete_dataset(service: Service, team: Team, stored: NamedDataset) -> None:
    """Jobs that were accepted with it still run."""
    service.store.datasets.delete(team, stored.id)


def _no_dataset(dataset_id: str) -> Refusal:
    return not_found("id", dataset_id, "the id of one of your team's datasets")
