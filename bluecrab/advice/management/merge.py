"""Joins the pieces into tables, holding one procedure's replicates at a time."""

import itertools
import math
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from api_schemas.advice.management import (
    KobePoint,
    ManagementRequest,
    ManagementResult,
    OperatingModelUsed,
    Performance,
    Projection,
    ReplicateValue,
    RunYear,
    StepShare,
    Tradeoff,
)
from api_schemas.advice.operating_models import World
from api_schemas.advice.procedures import Procedure
from api_schemas.advice.reference_points import FemalePoints
from api_schemas.advice.tuning import TunedValue
from bluecrab.advice.management import (
    answer,
    explanation,
    preparation,
    rebuilding,
    simulate,
    sizing,
    standings,
    tuning,
)
from bluecrab.advice.management.history import COLUMNS, RUN_COLUMNS, by_draw, is_over, is_under
from bluecrab.advice.management.operating_model import Study
from bluecrab.advice.management.preparation import METRICS, PERIODS, QUANTITIES
from bluecrab.advice.words import notes
from bluecrab.arrays import Floats
from bluecrab.execution.pieces import PieceOutput, PieceOutputs
from bluecrab.inputs.case import Case
from bluecrab.statistics.estimates import defined
from bluecrab.statistics.replicates import INTERVAL_LEVEL, Mean

Names = dict[str, Any]  # a row's procedure and operating model

_PERCENTILES = {"p05": 5, "p25": 25, "p50": 50, "p75": 75, "p95": 95}


class _Trial(NamedTuple):
    """One procedure under one operating model."""

    metrics: Floats  # [replicate, period, metric]
    histories: Floats  # [replicate, January, column]
    steps: Floats  # [replicate, step]


def merge(case: Case[ManagementRequest], outputs: PieceOutputs) -> ManagementResult:
    """Sum up each procedure under each operating model, and pair it with the first procedure."""
    request, study, pieces = case.request, case.once(Study.of), iter(outputs)
    year, worlds = study.basis.year, preparation.worlds(request)
    aims, (searches, unfished) = preparation.aims(request), _searched(case, pieces)
    result = ManagementResult(
        answer="",
        assumptions=list(explanation.assumptions(study, searches)),
        warnings=[],
        provenance=case.provenance,
        interval_level=INTERVAL_LEVEL,
        tradeoffs=[],
        performance=[],
        differences=[],
        tuning=[row for each in searches for row in _tuning(study, each, list(worlds))],
        rebuilding_plans=[
            rebuilding.plan_of(study, each, each.tune.rebuild, unfished)
            for each in searches
            if each.tune.rebuild
        ],
        rebuilding=[],
        rebuilding_by_year=[],
        steps=[],
        projections=[],
        kobe=[],
        runs=[],
        replicates=[],
        operating_models=[],
        survey=notes.survey_counts(study.basis.survey),
        **notes.common_fields(study.basis),
    )
    draws = len(study.start.life)
    described: list[Floats] = []
    trials, unsolved = _trials(pieces, request.replicates, described), set()
    for world in worlds:
        first, means = None, {}
        todays = next(trials).histories if aims else np.zeros(0)
        for procedure in request.procedures:
            metrics, histories, steps = next(trials)
            names = {"procedure": procedure.name, "operating_model": world}
            result.performance += _performance(names, metrics, draws, are_differences=False)
            if first is None:
                first = metrics
            else:
                result.differences += _performance(
                    names, metrics - first, draws, are_differences=True
                )
            if aims:
                rebuilding.add_rows(result, study, names, aims[procedure.name], histories, todays)
            result.steps += _steps(names, procedure, steps, draws)
            result.projections += _projections(names, year, histories)
            result.kobe += _kobe(names, year, histories, request.reference_points)
            result.runs += _runs(names, year, histories[: request.single_runs])
            if request.include_replicates:
                result.replicates += _replicates(names, metrics)
            if np.nansum(histories[:, :, COLUMNS.index("is_unsolved")]):
                unsolved.add(procedure.name)
            means[procedure.name] = metrics.mean(axis=0)
        result.tradeoffs += _tradeoffs(world, means)
    result.operating_models += map(_described, worlds, worlds.values(), described)
    unsafe = answer.unsafe_world(study, result)
    scores = simulate.unfished_scores(case, unsafe) if unsafe else None
    result.answer = answer.answer(study, result, scores)
    result.warnings += explanation.warnings(study, result, searches, sorted(unsolved))
    return result


