"""Fits a growth curve to each group of known-age crabs, and compares them."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np
from scipy import optimize, special

from api_schemas.field.growth_curve import (
    AgeAtWidth,
    AgedCrab,
    CurvePoint,
    GrowthCurveRequest,
    GrowthCurveResult,
    LegalAge,
)
from api_schemas.field.records import StatisticalTest
from api_schemas.field.size_limits import SizeLimits
from bluecrab.arrays import Floats
from bluecrab.field.growth import bertalanffy, inputs
from bluecrab.field.growth.bertalanffy import (
    ASYMPTOTE,
    DAYS_PER_YEAR,
    PLAIN,
    SEASONAL,
    T0,
    Curve,
    GrowthFit,
    K,
    WidthsAtAge,
)
from bluecrab.field.growth.legal import FISHERIES
from bluecrab.field.growth.logistic import half_legal
from bluecrab.field.notes import FitNotes, thinned
from bluecrab.field.records import ALL
from bluecrab.inputs.case import Case
from bluecrab.sentences import listed
from bluecrab.statistics.estimates import Interval, NoFit, defined, require
from bluecrab.statistics.rows import rows_from

_AGES_DRAWN = 101
_AGES_SEARCHED = 4000
_GROUPS_IN_ANSWER = 3

_ASSUMPTIONS = [
    "Ages are known without error, and each row is an independent crab. A crab measured many "
    "times makes the intervals too narrow.",
    "The curve is the mean width at age. It smooths over molts, may dip in winter though no crab "
    "shrinks, and says nothing of ages outside the data.",
    "The season is tied to age, not to the calendar, so the crabs of a group should share a "
    "time of birth.",
    "The intervals allow the scatter of widths to change with age. The likelihood-ratio tests "
    "take it to be constant and normal.",
]


def run(case: Case[GrowthCurveRequest]) -> GrowthCurveResult:
    """Fit a growth curve to each group of the case's known-age crabs, and compare them.

    The curve is von Bertalanffy's, with faster and slower seasons if the request asks for them.
    Each group is fitted by least squares, and the groups are then tested for a difference.

    Returns:
        Each group's parameters, its curve and growth rate by age, and the ages at which it reaches
        the size limits. A group that cannot be fitted has no rows, and the result says why.
    """
    request, records = case.request, case.once(inputs.widths_at_age)
    notes = FitNotes(case, records)
    ages, widths, groups = records["age_years"], records["width_mm"], records.labels("group")
    samples = {
        group: WidthsAtAge(ages[rows], widths[rows], np.ones(len(rows)))
        for group, rows in records.groups("group")
    }
    fits: dict[str, GrowthFit] = {}
    for group, sample in samples.items():
        with notes.attempt("growth curve", group):
            fits[group] = _fit(sample, request.seasonal, notes, group)
    asymptotes = {
        group: dict(f.parameters(notes.level))["asymptote_mm"] for group, f in fits.items()
    }
    if open_ended := [
        g for g, a in asymptotes.items() if not bertalanffy.is_settled(a.estimate, a.high)
    ]:
        where = "" if open_ended == [ALL] else f" in {listed(open_ended)}"
        notes.warnings.append(
            f"The asymptote is not settled{where}. Use the curve only within the ages of the data."
        )
    tests: list[StatisticalTest] = []
    if len(fits) > 1:
        with notes.attempt("comparison of groups"):
            tests = list(_compare([samples[group] for group in fits], list(fits.values())))

    curve: list[CurvePoint] = []
    rates: list[CurvePoint] = []
    ages_at_width: list[AgeAtWidth] = []
    legal_ages: list[LegalAge] = []
    for group, fit in fits.items():
        sample = samples[group]
        for point in _points(group, fit, sample.span(_AGES_DRAWN), notes.level):
            (curve if point.parameter == "width_mm" else rates).append(point)
        ages_at_width += _ages_at_width(group, fit, sample, request.widths_mm, notes.level)
        legal_ages += _legal_ages(group, fit, sample, request.size_limits, notes)
    drawn = thinned(ages)
    return GrowthCurveResult(
        answer=_answer(fits, tests, notes.level) if fits else notes.no_answer(),
        assumptions=_ASSUMPTIONS,
        parameters=[
            interval.row(group, name)
            for group, fit in fits.items()
            for name, interval in fit.parameters(notes.level)
        ],
        tests=tests,
        curve=curve,
        growth_rates=rates,
        legal_ages=legal_ages,
        ages_at_width=ages_at_width,
        points=rows_from(
            AgedCrab, group=groups[drawn], age_years=ages[drawn], width_mm=widths[drawn]
        ),
        **notes.fields(),
    )


def _fit(sample: WidthsAtAge, seasonal: bool, notes: FitNotes, group: str) -> GrowthFit:
    if not seasonal:
        return bertalanffy.fit_curve(sample, PLAIN)
    require(len(sample.ages), 2 * len(SEASONAL), "crabs")
    if bertalanffy.shows_season(sample.ages):
        return bertalanffy.fit_curve(sample, SEASONAL)
    fit = bertalanffy.fit_curve(sample, PLAIN)
    with notes.attempt("seasonal swing (c and ts)", group):
        raise NoFit("it needs six ages at three times of year, so the plain curve was fitted")
    return fit


def _compare(
    samples: Sequence[WidthsAtAge], fits: Sequence[GrowthFit]
) -> Iterator[StatisticalTest]:
    """Kimura's (1980) tests: one curve for all groups, then one parameter at a time."""
    if len({fit.free for fit in fits}) > 1:
        raise NoFit("only some of them show a season; set seasonal to false")
    free, daily = fits[0].free, [sample.by_day() for sample in samples]
    pooled = WidthsAtAge(
        *(np.concatenate(each) for each in zip(*(vars(s).values() for s in samples), strict=True))
    )

    def squares(parts: Sequence[WidthsAtAge], curves: Sequence[Curve]) -> float:
        return sum(part.squares(curve) for part, curve in zip(parts, curves, strict=True))

    def test(term: str, curves: Sequence[Curve], shared: int) -> StatisticalTest:
        floor = 1e-6 * len(pooled.ages)  # widths that lie exactly on their curves leave none
        apart = squares(samples, [fit.curve for fit in fits])
        ratio = max(squares(samples, curves), floor) / max(apart, floor)
        statistic, df = len(pooled.ages) * np.log(max(ratio, 1)), shared * (len(fits) - 1)
        return StatisticalTest(
            test="likelihood ratio",
            term=term,
            statistic=statistic,
            df=df,
            residual_df=None,
            p_value=special.chdtrc(df, statistic),
        )

    def sharing(place: int) -> list[Curve]:
        name, others = Curve._fields[place], [each for each in free if each != place]

        def curves(value: float) -> list[Curve]:
            starts = (fit.curve._replace(**{name: value}) for fit in fits)
            return [part.refine(start, others) for part, start in zip(daily, starts, strict=True)]

        own = [fit.curve[place] for fit in fits]
        best = optimize.minimize_scalar(
            lambda value: squares(daily, curves(value)),
            bounds=(min(own), max(own)),
            options={"xatol": 1e-4 * np.ptp(own) + 1e-12},
        )
        return curves(best.x)

    together = pooled.by_day()
    one = min((together.refine(fit.curve, free) for fit in fits), key=together.squares)
    yield test("curve", [one] * len(fits), len(free))
    for place in (ASYMPTOTE, K, T0):
        yield test(Curve._fields[place], sharing(place), 1)


