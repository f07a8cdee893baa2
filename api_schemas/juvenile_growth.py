"""Settlement dates and a season's growth, from winter widths (Puckett 2006, chapter 2)."""

import datetime

from api_schemas.base import Name, Schema, column, parameter, row
from api_schemas.days import CalendarDay, DateOrDay
from api_schemas.field import Columns, FieldRequest, FieldResult, high_end, low_end, named
from api_schemas.size_limits import Fishery, SizeLimits
from api_schemas.temperature import TemperatureSource

TABLE = "Puckett 2006, Table 2.3"
APPENDIX = "Puckett 2006, appendix 2"


class JuvenileColumns(Columns):
    width_mm: Name = named("width_mm", "Carapace width at the survey.")
    count: Name | None = named("count", "How many crabs had this width. Without it, one.")


class Molting(Schema):
    """Molts since settlement, as two straight lines in degree-days, and the growth at each."""

    base_temperature_c: float = parameter(
        10.0, "Degree-days count above this.", unit="°C", source="Ju 2000", ge=0, le=30
    )
    early_intercept: float = parameter(
        -1.230497, "Of the line below the join.", unit="molts", source=APPENDIX, ge=-20, le=20
    )
    early_slope: float = parameter(
        0.013855, "Of that line.", unit="molts per degree-day", source=APPENDIX, ge=1e-5, le=0.1
    )
    join_degree_days: float = parameter(
        1093.0, "Where the second line starts.", unit="degree-days", source=APPENDIX, ge=0, le=1e5
    )
    late_intercept: float = parameter(
        12.91033, "Of the line from the join on.", unit="molts", source=APPENDIX, ge=-20, le=30
    )
    late_slope: float = parameter(
        0.000915, "Of that line.", unit="molts per degree-day", source=APPENDIX, ge=1e-5, le=0.1
    )
    settlement_width_mm: float = parameter(
        2.5, "The width of instar 1.", unit="mm", source=TABLE, ge=0.5, le=20
    )
    early_molts: int = parameter(
        5, "How many molts add `early_growth_per_molt`.", unit="molts", source=TABLE, ge=0, le=15
    )
    early_growth_per_molt: float = parameter(
        0.5, "The width that each adds.", unit="fraction", source=TABLE, ge=0.05, le=1
    )
    growth_per_molt: float = parameter(
        0.2, "The width that later molts add.", unit="fraction", source=TABLE, ge=0.05, le=1
    )
    early_below_mm: float = parameter(
        24.0,
        "A smaller crab's molts so far are all counted as early ones.",
        unit="mm",
        source=APPENDIX,
        ge=0,
        le=100,
    )


class JuvenileGrowthRequest(FieldRequest):
    columns: JuvenileColumns = JuvenileColumns()
    temperature: TemperatureSource = parameter(
        TemperatureSource(), "From the survey on. `daily_c` starts on 1 January of its year."
    )
    temperature_before_survey: TemperatureSource | None = parameter(
        None,
        "Where the crabs settled, if that was elsewhere. Its `daily_c` starts on 1 January of the "
        "year before the season. Left out, `temperature` serves.",
    )
    survey_date: DateOrDay = parameter(
        "01-01", "When the widths were taken. With no year, the first such day in `temperature`."
    )
    max_width_mm: float = parameter(
        70.0, "Only smaller crabs are followed.", unit="mm", source="Puckett 2006", gt=0, le=300
    )
    molting: Molting = Molting()
    size_limits: SizeLimits = SizeLimits()
    season_opens: CalendarDay = parameter("04-01", "The first day of fishing.")
    season_closes: CalendarDay = parameter(
        "12-15", "The last day of fishing, and of the projection."
    )
    fishing_mortality: float = parameter(
        1.3146,
        "Of both fisheries, spread over the season. It was 1.0 in 2003.",
        unit="per year",
        source=f"{APPENDIX}, for 2002",
        ge=0,
        le=10,
    )
    peeler_share: float = parameter(
        0.101,
        "The peeler fishery's part of it. It was 0.06 in 2003.",
        unit="fraction",
        source=f"{APPENDIX}, for 2002",
        ge=0,
        le=1,
    )
    peeler_days: float = parameter(
        7.0,
        "How long each molt leaves a crab open to the peeler fishery.",
        unit="days",
        source="Bunnell and Miller 2005",
        ge=0,
        le=30,
    )
    natural_mortality: float = parameter(
        0.9, "At every size.", unit="per year", source="Miller et al. 2005", ge=0, le=10
    )


@row
class JuvenileInstar:
    instar: int = column("1 at settlement, and one more after each molt.")
    width_mm: float = column("Its mean width.", unit="mm")
    degree_days: float = column("From settlement to this instar.", unit="degree-days")


@row
class SettlementDate:
    row: int = column("Its place in the request's rows or in the dataset, from 1.")
    width_mm: float = column("At the survey.", unit="mm")
    count: float = column("The crabs that the row stands for.")
    instar: int = column("At the survey.")
    settlement_date: datetime.date | None = column("Null if more than two years before the survey.")
    earliest_date: datetime.date | None = column("The same, for half a molt more.")
    latest_date: datetime.date | None = column("The same, for half a molt fewer.")


@row
class LegalShare:
    date: datetime.date = column("Each day from the survey to the close of the season.")
    fishery: Fishery = column("Whose size limit applies.")
    with_mortality: bool = column("Whether the share is of the survivors, or of all the crabs.")
    share: float = column("At or above that day's limit.", unit="fraction")
    low: float | None = low_end()
    high: float | None = high_end()


@row
class ProjectedSize:
    date: datetime.date = column("The survey, the first of each month, and the last day.")
    width_mm: float = column("The middle of a 10 mm class; 305 is all from 300 up.", unit="mm")
    crabs: float = column("With no deaths.")
    survivors: float = column("With natural and fishing mortality.")


class JuvenileGrowthResult(FieldResult):
    instars: list[JuvenileInstar] = column("Puckett's Table 2.3, for this request's molting.")
    settlement: list[SettlementDate] = column("When each crab settled.")
    recruitment: list[LegalShare] = column("The share of legal size, day by day.")
    sizes: list[ProjectedSize] = column("The projected widths, month by month.")
