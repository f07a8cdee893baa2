"""Joins the pieces into tables, holding one procedure's replicates at a time."""

import dataclasses
import itertools
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from api_schemas.management import (
    KobePoint,
    ManagementRequest,
    ManagementResult,
    OperatingModelUsed,
    Performance,
    Projection,
    ReplicateValue,
    RunYear,
    Tradeoff,
)
from api_schemas.operating_models import World
from api_schemas.reference_points import ReferencePoints
from api_schemas.survey import SurveyYear
from bluecrab.common.arrays import Floats
from bluecrab.execution.pieces import PieceOutputs
from bluecrab.inputs.case import Case
from bluecrab.models.bay import setting
from bluecrab.models.bay.words import common_fields
from bluecrab.models.management import plan, words
from bluecrab.models.management.loop import COLUMNS
from bluecrab.models.management.plan import METRICS, PERIODS, QUANTITIES
from bluecrab.statistics.estimates import defined
from bluecrab.statistics.replicates import INTERVAL_LEVEL, Mean

Names = dict[str, Any]  # a row's procedure and operating model

_PERCENTILES = {"p05": 5, "p25": 25, "p50": 50, "p75": 75, "p95": 95}
_RUN_COLUMNS = [field.name for field in dataclasses.fields(RunYear) if field.name in COLUMNS]


def merge(case: Case[ManagementRequest], pieces: PieceOutputs) -> ManagementResult:
    request, survey = case.request, setting.survey_so_far(case)
    year, worlds = survey[-1].year, plan.worlds(request)
    result = ManagementResult(
        answer="",
        assumptions=list(words.assumptions(request, survey)),
        warnings=setting.temperatures(case, year, request.years).warnings,
        provenance=case.provenance,
        interval_level=INTERVAL_LEVEL,
        tradeoffs=[],
        performance=[],
        differences=[],
        projections=[],
        kobe=[],
        runs=[],
        replicates=[],
        operating_models=[_described(name, world, survey) for name, world in worlds.items()],
        **common_fields(request, survey),
    )
    trials = _trials(pieces, request.replicates)
    for world in worlds:
        first, means = None, {}
        for procedure in request.procedures:
            metrics, histories = next(trials)
            names = {"procedure": procedure.name, "operating_model": world}
            result.performance += _performance(names, metrics)
            if first is None:
                first = metrics
            else:
                result.differences += _performance(names, metrics - first)
            result.projections += _projections(names, year, histories)
            result.kobe += _kobe(names, year, histories, request.reference_points)
            result.runs += _runs(names, year, histories[: request.single_runs])
            if request.include_replicates:
                result.replicates += _replicates(names, metrics)
            means[procedure.name] = metrics.mean(axis=0)
        result.tradeoffs += _tradeoffs(world, means)
    result.answer = words.answer(request, result)
    result.warnings += words.warnings(request, survey, result)
    return result


def _trials(pieces: PieceOutputs, replicates: int) -> Iterator[tuple[Floats, Floats]]:
    """Metrics, [replicate, period, metric], and histories, [replicate, year, column]."""
    metrics: list[Floats] = []
    histories: list[Floats] = []
    for piece in pieces:
        kept = iter(piece["histories"])
        for scores in piece["metrics"]:
            histories += itertools.islice(kept, len(metrics) < plan.MOST_PROJECTED)
            metrics.append(scores)
            if len(metrics) == replicates:
                yield np.array(metrics), np.array(histories)
                metrics, histories = [], []


def _performance(names: Names, metrics: Floats) -> Iterator[Performance]:
    for period, metric in np.ndindex(metrics.shape[1:]):
        mean = Mean.of(metrics[:, period, metric])
        yield Performance(
            **names,
            period=PERIODS[period],
            metric=METRICS[metric],
            mean=mean.value,
            standard_error=mean.standard_error,
            low=mean.low,
            high=mean.high,
        )


def _tradeoffs(world: str, means: dict[str, Floats]) -> Iterator[Tradeoff]:
    shown = ("catch_million_lb", "probability_below_threshold", "adult_females_millions")
    columns = [METRICS.index(metric) for metric in shown]
    for period, name in enumerate(PERIODS):
        catch, risk, females = np.array([each[period, columns] for each in means.values()]).T
        for index, procedure in enumerate(means):
            as_good = (catch >= catch[index]) & (risk <= risk[index])
            better = (catch > catch[index]) | (risk < risk[index])
            yield Tradeoff(
                procedure=procedure,
                operating_model=world,
                period=name,
                catch_million_lb=catch[index],
                probability_below_threshold=risk[index],
                adult_females_millions=females[index],
                is_unbeaten=not np.any(as_good & better),
            )


def _projections(names: Names, first_year: int, histories: Floats) -> Iterator[Projection]:
    for quantity in QUANTITIES:
        for turn, values in enumerate(histories[:, :, COLUMNS.index(quantity)].T):
            if len(values := values[~np.isnan(values)]):
                percentiles = np.percentile(values, list(_PERCENTILES.values()))
                yield Projection(
                    **names,
                    year=first_year + turn,
                    quantity=quantity,
                    mean=values.mean(),
                    **dict(zip(_PERCENTILES, percentiles, strict=True)),
                )


def _kobe(
    names: Names, first_year: int, histories: Floats, points: ReferencePoints
) -> Iterator[KobePoint]:
    for turn in range(histories.shape[1] - 1):
        counts = histories[:, turn, COLUMNS.index("counted_females_millions")]
        exploitation = np.nan_to_num(histories[:, turn, COLUMNS.index("female_exploitation")])
        over_target = float(np.median(exploitation)) / (points.target_exploitation or np.nan)
        yield KobePoint(
            **names,
            year=first_year + turn,
            females_over_target=defined(float(np.median(counts)) / points.target_females_millions),
            exploitation_over_target=defined(over_target),
            probability_below_threshold=(counts < points.threshold_females_millions).mean(),
            probability_overfishing=(exploitation > points.threshold_exploitation).mean(),
        )


def _runs(names: Names, first_year: int, histories: Floats) -> Iterator[RunYear]:
    for replicate, turn in np.ndindex(histories.shape[:2]):
        values = dict(zip(COLUMNS, histories[replicate, turn].tolist(), strict=True))
        shown: dict[str, Any] = {name: defined(values[name]) for name in _RUN_COLUMNS}
        yield RunYear(**names, replicate=replicate + 1, year=first_year + turn, **shown)


def _replicates(names: Names, metrics: Floats) -> Iterator[ReplicateValue]:
    for (replicate, period, metric), value in np.ndenumerate(metrics):
        yield ReplicateValue(
            **names,
            period=PERIODS[period],
            replicate=replicate + 1,
            metric=METRICS[metric],
            value=defined(value),
        )


def _described(name: str, world: World, survey: Sequence[SurveyYear]) -> OperatingModelUsed:
    juveniles, spawners = plan.mean_counts(world, survey)
    return OperatingModelUsed(
        operating_model=name,
        natural_mortality=world.biology.natural_mortality,
        molt_speed=world.biology.molt_speed,
        recruitment_form=world.recruitment_form,
        mean_juveniles_millions=juveniles,
        mean_spawners_millions=spawners,
        warming_c_per_decade=world.warming_c_per_decade,
        mate_choice=world.mate_choice,
        sperm_needed_per_egg=world.sperm_needed_per_egg,
        male_effort=world.bay.male_effort,
    )
