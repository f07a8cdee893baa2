"""What a result's tables hold."""

from typing import Literal

from pydantic import BaseModel

from api_schemas.base import column

ColumnType = Literal["string", "integer", "number", "boolean", "date", "date-time"]


class ColumnDescription(BaseModel):
    name: str = column("The column's name, as in JSON and in the CSV header.")
    type: ColumnType = column("The type of the column's values.")
    nullable: bool = column("Whether a cell may be undefined: null in JSON, empty in CSV.")
    unit: str | None = column("The unit of the column's values; null if they have none.")
    description: str | None = column("What the column holds.")


class TableDescription(BaseModel):
    name: str = column("The table's name, as in the result and in addresses.")
    description: str | None = column("What the table holds.")
    columns: list[ColumnDescription] = column("The table's columns, in order.")


class JobTable(TableDescription):
    csv: str = column("The address of the table as CSV.")
