"""The sex ratios and slope tests of Bryant (1991), chapters 2 to 4."""

from collections.abc import Iterator

import numpy as np

from api_schemas.field.size_structure import SizeStructureResult
from bluecrab.execution import run
from bluecrab.field.sizes import SIZE_STRUCTURE
from bluecrab.field.sizes.differences import slope_test
from bluecrab.statistics.lines import Line, geometric_mean
from verification.reproduce import Comparison

# Table 2.3's females and totals, of juveniles and then adults, and Table 2.4's χ².
SEX_RATIOS = {
    "Hyas coarctatus at Bradda": ((119, 289), (77, 101), "36.8"),
    "Hyas coarctatus at Laxey": ((41, 97), (38, 86), "0.068"),
    "Inachus dorsettensis at Bradda": ((70, 293), (212, 308), "121.8"),
    "Inachus dorsettensis at Laxey": ((118, 898), (1726, 2614), "749.7"),
}

# Two lines' slopes, correlations and points, and Clarke's T.
SLOPES = {
    "Table 3.2": ((0.445, 0.625), (0.988, 0.974), (28, 46), "7.658"),
    "Table 3.8": ((0.682, 0.940), (0.987, 0.975), (49, 9), "4.138"),
    "section 4.3.1": ((0.106, 0.438), (0.639, 0.809), (39, 20), "7.87"),
}


def tallies() -> list[dict[str, object]]:
    """Table 2.3 as rows. It gives no sizes, so the width is a stand-in."""
    return [
        {"site": site, "stage": stage, "sex": sex, "count": count, "width_mm": 20}
        for site, (juveniles, adults, _) in SEX_RATIOS.items()
        for stage, (females, total) in (("juvenile", juveniles), ("adult", adults))
        for sex, count in (("female", females), ("male", total - females))
    ]


def compare() -> Iterator[Comparison]:
    result = run(SIZE_STRUCTURE, {"data": {"rows": tallies()}})
    assert isinstance(result, SizeStructureResult)
    for test in result.sex_ratio_tests:
        quantity, published = f"χ² of sex against stage, {test.site}", SEX_RATIOS[test.site][2]
        yield Comparison("Bryant 1991, Table 2.4", quantity, published, f"{test.chi_squared:.3f}")
    site = "Hyas coarctatus at Laxey"
    pooled = next(row for row in result.sex_ratios if (row.site, row.stage) == (site, "all"))
    quantity = f"χ² against equal sexes, {site}"
    yield Comparison("Bryant 1991, section 2.3.3", quantity, "3.415", f"{pooled.chi_squared:.3f}")

    for where, (*lines, published) in SLOPES.items():
        slopes = slope_test("", *map(_line, *lines))
        yield Comparison(
            f"Bryant 1991, {where}",
            "T for two geometric-mean slopes",
            published,
            f"{slopes.statistic:.3f}",
            "We divide by n − 2 where Clarke's test has n, which rejects too often for small n.",
        )


def _line(slope: float, correlation: float, count: int) -> Line:
    """Fitted to points that have exactly the printed slope and correlation."""
    angle = np.linspace(0, 2 * np.pi, count, endpoint=False)
    return geometric_mean(np.cos(angle), slope * np.cos(angle - np.arccos(correlation)))
