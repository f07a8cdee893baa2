"""Stored sperm by river, against the sex ratio, and per egg (Rains 2014, chapter 1)."""

from collections.abc import Iterator
from typing import Literal

import numpy as np

from api_schemas.field.records import StatisticalTest
from api_schemas.field.sperm_counts import (
    Basis,
    CountCoefficient,
    FemaleCount,
    RiverComparison,
    RiverCount,
    SpermCountsRequest,
    SpermCountsResult,
    SpermPerEgg,
)
from bluecrab.arrays import Floats
from bluecrab.field.notes import FitNotes
from bluecrab.field.records import ALL, Records
from bluecrab.field.reproduction.sperm_data import read
from bluecrab.inputs.case import Case
from bluecrab.statistics.anova import anova, tukey
from bluecrab.statistics.estimates import Interval, NoFit, defined, require
from bluecrab.statistics.intervals import positive_mean
from bluecrab.statistics.lines import least_squares
from bluecrab.statistics.rows import rows_from

_ASSUMPTIONS = [
    "Females are independent, and their log counts vary equally in every river.",
    "The regressions count each female, as Rains's do, although a river has one sex ratio. Where "
    "rivers differ for other reasons, their P values are too small.",
    "Every female loses the same share of her sperm as her spermathecae empty.",
    "Sperm per egg takes the broods as known and allows for no loss in storage. How many sperm a "
    "blue crab needs for each egg is not known.",
]
_MOST_RIVERS_PAIRED = 25

# Each regression's name, its counts, and its predictors.
_REGRESSIONS: list[tuple[str, Basis, list[str]]] = [
    ("counts on sex ratio and fullness", "counted", ["sex_ratio", "fullness"]),
    ("counts on sex ratio", "counted", ["sex_ratio"]),
    ("counts on fullness", "counted", ["fullness"]),
    ("empty females' counts on sex ratio", "empty", ["sex_ratio"]),
    ("corrected counts on sex ratio", "corrected", ["sex_ratio"]),
]


def run(case: Case[SpermCountsRequest]) -> SpermCountsResult:
    """Compare the case's sperm counts between rivers and against the sex ratio.

    The counts are summarised in three ways: as counted, corrected for the sperm that a female with
    full spermathecae has yet to lose, and for females with empty spermathecae alone.

    Returns:
        Those summaries, overall and by river, the tests between rivers, the regressions, and the
        sperm that a female has for each egg.
    """
    request, records = case.request, case.once(read)
    notes = FitNotes(case, records)
    counted, fullness = records["sperm_count"], records["fullness"]
    counts: dict[Basis, Floats] = {  # NaN for a female who has none on that basis
        "counted": counted,
        "corrected": counted * (1 - request.loss_when_full * fullness),
        "empty": np.where(fullness == 0, counted, np.nan),
    }
    overall = list(_summaries(ALL, counts, notes.level))
    by_river = [
        summary
        for river, rows in records.groups("river")
        if len(rows) < len(records) or river != ALL
        for summary in _summaries(river, {key: counts[key][rows] for key in counts}, notes.level)
    ]
    river_test, comparisons = _compare_rivers(records, notes)
    regression_tests, coefficients = _regressions(records, counts, notes)
    per_egg = list(_sperm_per_egg(overall, request))
    return SpermCountsResult(
        answer=_answer(overall, river_test, per_egg) if overall else notes.no_answer(),
        assumptions=_ASSUMPTIONS,
        counts=overall + by_river,
        tests=river_test + regression_tests,
        river_comparisons=comparisons,
        coefficients=coefficients,
        sperm_per_egg=per_egg,
        females=rows_from(
            FemaleCount,
            row=records.row_numbers,
            corrected_count=counts["corrected"],
            **{name: records[name] for name in ("river", "sperm_count", "fullness", "sex_ratio")},
        ),
        **notes.fields(),
    )


def _summaries(river: str, counts: dict[Basis, Floats], level: float) -> Iterator[RiverCount]:
    for basis, values in counts.items():
        if len(values := values[~np.isnan(values)]):
            mean = positive_mean(values, level)
            yield RiverCount(
                river=river,
                basis=basis,
                females=len(values),
                mean=mean.estimate,
                low=defined(mean.low),
                high=defined(mean.high),
                median=float(np.median(values)),
                sd=values.std(ddof=1) if len(values) > 1 else None,
                minimum=values.min(),
                maximum=values.max(),
            )


