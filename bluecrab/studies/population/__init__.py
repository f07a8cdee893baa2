"""Every crab, day by day (Rains 2014)."""

from api_schemas.studies.population import PopulationRequest, PopulationResult
from bluecrab.execution.model import Model, Science
from bluecrab.export.harvest_words import HARVEST_WORDING
from bluecrab.studies.population import charts, examples, preparation


def _science() -> Science[PopulationRequest, PopulationResult]:
    from bluecrab.studies.population.merge import merge
    from bluecrab.studies.population.simulate import run_piece, warm_up

    return Science(run_piece=run_piece, finish=merge, warm_up=warm_up)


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
    science=_science,
    headline_tables=("summary", "differences"),
    charts=charts.POPULATION,
    wording=HARVEST_WORDING,
)
