"""What a female puts into eggs, after Bryant (1991), chapter 4."""

from typing import Any, Literal

from api_schemas.base import Name, column, parameter, row
from api_schemas.field import (
    Columns,
    FieldRequest,
    FieldResult,
    GroupEstimate,
    high_end,
    low_end,
    named,
)

Species = Literal["hyas-coarctatus", "inachus-dorsettensis"]
Tissue = Literal["soma", "ovaries", "eggs"]


class InvestmentColumns(Columns):
    """One row is one female. Each analysis runs if its columns are there."""

    egg_min_diameter_mm: Name | None = named("egg_min_diameter_mm", "Her eggs' least diameter.")
    egg_max_diameter_mm: Name | None = named("egg_max_diameter_mm", "Their greatest diameter.")
    egg_dry_weight_mg: Name | None = named("egg_dry_weight_mg", "Her whole batch; 0 if none.")
    soma_dry_weight_mg: Name | None = named("soma_dry_weight_mg", "Her body, less its ovaries.")
    ovary_dry_weight_mg: Name | None = named("ovary_dry_weight_mg", "Her ovaries.")
    egg_stage: Name | None = named("egg_stage", "Her eggs' development, 1 to 4 (hatching).")
    temperature_c: Name | None = named("temperature_c", "The respirometer's temperature.")
    oxygen_ul_per_hour: Name | None = named("oxygen_ul_per_hour", "The oxygen that she used.")
    dry_weight_g: Name | None = named("dry_weight_g", "Her whole dry weight, to divide that by.")
    oxygen_ul_per_hour_g: Name | None = named("oxygen_ul_per_hour_g", "Or her use per dry gram.")
    group: Name | None = named("group", "A label, such as season or site.")


def _energy(tissue: str) -> Any:
    return parameter(
        None,
        f"The energy in dry {tissue}. By default, that of the species and egg stage.",
        unit="J/mg",
        source="Bryant 1991, Table 4.4",
        ge=0.1,
        le=50,
    )


class InvestmentRequest(FieldRequest):
    columns: InvestmentColumns = InvestmentColumns()
    species: Species = parameter(
        "hyas-coarctatus",
        "The spider crab whose constants are used. For another crab, give your own below.",
        source="Bryant 1991, Tables 4.1 and 4.4",
    )
    egg_stage: int = parameter(1, "For females whose row gives none.", ge=1, le=4)
    egg_density_mg_mm3: float | None = parameter(
        None,
        "Eggs' dry weight over their fresh volume. By default, that of the species and egg stage.",
        unit="mg/mm³",
        source="Bryant 1991, Table 4.1",
        ge=0.01,
        le=2,
    )
    soma_j_mg: float | None = _energy("soma, shell included")
    ovary_j_mg: float | None = _energy("ovaries")
    egg_j_mg: float | None = _energy("eggs")
    own_constants_cv: float = parameter(
        0.06,
        "How much the constants that you give vary between females, for the intervals.",
        unit="fraction",
        source="typical of Bryant 1991, Tables 4.1 and 4.4",
        ge=0,
        le=1,
    )


@row
class Batch:
    row: int = column("The row of the data, from 1.")
    group: str = column("Her group, or `all`.")
    egg_volume_mm3: float = column("The mean fresh volume of one egg.", unit="mm³")
    egg_number: float = column("The eggs in her batch.", unit="eggs")
    low: float = low_end()
    high: float = high_end()


@row
class TissueEnergy:
    row: int = column("The row of the data, from 1.")
    group: str = column("Her group, or `all`.")
    tissue: Tissue = column("The part of her.")
    energy_j: float = column("The energy in it.", unit="J")
    share: float = column("Its share of all her energy.", unit="fraction")
    low: float = low_end()
    high: float = high_end()


@row
class OxygenUse:
    group: str = column("The group, or `all`.")
    temperature_c: float = column("To the nearest tenth of a degree.", unit="°C")
    females: int = column("How many were measured there.")
    estimate: float | None = column("Their mean use per gram of dry weight.", unit="µL/h/g")
    low: float | None = low_end()
    high: float | None = high_end()
    fitted: float | None = column("From the group's Q10 curve.", unit="µL/h/g")


class InvestmentResult(FieldResult):
    estimates: list[GroupEstimate] = column(
        "Each group's means, and how oxygen use rises with warmth."
    )
    eggs: list[Batch] = column("Each female's egg number.")
    energy: list[TissueEnergy] = column("Where each female's energy is.")
    oxygen: list[OxygenUse] = column("Oxygen use at each temperature.")
