"""Datasets, as the service shows them."""

from datetime import datetime

from pydantic import BaseModel

from api_schemas.base import Name, Schema, column, parameter
from api_schemas.datasets import Cell, DatasetKind, HowRead, ReadOptions
from api_schemas.service.pages import Paging


class UploadOptions(ReadOptions):
    kind: DatasetKind = parameter(..., "The kind of data that the file holds.")
    name: Name | None = parameter(None, "The file's name, which lists, results and reports show.")


class DatasetFilter(Paging):
    kind: DatasetKind | None = parameter(None, "Only datasets of this kind.")


class RowLimit(Schema):
    limit: int | None = parameter(
        None,
        "The most rows to send, from the start of the dataset. Left out, all are sent.",
        ge=0,
        le=10**9,
    )
    last: int | None = parameter(
        None,
        "Send only this many rows from the end of the dataset, or the first `limit` of those.",
        ge=0,
        le=10**9,
    )


class DatasetSummary(BaseModel):
    id: str = column(
        "The dataset's identifier. It is computed from the values, so two files that hold the "
        "same table share it."
    )
    kind: DatasetKind = column("The kind of data that the dataset holds.")
    name: str | None = column("The file's name, or null if it was uploaded without one.")
    columns: list[str] = column("The names of the dataset's columns, in order.")
    row_count: int = column("The number of rows in the dataset.")
    created_at: datetime = column("When the dataset was uploaded.")
    warnings: list[str] = column("What a user should know about how the file was read.")
    how_read: HowRead = column("Every choice that was made in reading the file.")


class Upload(DatasetSummary):
    preview: list[dict[str, Cell]] = column("The first few rows of the dataset.")
    last_rows: list[dict[str, Cell]] = column(
        "The last few rows of the dataset, less any that `preview` holds."
    )


class DatasetRows(DatasetSummary):
    rows: list[dict[str, Cell]] = column(
        "The dataset's rows, each an object that maps column names to values."
    )
