"""The list of models. Routes, OpenAPI, tables and the command line all follow from it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from importlib import import_module

from bluecrab.errors import InvalidRequest
from bluecrab.execution.model import AnyModel
from bluecrab.execution.validation import nearest


@dataclass
class _Models(Mapping[str, AnyModel]):
    """Imports a model when it is first asked for, so that one run does not wait for them all."""

    modules: dict[str, str]
    """The module that holds each model. In it, "bay-fit" is called `BAY_FIT`."""

    def __getitem__(self, name: str) -> AnyModel:
        model: AnyModel = getattr(import_module(self.modules[name]), name.upper().replace("-", "_"))
        return model

    def __iter__(self) -> Iterator[str]:
        return iter(self.modules)

    def __len__(self) -> int:
        return len(self.modules)


MODELS = _Models(
    {
        "assessment": "bluecrab.advice.assessment",
        "sensitivity": "bluecrab.advice.sensitivity",
        "population": "bluecrab.studies.population",
        "season-outlook": "bluecrab.advice.outlook",
        "management": "bluecrab.advice.management",
        "reference-points": "bluecrab.advice.reference_points",
        "bay-fit": "bluecrab.advice.fit",
        "fit-review": "bluecrab.advice.review",
        "sperm-limitation": "bluecrab.studies.sperm_limitation",
        "stage-dynamics": "bluecrab.studies.stages",
        "stage-sweep": "bluecrab.studies.stages",
        "stock-recruit": "bluecrab.studies.stages",
        "cohorts": "bluecrab.studies.cohorts",
        "wind-index": "bluecrab.studies.wind",
        "life-history": "bluecrab.studies.life_history",
        "juvenile-growth": "bluecrab.field.growth",
        "growth-curve": "bluecrab.field.growth",
        "size-modes": "bluecrab.field.growth",
        "lipofuscin-age": "bluecrab.field.growth",
        "size-structure": "bluecrab.field.sizes",
        "size-regression": "bluecrab.field.sizes",
        "reproductive-investment": "bluecrab.field.reproduction",
        "sperm-counts": "bluecrab.field.reproduction",
    }
)
"""Every model by its name, in the order in which users see them listed."""


def find_model(name: str) -> AnyModel:
    """The model called `name`, such as "assessment".

    An unknown name raises `InvalidRequest`, which lists the models and suggests the nearest.
    """
    if name not in MODELS:
        guess = nearest(name, list(MODELS))
        hint = f" (did you mean {guess}?)" if guess else ""
        raise InvalidRequest.at("model", name, f"one of {', '.join(MODELS)}{hint}")
    return MODELS[name]
