"""The names by which a trigger, and the dashboard's form for one, know the surveys of a record."""

import calendar
from collections import defaultdict
from collections.abc import Sequence
from statistics import median_high

from api_schemas.advice.bay_fit import NamedSurvey
from bluecrab.advice.fit.design import Design
from bluecrab.advice.fit.observations import SURVEYS, Observation, by_series


def by_name(design: Design, record: Sequence[Observation]) -> dict[str, list[Observation]]:
    """Each has its source's name, and as much more as sets it apart from that source's others."""
    found = defaultdict(list)
    for series, rows in by_series(record).items():
        is_a_fleets = series.measure != "count_millions" and design.fleets.reported_as(
            series.source
        )
        if series.measure in SURVEYS and series in design.catchability and not is_a_fleets:
            is_yearly = len({row.year for row in rows}) == len(rows)
            for row in rows:
                month = "" if is_yearly else f", from {calendar.month_name[row.month]}"
                found[series, month].append(row)
    surveys = {}
    for (series, month), rows in found.items():
        others = {each for each, _ in found if each.source == series.source}
        crabs = f": {series.crabs}" * bool(series.crabs and len(others) > 1)
        is_alike = sum(each.crabs == series.crabs for each in others) > 1
        surveys[f"{series.source}{crabs}{month}" + f" ({series.measure})" * is_alike] = rows
    return surveys


def as_carried(design: Design, record: Sequence[Observation]) -> list[NamedSurvey]:
    return [
        NamedSurvey(name=name, source=rows[0].series.source, median=float(f"{median:.2g}"))
        for name, rows in sorted(by_name(design, record).items())
        if not (design.has_winter_counts and rows[-1].winter_count is not None)
        for median in [median_high(row.value for row in rows)]
    ]
