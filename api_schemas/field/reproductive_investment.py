"""What a female puts into eggs, after Bryant (1991), chapter 4."""

from typing import Any, Literal

from api_schemas.base import Name, column, parameter, row
from api_schemas.field.records import (
    Columns,
    FieldRequest,
    FieldResult,
    GroupEstimate,
    OfGroup,
    high_end,
    low_end,
    named,
)
from api_schemas.quantities import fraction

Species = Literal["hyas-coarctatus", "inachus-dorsettensis"]
Tissue = Literal["soma", "ovaries", "eggs"]


class InvestmentColumns(Columns):
    """One row is one female. Each analysis runs if its columns are there."""

    egg_min_diameter_mm: Name | None = named(
        "egg_min_diameter_mm", "the least diameter of a female's eggs, in mm."
    )
    egg_max_diameter_mm: Name | None = named(
        "egg_max_diameter_mm", "the greatest diameter of a female's eggs, in mm."
    )
    egg_dry_weight_mg: Name | None = named(
        "egg_dry_weight_mg",
        "the dry weight of a female's whole batch of eggs, in mg; 0 if she has none.",
    )
    soma_dry_weight_mg: Name | None = named(
        "soma_dry_weight_mg", "the dry weight of a female's body without her ovaries, in mg."
    )
    ovary_dry_weight_mg: Name | None = named(
        "ovary_dry_weight_mg", "the dry weight of a female's ovaries, in mg."
    )
    egg_stage: Name | None = named(
        "egg_stage", "the stage of development of a female's eggs, from 1 to 4 (hatching)."
    )
    temperature_c: Name | None = named(
        "temperature_c", "the temperature of the respirometer, in °C."
    )
    oxygen_ul_per_hour: Name | None = named(
        "oxygen_ul_per_hour", "the oxygen that a female used, in µL an hour."
    )
    dry_weight_g: Name | None = named(
        "dry_weight_g", "a female's whole dry weight in g, by which her oxygen use is divided."
    )
    oxygen_ul_per_hour_g: Name | None = named(
        "oxygen_ul_per_hour_g",
        "oxygen use in µL an hour for each gram of dry weight, in place of total use and weight.",
    )
    group: Name | None = named("group", "a label for each female's group, such as season or site.")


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
    columns: InvestmentColumns = parameter(InvestmentColumns(), "The names of the data's columns.")
    species: Species = parameter(
        "hyas-coarctatus",
        "The spider crab whose egg density and tissue energies are used. For another crab, give "
        "egg_density_mg_mm3, soma_j_mg, ovary_j_mg and egg_j_mg.",
        source="Bryant 1991, Tables 4.1 and 4.4",
    )
    egg_stage: int = parameter(
        1, "The stage of egg development to assume for females whose row gives none.", ge=1, le=4
    )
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
    own_constants_cv: float = fraction(
        0.06,
        "Coefficient of variation between females of any egg density or tissue energy that you "
        "give. It is used for the intervals.",
        source="typical of Bryant 1991, Tables 4.1 and 4.4",
    )


@row
class Batch:
    row: int = column("The female's row in the data, counted from 1.")
    group: str = column("The label of the female's group, or `all`.")
    egg_volume_mm3: float = column("The mean fresh volume of one egg.", unit="mm³")
    egg_number: float = column("The estimated number of eggs in the female's batch.", unit="eggs")
    low: float = low_end("the number of eggs")
    high: float = high_end("the number of eggs")


@row
class TissueEnergy:
    row: int = column("The female's row in the data, counted from 1.")
    group: str = column("The label of the female's group, or `all`.")
    tissue: Tissue = column("The part of the female: soma, ovaries or eggs.")
    energy_j: float = column("The energy content of the tissue.", unit="J")
    share: float = column("The tissue's share of the female's total energy.", unit="fraction")
    low: float = low_end("the tissue's share of energy")
    high: float = high_end("the tissue's share of energy")


@row
class OxygenUse(OfGroup):
    temperature_c: float = column(
        "The temperature of measurement, to the nearest tenth of a degree.", unit="°C"
    )
    females: int = column("The number of females measured at this temperature.")
    estimate: float | None = column(
        "Mean oxygen use for each gram of dry weight at this temperature.", unit="µL/h/g"
    )
    low: float | None = low_end("mean oxygen use")
    high: float | None = high_end("mean oxygen use")
    fitted: float | None = column(
        "Oxygen use at this temperature according to the group's fitted Q10 curve.", unit="µL/h/g"
    )


class InvestmentResult(FieldResult):
    estimates: list[GroupEstimate] = column(
        "Each group's means, and how oxygen use rises with warmth."
    )
    eggs: list[Batch] = column("Each female's egg number.")
    energy: list[TissueEnergy] = column("The energy in each female's soma, ovaries and eggs.")
    oxygen: list[OxygenUse] = column("Oxygen use at each temperature.")
