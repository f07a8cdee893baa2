"""Bryant's (1991) best instars at which to mature and to stop molting."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from api_schemas.base import Request, Result, Schema, column, parameter, refuse, refuse_repeats, row
from api_schemas.quantities import fraction
from api_schemas.studies.life_history_species import (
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
    """Survivals to search over, in every combination. Given empty (`{}`), Bryant's 20 × 20."""

    molt_survival: list[MoltSurvival] = parameter(
        [step / 40 for step in range(19, 39)],
        "The values to try for the chance of surviving a molt, ω.",
        unit="fraction",
        source=_HIS_GRID,
        min_length=1,
        max_length=100,
    )
    intermolt_survival_days: list[SurvivalDays] = parameter(
        [100.0 * step for step in range(1, 21)],
        "The values to try for ν, where the chance of surviving τ days between molts is exp(−τ/ν).",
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
    ] = parameter(
        "carcinus-maenas",
        "The species to model. Each species' parameters are in the field of the same name.",
    )
    molt_survival: float = fraction(
        0.9, "The chance of surviving a molt, Bryant's ω.", source=_BRYANT
    )
    intermolt_survival_days: float = parameter(
        1000,
        "Mean survival time between molts, Bryant's ν: the chance of surviving τ days is "
        "exp(−τ/ν).",
        unit="days",
        source=_BRYANT,
        ge=1,
        le=1e6,
    )
    batches: int = parameter(
        1,
        "The number of batches of eggs in each mature instar, Bryant's K. It does not apply to "
        "spider crabs, which lay until they die.",
        source=_BRYANT,
        ge=1,
        le=20,
    )
    molt_survival_by_instar: list[MoltSurvival] = parameter(
        [],
        "The chance of surviving the molt that ends instar 1, instar 2 and so on. Later instars "
        "take `molt_survival`.",
        unit="fraction",
        max_length=MOST_INSTARS + 1,
    )
    intermolt_survival_days_by_instar: list[SurvivalDays] = parameter(
        [],
        "Mean survival time between molts, ν, in instar 1, instar 2 and so on. Later instars take "
        "`intermolt_survival_days`.",
        unit="days",
        max_length=MOST_INSTARS + 1,
    )
    terminal_mortality_factor: float = parameter(
        1,
        "The factor by which mortality is multiplied in the last instar. Bryant also tried 2.",
        source="Bryant 1991, section 5.4",
        ge=0.01,
        le=100,
    )
    grid: SurvivalGrid | None = parameter(
        None,
        "Values of `molt_survival` and `intermolt_survival_days` over which to repeat the search "
        "for the best tactic.",
    )
    carcinus_maenas: CarcinusMaenas = parameter(
        CarcinusMaenas(), "Growth and fecundity of the shore crab, Carcinus maenas."
    )
    cancer_pagurus: CancerPagurus = parameter(
        CancerPagurus(), "Growth and fecundity of the edible crab, Cancer pagurus."
    )
    hyas_coarctatus: HyasCoarctatus = parameter(
        HyasCoarctatus(), "Growth and fecundity of the spider crab Hyas coarctatus."
    )
    inachus_dorsettensis: InachusDorsettensis = parameter(
        InachusDorsettensis(), "Growth and fecundity of the spider crab Inachus dorsettensis."
    )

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

    first_mature_instar: int = column("The first instar in which the female lays eggs, Bryant's p.")
    penultimate_instar: int = column("The instar that ends in the female's last molt, Bryant's n.")
    lifetime_eggs: float = column(
        "Expected lifetime eggs hatched for each female that settles, Bryant's H.", unit="eggs"
    )
    lifetime_days: float = column(
        "The time from settlement to the end of the last instar.", unit="days"
    )
    juvenile_days: float = column("The time from settlement to maturity.", unit="days")
    lifetime_batches: int = column(
        "Batches of eggs laid by a female that lives to the end of her last instar."
    )
    maturity_size_mm: float = column("Carapace size in the first instar that lays eggs.", unit="mm")
    final_size_mm: float = column("Carapace size in the last instar.", unit="mm")
    precocity: float = column(
        "The first mature instar divided by the last instar, p / (n + 1). At 1, only the last "
        "instar lays eggs."
    )
    molt_death_share: float = column("The share of crabs that die at a molt.", unit="fraction")
    molt_death_share_listing: float | None = column(
        "The share of crabs that die at a molt, as Bryant's program for Carcinus computes it: a "
        "crab that reaches the last instar counts once for each batch that she hatches.",
        unit="fraction",
    )
    on_search_limit: bool = column(
        "Whether the best tactic is at the edge of those searched, so that the true optimum may "
        "lie beyond."
    )
    penultimate_within_1_percent: int = column(
        "The earliest penultimate instar, n, that gives 99% of the best tactic's eggs."
    )
    penultimate_within_5_percent: int = column(
        "The earliest penultimate instar, n, that gives 95% of the best tactic's eggs."
    )


