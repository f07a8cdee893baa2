"""Charts of the same crabs under each scenario."""

from bluecrab.charts import Axis, Chart, Row, Stored, distinct, evenly, level, month, where, words

_METRICS = {
    "catch_lb": "Catch by weight",
    "survivors": "Survivors",
    "sperm_per_female": "Sperm per female",
    "catch_males": "Males caught",
    "catch_females": "Females caught",
    "eggs": "Eggs",
}
_MOST_DAYS = 6000  # of all scenarios together
_DATE = Axis("date", None, "date")
_SCENARIO = Axis("scenario", None, "category")


def _sex(row: Row) -> str:
    return f"{words(row['sex'])}s"


def differences(result: Stored) -> Chart | None:
    if not result["differences"]:
        return None
    first = result["summary"][0]["scenario"]
    bases = {row["metric"]: row["mean"] for row in where(result["summary"], scenario=first)}
    has_catch, is_long = bases["catch_lb"], len(distinct(result["differences"], "scenario")) > 12
    metrics = [metric for metric in _METRICS if bases[metric]][
        : 3 if is_long or not has_catch else 6
    ]
    rows = [
        {**row} | {k: row[k] and row[k] / bases[metric] for k in ("mean", "low", "high")}
        for metric in metrics
        for row in where(result["differences"], metric=metric)
    ]
    return (
        Chart(
            "What each scenario changes",
            f"The change from “{first}”, paired by replicate, with {level(result)} intervals of "
            "sampling error.",
            Axis("mean", "Change (%)", "change"),
            _SCENARIO,
            panel=lambda row: _METRICS[row["metric"]],
            free="x",
        )
        .rule(x=0)
        .estimates(rows)
    )


def abundance(result: Stored) -> Chart:
    scenarios = len(distinct(result["summary"], "scenario"))
    days = set(evenly(distinct(result["daily"], "date"), max(_MOST_DAYS // scenarios // 8, 25)))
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
        f"The whole run's catch under each scenario that has any, by {'fleet and ' * has_fleets}sex.",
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
    first = result["summary"][0]["scenario"]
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
