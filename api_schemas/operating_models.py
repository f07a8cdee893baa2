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
    """How the stock passes from one year to the next, and how the survey sees it. Every
    lognormal error has a mean of one.
    """

    recruitment_form: RecruitmentForm = parameter(
        "hyperm",
        'The form of the curve that gives juveniles from fertilised eggs E. "null" (in quotes): '
        "constant. linearm: E. hyperm: E/(1 + bE). hyperAm: E²/(1 + bE²). rickerm: E/(1 + bE²). "
        "rickerAm: E²/(1 + bE³). Each passes through the survey's mean spawners and mean "
        "juveniles.",
        source="Xu et al., Table 2",
    )
    recruitment_elasticity: float = parameter(
        0.15,
        "The percent rise in juveniles for 1% more fertilised eggs, when spawners are at the "
        "survey's mean. It sets the density dependence, b, of the recruitment curve.",
        source="The slope of log juveniles on log adult females a year before, 1990-2020",
        ge=0.01,
        le=1,
    )
    recruitment_years: list[Annotated[int, Field(ge=1800, le=2200)]] | None = parameter(
        None,
        "The survey years whose mean spawners and mean juveniles the recruitment curve passes "
        "through. Exactly two years are read as the ends of a span. By default, all years.",
        min_length=1,
        max_length=500,
    )
    mean_juveniles_millions: float | None = parameter(
        None,
        "The mean count of juveniles for the recruitment curve to pass through, in place of the "
        "survey's own mean.",
        unit="millions",
        ge=0,
        le=1e6,
    )
    recruitment_index: list[Annotated[float, Field(ge=0, le=1e9)]] | None = parameter(
        None,
        "A yearly index of the environment, such as a wind index, from the first season. It is "
        "scaled to a mean of one, repeated as needed, and multiplies the juveniles.",
        min_length=1,
        max_length=1000,
    )
    recruitment_log_sd: float = _log_sd(
        0.2,
        "Standard deviation of the yearly recruitment deviations, on the log scale. The survey's "
        "error in counting juveniles, juvenile_count_log_sd, comes on top of it.",
    )
    recruitment_autocorrelation: float = parameter(
        0.0,
        "Correlation between one year's recruitment deviation and the next year's.",
        source="The survey shows none",
        ge=-0.95,
        le=0.95,
    )
    mortality_log_sd: float = _log_sd(
        0.33,
        "Standard deviation of the log of natural mortality from year to year.",
        "Gives the process error of the assessment model's fit to 1990-2020",
    )

    male_winter_survival: float = parameter(
        0.49,
        "The share of males that survive an extra loss at the end of each year. The survey finds "
        "far fewer males than natural mortality and fishing would leave, and the cause is not "
        "known.",
        unit="fraction",
        source="Fitted to the winter dredge survey, seasons of 2008-2019",
        ge=0,
        le=1,
    )

    mate_choice: MateChoice = parameter(
        "random", "How a female chooses among the males that are free to mate.", source=RAINS
    )
    sperm_needed_per_egg: float = parameter(
        25.0,
        "The sperm that a female needs for each egg in order to fertilise a whole brood. A female "
        "with less fertilises proportionally fewer eggs.",
        source="An assumption: it is not known for blue crabs (Rains 2014)",
        ge=1,
        le=1e5,
    )

    temperature_sd_c: float = parameter(
        0.68,
        "Standard deviation of the random amount by which a whole year's water is warmer or "
        "colder.",
        unit="°C",
        source="Annual means at NOAA's Thomas Point station",
        ge=0,
        le=5,
    )
    warming_c_per_decade: float = parameter(
        0.0,
        "The trend in water temperature, from the first year.",
        unit="°C/decade",
        source=ASSUMED,
        ge=-2,
        le=2,
    )

    adult_count_log_sd: float = _log_sd(
        0.2, "Standard deviation of the survey's error in counting adult females, on the log scale."
    )
    juvenile_count_log_sd: float = _log_sd(
        0.44, "Standard deviation of the survey's error in counting juveniles, on the log scale."
    )
    survey_failure_probability: float = parameter(
        0.0, "Probability that a winter's survey gives no estimate.", ge=0, le=1
    )

    @model_validator(mode="after")
    def _index_has_a_mean(self) -> Self:
        if self.recruitment_index and max(self.recruitment_index) < 1e-9:
            refuse("recruitment_index", self.recruitment_index, "above zero in some year")
        return self


class World(Dynamics):
    """An operating model with nothing left out."""

    biology: BayBiology = parameter(BayBiology(), "How crabs grow, mature, mate and die.")
    bay: Bay = parameter(
        Bay(),
        "What is assumed in order to turn the survey's counts into crabs, and about the fleets.",
    )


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

    name: Name = parameter(
        ...,
        "The operating model's name, which labels its rows in every table. Given with no other "
        "field, it may name a built-in operating model.",
    )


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
