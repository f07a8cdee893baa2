"""Procedures compared over decades."""

import math

from api_schemas.advice.varying import OTHER_END
from bluecrab.advice.words.status import female_points, females_of
from bluecrab.export.charts import (
    Axis,
    Chart,
    Row,
    Stored,
    distinct,
    gather,
    level,
    settings,
    theme,
    where,
)
from bluecrab.export.plain_names import plain

_MOST_RUNS = 3
_CATCH = "Mean catch (million lb a year)"
_TUNED = {
    "rate": "the share of females allowed (%)",
    "effort_multiplier": "effort (% of today's)",
    "bushel_limit_multiplier": "bushel limits (% of today's)",
    "female_exploitation": "the first year's exploitation (%)",
    "min_rate": "the lowest share of females allowed (%)",
    "threshold_females_millions": "its threshold (millions)",
    "target_females_millions": "its target (millions)",
}


def _tuned(row: Row) -> str:
    is_a_date = row["field"] in OTHER_END
    return _TUNED.get(row["field"]) or plain(row["field"]) + " (day of the year)" * is_a_date


def _panel(result: Stored) -> str | None:
    return "operating_model" if len(result["operating_models"]) > 1 else None


def _risk(result: Stored) -> tuple[str, str]:
    """The metric of risk, and its title."""
    if result["threshold_females_millions"] is None:
        return "probability_below_record_low", "Winters below the record's low (%)"
    return "probability_below_threshold", "Winters below the threshold (%)"


def _within(value: float | None, most: float) -> float | None:
    """With few replicates, an interval can pass what is possible."""
    return value and min(max(value, 0), most)


def tradeoff(result: Stored) -> Chart:
    risk_metric, risk_title = _risk(result)
    catches, risks = (
        where(result["performance"], period="all", metric=metric)
        for metric in ("catch_million_lb", risk_metric)
    )
    rows = [
        {**catch, "low": _within(catch["low"], math.inf), "risk": risk["mean"]}
        | {"least": _within(risk["low"], 1), "most": _within(risk["high"], 1)}
        for catch, risk in zip(catches, risks, strict=True)
    ]
    chart = Chart(
        "Catch against risk",
        f"Each procedure over the whole run, with {level(result)} intervals of sampling error; up "
        "and to the left is better.",
        Axis("risk", risk_title, "percent", zero=True),
        Axis("mean", _CATCH),
        series=_panel(result) and "procedure",  # with one panel, the dots are named where they lie
        panel=_panel(result),
    )
    chart.intervals(rows).intervals(rows, "x", low="least", high="most").dots(rows, 110)
    return chart if chart.panel else chart.labels(rows, "procedure")


def decision_table(result: Stored) -> Chart:
    risk_metric, risk_title = _risk(result)
    deciders = {"catch_million_lb": _CATCH, risk_metric: risk_title}
    deciders["adult_females_millions"] = f"Mean {females_of(result)} (millions)"

    cells = gather(where(result["tradeoffs"], period="all"), deciders)

    def is_risk(row: Row) -> bool:
        return bool(row["measure"] == risk_title)

    return Chart(
        "Procedures by operating models",
        "A decision table for the whole run; in each panel, a deeper blue is better.",
        Axis("operating_model", None, "category"),
        Axis("procedure", None, "category"),
        panel="measure",
        free="x",  # so that each panel has its own column heads
        across=3 if len(result["operating_models"]) <= 2 else 1,
    ).table(
        [row for row in cells if row["value"] is not None],
        text=lambda row: f"{row['value']:.1%}" if is_risk(row) else _millions(row["value"]),
        merit=lambda row: -row["value"] if is_risk(row) else row["value"],
    )


def _millions(value: float) -> str:
    return f"{value:.1f}" if value < 100 else f"{value:,.0f}" if value < 1e6 else f"{value:.2g}"


def _projection(result: Stored, quantity: str, title: str, unit: str) -> Chart:
    rows = where(result["projections"], quantity=quantity)
    runs = [row for row in result["runs"] if row["replicate"] <= _MOST_RUNS]
    procedures = len(distinct(rows, "procedure"))

    def trial(row: Row) -> str:
        return ", ".join(row[name] for name in ("procedure", _panel(result)) if name)

    return (
        Chart(
            title,
            "The median of replicates, within bands that hold half and nine tenths of them, and a "
            "few single runs.",
            Axis("year", "Year", "whole"),
            Axis("p50", unit),
            panel=trial,
            across=procedures if 2 <= procedures <= 4 else None,
        )
        .band(rows, low="p05", high="p95", name="Median")
        .band(rows, low="p25", high="p75", name="Median")
        .line(runs, "faint", y=quantity, each="replicate", name="A single run", colour=theme.SLATE)
        .line(rows, name="Median")
    )


