"""What each option costs and gains, as tables in which each figure stands over its interval."""

from collections.abc import Callable
from functools import partial
from statistics import fmean

from api_schemas.advice.outlook import BASELINE
from api_schemas.advice.releases import RECREATIONAL
from bluecrab.advice.advisory.calendars import unbroken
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
from bluecrab.export.plain_names import capital
from bluecrab.export.report.tables import Heading, Table
from bluecrab.inputs.season_dates import days_between

_CHEAPEST_WEEKS = 3
_OPTION, _FLEET = Heading("Option", None, False), Heading("Fleet", None, False)
_GAINS = ("", "eggs_", "next_year_eggs_")  # as their columns' names begin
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


def _bare_change(row: Row, prefix: str = "") -> str:
    """Without its interval."""
    return _change(row, prefix).partition("\n")[0]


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


def _gains(result: Stored) -> tuple[str, ...]:
    """The headings of `_GAINS`."""
    return _next_winter(result), "Eggs this summer", "Eggs next summer"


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
                *(_change(stock, prefix) for prefix in _GAINS),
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
    headings = [_OPTION, *costs, *map(Heading, _gains(result)), Heading("Chance below threshold")]
    return _table("Summary", note, headings, rows)


def for_the_board(result: Stored) -> list[Table]:
    return [part(result) for part in (_fleets, _quotas, _beyond_the_summary)]


def for_the_annex(result: Stored) -> list[Table]:
    return [_males(result), _not_landed(result), _cheapest_weeks(result)]


def _beyond_the_summary(result: Stored) -> Table:
    """The gains if effort moves, and what an option that begins in mid-year costs next year."""

    def pounds(value: float) -> str:
        return fixed(float(f"{round(value):.3g}"), 0, is_change=True)

    moved = {row["option"]: row for row in result["if_effort_moves"]}
    rows = []
    for option, row in zip(settings(result)["options"], result["outlook"][1:], strict=True):
        cells = [_bare_change(moved.get(row["option"], {}), prefix) for prefix in _GAINS]
        if (start := first_day(result, option)) == "01-01":
            cells += [NOT_KNOWN] * 2
        else:
            cells.append(f"{day(start)} {result['year'] + 1}")
            stem = "next_year_catch_change_"
            cells.append(_estimate(row, f"{stem}lb", stem, pounds))
        rows += [[row["option"], *cells]] * (set(cells) != {NOT_KNOWN})
    notes = {}
    if moved:
        notes["if the effort moves"] = (
            "The changes, if all the effort that an option shuts out is fished elsewhere or later."
        )
    if any(row[-1] != NOT_KNOWN for row in rows):
        notes["the cost next year"] = (
            "An option that begins in mid-year still holds next year, and the summary leaves that "
            f"catch out. The change, with its {level(result)} interval, includes the later catch "
            "of crabs that were spared."
        )
    headings = [Heading(title, "if effort moves") for title in _gains(result)]
    headings += [Heading("Lapses on", None, False), Heading("Next year's catch", "change in lb")]
    return _table(
        capital(", and ".join(notes)), " ".join(notes.values()), [_OPTION, *headings], rows
    )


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


def _not_landed(result: Stored) -> Table:
    has_recreation = any(row["recreational_catch_millions"] for row in result["outlook"])
    rows = [
        [
            row["option"],
            _estimate(row, "release_deaths_millions", "release_deaths_", rounded),
            rounded(row["recreational_catch_millions"]) if has_recreation else NOT_KNOWN,
            _change(row, "recreational_catch_"),
        ]
        for row in result["outlook"]
        if row["release_deaths_millions"] or row["recreational_catch_millions"]
    ]
    note = (
        "Some crabs die after they are put back, whether they were too small, of the wrong kind, "
        "carrying eggs or over a limit. Neither they nor the recreational catch are in the summary."
    )
    headings = [Heading(title, "millions") for title in ("Die on release", "Recreational catch")]
    return _table("Other crabs killed", note, [_OPTION, *headings, Heading("Its change")], rows)


