from typing import Annotated

from fastapi import APIRouter, Depends, Path, Query

from api_schemas.service.models import ModelDescription, ModelExample
from api_schemas.service.pages import Page, Paging
from bluecrab.catalogue import MODELS, find_model
from bluecrab.errors import InvalidRequest
from bluecrab.execution.model import AnyModel
from bluecrab.execution.validation import json_schema
from bluecrab.export.tables import describe_tables
from service.http.problems import Refusal
from service.http.queries import page_of

router = APIRouter(tags=["models"])


async def _named_model(model: Annotated[str, Path(examples=list(MODELS)[:1])]) -> AnyModel:
    try:
        return find_model(model)
    except InvalidRequest as error:
        raise Refusal(404, "not-found", str(error), error.errors) from None


NamedModel = Annotated[AnyModel, Depends(_named_model)]


@router.get("/models")
def list_models(paging: Annotated[Paging, Query()]) -> Page[ModelDescription]:
    return page_of({name: _describe(model) for name, model in MODELS.items()}, paging)


@router.get("/models/{model}")
def get_model(model: NamedModel) -> ModelDescription:
    """What the model does, its source, its JSON Schemas and its examples."""
    return _describe(model)


def _describe(model: AnyModel) -> ModelDescription:
    return ModelDescription(
        name=model.name,
        title=model.title,
        description=model.description,
        source=model.source,
        request_schema=json_schema(model.request),
        result_schema=json_schema(model.result),
        tables=list(describe_tables(model.result).values()),
        headline_tables=list(model.headline_tables),
        examples=[ModelExample(**vars(example)) for example in model.examples],
    )
