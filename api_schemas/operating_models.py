"""Operating models: versions of how the Bay may work, to test a procedure against."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, Tag, create_model, model_validator

from api_schemas.base import Name, Schema, parameter, refuse
from api_schemas.bay import ASSUMED, Bay, BayBiology
from api_schemas.biology import RAINS, MateChoice
from api_schemas.presets import text_or
from api_schemas.stage_dynamics import RecruitmentForm

_FITTED = "The assessment model's fit to the survey of 1990-2020"


def _log_sd(default: float, description: str, source: str = _FITTED) -> Any:
    return parameter(default, description, source=source, ge=0, le=3)


class Dynamics(Schema):
    """What joins one year to the next, and how the survey sees it. Errors have a mean of one."""

    recruitment_form: RecruitmentForm = parameter(
        "hyperm",
        'Juveniles from fertilised eggs E. "null" (in quotes): constant. linearm: E. hyperm: '
        "E/(1 + bE). hyperAm: E²/(1 + bE²). rickerm: E/(1 + bE²). rickerAm: E²/(1 + bE³). Each "
        "passes through the survey's mean spawners and mean juveniles.",
        source="Xu et al., Table 2",
    )
    recruitment_elasticity: float = parameter(
        0.15,
        "The percent more juveniles from 1% more eggs, at that mean. It sets b.",
        source="The slope of log juveniles on log adult females a year before, 1990-2020",
        ge=0.01,
        le=1,
    )
    recruitment_years: list[Annotated[int, Field(ge=1800, le=2200)]] | None = parameter(
        None,
        "The surveys to take those means from; two years are the ends of a span. By default, all.",
        min_length=1,
        max_length=500,
    )
    mean_juveniles_millions: float | None = parameter(
        None, "In place of the survey's mean count of juveniles.", unit="millions", ge=0, le=1e6
    )
    recruitment_index: list[Annotated[float, Field(ge=0, le=1e9)]] | None = parameter(
        None,
        "A yearly index of the environment, such as a wind index, from the first season. It is "
        "scaled to a mean of one, repeated as needed, and multiplies the juveniles.",
        min_length=1,
        max_length=1000,
    )
    recruitment_log_sd: float = _log_sd(
        0.2, "Random variation in juveniles. Their counts also have juvenile_count_log_sd."
    )
    recruitment_autocorrelation: float = parameter(
        0.0,
        "Of that variation, from year to year.",
        source="The survey shows none",
        ge=-0.95,
        le=0.95,
    )
    mortality_log_sd: float = _log_sd(
        0.33,
        "Yearly variation in natural mortality.",
        "Gives the process error of the assessment model's fit to 1990-2020",
    )

    male_winter_survival: float = parameter(
        0.49,
        "The share of males that outlive a loss at each year's end. The survey finds far fewer "
        "than natural mortality and fishing would leave, and the cause is not known.",
        unit="fraction",
        source="Fitted to the winter dredge survey, seasons of 2008-2019",
        ge=0,
        le=1,
    )

    mate_choice: MateChoice = parameter(
        "random", "How a female chooses among free males.", source=RAINS
    )
    sperm_needed_per_egg: float = parameter(
        25.0,
        "A female with less, for each egg of one brood, fertilises that share of her eggs.",
        source="An assumption: it is not known for blue crabs (Rains 2014)",
        ge=1,
        le=1e5,
    )

    temperature_sd_c: float = parameter(
        0.68,
        "Each year is warmer or colder throughout, with this standard deviation.",
        unit="°C",
        source="Annual means at NOAA's Thomas Point station",
        ge=0,
        le=5,
    )
    warming_c_per_decade: float = parameter(
        0.0, "A trend, from the first year.", unit="°C/decade", source=ASSUMED, ge=-2, le=2
    )

    adult_count_log_sd: float = _log_sd(0.2, "The survey's error in counting adult females.")
    juvenile_count_log_sd: float = _log_sd(0.44, "Its error in counting juveniles.")
    survey_failure_probability: float = parameter(
        0.0, "That a winter's survey gives no estimate.", ge=0, le=1
    )

    @model_validator(mode="after")
    def _index_has_a_mean(self) -> Self:
        if self.recruitment_index and max(self.recruitment_index) < 1e-9:
            refuse("recruitment_index", self.recruitment_index, "above zero in some year")
        return self


class World(Dynamics):
    """An operating model with nothing left out."""

    biology: BayBiology = BayBiology()
    bay: Bay = Bay()


def _changes_to(schema: type[Schema], name: str, **parts: type[Schema]) -> Any:
    """The same fields and bounds, each null unless it is given."""
    fields: dict[str, Any] = {}
    for key, field in schema.model_fields.items():
        kind: Any = parts.get(key, field.annotation)
        optional = Field(
            None, description=field.description, json_schema_extra=field.json_schema_extra
        )
        fields[key] = Annotated[kind | None, optional, *field.metadata]
    return create_model(
        name, __base__=Schema, __doc__="What is null is as in the request.", **fields
    )


_WorldChanges = _changes_to(
    World,
    "WorldChanges",
    biology=_changes_to(BayBiology, "BiologyChanges"),
    bay=_changes_to(Bay, "BayChanges"),
)


class OperatingModel(_WorldChanges):  # type: ignore[misc, valid-type]
    """A variant of the request's own Bay. What is left out is as in the request."""

    name: Name = parameter(..., "Names its rows. Given alone, it may be one of the named models.")


NAMED_MODELS: dict[str, dict[str, Any]] = {
    "base": {},
    "slow growth": {"biology": {"molt_speed": 1.2}},
    "fast growth": {"biology": {"molt_speed": 1.8}},
    "low mortality": {"biology": {"natural_mortality": 0.55}},
    "high mortality": {"biology": {"natural_mortality": 0.9}},
    "constant recruitment": {"recruitment_form": "null"},
    "ricker recruitment": {"recruitment_form": "rickerm"},
    "depensatory recruitment": {"recruitment_form": "rickerAm"},
    "low recruitment": {"mean_juveniles_millions": 110},  # the mean count of 2021-2024
    "warming": {"warming_c_per_decade": 0.5},
    "sperm limitation": {
        "sperm_needed_per_egg": 100,  # the snow crab's 70, for each of 1.4 broods (Rains 2014)
        "mate_choice": "size",
        "bay": {"male_effort": 3},
    },
}
_Named: Any = Literal[tuple(NAMED_MODELS)]
NameOrModel = Annotated[
    Annotated[_Named, Tag("text")] | Annotated[OperatingModel, Tag("OperatingModel")],
    text_or("OperatingModel"),
]
