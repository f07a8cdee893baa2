"""Runs the 39 scenarios through the population model, and reports on them."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from api_schemas.studies.population import Metric
from api_schemas.studies.sperm_limitation import (
    GridRow,
    SpermLimitationRequest,
    SpermLimitationResult,
)
from bluecrab.arrays import Floats
from bluecrab.execution.pieces import Piece, PieceOutput, PieceOutputs
from bluecrab.inputs.case import Case
from bluecrab.statistics.replicates import INTERVAL_LEVEL, Mean
from bluecrab.studies.population import explanation, preparation
from bluecrab.studies.population.merge import by_scenario
from bluecrab.studies.population.preparation import METRICS
from bluecrab.studies.population.simulate import simulate_piece
from bluecrab.studies.sperm_limitation import statistics
from bluecrab.studies.sperm_limitation.design import CELLS, scenarios

_PREDICTORS: tuple[Metric, ...] = ("mature_sex_ratio", "operational_sex_ratio", "mates_per_male")
_SATURATING: tuple[Metric, ...] = ("sperm_per_female", "sperm_per_male")
_TESTS_ASSUMPTION = (
    "The tests treat the 39 means as independent observations, as the thesis treats its 39 single "
    "runs. Means are less noisy, and these share their crabs, so the P values are a description: "
    "judge a change by its own interval in the grid."
)


def run_piece(case: Case[SpermLimitationRequest], piece: Piece) -> PieceOutput:
    """Run the replicates of the 39 scenarios that fall to `piece`, and keep their metrics."""
    output = simulate_piece(case, scenarios(case.request.fishing_mortality), piece)
    return {name: array for name, array in output.items() if name.endswith("/metrics")}


def merge(case: Case[SpermLimitationRequest], pieces: PieceOutputs) -> SpermLimitationResult:
    """Average each scenario's metrics from `pieces`, and make the thesis's tests on them.

    The 39 scenarios of Rains (2014) cross harvest rules with ways of choosing a mate. Their means
    are the data for an analysis of variance of sperm per female, for lines that predict it, and for
    curves against the sex ratio.

    Returns:
        A row for each scenario, and the tests and fits. Any that these runs cannot support are left
        out, with a warning.
    """
    grid = list(_grid(pieces))

    def column(metric: Metric) -> Floats:
        return np.array([getattr(row, metric) for row in grid], dtype=float)

    sperm, sex_ratio = column("sperm_per_female"), column("mature_sex_ratio")
    tests, pairs = statistics.compare_scenarios(sperm)
    lines = [statistics.regression(name, column(name), sperm) for name in _PREDICTORS]
    curves = [statistics.saturation(name, sex_ratio, column(name)) for name in _SATURATING]
    warnings = [
        *preparation.temperatures(case).warnings,
        *explanation.request_warnings(case.request),
    ]
    if not all([pairs, *lines, *curves]):
        warnings.append("Tests and fits that these runs cannot support have no rows.")
    return SpermLimitationResult(
        answer=_answer(grid),
        assumptions=[*explanation.assumptions(case.request), _TESTS_ASSUMPTION],
        warnings=warnings,
        provenance=case.provenance,
        interval_level=INTERVAL_LEVEL,
        grid=grid,
        anova=tests,
        tukey=pairs,
        regressions=[line for line in lines if line],
        saturation=[curve for curve in curves if curve],
    )


def _grid(pieces: PieceOutputs) -> Iterator[GridRow]:
    for (fishery, mate_choice), totals in zip(CELLS, by_scenario(pieces), strict=True):
        values = dict(zip(METRICS, totals.metrics.T, strict=True))
        sperm = values["sperm_per_female"]
        if fishery == "NO0":  # the first of each mate choice
            unfished = sperm
        base = Mean.of(unfished).value
        change = Mean.of((sperm - unfished) * 100 / base) if base else Mean()
        means: dict[str, Any] = {metric: Mean.of(each).value for metric, each in values.items()}
        yield GridRow(
            fishery=fishery,
            mate_choice=mate_choice,
            sperm_per_female_standard_error=Mean.of(sperm).standard_error,
            change_percent=change.value,
            low=change.low,
            high=change.high,
            **means,
        )


def _answer(grid: list[GridRow]) -> str:
    changes = [row for row in grid if row.change_percent is not None and row.fishery != "NO0"]
    if not changes:
        return "No female matured and mated even without fishing, so there is nothing to compare."
    worst = min(changes, key=lambda row: row.change_percent or 0)
    small = sum(abs(row.change_percent or 0) < 10 for row in changes)
    return (
        f"Fishing changes sperm per female by less than 10% in {small} of {len(changes)} "
        f"scenarios. The worst is {worst.fishery} with {worst.mate_choice} choice: "
        f"{worst.change_percent:+.0f}%, with {worst.unmated_females:,.0f} of "
        f"{worst.matured_females:,.0f} females unmated."
    )
