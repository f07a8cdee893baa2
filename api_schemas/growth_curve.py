"""The seasonal von Bertalanffy curve of width on age (Puckett 2006, chapter 2)."""

from typing import Annotated

from pydantic import Field

from api_schemas.base import Name, column, parameter, row
from api_schemas.field import (
    Columns,
    FieldRequest,
    FieldResult,
    GroupEstimate,
    StatisticalTest,
    high_end,
    low_end,
    named,
)
from api_schemas.size_limits import Fishery, SizeLimits


class GrowthCurveColumns(Columns):
    age_years: Name = named("age_years", "Known age.")
    width_mm: Name = named("width_mm", "Carapace width.")
    group: Name | None = named("group", "A cohort, sex or site. Each gets its own curve.")


class GrowthCurveRequest(FieldRequest):
    columns: GrowthCurveColumns = GrowthCurveColumns()
    seasonal: bool = parameter(True, "False fits the plain curve, with no `c` or `ts`.")
    size_limits: SizeLimits = SizeLimits()
    widths_mm: list[Annotated[float, Field(gt=0, le=1000)]] = parameter(
        [float(width) for width in range(20, 181, 5)],
        "The widths whose ages are wanted.",
        unit="mm",
        max_length=200,
    )


@row
class CurvePoint:
    group: str = column("A group's label, or `all`.")
    age_years: float = column("Within the ages of the group's data.", unit="years")
    parameter: str = column("What is estimated. Its name carries the unit.")
    estimate: float | None = column("From the fitted curve.")
    low: float | None = low_end()
    high: float | None = high_end()


@row
class LegalAge:
    group: str = column("A group's label, or `all`.")
    fishery: Fishery = column("Whose limit it is.")
    width_mm: float = column("The size limit.", unit="mm")
    estimate: float | None = column("The age at which half have reached it.", unit="years")
    low: float | None = low_end()
    high: float | None = high_end()


@row
class AgeAtWidth:
    group: str = column("A group's label, or `all`.")
    width_mm: float = column("A width that the curve passes within the data's ages.", unit="mm")
    youngest_years: float = column("When the curve first has this width.", unit="years")
    oldest_years: float = column("When it last has: later, if it dips in winter.", unit="years")
    low: float | None = low_end()
    high: float | None = high_end()


@row
class AgedCrab:
    group: str = column("A group's label, or `all`.")
    age_years: float = column("As given.", unit="years")
    width_mm: float = column("As given.", unit="mm")


class GrowthCurveResult(FieldResult):
    parameters: list[GroupEstimate] = column(
        "`asymptote_mm`; `k`, per year; `t0`, in years; `c`; and `ts`, in years from 0 to 1."
    )
    tests: list[StatisticalTest] = column("Whether the groups' curves differ, and in what.")
    curve: list[CurvePoint] = column("The mean `width_mm` by age.")
    growth_rates: list[CurvePoint] = column("`mm_per_day` and `percent_per_day` by age.")
    legal_ages: list[LegalAge] = column(
        "By logistic regression on age; intervals also hold the curve's."
    )
    ages_at_width: list[AgeAtWidth] = column("The curve, read backwards.")
    points: list[AgedCrab] = column("The data, thinned for drawing.")
