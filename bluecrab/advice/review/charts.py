"""The charts that a review panel knows."""

from operator import itemgetter

from bluecrab.advice.review.words import OF_RESIDUALS, TITLES, TOTAL
from bluecrab.export.charts import Axis, Chart, Row, Stored, level, theme, where
from bluecrab.export.plain_names import capital, plain

_YEARS_BEFORE_THE_PEELS = 12
_MOST_VALUES = 20
_FAR = 1.0  # standard deviations
_BY_SIZE = {
    "Far fewer than fitted": theme.BLUE,
    "Fewer": "#c6dff0",
    "More": "#f6d9c2",
    "Far more": theme.RED,
}
_PROFILES = {
    "natural_mortality": "Natural mortality (per year)",
    "scale": "Mean recruits (millions)",
}


def _by_year(title: str, subtitle: str) -> Chart:
    return Chart(
        title,
        subtitle,
        Axis("year", "Year", "whole"),
        Axis("estimate", None, zero=True),
        panel=lambda row: TITLES[row["quantity"]],
        across=1,
        free="y",
    )


def retrospective(result: Stored) -> Chart:
    rows = result["retrospective"]
    ends = [row for row in rows if row["relative_difference"] is not None]
    first = min((row["year"] for row in ends), default=0) - _YEARS_BEFORE_THE_PEELS
    rows = [row for row in rows if row["year"] >= first and ends]
    whole, peels = where(rows, peel=0), [row for row in rows if row["peel"]]
    chart = _by_year(
        "The estimates, with the last years taken off",
        f"Each peel ends at a dot. The whole record's estimate has its {level(result)} interval.",
    )
    chart.panel = lambda row: f"{TITLES[row['quantity']]}: Mohn's rho {row['mohns_rho']:+.2f}"
    return (
        chart.band(whole, name="Whole record")
        .line(whole, name="Whole record")
        .line(peels, name="Peels", each="peel", colour=theme.RED)
        .dots(ends, 30, name="Peels")
    )


def estimates(result: Stored) -> Chart:
    rows = where(result["retrospective"], peel=0)
    subtitle = f"The best fit, with its {level(result)} interval."
    return _by_year("The stock, its recruits and its fishing", subtitle).band(rows).line(rows)


def hindcast(result: Stored) -> Chart:
    rows = result["hindcast"]
    return (
        Chart(
            "Forecasts, against what came",
            f"Each survey's forecast from its past alone, with its {level(result)} interval.",
            Axis("year", "Year", "whole"),
            Axis("forecast", None, zero=True),
            panel=lambda row: (
                capital(row["source"])
                + (f" (MASE {row['scaled_error']:.2f})" if row["scaled_error"] else "")
            ),
            across=2,
            free="y",
        )
        .estimates(rows, name="Forecast")
        .line(rows, y="observed", name="Observed", colour=theme.RED)
        .dots(rows, 30, y="observed", name="Observed")
        .dots(rows, 30, y="last_value", name="Last known figure", colour=theme.GREY)
    )


def residuals(result: Stored) -> Chart:
    """The sources that fail come first, since there is room for only so many."""
    failures = where(result["checks"], passes=False)
    failed = {row["subject"] for row in failures if row["check"] in OF_RESIDUALS}
    return (
        Chart(
            "Residuals by year",
            "How far each figure is above what the fit expected.",
            Axis("year", "Year", "whole"),
            Axis("standardized", "Standard deviations"),
            panel=lambda row: capital(row["source"]) + " (fails)" * (row["source"] in failed),
            across=2,
        )
        .rule(y=0)
        .stems(sorted(result["residuals"], key=lambda row: row["source"] not in failed))
    )


def sizes(result: Stored) -> Chart:
    def shade(row: Row) -> str:
        off: float = row["standardized"]
        return list(_BY_SIZE)[(off > -_FAR) + (off > 0) + (off > _FAR)]

    rows = [row for row in result["size_residuals"] if row["min_width_mm"] and row["max_width_mm"]]
    return Chart(
        "Residuals by size",
        "Each class's share of its sample. Far is more than one standard deviation from the fit.",
        Axis("year", "Year", "whole"),
        Axis(lambda row: (row["min_width_mm"] + row["max_width_mm"]) / 2, "Width (mm)", zero=False),
        series=shade,
        colours=dict(_BY_SIZE),
        panel=lambda row: capital(row["source"]),
        across=2,
    ).cells(sorted(rows, key=lambda row: row["standardized"]))


def profiles(result: Stored) -> Chart:
    """The sources that weigh most come first, since only so many have colours of their own."""
    most = {
        row["source"]: at
        for at, row in enumerate(sorted(result["profiles"], key=itemgetter("misfit")))
    }
    rows = sorted(result["profiles"], key=lambda row: -most[row["source"]])
    return (
        Chart(
            "What each source says of mortality and of the scale",
            "Sources disagree if their misfits are least at different values.",
            Axis("value", None, zero=False),
            Axis("misfit", "Negative log-likelihood, above its least"),
            series=lambda row: capital(row["source"]),
            colours={capital(TOTAL): theme.INK},
            panel=lambda row: _PROFILES[row["profile"]],
            across=2,
            free="xy",
        )
        .line(rows)
        .dots(rows, 24)
    )


def priors(result: Stored) -> Chart:
    ends = "prior_low", "prior_high", "low", "high", "estimate"
    rows = [
        row | {end: row[end] / row["prior_median"] for end in ends}
        for row in sorted(result["priors"], key=lambda row: -abs(row["shift"]))[:_MOST_VALUES]
    ]
    return (
        Chart(
            "Priors over posteriors",
            f"The values that moved furthest: their {level(result)} intervals, before and after.",
            Axis("estimate", "Multiple of the prior's median", "log"),
            Axis(lambda row: capital(plain(row["parameter"])), None, "category"),
            side_by_side=True,
        )
        .rule(x=1)
        .intervals(rows, low="prior_low", high="prior_high", name="Prior", colour=theme.GREY)
        .estimates(rows, name="Posterior", colour=theme.BLUE)
    )


def bridge(result: Stored) -> Chart:
    chart = _by_year(
        "From the earlier fit to this one", "Each step keeps the changes of those before it."
    )
    return chart.line(result["bridge"], series=lambda row: f"{row['step']}. {row['change']}")


FIT_REVIEW = (retrospective, hindcast, residuals, sizes, profiles, priors, bridge, estimates)
