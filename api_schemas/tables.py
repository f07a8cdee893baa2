"""What a result's tables hold."""

from typing import Literal

from pydantic import BaseModel

from api_schemas.base import column

ColumnType = Literal["string", "integer", "number", "boolean", "date", "date-time"]


class ColumnDescription(BaseModel):
    name: str
    type: ColumnType
    nullable: bool = column("Whether a cell may be undefined: null in JSON, empty in CSV.")
    unit: str | None
    description: str | None


class TableDescription(BaseModel):
    name: str
    description: str | None
    columns: list[ColumnDescription]


class JobTable(TableDescription):
    csv: str = column("The address of the table as CSV.")
