"""Sperm stored by females, after Rains (2014), chapter 1."""

from typing import Annotated, Literal

from pydantic import Field

from api_schemas.base import Name, Schema, column, parameter, row
from api_schemas.field import (
    Columns,
    FieldRequest,
    FieldResult,
    StatisticalTest,
    high_end,
    low_end,
    named,
)

SOURCE = "Rains 2014, chapter 1"


class SpermCountsColumns(Columns):
    """One row is one female."""

    river: Name | None = named("river", "Where the female was caught. Optional.")
    sperm_count: Name | None = named("sperm_count", "Her total sperm. Or give the next two.")
    count_per_square: Name | None = named("count_per_square", "Mean sperm a hemocytometer square.")
    sample_volume_ml: Name | None = named("sample_volume_ml", "Her spermathecae in seawater.")
    fullness: Name | None = named("fullness", "How full she was: a fraction, or a percentage.")
    sex_ratio: Name | None = named("sex_ratio", "Mature males a mature female there. Optional.")


class Hemocytometer(Schema):
    square_ul: float = parameter(
        0.004, "The volume over one square.", unit="µL", source=SOURCE, ge=1e-5, le=10
    )
    subsample_ml: float = parameter(
        0.05, "The part of the sample that is diluted.", unit="mL", source=SOURCE, ge=1e-4, le=100
    )
    diluted_ml: float = parameter(
        1.5575, "That part, with seawater and stain.", unit="mL", source=SOURCE, ge=1e-4, le=1000
    )


class SpermCountsRequest(FieldRequest):
    columns: SpermCountsColumns = SpermCountsColumns()
    hemocytometer: Hemocytometer = parameter(Hemocytometer(), "How raw counts were made.")
    loss_when_full: float = parameter(
        0.30,
        "The share of a full female's sperm that is gone when her spermathecae are empty.",
        unit="fraction",
        source=SOURCE,
        ge=0,
        le=0.99,
    )
    eggs_per_brood: float = parameter(
        3.3e6, "The mean size of a brood.", unit="eggs", source="Prager et al. 1990", ge=1, le=1e9
    )
    broods: list[Annotated[float, Field(ge=0.01, le=100)]] = parameter(
        [1.4, 3.0, 7.0],
        "Lifetime numbers of broods to try, besides the one that follows from survival.",
        unit="broods",
        source="Darnell et al. 2009; Hines et al. 2003",
        max_length=20,
    )
    total_mortality: float = parameter(
        1.95,
        "Total instantaneous mortality of mature females.",
        unit="per year",
        source="Miller et al. 2011",
        ge=0,
        le=10,
    )
    broods_by_year: list[Annotated[float, Field(ge=0.01, le=20)]] = parameter(
        [1.0, 1.0, 3.0, 2.0],
        "The broods of a female who is alive at the start of each year of maturity.",
        unit="broods",
        source=SOURCE,
        min_length=1,
        max_length=20,
    )
    reference_counts: list[Annotated[float, Field(ge=0, le=1e15)]] = parameter(
        [], "Other counts to turn into sperm per egg.", unit="sperm", max_length=20
    )


Basis = Literal["counted", "corrected", "empty"]


@row
class RiverCount:
    river: str = column("The river, or `all`.")
    basis: Basis = column("As `counted`; `corrected` to empty; or of `empty` females alone.")
    females: int = column("How many.")
    mean: float = column("Their mean count.", unit="sperm")
    low: float | None = low_end()
    high: float | None = high_end()
    median: float = column("Their middle count.", unit="sperm")
    sd: float | None = column("Their standard deviation.", unit="sperm")
    minimum: float = column("The least.", unit="sperm")
    maximum: float = column("The most.", unit="sperm")


@row
class RiverComparison:
    first: str = column("One river.")
    second: str = column("Another.")
    ratio: float | None = column("The first's geometric mean count over the second's.")
    low: float | None = low_end()
    high: float | None = high_end()
    t: float = column("The difference in mean log count, in standard errors.")
    p_value: float = column("Tukey's, which like the interval allows for all the pairs.")


@row
class CountCoefficient:
    regression: str = column("Which counts, on what.")
    term: str = column("`intercept`, `sex_ratio`, or `fullness` (from empty to full).")
    estimate: float | None = column("The coefficient.", unit="sperm")
    low: float | None = low_end()
    high: float | None = high_end()


@row
class SpermPerEgg:
    basis: Basis | Literal["reference"] = column("Whose sperm, as in `counts`.")
    sperm: float = column("Their mean count.", unit="sperm")
    broods: float = column("In a lifetime.", unit="broods")
    broods_from: Literal["given", "survival"] = column("Where that number comes from.")
    eggs: float = column("In a lifetime.", unit="eggs")
    sperm_per_egg: float = column("For the mean count.")
    low: float | None = low_end()
    high: float | None = high_end()
    minimum: float | None = column("Sperm per egg of the female with least.")
    maximum: float | None = column("Sperm per egg of the female with most.")


@row
class FemaleCount:
    row: int = column("The row of the data, from 1.")
    river: str = column("Her river, or `all`.")
    sperm_count: float = column("Given, or from her hemocytometer count.", unit="sperm")
    fullness: float | None = column("Of her spermathecae.", unit="fraction")
    corrected_count: float | None = column("What she would have when empty.", unit="sperm")
    sex_ratio: float | None = column("Mature males a mature female.")


class SpermCountsResult(FieldResult):
    counts: list[RiverCount] = column("Sperm per female, by river.")
    tests: list[StatisticalTest] = column("Rivers compared on log counts, then each regression.")
    river_comparisons: list[RiverComparison] = column("Each pair of rivers.")
    coefficients: list[CountCoefficient] = column("The regressions on sex ratio and fullness.")
    sperm_per_egg: list[SpermPerEgg] = column("Over a lifetime.")
    females: list[FemaleCount] = column("Each female.")
