"""The report of `fit-review`: a paper for a panel. Everything here reads a stored result."""

from pathlib import Path
from typing import Any

from bluecrab.advice.review.words import CHECKS, QUANTITIES, TITLES
from bluecrab.execution.model import AnyModel, OwnReport
from bluecrab.export.charts import Row, Stored, level, where
from bluecrab.export.figures import NOT_KNOWN, interval, rounded
from bluecrab.export.plain_names import capital, plain
from bluecrab.export.report.tables import Heading, Table
from bluecrab.sentences import significant, years_from

_RECENT_YEARS = 10
_BARELY_NARROWED, _BARELY_MOVED = 0.1, 0.5


def contents(model: AnyModel, result: Stored) -> dict[str, Any]:
    """What the template paper.html is filled with."""
    measures, checks = {row["measure"] for row in result["record"]}, result["checks"]
    return {
        "data": _data(result),
        "estimates": _estimates(result),
        "values": _values(result),
        "failed": _checks("The checks that fail", where(checks, passes=False)),
        "passed": _checks("The checks that pass", where(checks, passes=True)),
        "bridge": _bridge(result),
        "has_count": "count_millions" in measures,
        "has_sizes": "size_share" in measures,
        "assumed": [
            plain(row["parameter"])
            for row in result["priors"]
            if row["narrowing"] < _BARELY_NARROWED and abs(row["shift"]) < _BARELY_MOVED
        ],
    }


def _words(*titles: str) -> list[Heading]:
    return [Heading(title, is_number=False) for title in titles]


def _with_interval(value: float, low: float | None, high: float | None) -> str:
    return f"{rounded(value)}\n{interval(low, high, rounded)}".strip()


def _data(result: Stored) -> Table:
    return Table(
        "The record",
        "A fact, a share or a pattern is a mean over years, and all its years together count once.",
        [*_words("Source", "Measure", "Years"), Heading("Figures")],
        [
            [
                row["source"],
                plain(row["measure"]),
                years_from(row["first_year"], row["last_year"]),
                f"{row['figures']:,}",
            ]
            for row in result["record"]
        ],
    )


def _estimates(result: Stored) -> Table:
    cells = {
        (row["year"], row["quantity"]): _with_interval(row["estimate"], row["low"], row["high"])
        for row in where(result["retrospective"], peel=0)
    }
    return Table(
        "The latest years",
        f"Under a figure is its {level(result)} interval.",
        [*_words("Year"), *map(Heading, TITLES.values())],
        [
            [str(year), *(cells.get((year, each), NOT_KNOWN) for each in TITLES)]
            for year in sorted({year for year, _ in cells})[-_RECENT_YEARS:]
        ],
    )


def _values(result: Stored) -> Table:
    return Table(
        "The lasting values and the errors",
        f"Under a median is its {level(result)} interval.",
        [*_words("Value"), Heading("Prior"), Heading("Posterior"), Heading("Narrowed", "%")],
        [
            [
                row["description"],
                _with_interval(row["prior_median"], row["prior_low"], row["prior_high"]),
                _with_interval(row["estimate"], row["low"], row["high"]),
                f"{100 * row['narrowing']:.0f}",
            ]
            for row in result["priors"]
        ],
    )


def _checks(title: str, rows: list[Row]) -> Table:
    return Table(
        title,
        "",
        [*_words("Check", "Finding"), Heading("Value"), Heading("Limit")],
        [
            [
                capital(CHECKS[row["check"]]),
                row["finding"],
                "< 0.001" if 0 < row["value"] < 0.001 else significant(row["value"], 3),
                significant(row["limit"]),
            ]
            for row in rows
        ],
    )


def _bridge(result: Stored) -> Table:
    """Each quantity in the earlier fit's last year."""
    rows = result["bridge"]
    lasts = {row["quantity"]: row["year"] for row in rows if row["step"] == rows[0]["step"]}
    cells = {
        (row["step"], row["quantity"]): rounded(row["estimate"])
        + ("" if row["change_percent"] is None else f"\n{row['change_percent']:+.1f}%")
        for row in rows
        if row["year"] == lasts.get(row["quantity"])
    }
    return Table(
        "What each change did",
        "Crabs are in millions. Under a figure is its change from the step before.",
        [*_words("Change"), *(Heading(f"{capital(QUANTITIES[x])}, {lasts[x]}") for x in lasts)],
        [
            [change, *(cells.get((step, each), NOT_KNOWN) for each in lasts)]
            for step, change in {row["step"]: row["change"] for row in rows}.items()
        ],
    )


PAPER = OwnReport(Path(__file__).with_name("paper.html"), contents)
