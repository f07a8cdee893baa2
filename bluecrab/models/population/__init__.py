"""Every crab, day by day (Rains 2014)."""

from api_schemas.population import PopulationRequest, PopulationResult
from bluecrab.execution.model import Model
from bluecrab.models.population import examples, preparation

POPULATION = Model(
    name="population",
    title="Every crab, day by day",
    description=(
        "Follows each crab of a small population through molting, maturity, mating and harvest, "
        "on daily water temperatures, and compares sets of fishing rules on the same crabs."
    ),
    source="Rains, S. A. M. 2014. Potential for sperm limitation in blue crabs of Chesapeake Bay. "
    "MS thesis, University of Maryland.",
    request=PopulationRequest,
    result=PopulationResult,
    examples=examples.POPULATION,
    size=preparation.size,
    check=preparation.check,
    run_piece=f"{__name__}.simulate:run_piece",
    run=f"{__name__}.merge:merge",
    warm_up=f"{__name__}.simulate:warm_up",
    headline_tables=("summary", "differences"),
    charts=f"{__name__}.charts:POPULATION",
)
