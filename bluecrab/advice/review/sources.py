"""What a review calls each source of the record."""

import calendar
from collections import defaultdict
from collections.abc import Iterator, Sequence

from api_schemas.advice.fit_review import RecordedSource
from bluecrab.advice.fit.history import source_of
from bluecrab.advice.fit.observations import CATCHES, Observation, Series, by_series
from bluecrab.advice.review.records import is_fact

_MEASURES = {
    "index": "index",
    "weight_index": "index by weight",
    "count_millions": "count",
    "catch_lb": "pounds",
    "catch_millions": "numbers caught",
    "size_share": "sizes",
}


def names_of(rows: Sequence[Observation], *, by_part: bool = True) -> list[str]:
    """For the first row of each figure, a name that no other series has.

    Where a series has several figures a year, each part of the year is a source of its own.
    """
    series = [Series(*x.series[:5]) if x.series.measure == "size_share" else x.series for x in rows]
    measures, months = defaultdict(set), defaultdict(set)
    for each, row in zip(series, rows, strict=True):
        measures[source_of(each)].add(each.measure)
        months[each, row.year].add(row.month)
    several = {each for (each, _), own in months.items() if len(own) > 1 and by_part}
    names = []
    for each, row in zip(series, rows, strict=True):
        name = source_of(each)
        if each.measure in (*CATCHES, "effort") or len(measures[name]) > 1:
            name += f" ({_MEASURES.get(each.measure, each.measure)})"
        names.append(name + f", from {calendar.month_name[row.month]}" * (each in several))
    return names


def recorded(rows: Sequence[Observation]) -> Iterator[RecordedSource]:
    for series, own in sorted(by_series(rows).items(), key=lambda pair: repr(pair[0])):
        yield RecordedSource(
            source=source_of(series._replace(source="assumed") if is_fact(own[0]) else series),
            measure=series.measure,
            first_year=min(row.year for row in own),
            last_year=max(row.year for row in own),
            figures=1 if is_fact(own[0]) else len({row.span for row in own}),
        )
