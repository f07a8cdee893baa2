"""How an error is reported: RFC 9457 problem documents."""

from typing import Any

from pydantic import BaseModel

from api_schemas.base import column


class FieldError(BaseModel):
    field: str = column("Where the fault is, such as scenarios[0].male_effort.")
    value: Any = column("What was given, cut short if it is long.")
    allowed: str = column("What would be accepted.")
    message: str = column("All three, as a sentence.")
