"""The assumptions and warnings of a closed loop."""

from collections.abc import Iterator, Sequence

import numpy as np

from api_schemas.advice.management import ManagementRequest, ManagementResult, Metric
from api_schemas.advice.operating_models import NAMED_MODELS, OperatingModel, World
from api_schemas.advice.procedures import Condition, Procedure, Step
from api_schemas.advice.releases import RECREATIONAL
from bluecrab.advice.fishery.measure_warnings import measure_warnings
from bluecrab.advice.fit.biology import biology_warnings, held_warning
from bluecrab.advice.management import preparation, rebuilding, surveys
from bluecrab.advice.management.operating_model import HELD_ERRORS, Study
from bluecrab.advice.management.standings import first_planner, tuning_warnings
from bluecrab.advice.management.tuning import Search, as_tuned
from bluecrab.advice.setting.spawning import is_todays
from bluecrab.advice.words import notes
from bluecrab.advice.words.long_runs import scale_in_words
from bluecrab.sentences import NOT_OFFICIAL, listed

_BOOM = 20  # times the most adult females of the record
_FEWEST_SURVEYS = 5
_FAR_FROM_RECORD = 3  # times

_ASSUMED: notes.Sentences = {
    ("temperature_sd_c", "warming_c_per_decade"): "Whole years are warmer or colder than the "
    "temperatures given, by {:g} °C, and warm by {:g} °C a decade. Warmth acts only on molting and "
    "on migration",
}
_IMPLEMENTATION: notes.Sentences = {
    ("implementation_error",): "The fleets are assumed to carry out a procedure with an error of "
    "{:g} in logs, and no bias"
}
_COUNTED: dict[Metric, str] = {
    "probability_catch_shortfall": "The catch asked for could not be taken, and was cut to what "
    "the stock and the rules allowed, in these seasons: {}.",
    "probability_fallback": "The survey that a procedure wanted was missing, so it used the last "
    "one before, in these seasons: {}. With none before, it allows no catch and meets no "
    "condition.",
    "probability_died_out": "The stock died out in these replicates: {}.",
}


def assumptions(study: Study, searches: Sequence[Search]) -> Iterator[str]:
    request, basis = study.request, study.basis
    yield NOT_OFFICIAL
    yield (
        "It compares procedures; it does not forecast any one year. Each replicate has its own "
        "draw of the fit and of the first January, which are the outlook's. Intervals on means "
        "show only how well the replicates and draws know them. The values below hold in every "
        "operating model that does not change them."
    )
    spans = {
        name: (basis.year + each[0], basis.year + each[-1])
        for name, each in preparation.periods(request).items()
    }
    yield (
        "The short term is the seasons of {}-{}, and the long term {}-{}. Adults are those of the "
        "January after each season.".format(*spans["short"], *spans["long"])
    )
    yield scale_in_words(basis)
    if not basis.survey:
        yield (
            "With no winter count, a rate or a count rests on each January's crabs, seen with the "
            "error of the stock's best index, "
            f"{np.median(study.start.errors.adult_count_log_sd):.2f} in logs "
            "(adult_count_log_sd). It is taken to know the stock's scale, which flatters any rule "
            "that sets a catch. Risks are of the true mature females."
        )
    if any(map(is_todays, preparation.worlds(request).values())):
        yield (
            "Recruitment starts from the level that the record shows now, and wanders as it has "
            "in the record, with no pull back towards its past. “long-term recruitment” holds it "
            "at the record's mean instead (recruitment_level)."
        )
    fishing = [x for x in as_tuned(request.procedures, searches) if x.kind != "no-fishing"]
    yield from dict.fromkeys(
        sentence for each in fishing for sentence in _of_procedure(each, study)
    )
    measures = [each for procedure in fishing for each in preparation.all_measures(procedure)]
    yield from notes.measure_assumptions(request, basis.stock, measures)
    yield from notes.trips_notes(request, _bases(study, fishing))
    if searches:
        yield (
            "A tuned value has the most catch, over all the operating models, of those whose risks "
            "hold under each; or it is the mildest of those that also rebuilds the stock under "
            "each. Every table but tuning is from replicates that the search did not see."
        )
    if preparation.aims(request):
        yield (
            "The stock counts as rebuilt if it has enough adult females in the January of by_year, "
            "whatever a survey's error makes of them. An earlier good year does not count."
        )
    yield from notes.unreplaced(request, notes.SPAWNING | _ASSUMED)
    yield from notes.price_assumptions(request, basis)
    yield from notes.assumptions(request, basis)