def females(result: Stored) -> Chart:
    quantity, title = "counted_females_millions", "Adult females, as the survey would count them"
    if not result["survey"]:
        quantity, title = "adult_females_millions", "Mature females on 1 January"
    chart = _projection(result, quantity, title, f"{females_of(result).capitalize()} (millions)")
    rows = where(result["projections"], quantity=quantity)
    years = distinct(rows, "year")
    ends = [row for row in rows if row["year"] in (years[0], years[-1])]
    for name, millions in reversed(female_points(result).items()):
        colour = theme.GREEN if name == "target" else theme.RED
        at = [{**row, "p50": millions} for row in ends]
        chart.line(at, "dashed", name=f"{name.title()}, {millions:g} million", colour=colour)
    return chart


def catch(result: Stored) -> Chart:
    return _projection(result, "catch_million_lb", "Catch by year", "Catch (million lb)")


def kobe(result: Stored) -> Chart:
    rows, has_room = result["kobe"], not _panel(result)
    chart = Chart(
        "The path of the stock and the fishery",
        "A Kobe plot of each year's medians, ending at the large dot; the blue quarter meets both "
        "targets, and the red neither.",
        Axis("females_over_target", "Adult females ÷ their target", zero=True),
        Axis("exploitation_over_target", "Exploitation ÷ its target"),
        series="procedure",
        panel=_panel(result),
    )
    for corner, colour, text in (
        ("top left", theme.RED, "Few females, heavy fishing"),
        ("top right", theme.ORANGE, "Heavy fishing"),
        ("bottom left", theme.ORANGE, ""),
        ("bottom right", theme.SKY, ""),
    ):
        chart.quarter(1, 1, corner, colour, text * has_room)
    chart.rule(x=1).rule(y=1).room(x=1.5, y=1.5)
    last = where(rows, year=max(distinct(rows, "year"), default=None))
    return chart.line(rows, "faint").dots(rows, 14).dots(last, 130)


def tuning(result: Stored) -> Chart:
    tunes = {each["name"]: each["tune"] for each in settings(result)["procedures"] if each["tune"]}
    measures = {
        "catch_million_lb": "catch (million lb a year)",
        "probability_below_threshold": "winters below the threshold, at worst (%)",
        "probability_overfishing": "seasons of overfishing, at worst (%)",
        "probability_rebuilt": "chance of rebuilding, at worst (%)",
    }

    def limit(tune: Row, name: str) -> float | None:
        if name == "probability_rebuilt":
            return tune["rebuild"] and 100 * float(tune["rebuild"]["probability"])
        most = tune.get(f"max_{name}")
        return None if most in (None, 1) else 100 * tune[f"max_{name}"]

    shown = [name for name in measures if any(row[name] is not None for row in result["tuning"])]
    rows = [
        dict(row)
        | {"y": row[name] * (100 if "probability" in name else 1), "limit": limit(tune, name)}
        | {"value": row["value"] * (100 if "(%" in _tuned(row) else 1)}
        | {"panel": f"{procedure}: {measures[name]}, against {_tuned(row)}"}
        for procedure, tune in tunes.items()
        for row in sorted(where(result["tuning"], procedure=procedure), key=lambda x: x["value"])
        for name in shown
        if row[name] is not None
    ]
    return (
        Chart(
            "The search for the best safe value",
            "Catch and risks at each value that was tried. The one chosen has the most catch "
            "within the limits, or is the mildest that rebuilds the stock.",
            Axis("value", "The value tried"),
            Axis("y", None, zero=True),
            panel="panel",
            across=2 if len(shown) == 4 else len(shown),
            free="xy",
        )
        .line(rows, name="Tried")
        .dots(rows, 24, name="Tried")
        .line(rows, "dashed", y="limit", name="Limit or aim", colour=theme.SLATE)
        .dots(where(rows, is_chosen=True), 140, name="Chosen", colour=theme.RED)
    )


def rebuilding(result: Stored) -> Chart:
    rows, aims = result["rebuilding_by_year"], result["rebuilding"]
    chart = Chart(
        "The chance of being rebuilt",
        "The share of replicates with enough adult females in each January; grey lines cross at "
        "the aim.",
        Axis("year", "Year", "whole"),
        Axis("probability_rebuilt", "Chance of being rebuilt (%)", "percent", zero=True),
        series="procedure",
        panel=_panel(result),
    )
    for year, wanted in dict.fromkeys((row["by_year"], row["probability_wanted"]) for row in aims):
        chart.rule(x=year).rule(y=wanted)
    return chart.line(rows)


MANAGEMENT = [rebuilding, tradeoff, decision_table, tuning, females, catch, kobe]
