"""Joins the pieces of a run into its tables."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from api_schemas.studies.population import (
    CatchRow,
    DailyRow,
    DifferenceRow,
    PopulationRequest,
    PopulationResult,
    ReplicateRow,
    Scenario,
    SummaryRow,
    WidthClassRow,
    WidthRow,
)
from bluecrab.arrays import Dates, Floats
from bluecrab.engine.season import SEXES
from bluecrab.engine.sums import DAILY_COUNTS
from bluecrab.engine.tally import MG_PER_LB, WIDTH_CLASS_MM, WIDTH_CLASSES
from bluecrab.execution.pieces import PieceOutputs
from bluecrab.inputs.case import Case
from bluecrab.inputs.harvest import emptied_seasons, fleet_names
from bluecrab.inputs.temperature import last_days
from bluecrab.statistics.replicates import INTERVAL_LEVEL, Mean, percentiles, standard_deviation
from bluecrab.statistics.rows import rows_from
from bluecrab.studies.population import explanation, preparation
from bluecrab.studies.population.preparation import METRICS


@dataclass(frozen=True)
class ScenarioTotals:
    """All the replicates of one scenario: each one's metrics, and the sums of their counts."""

    metrics: Floats  # [replicate, metric]
    sums: dict[str, NDArray[np.int64]]

    def mean(self, name: str) -> Floats:
        return self.sums[name] / len(self.metrics)

    def sd(self, name: str) -> Any:
        if len(self.metrics) < 2:
            return np.full(self.sums[name].shape, None)
        return standard_deviation(self.sums[name], self.sums[f"{name}_squares"], len(self.metrics))


def by_scenario(pieces: PieceOutputs) -> Iterator[ScenarioTotals]:
    """Add up the pieces one scenario at a time, so that memory does not grow with their number."""
    arrays = ((name.split("/"), array) for piece in pieces for name, array in piece.items())
    for _, of_scenario in itertools.groupby(arrays, key=lambda entry: entry[0][0]):
        metrics = []
        sums: dict[str, NDArray[np.int64]] = {}
        for (_, name), array in of_scenario:
            if name == "metrics":
                metrics.append(array)
            else:
                sums[name] = sums.get(name, 0) + array
        yield ScenarioTotals(np.concatenate(metrics), sums)


def merge(case: Case[PopulationRequest], pieces: PieceOutputs) -> PopulationResult:
    """Make the case's tables from `pieces`, the outputs of `run_piece` in order.

    Each metric is averaged over the replicates. Every later scenario is also compared with the
    first, replicate by replicate, which removes most of the simulation noise from the difference.

    Returns:
        The metrics and their differences, and the mean numbers by day, widths by month and catch by
        fleet. Intervals cover simulation noise, not doubt about the parameters.
    """
    request, temperatures = case.request, preparation.temperatures(case)
    emptied = (
        warning
        for scenario in request.scenarios
        for warning in emptied_seasons(scenario.name, scenario, scenario.harvest)
    )
    result = PopulationResult(
        answer="",
        assumptions=explanation.assumptions(request),
        warnings=[*temperatures.warnings, *explanation.request_warnings(request), *emptied],
        provenance=case.provenance,
        interval_level=INTERVAL_LEVEL,
        summary=[],
        differences=[],
        daily=[],
        widths=[],
        width_classes=[],
        catch=[],
        replicates=[],
    )
    first = None
    for scenario, totals in zip(request.scenarios, by_scenario(pieces), strict=True):
        name = scenario.name
        result.summary += _summary(name, totals.metrics)
        if first is None:
            first = totals.metrics
        else:
            result.differences += _differences(name, totals.metrics - first)
        result.daily += _daily(name, totals, temperatures.dates)
        result.widths += _widths(name, totals, temperatures.dates)
        result.width_classes += _width_classes(name, totals, temperatures.dates)
        result.catch += _catch(scenario, totals, preparation.years(case))
        if request.include_replicates:
            result.replicates += _replicates(name, totals.metrics)
        result.warnings += explanation.undefined_warnings(name, totals.metrics)
    result.answer = explanation.answer(request, result)
    return result


def _summary(scenario: str, metrics: Floats) -> Iterator[SummaryRow]:
    for metric, values in zip(METRICS, metrics.T, strict=True):
        mean = Mean.of(values)
        p05, p50, p95 = percentiles(values, 5, 50, 95)
        yield SummaryRow(
            scenario=scenario,
            metric=metric,
            mean=mean.value,
            standard_error=mean.standard_error,
            p05=p05,
            p50=p50,
            p95=p95,
        )


def _differences(scenario: str, differences: Floats) -> Iterator[DifferenceRow]:
    for metric, values in zip(METRICS, differences.T, strict=True):
        mean = Mean.of(values)
        yield DifferenceRow(
            scenario=scenario,
            metric=metric,
            mean=mean.value,
            standard_error=mean.standard_error,
            low=mean.low,
            high=mean.high,
        )


def _daily(scenario: str, totals: ScenarioTotals, dates: Dates) -> list[DailyRow]:
    means = dict(zip(DAILY_COUNTS, totals.mean("daily"), strict=True))
    sds = {f"{name}_sd": sd for name, sd in zip(DAILY_COUNTS, totals.sd("daily"), strict=True)}
    return rows_from(DailyRow, scenario=scenario, date=dates, **means, **sds)


def _month_ends(dates: Dates) -> list[Any]:
    return list(last_days(np.unique(dates.astype("datetime64[M]"))).tolist())


def _widths(scenario: str, totals: ScenarioTotals, dates: Dates) -> Iterator[WidthRow]:
    month_ends, total_um = _month_ends(dates), totals.sums["width_total_um"]
    for (month, sex), crabs in np.ndenumerate(totals.sums["width_classes"].sum(axis=2)):
        yield WidthRow(
            scenario=scenario,
            date=month_ends[month],
            sex=SEXES[sex],
            crabs=crabs / len(totals.metrics),
            mean_width_mm=total_um[month, sex] / crabs / 1000 if crabs else None,
        )


def _width_classes(scenario: str, totals: ScenarioTotals, dates: Dates) -> Iterator[WidthClassRow]:
    month_ends, crabs = _month_ends(dates), totals.mean("width_classes")
    for month, sex, number in np.argwhere(crabs).tolist():
        yield WidthClassRow(
            scenario=scenario,
            date=month_ends[month],
            sex=SEXES[sex],
            min_width_mm=number * WIDTH_CLASS_MM,
            max_width_mm=(number + 1) * WIDTH_CLASS_MM if number + 1 < WIDTH_CLASSES else None,
            crabs=crabs[month, sex, number],
        )


def _catch(scenario: Scenario, totals: ScenarioTotals, years: range) -> list[CatchRow]:
    return rows_from(
        CatchRow,
        scenario=scenario.name,
        year=np.array(years)[:, None, None],
        fleet=np.array(fleet_names(scenario.harvest))[:, None],
        sex=SEXES,
        catch_crabs=totals.mean("catch"),
        catch_crabs_sd=totals.sd("catch"),
        catch_lb=totals.mean("catch_mg") / MG_PER_LB,
    )


def _replicates(name: str, metrics: Floats) -> list[ReplicateRow]:
    number = np.arange(len(metrics))[:, None] + 1
    return rows_from(ReplicateRow, scenario=name, replicate=number, metric=METRICS, value=metrics)
