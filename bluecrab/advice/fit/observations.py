"""What has been seen of a stock, as rows of one long table."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from api_schemas.advice.stock import Stock
from api_schemas.survey import SurveyYear
from bluecrab.stock.grid import ADULT_MM

ALL_FLEETS = "all fleets"
WINTER_SURVEY = "winter survey"

CATCHES = ("catch_lb", "catch_millions")
SURVEYS = ("index", "weight_index", "count_millions")

# Beside the measures that a user gives, the fit has some that hold only as means over many years:
# a catch by month of which only the shape is known, and the shares, widths and weights of `facts`.
CATCH_PATTERN = "catch_pattern"
MEASURES = (*CATCHES, *SURVEYS, "effort", "size_share")

LAST_WINTER_MONTH = 3
MOST_PARTS_OF_A_YEAR = 4


class Series(NamedTuple):
    """What a row measures, of which crabs, and by whom. None is all of them."""

    source: str
    measure: str
    sex: str | None = None
    mature: bool | None = None
    place: str | None = None
    min_width_mm: float | None = None
    max_width_mm: float | None = None

    @property
    def crabs(self) -> str:
        """Such as "mature females in Sound", or nothing for all crabs."""
        least, most = self.min_width_mm, self.max_width_mm
        parts = [
            {True: "mature", False: "immature", None: None}[self.mature],
            f"{self.sex}s" if self.sex else "crabs",
            f"from {least:g} mm" if least else None,
            f"under {most:g} mm" if most else None,
            f"in {self.place}" if self.place else None,
        ]
        words = " ".join(filter(None, parts))
        return "" if words == "crabs" else words


class Observation(NamedTuple):
    series: Series
    year: int
    month: int
    months: int
    value: float
    cv: float | None = None
    samples: float | None = None

    @property
    def key(self) -> tuple[object, ...]:
        """Two rows with the same key are for the same thing."""
        return self[:4]

    @property
    def span(self) -> range:
        """Its months, counted from January of the year 0."""
        first = 12 * self.year + self.month - 1
        return range(first, first + self.months)

    @property
    def is_of_winter(self) -> bool:
        """Whether it is a survey's, and is made before the year's season."""
        is_early = self.month + self.months - 1 <= LAST_WINTER_MONTH
        return is_early and self.series.measure in (*SURVEYS, "size_share")

    @property
    def winter_count(self) -> int | None:
        """Which of a winter's three counts it is, if it is one. They are taken as of 1 January."""
        return _WINTER_COUNTS.get(self.series._replace(source="")) if self.is_of_winter else None

    def as_saved(self) -> Any:
        """As one flat tuple, which is how a fit carries it."""
        return (*self.series, *self[1:])

    def in_words(self) -> str:
        series = self.series
        crabs = f" ({series.crabs})" if series.crabs else ""
        return f"{series.source}'s {series.measure}{crabs} of {self.year}-{self.month:02}"


def winter_series(source: str = WINTER_SURVEY) -> list[Series]:
    """Juveniles, adult males and adult females."""
    return [
        Series(source, "count_millions", max_width_mm=ADULT_MM),
        Series(source, "count_millions", "male", min_width_mm=ADULT_MM),
        Series(source, "count_millions", "female", min_width_mm=ADULT_MM),
    ]


_WINTER_COUNTS = {series: at for at, series in enumerate(winter_series(""))}
COUNT_FIELDS = ("juveniles_millions", "adult_males_millions", "adult_females_millions")
FEMALE_CATCH = Series(ALL_FLEETS, "catch_millions", "female")
POUNDS = Series(ALL_FLEETS, "catch_lb")


def by_series(rows: Iterable[Observation]) -> dict[Series, list[Observation]]:
    """The rows of each series. All the classes of a size distribution are one series."""
    groups = defaultdict(list)
    for row in rows:
        is_size = row.series.measure == "size_share"
        groups[Series(*row.series[:5]) if is_size else row.series].append(row)
    return groups


def is_partial_catch(series: Series) -> bool:
    """Whether it is a catch of only some widths, or of only mature or immature crabs."""
    is_whole = (series.mature, series.min_width_mm, series.max_width_mm) == (None,) * 3
    return series.measure in CATCHES and not is_whole


