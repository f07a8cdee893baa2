"""Holds each finding of a review against its limit. The model's page says where each is from."""

from collections.abc import Iterator
from statistics import median

from api_schemas.advice.fit_review import CheckName, FitReviewResult, Profiled, ReviewCheck
from bluecrab.advice.review.words import DEVIATIONS, FACTS, PRIORS, PROFILED, QUANTITIES, TOTAL
from bluecrab.export.plain_names import name_and_unit
from bluecrab.sentences import significant

_LEAST_RHO, _MOST_RHO = -0.22, 0.30  # for short-lived species (Hurtado-Ferro et al. 2015)
_MOST_SCALED_ERROR = 1.0
LEAST_P_VALUE = 0.05
MOST_PROFILE_GAIN = 1.92  # half of chi-squared at 95%, with one degree of freedom
_MOST_JITTER_GAIN = 0.5  # what two searches for the same fit may differ by
_MOST_SHIFT = 3.0  # standard deviations
_JUDGED = ("mature_females_millions", "fishing_mortality")


def of(result: FitReviewResult, *, is_settled: bool) -> list[ReviewCheck]:
    said = "The fit settled" if is_settled else "The fit has not settled"
    found = [
        _check("settled", "the fit", is_settled, 1, is_settled, said),
        *_jitters(result),
        *_retrospective(result),
        *_residuals(result),
        *_hindcast(result),
        *_profiles(result),
        *_priors(result),
        *_self_tests(result),
    ]
    return sorted(found, key=lambda each: each.passes)


def _check(
    check: CheckName, subject: str, value: float, limit: float, passes: bool, finding: str
) -> ReviewCheck:
    return ReviewCheck(
        check=check,
        subject=subject,
        value=float(value),
        limit=limit,
        passes=passes,
        finding=f"{finding}.",
    )


def _bias(check: CheckName, quantity: str, bias: float, whose: str, than: str) -> ReviewCheck:
    side = f"{abs(bias):.0%} {'higher' if bias > 0 else 'lower'}"
    said = f"{whose} put the {QUANTITIES[quantity]} {side} than {than}"
    limit = _MOST_RHO if bias > 0 else _LEAST_RHO
    return _check(check, quantity, bias, limit, _LEAST_RHO <= bias <= _MOST_RHO, said)


def _jitters(result: FitReviewResult) -> Iterator[ReviewCheck]:
    if result.jitters:
        gain = max(0, *(-row.misfit for row in result.jitters))
        better = sum(row.misfit < -_MOST_JITTER_GAIN for row in result.jitters)
        same = sum(abs(row.misfit) <= _MOST_JITTER_GAIN for row in result.jitters)
        said = (
            f"From a random start, {same} of {len(result.jitters)} reached this fit, and "
            f"{better} a better one"
        )
        yield _check("jitter", "the fit", gain, _MOST_JITTER_GAIN, not better, said)


def _retrospective(result: FitReviewResult) -> Iterator[ReviewCheck]:
    for quantity, rho in {row.quantity: row.mohns_rho for row in result.retrospective}.items():
        if rho is not None and quantity in _JUDGED:
            whose = "On average, a peel's last estimate"
            yield _bias("mohns_rho", quantity, rho, whose, "the whole record does")


def _residuals(result: FitReviewResult) -> Iterator[ReviewCheck]:
    for row in result.residual_tests:
        factor = significant(row.step, 3 if 0.9 < row.step < 1.2 else 2)
        way = "rise" if row.trend > 0 else "fall"
        tests: dict[CheckName, tuple[float | None, str, str]] = {
            "step": (
                row.step_p_value,
                f"shift from {row.step_year}, as if multiplied by {factor}",
                "show no lasting shift",
            ),
            "trend": (
                row.trend_p_value,
                f"{way} against the fit, by {significant(100 * abs(row.trend), 2)}% a year",
                "show no trend against the fit",
            ),
            "runs": (
                row.runs_p_value,
                "stay on one side of the fit for years on end",
                "cross the fit often enough",
            ),
        }
        for check, (chance, fault, sound) in tests.items():
            if chance is not None:
                passes = chance >= LEAST_P_VALUE
                said = f"The figures of “{row.source}” {sound if passes else fault}"
                yield _check(check, row.source, chance, LEAST_P_VALUE, passes, said)


def _hindcast(result: FitReviewResult) -> Iterator[ReviewCheck]:
    for source, error in {row.source: row.scaled_error for row in result.hindcast}.items():
        if error is not None:
            said = f"Forecasts of “{source}” have {error:.2f} times the error of its last figure"
            passes = error <= _MOST_SCALED_ERROR
            yield _check("hindcast", source, error, _MOST_SCALED_ERROR, passes, said)


def telling(result: FitReviewResult, profile: Profiled) -> set[str]:
    """The sources that rule out some value of the profile. The others pass it whatever is true."""
    rows = (row for row in result.profiles if row.profile == profile)
    return {row.source for row in rows if row.misfit > MOST_PROFILE_GAIN} - {TOTAL}


def _profiles(result: FitReviewResult) -> Iterator[ReviewCheck]:
    least = {(row.profile, row.source): row.value for row in result.profiles if not row.misfit}
    for row in result.profiles:
        if row.is_best_fit and row.source not in (TOTAL, DEVIATIONS, PRIORS):
            is_scale, passes = row.profile == "scale", row.misfit <= MOST_PROFILE_GAIN
            is_more = least[row.profile, row.source] > row.value
            what = (
                ("a smaller stock", "a larger stock")
                if is_scale
                else ("a lower natural mortality", "a higher natural mortality")
            )
            whose = "The facts" if row.source == FACTS else f"The figures of “{row.source}”"
            verb = "agree with" if row.source in telling(result, row.profile) else "say little of"
            agree = f"{verb} the fitted {PROFILED[row.profile]}"
            said = f"{whose} {agree if passes else f'call for {what[is_more]}'}"
            check: CheckName = "scale_profile" if is_scale else "mortality_profile"
            yield _check(check, row.source, row.misfit, MOST_PROFILE_GAIN, passes, said)


def _priors(result: FitReviewResult) -> Iterator[ReviewCheck]:
    """The value that has moved furthest, and any other that fails."""
    for at, row in enumerate(sorted(result.priors, key=lambda each: -abs(each.shift))):
        passes = abs(row.shift) <= _MOST_SHIFT
        if not at or not passes:
            both = f"from {significant(row.prior_median, 3)} to {significant(row.estimate, 3)}"
            said = f"The record moves {name_and_unit(row.parameter)[0]} {both}"
            yield _check("prior", row.parameter, abs(row.shift), _MOST_SHIFT, passes, said)


def _self_tests(result: FitReviewResult) -> Iterator[ReviewCheck]:
    for quantity in _JUDGED if result.self_tests else ():
        bias = median(row.mean_error for row in result.self_tests if row.quantity == quantity)
        yield _bias("self_test", quantity, bias, "The median simulated record", "the truth")
