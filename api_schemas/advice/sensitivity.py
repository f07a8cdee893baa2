"""`sensitivity`: which parameters does one output of a simulation depend on?"""

from typing import TYPE_CHECKING, Annotated, Any, Literal, Self, Union

from pydantic import Field, StrictBool, ValidationInfo, field_validator, model_validator

from api_schemas.advice.management import ManagementRequest
from api_schemas.advice.outlook import OutlookRequest
from api_schemas.advice.reference_curve import ReferencePointsRequest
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
from api_schemas.field.juvenile_growth import JuvenileGrowthRequest
from api_schemas.studies.cohorts import CohortsRequest
from api_schemas.studies.life_history import LifeHistoryRequest
from api_schemas.studies.population import PopulationRequest
from api_schemas.studies.sperm_limitation import SpermLimitationRequest
from api_schemas.studies.stage_dynamics import StageDynamicsRequest

SIMULATIONS: dict[str, type[Request]] = {
    "population": PopulationRequest,
    "sperm-limitation": SpermLimitationRequest,
    "season-outlook": OutlookRequest,
    "management": ManagementRequest,
    "reference-points": ReferencePointsRequest,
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
        ...,
        "The path of the number to vary within the model's request, such as biology.molt_speed or "
        "scenarios[0].male_effort.",
    )
    low: float = parameter(..., "The least value of the parameter, in its own unit.")
    high: float = parameter(..., "The greatest value of the parameter, in its own unit.")

    @model_validator(mode="after")
    def _is_not_empty(self) -> Self:
        if self.high <= self.low:
            refuse("high", self.high, f"above low, {self.low:g}, so that the range is not empty")
        return self


class Output(Schema):
    """One number of the model's result."""

    table: Name | None = parameter(
        None,
        "The table of the result that holds the output. Leave it out for a value that is not in a "
        "table.",
    )
    column: Name = parameter(
        ...,
        "The column of the table that holds the output, or the path of a single value, such as "
        "optimum.lifetime_eggs.",
    )
    where: dict[Name, StrictBool | float | Name] = parameter(
        {},
        "The values that other columns must have for a row to be chosen. If several rows match, "
        "their outputs are averaged.",
        max_length=10,
    )


class SensitivityRequest(Request):
    """Runs a model samples × (parameters + 2) times, with one seed."""

    model: SimulationName = parameter("population", "The name of the model to analyse.")
    request: Annotated[SimulationRequest | None, Field(validate_default=True)] = parameter(
        None,
        "The request for the model that is analysed. By default, the model's own defaults, with 4 "
        "replicates if it has any.",
    )
    parameters: list[ParameterRange] = parameter(
        [
            ParameterRange(path="biology.natural_mortality", low=0.6, high=1.2),
            ParameterRange(path="biology.molt_speed", low=1.0, high=1.5),
        ],
        "The parameters to vary, each with its range.",
        min_length=1,
        max_length=20,
    )
    output: Output = parameter(
        Output(table="summary", column="mean", where={"metric": "matured_females"}),
        "The number in the model's result whose variation is to be explained.",
    )
    samples: int = parameter(
        64,
        "The size of the Sobol sample, which must be a power of two. Four times as many samples "
        "halve the intervals.",
        ge=8,
        le=8192,
    )
    interval_level: float = parameter(
        0.95,
        "The confidence level of the bootstrap intervals on the indices.",
        unit="fraction",
        ge=0.5,
        le=0.999,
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
    parameter: str = column("The path of the parameter within the model's request.")
    order: Literal["first", "total"] = column(
        "The kind of Sobol index. first: the share of the output's variance that the parameter "
        "explains alone. total: the share that it explains alone and together with others."
    )
    estimate: float = column(
        "The estimate of the Sobol index. Sampling error can take it below 0 or above 1.",
        unit="fraction",
    )
    low: float = column("Lower end of the bootstrap interval on the Sobol index.", unit="fraction")
    high: float = column("Upper end of the bootstrap interval on the Sobol index.", unit="fraction")


@row
class SampleRow:
    sample: int = column("The number of the model run, counted from 1.")
    parameter: str = column("The path of the parameter within the model's request.")
    value: float = column("The parameter's value in this run.")
    output: float | None = column("The value of the output in this run.")


class SensitivityResult(Result):
    interval_level: float = column(
        "The confidence level of every interval in this result.", unit="fraction"
    )
    runs: int = column("The number of times that the model was run.")
    undefined_runs: int = column(
        "The number of runs in which the output was undefined. If there are any, no indices are "
        "given."
    )
    output_mean: float | None = column("Mean of the output, over the runs in which it is defined.")
    output_sd: float | None = column(
        "Standard deviation of the output, over the runs in which it is defined."
    )
    indices: list[IndexRow] = column("The first-order and total Sobol indices of each parameter.")
    samples: list[SampleRow] = column("The output against each parameter, in up to 256 runs.")
