"""Operating models: versions of how a stock may work, to test a procedure against."""

from typing import Annotated, Any, Literal, Self

from pydantic import Field, Tag, create_model, model_validator

from api_schemas.advice.bay import ABOUT_BAY, ASSUMED, Bay, SpawningBiology
from api_schemas.advice.measures import YearlyLoss
from api_schemas.advice.presets import text_or
from api_schemas.advice.releases import Releases
from api_schemas.base import Name, Schema, parameter, refuse
from api_schemas.biology import RAINS, MateChoice, RecruitmentForm
from api_schemas.quantities import fraction, millions, multiplier, probability


def _log_sd(description: str) -> Any:
    return parameter(None, f"{description} Left out, it is fitted.", ge=0, le=3)


class Spawning(Schema):
    """How one summer's eggs give the next year's recruits."""

    recruitment_form: RecruitmentForm = parameter(
        "hyperm",
        'The form of the curve that gives juveniles from fertilised eggs E. "null" (in quotes): '
        "constant. linearm: E. hyperm: E/(1 + bE). hyperAm: E²/(1 + bE²). rickerm: E/(1 + bE²). "
        "rickerAm: E²/(1 + bE³). Each gives the level of recruitment at the eggs of the years "
        "that the level is taken from.",
        source="Xu et al., Table 2",
    )
    recruitment_elasticity: float | None = parameter(
        None,
        "The percent rise in juveniles for 1% more fertilised eggs, at the level's own eggs. It "
        "sets the density dependence, b, of the curve. Left out, each draw has its fitted slope.",
        ge=0.01,
        le=1,
    )
    recruitment_years: list[Annotated[int, Field(ge=1800, le=2200)]] | None = parameter(
        None,
        "The years of the record whose mean eggs and mean juveniles the recruitment curve passes "
        "through. Exactly two years are read as the ends of a span. By default it passes through "
        "today's level, at the eggs of the last three years.",
        min_length=1,
        max_length=500,
    )
    mean_juveniles_millions: float | None = millions(
        None,
        "The mean juveniles that come of the record's mean eggs, in place of today's level. They "
        "are as a winter survey counts them, or where juveniles settle by month, those that live "
        "to 100 mm.",
    )
    recruitment_multiplier: float = multiplier(
        1.0, "Multiplies the level of recruitment, however that is set."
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


class Dynamics(Spawning):
    """How the stock passes from one year to the next, and how the survey sees it. Every
    lognormal error has a mean of one. None of these alters the first January.
    """

    recruitment_level: Literal["current", "long-term"] = parameter(
        "current",
        "current: recruitment starts from the level that the record shows now, and wanders with no "
        "pull towards the past. long-term: it is held at the mean level of the whole record. It is "
        "also held wherever recruitment_years or mean_juveniles_millions is given.",
    )
    recruitment_index: list[Annotated[float, Field(ge=0, le=1e9)]] | None = parameter(
        None,
        "A yearly index of the environment, such as a wind index, from the first season. It is "
        "scaled to a mean of one, repeated as needed, and multiplies the juveniles.",
        min_length=1,
        max_length=1000,
    )
    recruitment_log_sd: float | None = _log_sd(
        "Standard deviation of the yearly recruitment deviations, on the log scale. The survey's "
        "error in counting juveniles, juvenile_count_log_sd, comes on top of it."
    )
    recruitment_drift_log_sd: float | None = parameter(
        None,
        "Standard deviation of the yearly change in the log of the level of recruitment. Left out, "
        "it is fitted, but is no more than a recruitment_log_sd that is given.",
        ge=0,
        le=1,
    )
    recruitment_autocorrelation: float = parameter(
        0.0,
        "Correlation between one year's recruitment deviation and the next year's.",
        source=ASSUMED,
        ge=-0.95,
        le=0.95,
    )
    mortality_log_sd: float | None = _log_sd(
        "Standard deviation of the log of natural mortality from year to year."
    )
    mortality_multiplier: float = parameter(
        1.0, "Multiplies every natural mortality of each draw of the fit.", ge=0, le=20
    )
    molt_speed_multiplier: float = parameter(
        1.0, "Multiplies the speed of molting of each draw of the fit.", ge=0.05, le=10
    )
    male_winter_survival: float | None = fraction(
        None,
        "The share of males that survive an extra loss at the end of each year. Left out, there is "
        "none.",
    )
    losses: list[YearlyLoss] = parameter(
        [],
        "Deaths beyond the usual ones. An operating model's add to the request's. Losses that have "
        "the same dates come in the same years, as far as their probabilities allow.",
        max_length=50,
    )

    temperature_sd_c: float = parameter(
        0.68,
        "Standard deviation of the random amount by which a whole year's water is warmer or "
        "colder.",
        unit="°C",
        source="An assumption, from the annual means of one NOAA station",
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

    adult_count_log_sd: float | None = _log_sd(
        "Standard deviation of the survey's error in counting adult females, on the log scale. A "
        "stock with no winter count is seen with the error of its best index."
    )
    male_count_log_sd: float | None = _log_sd(
        "Standard deviation of the survey's error in counting adult males, on the log scale."
    )
    juvenile_count_log_sd: float | None = _log_sd(
        "Standard deviation of the survey's error in counting juveniles, on the log scale."
    )
    survey_failure_probability: float = probability(
        0.0, "Probability that a winter's survey gives no estimate."
    )

    @model_validator(mode="after")
    def _index_has_a_mean(self) -> Self:
        if self.recruitment_index and max(self.recruitment_index) < 1e-9:
            refuse("recruitment_index", self.recruitment_index, "above zero in some year")
        return self


class World(Releases, Dynamics):
    """An operating model with nothing left out."""

    biology: SpawningBiology = parameter(SpawningBiology(), "How crabs grow, mature, mate and die.")
    bay: Bay = parameter(Bay(), ABOUT_BAY)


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
    biology=_changes_to(SpawningBiology, "BiologyChanges"),
    bay=_changes_to(Bay, "BayChanges"),
)


class OperatingModel(_WorldChanges):  # type: ignore[misc, valid-type]
    """A variant of the request's own stock. What is left out is as in the request."""

    name: Name = parameter(
        ...,
        "The operating model's name, which labels its rows in every table. Given with no other "
        "field, it may name a built-in operating model.",
    )

    @model_validator(mode="before")
    @classmethod
    def _write_out_a_built_in_model(cls, given: Any) -> Any:
        if not isinstance(given, dict) or not isinstance(name := given.get("name"), str):
            return given
        is_bare = all(value is None for field, value in given.items() if field != "name")
        return given | NAMED_MODELS.get(name, {}) if is_bare else given


WINTER_KILL = {"min_width_mm": 60, "from": "01-15", "to": "03-15", "probability": 0.2}
NAMED_MODELS: dict[str, dict[str, Any]] = {
    "base": {},
    "slow growth": {"molt_speed_multiplier": 0.8},
    "fast growth": {"molt_speed_multiplier": 1.2},
    "low mortality": {"mortality_multiplier": 0.8},
    "high mortality": {"mortality_multiplier": 1.35},
    "constant recruitment": {"recruitment_form": "null"},
    "ricker recruitment": {"recruitment_form": "rickerm"},
    "depensatory recruitment": {"recruitment_form": "rickerAm"},
    "low recruitment": {"recruitment_multiplier": 0.7},
    "long-term recruitment": {"recruitment_level": "long-term"},
    # An assumption. A stock that is built in may have its own shares, place by place.
    "cold winters": {"losses": [{"share_killed": 0.25, **WINTER_KILL}]},
    # An assumption, for predators of small crabs such as blue catfish.
    "more predators": {
        "losses": [{"max_width_mm": 60, "from": "03-01", "to": "06-30", "share_killed": 0.25}]
    },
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
