"""Rains (2014), chapter 2: the individual-based model."""

from collections.abc import Iterator

import numpy as np

from bluecrab import execution
from bluecrab.studies.sperm_limitation import SPERM_LIMITATION, statistics
from bluecrab.studies.sperm_limitation.design import CELLS
from verification.reproduce import Comparison

# Table 3.1, in the order of CELLS: the sex ratio, the operational sex ratio, and sperm per male
# (in 1e9) and per female (in 1e8).
_TABLE = [
    (1.12, 235.72, 2.11, 6.21),
    (1.07, 146.29, 2.13, 5.59),
    (0.8, 81.73, 2.08, 5.96),
    (0.99, 35.04, 2.08, 5.42),
    (0.65, 147.95, 2.12, 6.17),
    (0.43, 91.27, 2.09, 5.74),
    (0.34, 37.9, 1.98, 4.79),
    (2.08, 234.63, 2.10, 5.55),
    (2.95, 257.45, 2.09, 5.74),
    (5.53, 315.46, 2.09, 5.62),
    (1.04, 117.09, 2.09, 5.73),
    (0.84, 124.77, 2.10, 5.58),
    (0.09, 10.7, 1.97, 2.93),
    (1.17, 291.91, 2.12, 3.86),
    (0.85, 148.17, 2.09, 3.83),
    (0.82, 102.36, 2.11, 3.99),
    (1.68, 54.88, 2.02, 4.17),
    (0.65, 139.5, 2.03, 3.47),
    (0.46, 76.11, 2.06, 3.74),
    (0.21, 33.96, 2.01, 3.86),
    (1.9, 253.52, 2.10, 3.68),
    (2.05, 248.12, 2.11, 4.21),
    (5.47, 270.58, 2.13, 3.71),
    (0.93, 119.82, 2.13, 3.70),
    (0.93, 141.49, 2.13, 3.51),
    (0.06, 14.0, 1.97, 2.78),
    (1.21, 259.57, 2.12, 5.29),
    (1.09, 158.97, 2.10, 5.27),
    (0.89, 93.48, 2.12, 5.50),
    (1.13, 52.14, 2.10, 5.36),
    (0.66, 135.36, 2.06, 5.40),
    (0.46, 83.68, 2.04, 5.68),
    (0.15, 35.13, 1.93, 4.72),
    (2.04, 275.27, 2.11, 5.63),
    (3.01, 254.48, 2.16, 5.93),
    (5.32, 286.42, 2.10, 5.83),
    (1.01, 132.21, 2.08, 5.91),
    (0.92, 100.78, 2.10, 5.26),
    (0.11, 13.81, 1.94, 2.83),
]
SEX_RATIO, OPERATIONAL_RATIO, MALE_SPERM, FEMALE_SPERM = (np.array(_TABLE) * [1, 1, 1e9, 1e8]).T

_ONE_RUN = "Hers is one run on Patuxent temperatures, which she does not print; ours is a mean"


def compare() -> Iterator[Comparison]:
    yield from _simulations()
    yield from _tests_on_her_table()


def _simulations() -> Iterator[Comparison]:
    source = "Rains 2014, Table 3.1"
    grid = execution.run(SPERM_LIMITATION, {"seed": 1}).grid
    errors = np.abs([row.sperm_per_female for row in grid] / FEMALE_SPERM - 1)
    quantity = "sperm per female, mean absolute difference over the 39 scenarios"
    yield Comparison(source, quantity, "", f"{errors.mean():.1%}", _ONE_RUN)
    quantity = "sperm per female, scenarios that differ by more than 6%; largest difference"
    ours = f"{np.count_nonzero(errors > 0.06)}; {errors.max():.0%}"
    yield Comparison(source, quantity, "", ours, "As above")
    for cell in [("NO0", "random"), ("MF1", "random"), ("AM5", "random"), ("MF1", "size")]:
        row, published = grid[CELLS.index(cell)], FEMALE_SPERM[CELLS.index(cell)]
        quantity = "sperm per female, {} with {} choice, 1e8".format(*cell)
        ours = f"{row.sperm_per_female / 1e8:.2f}"
        yield Comparison(source, quantity, f"{published / 1e8:.2f}", ours, "As above")

    heaviest = CELLS.index(("AM5", "random"))
    unmated = f"{grid[heaviest].unmated_females:.0f}"
    yield Comparison(source, "unmated females, AM5", "150", unmated, "As above")
    text = execution.run(SPERM_LIMITATION, {"seed": 1, "biology": {"convention": "text"}}).grid
    unmated = f"{text[heaviest].unmated_females:.0f}"
    reason = "Her text and her program disagree, and the table comes from the program"
    yield Comparison(source, "the same, following her text", "150", unmated, reason)

    august = execution.run(SPERM_LIMITATION, {"seed": 1, "sex_ratio_day": "08-31"}).grid
    females_only = CELLS.index(("FO5", "random"))
    published = f"{SEX_RATIO[females_only]:.1f}"
    for day, rows, reason in [
        ("31 October", grid, "She names this day, but her table is much nearer 31 August"),
        ("31 August", august, "One run against a mean"),
    ]:
        ours = f"{rows[females_only].mature_sex_ratio:.1f}"
        yield Comparison(source, f"mature sex ratio, FO5, on {day}", published, ours, reason)


def _tests_on_her_table() -> Iterator[Comparison]:
    source = "Rains 2014, tests of Table 3.1"
    (model, *_), pairs = statistics.compare_scenarios(FEMALE_SPERM)
    yield Comparison(
        source, f"F({model.df}, {model.residual_df})", "17.9", f"{model.statistic:.1f}"
    )
    differ = [pair for pair in pairs if pair.factor == "fishery" and pair.p_value < 0.05]
    with_am5 = sum("AM5" in (pair.first, pair.second) for pair in differ)
    ours = f"{with_am5} with AM5, {len(differ) - with_am5} others"
    yield Comparison(source, "pairs of fisheries that differ", "12 with AM5, 0 others", ours)
    for name, values, published in [
        ("mature_sex_ratio", SEX_RATIO, "0.03"),
        ("operational_sex_ratio", OPERATIONAL_RATIO, "0.07"),
    ]:
        r_squared = statistics.regression(name, values, FEMALE_SPERM).r_squared
        adjusted = 1 - (1 - r_squared) * 38 / 37
        ours, reason = f"{r_squared:.2f}", f"Hers is adjusted for its one predictor: {adjusted:.2f}"
        yield Comparison(source, f"r² on `{name}`", published, ours, reason)
    for name, values, published in [
        ("sperm_per_female", FEMALE_SPERM, "5.23e+08, 0.06"),
        ("sperm_per_male", MALE_SPERM, "2.11e+09, 0.007"),
    ]:
        curve = statistics.saturation(name, SEX_RATIO, values)
        ours = f"{curve.max_sperm:.2e}, {curve.half_saturation:.1g}"
        yield Comparison(source, f"saturation of `{name}`: Smax, B", published, ours)
