"""Sizes and sex ratios of a sample, after Bryant (1991), chapter 2."""

from typing import Literal, Self

from pydantic import model_validator

from api_schemas.base import Name, Schema, column, parameter, refuse_repeats, row
from api_schemas.field import Columns, FieldRequest, FieldResult, high_end, low_end, named

SOURCE = "Bryant 1991, section 2.2"


class SizeStructureColumns(Columns):
    width_mm: Name = named("width_mm", "Carapace width.")
    sex: Name = named("sex", "Male or female.")
    stage: Name | None = named("stage", "Life stage, such as adult. Null if there is none.")
    site: Name | None = named("site", "Where the crab was caught. Optional.")
    count: Name | None = named("count", "How many crabs the row stands for. Optional.")


class Comparison(Schema):
    """Compares any column of numbers between the levels of two others."""

    value: Name | None = parameter(None, "The column to compare. By default, width.")
    factors: list[Name] | None = parameter(
        None,
        "One or two columns of labels. By default site and sex, or with one site, stage and sex.",
        min_length=1,
        max_length=2,
    )
    method: Literal["scheirer-ray-hare", "anova"] = parameter(
        "scheirer-ray-hare", "A test on ranks, or ordinary analysis of variance.", source=SOURCE
    )
    transform: Literal["none", "log", "angular"] = parameter(
        "none",
        "Applied before an analysis of variance. `angular` is arcsin √(value / 100), for "
        "percentages; a column with nothing above 1 is taken for fractions.",
        source="Bryant 1991, Table 3.3",
    )
    by_stage: bool = parameter(
        True, "Compare within each stage, unless stage is a factor.", source=SOURCE
    )

    @model_validator(mode="after")
    def _different_factors(self) -> Self:
        refuse_repeats("factors", self.factors or [])
        return self


class SizeStructureRequest(FieldRequest):
    columns: SizeStructureColumns = SizeStructureColumns()
    bin_width_mm: float = parameter(
        1.0,
        "The histogram's classes, which are centred on multiples of it.",
        unit="mm",
        source=SOURCE,
        ge=0.1,
        le=100,
    )
    yates_correction: bool = parameter(
        False, "Correct χ² tests on one degree of freedom for continuity.", source=SOURCE
    )
    comparison: Comparison = parameter(Comparison(), "The two-factor comparison.")


@row
class HistogramClass:
    site: str = column("The site, or `all`.")
    stage: str = column("The life stage.")
    sex: str = column("Male or female.")
    width_mm: float = column("The middle of the class. Empty classes have no row.", unit="mm")
    crabs: int = column("How many are in it.")


@row
class SexRatio:
    site: str = column("The site, or `all`.")
    stage: str = column("The life stage, or `all`.")
    females: int = column("How many females.")
    males: int = column("How many males.")
    female_share: float = column("Females over all crabs.", unit="fraction")
    low: float = low_end()
    high: float = high_end()
    chi_squared: float = column("χ² against equal numbers of each sex.")
    p_value: float = column("The chance of so uneven a sample if the sexes are equal.")


@row
class SexRatioTest:
    site: str = column("The site, or `all`.")
    chi_squared: float = column("χ² of sex against stage.")
    df: int = column("Its degrees of freedom.")
    p_value: float = column("The chance of so large a χ² if all stages have one sex ratio.")


@row
class ComparisonTest:
    stage: str = column("The stage within which crabs were compared, or `all`.")
    term: str = column("A factor, or `interaction`.")
    sum_of_squares: float = column("Of ranks or of values, adjusted for the other factor.")
    statistic: float = column("H for the test on ranks, or F.")
    df: int = column("Its degrees of freedom.")
    residual_df: int | None = column("Those of the denominator, for an F.")
    p_value: float = column("The chance of so large a statistic if there is no effect.")


@row
class ComparisonCell:
    stage: str = column("The stage within which crabs were compared, or `all`.")
    first_factor: str = column("The level of the first factor.")
    second_factor: str | None = column("The level of the second.")
    crabs: int = column("How many have these levels.")
    estimate: float | None = column(
        "Their median, or for an analysis of variance their mean, transformed back."
    )
    low: float | None = low_end()
    high: float | None = high_end()


class SizeStructureResult(FieldResult):
    histogram: list[HistogramClass] = column("Crabs by size class.")
    sex_ratios: list[SexRatio] = column("The share of females, by site and stage.")
    sex_ratio_tests: list[SexRatioTest] = column("Whether the sex ratio changes with stage.")
    comparison_tests: list[ComparisonTest] = column("The two-factor comparison.")
    comparison_cells: list[ComparisonCell] = column("The typical value in each of its groups.")