def _compare_rivers(
    records: Records, notes: FitNotes
) -> tuple[list[StatisticalTest], list[RiverComparison]]:
    has_sperm = records["sperm_count"] > 0
    if without := int(np.sum(~has_sperm)):
        notes.warnings.append(f"Rivers are compared on logs, without {without:,} counts of 0.")
    log_counts, rivers = np.log(records["sperm_count"][has_sperm]), records["river"][has_sperm]
    tests, comparisons = [], []
    with notes.attempt("comparison of rivers"):
        require(len(set(rivers)), 2, "rivers")
        table = anova(log_counts, {"river": rivers})
        if table.model.statistic is None:
            raise NoFit("it needs different counts within a river")
        tests.append(
            StatisticalTest(
                test="analysis of variance of log counts",
                term="river",
                statistic=table.model.statistic,
                df=table.model.degrees_of_freedom,
                residual_df=table.residual.degrees_of_freedom,
                p_value=table.model.p_value,
            )
        )
        with notes.attempt("comparison of pairs of rivers"):
            if len(set(rivers)) > _MOST_RIVERS_PAIRED:
                raise NoFit(f"there are more than {_MOST_RIVERS_PAIRED} rivers")
            for pair in tukey(
                log_counts, rivers, residual=table.residual, interval_level=notes.level
            ):
                with np.errstate(over="ignore"):
                    ratio, low, high = map(defined, np.exp([pair.estimate, pair.low, pair.high]))
                comparisons.append(
                    RiverComparison(
                        first=pair.first,
                        second=pair.second,
                        ratio=ratio,
                        low=low,
                        high=high,
                        t=pair.t,
                        p_value=pair.p_value,
                    )
                )
    return tests, comparisons


def _regressions(
    records: Records, counts: dict[Basis, Floats], notes: FitNotes
) -> tuple[list[StatisticalTest], list[CountCoefficient]]:
    absent = {name for name in ("fullness", "sex_ratio") if np.isnan(records[name]).all()}
    notes.warnings += [f"Analyses that need {name} were left out." for name in sorted(absent)]
    tests, coefficients = [], []
    for name, basis, terms in _REGRESSIONS:
        if absent & {*terms} or ("fullness" in absent and basis != "counted"):
            continue
        table = np.column_stack([counts[basis], *(records[term] for term in terms)])
        table = table[~np.isnan(table).any(axis=1)]
        with notes.attempt(f"regression of {name}"):
            line = least_squares(table[:, 1:], table[:, 0])
            estimates = {"intercept": line.intercept(notes.level)}
            for index, term in enumerate(terms):
                estimates[term] = line.slope(notes.level, index)
                tests.append(
                    StatisticalTest(
                        test=f"regression of {name}",
                        term=term,
                        statistic=defined(line.t(index) ** 2),
                        df=1,
                        residual_df=line.df,
                        p_value=defined(line.p_value(index)),
                    )
                )
            coefficients += [
                CountCoefficient(regression=name, term=term, **estimate.cells())
                for term, estimate in estimates.items()
            ]
    return tests, coefficients


def _sperm_per_egg(overall: list[RiverCount], request: SpermCountsRequest) -> Iterator[SpermPerEgg]:
    survival = np.exp(-request.total_mortality * np.arange(len(request.broods_by_year)))
    lifetimes = [*request.broods, float(survival @ request.broods_by_year)]
    stores: list[tuple[Basis | Literal["reference"], float, list[float | None]]] = [
        (each.basis, each.mean, [each.low, each.high, each.minimum, each.maximum])
        for each in overall
    ]
    stores += [("reference", count, [None] * 4) for count in request.reference_counts]
    for index, broods in enumerate(lifetimes):
        eggs = broods * request.eggs_per_brood
        for basis, sperm, spread in stores:
            low, high, least, most = (None if n is None else defined(n / eggs) for n in spread)
            yield SpermPerEgg(
                basis=basis,
                sperm=sperm,
                broods=broods,
                broods_from="given" if index < len(request.broods) else "survival",
                eggs=eggs,
                sperm_per_egg=sperm / eggs,
                low=low,
                high=high,
                minimum=least,
                maximum=most,
            )


def _answer(
    overall: list[RiverCount], river_test: list[StatisticalTest], per_egg: list[SpermPerEgg]
) -> str:
    counted = overall[0]
    millions = Interval(*np.array([counted.mean, counted.low, counted.high], dtype=float) / 1e6)
    lowest = max((row for row in per_egg if row.basis == "counted"), key=lambda row: row.broods)
    answer = (
        f"Females store a mean of {millions.text('.4g', 'million sperm')}, which is "
        f"{lowest.sperm_per_egg:.3g} an egg over {lowest.broods:.3g} broods"
    )
    for test in river_test:
        answer += (
            f". Comparing rivers gives F({test.df:g}, {test.residual_df:g}) = "
            f"{test.statistic:.3g}, P = {test.p_value:.2g}"
        )
    return answer + "."
