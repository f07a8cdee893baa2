"""Where each procedure stands over all the operating models, and whether its tuning holds."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import partial
from statistics import fmean
from typing import NamedTuple

from api_schemas.advice.management import ManagementResult, Metric, Performance
from api_schemas.advice.procedures import Procedure
from bluecrab.advice.fishery.fishing_plans import Planner
from bluecrab.advice.fishery.found_days import found_day
from bluecrab.advice.management import preparation, tuning
from bluecrab.advice.management.operating_model import Study
from bluecrab.advice.words.found_values import WORDS, value_in_words
from bluecrab.export.figures import percent, setting
from bluecrab.export.harvest_words import crabs
from bluecrab.export.plain_names import plain
from bluecrab.sentences import significant

_FEWEST_TO_TUNE = 50


class Standing(NamedTuple):
    """A procedure over the whole run. Its risk is that under its worst operating model."""

    name: str
    worst: str
    risk: Performance

    means: dict[Metric, dict[str, float]]
    """By metric and operating model. What is undefined is left out."""

    @property
    def chance(self) -> float:
        return self.risk.mean or 0

    def mean(self, metric: Metric) -> float:
        """Over the operating models."""
        return fmean(self.means[metric].values() or [0])

    def most(self, metric: Metric) -> float:
        return max(self.means[metric].values(), default=0)

    @property
    def catch(self) -> float:
        return self.mean("catch_million_lb")


def risk_metric(study: Study) -> Metric:
    is_judged = study.basis.is_judged
    return "probability_below_threshold" if is_judged else "probability_below_record_low"


def standings_of(result: ManagementResult, risk: Metric) -> dict[str, Standing]:
    rows = defaultdict(list)
    for row in result.performance:
        if row.period == "all":
            rows[row.procedure].append(row)
    standings = {}
    for name, own in rows.items():
        means: dict[Metric, dict[str, float]] = {metric: {} for metric in preparation.METRICS}
        for row in own:
            if row.mean is not None:
                means[row.metric][row.operating_model] = row.mean
        worst = max(
            (row for row in own if row.metric == risk),
            key=lambda row: (row.mean or 0, -means["adult_females_millions"][row.operating_model]),
        )
        standings[name] = Standing(name, worst.operating_model, worst, means)
    return standings


def first_planner(study: Study, procedure: Procedure) -> Planner:
    basis = study.basis
    waters = basis.waters(basis.year, study.temperatures_c[0])
    return Planner.of(basis.rules(procedure.baseline), waters, basis.constants, study.bushel_limits)


def day_found(study: Study, procedure: Procedure, value: float) -> str | None:
    """The date that a value of a tuned procedure comes to, if any."""
    if not (procedure.tune and procedure.tunes_a_change):
        return None
    found, step = procedure.with_value(value), procedure.tuned_step
    changes = [*found.changes, *found.part(step).changes * bool(step)]
    return found_day(first_planner(study, procedure), changes, changes[-1], procedure.tune.vary)


def found_in_words(procedure: Procedure, value: float, day: str | None) -> str:
    """Such as "a last day of 12 October (49 days earlier) for females"."""
    assert procedure.tune
    field, step = procedure.tune.vary, procedure.tuned_step
    if field in WORDS:
        said = f"{WORDS[field][0]} {value_in_words(field, value, day)}"
    else:
        amount = significant(value, 3) if field.endswith("_millions") else percent(value)
        said = f"a {plain(field)} of {amount}"
    if procedure.tunes_a_change:
        last = procedure.part(step).changes[-1]
        said += f" for {crabs(last.sex, last.shell)}" * bool(last.sex or last.shell)
        said += f" in the fleet “{last.fleet}”" * bool(last.fleet)
    return said + f" in step {step}" * bool(step)


def tuning_warnings(
    study: Study, result: ManagementResult, searched: Sequence[tuning.Search]
) -> Iterator[str]:
    standings = standings_of(result, risk_metric(study))
    if searched and study.request.replicates < _FEWEST_TO_TUNE:
        yield (
            f"A value tuned on only {study.request.replicates} replicates is rough, and its catch "
            "and risk on new ones may be far from the search's. Use a few hundred."
        )
    for search in searched:
        procedure, tune, rows = search.procedure, search.tune, search.tried
        standing, chosen = standings[procedure.name], search.best if search.is_met else None
        typed = partial(setting, tune.vary)
        if tune.rebuild:
            pass  # `rebuilding` says how such a search went
        elif chosen is None:
            safest = search.best
            overfishing = (
                f", and overfishing in {safest.overfishing:.0%} of seasons, against "
                f"{tune.max_probability_overfishing:.0%}"
            )
            yield (
                f"No value of {tune.vary} from {' to '.join(map(typed, tune.ends))} is safe for "
                f"“{procedure.name}”. Its other tables are for the safest, {typed(safest.value)}. "
                f"In the search that had a risk of {safest.risk:.1%}, against a limit of "
                f"{percent(tune.max_probability_below_threshold)}"
                f"{overfishing * (safest.overfishing > 0)}."
            )
        elif len({row.catch_million_lb for row in rows}) == 1:
            yield (
                f"No value of {tune.vary} changes the catch of “{procedure.name}”, so the one "
                "chosen means nothing. Check that the step or field that is tuned ever acts."
            )
        elif chosen in (rows[0], rows[-1]):
            yield (
                f"The best {tune.vary} for “{procedure.name}” is at an end of the range that was "
                f"tried, {typed(chosen.value)}. A wider range may hold a better one."
            )
        if chosen and (standing.risk.low or 0) > tune.max_probability_below_threshold:
            yield (
                f"On replicates that the search did not see, the risk of “{procedure.name}” is "
                f"{standing.chance:.1%}, which is clearly over its limit. Tune with more "
                "replicates."
            )
