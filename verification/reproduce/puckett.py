"""Puckett (2006): the molt-process model, the modal progressions and aging by lipofuscin."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from api_schemas.field.size_limits import SizeLimits
from bluecrab.execution import run
from bluecrab.field.growth import JUVENILE_GROWTH, LIPOFUSCIN_AGE
from bluecrab.field.growth.cohorts import Cohort
from verification.reproduce import Comparison

# Table 2.3, by instar from 1.
WIDTHS_MM = (
    "2.5 3.8 5.6 8.4 12.7 18.9 22.8 27.3 32.8 39.4 47.2 56.7 68.0 81.6 98.0 117.5 141.1 169.3"
)
DEGREE_DAYS = (
    "0 161.0 233.2 305.3 377.5 449.7 521.9 594.0 666.2 738.4 810.6 882.7 955.0 1027.1 1190.9 "
    "2283.8 3376.7 4469.6"
)
# Table 2.8: dates, means and standard deviations.
CHOPTANK = ["2003-06-16", "2003-07-15", "2003-08-25", "2003-09-26", "2003-10-24"]
PATUXENT = ["2004-06-10", "2004-06-24", "2004-07-12", "2004-08-04", "2004-09-10", "2004-10-06"]
COHORTS = {
    "Choptank 1": (CHOPTANK, [49.4, 78.2, 113.3, 128.6, 121.1], [9.8, 21.8, 20.9, 25.2, 14.8]),
    "Choptank 2": (CHOPTANK, [87.0, 137.7, 160.8, 157.0, 161.5], [4.8, 14.5, 9.9, 11.2, 10.6]),
    "Patuxent 1": (
        PATUXENT,
        [33.3, 62.3, 61.3, 108.8, 138.8, 162.0],
        [4.8, 20.5, 13.1, 11.1, 18.8, 17.5],
    ),
    "Patuxent 2": (PATUXENT[2:], [111.6, 140.1, 170.4, 162.0], [18.8, 20.1, 10.3, 17.5]),
}
RATES = ("0.6; 0.7", "0.5; 0.5", "1.1; 1.4", "0.6; 0.5")  # Table 2.9

UNPRINTED = (
    "his widths and temperatures are not printed; ours are made-up widths in the usual year at "
    "Thomas Point"
)
MORE_DEATHS = (
    "likewise, and his deaths are random draws: 35% of his hard crabs die from 1 November to "
    "15 December 2002, where his rates give 27%"
)


def _source(place: str) -> str:
    return f"Puckett 2006, {place}"


def _molt_process() -> Iterator[Comparison]:
    result: Any = run(JUVENILE_GROWTH, {})
    widths, totals = WIDTHS_MM.split(), DEGREE_DAYS.split()
    for row in (result.instars[instar - 1] for instar in (6, 15, 17)):
        published = f"{widths[row.instar - 1]}; {totals[row.instar - 1]}"
        quantity = f"instar {row.instar}: width (mm); degree-days"
        ours = f"{row.width_mm:.1f}; {row.degree_days:.1f}"
        reason = "18.98 is cut short there, not rounded" if row.instar == 6 else ""
        yield Comparison(_source("Table 2.3"), quantity, published, ours, reason)
    ours_by_instar = [(row.width_mm, row.degree_days) for row in result.instars]
    worst = np.abs(np.array([widths, totals], float).T - ours_by_instar).max(axis=0)
    quantity = "all 18 instars: largest difference in mm; in degree-days"
    yield Comparison(_source("Table 2.3"), quantity, "0; 0", f"{worst[0]:.2f}; {worst[1]:.2f}")

    shares = {(f"{r.date:%m-%d}", r.fishery, r.with_mortality): r.share for r in result.recruitment}
    for quantity, published, key, reason in (
        ("peeler size by 1 June", "15-33%", ("06-01", "peeler", False), UNPRINTED),
        ("peeler size by 1 July", "96-99%", ("07-01", "peeler", False), "likewise"),
        ("hard crab size by 15 December", "69-74%", ("12-15", "hard", False), "likewise"),
        ("the same, with mortality", "60-62%", ("12-15", "hard", True), MORE_DEATHS),
    ):
        yield Comparison(_source("Table 2.11"), quantity, published, f"{shares[key]:.0%}", reason)


def _modal_progressions() -> Iterator[Comparison]:
    cohorts = {
        name: Cohort(
            np.array(dates, "datetime64[D]"),
            np.array(means),
            np.array(sds) / np.sqrt(50),
            np.array(sds),
            np.full(len(dates), 50.0),
        )
        for name, (dates, means, sds) in COHORTS.items()
    }
    for (name, cohort), published in zip(cohorts.items(), RATES, strict=True):
        ours = (
            f"{cohort.mm_per_day(0.95).estimate:.2f}; {cohort.percent_per_day(0.95).estimate:.2f}"
        )
        quantity = f"{name}: mm a day; % a day, from Table 2.8's modes"
        reason = "ours runs from the first mode to the last; how he averaged is not stated"
        yield Comparison(_source("Table 2.9"), quantity, published, ours, reason * ("Pat" in name))
    recruited: list[tuple[str, Any, str]] = [
        ("Choptank 1", "peeler", "2003-07-19"),
        ("Choptank 2", "hard", "2003-07-09"),
        ("Patuxent 1", "peeler", "2004-07-17"),
        ("Patuxent 1", "hard", "2004-08-29"),
        ("Patuxent 2", "hard", "2004-07-28"),
    ]
    for place, (name, fishery, published) in enumerate(recruited):
        day = cohorts[name].half_recruited(SizeLimits(), fishery, 0.95).estimate
        reason = "likewise" if place else "his counts are not printed; each mode is given 50 crabs"
        ours = str(np.datetime64(round(day), "D"))
        yield Comparison(
            _source("Table 2.10"), f"{name}: half of {fishery} size", published, ours, reason
        )


def _lipofuscin() -> Iterator[Comparison]:
    for age, published in ((0.5, "−0.48, +0.47"), (1.5, "−0.56, +0.58")):
        rows = [{"lipofuscin_index": float(np.exp(1.74 * age - 3.82))}]
        result: Any = run(LIPOFUSCIN_AGE, {"data": {"rows": rows}})
        [crab] = result.ages
        yield Comparison(
            _source("chapter 3"),
            f"95% limits of an age of {age} years",
            published,
            f"−{age - crab.low:.2f}, +{crab.high - age:.2f}",
            "his scatter is not printed; ours follows from r² = 0.72 and Table 3.2's ages",
        )


def compare() -> Iterator[Comparison]:
    yield from _molt_process()
    yield from _modal_progressions()
    yield from _lipofuscin()
