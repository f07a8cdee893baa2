"""Each peel's forecasts of the surveys that came next, and their scaled error."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from api_schemas.advice.fit_review import SurveyHindcast
from bluecrab.advice.fit.observations import MEASURES, SURVEYS, Observation
from bluecrab.advice.fit.problem import Problem
from bluecrab.advice.fit.search import Search
from bluecrab.advice.review.sources import names_of
from bluecrab.arrays import Floats
from bluecrab.statistics.intervals import critical_value
from bluecrab.statistics.least_squares import curvature

_WIDEST = 3.0  # a log-sd beyond which a forecast says nothing


def _surveys(rows: Sequence[Observation]) -> list[Observation]:
    return [row for row in rows if row.series.measure in SURVEYS and row.value]


def forecasts(peel: Problem, best: Search, whole: Sequence[Observation]) -> Floats:
    """[forecast, 4]: its place among the whole record's surveys, its median and its sd in logs, and
    the place of the last figure of that source that was known.

    It forecasts each survey that begins within a year of the peel's last month. Of those rows it
    uses only the time and the kind of crab.
    """
    surveys, known = _surveys(whole), set(peel.rows)
    names = names_of(surveys)
    end = max(row.span[-1] for row in peel.rows if row.series.measure in MEASURES)
    lasts = {names[at]: at for at, row in enumerate(surveys) if row in known}
    wanted = {
        row._replace(value=1.0, cv=surveys[lasts[name]].cv): (at, lasts[name])
        for at, (row, name) in enumerate(zip(surveys, names, strict=True))
        if end < row.span[0] <= end + 12 and name in lasts
    }
    if not wanted:
        return np.zeros((0, 4))
    stop = max(peel.years.stop, *(row.span[-1] // 12 + 1 for row in wanted))
    longer = replace(peel, rows=[*peel.rows, *wanted], years=range(peel.years[0], stop))
    longer.usual_log_eggs, free = peel.usual_log_eggs, len(peel.free)
    yearly = best.point[free:].reshape(-1, len(peel.years))
    yearly = np.pad(yearly, ((0, 0), (0, stop - peel.years.stop)), "edge")
    misfits, slopes = longer.linearised(np.concatenate([best.point[:free], yearly.ravel()]))

    # One step, in which the wanted rows have no weight, takes the added year to what is expected.
    layout, amounts = longer.layout, longer.figures.amounts
    ahead = [at for at, each in enumerate(amounts) if each.rows[0] in wanted]
    scaled = np.delete(layout.scaled(slopes, best.errors), ahead, axis=0)
    residuals = np.delete(layout.standardized(misfits, best.errors), ahead)
    solved = np.linalg.solve(curvature(scaled), slopes[ahead].T).T
    noise = layout.variance(best.errors)[ahead]
    logs = misfits[ahead] - solved @ (scaled.T @ residuals) - noise / 2
    sds = np.sqrt((solved * slopes[ahead]).sum(axis=1) + noise)
    places = np.array([wanted[amounts[at].rows[0]] for at in ahead])
    return np.column_stack([places[:, 0], logs, sds, places[:, 1]])


def scaled_error(observed: Floats, forecast: Floats, last_value: Floats) -> float | None:
    """The mean absolute scaled error, in logs."""
    ours, naive = (np.abs(np.log(each / observed)).mean() for each in (forecast, last_value))
    return float(ours / naive) if naive else None


def table(
    whole: Sequence[Observation], by_peel: Mapping[int, Floats], level: float
) -> Iterator[SurveyHindcast]:
    """Where two peels forecast the same figure, the later one's forecast stands."""
    surveys, reach = _surveys(whole), critical_value(level)
    names, by_source = names_of(surveys), defaultdict[str, dict[int, tuple[float, ...]]](dict)
    for peel in sorted(by_peel, reverse=True):
        for at, log, sd, last in by_peel[peel].tolist():
            own = peel, math.exp(min(max(log, -300), 300)), sd, surveys[int(last)].value
            by_source[names[int(at)]][int(at)] = own
    for source, rows in sorted(by_source.items()):
        _, forecast, _, last_value = np.transpose(list(rows.values()))
        error = scaled_error(np.array([surveys[at].value for at in rows]), forecast, last_value)
        for at, (number, median, sd, last) in sorted(rows.items()):
            factor = math.exp(reach * min(sd, _WIDEST))
            yield SurveyHindcast(
                source=source,
                year=surveys[at].year,
                peel=int(number),
                observed=surveys[at].value,
                forecast=median,
                low=median / factor,
                high=median * factor,
                last_value=last,
                scaled_error=error,
            )