@row
class Instar:
    instar: int = column("The instar, where 1 is the first after settlement.")
    stage: str = column("The stage of life in this instar: juvenile, mature or terminal.")
    size_mm: float = column(
        "Carapace width in this instar, or carapace length for spider crabs.", unit="mm"
    )
    start_age_days: float = column(
        "The time from settlement to the start of this instar.", unit="days"
    )
    duration_days: float = column(
        "How long the instar lasts, including the incubation of its eggs.", unit="days"
    )
    survival: float = column(
        "The share of settlers that live to enter this instar, Bryant's X.", unit="fraction"
    )
    batches: int = column("The number of batches of eggs laid in this instar.")
    eggs: float = column(
        "Expected eggs hatched in this instar for each female that settles, Bryant's E.",
        unit="eggs",
    )


@row
class Tactic:
    first_mature_instar: int = column("The first instar in which the female lays eggs, Bryant's p.")
    penultimate_instar: int = column("The instar that ends in the female's last molt, Bryant's n.")
    lifetime_eggs: float = column(
        "Expected lifetime eggs hatched under this tactic for each female that settles, Bryant's "
        "H(p, n).",
        unit="eggs",
    )


@row
class GridOptimum:
    """Null where no tactic hatches any eggs."""

    molt_survival: float = column("The chance of surviving a molt, Bryant's ω.", unit="fraction")
    intermolt_survival_days: float = column(
        "Mean survival time between molts, Bryant's ν.", unit="days"
    )
    first_mature_instar: int | None = column(
        "The first instar in which the female lays eggs, Bryant's p."
    )
    penultimate_instar: int | None = column(
        "The instar that ends in the female's last molt, Bryant's n."
    )
    lifetime_eggs: float = column(
        "Expected lifetime eggs hatched under the best tactic for each female that settles, "
        "Bryant's H.",
        unit="eggs",
    )
    lifetime_days: float | None = column(
        "The time from settlement to the end of the last instar.", unit="days"
    )
    juvenile_days: float | None = column("The time from settlement to maturity.", unit="days")
    lifetime_batches: int | None = column(
        "Batches of eggs laid by a female that lives to the end of her last instar."
    )
    precocity: float | None = column(
        "The first mature instar divided by the last instar, p / (n + 1)."
    )
    molt_death_share: float | None = column(
        "The share of crabs that die at a molt.", unit="fraction"
    )
    on_search_limit: bool | None = column(
        "Whether the best tactic is at the edge of those searched, so that the true optimum may "
        "lie beyond."
    )


@row
class Settlement:
    hatching_day: float = column("The day of the year on which the larvae hatch.")
    larval_days: float = column("The time from hatching to settlement.", unit="days")
    settlement_day: float = column("The day of the year on which the larvae settle.")


class LifeHistoryResult(Result):
    optimum: Optimum | None = column(
        "The tactic that hatches the most eggs; null if no tactic hatches any."
    )
    instars: list[Instar] = column("The life of a crab that follows the best tactic.")
    surface: list[Tactic] = column("The lifetime eggs of every tactic that was searched.")
    grid: list[GridOptimum] = column("The best tactic for each pair of survivals in `grid`.")
    settlement: list[Settlement] = column("When the larvae of Hyas settle.")
