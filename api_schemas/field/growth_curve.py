"""The seasonal von Bertalanffy curve of width on age (Puckett 2006, chapter 2)."""

from typing import Annotated

from pydantic import Field

from api_schemas.base import Name, column, parameter, row
from api_schemas.field.records import (
    Columns,
    FieldRequest,
    FieldResult,
    GroupEstimate,
    OfGroup,
    StatisticalTest,
    high_end,
    low_end,
    named,
)
from api_schemas.field.size_limits import Fishery, SizeLimits, size_limits


class GrowthCurveColumns(Columns):
    age_years: Name = named("age_years", "each crab's known age, in years.")
    width_mm: Name = named("width_mm", "carapace width, in mm.")
    group: Name | None = named(
        "group", "a label such as cohort, sex or site. Each group gets its own curve."
    )


class GrowthCurveRequest(FieldRequest):
    columns: GrowthCurveColumns = parameter(
        GrowthCurveColumns(), "The names of the data's columns."
    )
    seasonal: bool = parameter(
        True,
        "Whether growth varies with the season. False fits the plain von Bertalanffy curve, with "
        "no `c` or `ts`.",
    )
    size_limits: SizeLimits = size_limits()
    widths_mm: list[Annotated[float, Field(gt=0, le=1000)]] = parameter(
        [float(width) for width in range(20, 181, 5)],
        "The carapace widths at which to read age from the fitted curve.",
        unit="mm",
        max_length=200,
    )


@row
class CurvePoint(OfGroup):
    age_years: float = column(
        "The age at which the curve is read, within the range of the group's data.", unit="years"
    )
    parameter: str = column("The name of the quantity that is estimated, which includes its unit.")
    estimate: float | None = column("The value of the quantity at this age, from the fitted curve.")
    low: float | None = low_end()
    high: float | None = high_end()


@row
class LegalAge(OfGroup):
    fishery: Fishery = column("The fishery whose size limit this is.")
    width_mm: float = column("The fishery's smallest legal width.", unit="mm")
    estimate: float | None = column(
        "The age at which half of the crabs have reached the size limit.", unit="years"
    )
    low: float | None = low_end("the age at legal size")
    high: float | None = high_end("the age at legal size")


@row
class AgeAtWidth(OfGroup):
    width_mm: float = column("A width that the curve passes within the data's ages.", unit="mm")
    youngest_years: float = column(
        "The youngest age at which the fitted curve has this width.", unit="years"
    )
    oldest_years: float = column(
        "The oldest age at which the fitted curve has this width. It differs from the youngest "
        "where the curve dips in winter.",
        unit="years",
    )
    low: float | None = low_end("the age at which the mean crab has this width")
    high: float | None = high_end("the age at which the mean crab has this width")


@row
class AgedCrab(OfGroup):
    age_years: float = column("The crab's age, as the data give it.", unit="years")
    width_mm: float = column("The crab's carapace width, as the data give it.", unit="mm")


class GrowthCurveResult(FieldResult):
    parameters: list[GroupEstimate] = column(
        "Each group's fitted curve: `asymptote_mm`; `k`, per year; `t0`, in years; the seasonal "
        "swing `c`; and its phase `ts`, in years from 0 to 1."
    )
    tests: list[StatisticalTest] = column("Whether the groups' curves differ, and in what.")
    curve: list[CurvePoint] = column("The fitted mean width at each age.")
    growth_rates: list[CurvePoint] = column(
        "The fitted growth rate at each age, as `mm_per_day` and `percent_per_day`."
    )
    legal_ages: list[LegalAge] = column(
        "The age at which half of the crabs reach each size limit, by logistic regression. Each "
        "interval is widened to include the growth curve's own."
    )
    ages_at_width: list[AgeAtWidth] = column(
        "The ages at which the fitted curve has each of the requested widths."
    )
    points: list[AgedCrab] = column("The measured ages and widths, thinned for drawing.")