def _fleets(result: Stored) -> Table:
    """A line for each fleet, so the changes by sex go without their intervals."""
    by_sex = {(row["option"], row["fleet"], row["sex"]): row for row in result["catch"]}
    limits = _acting_limits(result)
    rows = [
        [
            row["option"],
            row["fleet"],
            _millions(row["catch_lb"]),
            _change(row),
            *(
                _bare_change(by_sex.get((row["option"], row["fleet"], sex), {}))
                for sex in ("female", "male")
            ),
            _dollars(row),
            _at_the_limit(where(limits, option=row["option"], fleet=row["fleet"])),
        ]
        for row in result["catch_by_fleet"]
        if row["option"] != BASELINE
    ]
    for option, row in zip(settings(result)["options"], result["outlook"][1:], strict=True):
        if any(each["fleet"] == RECREATIONAL for each in option["changes"]):
            cells = [NOT_KNOWN, _change(row, "recreational_catch_"), *[NOT_KNOWN] * 4]
            rows.append([row["option"], "Recreational", *cells])
    order = distinct(result["outlook"], "option")
    rows.sort(key=lambda row: order.index(row[0]))
    return _table(
        "Who bears the cost",
        f"Each fleet's season, with {level(result)} intervals."
        + " Dockside value is not profit."
        * (result["summary"][0]["value_change_dollars"] is not None)
        + " Many trips never reach a bushel limit, so the catch changes by less than the limit."
        * bool(limits),
        [
            _OPTION,
            _FLEET,
            Heading("Catch", "M lb"),
            *map(Heading, ("Change in catch", "In females", "In males")),
            Heading("In dockside value", "million $"),
            Heading("Trips at the limit"),
        ],
        rows,
    )


def _acting_limits(result: Stored) -> list[Row]:
    """The bushel limits, but for those of periods in which their fleet is closed."""

    def acts(limit: Row) -> bool:
        days = partial(days_between, year=result["year"])
        whose = {name: limit[name] for name in ("option", "fleet", "sex")}
        return any(
            (days(spell["opens"], spell["closes"]) & days(limit["from"], limit["to"])).any()
            for spell in where(result["calendar"], **whose)
        )

    return list(filter(acts, result["bushel_limits"]))


def _at_the_limit(limits: list[Row]) -> str:
    """The share of all a fleet's recorded trips, or with none, the share that is assumed."""
    if not limits:
        return NOT_KNOWN
    trips = [row["trips"] for row in limits]
    share = fmean([row["share_capped"] for row in limits], trips if any(trips) else None)
    is_assumed = [row["basis"] == "assumed" for row in limits]
    said = "assumed" if all(is_assumed) else "part assumed" if any(is_assumed) else ""
    return f"{share:.0%}\n{said}".strip()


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


def limits_by_month(result: Stored) -> Table:
    periods = [
        {**run[0], "to": run[-1]["to"], "trips": sum(row["trips"] for row in run)}
        for run in unbroken(_acting_limits(result), "from", "to", but="trips")
    ]
    rows = [
        [
            f"{row['option']}: {row['fleet']}, {crabs(row['sex'])}",
            row["licence"] or NOT_KNOWN,
            " to ".join(day(row[end], is_short=True) for end in ("from", "to")),
            _BASES[row["basis"]],
            f"{row['trips']:,}" if row["trips"] else NOT_KNOWN,
            percent(row["share_capped"]),
            _estimate(row, "kept_share", "kept_", percent),
        ]
        for row in periods
    ]
    texts = [Heading(title, None, False) for title in ("Licence", "Period", "Rests on")]
    return _table(
        "Bushel limits, month by month",
        "An open month that has no trips is taken to be like the rest of the year.",
        [_OPTION, *texts, *map(Heading, ("Trips", "Trips at the limit", "Catch kept"))],
        rows,
    )


def _cheapest_weeks(result: Stored) -> Table:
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
    return _table("Closing a single week", note, [_FLEET, *headings], rows)
