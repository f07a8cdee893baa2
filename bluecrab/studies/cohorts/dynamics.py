"""Hester's equations 14-27: each hatch followed month by month, then laid on the calendar."""

from dataclasses import dataclass

import numpy as np

from api_schemas.studies.cohorts import (
    SECOND_SPAWNING_AGE_MONTHS,
    SPAWNING_AGE_MONTHS,
    Cohort,
    CohortsRequest,
)
from bluecrab.arrays import Floats

MAY, AUGUST = 5, 8
GENERATION_YEARS = SPAWNING_AGE_MONTHS // 12


@dataclass(frozen=True)
class LifeSchedule:
    """The life of any hatch of one cohort."""

    hatch_month: int
    maturity_age: int
    last_age: int
    mortality: Floats
    """In the month that ends at each age, from age 0."""

    def survival(self, from_age: int, to_age: int) -> float:
        return float(np.exp(-self.mortality[from_age + 1 : to_age + 1].sum()))


@dataclass(frozen=True)
class CohortHistory:
    """One cohort. The arrays but `spawners` have a row a year and a column a month."""

    schedule: LifeSchedule
    spawners: Floats
    abundance: Floats
    summed_ages: Floats
    catch: Floats


def simulate(
    request: CohortsRequest, may_forcing: Floats, august_forcing: Floats
) -> tuple[CohortHistory, CohortHistory]:
    """Nothing limits growth, so numbers may overflow: the caller must allow for that."""
    may = _schedule(request, request.may, MAY, SECOND_SPAWNING_AGE_MONTHS)
    august = _schedule(request, request.august, AUGUST, SPAWNING_AGE_MONTHS)
    spawn_again = may.survival(SPAWNING_AGE_MONTHS, SECOND_SPAWNING_AGE_MONTHS)

    august_founders = request.august.first_spawners
    if request.august_spawners_include_may:
        august_founders = max(august_founders - request.may.first_spawners * spawn_again, 0)

    # Only May crabs spawn in May (15A), and both cohorts spawn in August (15B).
    may_history = _follow(
        request, may, request.may.first_spawners, np.zeros(request.years), may_forcing
    )
    second_spawners = _floored(may_history.spawners * spawn_again, request)
    return may_history, _follow(request, august, august_founders, second_spawners, august_forcing)


def _schedule(
    request: CohortsRequest, cohort: Cohort, hatch_month: int, last_spawning_age: int
) -> LifeSchedule:
    last_age = last_spawning_age if request.die_after_spawning else cohort.last_age_months
    age = np.arange(last_age + 1)
    mortality = np.where(
        age <= SPAWNING_AGE_MONTHS,
        cohort.mortality_before_spawning,
        cohort.mortality_after_spawning,
    ).astype(float)
    if request.adult_mortality is not None:
        mortality[:] = request.adult_mortality
    mortality[age <= cohort.maturity_age_months] = cohort.juvenile_mortality
    return LifeSchedule(hatch_month, cohort.maturity_age_months, last_age, mortality)


def _follow(
    request: CohortsRequest,
    schedule: LifeSchedule,
    founders: float,
    other_spawners: Floats,
    forcing: Floats,
) -> CohortHistory:
    years, to_spawning = request.years, schedule.survival(0, SPAWNING_AGE_MONTHS)
    spawners, eggs = np.zeros(years), np.zeros(years)
    for year in range(years):
        is_founded = year < GENERATION_YEARS
        own = founders if is_founded else eggs[year - GENERATION_YEARS] * to_spawning
        spawners[year] = (0 if own < request.smallest_number else own) + other_spawners[year]
        eggs[year] = request.eggs_per_spawning * spawners[year] * forcing[year]  # 14, 15, 32

    # Equations 16-19. The founders stand for the two hatches before year 1, from spawning on.
    def alive_at(age: int) -> Floats:
        founded = founders * schedule.survival(SPAWNING_AGE_MONTHS, age)
        before = np.full(GENERATION_YEARS, founded if age >= SPAWNING_AGE_MONTHS else 0.0)
        return _floored(np.concatenate([before, eggs * schedule.survival(0, age)]), request)

    abundance, summed_ages, catch = np.zeros((3, years, 12))
    for age in range(schedule.maturity_age, schedule.last_age + 1):
        years_later, month = divmod(schedule.hatch_month - 1 + age, 12)
        alive = alive_at(age)
        by_year = _by_calendar_year(alive, years_later)
        abundance[:, month] += by_year  # 24, 25
        summed_ages[:, month] += age * by_year  # 26, 27
        if age > schedule.maturity_age:
            exposed = alive_at(age - 1)
            if request.catch_equation == "listing":
                exposed = np.where(exposed == 0, 0, alive)
            caught = request.fishing_share * -np.expm1(-schedule.mortality[age]) * exposed  # 20, 21
            catch[:, month] += _by_calendar_year(_floored(caught, request), years_later)
    return CohortHistory(schedule, spawners, abundance, summed_ages, catch)


def _by_calendar_year(by_hatch: Floats, years_later: int) -> Floats:
    """`by_hatch` starts with the founders, two years before the calendar does."""
    return np.pad(by_hatch, (years_later, 0))[GENERATION_YEARS : len(by_hatch)]


def _floored(crabs: Floats, request: CohortsRequest) -> Floats:
    return np.where(crabs < request.smallest_number, 0, crabs)
