"""Observed beside fitted."""

import calendar

from bluecrab.charts import Axis, Chart, Stored, level, theme, where

_TITLES = {
    "juveniles_millions": "Juveniles counted (millions)",
    "adult_females_millions": "Adult females counted (millions)",
    "adult_males_millions": "Adult males counted (millions)",
    "female_catch_millions": "Females caught (millions)",
    "catch_million_lb": "Pounds landed (millions)",
}


def months(result: Stored) -> Chart:
    rows = where(result["fit"], quantity="percent_of_catch")
    return (
        Chart(
            "The catch by month, observed and fitted",
            f"Each month's percent of a state's yearly pounds, with the fit's {level(result)} "
            "interval.",
            Axis(lambda row: calendar.month_abbr[row["month"]], None, "category"),
            Axis("fitted", "Percent of the year's pounds", zero=True),
            panel=lambda row: f"{row['fleet']}, {row['period']}",
            across=2,
        )
        .estimates(rows, name="Fitted")
        .dots(rows, 30, y="observed", name="Observed", colour=theme.RED)
    )


def means(result: Stored) -> Chart:
    rows = [row for row in result["fit"] if row["quantity"] in _TITLES]
    return (
        Chart(
            "Mean counts and catches, observed and fitted",
            f"The mean of each period, with the fit's {level(result)} interval.",
            Axis("fitted", "Millions", zero=True),
            Axis("period", None, "category"),
            panel=lambda row: _TITLES[row["quantity"]],
            free="x",
        )
        .estimates(rows, name="Fitted")
        .dots(rows, 30, x="observed", name="Observed", colour=theme.RED)
    )


def _by_year(result: Stored, title: str, subtitle: str, middle: str, low: str, high: str) -> Chart:
    rows = result["history"]
    return (
        Chart(
            title,
            f"{subtitle}, with its {level(result)} interval, beside the record.",
            Axis("year", "Year", "whole"),
            Axis(middle, "Millions", zero=True),
            panel=lambda row: _TITLES[row["quantity"]],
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
            Axis(lambda row: row["parameter"].replace("_", " "), None, "category"),
        )
        .rule(x=1)
        .estimates(rows)
    )


BAY_FIT = [months, means, history, forecasts, parameters]
