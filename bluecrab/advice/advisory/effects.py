"""What each option costs and gains, as tables in which each figure stands over its interval."""

from collections.abc import Callable
from datetime import date
from functools import partial

from api_schemas.advice.outlook import BASELINE
from bluecrab.advice.advisory.options import first_day
from bluecrab.advice.words.status import female_points, females_of
from bluecrab.export.charts import Row, Stored, distinct, level, settings, where
from bluecrab.export.figures import (
    NOT_KNOWN,
    chance,
    change,
    day,
    fixed,
    interval,
    percent,
    rounded,
)
from bluecrab.export.harvest_words import crabs
from bluecrab.export.report.tables import Heading, Table

_CHEAPEST_WEEKS = 3
_OPTION, _FLEET = Heading("Option", None, False), Heading("Fleet", None, False)
_BASES = {"trips": "trip records", "raised": "trips, extrapolated", "assumed": "an assumption"}


def _estimate(
    row: Row, column: str, stem: str, write: Callable[[float], str] = change, unit: str = ""
) -> str:
    """`stem` begins the names of the interval's two columns."""
    if row.get(column) is None:
        return NOT_KNOWN
    ends = interval(row[f"{stem}low"], row[f"{stem}high"], write)
    return f"{write(row[column])}{unit}\n{ends}".strip()


def _change(row: Row, prefix: str = "") -> str:
    return _estimate(row, f"{prefix}change_percent", f"{prefix}change_", unit="%")


def _millions(value: float) -> str:
    return rounded(value / 1e6)


def _three_figures(value: float) -> str:
    return fixed(float(f"{value:.3g}"), 0)


def _dollars(row: Row) -> str:
    """The change in value, in millions."""
    if (dollars := row["value_change_dollars"]) is None:
        return NOT_KNOWN
    places = 3 if 0 < abs(dollars) < 1e5 else 2
    return _estimate(
        row,
        "value_change_dollars",
        "value_change_",
        lambda each: fixed(each / 1e6, places, is_change=True),
    )


def _next_winter(result: Stored) -> str:
    return f"{females_of(result).capitalize()} next winter"


def _table(title: str, note: str, headings: list[Heading], rows: list[list[str]]) -> Table:
    """Without the columns that have nothing in them."""
    kept = [at for at in range(len(headings)) if any(row[at] != NOT_KNOWN for row in rows)]
    return Table(
        title, note, [headings[at] for at in kept], [[row[at] for at in kept] for row in rows]
    )


def summary(result: Stored) -> Table:
    """A row for each option's changes, under one for the baseline's own figures."""
    females = {row["option"]: row for row in where(result["catch_by_sex"], sex="female")}
    missed = {row["option"] for row in where(result["solutions"], is_reached=False)}
    baseline_lb = result["catch_by_option"][0]["catch_lb"]
    rows, has_threshold = [], "threshold" in female_points(result)
    for catch, stock in zip(result["catch_by_option"], result["outlook"], strict=True):
        female_catch = females.get(catch["option"], {})
        if catch["option"] == BASELINE:
            cells = [
                _estimate(catch, "catch_lb", "", _millions, "\xa0M\xa0lb"),
                _estimate(female_catch, "catch_lb", "", _millions, "\xa0M\xa0lb"),
                _estimate(catch, "value_dollars", "value_", _millions),
                _estimate(stock, "adult_females_millions", "", rounded, "\xa0M"),
                _estimate(stock, "eggs_trillions", "eggs_", rounded, "\xa0trillion"),
                NOT_KNOWN,
            ]
        else:
            pounds = float(f"{round(catch['catch_lb'] - baseline_lb):.3g}")
            cells = [
                f"{_change(catch)}\n{fixed(pounds, 0, is_change=True)}\xa0lb",
                _change(female_catch),
                _dollars(catch),
                *(_change(stock, prefix) for prefix in ("", "eggs_", "next_year_eggs_")),
            ]
        risk = chance(stock["probability_below_threshold"]) if has_threshold else NOT_KNOWN
        caveat = " (its aim is not met)" * (catch["option"] in missed)
        rows.append([catch["option"] + caveat, *cells, risk])
    is_noise = result["provenance"]["engine_version"] == "1"
    noise = ", which for a change covers only the noise of the simulation" * is_noise
    note = (
        "Costs and gains, as changes from the baseline, whose own figures come first. Under each "
        f"is its {level(result)} interval{noise}. M is million."
    )
    costs = [Heading("Catch"), Heading("Catch of females"), Heading("Dockside value", "million $")]
    gains = (_next_winter(result), "Eggs this summer", "Eggs next summer")
    headings = [_OPTION, *costs, *map(Heading, gains), Heading("Chance below threshold")]
    return _table("Summary", note, headings, rows)


