"""How a model describes itself."""

from typing import Any

from pydantic import BaseModel

from api_schemas.base import column
from api_schemas.tables import TableDescription


class ModelExample(BaseModel):
    name: str
    description: str
    request: dict[str, Any] = column("A body that can be posted as it is.")


class ModelDescription(BaseModel):
    name: str = column("Its name in addresses and on the command line.")
    title: str
    description: str = column("What it does.")
    source: str = column("Where it was published.")
    request_schema: dict[str, Any] = column("JSON Schema, with `x-unit` and `x-source`.")
    result_schema: dict[str, Any] = column("JSON Schema, with `x-unit`.")
    tables: list[TableDescription]
    headline_tables: list[str] = column("The tables to show first.")
    examples: list[ModelExample]
