"""A fit's own record, and that record as it stood in an earlier year."""

from collections.abc import Iterator, Sequence

from api_schemas.advice.priors import FACTS
from api_schemas.advice.stock import Stock
from bluecrab.advice.fit.climate import Climate
from bluecrab.advice.fit.design import Design
from bluecrab.advice.fit.landings import with_effort
from bluecrab.advice.fit.observations import ALL_FLEETS, CATCHES, Observation, in_order, known_by
from bluecrab.advice.fit.record import YEARS_BEFORE, Record, fact_rows, years_of
from bluecrab.advice.setting.fit import Fit
from bluecrab.errors import InvalidRequest


def is_fact(row: Observation) -> bool:
    series = row.series
    is_of_a_place = series.measure == "female_share_of_pounds" and series.place is not None
    return series.source == ALL_FLEETS and (series.measure in FACTS or is_of_a_place)


def record_of(fit: Fit) -> Record:
    return Record(fit.design, fit.rows, fit.climate, fit.years or years_of(fit.rows), [], None)


def made_of(stock: Stock, rows: Sequence[Observation], climate: Climate) -> Record:
    """With the stock's facts spread over these rows' years. Too few raise `InvalidRequest`."""
    rows = [row for row in rows if not is_fact(row)]
    years = years_of(rows)
    rows = [row for row in rows if row.year in years]
    rows = in_order([*rows, *fact_rows(stock, {}, rows, years[YEARS_BEFORE:])])
    return Record(Design(stock, rows), rows, climate, years, [], None)


def peeled(whole: Record, years: int) -> Record:
    """The record so many winters earlier. Its effort by month is from its own rows too."""
    winter = years_of(whole.rows)[-1] - years
    rows, climate = known_by(whole.rows, winter), whole.climate
    years_c = {year: each for year, each in climate.years_c.items() if year < winter}
    return made_of(with_effort(whole.design.stock, rows), rows, Climate(climate.usual_c, years_c))


def peels_of(whole: Record, most: int) -> Iterator[Record]:
    """One year shorter each time, for as long as `bay-fit` would take what is left."""
    for years in range(1, most + 1):
        try:
            yield peeled(whole, years)
        except InvalidRequest:
            return


def last_years(record: Record) -> tuple[int, int, int]:
    """The last in which the record tells of the mature females, the recruits and the fishing."""
    january = record.years[-1]
    caught = max(row.year for row in record.rows if row.series.measure in CATCHES)
    return january, january - (record.design.stock.recruitment_months is not None), caught