def _of_procedure(procedure: Procedure, study: Study) -> Iterator[str]:
    if procedure.kind in ("fixed-rules", "triggers", "function"):
        yield (
            "Today's effort is the one that the fit finds in the record, or that takes a given "
            "female_exploitation in the first year. It is assumed not to drift, and the fleets "
            "not to grow more efficient."
        )
    for survey in surveys.named_by(procedure, study.basis).values():
        if survey.winter_count is None:
            yield (
                f"“{survey.name}” goes on in the months of its last row, with the catchability and "
                "error that the fit found. Its figure sets the season of the year after it ends."
            )
    if procedure.limits == "effort":
        yield "A limit on effort is assumed to take its rate of the females that are really there."
    elif procedure.kind != "fixed-rules":
        yield (
            "A rate becomes a catch of females by the survey's counts, so errors in those are "
            "errors in exploitation. Effort on both sexes is what takes that catch (limits)."
        )
    yield from notes.calendar_assumptions(procedure.baseline, study.basis.stock)
    yield from notes.unreplaced(procedure, _IMPLEMENTATION)


def _bases(study: Study, procedures: Sequence[Procedure]) -> Iterator[str]:
    for procedure in procedures:
        for measures in preparation.all_measures(procedure):
            for *_, effect in study.bushel_limits.of_measures(
                measures, study.basis.rules(procedure.baseline)
            ):
                yield effect.basis


def warnings(
    study: Study, result: ManagementResult, searches: Sequence[Search], unsolved: Sequence[str]
) -> Iterator[str]:
    request, basis = study.request, study.basis
    as_run = as_tuned(request.procedures, searches)
    yield from basis.warnings
    yield from study.start.warnings
    yield from study.temperature_warnings
    yield from dict.fromkeys(_held(study))
    yield from dict.fromkeys(each for procedure in as_run for each in _of_rules(study, procedure))
    if 0 < len(basis.survey) < _FEWEST_SURVEYS:
        yield f"Recruitment rests on a survey of fewer than {_FEWEST_SURVEYS} years."
    if request.replicates == 1:
        yield "One replicate gives no standard errors or intervals."
    if unsolved:
        yield (
            "In some seasons, the search that meets a quota did not converge, for "
            f"{listed(unsolved)}."
        )
    yield from tuning_warnings(study, result, searches)
    yield from rebuilding.warnings(result)
    found = [row for row in result.performance if row.period == "all" and row.mean]
    for metric, sentence in _COUNTED.items():
        out_of = request.replicates * (1 if metric == "probability_died_out" else request.years)
        counts = [
            f"{(row.mean or 0) * out_of:,.0f} of {out_of:,} for “{row.procedure}” under "
            f"“{row.operating_model}”"
            for row in found
            if row.metric == metric
        ]
        if counts:
            yield sentence.format(listed(counts, "; "))
    if names := booms(study, result):
        yield (
            f"The stock grows far beyond any yet seen, under {listed(names)}. "
            "Juveniles are capped at a billion million, only to keep the figures finite."
        )


def booms(study: Study, result: ManagementResult) -> list[str]:
    """The operating models, in quotes, under which the stock grows beyond belief."""
    most = _BOOM * study.past_females.mean(axis=0).max()
    rows = (row for row in result.tradeoffs if row.adult_females_millions > most)
    return list(dict.fromkeys(f"“{row.operating_model}”" for row in rows))


