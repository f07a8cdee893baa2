"""Observed beside fitted."""

import calendar

from bluecrab.export.charts import Axis, Chart, Row, Stored, level, theme, where
from bluecrab.export.plain_names import capital, name_and_unit

_TITLES = {
    "juveniles_millions": "Juveniles counted (millions)",
    "adult_females_millions": "Adult females counted (millions)",
    "adult_males_millions": "Adult males counted (millions)",
    "female_catch_millions": "Females caught (millions)",
    "catch_million_lb": "Pounds landed (millions)",
}
_FACTS = {
    "share_of_pounds": "share of the pounds",
    "female_share_of_pounds": "females' share of the pounds",
    "mature_female_width_mm": "width of a mature female",
    "landed_male_lb": "weight of a landed male",
    "landed_female_lb": "weight of a landed female",
    "peeler_share": "peelers' share of the catch",
}


def months(result: Stored) -> Chart:
    rows = [row for row in where(result["fit"], quantity="percent_of_catch") if row["month"]]
    return (
        Chart(
            "The catch by month, observed and fitted",
            f"Each month's percent of a state's yearly pounds, with the fit's {level(result)} "
            "interval.",
            Axis(lambda row: calendar.month_abbr[row["month"]], None, "category"),
            Axis("fitted", "Share of pounds (%)", zero=True),
            panel=lambda row: f"{row['fleet']}, {row['period']}",
            across=2,
        )
        .bars(rows, y="observed", name="Observed", colour=theme.GREY)
        .intervals(rows, name="Fitted")
        .dots(rows, 30, name="Fitted")
    )


def means(result: Stored) -> Chart:
    rows = [row for row in result["fit"] if row["quantity"] in _TITLES]
    return (
        Chart(
            "Mean counts and catches, observed and fitted",
            f"The mean of each period, with the fit's {level(result)} interval.",
            Axis("fitted", None, zero=True),
            Axis("period", None, "category"),
            panel=lambda row: _TITLES[row["quantity"]],
            free="x",
        )
        .estimates(rows, name="Fitted")
        .dots(rows, 30, x="observed", name="Observed", colour=theme.RED)
    )


def facts(result: Stored) -> Chart:
    def name(row: Row) -> str:
        period = row["quantity"] == "share_of_pounds" and row["period"]  # the rest span them all
        parts = (row["fleet"], _FACTS[row["quantity"]], period)
        return capital(", ".join(filter(None, parts)))

    rows = [
        row | {end: row[end] / row["observed"] - 1 for end in ("fitted", "low", "high")}
        for row in result["fit"]
        if row["quantity"] in _FACTS and row["observed"]
    ]
    return (
        Chart(
            "Shares, widths and weights, observed and fitted",
            f"How far each fitted figure is from the record, with its {level(result)} interval.",
            Axis("fitted", "Fitted, above or below observed", "change"),
            Axis(name, None, "category"),
        )
        .rule("Observed", x=0)
        .estimates(rows)
    )


def _by_year(result: Stored, title: str, subtitle: str, middle: str, low: str, high: str) -> Chart:
    rows = result["history"]
    return (
        Chart(
            title,
            f"{subtitle}, with its {level(result)} interval, beside the record.",
            Axis("year", "Year", "whole"),
            Axis(middle, None, zero=True),
            panel=lambda row: _TITLES[row["quantity"]],
            across=2,
            free="y",
        )
        .band(rows, low=low, high=high, name="The Bay")
        .line(rows, name="The Bay")
        .dots(rows, 24, y="observed", name="Observed", colour=theme.RED)
    )


def history(result: Stored) -> Chart:
    return _by_year(result, "The Bay year by year", "The Bay's estimate", "estimate", "low", "high")


def forecasts(result: Stored) -> Chart:
    title, subtitle = "Forecasts that did not know the season's catch", "Each year's forecast"
    return _by_year(result, title, subtitle, "forecast", "forecast_low", "forecast_high")


def parameters(result: Stored) -> Chart:
    ends = ("estimate", "low", "high")
    rows = [
        row | {end: row[end] / row["prior_median"] for end in ends} for row in result["parameters"]
    ]
    return (
        Chart(
            "What the record changed",
            f"Each fitted value over its prior's median, with its {level(result)} interval.",
            Axis("estimate", "Fitted value ÷ the prior's median", "log"),
            Axis(lambda row: capital(name_and_unit(row["parameter"])[0]), None, "category"),
        )
        .rule(x=1)
        .estimates(rows)
    )


BAY_FIT = [history, months, means, facts, forecasts, parameters]
