"""The answer, assumptions and warnings of the reference points."""

from collections.abc import Iterator

from api_schemas.advice.reference_curve import ReferencePointsRequest, ReferencePointsResult
from bluecrab.advice.fit.biology import biology_warnings
from bluecrab.advice.reference_points.per_juvenile import planner_of
from bluecrab.advice.setting.basis import Basis, yearly_temperatures
from bluecrab.advice.words import notes as bay_notes
from bluecrab.inputs.case import Case
from bluecrab.sentences import NOT_OFFICIAL, significant

_OFTEN = 0.1


def answer(result: ReferencePointsResult, juveniles: float) -> str:
    points = {row.name: row for row in result.points}
    today, best, forty = points["current"], points["msy"], points["spr-40"]
    efforts = [row.effort_multiplier for row in result.msy_by_form]
    most = result.curve[-1].effort_multiplier

    def times(effort: float) -> str:
        return f"{most:g} or more" if effort >= most else f"{effort:.1f}"

    at_forty = f", an exploitation of {forty.female_exploitation:.0%}" * (
        forty.effort_multiplier < most
    )
    moves = "rises" if today.spawning_potential_ratio < 0.4 else "falls"
    ends = " to ".join(dict.fromkeys([times(min(efforts)), times(max(efforts))]))
    return (
        f"If recruitment is at a level of {juveniles:,.0f} million juveniles counted a year, then "
        f"at today's effort the Bay settles at {today.catch_million_lb:,.0f} million lb and "
        f"{today.adult_females_millions:,.0f} million adult females, with an exploitation of "
        f"{today.female_exploitation:.0%} and a spawning potential of "
        f"{today.spawning_potential_ratio:.0%} ({result.interval_level:.0%} interval "
        f"{today.spawning_potential_low:.0%} to {today.spawning_potential_high:.0%}). That "
        f"{moves} to 40% at {times(forty.effort_multiplier)} times today's effort{at_forty}. "
        f"The greatest yield is {best.catch_million_lb:,.0f} million lb, at "
        f"{times(best.effort_multiplier)} times today's effort, but it rests on the form of "
        f"recruitment: other forms put it at {ends} times."
    )


def assumptions(request: ReferencePointsRequest, basis: Basis, juveniles: float) -> Iterator[str]:
    yield NOT_OFFICIAL
    yield (
        "Every year is the same, and effort on both sexes moves together. A real stock varies, "
        "and falls below a threshold more often than its settled level suggests: test a rule in "
        "management."
    )
    yield (
        "Adult females and exploitation are on the survey's scale: what a survey with no sampling "
        "error would give, by the committee's formula. Today's effort is the one that the Bay "
        "finds in the record."
    )
    yield (
        f"At the survey's mean spawners, juveniles are taken to be counted at {juveniles:,.0f} "
        "million a year. By default that is the long-term level, and not today's "
        "(recruitment_years)."
    )
    yield (
        "The record barely ties juveniles to spawners, so the greatest yield rests on the form of "
        "recruitment: msy_by_form shows how far. The spawning potential ratio does not depend on "
        "it."
    )
    yield from bay_notes.unreplaced(request, bay_notes.SPAWNING)
    yield from bay_notes.calendar_assumptions(request.baseline, basis.stock)
    yield from bay_notes.assumptions(request, basis)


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
    yield from biology_warnings(request.biology, request.bay, basis.stock)
    yield from bay_notes.calendar_warnings(planner_of(case))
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
    yield from bay_notes.few_draws_warning(request.replicates)
    today = next(row for row in result.points if row.name == "current")
    most_counted = max(row.adult_females_millions or 0 for row in basis.survey)
    if today.adult_females_millions > 2 * most_counted:
        yield (
            f"At today's effort the Bay settles at over twice the most adult females that the "
            f"survey has counted, {significant(most_counted)} million. The record does not "
            "support that: check the recruitment."
        )
    best = next(row for row in result.points if row.name == "msy")
    if basis.is_judged and best.adult_females_millions < result.threshold_females_millions:
        yield (
            f"At the greatest yield the Bay holds {best.adult_females_millions:,.0f} million adult "
            "females, which is below the threshold. It is no safe target."
        )
