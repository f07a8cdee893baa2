"""Can fishing leave females short of sperm? The 39 scenarios of Rains (2014)."""

from api_schemas.studies.sperm_limitation import SpermLimitationRequest, SpermLimitationResult
from bluecrab.execution.model import Example, Model, Science
from bluecrab.studies.population import POPULATION
from bluecrab.studies.population.preparation import check_cohort, cohort_size
from bluecrab.studies.sperm_limitation import charts
from bluecrab.studies.sperm_limitation.design import CELLS


def _science() -> Science[SpermLimitationRequest, SpermLimitationResult]:
    from bluecrab.studies.population.simulate import warm_up
    from bluecrab.studies.sperm_limitation.study import merge, run_piece

    return Science(run_piece=run_piece, finish=merge, warm_up=warm_up)


SPERM_LIMITATION = Model(
    name="sperm-limitation",
    title="Sperm limitation under 39 scenarios",
    description=(
        "Runs the population model under 13 fisheries and 3 ways of choosing a mate, and tests "
        "which of them leave females with less sperm."
    ),
    source=POPULATION.source,
    request=SpermLimitationRequest,
    result=SpermLimitationResult,
    examples=[
        Example("thesis", "The study as its program ran it.", {"replicates": 5, "seed": 1}),
        Example(
            "as-the-text-describes",
            "The study as its text describes it, in which almost no female goes unmated.",
            {"biology": {"convention": "text"}, "replicates": 5, "seed": 1},
        ),
    ],
    size=lambda case: cohort_size(case.request, [choice for _, choice in CELLS], result_rows=200),
    check=check_cohort,
    science=_science,
    headline_tables=("grid", "anova"),
    charts=charts.SPERM_LIMITATION,
)
