"""How one replicate performed. A season is judged by its catch and by the January after it."""

import numpy as np

from api_schemas.management import ManagementRequest, Metric
from bluecrab.common.arrays import Floats
from bluecrab.models.management import plan
from bluecrab.models.management.loop import COLUMNS


def score(history: Floats, request: ManagementRequest) -> Floats:
    """[period, metric]; NaN where undefined."""
    return np.array([_period(history, each, request) for each in plan.periods(request).values()])


def _period(history: Floats, seasons: range, request: ManagementRequest) -> list[float]:
    points, start, stop = request.reference_points, seasons.start, seasons.stop
    season = dict(zip(COLUMNS, history[start:stop].T, strict=True))
    after = dict(zip(COLUMNS, history[start + 1 : stop + 1].T, strict=True))
    is_below = after["counted_females_millions"] < points.threshold_females_millions
    weights = history[max(start - 1, 0) : stop, COLUMNS.index("catch_million_lb")]
    yearly: dict[Metric, Floats] = {
        "adult_females_millions": after["adult_females_millions"],
        "probability_below_threshold": is_below,
        "probability_ever_below_threshold": is_below.any(keepdims=True),
        "probability_above_target": after["counted_females_millions"]
        > points.target_females_millions,
        "female_exploitation": season["female_exploitation"],
        "male_exploitation": season["male_exploitation"],
        "probability_overfishing": season["female_exploitation"] > points.threshold_exploitation,
        "catch_millions": season["catch_millions"],
        "catch_million_lb": season["catch_million_lb"],
        "catch_variability": np.abs(np.diff(weights)) / (weights.mean() or np.nan),
        "sperm_per_female": after["sperm_per_female"],
        "fertilised_share": after["fertilised_share"],
        "probability_catch_shortfall": season["is_short"],
        "probability_fallback": season["is_fallback"],
        "probability_died_out": (after["females_millions"] < request.died_out_millions).any(
            keepdims=True
        ),
    }
    defined = (yearly[metric][~np.isnan(yearly[metric])] for metric in plan.METRICS)
    return [values.sum() / (len(values) or np.nan) for values in defined]
