"""Hester's harvests, and what drives them."""

from bluecrab.export.charts import Axis, Chart, Row, Stored, distinct, gather, theme

_YEAR = Axis("year", "Year", "whole")
_LAST_MONTHS = 120


def _by_cohort(rows: list[Row], column: str) -> list[Row]:
    return gather(rows, {f"may_{column}": "May cohort", f"august_{column}": "August cohort"})


def _crabs(rows: list[Row], title: str) -> Axis:
    """On a log scale if the stock booms, or all but the last years would lie on the axis."""
    counts = [row["value"] for row in rows if (row["value"] or 0) >= 1]
    if counts and max(counts) > 1e4 * counts[0]:
        return Axis(
            lambda row: row["value"] if (row["value"] or 0) >= 1 else None,
            f"{title}, log scale",
            "log",
        )
    return Axis("value", title)


def catch(result: Stored) -> Chart:
    rows, totals = (
        _by_cohort(result["annual"], "catch"),
        gather(result["annual"], {"total_catch": ""}),
    )
    return (
        Chart(
            "Catch by year",
            "The crabs caught each year from each cohort, as in Hester's Figures 9 to 26.",
            _YEAR,
            _crabs(rows, "Catch (crabs a year)"),
            series="measure",
        )
        .line(rows)
        .line(totals, "dashed", name="Both", colour=theme.INK)
    )


def spawners(result: Stored) -> Chart:
    rows = _by_cohort(result["annual"], "spawners")
    return Chart(
        "Spawners by year",
        "The crabs of each cohort that spawn in each year.",
        _YEAR,
        _crabs(rows, "Spawners (crabs)"),
        series="measure",
    ).line(rows)


def abundance(result: Stored) -> Chart:
    alive = [row for row in result["monthly"] if (row["abundance"] or 0) >= 1]
    return Chart(
        "Adults month by month",
        "The last ten years that have adults: each cohort's rise as it matures, and its fall.",
        Axis(lambda row: row["year"] + (row["month"] - 1) / 12, "Year"),
        Axis("value", "Adults (crabs)"),
        series="measure",
    ).line(_by_cohort(alive[-_LAST_MONTHS:], "abundance"))


def forcing(result: Stored) -> Chart | None:
    rows = _by_cohort(result["annual"], "forcing")
    if len(distinct(rows, "value")) < 2:
        return None
    return Chart(
        "The environment by year",
        "The forcing of each cohort's larvae in each year.",
        _YEAR,
        Axis("value", "Forcing (no unit)", zero=False),
        series="measure",
    ).line(rows)


COHORTS = [catch, spawners, abundance, forcing]