def needs_widths(rows: Iterable[Observation], *, has_winter_counts: bool) -> bool:
    """Whether each year must keep the crabs' widths month by month, which takes longer."""
    return any(
        row.series.measure == "size_share"
        or is_partial_catch(row.series)
        or (row.series.measure in SURVEYS and (row.winter_count is None or not has_winter_counts))
        for row in rows
    )


def is_monthly(rows: Iterable[Observation]) -> bool:
    """Whether a series cuts the year so finely that only its totals and its shape are fitted."""
    spans = defaultdict(set)
    for row in rows:
        spans[row.year].add(row.month)
    return max(map(len, spans.values())) > MOST_PARTS_OF_A_YEAR


def in_order(rows: Iterable[Observation]) -> list[Observation]:
    """So that no result depends on the order in which its rows were given."""
    return sorted(rows, key=lambda row: (row.year, row.month, repr(row.series), row.months))


def has_winter_counts(rows: Iterable[Observation]) -> bool:
    return any(row.winter_count == 2 for row in rows)


def rests_on_priors(rows: Iterable[Observation]) -> bool:
    """Whether nothing in the record says how large the stock is."""
    scaling = ("count_millions", "size_share", "total_mortality")
    return not any(row.series.measure in scaling for row in rows)


def known_by(rows: Iterable[Observation], year: int) -> list[Observation]:
    """The rows that begin before `year`, and the surveys of that winter."""
    return [row for row in rows if row.year < year or (row.year == year and row.is_of_winter)]


def next_season(rows: Sequence[Observation]) -> int:
    """The year of the last winter count, or with none, the first whose season has no row."""
    if has_winter_counts(rows):
        return max(row.year for row in rows if row.winter_count in (0, 2))
    return max(row.year + (not row.is_of_winter) for row in rows if row.series.measure in MEASURES)


def females_per_juvenile(stock: Stock) -> float:
    return 0.5 / stock.assumed_juvenile_catchability


def of_survey(
    survey: Iterable[SurveyYear], stock: Stock, source: str = WINTER_SURVEY
) -> Iterator[Observation]:
    """A survey's table as rows. A count of 0 is taken as not made."""
    for row in survey:
        juveniles, _, females = counts = [getattr(row, name) for name in COUNT_FIELDS]
        for series, count in zip(winter_series(source), counts, strict=True):
            if count:
                yield Observation(series, row.year, 1, 1, count)
        if juveniles and females and row.female_exploitation is not None:
            at_risk = females + juveniles * females_per_juvenile(stock)
            yield Observation(FEMALE_CATCH, row.year, 1, 12, row.female_exploitation * at_risk)
        if row.harvest_million_lb is not None:
            yield Observation(POUNDS, row.year, 1, 12, row.harvest_million_lb * 1e6)


def is_of_survey(row: Observation) -> bool:
    """Whether a survey's table could have given it."""
    is_catch = row.series in (FEMALE_CATCH, POUNDS) and (row.month, row.months) == (1, 12)
    return is_catch or row.winter_count is not None


def as_survey(rows: Iterable[Observation], stock: Stock) -> list[SurveyYear]:
    """The reverse of `of_survey`."""
    years: dict[int, dict[str, float]] = defaultdict(dict)
    for row in filter(is_of_survey, rows):
        if row.winter_count is not None:
            years[row.year][COUNT_FIELDS[row.winter_count]] = row.value
        elif row.series == POUNDS:
            years[row.year]["harvest_million_lb"] = round(row.value / 1e6, 9)
        else:
            years[row.year]["caught"] = row.value
    for figures in years.values():
        juveniles, _, females = map(figures.get, COUNT_FIELDS)
        if (caught := figures.pop("caught", None)) is not None and juveniles and females:
            at_risk = females + juveniles * females_per_juvenile(stock)
            figures["female_exploitation"] = round(min(caught / at_risk, 1), 12)
    return [SurveyYear.model_construct(year=year, **years[year]) for year in sorted(years)]  # type: ignore[arg-type]
