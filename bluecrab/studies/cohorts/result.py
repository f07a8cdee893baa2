"""Runs the two cohorts and tells what became of them."""

import numpy as np

from api_schemas.studies.cohorts import (
    SPAWNING_AGE_MONTHS,
    CohortMonth,
    CohortsRequest,
    CohortsResult,
    CohortSummary,
    CohortYear,
)
from bluecrab.arrays import Floats
from bluecrab.inputs.case import Case
from bluecrab.statistics.rows import rows_from
from bluecrab.studies.cohorts.dynamics import CohortHistory, simulate
from bluecrab.studies.cohorts.forcing import hatch_factors

ASSUMPTIONS = [
    "Females only, hatched at the end of May or of August, and first spawning at 24 months.",
    "Nothing depends on density, so a cohort grows or dies out unless its rates balance exactly.",
    "The default rates were chosen to balance, not measured, and the first spawners are assumed: "
    "shares and trends mean more than numbers of crabs.",
    "Forcing changes only the size of a hatch.",
    "The first spawners are counted from their spawning on, so the first years are incomplete.",
]


# A stock that grows for centuries passes the largest float. It is reported as null.
@np.errstate(over="ignore", invalid="ignore")
def run(case: Case[CohortsRequest]) -> CohortsResult:
    """Follow the May and August cohorts through the case's years of wind and fishing.

    Each hatch is scaled by that year's wind factor and then followed month by month, through
    natural death and fishing, to the eggs that it lays. Nothing is fitted: the rates are the
    request's, and Hester's (1983) by default.

    Returns:
        A summary of each cohort, with whether it replaces itself, the catches by year and the stock
        by month. `may_share` is May's part of the last year's catch, or None if nothing was caught.
    """
    request = case.request
    may_forcing, may_notes = hatch_factors(request.forcing.may, request.years)
    august_forcing, august_notes = hatch_factors(request.forcing.august, request.years)
    may, august = simulate(request, may_forcing, august_forcing)

    annual = _annual(may, august, may_forcing, august_forcing)
    cohorts = [_summary("may", may, request), _summary("august", august, request)]
    last = annual[-1]
    share = (last.may_catch or 0) / last.total_catch if last.total_catch else None
    return CohortsResult(
        answer=_answer(last, share, cohorts),
        assumptions=ASSUMPTIONS,
        warnings=[
            *(f"May's forcing {note}." for note in may_notes),
            *(f"August's forcing {note}." for note in august_notes),
            *_warnings(request, annual),
        ],
        provenance=case.provenance,
        may_share=share,
        cohorts=cohorts,
        annual=annual,
        monthly=_monthly(may, august),
    )


def _annual(
    may: CohortHistory, august: CohortHistory, may_forcing: Floats, august_forcing: Floats
) -> list[CohortYear]:
    may_catch, august_catch = may.catch.sum(axis=1), august.catch.sum(axis=1)  # 22, 23
    return rows_from(
        CohortYear,
        year=np.arange(len(may_catch)) + 1,
        may_catch=may_catch,
        august_catch=august_catch,
        total_catch=may_catch + august_catch,
        may_spawners=may.spawners,
        august_spawners=august.spawners,
        may_forcing=may_forcing,
        august_forcing=august_forcing,
    )


def _monthly(may: CohortHistory, august: CohortHistory) -> list[CohortMonth]:
    abundance = may.abundance + august.abundance
    return rows_from(
        CohortMonth,
        year=np.arange(len(abundance))[:, None] + 1,
        month=np.arange(12) + 1,
        may_abundance=may.abundance,
        august_abundance=august.abundance,
        abundance=abundance,
        mean_age_months=(may.summed_ages + august.summed_ages) / abundance,
        may_catch=may.catch,
        august_catch=august.catch,
    )


def _summary(name: str, history: CohortHistory, request: CohortsRequest) -> CohortSummary:
    schedule = history.schedule
    fished = np.flatnonzero(~(history.catch.sum(axis=1) < 1))  # what overflowed is no smaller
    return CohortSummary(
        cohort=name,
        survival_to_maturity=schedule.survival(0, schedule.maturity_age),
        replacement=request.eggs_per_spawning * schedule.survival(0, SPAWNING_AGE_MONTHS),
        last_catch_year=int(fished[-1]) + 1 if len(fished) else None,
    )


def _answer(last: CohortYear, may_share: float | None, cohorts: list[CohortSummary]) -> str:
    if last.total_catch is None:
        return f"The stock grows without limit, and by year {last.year} is too large to count."
    if may_share is None or last.total_catch < 1:
        answer = f"Less than one crab is caught in year {last.year}."
    else:
        crabs = f"{last.total_catch:,.0f}" if last.total_catch < 1e12 else f"{last.total_catch:.3g}"
        answer = f"The catch in year {last.year} is {crabs} crabs, {may_share:.1%} hatched in May."
    ended = [
        f"year {each.last_catch_year} for the {each.cohort.title()} cohort"
        for each in cohorts
        if each.last_catch_year not in (None, last.year)
    ]
    return answer + (f" The last catch is in {' and '.join(ended)}." if ended else "")


def _warnings(request: CohortsRequest, annual: list[CohortYear]) -> list[str]:
    warnings = []
    if overflow := next((row.year for row in annual if row.total_catch is None), None):
        warnings.append(
            f"From year {overflow} the stock is too large to count (over 1e300), and its numbers "
            "are null. Nothing in this model limits growth."
        )
    first = annual[0].august_spawners or 0
    if request.august_spawners_include_may and first > 1.001 * request.august.first_spawners:
        warnings.append(
            f"The May crabs that spawn again, {first:.3g}, outnumber august.first_spawners, which "
            "counts them. To add them to it, set august_spawners_include_may to false."
        )
    if request.adult_mortality is not None and any(
        getattr(cohort, rate) != type(cohort).model_fields[rate].default
        for cohort in (request.may, request.august)
        for rate in ("mortality_before_spawning", "mortality_after_spawning")
    ):
        warnings.append("adult_mortality is used in place of the cohorts' own adult rates.")
    return warnings
