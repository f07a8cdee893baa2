"""Bryant's (1991) best instars at which to mature and to stop molting."""

from api_schemas.studies.life_history import LifeHistoryRequest, LifeHistoryResult
from api_schemas.studies.life_history_species import MoltingAdult, SpiderCrab
from bluecrab.execution.model import Example, Model, Size, split_by
from bluecrab.execution.pieces import count_pieces
from bluecrab.inputs.case import Case
from bluecrab.studies.life_history import charts


def _size(case: Case[LifeHistoryRequest]) -> Size:
    crab, grid = case.request.crab, case.request.grid
    points = 1 + (len(grid.molt_survival) * len(grid.intermolt_survival_days) if grid else 0)
    if isinstance(crab, SpiderCrab):
        tactics = crab.last_mature_instar
        cells = tactics * crab.most_batches
        work = 100 * cells  # at most, one root for each batch
    else:
        assert isinstance(crab, MoltingAdult)
        cells = crab.last_penultimate_instar**2
        tactics, work = cells // 2, 0
    search = points * (1000 + cells / 5)
    pieces = count_pieces(search, 3e6, points)
    return Size(rounds=(pieces,), result_rows=points + 2 * tactics, work=work + search)


_REGIME_A = {"molt_survival": 0.8, "intermolt_survival_days": 500}
_HYAS = {"species": "hyas-coarctatus", **_REGIME_A}
_INACHUS = {"species": "inachus-dorsettensis", **_REGIME_A}


LIFE_HISTORY = Model(
    name="life-history",
    title="When to mature and when to stop molting",
    description="The instars at which a female should mature and molt for the last time, to "
    "hatch the most eggs in her life, for four European crabs whose parameters can be changed.",
    source="Bryant 1991, chapter 5",
    request=LifeHistoryRequest,
    result=LifeHistoryResult,
    examples=(
        Example("carcinus", "The shore crab, as in Figures 5.3 and 5.4.", {}),
        Example("carcinus-grid", "Its optima over 20 × 20 survivals: Figure 5.5.", {"grid": {}}),
        Example("carcinus-two-batches", "An optimum on the search limit.", {"batches": 2}),
        Example(
            "risky-early-molts",
            "The shore crab with made-up, lower survival at its first five molts.",
            {"molt_survival_by_instar": [0.5, 0.6, 0.7, 0.8, 0.85]},
        ),
        Example("cancer", "The edible crab: Figures 5.8 and 5.9.", {"species": "cancer-pagurus"}),
        Example("hyas", "A spider crab, under regime a of Figure 5.13.", _HYAS),
        Example(
            "hyas-as-in-the-text",
            "The same, with the start day and 365-day year of his text, not of his program.",
            {
                **_HYAS,
                "hyas_coarctatus": {
                    "start_day": 164,
                    "incubation_days": 365,
                    "temperature": {"year_days": 365, "radians_per_day": 0.0172142},
                },
            },
        ),
        Example("inachus", "A spider crab, under regime a of Figure 5.15.", _INACHUS),
        Example(
            "inachus-risky-brooding",
            "The same, with mortality doubled in the last instar.",
            {**_INACHUS, "terminal_mortality_factor": 2},
        ),
    ),
    science=split_by("bluecrab.studies.life_history.result"),
    size=_size,
    headline_tables=("instars",),
    charts=charts.LIFE_HISTORY,
)
