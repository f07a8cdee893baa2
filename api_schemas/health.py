"""Whether the service can work."""

from typing import Literal

from pydantic import BaseModel

from api_schemas.base import column


class Health(BaseModel):
    status: Literal["ok"]
    version: str


class Readiness(BaseModel):
    status: Literal["ready"]
    database: bool = column("Whether it can be reached.")
    broker: bool | None = column("Whether it can be reached, or null if none is set.")
    workers: int = column("How many worker processes are alive.")