def _points(group: str, fit: GrowthFit, ages: Floats, level: float) -> list[CurvePoint]:
    before, after = ages - 0.5 / DAYS_PER_YEAR, ages + 0.5 / DAYS_PER_YEAR

    def mm_per_day(curve: Curve) -> Floats:  # equation 2.2
        return curve.width_mm(after) - curve.width_mm(before)

    def percent_per_day(curve: Curve) -> Floats:  # equations 2.3 and 2.4
        width_mm = curve.width_mm(after)
        return 100 * mm_per_day(curve) / np.where(width_mm > 0, width_mm, np.nan)

    def table(name: str, quantity: Callable[[Curve], Floats]) -> list[CurvePoint]:
        band = Interval(*fit.band(quantity, level))._asdict()
        return rows_from(CurvePoint, group=group, age_years=ages, parameter=name, **band)

    rates = table("mm_per_day", mm_per_day) + table("percent_per_day", percent_per_day)
    return table("width_mm", lambda curve: curve.width_mm(ages)) + rates


def _ages_at_width(
    group: str, fit: GrowthFit, sample: WidthsAtAge, widths_mm: Sequence[float], level: float
) -> Iterator[AgeAtWidth]:
    ages, widths = sample.span(_AGES_SEARCHED), np.array(widths_mm)
    mean_mm, low_mm, high_mm = fit.band(lambda curve: curve.width_mm(ages), level)
    youngest, oldest = bertalanffy.ages_at(ages, mean_mm, widths)
    low = bertalanffy.ages_at(ages, high_mm, widths)[0]
    high = bertalanffy.ages_at(ages, low_mm, widths)[1]
    for n in np.flatnonzero(np.isfinite(youngest + oldest)):
        yield AgeAtWidth(
            group=group,
            width_mm=widths[n],
            youngest_years=youngest[n],
            oldest_years=max(oldest[n], youngest[n]),
            low=defined(low[n]),
            high=defined(high[n]),
        )


