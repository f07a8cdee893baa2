"""Lists, which come a page at a time."""

from typing import Generic, TypeVar

from pydantic import BaseModel

from api_schemas.base import Name, Schema, column, parameter

ItemT = TypeVar("ItemT")


class Paging(Schema):
    limit: int = parameter(50, "The most items to send in one page.", ge=1, le=1000)
    cursor: Name | None = parameter(
        None, "Where to continue the list: the value of `next` in the previous page."
    )


class Page(BaseModel, Generic[ItemT]):
    items: list[ItemT] = column("The items on this page of the list.")
    next: str | None = column("The `cursor` of the next page, or null on the last.")
