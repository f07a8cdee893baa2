"""Settlement dates and a season's growth, from winter widths (Puckett 2006, chapter 2)."""

import datetime
from functools import partial

from api_schemas.base import Name, Schema, column, parameter, row
from api_schemas.days import CalendarDay, DateOrDay
from api_schemas.field.records import Columns, FieldRequest, FieldResult, high_end, low_end, named
from api_schemas.field.size_limits import Fishery, SizeLimits, size_limits
from api_schemas.quantities import fraction, yearly_rate
from api_schemas.temperature import TemperatureSource

TABLE = "Puckett 2006, Table 2.3"
APPENDIX = "Puckett 2006, appendix 2"

_slope = partial(parameter, unit="molts per degree-day", source=APPENDIX, ge=1e-5, le=0.1)
_growth = partial(parameter, unit="fraction", source=TABLE, ge=0.05, le=1)


class JuvenileColumns(Columns):
    width_mm: Name = named("width_mm", "carapace width at the survey, in mm.")
    count: Name | None = named(
        "count", "how many crabs had each width. Without it, each row is one crab."
    )
    date: Name | None = named("date", "the day on which each crab was measured.")


class Molting(Schema):
    """Molts since settlement, as two straight lines in degree-days, and the growth at each."""

    base_temperature_c: float = parameter(
        10.0,
        "The water temperature above which degree-days accumulate.",
        unit="°C",
        source="Ju 2000",
        ge=0,
        le=30,
    )
    early_intercept: float = parameter(
        -1.230497,
        "Intercept of the line that gives molts from degree-days, below join_degree_days.",
        unit="molts",
        source=APPENDIX,
        ge=-20,
        le=20,
    )
    early_slope: float = _slope(
        0.013855, "Slope of the line that gives molts from degree-days, below join_degree_days."
    )
    join_degree_days: float = parameter(
        1093.0,
        "The degree-days since settlement at which the late line of molts takes over from the "
        "early one.",
        unit="degree-days",
        source=APPENDIX,
        ge=0,
        le=1e5,
    )
    late_intercept: float = parameter(
        12.91033,
        "Intercept of the line that gives molts from degree-days, from join_degree_days on.",
        unit="molts",
        source=APPENDIX,
        ge=-20,
        le=30,
    )
    late_slope: float = _slope(
        0.000915, "Slope of the line that gives molts from degree-days, from join_degree_days on."
    )
    settlement_width_mm: float = parameter(
        2.5, "Carapace width at settlement, in instar 1.", unit="mm", source=TABLE, ge=0.5, le=20
    )
    early_molts: int = parameter(
        5,
        "The number of molts after settlement at which a crab grows by `early_growth_per_molt`.",
        unit="molts",
        source=TABLE,
        ge=0,
        le=15,
    )
    early_growth_per_molt: float = _growth(
        0.5, "The proportional gain in width at each of the early molts."
    )
    growth_per_molt: float = _growth(
        0.2, "The proportional gain in width at each molt after the early ones."
    )
    early_below_mm: float = parameter(
        24.0,
        "The width below which all of a surveyed crab's past molts are counted as early ones.",
        unit="mm",
        source=APPENDIX,
        ge=0,
        le=100,
    )


class JuvenileGrowthRequest(FieldRequest):
    columns: JuvenileColumns = parameter(JuvenileColumns(), "The names of the data's columns.")
    temperature: TemperatureSource = parameter(
        TemperatureSource(),
        "Daily water temperatures from the survey onward. The values of `daily_c` start on "
        "1 January of the survey's year.",
    )
    temperature_before_survey: TemperatureSource | None = parameter(
        None,
        "Daily water temperatures before the survey, if the crabs settled somewhere else. The "
        "values of `daily_c` start on 1 January of the year before the season. Left out, "
        "`temperature` is used.",
    )
    survey_date: DateOrDay | None = parameter(
        None,
        "The date on which the widths were measured. With no year, the first such day in "
        "`temperature`. Left out, the middle one of the data's own dates, or with none, 01-01.",
    )
    max_width_mm: float = parameter(
        70.0,
        "The width below which a surveyed crab counts as a juvenile and is followed.",
        unit="mm",
        source="Puckett 2006",
        gt=0,
        le=300,
    )
    molting: Molting = parameter(
        Molting(), "How molts follow from degree-days, and how much a crab grows at each."
    )
    size_limits: SizeLimits = size_limits()
    season_opens: CalendarDay = parameter("04-01", "The first day of fishing.")
    season_closes: CalendarDay = parameter(
        "12-15", "The last day of fishing, and of the projection."
    )
    fishing_mortality: float = yearly_rate(
        1.3146,
        "Instantaneous fishing mortality of the peeler and hard crab fisheries together, spread "
        "over the season. It was 1.0 in 2003.",
        source=f"{APPENDIX}, for 2002",
    )
    peeler_share: float = fraction(
        0.101,
        "The share of fishing mortality that is due to the peeler fishery. It was 0.06 in 2003.",
        source=f"{APPENDIX}, for 2002",
    )
    peeler_days: float = parameter(
        7.0,
        "How long each molt leaves a crab open to the peeler fishery.",
        unit="days",
        source="Bunnell and Miller 2005",
        ge=0,
        le=30,
    )
    natural_mortality: float = yearly_rate(
        0.9, "Instantaneous natural mortality, the same at every size.", source="Miller et al. 2005"
    )


@row
class JuvenileInstar:
    instar: int = column("The instar: 1 at settlement, and one more after each molt.")
    width_mm: float = column("Mean carapace width in this instar.", unit="mm")
    degree_days: float = column(
        "Degree-days needed from settlement to reach this instar.", unit="degree-days"
    )


@row
class SettlementDate:
    row: int = column("The crab's row in the request or the dataset, counted from 1.")
    width_mm: float = column("The crab's carapace width at the survey.", unit="mm")
    count: float = column("The number of crabs that the row stands for.")
    instar: int = column("The crab's instar at the survey, inferred from its width.")
    settlement_date: datetime.date | None = column(
        "The estimated date of settlement; null if it is more than two years before the survey."
    )
    earliest_date: datetime.date | None = column(
        "The date of settlement if the crab had made half a molt more than estimated."
    )
    latest_date: datetime.date | None = column(
        "The date of settlement if the crab had made half a molt fewer than estimated."
    )


@row
class LegalShare:
    date: datetime.date = column("The day, from the survey to the close of the season.")
    fishery: Fishery = column("The fishery whose size limit applies.")
    with_mortality: bool = column(
        "True if the share is of the crabs that survive to this day, and false if it is of all "
        "crabs, with no deaths."
    )
    share: float = column(
        "The share of crabs at or above the fishery's size limit on this day.", unit="fraction"
    )
    low: float | None = low_end("the share of legal size")
    high: float | None = high_end("the share of legal size")


@row
class ProjectedSize:
    date: datetime.date = column(
        "The day of the projection: that of the survey, the first of a month, or the last day."
    )
    width_mm: float = column(
        "The middle of a 10 mm class of width; 305 holds all crabs from 300 mm up.", unit="mm"
    )
    crabs: float = column("The number of crabs in the width class if none die.")
    survivors: float = column(
        "The number of crabs in the width class after natural and fishing mortality."
    )


class JuvenileGrowthResult(FieldResult):
    instars: list[JuvenileInstar] = column(
        "The width and degree-days of each instar, as in Puckett's Table 2.3."
    )
    settlement: list[SettlementDate] = column("When each crab settled.")
    recruitment: list[LegalShare] = column("The share of crabs that are of legal size, day by day.")
    sizes: list[ProjectedSize] = column("The projected widths, month by month.")
