"""Charts of the state of the stock."""

from bluecrab.export.charts import Axis, Chart, Stored, level, settings, theme, words

YEAR = Axis("year", "Year", "whole")
FEMALES = Axis("adult_females_millions", "Adult females (millions)")


def against_female_points(chart: Chart, result: Stored) -> Chart:
    for name in ("target", "threshold"):
        millions = settings(result)["reference_points"][f"{name}_females_millions"]
        chart.rule(f"{words(name)}\n{millions:g} million", y=millions)
    return chart


def kobe_quarters(chart: Chart, result: Stored) -> Chart:
    """For a chart of exploitation against adult females."""
    points = settings(result)["reference_points"]
    at = points["threshold_females_millions"], points["threshold_exploitation"]
    return (
        chart.quarter(*at, "top left", theme.RED, "Depleted, overfishing")
        .quarter(*at, "top right", theme.ORANGE, "Overfishing")
        .quarter(*at, "bottom left", theme.ORANGE, "Depleted")
        .quarter(*at, "bottom right", theme.SKY, "Within both thresholds")
        .rule(x=at[0])
        .rule(y=at[1])
    )


def stock(result: Stored) -> Chart:
    rows, forecast = result["estimates"], result["forecast"]
    chart = Chart(
        "Adult females against the reference points" if result["status"] else "Adult females",
        f"The estimated stock each January and next winter's forecast count, with {level(result)} "
        "intervals, beside the survey's counts.",
        YEAR,
        FEMALES,
    )
    return (
        (against_female_points(chart, result) if result["status"] else chart)
        .band(rows, name="Estimate")
        .line(rows, name="Estimate")
        .dots(rows, 36, y="counted_females_millions", name="Survey count", colour=theme.INK)
        .estimates(forecast, name="Forecast count", colour=theme.RED)
    )


def juveniles(result: Stored) -> Chart:
    rows = result["estimates"]
    return (
        Chart(
            "Juveniles",
            f"The estimate each January, with its {level(result)} interval, beside the survey's "
            "count, which misses many of them.",
            YEAR,
            Axis("juveniles_millions", "Juveniles (millions)"),
        )
        .band(rows, low="juveniles_low", high="juveniles_high", name="Estimate")
        .line(rows, name="Estimate")
        .dots(rows, 36, y="counted_juveniles_millions", name="Survey count", colour=theme.INK)
    )


def exploitation(result: Stored) -> Chart:
    chart = Chart(
        "Female exploitation against the reference points",
        "The share of all females that each season caught; above the threshold is overfishing.",
        YEAR,
        Axis("female_exploitation", "Females caught (%)", "percent"),
    )
    for name in ("target", "threshold"):
        share = settings(result)["reference_points"][f"{name}_exploitation"]
        chart.rule(f"{words(name)}\n{share:.1%}", y=share)
    return chart.line(result["estimates"]).dots(result["estimates"], 36)


def kobe(result: Stored) -> Chart | None:
    if not result["status"]:  # the survey is not on the scale of the reference points
        return None
    rows = [row for row in result["estimates"] if row["female_exploitation"] is not None]
    chart = Chart(
        "The path of the stock and the fishery",
        "A Kobe plot: each year's exploitation against its estimated adult females, in the "
        "quarters that the two thresholds make.",
        Axis(FEMALES.column, FEMALES.title, zero=True),
        Axis("female_exploitation", "Females caught (%)", "percent"),
    )
    return (
        kobe_quarters(chart, result)
        .line(rows, "faint", name="Earlier years")
        .dots(rows[:-1], 36, name="Earlier years")
        .dots(rows[-1:], 110, name="Latest year", colour=theme.RED)
        .labels(rows[-1:] + rows[:-1:5], "year")
    )


def skill(result: Stored) -> Chart:
    rows = result["skill"]
    return (
        Chart(
            "Past forecasts against the counts that followed",
            f"Each one-year forecast, with its {level(result)} interval, saw only its past.",
            YEAR,
            FEMALES,
        )
        .estimates(rows, name="Forecast")
        .dots(rows, 50, y="counted_millions", name="Survey count", colour=theme.INK)
    )


def retrospective(result: Stored) -> Chart | None:
    peels = result["retrospective"]
    if not peels:
        return None
    ends = [row for row in peels if row["year"] == row["last_year"]]
    return (
        Chart(
            "Estimates with the last years taken off",
            "Earlier fits that all end on one side of the full fit would show a bias.",
            YEAR,
            FEMALES,
        )
        .line(result["estimates"], name="All years")
        .line(peels, "faint", each="last_year", name="An earlier fit", colour=theme.RED)
        .dots(ends, 36, name="An earlier fit")
    )


def residuals(result: Stored) -> Chart:
    rows = result["residuals"]
    return (
        Chart(
            "Each count against its prediction",
            "Standardized one-year residuals, of which about one in twenty should lie beyond ±2.",
            YEAR,
            Axis("standardized", "Standard deviations"),
            panel=lambda row: words(row["stage"]),
        )
        .rule(y=0)
        .stems(rows)
    )


ASSESSMENT = [stock, exploitation, kobe, juveniles, skill, retrospective, residuals]
