"""The field counts of Rains (2014), chapter 1."""

from collections.abc import Iterator

from api_schemas.field.sperm_counts import SpermCountsResult
from bluecrab.execution import run
from bluecrab.field.reproduction import SPERM_COUNTS
from verification.reproduce import Comparison

SOURCE = "Rains 2014, chapter 1"


def compare() -> Iterator[Comparison]:
    result = run(SPERM_COUNTS, {"reference_counts": [2.61e8]})
    assert isinstance(result, SpermCountsResult)
    counts, rivers = result.counts[0], result.tests[0]
    yield Comparison(
        SOURCE,
        "sperm per female: mean, median, SD",
        "3.6e8, 2.6e8, 2.7e8",
        ", ".join(f"{each / 1e8:.2f}e8" for each in (counts.mean, counts.median, counts.sd or 0)),
    )
    yield Comparison(
        SOURCE,
        "log counts between rivers",
        "F(5, 120) = 3.08, P = 0.01",
        f"F({rivers.df:g}, {rivers.residual_df:g}) = {rivers.statistic:.2f}, "
        f"P = {rivers.p_value:.3f}",
    )
    pairs = {frozenset([pair.first, pair.second]): pair for pair in result.river_comparisons}
    for river, published in (("Potomac", "3.29, P = 0.02"), ("Choptank", "2.94, P = 0.04")):
        pair = pairs[frozenset(["James", river])]
        ours = f"{abs(pair.t):.2f}, P = {pair.p_value:.3f}"
        yield Comparison(SOURCE, f"Tukey's t, James against {river}", published, ours)

    per_egg = [row for row in result.sperm_per_egg if row.basis == "reference"]
    for row, published, reason in zip(
        per_egg,
        ["58.5", "26.4", "11.3"],
        ["Her 4.47e6 eggs are 1.35 broods.", "", ""],
        strict=False,
    ):
        quantity = f"2.61e8 sperm per egg, over {row.broods:g} broods"
        ours = f"{row.sperm_per_egg:.1f}"
        yield Comparison("Rains 2014, Table 2.1", quantity, published, ours, reason)
    yield Comparison(
        SOURCE,
        "lifetime broods at Z = 1.95",
        "1.5",
        f"{per_egg[-1].broods:.2f}",
        "She gives no sum. Ours has every female lay one brood, and survivors reach 2, 5 and 7.",
    )