def details(result: Stored) -> list[Table]:
    tables = (
        part(result) for part in (_if_effort_moves, _next_year, _males, _fleets, _quotas, _limits)
    )
    return [table for table in tables if table.rows]


def _if_effort_moves(result: Stored) -> Table:
    rows = [
        [row["option"], *(_change(row, prefix) for prefix in ("", "eggs_", "next_year_eggs_"))]
        for row in result["if_effort_moves"]
    ]
    note = "The gains, if all the effort that an option's closed days lose moves to the other days."
    gains = (_next_winter(result), "Eggs this summer", "Eggs next summer")
    return _table("If the effort moves", note, [_OPTION, *map(Heading, gains)], rows)


def _next_year(result: Stored) -> Table:
    """An option that begins in mid-year has costs after New Year, which the summary leaves out."""

    def pounds(value: float) -> str:
        return fixed(float(f"{round(value):.3g}"), 0, is_change=True)

    starts = {each["name"]: first_day(result, each) for each in settings(result)["options"]}
    rows = [
        [
            row["option"],
            f"{day(start)} {result['year'] + 1}",
            _estimate(row, "next_year_catch_change_lb", "next_year_catch_change_", pounds),
        ]
        for row in result["outlook"]
        if (start := starts.get(row["option"], "01-01")) != "01-01"
        and row["next_year_catch_change_lb"] is not None
    ]
    note = (
        "An option that begins in mid-year still holds next year, and the summary leaves that "
        f"catch out. The change, with its {level(result)} interval, includes the later catch of "
        "crabs that were spared."
    )
    headings = [Heading("Lapses on", None, False), Heading("Change in next year's catch", "lb")]
    return Table("The cost next year", note, [_OPTION, *headings], rows)


def _males(result: Stored) -> Table:
    """Only where an option changes the catch of males."""
    rows = [
        [
            row["option"],
            _estimate(row, "male_exploitation", "male_exploitation_", percent),
            _change(row, "males_"),
            _change(row, "sperm_per_female_"),
        ]
        for row in result["outlook"]
    ]
    matters = any(
        x["males_change_percent"] and x["sperm_per_female_change_percent"]
        for x in result["outlook"]
    )
    note = "A rule on males adds no eggs. It helps the stock only if females are short of sperm."
    if (trigger := result["trigger_male_exploitation"]) is not None:
        note += f" The trigger for their exploitation is {percent(trigger)}."
    headings = map(
        Heading, ("Exploitation of males", "Adult males next winter", "Sperm per female")
    )
    return _table("Males", note, [_OPTION, *headings], rows * matters)


def _fleets(result: Stored) -> Table:
    by_sex = {(row["option"], row["fleet"], row["sex"]): row for row in result["catch"]}
    rows = [
        [
            row["option"],
            row["fleet"],
            _estimate(row, "catch_lb", "", _millions),
            _change(row),
            *(
                _change(by_sex.get((row["option"], row["fleet"], sex), {}))
                for sex in ("female", "male")
            ),
            _dollars(row),
        ]
        for row in result["catch_by_fleet"]
        if row["option"] != BASELINE
    ]
    changes = ("Change in catch", "In catch of females", "In catch of males")
    return _table(
        "Who bears the cost",
        f"Each fleet's season, with {level(result)} intervals."
        + " Dockside value is not profit."
        * (result["summary"][0]["value_change_dollars"] is not None),
        [
            _OPTION,
            _FLEET,
            Heading("Catch", "million lb"),
            *map(Heading, changes),
            Heading("In dockside value", "million $"),
        ],
        rows,
    )


