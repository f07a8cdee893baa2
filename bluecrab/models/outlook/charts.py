"""What each option costs, and what it gains."""

import calendar

from bluecrab.charts import Axis, Chart, Row, Stored, level, theme, where, words

_CHANGE = ("change_percent", "change_low", "change_high")
_MOST_CROSSES = 10  # more would hide each other, and `changes` has them all
_OPTION = Axis("option", None, "category")
_FEMALES = Axis("adult_females_millions", "Adult females (millions)", zero=True)


def _change(row: Row, sign: int = 1, prefix: str = "") -> Row:
    """As fractions, named `value`, `low` and `high`."""
    value, low, high = (row[prefix + name] and sign * row[prefix + name] / 100 for name in _CHANGE)
    return {**row, "value": value, "low": low, "high": high}


def _proposals(rows: list[Row]) -> list[Row]:
    return [row for row in rows if row["option"] != "baseline"]


def _levels(result: Stored) -> dict[str, float]:
    return {words(name): result[f"{name}_females_millions"] for name in ("threshold", "target")}


def _doubt(result: Stored) -> str:
    """Release 0.1.0's intervals on a change covered only the noise of its simulation."""
    noise = " of simulation noise" if result["provenance"]["engine_version"] == "1" else ""
    return f"{level(result)} intervals{noise}"


def _cost_against_gain(
    result: Stored, rows: list[Row], title: str, x: Axis, y: Axis
) -> Chart | None:
    """Each row has a `cost` from `least` to `most`, and a `value` from `low` to `high`."""
    if not (proposals := _proposals(rows)):
        return None
    crossed = proposals if len(proposals) <= _MOST_CROSSES else []
    doubt = f", with {_doubt(result)}" if crossed else ""
    return (
        Chart(
            title,
            f"Each option's change from the baseline{doubt}; up and to the left is better.",
            x,
            y,
        )
        .rule(x=0)
        .rule(y=0)
        .intervals(crossed)
        .intervals(crossed, "x", low="least", high="most")
        .dots(rows[:1], 40)
        .dots(proposals, 110)
        .labels(proposals + rows[:1], "option")
    )


def tradeoff(result: Stored) -> Chart | None:
    costs = {row["option"]: _change(row, -1) for row in result["catch_by_option"]}
    rows: list[Row] = [
        {**_change(row), "cost": cost["value"], "least": cost["high"], "most": cost["low"]}
        for row in result["outlook"]
        for cost in [costs[row["option"]]]
    ]
    return _cost_against_gain(
        result,
        rows,
        "Catch given up against females gained",
        Axis("cost", "This season's catch given up (% of weight)", "percent", zero=True),
        Axis("value", "Next winter's adult females gained (%)", "percent"),
    )


def dollars_and_eggs(result: Stored) -> Chart | None:
    if "eggs_change_percent" not in result["outlook"][0]:
        return None
    rows: list[Row] = [
        {
            **_change(row, prefix="next_year_eggs_"),
            "cost": -catch["value_change_dollars"],
            "least": -catch["value_change_high"],
            "most": -catch["value_change_low"],
        }
        for row, catch in zip(result["outlook"], result["catch_by_option"], strict=True)
    ]
    return _cost_against_gain(
        result,
        rows,
        "Dollars given up against eggs gained",
        Axis("cost", "This season's dockside value given up ($)", zero=True),
        Axis("value", "Next summer's eggs gained (%)", "percent"),
    )


def _changes(result: Stored, title: str, measures: dict[str, tuple[str, str]]) -> Chart:
    """`measures` gives the table, and the prefix of its columns, for each panel."""
    rows = [
        {**_change(row, prefix=prefix), "measure": measure}
        for measure, (table, prefix) in measures.items()
        for row in _proposals(result[table])
        if f"{prefix}change_percent" in row
    ]
    subtitle = f"The change from the baseline, with {_doubt(result)}."
    chart = Chart(
        title, subtitle, Axis("value", "Change (%)", "change"), _OPTION, panel="measure", free="x"
    )
    return chart.rule(x=0).estimates(rows)


def changes(result: Stored) -> Chart:
    measures = {
        "This season's catch": ("catch_by_option", ""),
        "Next winter's adult females": ("outlook", ""),
    }
    return _changes(result, "What each option changes", measures)


def eggs(result: Stored) -> Chart:
    measures = {
        "This summer's eggs": ("outlook", "eggs_"),
        "Next summer's eggs": ("outlook", "next_year_eggs_"),
    }
    return _changes(result, "What each option does to the eggs", measures)


def dollars(result: Stored) -> Chart:
    rows = [row for row in _proposals(result["catch_by_fleet"]) if "value_change_dollars" in row]
    return (
        Chart(
            "What each option costs at the dock",
            f"The change in the value of each fleet's catch, with {_doubt(result)}. It is not "
            "profit.",
            Axis("value_change_dollars", "Change in dockside value ($)"),
            _OPTION,
            panel="fleet",
        )
        .rule(x=0)
        .estimates(rows, low="value_change_low", high="value_change_high")
    )


def savings(result: Stored) -> Chart | None:
    rows = [row for row in where(result.get("savings", []), sex="female") if row["lb_per_female"]]
    return _savings(
        rows,
        "lb_per_female",
        "Where a female is saved most cheaply",
        "lb given up for a female",
        "{:.2f}",
    )


def egg_savings(result: Stored) -> Chart | None:
    rows = [
        row
        for row in where(result.get("savings", []), sex="female")
        if row["dollars_per_billion_eggs"]
    ]
    return _savings(
        rows,
        "dollars_per_billion_eggs",
        "Where an egg is saved most cheaply",
        "$ given up for a billion eggs",
        "{:,.0f}",
    )


def _savings(rows: list[Row], column: str, title: str, unit: str, style: str) -> Chart:
    def week(row: Row) -> str:
        return f"{int(row['from'][3:])} {calendar.month_abbr[int(row['from'][:2])]}"

    return Chart(
        title,
        f"The {unit} by closing one week alone to females, from the day shown; a deeper blue is "
        "cheaper.",
        Axis("fleet", None, "category"),
        Axis(week, None, "category"),
    ).table(
        sorted(rows, key=lambda row: row["week"]),
        text=lambda row: style.format(row[column]),
        merit=lambda row: -row[column],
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
            f"The change in each fleet's catch by weight, with {_doubt(result)}.",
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


SEASON_OUTLOOK = [
    tradeoff,
    females,
    changes,
    dollars_and_eggs,
    eggs,
    dollars,
    fleets,
    savings,
    egg_savings,
    survey,
    months,
]
