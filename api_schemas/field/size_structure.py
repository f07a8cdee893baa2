"""Sizes and sex ratios of a sample, after Bryant (1991), chapter 2."""

from typing import Literal, Self

from pydantic import model_validator

from api_schemas.base import Name, Schema, column, parameter, refuse_repeats, row
from api_schemas.field.records import Columns, FieldRequest, FieldResult, high_end, low_end, named

SOURCE = "Bryant 1991, section 2.2"


class SizeStructureColumns(Columns):
    width_mm: Name = named("width_mm", "carapace width, in mm.")
    sex: Name = named("sex", "each crab's sex, male or female.")
    stage: Name | None = named("stage", "each crab's life stage, such as adult.")
    site: Name | None = named("site", "the site at which each crab was caught. It is optional.")
    count: Name | None = named(
        "count", "how many crabs each row stands for. Without it, each row is one crab."
    )


class Comparison(Schema):
    """Compares any column of numbers between the levels of two others."""

    value: Name | None = parameter(
        None, "The name of the column of numbers to compare. By default, carapace width."
    )
    factors: list[Name] | None = parameter(
        None,
        "The names of one or two columns of labels to compare between. By default site and sex, "
        "or with only one site, stage and sex.",
        min_length=1,
        max_length=2,
    )
    method: Literal["scheirer-ray-hare", "anova"] = parameter(
        "scheirer-ray-hare",
        "The test to use: the Scheirer-Ray-Hare test on ranks, or ordinary analysis of variance.",
        source=SOURCE,
    )
    transform: Literal["none", "log", "angular"] = parameter(
        "none",
        "The transformation applied before an analysis of variance. `angular` is arcsin √(value / "
        "100), for percentages; a column with nothing above 1 is taken for fractions.",
        source="Bryant 1991, Table 3.3",
    )
    by_stage: bool = parameter(
        True,
        "Whether to compare within each life stage separately. It has no effect if stage is one "
        "of the factors.",
        source=SOURCE,
    )

    @model_validator(mode="after")
    def _different_factors(self) -> Self:
        refuse_repeats("factors", self.factors or [])
        return self


class SizeStructureRequest(FieldRequest):
    columns: SizeStructureColumns = parameter(
        SizeStructureColumns(), "The names of the data's columns."
    )
    bin_width_mm: float = parameter(
        1.0,
        "The width of the histogram's size classes, which are centred on multiples of this width.",
        unit="mm",
        source=SOURCE,
        ge=0.1,
        le=100,
    )
    yates_correction: bool = parameter(
        False,
        "Whether to apply Yates's correction for continuity to χ² tests with one degree of "
        "freedom.",
        source=SOURCE,
    )
    comparison: Comparison = parameter(
        Comparison(), "Which measurement to compare, between which groups, and by which test."
    )


@row
class HistogramClass:
    site: str = column("The site at which the crabs were caught, or `all`.")
    stage: str = column("The life stage of the crabs counted.")
    sex: str = column("The sex of the crabs counted.")
    width_mm: float = column("The middle of the size class. Empty classes have no row.", unit="mm")
    crabs: int = column("The number of crabs in the size class.")


@row
class SexRatio:
    site: str = column("The site at which the crabs were caught, or `all`.")
    stage: str = column("The life stage of the crabs counted, or `all`.")
    females: int = column("The number of females at this site and stage.")
    males: int = column("The number of males at this site and stage.")
    female_share: float = column("The share of the crabs that are female.", unit="fraction")
    low: float = low_end("the share of females")
    high: float = high_end("the share of females")
    chi_squared: float = column("The χ² statistic for a departure from equal numbers of each sex.")
    p_value: float = column("The chance of so uneven a sample if the sexes are equal.")


@row
class SexRatioTest:
    site: str = column("The site at which the crabs were caught, or `all`.")
    chi_squared: float = column("The χ² statistic for an association between sex and life stage.")
    df: int = column("Degrees of freedom of the χ² test of sex against life stage.")
    p_value: float = column("The chance of so large a χ² if all stages have one sex ratio.")


@row
class ComparisonTest:
    stage: str = column("The life stage within which crabs were compared, or `all`.")
    term: str = column("The effect that is tested: a factor's name, or `interaction`.")
    sum_of_squares: float = column(
        "The term's sum of squares, of ranks or of values, adjusted for the other factor."
    )
    statistic: float = column(
        "The test statistic: H for the test on ranks, or F for an analysis of variance."
    )
    df: int = column("Degrees of freedom of the term that is tested.")
    residual_df: int | None = column("Degrees of freedom of the denominator, for an F test.")
    p_value: float = column("The chance of so large a statistic if there is no effect.")


@row
class ComparisonCell:
    stage: str = column("The life stage within which crabs were compared, or `all`.")
    first_factor: str = column("The level of the first factor.")
    second_factor: str | None = column("The level of the second factor, if there is one.")
    crabs: int = column("The number of crabs with this combination of factor levels.")
    estimate: float | None = column(
        "The median of the compared measurement in this group, or for an analysis of variance its "
        "mean, transformed back."
    )
    low: float | None = low_end("the group's median or mean")
    high: float | None = high_end("the group's median or mean")


class SizeStructureResult(FieldResult):
    histogram: list[HistogramClass] = column("Crabs by size class.")
    sex_ratios: list[SexRatio] = column("The share of females, by site and stage.")
    sex_ratio_tests: list[SexRatioTest] = column("Whether the sex ratio changes with stage.")
    comparison_tests: list[ComparisonTest] = column(
        "Tests of each factor's effect on the compared measurement, and of their interaction."
    )
    comparison_cells: list[ComparisonCell] = column(
        "The median or mean of the compared measurement at each combination of factor levels."
    )
