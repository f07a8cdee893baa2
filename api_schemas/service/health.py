"""Whether the service can work."""

from typing import Literal

from pydantic import BaseModel

from api_schemas.base import column


class Health(BaseModel):
    status: Literal["ok"] = column("Always ok: the service is running.")
    version: str = column("The version of bluecrab that is running.")


class Readiness(BaseModel):
    status: Literal["ready"] = column(
        "Always ready: a service that cannot work answers with an error instead."
    )
    database: bool = column("Whether the database can be reached.")
    broker: bool | None = column(
        "Whether the message broker can be reached, or null if none is set."
    )
    workers: int = column("How many worker processes are alive.")
