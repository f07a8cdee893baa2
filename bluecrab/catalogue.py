"""The list of models. Routes, OpenAPI, tables and the command line all follow from it."""

from bluecrab.advice.assessment import ASSESSMENT
from bluecrab.advice.fit import BAY_FIT
from bluecrab.advice.management import MANAGEMENT
from bluecrab.advice.outlook import SEASON_OUTLOOK
from bluecrab.advice.reference_points import REFERENCE_POINTS
from bluecrab.advice.review import FIT_REVIEW
from bluecrab.advice.sensitivity import SENSITIVITY
from bluecrab.errors import InvalidRequest
from bluecrab.execution.model import AnyModel
from bluecrab.execution.validation import nearest
from bluecrab.field.growth import GROWTH_CURVE, JUVENILE_GROWTH, LIPOFUSCIN_AGE, SIZE_MODES
from bluecrab.field.reproduction import REPRODUCTIVE_INVESTMENT, SPERM_COUNTS
from bluecrab.field.sizes import SIZE_REGRESSION, SIZE_STRUCTURE
from bluecrab.studies.cohorts import COHORTS
from bluecrab.studies.life_history import LIFE_HISTORY
from bluecrab.studies.population import POPULATION
from bluecrab.studies.sperm_limitation import SPERM_LIMITATION
from bluecrab.studies.stages import STAGE_DYNAMICS, STAGE_SWEEP, STOCK_RECRUIT
from bluecrab.studies.wind import WIND_INDEX

_IN_ORDER: list[AnyModel] = [
    ASSESSMENT,
    SENSITIVITY,
    POPULATION,
    SEASON_OUTLOOK,
    MANAGEMENT,
    REFERENCE_POINTS,
    BAY_FIT,
    FIT_REVIEW,
    SPERM_LIMITATION,
    STAGE_DYNAMICS,
    STAGE_SWEEP,
    STOCK_RECRUIT,
    COHORTS,
    WIND_INDEX,
    LIFE_HISTORY,
    JUVENILE_GROWTH,
    GROWTH_CURVE,
    SIZE_MODES,
    LIPOFUSCIN_AGE,
    SIZE_STRUCTURE,
    SIZE_REGRESSION,
    REPRODUCTIVE_INVESTMENT,
    SPERM_COUNTS,
]

MODELS = {model.name: model for model in _IN_ORDER}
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
