"""Sperm stored by females, after Rains (2014), chapter 1."""

from typing import Annotated, Literal

from pydantic import Field

from api_schemas.base import Name, Schema, column, parameter, row
from api_schemas.field.records import (
    Columns,
    FieldRequest,
    FieldResult,
    StatisticalTest,
    high_end,
    low_end,
    named,
)
from api_schemas.quantities import fraction, yearly_rate

SOURCE = "Rains 2014, chapter 1"


class SpermCountsColumns(Columns):
    """One row is one female."""

    river: Name | None = named(
        "river", "the river in which each female was caught. It is optional."
    )
    sperm_count: Name | None = named(
        "sperm_count",
        "each female's total sperm. Without it, give count_per_square and sample_volume_ml.",
    )
    count_per_square: Name | None = named(
        "count_per_square", "the mean number of sperm in one square of the hemocytometer."
    )
    sample_volume_ml: Name | None = named(
        "sample_volume_ml",
        "the volume of a female's spermathecae and the seawater that they are in, in mL.",
    )
    fullness: Name | None = named(
        "fullness", "how full a female's spermathecae were, as a fraction or a percentage."
    )
    sex_ratio: Name | None = named(
        "sex_ratio", "the mature males for each mature female where she was caught. It is optional."
    )


class Hemocytometer(Schema):
    square_ul: float = parameter(
        0.004,
        "The volume of liquid over one square of the hemocytometer.",
        unit="µL",
        source=SOURCE,
        ge=1e-5,
        le=10,
    )
    subsample_ml: float = parameter(
        0.05,
        "The volume taken from a female's sample to be diluted for counting.",
        unit="mL",
        source=SOURCE,
        ge=1e-4,
        le=100,
    )
    diluted_ml: float = parameter(
        1.5575,
        "The volume of the subsample once seawater and stain have been added.",
        unit="mL",
        source=SOURCE,
        ge=1e-4,
        le=1000,
    )


class SpermCountsRequest(FieldRequest):
    columns: SpermCountsColumns = parameter(
        SpermCountsColumns(), "The names of the data's columns."
    )
    hemocytometer: Hemocytometer = parameter(
        Hemocytometer(), "The volumes that turn a hemocytometer count into a female's total sperm."
    )
    loss_when_full: float = fraction(
        0.30,
        "The share of a full female's sperm that is gone when her spermathecae are empty.",
        source=SOURCE,
        le=0.99,
    )
    eggs_per_brood: float = parameter(
        3.3e6,
        "The mean number of eggs in a brood.",
        unit="eggs",
        source="Prager et al. 1990",
        ge=1,
        le=1e9,
    )
    broods: list[Annotated[float, Field(ge=0.01, le=100)]] = parameter(
        [1.4, 3.0, 7.0],
        "Lifetime numbers of broods to try, besides the one that follows from survival.",
        unit="broods",
        source="Darnell et al. 2009; Hines et al. 2003",
        max_length=20,
    )
    total_mortality: float = yearly_rate(
        1.95, "Total instantaneous mortality of mature females.", source="Miller et al. 2011"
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
        [],
        "Further sperm counts, such as published ones, to convert into sperm per egg.",
        unit="sperm",
        max_length=20,
    )


Basis = Literal["counted", "corrected", "empty"]


@row
class RiverCount:
    river: str = column("The river in which the females were caught, or `all`.")
    basis: Basis = column(
        "Which sperm counts are summarised: as `counted`, `corrected` to empty spermathecae, or "
        "those of `empty` females alone."
    )
    females: int = column("The number of females whose counts are summarised.")
    mean: float = column("Mean sperm count of the females.", unit="sperm")
    low: float | None = low_end("the mean sperm count")
    high: float | None = high_end("the mean sperm count")
    median: float = column("Median sperm count of the females.", unit="sperm")
    sd: float | None = column("Standard deviation of the females' sperm counts.", unit="sperm")
    minimum: float = column("The smallest sperm count of any of the females.", unit="sperm")
    maximum: float = column("The largest sperm count of any of the females.", unit="sperm")


@row
class RiverComparison:
    first: str = column("The first of the two rivers compared.")
    second: str = column("The second of the two rivers compared.")
    ratio: float | None = column(
        "The geometric mean sperm count in the first river divided by that in the second."
    )
    low: float | None = low_end("the ratio of sperm counts")
    high: float | None = high_end("the ratio of sperm counts")
    t: float = column(
        "The difference between the rivers in mean log sperm count, in standard errors."
    )
    p_value: float = column(
        "Tukey's P value for the difference between the rivers, which allows for comparing all "
        "pairs."
    )


@row
class CountCoefficient:
    regression: str = column(
        "The regression: which sperm counts were regressed on which predictors."
    )
    term: str = column(
        "The name of the coefficient: `intercept`, `sex_ratio`, or `fullness` (from empty to full)."
    )
    estimate: float | None = column("The value of the regression coefficient.", unit="sperm")
    low: float | None = low_end("the coefficient")
    high: float | None = high_end("the coefficient")


@row
class SpermPerEgg:
    basis: Basis | Literal["reference"] = column(
        "Which sperm counts are used: as `counted`, `corrected` to empty spermathecae, those of "
        "`empty` females alone, or a `reference` count from the request."
    )
    sperm: float = column("The mean sperm count on this basis.", unit="sperm")
    broods: float = column("The number of broods assumed in a female's lifetime.", unit="broods")
    broods_from: Literal["given", "survival"] = column(
        "Whether the number of broods was given in the request or follows from survival."
    )
    eggs: float = column(
        "The number of eggs in a female's lifetime, at this number of broods.", unit="eggs"
    )
    sperm_per_egg: float = column("The mean sperm count divided by a female's lifetime eggs.")
    low: float | None = low_end("sperm per egg")
    high: float | None = high_end("sperm per egg")
    minimum: float | None = column("Sperm per egg of the female with the least sperm.")
    maximum: float | None = column("Sperm per egg of the female with the most sperm.")


@row
class FemaleCount:
    row: int = column("The female's row in the data, counted from 1.")
    river: str = column("The river in which the female was caught, or `all`.")
    sperm_count: float = column(
        "The female's total sperm, as given or as computed from her hemocytometer count.",
        unit="sperm",
    )
    fullness: float | None = column("How full the female's spermathecae were.", unit="fraction")
    corrected_count: float | None = column(
        "The sperm that the female would have left once her spermathecae were empty.", unit="sperm"
    )
    sex_ratio: float | None = column("Mature males for each mature female where she was caught.")


class SpermCountsResult(FieldResult):
    counts: list[RiverCount] = column("Sperm per female, by river.")
    tests: list[StatisticalTest] = column(
        "The analysis of variance of log sperm counts between rivers, then the tests of each "
        "regression."
    )
    river_comparisons: list[RiverComparison] = column(
        "Tukey's comparison of sperm counts for each pair of rivers."
    )
    coefficients: list[CountCoefficient] = column(
        "The coefficients of the regressions of sperm count on sex ratio and fullness."
    )
    sperm_per_egg: list[SpermPerEgg] = column(
        "The sperm available for each egg over a female's lifetime, by number of broods."
    )
    females: list[FemaleCount] = column(
        "Each female's sperm count, as counted and as corrected for fullness."
    )