def _quotas(result: Stored) -> Table:
    def closing(row: Row) -> str:
        if not row["closes"]:
            return NOT_KNOWN
        first, last = (
            row[end] and day(row[end], is_short=True) for end in ("closes_low", "closes_high")
        )
        return day(row["closes"]) + ("" if first == last else f"\n{first} to {last or 'never'}")

    rows = [
        [
            row["option"],
            f"{row['fleet'] or 'All fleets'}, {crabs(row['sex'])}",
            fixed(row["quota_lb"], 0),
            _estimate(row, "catch_lb", "", _three_figures),
            chance(row["probability_reached"]),
            closing(row),
        ]
        for row in result["quotas"]
    ]
    headings = [Heading("Quota", "lb"), Heading("Landed", "lb"), Heading("Chance of landing it")]
    return _table(
        "Quotas",
        "Whether each quota is landed, and the day on which it is expected to close the season.",
        [_OPTION, _FLEET, *headings, Heading("Closes")],
        rows,
    )


def _limits(result: Stored) -> Table:
    rows = [
        [
            row["option"],
            f"{row['fleet']}, {crabs(row['sex'])}",
            row["licence"] or NOT_KNOWN,
            " to ".join(day(row[end], is_short=True) for end in ("from", "to")),
            _BASES[row["basis"]],
            f"{row['trips']:,}" if row["trips"] else NOT_KNOWN,
            percent(row["share_capped"]),
            _estimate(row, "kept_share", "kept_", percent),
        ]
        for row in _joined_periods(result["bushel_limits"])
    ]
    texts = [Heading(title, None, False) for title in ("Licence", "Period", "Rests on")]
    return _table(
        "Bushel limits",
        "Many boats never reach the limit, so the catch changes by less than the limit does.",
        [_OPTION, _FLEET, *texts, *map(Heading, ("Trips", "Trips at the limit", "Catch kept"))],
        rows,
    )


def _joined_periods(rows: list[Row]) -> list[Row]:
    """Periods that follow one another, and differ only in their trips, are one."""

    def follows(row: Row, last: Row) -> bool:
        start, end = (date.fromisoformat(f"2024-{each}") for each in (row["from"], last["to"]))
        is_alike = all(row[name] == last[name] for name in row.keys() - {"from", "to", "trips"})
        return is_alike and (start - end).days == 1

    periods: list[Row] = []
    for row in rows:
        if periods and follows(row, last := periods[-1]):
            periods[-1] = {**last, "to": row["to"], "trips": last["trips"] + row["trips"]}
        else:
            periods.append(row)
    return periods


def cheapest_weeks(result: Stored) -> Table | None:
    weeks = [row for row in result["savings"] if row["lb_per_female"] is not None]
    weeks.sort(key=lambda row: row["lb_per_female"])
    rows = [
        [
            f"{row['fleet']}, {crabs(row['sex'])}",
            " to ".join(day(row[end], is_short=True) for end in ("from", "to")),
            _estimate(row, "cost_lb", "cost_lb_", _three_figures),
            _estimate(row, "cost_dollars", "cost_dollars_", _three_figures),
            _estimate(
                row,
                "females_change_percent",
                "females_change_",
                partial(fixed, places=2, is_change=True),
                "%",
            ),
            fixed(row["lb_per_female"], 2),
        ]
        for fleet in distinct(weeks, "fleet")
        for row in where(weeks, fleet=fleet)[:_CHEAPEST_WEEKS]
    ]
    headings = [
        Heading("Week", None, False),
        Heading("Catch given up", "lb"),
        Heading("Value given up", "$"),
        Heading(_next_winter(result)),
        Heading("Cost of a female", "lb"),
    ]
    note = f"Where each fleet saves a female most cheaply, with {level(result)} intervals."
    return _table("Closing a single week", note, [_FLEET, *headings], rows) if rows else None
