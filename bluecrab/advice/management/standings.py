"""Where each procedure stands over all the operating models, and whether its tuning holds."""

from collections.abc import Iterator
from statistics import fmean
from typing import NamedTuple

from api_schemas.advice.management import ManagementResult
from bluecrab.advice.management import preparation
from bluecrab.advice.management.operating_model import Study

_FEWEST_TO_TUNE = 50


class Standing(NamedTuple):
    """A procedure's mean catch over the operating models, and its risk under the worst."""

    name: str
    catch_million_lb: float
    risk: float
    risk_low: float
    worst: str


def standings_of(result: ManagementResult) -> dict[str, Standing]:
    standings = {}
    for name in dict.fromkeys(row.procedure for row in result.tradeoffs):
        rows = [row for row in result.performance if (row.procedure, row.period) == (name, "all")]
        catch = fmean(row.mean or 0 for row in rows if row.metric == "catch_million_lb")
        risks = (row for row in rows if row.metric == "probability_below_threshold")
        worst = max(risks, key=lambda row: row.mean or 0)
        risk = worst.mean or 0
        standings[name] = Standing(
            name, catch, risk, risk if worst.low is None else worst.low, worst.operating_model
        )
    return standings


def tuning_warnings(study: Study, result: ManagementResult) -> Iterator[str]:
    searched, standings = preparation.tuned(study.request), standings_of(result)
    if searched and study.request.replicates < _FEWEST_TO_TUNE:
        yield (
            f"A value tuned on only {study.request.replicates} replicates is rough, and its catch "
            "and risk on new ones may be far from the search's. Use a few hundred."
        )
    for procedure in searched:
        assert procedure.tune
        tune, standing = procedure.tune, standings[procedure.name]
        rows = [row for row in result.tuning if row.procedure == procedure.name]
        chosen = next((row for row in rows if row.is_chosen), None)
        if chosen is None:
            safest = min(
                rows, key=lambda row: (row.probability_below_threshold, -row.catch_million_lb)
            )
            yield (
                f"No value of {tune.vary} from {tune.low:g} to {tune.high:g} is safe for "
                f"“{procedure.name}”. The least risk is {safest.probability_below_threshold:.1%}, "
                f"under “{safest.worst_operating_model}”, against a limit of "
                f"{tune.max_probability_below_threshold:.0%}. Its other tables are for that value, "
                f"{safest.value:.3g}."
            )
        elif len({row.catch_million_lb for row in rows}) == 1:
            yield (
                f"No value of {tune.vary} changes the catch of “{procedure.name}”, so the one "
                "chosen means nothing. Check that the step or field that is tuned ever acts."
            )
        elif chosen in (rows[0], rows[-1]):
            yield (
                f"The best {tune.vary} for “{procedure.name}” is at an end of the range that was "
                f"tried, {chosen.value:g}. A wider range may hold a better one."
            )
        most = study.request.reference_points.threshold_exploitation
        if chosen and tune.vary in ("rate", "min_rate") and chosen.value > most:
            yield (
                f"The {tune.vary} tuned for “{procedure.name}”, {chosen.value:.0%}, is above the "
                f"overfishing threshold of {most:.0%}. Only the count's risk was limited."
            )
        if chosen and standing.risk_low > tune.max_probability_below_threshold:
            yield (
                f"On replicates that the search did not see, the risk of “{procedure.name}” is "
                f"{standing.risk:.1%}, which is clearly over its limit. Tune with more replicates."
            )
