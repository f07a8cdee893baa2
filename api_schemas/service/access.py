"""Who is calling."""

from pydantic import BaseModel

from api_schemas.base import column


class Caller(BaseModel):
    team: str = column("The team whose jobs and datasets the caller sees.")
    read_only: bool = column("Whether the caller's key may only read.")
    needs_key: bool = column(
        "Whether the service needs a key. Until it does, every caller is in the team default."
    )
