"""The answer, assumptions and warnings of a review."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from statistics import fmean, geometric_mean

from api_schemas.advice.fit_review import FitReviewResult, ReviewCheck
from bluecrab.advice.fit.explanation import SCALE_NOT_KNOWN
from bluecrab.advice.fit.observations import rests_on_priors
from bluecrab.advice.review.checks import telling
from bluecrab.advice.review.plan import WHOLE, Plan, Refit
from bluecrab.advice.review.residuals import FEWEST_TESTED
from bluecrab.advice.review.words import (
    CHECKS,
    DEVIATIONS,
    FACTS,
    MEAN_WIDTH,
    MORTALITY_DEVIATIONS,
    OF_RESIDUALS,
    PRIORS,
    PROFILED,
    QUANTITIES,
    RECRUITS_DEVIATIONS,
)
from bluecrab.sentences import NOT_OFFICIAL, listed

_FEWEST_PEELS, _FEWEST_SELF_TESTS = 5, 10


def answer(result: FitReviewResult, plan: Plan, unsettled: Sequence[Refit]) -> str:
    failed, count = [each for each in result.checks if not each.passes], len(result.checks)
    verdict = f"fails {len(failed)} of {count}" if failed else f"passes all {count}"
    sentences = [f"The fit of {result.stock_name} {verdict} checks."]
    if _missing(result):
        sentences.append("This is not a whole review: see the warnings.")
    sentences += _failures(failed, result)
    if failed:
        sentences.append("Even a sound fit fails about one check in twenty.")
    else:
        sentences.append(
            "That does not show it to be right: landings that are always under-reported, for one, "
            "can pass every check."
        )
    if rhos := [each for each in result.checks if each.check == "mohns_rho" and each.passes]:
        said = " and ".join(f"{x.value:+.2f} for {QUANTITIES[x.subject]}" for x in rhos)
        sentences.append(f"Mohn's rho is within its limits, at {said}.")
    if rests_on_priors(plan.whole.rows):
        sentences.append(SCALE_NOT_KNOWN)
    elif assumed := _assumed(result):
        sentences.append(
            f"No survey or catch alone rules out any value tried for the {' or the '.join(assumed)}"
            ", so to pass such a profile says little."
        )
    sentences += _bridge(result)
    if left_out := len([each for each in unsettled if each != WHOLE]):
        sentences.append(f"Of the refits, {left_out} did not settle: see the warnings.")
    return " ".join(sentences)


def _missing(result: FitReviewResult) -> list[str]:
    made = {each.check for each in result.checks}
    return [CHECKS[x] for x in CHECKS if x not in made and x != "self_test"]


def _assumed(result: FitReviewResult) -> list[str]:
    """What was profiled, and is held in place by nothing that was observed."""
    profiles = dict.fromkeys(row.profile for row in result.profiles)
    return [PROFILED[x] for x in profiles if telling(result, x) <= {FACTS, DEVIATIONS, PRIORS}]


def _failures(failed: Sequence[ReviewCheck], result: FitReviewResult) -> Iterator[str]:
    """Each kind of failure, the gravest first, and what it means for the advice."""

    def those(*kinds: str) -> list[ReviewCheck]:
        return [each for each in failed if each.check in kinds]

    if found := those("settled", "jitter"):
        yield from (each.finding for each in found)
        yield "So give no advice from it until it has been fitted again."
    for each in those("mohns_rho"):
        is_hopeful = (each.value > 0) == (each.subject != "fishing_mortality")
        yield (
            f"Mohn's rho for {QUANTITIES[each.subject]} is {each.value:+.2f}, so expect the latest "
            f"estimate to be revised {'down' if each.value > 0 else 'up'}: advice that rests on it "
            f"may be too {'hopeful' if is_hopeful else 'cautious'}."
        )
        if abs(trend := _rho_of_the_trend(result, each.subject)) < abs(each.value) / 2:
            yield (
                "Most of that is a shift in all years alike, so the trend is surer than the level "
                f"(its own rho is {trend:+.2f})."
            )
    if found := sorted(those(*OF_RESIDUALS), key=lambda each: each.value):
        sources = list(dict.fromkeys(each.subject for each in found))
        for source in sources[:3]:
            own = [each for each in found if each.subject == source]
            tests = listed(each.check for each in own)
            yield f"{own[0].finding.removesuffix('.')} (failing: {tests})."
        if sources[3:]:
            yield f"The residuals also have a pattern in {listed(sources[3:], '; ', most=8)}."
        yield _meaning_of_a_pattern(sources[0])
    if found := those("hindcast"):
        yield (
            f"The hindcast is worse than the last figure for {_subjects(found)}, so lean on the "
            "differences between options more than on next year's level."
        )
    if found := those("mortality_profile", "scale_profile"):
        yield from (each.finding for each in sorted(found, key=lambda each: -each.value)[:4])
        yield (
            "So the stock's size and fishing mortality depend on how the sources are weighted, and "
            "are less sure than their intervals."
        )
    if found := those("prior"):
        yield f"The record and the prior disagree on {_subjects(found)}: check both."
    for each in those("self_test"):
        yield f"{each.finding.removesuffix('.')}, so such a record may not give it without bias."


def _rho_of_the_trend(result: FitReviewResult, quantity: str) -> float:
    """Mohn's rho of the last estimate as a share of the mean over the peel's years."""
    paths: dict[int, list[float]] = defaultdict(list)
    for row in result.retrospective:
        if row.quantity == quantity:
            paths[row.peel].append(row.estimate)
    whole = paths.pop(0)
    ratios = ([a / b for a, b in zip(each, whole, strict=False)] for each in paths.values())
    return fmean(each[-1] / geometric_mean(each) - 1 for each in ratios)


def _meaning_of_a_pattern(clearest: str) -> str:
    if clearest in (MORTALITY_DEVIATIONS, RECRUITS_DEVIATIONS):
        cause = "The stock's productivity, or the share of its catch that is reported,"
    elif clearest.startswith(MEAN_WIDTH):
        cause = "Growth, or the sizes that the gear holds,"
    else:
        cause = f"What “{clearest}” sees or reports"
    return (
        f"{cause} may have changed, which the model does not allow for, so the stock's trend and "
        "status are less sure than their intervals."
    )


def _subjects(checks: Sequence[ReviewCheck]) -> str:
    return listed((f"“{each.subject}”" for each in checks), most=8)


def _bridge(result: FitReviewResult) -> Iterator[str]:
    rows = [row for row in result.bridge if row.quantity == "mature_females_millions"]
    steps = {row.step for row in rows}
    years = [{row.year for row in rows if row.step == step} for step in steps]
    if 0 not in steps or not (shared := set.intersection(*years)):
        return
    first, *later = (row for row in rows if row.year == max(shared))
    largest = max(later, key=lambda row: abs(row.change_percent or 0))
    change = round(100 * (later[-1].estimate / first.estimate - 1))
    moved = f"has moved by {change:+}%" if change else "has not moved"
    yield f"Since the earlier fit, the estimate of the mature females of {first.year} {moved}."
    if percent := round(largest.change_percent or 0):
        yield f"The largest step, of {percent:+}%, is this: {largest.change}."


def assumptions(result: FitReviewResult) -> Iterator[str]:
    yield NOT_OFFICIAL
    yield (
        "The limits are rules of thumb, and none is widened for the number of checks. A fit that "
        "passes them all can still be wrong, above all in its scale."
    )
    if any(row.peel for row in result.retrospective):
        yield (
            "Each peel is fitted afresh, with its own errors, to the rows up to an earlier winter. "
            "It keeps the stock's rules, priors, facts and mean temperatures, which may have been "
            "set with later years in mind."
        )
    if result.hindcast:
        yield "A forecast knows the coming season's rules, but not its catch or its temperatures."
    if result.profiles or result.jitters:
        yield "The profiles and the jittered searches hold the errors at those of the fit."
    if result.bridge:
        yield "Each step of the bridge keeps those before it, so its size depends on their order."
    if result.self_tests:
        yield (
            "A simulated record has the fit's lasting values, with new yearly values and errors. "
            "Its search starts from the truth, and its facts are those of the real record."
        )


def warnings(result: FitReviewResult, plan: Plan, unsettled: Sequence[Refit]) -> Iterator[str]:
    if WHOLE in unsettled:
        yield "The search for the whole record's best fit did not settle, so trust no check."
    if names := [_named(each, plan) for each in unsettled if each != WHOLE]:
        yield f"These refits did not settle, and are left out: {listed(names, '; ', most=100)}."
    peels = len({row.peel for row in result.retrospective} - {0})
    if 0 < peels < _FEWEST_PEELS:
        yield (
            f"Mohn's rho and the hindcast rest on only {peels} of the {_FEWEST_PEELS} or more "
            "peels that are usual, so chance plays a large part in them."
        )
    if 0 < len({row.record for row in result.self_tests}) < _FEWEST_SELF_TESTS:
        yield f"The self-test has fewer than {_FEWEST_SELF_TESTS} records, so it is mostly chance."
    if missing := _missing(result):
        yield f"This is not a whole review. It lacks these checks: {listed(missing, most=10)}."
    tested = {row.source for row in result.residual_tests}
    if short := [
        x for x in dict.fromkeys(row.source for row in result.residuals) if x not in tested
    ]:
        yield (
            f"These have fewer than {FEWEST_TESTED} years, so their residuals were not tested: "
            f"{listed(short, '; ')}."
        )
    if plan.earlier and not plan.earlier.yearly:
        yield (
            "The earlier fit is of release 0.2.0, which kept no yearly estimates. The bridge "
            "starts from its lasting values, with yearly ones fitted to the published record."
        )


def _named(refit: Refit, plan: Plan) -> str:
    match refit.kind:
        case "peel":
            return f"peel {refit.number}, to {plan.peels[refit.number - 1].years[-1]}"
        case "bridge":
            return f"step {refit.number} of the bridge ({plan.bridge[refit.number].change})"
        case "jitter" | "self-test":
            return f"{refit.kind} {refit.number}"
        case _:
            side = "above" if refit.number > 0 else "below"
            profile = refit.kind.replace("_", " ")
            return f"point {abs(refit.number)} {side} the fit in the profile of {profile}"
