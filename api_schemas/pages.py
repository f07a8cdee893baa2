"""Lists, which come a page at a time."""

from typing import Generic, TypeVar

from pydantic import BaseModel

from api_schemas.base import Name, Schema, column, parameter

ItemT = TypeVar("ItemT")


class Paging(Schema):
    limit: int = parameter(50, "The most items to send.", ge=1, le=1000)
    cursor: Name | None = parameter(None, "The `next` of the page before.")


class Page(BaseModel, Generic[ItemT]):
    items: list[ItemT]
    next: str | None = column("The `cursor` of the next page, or null on the last.")