def _held(study: Study) -> Iterator[str]:
    for name, world in preparation.worlds(study.request).items():
        yield from biology_warnings(world, study.basis.stock)
        if held := [
            each
            for each in (*HELD_ERRORS, "male_winter_survival")
            if getattr(world, each) is not None
        ]:
            yield held_warning(held)
        yield from _of_name(name, world, study.request)


def _of_name(name: str, world: World, request: ManagementRequest) -> Iterator[str]:
    """An operating model of the user's own is what its fields say, whatever its name suggests."""
    named = NAMED_MODELS.get(name, {})
    unchanged = preparation.world(request, OperatingModel(name=name))
    if name not in NAMED_MODELS and world == unchanged:
        yield (
            f"The operating model “{name}” differs from “base” in nothing. The built-in ones are "
            f"{listed(NAMED_MODELS, most=20)}."
        )
    given = next(each for each in preparation.variants(request) if each.name == name)
    if lacking := [field for field in named if getattr(given, field) is None]:
        yield (
            f"“{name}” gives fields of its own, so it is not the built-in operating model of that "
            f"name, and lacks its {listed(lacking)}."
        )


def _of_rules(study: Study, procedure: Procedure) -> Iterator[str]:
    if procedure.kind == "no-fishing":
        return
    planner = first_planner(study, procedure)
    rules = planner.rules
    yield from notes.calendar_warnings(planner)
    for later, earlier in _hidden_steps(procedure.steps or []):
        yield (
            f"Step {later} of “{procedure.name}” can never set a season, since step {earlier} "
            "holds whenever it does, and comes first. Put the stricter step first."
        )
    yield from _unlikely_levels(procedure, study)
    has_efforts = any(step.rate is None for step in procedure.steps or [])
    if procedure.max_catch_change is not None and (has_efforts or procedure.function):
        yield (
            f"For “{procedure.name}”, max_catch_change acts only between two seasons that each set "
            "a rate. Into or out of one that sets an effort, the catch may move by any amount."
        )
    for measures in preparation.all_measures(procedure):
        yield from notes.added_days_warning(planner, {procedure.name: measures})
        yield from measure_warnings(procedure.name, measures, rules, study.bushel_limits.trips)
        if any(change.fleet == RECREATIONAL for change in measures.changes):
            yield (
                f"“{procedure.name}” changes the recreational fleet's rules, but procedures are "
                "compared and tuned on the commercial catch alone. What that fleet loses or gains "
                "is in the table runs, and in season-outlook."
            )


def _unlikely_levels(procedure: Procedure, study: Study) -> Iterator[str]:
    """Of a condition that is so far from its survey's record that it may be in another unit."""
    named = surveys.named_by(procedure, study.basis)
    for condition in (each for step in procedure.steps or [] for each in step.when):
        if survey := named.get(condition.source or ""):
            least, *_, most = sorted(row.value for row in survey.rows * 2)
            for level in filter(None, (condition.below, condition.above)):
                if not least / _FAR_FROM_RECORD <= level <= most * _FAR_FROM_RECORD:
                    yield (
                        f"“{procedure.name}” tests {survey.name} against {level:g}, but its record "
                        f"runs from {least:g} to {most:g}. Check the unit."
                    )


def _hidden_steps(steps: Sequence[Step]) -> Iterator[tuple[int, int]]:
    """Each step whose conditions imply all those of an earlier one, and that one, from 1."""
    for later, step in enumerate(steps):
        for earlier, first in enumerate(steps[:later]):
            if all(_is_implied(condition, step.when) for condition in first.when):
                yield later + 1, earlier + 1
                break


def _is_implied(wanted: Condition, given: Sequence[Condition]) -> bool:
    same = (each for each in given if (each.count, each.source) == (wanted.count, wanted.source))
    alike = [each for each in same if each.years >= wanted.years]
    belows = [each.below for each in alike if each.below is not None]
    aboves = [each.above for each in alike if each.above is not None]
    is_below = wanted.below is None or any(below <= wanted.below for below in belows)
    return is_below and (wanted.above is None or any(above >= wanted.above for above in aboves))