def _searched(
    case: Case[ManagementRequest], pieces: Iterator[PieceOutput]
) -> tuple[list[tuning.Search], Floats]:
    """The searches, and any females with no fishing, by operating model, replicate and January."""
    *earlier, _ = case.once(sizing.rounds)
    last = sizing.last_searched(earlier)
    outputs = list(itertools.islice(pieces, last.start, sum(each.pieces for each in earlier)))
    tried, unfished = (
        [x for each in outputs for x in each.get(k, ())] for k in ("tried", "unfished")
    )
    by_world = np.split(np.array(unfished), len(case.request.operating_models))
    return tuning.searches(case.request, tried), np.array(by_world)


def _trials(
    pieces: Iterator[PieceOutput], replicates: int, described: list[Floats]
) -> Iterator[_Trial]:
    """It adds each operating model's figures to `described`, as they come."""
    parts, count = list[_Trial](), 0
    for piece in pieces:
        described += list(piece["worlds"])
        metrics, histories, steps = (piece[name] for name in _Trial._fields)
        while more := min(len(metrics), replicates - count):
            kept = min(more, max(preparation.MOST_PROJECTED - count, 0))
            parts.append(_Trial(metrics[:more], histories[:kept], steps[:more]))
            metrics, histories, steps = metrics[more:], histories[kept:], steps[more:]
            if (count := count + more) == replicates:
                yield _Trial(
                    *(np.concatenate([x for x in y if len(x)]) for y in zip(*parts, strict=True))
                )
                parts, count = [], 0


def _performance(
    names: Names, metrics: Floats, draws: int, *, are_differences: bool
) -> Iterator[Performance]:
    for period, metric in np.ndindex(metrics.shape[1:]):
        values, name = by_draw(metrics[:, period, metric], draws), METRICS[metric]
        is_share = name.startswith("probability") or name == "fertilised_share"
        if are_differences:
            mean = Mean.of(values).within(-1, 1) if is_share else Mean.of(values)
        else:
            mean = Mean.of_shares(values) if is_share else Mean.of(values).within(0, np.inf)
        yield Performance(
            **names,
            period=PERIODS[period],
            metric=name,
            mean=mean.value,
            standard_error=mean.standard_error,
            low=mean.low,
            high=mean.high,
        )


def _steps(names: Names, procedure: Procedure, shares: Floats, draws: int) -> Iterator[StepShare]:
    for step in range(len(procedure.steps or [])):
        mean = Mean.of_shares(by_draw(shares[:, step], draws))
        yield StepShare(
            **names, step=step + 1, share_of_seasons=mean.value or 0, low=mean.low, high=mean.high
        )


def _tuning(study: Study, search: tuning.Search, worlds: Sequence[str]) -> Iterator[TunedValue]:
    for each in search.tried:
        yield TunedValue(
            procedure=search.procedure.name,
            value=each.value,
            catch_million_lb=each.catch_million_lb,
            probability_below_threshold=defined(each.risk),
            is_chosen=search.is_met and each is search.best,
            field=search.tune.vary,
            worst_operating_model=worlds[each.worst_world],
            probability_overfishing=defined(each.overfishing),
            probability_rebuilt=defined(each.rebuilt),
            day=standings.day_found(study, search.procedure, each.value),
        )


