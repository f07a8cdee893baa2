"""Charts of the same crabs under each scenario."""

from bluecrab.export.charts import (
    Axis,
    Chart,
    Row,
    Stored,
    distinct,
    evenly,
    level,
    month,
    theme,
    where,
    words,
)

_METRICS = {
    "catch_lb": "Catch by weight",
    "survivors": "Survivors",
    "sperm_per_female": "Sperm per female",
    "catch_males": "Males caught",
    "catch_females": "Females caught",
    "eggs": "Eggs",
}
_MOST_DAYS = 400  # of all scenarios together
_DATE = Axis("date", None, "date")
_SCENARIO = Axis("scenario", None, "category")


def _sex(row: Row) -> str:
    return f"{words(row['sex'])}s"


def _first_scenario(result: Stored) -> str | None:
    return next((row["scenario"] for row in result["summary"]), None)


def differences(result: Stored) -> Chart:
    """A few scenarios share a row for each metric. Many have a row each, for three metrics."""
    first = _first_scenario(result)
    bases = {row["metric"]: row["mean"] for row in where(result["summary"], scenario=first)}
    scenarios = distinct(result["summary"], "scenario")
    is_few = len(scenarios) <= 4
    rows = [
        {name: row[name] and row[name] / bases[metric] for name in ("mean", "low", "high")}
        | {"scenario": row["scenario"], "metric": _METRICS[metric]}
        for metric in [each for each in _METRICS if bases.get(each)][: None if is_few else 3]
        for row in where(result["differences"], metric=metric)
    ]
    chart = Chart(
        "What the rules change",
        f"The change from “{first}”, with {level(result)} intervals of sampling error.",
        Axis("mean", "Change (%)", "change"),
        Axis("metric", None, "category") if is_few else _SCENARIO,
        series="scenario" if is_few else None,
        colours=dict(zip(scenarios, theme.COLOURS, strict=False)),  # as in the other charts
        side_by_side=is_few,
        panel=None if is_few else "metric",
        free="x",
    )
    return chart.rule(x=0).estimates(rows)


def abundance(result: Stored) -> Chart:
    scenarios = len(distinct(result["summary"], "scenario")) or 1
    alive = [row for row in result["daily"] if row["males"] or row["females"]]
    days = set(evenly(distinct(alive, "date"), max(_MOST_DAYS // scenarios, 25)))
    daily = [row for row in result["daily"] if row["date"] in days]
    rows = [
        {**row, "measure": words(name), "value": row[name], "sd": row[f"{name}_sd"]}
        for name in ("males", "females", "mature_females")
        for row in daily
    ]
    return (
        Chart(
            "Crabs alive",
            "The mean of replicates by day; any band is two standard deviations either side.",
            _DATE,
            Axis("value", "Crabs"),
            series="scenario",
            panel="measure",
            across=1,
            free="y",
        )
        .band(
            [row for row in rows if row["sd"] is not None],
            low=lambda row: max(row["value"] - 2 * row["sd"], 0),
            high=lambda row: row["value"] + 2 * row["sd"],
        )
        .line(rows)
    )


def catch(result: Stored) -> Chart:
    has_fleets = len(distinct(result["catch"], "fleet")) > 1
    return Chart(
        "Catch by weight",
        f"The whole run's catch, where there is any, by {'fleet and ' * has_fleets}sex.",
        Axis("catch_lb", "Catch (lb)"),
        _SCENARIO,
        series="fleet" if has_fleets else _sex,
        panel=_sex if has_fleets else None,
    ).bars([row for row in result["catch"] if row["catch_lb"]])


def widths(result: Stored) -> Chart:
    return Chart(
        "Mean width by month",
        "The mean carapace width of the crabs alive at the end of each month.",
        _DATE,
        Axis("mean_width_mm", "Carapace width (mm)"),
        series="scenario",
        panel=_sex,
    ).line(result["widths"])


def width_classes(result: Stored) -> Chart:
    first = _first_scenario(result)
    rows = where(result["width_classes"], scenario=first)
    dates = set(evenly(sorted(distinct(rows, "date")), 9))
    return Chart(
        "Widths through the run",
        f"The crabs alive under “{first}”, by carapace width, at the end of some months.",
        Axis(lambda row: row["min_width_mm"] + 5, "Carapace width (mm)"),
        Axis("crabs", "Crabs"),
        series=_sex,
        panel=lambda row: month(row["date"]),
        free="y",
    ).bars([row for row in rows if row["date"] in dates], width=10)


POPULATION = [differences, abundance, catch, widths, width_classes]
