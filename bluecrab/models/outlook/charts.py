"""What each option costs, and what it gains."""

import calendar

from bluecrab.charts import Axis, Chart, Row, Stored, level, theme, where, words

_CHANGE = ("change_percent", "change_low", "change_high")
_MOST_CROSSES = 10  # more would hide each other, and `changes` has them all
_OPTION = Axis("option", None, "category")
_FEMALES = Axis("adult_females_millions", "Adult females (millions)", zero=True)


def _change(row: Row, sign: int = 1) -> Row:
    """As fractions, named `value`, `low` and `high`."""
    value, low, high = (row[name] and sign * row[name] / 100 for name in _CHANGE)
    return {**row, "value": value, "low": low, "high": high}


def _proposals(rows: list[Row]) -> list[Row]:
    return [row for row in rows if row["option"] != "baseline"]


def _levels(result: Stored) -> dict[str, float]:
    return {words(name): result[f"{name}_females_millions"] for name in ("threshold", "target")}


def tradeoff(result: Stored) -> Chart | None:
    costs = {row["option"]: _change(row, -1) for row in result["catch_by_option"]}
    rows: list[Row] = [
        {**_change(row), "cost": cost["value"], "least": cost["high"], "most": cost["low"]}
        for row in result["outlook"]
        for cost in [costs[row["option"]]]
    ]
    if not (proposals := _proposals(rows)):
        return None
    crossed = proposals if len(proposals) <= _MOST_CROSSES else []
    noise = f", with {level(result)} intervals of simulation noise" if crossed else ""
    return (
        Chart(
            "Catch given up against females gained",
            f"Each option's change from the baseline{noise}; up and to the left is better.",
            Axis("cost", "This season's catch given up (% of weight)", "percent", zero=True),
            Axis("value", "Next winter's adult females gained (%)", "percent"),
        )
        .rule(x=0)
        .rule(y=0)
        .intervals(crossed)
        .intervals(crossed, "x", low="least", high="most")
        .dots(rows[:1], 40)
        .dots(proposals, 110)
        .labels(proposals + rows[:1], "option")
    )


def changes(result: Stored) -> Chart:
    tables = {"catch_by_option": "This season's catch", "outlook": "Next winter's adult females"}
    rows = [
        {**_change(row), "measure": title}
        for table, title in tables.items()
        for row in _proposals(result[table])
    ]
    return (
        Chart(
            "What each option changes",
            f"The change from the baseline, with {level(result)} intervals of simulation noise.",
            Axis("value", "Change (%)", "change"),
            _OPTION,
            panel="measure",
            free="x",
        )
        .rule(x=0)
        .estimates(rows)
    )


def females(result: Stored) -> Chart:
    chart = Chart(
        "Next winter's adult females",
        f"The forecast survey count under each option, with its {level(result)} interval, against "
        "the reference points.",
        _FEMALES,
        _OPTION,
    )
    for name, millions in _levels(result).items():
        chart.rule(f"{name}, {millions:g}", x=millions)
    return chart.estimates(result["outlook"])


def survey(result: Stored) -> Chart:
    chart = Chart(
        "The survey so far, and the forecast",
        f"Adult females counted each winter, and the baseline's forecast with its {level(result)} "
        "interval.",
        Axis("year", "Winter", "whole"),
        _FEMALES,
    )
    for name, millions in _levels(result).items():
        chart.rule(f"{name}\n{millions:g} million", y=millions)
    forecast = [{**row, "year": result["year"] + 1} for row in result["outlook"][:1]]
    return (
        chart.line(result["survey"], name="Survey count")
        .dots(result["survey"], 30, name="Survey count")
        .estimates(forecast, name="Forecast", colour=theme.RED)
    )


def fleets(result: Stored) -> Chart:
    return (
        Chart(
            "Who gives up the catch",
            f"The change in each fleet's catch by weight, with {level(result)} intervals of "
            "simulation noise.",
            Axis("value", "Change (%)", "change"),
            _OPTION,
            series=lambda row: f"{words(row['sex'])}s",
            panel="fleet",
            side_by_side=True,
        )
        .rule(x=0)
        .estimates([_change(row) for row in _proposals(result["catch"])])
    )


def months(result: Stored) -> Chart:
    rows = sorted(where(result["catch_by_month"], option="baseline"), key=lambda row: row["month"])
    return Chart(
        "The baseline's catch by month",
        "The commercial catch of all fleets, by sex.",
        Axis(lambda row: calendar.month_abbr[row["month"]], None, "category"),
        Axis("catch_lb", "Catch (lb)"),
        series=lambda row: f"{words(row['sex'])}s",
    ).bars(rows if any(row["catch_lb"] for row in rows) else [])


SEASON_OUTLOOK = [tradeoff, females, changes, fleets, survey, months]