def _tradeoffs(world: str, means: dict[str, Floats]) -> Iterator[Tradeoff]:
    risks = "probability_below_threshold", "probability_below_record_low"
    shown = ("catch_million_lb", *risks, "adult_females_millions")
    columns = [METRICS.index(metric) for metric in shown]
    for period, name in enumerate(PERIODS):
        catch, below, lowest, females = np.array([x[period, columns] for x in means.values()]).T
        risk = np.where(np.isnan(below), lowest, below)
        for index, procedure in enumerate(means):
            as_good = (catch >= catch[index]) & (risk <= risk[index])
            better = (catch > catch[index]) | (risk < risk[index])
            yield Tradeoff(
                procedure=procedure,
                operating_model=world,
                period=name,
                catch_million_lb=catch[index],
                probability_below_threshold=defined(below[index]),
                probability_below_record_low=lowest[index],
                adult_females_millions=females[index],
                is_unbeaten=not np.any(as_good & better),
            )


def _projections(names: Names, first_year: int, histories: Floats) -> Iterator[Projection]:
    levels = list(_PERCENTILES.values())
    for quantity in QUANTITIES:
        values = histories[:, :, COLUMNS.index(quantity)]
        by_year = np.vstack([values.mean(axis=0), np.percentile(values, levels, axis=0)]).T
        for turn in np.flatnonzero(~np.isnan(values).all(axis=0)).tolist():
            mean, *percentiles = by_year[turn].tolist()
            if math.isnan(mean):
                known = values[~np.isnan(values[:, turn]), turn]
                mean, percentiles = known.mean(), np.percentile(known, levels).tolist()
            yield Projection(
                **names,
                year=first_year + turn,
                quantity=quantity,
                mean=mean,
                **dict(zip(_PERCENTILES, percentiles, strict=True)),
            )


def _kobe(
    names: Names, first_year: int, histories: Floats, points: FemalePoints
) -> Iterator[KobePoint]:
    counts = histories[:, :-1, COLUMNS.index("judged_females")]
    exploitation = np.nan_to_num(histories[:, :-1, COLUMNS.index("female_exploitation")])
    by_year = [
        np.median(counts, axis=0) / (points.target_females_millions or np.nan),
        np.median(exploitation, axis=0) / (points.target_exploitation or np.nan),
        is_under(counts, points.threshold_females_millions).mean(axis=0),
        is_over(exploitation, points.threshold_exploitation).mean(axis=0),
    ]
    for turn, (females, taken, below, overfishing) in enumerate(np.transpose(by_year).tolist()):
        yield KobePoint(
            **names,
            year=first_year + turn,
            females_over_target=defined(females),
            exploitation_over_target=defined(taken),
            probability_below_threshold=defined(below),
            probability_overfishing=defined(overfishing),
        )


def _runs(names: Names, first_year: int, histories: Floats) -> Iterator[RunYear]:
    for replicate, turn in np.ndindex(histories.shape[:2]):
        values = dict(zip(COLUMNS, histories[replicate, turn].tolist(), strict=True))
        shown: dict[str, Any] = {name: defined(values[name]) for name in RUN_COLUMNS}
        shown["step"] = shown["step"] and int(shown["step"])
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


def _described(name: str, world: World, figures: Floats) -> OperatingModelUsed:
    mortality, molt_speed, juveniles, long_term, spawners = figures.tolist()
    return OperatingModelUsed(
        operating_model=name,
        natural_mortality=mortality,
        molt_speed=molt_speed,
        recruitment_form=world.recruitment_form,
        mean_juveniles_millions=juveniles,
        first_juveniles_millions=juveniles,
        long_term_juveniles_millions=long_term,
        mean_spawners_millions=spawners,
        warming_c_per_decade=world.warming_c_per_decade,
        mate_choice=world.mate_choice,
        sperm_needed_per_egg=world.sperm_needed_per_egg,
        male_effort=world.bay.male_effort,
    )
