"""Size histograms and sex ratios (Bryant 1991, sections 2.2 and 2.3)."""

from collections import Counter

import numpy as np
from scipy import stats

from api_schemas.field.size_structure import (
    HistogramClass,
    SexRatio,
    SexRatioTest,
    SizeStructureRequest,
    SizeStructureResult,
)
from bluecrab.field.notes import FitNotes
from bluecrab.field.records import ALL, Records
from bluecrab.field.sizes.comparison import compare
from bluecrab.field.sizes.structure_data import read
from bluecrab.inputs.case import Case
from bluecrab.statistics.estimates import NoFit, require
from bluecrab.statistics.intervals import share_interval

_ASSUMPTIONS = [
    "Each crab was caught independently of the rest. Crabs from one tow or pot are more alike "
    "than that, which makes P values too small.",
    "The sample is taken as it is. Gear that favours a size or a sex biases it.",
    "P values are not adjusted for the number of sites and stages tested.",
]
_FEWEST_EXPECTED = 5


def run(case: Case[SizeStructureRequest]) -> SizeStructureResult:
    """Count the case's crabs by size and sex, and test the differences between sites.

    At each site, the sex ratio is found for each stage of life, and sex is tested against stage.
    The request's `comparison` says which measurement is then compared, and between which groups.

    Returns:
        The histogram of widths, the sex ratios, and the tests with their cells. A test that the
        counts cannot support has no row, and the result says why.
    """
    request, sample = case.request, case.once(read)
    records, notes = sample.crabs, FitNotes(case, sample.rows)
    ratios, tests = [], []
    for site, rows in records.groups("site"):
        counts = Counter(zip(records["stage"][rows], records["sex"][rows], strict=True))
        stages = sorted({stage for stage, _ in counts})
        table = [[counts[stage, "female"], counts[stage, "male"]] for stage in stages]
        by_stage = list(zip(stages, table, strict=True))
        if len(stages) > 1:
            by_stage.append((ALL, np.sum(table, axis=0).tolist()))
        ratios += [_sex_ratio(site, stage, *sexes, request=request) for stage, sexes in by_stage]
        with notes.attempt("test of sex against stage", site):
            tests.append(_sex_against_stage(site, table, request.yates_correction, notes))
    comparison_tests, comparison_cells = compare(sample, request.comparison, notes)
    return SizeStructureResult(
        answer=_answer(records, tests, notes),
        assumptions=_ASSUMPTIONS,
        histogram=_histogram(records, request.bin_width_mm),
        sex_ratios=ratios,
        sex_ratio_tests=tests,
        comparison_tests=comparison_tests,
        comparison_cells=comparison_cells,
        **notes.fields(),
    )


def _histogram(records: Records, bin_width_mm: float) -> list[HistogramClass]:
    # A width on an edge goes in the upper class, whichever way its division rounds.
    classes = np.floor(records["width_mm"] / bin_width_mm + 0.5 + 1e-9)
    middles = (classes * bin_width_mm).round(9).tolist()
    counts = Counter(zip(records["site"], records["stage"], records["sex"], middles, strict=True))
    return [
        HistogramClass(site=site, stage=stage, sex=sex, width_mm=width_mm, crabs=count)
        for (site, stage, sex, width_mm), count in sorted(counts.items())
    ]


def _sex_ratio(
    site: str, stage: str, females: int, males: int, *, request: SizeStructureRequest
) -> SexRatio:
    crabs = females + males
    share = share_interval(females / crabs, crabs, request.interval_level)
    chi_squared = max(abs(females - males) - request.yates_correction, 0) ** 2 / crabs
    return SexRatio(
        site=site,
        stage=stage,
        females=females,
        males=males,
        female_share=share.estimate,
        low=share.low,
        high=share.high,
        chi_squared=chi_squared,
        p_value=stats.chi2.sf(chi_squared, 1),
    )


def _sex_against_stage(
    site: str, table: list[list[int]], yates_correction: bool, notes: FitNotes
) -> SexRatioTest:
    require(len(table), 2, "stages")
    if not np.sum(table, axis=0).all():
        raise NoFit("the crabs are all of one sex")
    test = stats.chi2_contingency(table, correction=yates_correction)
    if test.expected_freq.min() < _FEWEST_EXPECTED:
        notes.warnings.append(
            f"The χ² for {site} is rough: a cell expects fewer than {_FEWEST_EXPECTED} crabs."
        )
    return SexRatioTest(site=site, chi_squared=test.statistic, df=test.dof, p_value=test.pvalue)


def _answer(records: Records, tests: list[SexRatioTest], notes: FitNotes) -> str:
    if not len(records):
        return notes.no_answer()
    females = share_interval(float(np.mean(records["sex"] == "female")), len(records), notes.level)
    sample = (
        f"Of {len(records):,} crabs, with a median width of {np.median(records['width_mm']):.4g} "
        f"mm, {females.text('.0%')} are female."
    )
    if not tests:
        return f"{sample} {notes.no_answer()}"
    differing = sum(test.p_value < 1 - notes.level for test in tests)
    if len(tests) > 1:
        return (
            f"{sample} The sex ratio differs between stages at {differing} of {len(tests)} sites "
            f"tested (P < {1 - notes.level:.3g})."
        )
    return (
        f"{sample} The sex ratio {'differs' if differing else 'does not clearly differ'} between "
        f"stages (χ² = {tests[0].chi_squared:.4g}, P = {tests[0].p_value:.2g})."
    )
