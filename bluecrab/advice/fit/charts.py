"""The stock through time, and observed beside fitted."""

import calendar

from bluecrab.export.charts import Axis, Chart, Row, Stored, level, theme, where
from bluecrab.export.plain_names import capital, name_and_unit

_ESTIMATES = {
    "mature_females_millions": "Mature females on 1 January (millions)",
    "recruits_millions": "Recruits (millions)",
    "fishing_mortality": "Fishing mortality (per year)",
    "spawning_potential_ratio": "Spawning potential ratio",
}
_TITLES = {
    "juveniles_millions": "Juveniles counted (millions)",
    "adult_females_millions": "Adult females counted (millions)",
    "adult_males_millions": "Adult males counted (millions)",
    "female_catch_millions": "Females caught (millions)",
    "catch_million_lb": "Pounds landed (millions)",
}
_MEASURES = {
    "index": "index",
    "weight_index": "index by weight",
    "count_millions": "millions counted",
    "catch_lb": "pounds landed",
    "catch_millions": "millions caught",
    "effort": "effort",
}
_FACTS = {
    "share_of_pounds": "share of the pounds",
    "female_share_of_pounds": "females' share of the pounds",
    "mature_female_width_mm": "width of a mature female",
    "mature_female_share": "mature share of adult females",
    "legal_male_share": "share of adult males of 127 mm or more",
    "landed_male_lb": "weight of a landed male",
    "landed_female_lb": "weight of a landed female",
    "peeler_share": "peelers' share of the catch",
    "total_mortality": "total mortality",
}


def _title(row: Row) -> str:
    return _TITLES.get(row["quantity"]) or f"{row['source']} ({_MEASURES[row['quantity']]})"


def stock(result: Stored) -> Chart:
    rows = result["estimates"]
    return (
        Chart(
            "The stock, its recruits and its fishing",
            f"The best fit, with its {level(result)} interval.",
            Axis("year", "Year", "whole"),
            Axis("estimate", None, zero=True),
            panel=lambda row: _ESTIMATES[row["quantity"]],
            across=2,
            free="y",
        )
        .band(rows)
        .line(rows)
    )


def sources(result: Stored) -> Chart:
    """Catches and efforts are added up by year."""
    points: dict[tuple[str, float], dict[str, float]] = {}
    for row in result["residuals"]:
        if row["measure"] in _MEASURES:
            name = ", ".join(filter(None, [row["source"], _crabs(row)]))
            is_sum = row["measure"].startswith(("catch", "effort"))
            year = row["year"] + (0 if is_sum else (row["month"] - 1) / 12)
            key = f"{name} ({_MEASURES[row['measure']]})", year
            point = points.setdefault(key, {"observed": 0, "fitted": 0})
            for each in point:
                point[each] += row[each]
    rows = [{"name": name, "year": year, **points[name, year]} for name, year in sorted(points)]
    return (
        Chart(
            "Each source, observed and fitted",
            "What each survey and fleet recorded, beside what the best fit gives for it.",
            Axis("year", "Year", "whole"),
            Axis("fitted", None, zero=True),
            panel=lambda row: capital(row["name"]),
            across=2,
            free="y",
        )
        .line(rows, name="Fitted")
        .dots(rows, 24, y="observed", name="Observed", colour=theme.RED)
    )


def _crabs(row: Row) -> str:
    parts = [
        {True: "mature", False: "immature", None: None}[row["mature"]],
        row["sex"] and f"{row['sex']}s",
        row["min_width_mm"] and f"from {row['min_width_mm']:g} mm",
        row["max_width_mm"] and f"under {row['max_width_mm']:g} mm",
        row["place"] and f"in {row['place']}",
    ]
    return " ".join(filter(None, parts))


def sizes(result: Stored) -> Chart:
    rows = [
        row
        | {"middle": (row["min_width_mm"] + (row["max_width_mm"] or row["min_width_mm"] + 10)) / 2}
        for row in result["sizes"]
        if max(row["observed"], row["fitted"]) > 1e-4
    ]
    return (
        Chart(
            "Sizes, observed and fitted",
            "Each class's share of a source's samples, as a mean over all years.",
            Axis("middle", "Carapace width (mm)"),
            Axis("fitted", "Share of the crabs", "percent", zero=True),
            panel=lambda row: capital(row["source"]),
            across=2,
            free="y",
        )
        .line(rows, name="Fitted")
        .dots(rows, 24, y="observed", name="Observed", colour=theme.RED)
    )


def months(result: Stored) -> Chart:
    rows = [row for row in where(result["fit"], quantity="percent_of_catch") if row["month"]]
    by_sex = {row["source"] for row in rows if "males" in (row["source"] or "")}
    return (
        Chart(
            "The catch by month, observed and fitted",
            f"Each month's percent of the year's catch, with the fit's {level(result)} interval.",
            Axis(lambda row: calendar.month_abbr[row["month"]], None, "category"),
            Axis("fitted", "Share of the catch (%)", zero=True),
            panel=lambda row: (
                f"{row['source'] if by_sex else row['fleet'] or row['source']}, {row['period']}"
            ),
            across=2,
        )
        .bars(
            sorted(rows, key=lambda row: row["month"]),
            y="observed",
            name="Observed",
            colour=theme.RED,
        )
        .intervals(rows, name="Fitted")
        .dots(rows, 30, name="Fitted")
    )


def means(result: Stored) -> Chart:
    rows = [row for row in result["fit"] if row["quantity"] in _TITLES | _MEASURES]
    return (
        Chart(
            "Mean surveys and catches, observed and fitted",
            f"The mean of each period, with the fit's {level(result)} interval.",
            Axis("fitted", None, zero=True),
            Axis("period", None, "category"),
            panel=lambda row: capital(_title(row)),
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
            panel=lambda row: capital(_title(row)),
            across=2,
            free="y",
        )
        .band(rows, low=low, high=high, name="The model")
        .line(rows, name="The model")
        .dots(rows, 24, y="observed", name="Observed", colour=theme.RED)
    )


def history(result: Stored) -> Chart:
    return _by_year(
        result,
        "The record, as it came in",
        "The estimate from the rows up to each year",
        "estimate",
        "low",
        "high",
    )


def forecasts(result: Stored) -> Chart:
    title, subtitle = "Forecasts that did not know the season's catch", "Each year's forecast"
    return _by_year(result, title, subtitle, "forecast", "forecast_low", "forecast_high")


def parameters(result: Stored) -> Chart:
    ends = ("estimate", "low", "high")
    rows = [
        row | {end: row[end] / row["prior_median"] for end in ends}
        for row in result["parameters"]
        if row["prior_median"]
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


BAY_FIT = [stock, sources, sizes, months, history, means, facts, forecasts, parameters]
