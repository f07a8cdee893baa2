"""Finds the best tactic, alone and over a grid of survivals, and tells what it is."""

import itertools
from collections.abc import Iterator
from dataclasses import fields

import numpy as np

from api_schemas.studies.life_history import (
    GridOptimum,
    Instar,
    LifeHistoryRequest,
    LifeHistoryResult,
    Optimum,
    Settlement,
    Tactic,
)
from api_schemas.studies.life_history_species import (
    CancerPagurus,
    CarcinusMaenas,
    HyasCoarctatus,
    InachusDorsettensis,
    SpiderCrab,
)
from bluecrab.arrays import Floats
from bluecrab.execution.pieces import Piece, PieceOutput, PieceOutputs, packed_rows, unpacked_rows
from bluecrab.inputs.case import Case
from bluecrab.studies.life_history.molting_adults import (
    MoltingAdultLives,
    anecdysis_batches_hatched,
)
from bluecrab.studies.life_history.spider_crabs import SpiderCrabLives, larval_days
from bluecrab.studies.life_history.tactics import Survival, Tactics

Lives = MoltingAdultLives | SpiderCrabLives

ASSUMPTIONS = [
    "The best tactic hatches the most eggs in a lifetime: an early egg is worth no more than a "
    "late one, and nothing depends on density.",
    "Eggs cost a female time and risk, but not growth.",
    "The survivals were not measured, and growth is extrapolated, so the best tactic can reach "
    "sizes never seen at sea.",
    "These are European crabs, not the blue crab.",
]


def run_piece(case: Case[LifeHistoryRequest], piece: Piece) -> PieceOutput:
    """The best tactic at its share of the grid's points."""
    return {"grid": packed_rows(_grid(case.request, case.once(_lives), piece))}


def finish(case: Case[LifeHistoryRequest], outputs: PieceOutputs) -> LifeHistoryResult:
    """Find the instars at which the case's species should mature and stop molting.

    A later maturity makes a larger female with more eggs, but she may die first. Every possible
    pair of instars is tried, as in Bryant (1991), and the best is the one with the most eggs over a
    lifetime. If the request has a grid of survival rates, the search is repeated at each point.

    Returns:
        The best tactic and the life that it gives, the lifetime eggs of every tactic, and the best
        tactic at each point of the grid.
    """
    request, lives = case.request, case.once(_lives)
    tactics, optimum = _search(
        request, lives, request.molt_survival, request.intermolt_survival_days
    )
    grid = unpacked_rows(GridOptimum, (each["grid"] for each in outputs))
    eggs = tactics.lifetime_eggs
    return LifeHistoryResult(
        answer=_answer(request, optimum),
        assumptions=ASSUMPTIONS,
        warnings=list(_warnings(request, tactics, optimum, grid)),
        provenance=case.provenance,
        optimum=optimum,
        instars=_instars(tactics, optimum) if optimum else [],
        surface=[
            Tactic(first_mature_instar=row + 1, penultimate_instar=n, lifetime_eggs=eggs[row, n])
            for row, n in np.argwhere(tactics.is_possible).tolist()
        ],
        grid=grid,
        settlement=_settlement(request.crab) if isinstance(request.crab, HyasCoarctatus) else [],
    )


def _lives(case: Case[LifeHistoryRequest]) -> Lives:
    request, crab = case.request, case.request.crab
    if isinstance(crab, CarcinusMaenas | CancerPagurus):
        return MoltingAdultLives(crab, request.batches)
    assert isinstance(crab, HyasCoarctatus | InachusDorsettensis)
    survival_days = [
        request.intermolt_survival_days,
        *request.intermolt_survival_days_by_instar,
        *(request.grid.intermolt_survival_days if request.grid else []),
    ]
    return SpiderCrabLives(crab, max(survival_days) / request.terminal_mortality_factor)


def _search(
    request: LifeHistoryRequest, lives: Lives, molt_survival: float, survival_days: float
) -> tuple[Tactics, Optimum | None]:
    def by_instar(first: list[float], rest: float) -> Floats:
        return np.array((first + [rest] * lives.instar_count)[: lives.instar_count], float)

    days = by_instar(request.intermolt_survival_days_by_instar, survival_days)
    survival = Survival(
        at_molt=by_instar(request.molt_survival_by_instar, molt_survival),
        days=days,
        terminal_days=days / request.terminal_mortality_factor,
    )
    tactics = lives.tactics(survival)
    best = tactics.best()
    return tactics, best and _optimum(lives, tactics, survival, *best)


