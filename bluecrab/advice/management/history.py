"""What is kept of each year of each replicate, and how a replicate is judged by it."""

import dataclasses
from typing import Any

import numpy as np

from api_schemas.advice.management import ManagementRequest, Metric, RunYear
from bluecrab.advice.management import preparation
from bluecrab.arrays import Floats

_NAMES = ("procedure", "operating_model", "replicate", "year")
RUN_COLUMNS = [each.name for each in dataclasses.fields(RunYear) if each.name not in _NAMES]
COLUMNS = (
    *RUN_COLUMNS,
    "judged_females",  # as counted, or with no winter count, the true ones
    *("is_short", "is_fallback", "is_unsolved", "is_below_record_low", "has_died_out"),
)

History = dict[str, Floats]
"""By column, as [replicate, January]."""


def is_under(values: Floats, point: float | None) -> Floats:
    """1 or 0, or NaN if the stock has no such point."""
    return np.full(values.shape, np.nan) if point is None else (values < point).astype(float)


def is_over(values: Floats, point: float | None) -> Floats:
    return np.full(values.shape, np.nan) if point is None else (values > point).astype(float)


def score(histories: Floats, request: ManagementRequest) -> Floats:
    """[replicate, period, metric], from [replicate, January, column]. What is undefined is NaN.

    A season is judged by its catch, and by the January after it.
    """
    history = dict(zip(COLUMNS, np.moveaxis(histories, 2, 0), strict=True))
    periods = preparation.periods(request).values()
    return np.stack([_period(history, seasons, request) for seasons in periods], axis=1)


def _period(history: History, seasons: range, request: ManagementRequest) -> Floats:
    points, start, stop = request.reference_points, seasons.start, seasons.stop
    season = {name: values[:, start:stop] for name, values in history.items()}
    after = {name: values[:, start + 1 : stop + 1] for name, values in history.items()}
    is_below = is_under(after["judged_females"], points.threshold_females_millions)
    pounds = history["catch_million_lb"][:, max(start - 1, 0) : stop]
    mean_pounds = pounds.mean(axis=1, keepdims=True)
    yearly: dict[Metric, Any] = {
        "adult_females_millions": after["adult_females_millions"],
        "probability_below_threshold": is_below,
        "probability_ever_below_threshold": is_below.max(axis=1, keepdims=True),
        "probability_above_target": is_over(
            after["judged_females"], points.target_females_millions
        ),
        "female_exploitation": season["female_exploitation"],
        "male_exploitation": season["male_exploitation"],
        "probability_overfishing": is_over(
            season["female_exploitation"], points.threshold_exploitation
        ),
        "catch_millions": season["catch_millions"],
        "catch_million_lb": season["catch_million_lb"],
        "catch_variability": np.abs(np.diff(pounds))
        / np.where(mean_pounds > 0, mean_pounds, np.nan),
        "sperm_per_female": after["sperm_per_female"],
        "fertilised_share": after["fertilised_share"],
        "probability_catch_shortfall": season["is_short"],
        "probability_fallback": season["is_fallback"],
        "probability_died_out": after["has_died_out"].max(axis=1, keepdims=True),
        "value_million_dollars": season["value_million_dollars"],
        "adult_males_millions": after["adult_males_millions"],
        "eggs": season["eggs"],
        "probability_below_record_low": after["is_below_record_low"],
    }
    means = []
    for metric in preparation.METRICS:
        defined = (~np.isnan(yearly[metric])).sum(axis=1)
        means.append(np.nansum(yearly[metric], axis=1) / np.where(defined, defined, np.nan))
    return np.stack(means, axis=1)


def by_draw(values: Floats, draws: int) -> Floats:
    """One value for each draw of the fit, with the replicates' mean and its true standard error.

    Replicates beyond the fit's draws repeat them, and so are not independent. Each draw's value is
    the mean, plus its own replicates' departures from it (a cluster-robust error).
    """
    known = np.flatnonzero(~np.isnan(values))
    if len(values) <= draws or not len(known):
        return values
    mean, draw = values[known].mean(), known % draws
    departures = np.bincount(draw, values[known] - mean)[np.bincount(draw) > 0]
    return np.asarray(mean + departures * len(departures) / len(known))
