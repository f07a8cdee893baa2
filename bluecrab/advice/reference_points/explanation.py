"""The answer, assumptions and warnings of the reference points."""

from collections.abc import Iterator

from api_schemas.advice.reference_curve import (
    ReferencePointsRequest,
    ReferencePointsResult,
    SettledEffort,
)
from bluecrab.advice.fit.biology import biology_warnings
from bluecrab.advice.reference_points.per_juvenile import planner_of
from bluecrab.advice.setting.basis import Basis, yearly_temperatures
from bluecrab.advice.setting.spawning import level_in_words
from bluecrab.advice.words import notes
from bluecrab.advice.words.long_runs import females_in_words, scale_in_words
from bluecrab.export.figures import percent
from bluecrab.inputs.case import Case
from bluecrab.sentences import NOT_OFFICIAL, estimate, significant

_OFTEN = 0.1
_WORTH_SAYING = 0.1  # a change in the catch, as a share of it


def answer(
    request: ReferencePointsRequest,
    basis: Basis,
    result: ReferencePointsResult,
    at_target: SettledEffort | None,
    most_females: float,
) -> Iterator[str]:
    """`at_target` is where the stock settles at the official target exploitation."""
    today, best, _, forty = result.points
    efforts = [row.effort_multiplier for row in result.msy_by_form]
    most, females = result.curve[-1].effort_multiplier, females_in_words(basis)

    def times(effort: float) -> str:
        return f"{most:g} or more" if effort >= most else f"{effort:.1f}"

    left = today.adult_females_millions
    stock = estimate(
        left, today.females_low, today.females_high, f"million {females}", result.interval_level
    )
    takes = f", taking {today.female_exploitation:.0%} of females" * bool(basis.survey)
    yield (
        f"As of {basis.year}, with recruitment at "
        f"{level_in_words(request, basis, result.juveniles_millions)}, today's effort settles at "
        f"{_about(today.catch_million_lb)} million lb and {stock}{takes}."
    )
    threshold = basis.points.threshold_females_millions if basis.is_judged else None
    if left > 2 * most_females:
        yield (
            f"That stock is over twice the most {females} of the record, "
            f"{_about(most_females)} million, so check the recruitment."
        )
    if threshold is not None and left < threshold:
        yield f"That stock is below the threshold of {threshold:g} million."
    else:
        yield "A real stock swings about its settled level, so this does not show that it is safe."
    if basis.is_on_scale:
        yield from _conflicts(basis, result, at_target)
    ends = " to ".join(dict.fromkeys([times(forty.effort_low), times(forty.effort_high)]))
    yield (
        f"Today's effort leaves {today.spawning_potential_ratio:.0%} of the unfished spawning "
        f"potential ({today.spawning_potential_low:.0%} to {today.spawning_potential_high:.0%}), "
        f"which {'rises' if today.spawning_potential_ratio < 0.4 else 'falls'} to 40% at {ends} "
        "times that effort."
    )
    is_unsafe = threshold is not None and best.adult_females_millions < threshold
    ends = " to ".join(dict.fromkeys([times(min(efforts)), times(max(efforts))]))
    yield (
        f"The greatest yield is {_about(best.catch_million_lb)} million lb, at "
        f"{times(best.effort_multiplier)} times today's effort, and leaves "
        f"{_about(best.adult_females_millions)} million {females}"
        f"{', below the threshold' * is_unsafe}. That effort is no safe target, and rests on the "
        f"form of recruitment: other forms put it at {ends} times."
    )
    catch = result.long_term_points[0].catch_million_lb
    if abs(catch - today.catch_million_lb) > _WORTH_SAYING * today.catch_million_lb:
        yield (
            f"At the record's mean recruitment, {_about(result.long_term_juveniles_millions)} "
            f"million, today's effort would land {_about(catch)} million lb."
        )


def _about(value: float) -> str:
    return significant(value, 2)


def _conflicts(
    basis: Basis, result: ReferencePointsResult, at_target: SettledEffort | None
) -> Iterator[str]:
    """Where the official reference points cannot all be met, or ask for more than is best."""
    points, (today, best, *_), females = basis.points, result.points, females_in_words(basis)
    aim, least = points.target_females_millions, points.threshold_females_millions
    if (rate := points.target_exploitation) is not None:
        faults = []
        if at_target is None:
            faults.append("is beyond any effort on the curve")
        elif least is not None and at_target.adult_females_millions < least:
            faults.append(f"would leave {females} below their threshold of {least:g} million")
        elif aim is not None and at_target.adult_females_millions < aim:
            left = _about(at_target.adult_females_millions)
            faults.append(f"would leave {left} million {females}, short of their target")
        if round(best.female_exploitation, 2) < round(rate, 2):
            faults.append(f"is above the {best.female_exploitation:.0%} that yields the most")
        if faults:
            yield f"The official target exploitation, {percent(rate)}, {', and '.join(faults)}."
    if aim is not None and today.adult_females_millions < aim:
        enough = [x.effort_multiplier for x in result.curve if x.adult_females_millions >= aim]
        target = f"The target of {aim:g} million {females}"
        if not enough:
            unfished = _about(result.curve[0].adult_females_millions)
            yield f"{target} is out of reach: no fishing at all leaves {unfished} million."
        else:
            short = min(
                x.effort_multiplier for x in result.curve if x.effort_multiplier > enough[-1]
            )
            yield f"{target} needs less than {short:g} times today's effort."


def assumptions(request: ReferencePointsRequest, basis: Basis) -> Iterator[str]:
    yield NOT_OFFICIAL
    yield (
        "Every year is the same, and effort on both sexes moves together. A real stock varies, "
        "and falls below a threshold more often than its settled level suggests: test a rule in "
        "management."
    )
    yield scale_in_words(basis)
    yield (
        "Today's effort and today's level of recruitment are those that the fit finds at the end "
        "of the record. The long-term tables are at the mean level of the whole record, to which "
        "recruitment may never return (recruitment_years)."
    )
    yield (
        "A record ties juveniles to spawners only loosely, so the greatest yield rests on the form "
        "of recruitment: msy_by_form shows how far. The spawning potential ratio does not depend "
        "on it."
    )
    yield from notes.unreplaced(request, notes.SPAWNING)
    yield from notes.calendar_assumptions(request.baseline, basis.stock)
    yield from notes.assumptions(request, basis)


def warnings(
    case: Case[ReferencePointsRequest],
    result: ReferencePointsResult,
    of_the_start: list[str],
    has_converged: bool,
) -> Iterator[str]:
    request, basis = case.request, case.once(Basis.of)
    yield from basis.warnings
    yield from of_the_start
    yield from yearly_temperatures(case, basis.year, 1)[1]
    yield from biology_warnings(request, basis.stock)
    yield from notes.calendar_warnings(planner_of(case))
    if not has_converged:
        yield "The search for the efforts that meet the fleets' catch shares did not converge."
    most = result.curve[-1].effort_multiplier
    for row in result.points:
        if row.name != "current" and (
            row.probability_beyond_curve > _OFTEN or row.effort_multiplier >= most
        ):
            yield (
                f"In {row.probability_beyond_curve:.0%} of the draws, {row.name} lies beyond "
                f"{most:g} times today's effort, where the curve ends. Its figures and intervals "
                "are cut off there."
            )
    yield from notes.few_draws_warning(request.replicates)