def _optimum(lives: Lives, tactics: Tactics, survival: Survival, p: int, n: int) -> Optimum:
    life, entering = tactics.life(p, n)
    reach_molt = entering[:n] * np.exp(-life.duration_days[:n] / survival.days[:n])
    die_at_molt = float(np.sum(reach_molt * (1 - survival.at_molt[:n])))
    as_listed = None
    if isinstance(crab := lives.crab, CarcinusMaenas):  # appendix 3, SOURCESM
        risk = crab.incubation_days / survival.terminal_days
        counted = anecdysis_batches_hatched(risk, crab.terminal_batches)[n]
        deaths = 1 - entering[n] + entering[n] * counted
        as_listed = die_at_molt / deaths if deaths else None
    return Optimum(
        first_mature_instar=p,
        penultimate_instar=n,
        lifetime_eggs=tactics.lifetime_eggs[p - 1, n],
        lifetime_days=life.duration_days.sum(),  # equation 4
        juvenile_days=life.duration_days[: p - 1].sum(),
        lifetime_batches=life.batches.sum(),
        maturity_size_mm=life.size_mm[p - 1],
        final_size_mm=life.size_mm[n],
        precocity=p / (n + 1),
        molt_death_share=die_at_molt,
        molt_death_share_listing=as_listed,
        on_search_limit=n + 1 == lives.instar_count,
        penultimate_within_1_percent=tactics.smallest_penultimate(0.99),
        penultimate_within_5_percent=tactics.smallest_penultimate(0.95),
    )


def _grid(request: LifeHistoryRequest, lives: Lives, piece: Piece) -> Iterator[GridOptimum]:
    if request.grid is None:
        return
    pairs = [*itertools.product(request.grid.molt_survival, request.grid.intermolt_survival_days)]
    for molt_survival, days in (pairs[at] for at in piece.share(len(pairs))):
        _, optimum = _search(request, lives, molt_survival, days)
        cells = {field.name: getattr(optimum, field.name, None) for field in fields(GridOptimum)}
        cells |= {"molt_survival": molt_survival, "intermolt_survival_days": days}
        cells["lifetime_eggs"] = optimum.lifetime_eggs if optimum else 0
        yield GridOptimum(**cells)  # type: ignore[arg-type]


def _instars(tactics: Tactics, optimum: Optimum) -> list[Instar]:
    p, n = optimum.first_mature_instar, optimum.penultimate_instar
    life, entering = tactics.life(p, n)
    stages = ["juvenile"] * (p - 1) + ["mature"] * (n + 1 - p) + ["terminal"]
    return [
        Instar(
            instar=at + 1,
            stage=stage,
            size_mm=life.size_mm[at],
            start_age_days=life.duration_days[:at].sum(),
            duration_days=life.duration_days[at],
            survival=entering[at],
            batches=life.batches[at],
            eggs=entering[at] * life.eggs[at],
        )
        for at, stage in enumerate(stages)
    ]


def _settlement(crab: HyasCoarctatus) -> list[Settlement]:
    durations = [larval_days(crab, day) for day in crab.hatching_days]
    year = crab.temperature.year_days
    return [
        Settlement(hatching_day=day, larval_days=days, settlement_day=(day + days) % year)
        for day, days in zip(crab.hatching_days, durations, strict=True)
    ]


def _answer(request: LifeHistoryRequest, optimum: Optimum | None) -> str:
    name = request.species.replace("-", " ").capitalize()
    if optimum is None:
        return f"No tactic lets {name} hatch any eggs with these parameters."
    eggs = optimum.lifetime_eggs
    answer = (
        f"{name} hatches the most eggs, {eggs:{',.0f' if 100 <= eggs < 1e12 else '.3g'}} for each "
        f"crab that settles, by maturing in instar {optimum.first_mature_instar} and molting for "
        f"the last time after instar {optimum.penultimate_instar}"
        f"{', the limit of the search' if optimum.on_search_limit else ''}."
    )
    if optimum.penultimate_within_1_percent < optimum.penultimate_instar:
        answer += f" Stopping after instar {optimum.penultimate_within_1_percent} loses under 1%."
    return answer


def _warnings(
    request: LifeHistoryRequest, tactics: Tactics, optimum: Optimum | None, grid: list[GridOptimum]
) -> Iterator[str]:
    if optimum and optimum.on_search_limit:
        yield "The optimum is on the search limit, so the true one may lie beyond it."
    elif optimum and tactics.lifetime_eggs[:, -1].max() >= (1 - 1e-12) * optimum.lifetime_eggs:
        yield (
            "Molting up to the search limit hatches as many eggs, to twelve digits, so rounding "
            "chose the penultimate instar. Read penultimate_within_1_percent instead."
        )
    if on_limit := sum(bool(point.on_search_limit) for point in grid):
        yield f"In the grid, {on_limit:,} of {len(grid):,} optima are on the search limit."
    if isinstance(crab := request.crab, SpiderCrab):
        batches = [each.lifetime_batches for each in (optimum, *grid) if each]
        if crab.most_batches in batches:
            yield f"Laying was stopped at most_batches ({crab.most_batches}), not by the cut-off."
        entering = tactics.entering
        if optimum and not optimum.on_search_limit:
            after = optimum.first_mature_instar
            if entering[after] <= crab.survival_cutoff:
                yield (
                    "A crab that matures any later falls below survival_cutoff before it lays, "
                    "so the cut-off may have chosen this optimum."
                )
