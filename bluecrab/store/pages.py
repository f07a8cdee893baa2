"""Lists, newest first. A cursor is a row's number, so a late page costs no more than the first."""

import re
from collections.abc import Callable
from typing import Any, TypeVar

import sqlalchemy as sa

from api_schemas.service.pages import Page
from bluecrab.errors import InvalidRequest

T = TypeVar("T")


def read_page(
    connection: sa.Connection,
    query: sa.Select[*tuple[Any, ...]],
    item: Callable[[Any], T],
    limit: int,
    cursor: str | None,
) -> Page[T]:
    number = query.selected_columns.number
    if cursor is not None:
        if not re.fullmatch("[0-9]{1,18}", cursor):
            raise InvalidRequest.at("cursor", cursor, "the value of next in the page before")
        query = query.where(number < int(cursor))
    rows = connection.execute(query.order_by(number.desc()).limit(limit + 1)).all()
    following = str(rows[limit - 1].number) if len(rows) > limit else None
    return Page(items=[item(row) for row in rows[:limit]], next=following)


def next_number(table: sa.Table, team: str) -> sa.ScalarSelect[int]:
    """Sound only inside a write on the team."""
    last = sa.func.coalesce(sa.func.max(table.c.number), 0)
    return sa.select(last + 1).where(table.c.team == team).scalar_subquery()
