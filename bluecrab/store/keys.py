"""API keys. Each is 256 random bits, so a plain hash is enough to keep it secret."""

import hashlib
import secrets
from dataclasses import dataclass
from datetime import datetime

import sqlalchemy as sa

from bluecrab.errors import InvalidRequest
from bluecrab.store.database import Database, Now
from bluecrab.store.tables import as_time, keys

OPEN_TEAM = "default"
"""Owns all that is made before the first key. A key for this team reaches it afterwards."""


@dataclass(frozen=True)
class Access:
    team: str
    read_only: bool


@dataclass(frozen=True)
class Key:
    id: str
    """The key's first characters, which are not secret."""

    team: str
    read_only: bool
    created_at: datetime
    revoked_at: datetime | None


def digest(key: str) -> str:
    return hashlib.sha256(key.encode(errors="backslashreplace")).hexdigest()


_ANY = sa.select(keys.c.id).limit(1)
# Only a caller who sends no key is let into a store that has none. One who sends a key expects a
# closed service, and must learn that this is another store.
_NO_KEY = sa.literal(digest(""))
CALLER = sa.union_all(
    sa.select(keys.c.team, keys.c.read_only).where(
        keys.c.digest == sa.bindparam("digest"), keys.c.revoked_at.is_(None)
    ),
    sa.select(sa.literal(OPEN_TEAM), sa.false()).where(
        sa.bindparam("digest") == _NO_KEY, ~_ANY.exists()
    ),
).subquery()
"""The `Access` of whoever has the key with this `digest`: one row, or none."""

CALLERS = sa.union_all(
    sa.select(keys.c.digest, keys.c.team, keys.c.read_only).where(
        keys.c.digest.in_(sa.bindparam("digests")), keys.c.revoked_at.is_(None)
    ),
    sa.select(_NO_KEY, sa.literal(OPEN_TEAM), sa.false()).where(~_ANY.exists()),
).subquery()
"""The same for several `digests`. While no key is needed, its one row is that of no key."""

_ACCESS = sa.select(CALLER)


class Keys:
    def __init__(self, database: Database) -> None:
        self._database = database

    def create(self, team: str, *, read_only: bool = False) -> str:
        """The new key, which cannot be shown again."""
        if not (0 < len(team) <= 200 and team.isprintable() and team == team.strip()):
            allowed = "1 to 200 printable characters, with no space at either end"
            raise InvalidRequest.at("team", team, allowed)
        key_id = f"bc_{secrets.token_hex(6)}"
        key = f"{key_id}_{secrets.token_hex(32)}"
        insert = keys.insert().values(
            id=key_id, digest=digest(key), team=team, read_only=read_only, created_at=Now()
        )
        with self._database.write("keys", is_vital=True) as connection:
            connection.execute(insert)
        return key

    def list(self) -> list[Key]:
        """Oldest first, with those that are revoked."""
        query = sa.select(*keys.c["id", "team", "read_only", "created_at", "revoked_at"])
        with self._database.read() as connection:
            rows = connection.execute(query.order_by(keys.c.created_at, keys.c.id)).all()
        return [
            Key(key_id, team, read_only, as_time(created), revoked and as_time(revoked))
            for key_id, team, read_only, created, revoked in rows
        ]

    def revoke(self, id_or_key: str) -> bool:
        """Takes effect at the next request, in every process. False if there is no such key."""
        update = keys.update().where(
            (keys.c.id == id_or_key) | (keys.c.digest == digest(id_or_key))
        )
        update = update.values(revoked_at=sa.func.coalesce(keys.c.revoked_at, Now()))
        with self._database.write("keys", is_vital=True) as connection:
            return connection.execute(update).rowcount > 0

    def required(self) -> bool:
        """Whether a key was ever created. Revoking the last one does not open the service."""
        with self._database.read() as connection:
            return connection.scalar(_ANY) is not None

    def access(self, key: str) -> Access | None:
        """What a caller with this key, which may be empty, may do. None if it is to be refused."""
        with self._database.read() as connection:
            row = connection.execute(_ACCESS, {"digest": digest(key)}).first()
        return None if row is None else Access(*row)
