"""Bryant's (1991) best instars at which to mature and to stop molting."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from api_schemas.base import Request, Result, Schema, column, parameter, refuse, refuse_repeats, row
from api_schemas.life_history_species import (
    MOST_INSTARS,
    CancerPagurus,
    CarcinusMaenas,
    HyasCoarctatus,
    InachusDorsettensis,
    Species,
    SpiderCrab,
)

_BRYANT = "Bryant 1991, section 5.2.1"
_HIS_GRID = "Bryant 1991, appendix 3"

MoltSurvival = Annotated[float, Field(ge=0, le=1)]
SurvivalDays = Annotated[float, Field(ge=1, le=1e6)]


class SurvivalGrid(Schema):
    """Every pair of these is searched. `{}` is Bryant's 20 × 20."""

    molt_survival: list[MoltSurvival] = parameter(
        [step / 40 for step in range(19, 39)],
        "Values of ω.",
        unit="fraction",
        source=_HIS_GRID,
        min_length=1,
        max_length=100,
    )
    intermolt_survival_days: list[SurvivalDays] = parameter(
        [100.0 * step for step in range(1, 21)],
        "Values of ν.",
        unit="days",
        source=_HIS_GRID,
        min_length=1,
        max_length=100,
    )

    @model_validator(mode="after")
    def _nothing_twice(self) -> Self:
        for name, values in self:
            refuse_repeats(name, values)
        return self


class LifeHistoryRequest(Request):
    species: Literal[
        "carcinus-maenas", "cancer-pagurus", "hyas-coarctatus", "inachus-dorsettensis"
    ] = parameter("carcinus-maenas", "Its parameters are in the field of the same name.")
    molt_survival: float = parameter(
        0.9, "ω, the chance of surviving a molt.", unit="fraction", source=_BRYANT, ge=0, le=1
    )
    intermolt_survival_days: float = parameter(
        1000,
        "ν: the chance of surviving τ days between molts is exp(−τ/ν).",
        unit="days",
        source=_BRYANT,
        ge=1,
        le=1e6,
    )
    batches: int = parameter(
        1,
        "K, batches of eggs in each mature instar. Not for spider crabs, which lay until they die.",
        source=_BRYANT,
        ge=1,
        le=20,
    )
    molt_survival_by_instar: list[MoltSurvival] = parameter(
        [],
        "ω at the end of instars 1, 2 and so on. Later ones take `molt_survival`.",
        unit="fraction",
        max_length=MOST_INSTARS + 1,
    )
    intermolt_survival_days_by_instar: list[SurvivalDays] = parameter(
        [],
        "ν in instars 1, 2 and so on. Later ones take `intermolt_survival_days`.",
        unit="days",
        max_length=MOST_INSTARS + 1,
    )
    terminal_mortality_factor: float = parameter(
        1,
        "Multiplies mortality in the last instar. Bryant also tried 2.",
        source="Bryant 1991, section 5.4",
        ge=0.01,
        le=100,
    )
    grid: SurvivalGrid | None = parameter(
        None, "Also find the optimum over many `molt_survival` and `intermolt_survival_days`."
    )
    carcinus_maenas: CarcinusMaenas = parameter(CarcinusMaenas(), "The shore crab.")
    cancer_pagurus: CancerPagurus = parameter(CancerPagurus(), "The edible crab.")
    hyas_coarctatus: HyasCoarctatus = parameter(HyasCoarctatus(), "A spider crab.")
    inachus_dorsettensis: InachusDorsettensis = parameter(InachusDorsettensis(), "A spider crab.")

    @property
    def crab(self) -> Species:
        chosen: Species = getattr(self, self.species.replace("-", "_"))
        return chosen

    @model_validator(mode="after")
    def _nothing_is_ignored(self) -> Self:
        for name, part in self:
            is_unused = isinstance(part, Species) and part is not self.crab
            if is_unused and (changed := part.model_dump(exclude_defaults=True)):
                refuse(name, changed, f"left as it is while species is {self.species}")
        if isinstance(self.crab, SpiderCrab) and self.batches != 1:
            refuse("batches", self.batches, f"1 for {self.species}, which lays until it dies")
        return self


@row
class Optimum:
    """The tactic that hatches the most eggs. Of equal ones, that with the fewest molts."""

    first_mature_instar: int = column("p, the first instar that lays.")
    penultimate_instar: int = column("n, the instar that ends in the last molt.")
    lifetime_eggs: float = column("H, eggs hatched for each crab that settles.", unit="eggs")
    lifetime_days: float = column("From settling to the end of the last instar.", unit="days")
    juvenile_days: float = column("From settling to maturity.", unit="days")
    lifetime_batches: int = column("Batches of eggs laid by a crab that lives it all.")
    maturity_size_mm: float = column("Carapace size in instar p.", unit="mm")
    final_size_mm: float = column("Carapace size in instar n + 1.", unit="mm")
    precocity: float = column("p / (n + 1). At 1, only the last instar lays.")
    molt_death_share: float = column("The share of crabs that die at a molt.", unit="fraction")
    molt_death_share_listing: float | None = column(
        "The same by Bryant's program for Carcinus, which counts a crab that reaches the last "
        "instar once for each batch that she hatches.",
        unit="fraction",
    )
    on_search_limit: bool = column("If so, the true optimum may lie beyond.")
    penultimate_within_1_percent: int = column("The smallest n that gives 99% of these eggs.")
    penultimate_within_5_percent: int = column("The smallest n that gives 95% of them.")


@row
class Instar:
    instar: int = column("1 is the first after settling.")
    stage: str = column("juvenile, mature or terminal.")
    size_mm: float = column("Carapace width; length for spider crabs.", unit="mm")
    start_age_days: float = column("From settling.", unit="days")
    duration_days: float = column("Incubation included.", unit="days")
    survival: float = column("X, the share of settlers that enter it.", unit="fraction")
    batches: int = column("Batches of eggs laid in it.")
    eggs: float = column("E, eggs hatched in it for each crab that settles.", unit="eggs")


@row
class Tactic:
    first_mature_instar: int = column("p.")
    penultimate_instar: int = column("n.")
    lifetime_eggs: float = column("H(p, n).", unit="eggs")


@row
class GridOptimum:
    """Null where no tactic hatches any eggs."""

    molt_survival: float = column("ω.", unit="fraction")
    intermolt_survival_days: float = column("ν.", unit="days")
    first_mature_instar: int | None = column("p.")
    penultimate_instar: int | None = column("n.")
    lifetime_eggs: float = column("H.", unit="eggs")
    lifetime_days: float | None = column("From settling to the end.", unit="days")
    juvenile_days: float | None = column("From settling to maturity.", unit="days")
    lifetime_batches: int | None = column("Batches of eggs.")
    precocity: float | None = column("p / (n + 1).")
    molt_death_share: float | None = column("Deaths at a molt.", unit="fraction")
    on_search_limit: bool | None = column("If so, the true optimum may lie beyond.")


@row
class Settlement:
    hatching_day: float = column("Day of the year.")
    larval_days: float = column("From hatching to settling.", unit="days")
    settlement_day: float = column("Day of the year.")


class LifeHistoryResult(Result):
    optimum: Optimum | None = column("Null where no tactic hatches any eggs.")
    instars: list[Instar] = column("The life of a crab that follows the best tactic.")
    surface: list[Tactic] = column("Every tactic that was searched.")
    grid: list[GridOptimum] = column("The best tactic for each pair of survivals in `grid`.")
    settlement: list[Settlement] = column("When the larvae of Hyas settle.")