def _legal_ages(
    group: str, fit: GrowthFit, sample: WidthsAtAge, limits: SizeLimits, notes: FitNotes
) -> list[LegalAge]:
    rows = []
    for fishery in FISHERIES:
        for limit_mm in dict.fromkeys(limits.of(fishery)):
            with notes.attempt(f"age at which half reach {limit_mm:g} mm", group):
                age = _legal_age(fit, sample, limit_mm, notes.level)
                rows.append(
                    LegalAge(group=group, fishery=fishery, width_mm=limit_mm, **age.cells())
                )
    return rows


def _legal_age(fit: GrowthFit, sample: WidthsAtAge, limit_mm: float, level: float) -> Interval:
    """Seasonal growth is not logistic, which leaves a bias that more crabs do not remove.

    So the interval also holds the ages at which the curve may pass the limit.
    """
    daily = WidthsAtAge(
        sample.ages, (sample.widths_mm >= limit_mm).astype(float), sample.crabs
    ).by_day()
    age, low, high = half_legal(
        daily.ages, np.round(daily.widths_mm * daily.crabs), daily.crabs, level
    )
    for on_curve in _ages_at_width(ALL, fit, sample, [limit_mm], level):
        low = -np.inf if on_curve.low is None else min(low, on_curve.low)
        high = np.inf if on_curve.high is None else max(high, on_curve.high)
    return Interval(age, low, high)


def _answer(fits: dict[str, GrowthFit], tests: Sequence[StatisticalTest], level: float) -> str:
    parts, unsettled = [], []
    for group, fit in list(fits.items())[:_GROUPS_IN_ANSWER]:
        found = dict(fit.parameters(level))
        where = "" if group == ALL else f" in {group}"
        asymptote, k = found["asymptote_mm"], found["k"].text(".2f", "a year")
        if bertalanffy.is_settled(asymptote.estimate, asymptote.high):
            parts.append(f"{asymptote.text('.0f', 'mm')}{where}, with K {k}")
        else:
            unsettled.append(
                f"The asymptote is not settled{where}: the data allow {asymptote.low:.0f} mm or "
                "far more, so K is not settled either. Older crabs are needed."
            )
    sentences = [f"Widths level off at {'; at '.join(parts)}."] if parts else []
    if more := len(fits) - len(parts) - len(unsettled):
        unsettled.append(f"The table parameters has {more} more.")
    answer = " ".join(sentences + unsettled)
    if tests and (p_value := tests[0].p_value) is not None:
        verdict = "differ" if p_value < 1 - level else "are not shown to differ"
        answer += (
            f" The groups' curves {verdict} (χ² = {tests[0].statistic:.1f} on {tests[0].df:g} df, "
            f"P = {p_value:.2g})."
        )
    return answer
