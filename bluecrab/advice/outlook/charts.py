"""What each option costs, and what it gains."""

import calendar
import datetime

from bluecrab.advice.words.status import female_points, females_of
from bluecrab.export.charts import (
    Axis,
    Chart,
    Row,
    Stored,
    level,
    theme,
    unbroken_years,
    where,
    words,
)

_CHANGE = ("change_percent", "change_low", "change_high")
_ENDS = ("dollars", "low", "high")
_MOST_CROSSES = 10  # more would hide each other, and `changes` has them all
_OPTION = Axis("option", None, "category")


def _change(row: Row, sign: int = 1, prefix: str = "") -> Row:
    """As fractions, named `value`, `low` and `high`."""
    value, low, high = (row[prefix + name] and sign * row[prefix + name] / 100 for name in _CHANGE)
    return {**row, "value": value, "low": low, "high": high}


def _proposals(rows: list[Row]) -> list[Row]:
    return [row for row in rows if row["option"] != "baseline"]


def _levels(result: Stored) -> dict[str, float]:
    return {words(name): millions for name, millions in female_points(result).items()}


def _females(result: Stored) -> Axis:
    return Axis("adult_females_millions", f"{words(females_of(result))} (millions)", zero=True)


def _doubt(result: Stored) -> str:
    """The first engine's intervals on a change covered only the noise of its simulation."""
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
        Axis("value", f"Next winter's {females_of(result)} gained (%)", "percent"),
    )


def dollars_and_eggs(result: Stored) -> Chart | None:
    rows: list[Row] = [
        {
            **_change(row, prefix="next_year_eggs_"),
            "cost": -catch["value_change_dollars"],
            "least": -catch["value_change_high"],
            "most": -catch["value_change_low"],
        }
        for row, catch in zip(result["outlook"], result["catch_by_option"], strict=True)
        if catch["value_change_dollars"] is not None
    ]
    return _cost_against_gain(
        result,
        rows,
        "Dollars given up against eggs gained",
        Axis("cost", "This season's dockside value given up", "dollars", zero=True),
        Axis("value", "Next summer's eggs gained (%)", "percent"),
    )


def changes(result: Stored) -> Chart:
    catches, outlook = result["catch_by_option"], result["outlook"]
    in_thousands = [
        {"option": row["option"]}
        | {name: row[f"value_change_{end}"] / 1e3 for name, end in zip(_CHANGE, _ENDS, strict=True)}
        for row in catches
        if row["value_change_dollars"] is not None
    ]
    panels = {
        "This season's catch (%)": (catches, ""),
        "Its female catch (%)": (where(result["catch_by_sex"], sex="female"), ""),
        "Its value (thousand $)": (in_thousands, ""),
        "Next winter's females (%)": (outlook, ""),
        "This summer's eggs (%)": (outlook, "eggs_"),
        "Next summer's eggs (%)": (outlook, "next_year_eggs_"),
    }
    rows = [
        {"option": row["option"], "measure": measure} | {end: row[prefix + end] for end in _CHANGE}
        for measure, (table, prefix) in panels.items()
        for row in _proposals(table)
        if row[f"{prefix}change_percent"] is not None
    ]
    chart = Chart(
        "What each option changes",
        f"The change from the baseline, with {_doubt(result)}.",
        Axis("change_percent", None),
        _OPTION,
        panel="measure",
        free="x",
    )
    return chart.rule(x=0).estimates(rows, low="change_low", high="change_high")


def dollars(result: Stored) -> Chart:
    rows = [
        x for x in _proposals(result["catch_by_fleet"]) if x["value_change_dollars"] is not None
    ]
    return (
        Chart(
            "What each option costs at the dock",
            f"The change in the value of each fleet's catch, with {_doubt(result)}. It is not "
            "profit.",
            Axis("value_change_dollars", "Change in dockside value", "dollars"),
            _OPTION,
            panel="fleet",
        )
        .rule(x=0)
        .estimates(rows, low="value_change_low", high="value_change_high")
    )


def savings(result: Stored) -> Chart:
    title, unit = "Where a female is saved most cheaply", "Pounds given up for each female gained"
    return _savings(result, "lb_per_female", title, unit)


def egg_savings(result: Stored) -> Chart:
    title, unit = "Where an egg is saved most cheaply", "Dollars given up for a billion eggs gained"
    return _savings(result, "dollars_per_billion_eggs", title, unit)


def _savings(result: Stored, column: str, title: str, unit: str) -> Chart:
    def date(day: str, days_later: int = 0) -> str:
        given = datetime.date.fromisoformat(f"{result['year']}-{day}")
        return str(given + datetime.timedelta(days_later))

    rows = [row for row in result["savings"] if row[column] is not None]
    # Where a closure costs nothing, since prices rise, it is shaded as the cheapest that does.
    least = min((row[column] for row in rows if row[column] > 0), default=1)
    return Chart(
        title,
        "Each cell is one week closed alone, to one fleet. Yellow is cheapest, and a blank week "
        "saves nothing.",
        Axis(lambda row: date(row["from"]), None, "date"),
        Axis(lambda row: f"{row['fleet']}, {row['sex']}s", None, "category"),
        shade=unit,
    ).strips(rows, end=lambda row: date(row["to"], 1), value=lambda row: max(row[column], least))


def females(result: Stored) -> Chart:
    what = "survey count" if result["survey"] else "for 1 January"
    against = ", against the reference points" * bool(_levels(result))
    chart = Chart(
        f"Next winter's {females_of(result)}",
        f"The forecast {what} under each option, with its {level(result)} interval{against}.",
        _females(result),
        _OPTION,
    )
    for name, millions in _levels(result).items():
        chart.rule(f"{name}, {millions:g} million", x=millions)
    return chart.estimates(result["outlook"])


def survey(result: Stored) -> Chart:
    past = (
        "Adult females counted each winter" if result["survey"] else "Mature females each January"
    )
    chart = Chart(
        f"The {'survey' if result['survey'] else 'stock'} so far, and the forecast",
        f"{past}, and the baseline's forecast with its {level(result)} interval.",
        Axis("year", "Winter", "whole"),
        _females(result),
    )
    for name, millions in _levels(result).items():
        chart.rule(f"{name}\n{millions:g} million", y=millions)
    forecast = [{**row, "year": result["year"] + 1} for row in result["outlook"][:1]]
    if counts := result["survey"]:
        chart.line(counts, name="Survey count", each=unbroken_years(counts))
        chart.dots(counts, 30, name="Survey count")
    else:
        chart.band(result["estimates"], name="Estimate").line(result["estimates"], name="Estimate")
    return chart.estimates(forecast, name="Forecast", colour=theme.RED)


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
    dollars,
    fleets,
    savings,
    egg_savings,
    survey,
    months,
]
