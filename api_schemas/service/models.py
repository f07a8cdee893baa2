"""How a model describes itself."""

from typing import Any

from pydantic import BaseModel

from api_schemas.base import column
from api_schemas.tables import TableDescription


class ModelExample(BaseModel):
    name: str = column("The name of the example request.")
    description: str = column("The question that the example answers.")
    request: dict[str, Any] = column("The example's request, which can be posted as it is.")


class ModelDescription(BaseModel):
    name: str = column("The model's name in addresses and on the command line.")
    title: str = column("The model's name in words, for headings.")
    description: str = column("What the model does, in brief.")
    source: str = column("Where the model was published.")
    request_schema: dict[str, Any] = column(
        "The JSON Schema of the model's request, with units in `x-unit` and sources in `x-source`."
    )
    result_schema: dict[str, Any] = column(
        "The JSON Schema of the model's result, with units in `x-unit`."
    )
    tables: list[TableDescription] = column("The tables in the model's result, and their columns.")
    headline_tables: list[str] = column("The names of the tables to show first.")
    examples: list[ModelExample] = column("Example requests for the model.")
