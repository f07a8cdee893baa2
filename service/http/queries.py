"""Query strings. A route that takes one declares it as a single `Annotated[Schema, Query()]`."""

from collections.abc import Mapping
from typing import TypeVar

from fastapi import Request

from api_schemas.service.pages import Page, Paging
from bluecrab.errors import InvalidRequest, field_error
from bluecrab.execution.validation import validate
from service.http.parsing import unique_fields

ItemT = TypeVar("ItemT")


def check_query(request: Request) -> None:
    """Checks a query as a body is checked, so that its errors read the same."""
    declared = request.scope["route"].dependant.query_params
    given = unique_fields(request.query_params.multi_items())
    if declared:
        validate(declared[0].field_info.annotation, given)
    elif given:
        name, value = given.popitem()
        allowed = "left out: this address takes no parameters"
        raise InvalidRequest([field_error(name[:100], value, allowed, "is not a known parameter")])


def page_of(items: Mapping[str, ItemT], paging: Paging) -> Page[ItemT]:
    """A page of a list that is short enough to hold. The cursor is the name to start from."""
    names = list(items)
    if paging.cursor is not None and paging.cursor not in items:
        raise InvalidRequest.at("cursor", paging.cursor, "the `next` of an earlier page")
    rest = names[names.index(paging.cursor) :] if paging.cursor else names
    return Page(
        items=[items[name] for name in rest[: paging.limit]],
        next=rest[paging.limit] if len(rest) > paging.limit else None,
    )
