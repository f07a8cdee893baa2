"""Puckett's growth curves, modes, recruitment and ages."""

import datetime
from collections import Counter

from bluecrab.export.charts import (
    Axis,
    Chart,
    Row,
    Stored,
    distinct,
    evenly,
    level,
    settings,
    theme,
    words,
)

_AGE = Axis("age_years", "Age (years)")
_DATE = Axis("date", None, "date")
_WIDTH = "Carapace width (mm)"
_FISHERIES = {"peeler": "Peeler size", "hard": "Hard crab size"}


def _day(row: Row) -> str:
    if row["date"] is None:
        return "The sample"
    date = datetime.date.fromisoformat(row["date"])
    return f"{date.day} {date:%B %Y}"


def _with_limits(chart: Chart, result: Stored) -> Chart:
    for fishery in _FISHERIES:
        limit = settings(result)["size_limits"][f"{fishery}_mm"]
        chart.rule(f"{words(fishery)}\n{limit:g} mm", y=limit)
    return chart


def _some_dates(rows: list[Row], most: int) -> list[Row]:
    dates = set(evenly(distinct(rows, "date"), most))
    return [row for row in rows if row["date"] in dates]


def legal_share(result: Stored) -> Chart:
    rows = result["recruitment"]
    return (
        Chart(
            "The share that has reached legal size",
            f"Day by day from the survey, with {level(result)} intervals; a step down is a size "
            "limit that rises.",
            _DATE,
            Axis("share", "Of legal size (%)", "percent"),
            series=lambda row: _FISHERIES[row["fishery"]],
            panel=lambda row: "Of the survivors" if row["with_mortality"] else "With no deaths",
        )
        .band(rows)
        .line(rows)
    )


def settlement(result: Stored) -> Chart:
    weeks: Counter[str] = Counter()
    for row in result["settlement"]:
        if row["settlement_date"]:
            date = datetime.date.fromisoformat(row["settlement_date"])
            weeks[str(date - datetime.timedelta(date.isoweekday() % 7))] += row["count"]
    return Chart(
        "When the crabs settled",
        "Crabs by week of settlement, worked back from their widths, as in Puckett's Figure 2.18.",
        Axis("date", "Week beginning", "date"),
        Axis("crabs", "Crabs a week"),
    ).stems([{"date": date, "crabs": crabs} for date, crabs in weeks.items()])


def projected_sizes(result: Stored) -> Chart:
    rows = _some_dates(result["sizes"], 6)
    return (
        Chart(
            "Widths through the season",
            "The survey's crabs, with and without deaths, as in Puckett's Figure 2.19.",
            Axis("width_mm", _WIDTH),
            Axis("crabs", "Crabs"),
            panel=_day,
        )
        .bars(rows, 10, name="With no deaths", colour=theme.GREY)
        .bars(rows, 10, y="survivors", name="Survivors")
    )


def instars(result: Stored) -> Chart:
    return (
        Chart(
            "Width by warmth since settlement",
            "Each instar's mean width against the degree-days that it takes to reach.",
            Axis("degree_days", "Degree-days from settlement", zero=True),
            Axis("width_mm", _WIDTH),
        )
        .line(result["instars"])
        .dots(result["instars"], 36)
    )


def growth(result: Stored) -> Chart:
    chart = Chart(
        "Width at age",
        f"The data, and each curve that could be fitted with its {level(result)} interval.",
        _AGE,
        Axis("estimate", _WIDTH),
        series="group",
    )
    chart.dots(result["points"], 30, y="width_mm").band(result["curve"]).line(result["curve"])
    return _with_limits(chart, result)


def growth_rates(result: Stored) -> Chart:
    units = {"mm_per_day": "Absolute (mm a day)", "percent_per_day": "Relative (% a day)"}
    return (
        Chart(
            "Growth rate by age",
            f"The slope of each fitted curve, with its {level(result)} interval.",
            _AGE,
            Axis("estimate", None),
            series="group",
            panel=lambda row: units[row["parameter"]],
            free="y",
        )
        .band(result["growth_rates"])
        .line(result["growth_rates"])
    )


def legal_ages(result: Stored) -> Chart:
    return Chart(
        "Age at legal size",
        f"The age by which half have reached each size limit, with {level(result)} intervals.",
        Axis("estimate", _AGE.title),
        Axis(lambda row: f"{_FISHERIES[row['fishery']]}, {row['width_mm']:g} mm", None, "category"),
        series="group",
        side_by_side=True,
    ).estimates(result["legal_ages"])


def samples(result: Stored) -> Chart:
    rows = _some_dates(result["histogram"], 9)
    chart = Chart(
        "Each sample and its modes",
        "Crabs by width on up to nine dates, under the fitted modes, as in Puckett's Figure 2.13.",
        Axis("width_mm", _WIDTH),
        Axis("crabs", "Crabs"),
        panel=_day,
    )
    return chart.steps(rows, name="Observed", colour=theme.GREY).line(
        rows, y="expected", name="Fitted"
    )


def modal_progression(result: Stored) -> Chart:
    chart = Chart(
        "The modes from date to date",
        f"Each mode's mean width with its {level(result)} interval, joined into cohorts.",
        _DATE,
        Axis("mean_mm", _WIDTH),
        series=lambda row: f"Cohort {row['cohort']}",
    )
    return _with_limits(chart, result).line(result["modes"]).estimates(result["modes"])


def ages(result: Stored) -> Chart:
    line = result["calibration_line"]
    return (
        Chart(
            "Age from lipofuscin",
            f"Each crab at the age that its index gives; {level(result)} of crabs of a true age "
            "fall within the band.",
            _AGE,
            Axis("lipofuscin_index", "Lipofuscin (µg per mg of protein, log scale)", "log"),
        )
        .band(line, name="Calibration")
        .line(line, name="Calibration")
        .dots(result["ages"], 30, name="Crabs", colour=theme.INK)
    )


def age_classes(result: Stored) -> Chart:
    rows = result["age_classes"]
    return Chart(
        "Ages in each fishery",
        "The share of each size of crab that is in each age class.",
        Axis("share", "Crabs (%)", "percent"),
        Axis(lambda row: words(row["fishery"]), None, "category"),
        series=lambda row: f"{words(row['age_class'])} years",
        panel="group" if len(distinct(rows, "group")) > 1 else None,
    ).bars(rows)


def width_at_age(result: Stored) -> Chart:
    chart = Chart(
        "Width against age from lipofuscin",
        "Each crab that has a width; a wide scatter means that width tells little of age.",
        _AGE,
        Axis("width_mm", _WIDTH),
        series="group",
    )
    return _with_limits(chart, result).dots(result["ages"], 30)


def errors(result: Stored) -> Chart:
    return Chart(
        "How far each method is from known ages",
        f"The mean absolute error in each class of true age, with {level(result)} intervals.",
        Axis("estimate", "Error (years)", zero=True),
        Axis(lambda row: words(row["age_class"]), "True age (years)", "category"),
        series=lambda row: f"From {row['method']}",
        side_by_side=True,
    ).estimates(result["errors"])


JUVENILE_GROWTH = [legal_share, settlement, projected_sizes, instars]
GROWTH_CURVE = [growth, growth_rates, legal_ages]
SIZE_MODES = [samples, modal_progression]
LIPOFUSCIN_AGE = [age_classes, ages, width_at_age, errors]
