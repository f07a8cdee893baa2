"""Datasets, as the service shows them."""

from datetime import datetime

from pydantic import BaseModel

from api_schemas.base import Schema, column, parameter
from api_schemas.datasets import Cell, DatasetKind, HowRead, ReadOptions
from api_schemas.pages import Paging


class UploadOptions(ReadOptions):
    kind: DatasetKind = parameter(..., "What the file holds.")


class DatasetFilter(Paging):
    kind: DatasetKind | None = parameter(None, "Only datasets of this kind.")


class RowLimit(Schema):
    limit: int | None = parameter(None, "Send only this many of the first rows.", ge=0, le=10**9)


class DatasetSummary(BaseModel):
    id: str = column("Follows from the values, so two spellings of one table share it.")
    kind: DatasetKind
    row_count: int
    created_at: datetime
    warnings: list[str]
    how_read: HowRead


class Upload(DatasetSummary):
    preview: list[dict[str, Cell]] = column("The first few rows.")


class DatasetRows(DatasetSummary):
    rows: list[dict[str, Cell]]
