"""`sensitivity`: which parameters does one output of a simulation depend on?"""

from typing import TYPE_CHECKING, Annotated, Any, Literal, Self, Union

from pydantic import Field, StrictBool, ValidationInfo, field_validator, model_validator

from api_schemas.base import (
    Name,
    Request,
    Result,
    Schema,
    column,
    parameter,
    refuse,
    refuse_repeats,
    row,
)
from api_schemas.cohorts import CohortsRequest
from api_schemas.juvenile_growth import JuvenileGrowthRequest
from api_schemas.life_history import LifeHistoryRequest
from api_schemas.management import ManagementRequest
from api_schemas.outlook import OutlookRequest
from api_schemas.population import PopulationRequest
from api_schemas.sperm_limitation import SpermLimitationRequest
from api_schemas.stage_dynamics import StageDynamicsRequest

SIMULATIONS: dict[str, type[Request]] = {
    "population": PopulationRequest,
    "sperm-limitation": SpermLimitationRequest,
    "season-outlook": OutlookRequest,
    "management": ManagementRequest,
    "stage-dynamics": StageDynamicsRequest,
    "cohorts": CohortsRequest,
    "life-history": LifeHistoryRequest,
    "juvenile-growth": JuvenileGrowthRequest,
}

if TYPE_CHECKING:
    SimulationName = str
    SimulationRequest = Request
else:
    SimulationName = Literal[*SIMULATIONS]
    SimulationRequest = Union[*SIMULATIONS.values()]


class ParameterRange(Schema):
    """Every value from `low` to `high` is taken as equally likely."""

    path: Name = parameter(
        ..., "Of a number in the request: biology.molt_speed, or scenarios[0].male_effort."
    )
    low: float = parameter(..., "The least value, in the parameter's own unit.")
    high: float = parameter(..., "The greatest.")

    @model_validator(mode="after")
    def _is_not_empty(self) -> Self:
        if self.high <= self.low:
            refuse("high", self.high, f"above low, {self.low:g}, so that the range is not empty")
        return self


class Output(Schema):
    """One number of the model's result."""

    table: Name | None = parameter(None, "The table that holds it; left out for a single value.")
    column: Name = parameter(
        ..., "The table's column, or the single value's path, such as optimum.lifetime_eggs."
    )
    where: dict[Name, StrictBool | float | Name] = parameter(
        {}, "Picks the row, by the values in other columns. Several are averaged.", max_length=10
    )


class SensitivityRequest(Request):
    """Runs a model samples × (parameters + 2) times, with one seed."""

    model: SimulationName = parameter("population", "The model to run.")
    request: Annotated[SimulationRequest | None, Field(validate_default=True)] = parameter(
        None, "Its request. By default the model's own defaults, with 4 replicates if it has any."
    )
    parameters: list[ParameterRange] = parameter(
        [
            ParameterRange(path="biology.natural_mortality", low=0.6, high=1.2),
            ParameterRange(path="biology.molt_speed", low=1.0, high=1.5),
        ],
        "What to vary.",
        min_length=1,
        max_length=20,
    )
    output: Output = parameter(
        Output(table="summary", column="mean", where={"metric": "matured_females"}),
        "What to explain.",
    )
    samples: int = parameter(
        64, "A power of two. Four times as many halve the intervals.", ge=8, le=8192
    )
    interval_level: float = parameter(
        0.95, "Of the bootstrap intervals.", unit="fraction", ge=0.5, le=0.999
    )

    @field_validator("request", mode="wrap")
    @classmethod
    def _of_the_named_model(cls, given: Any, _: Any, info: ValidationInfo) -> Request | None:
        if "model" not in info.data:  # which has been refused already
            return None
        schema = SIMULATIONS[info.data["model"]]
        if given is None:
            given = {"replicates": 4} if "replicates" in schema.model_fields else {}
        return schema.model_validate(given)

    @model_validator(mode="after")
    def _is_a_balanced_design(self) -> Self:
        if self.samples.bit_count() != 1:
            refuse(
                "samples", self.samples, f"a power of two, such as {1 << self.samples.bit_length()}"
            )
        refuse_repeats("parameters.path", (each.path for each in self.parameters))
        return self


@row
class IndexRow:
    parameter: str = column("Its path.")
    order: Literal["first", "total"] = column(
        "first: the share of the output's variance that the parameter explains alone. "
        "total: alone and together with others."
    )
    estimate: float = column("Sampling error can take it below 0 or above 1.", unit="fraction")
    low: float = column("Its bootstrap interval.", unit="fraction")
    high: float = column("Likewise.", unit="fraction")


@row
class SampleRow:
    sample: int = column("Counted from 1.")
    parameter: str = column("Its path.")
    value: float = column("The parameter's value in this run.")
    output: float | None = column("What the run gave.")


class SensitivityResult(Result):
    interval_level: float = column("Of every interval.", unit="fraction")
    runs: int = column("How often the model ran.")
    undefined_runs: int = column("Runs with no output. If there are any, there are no indices.")
    output_mean: float | None = column("Over the runs that have an output.")
    output_sd: float | None = column("Likewise.")
    indices: list[IndexRow] = column("Sobol indices.")
    samples: list[SampleRow] = column("The output against each parameter, in up to 256 runs.")
