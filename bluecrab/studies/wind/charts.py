"""Hester's Figures 2 to 8."""

import calendar

from bluecrab.export.charts import Axis, Chart, Row, Stored, gather, level, unbroken_years

_INDICES = {
    "distance_km": "Net drift north (km)",
    "days_north": "Northward (days)",
    "days_past_threshold": "Past the threshold (days)",
    "days_into_octant": "Into the octant (days)",
}
_SERIES = _INDICES | {"catch": "Catch (as given)"}


def _month(row: Row) -> str:
    return calendar.month_abbr[row["month"]]


def indices(result: Stored) -> Chart | None:
    if len(result["annual"]) < 2:
        return None
    return Chart(
        "Drift by year",
        "Each index over the chosen months, and any catch, as in Hester's Figures 4 to 7.",
        Axis("year", "Year", "whole"),
        Axis("value", None),
        panel="measure",
        across=2,
        free="y",
    ).line(gather(result["annual"], _SERIES), each=unbroken_years(result["annual"]))


def typical_year(result: Stored) -> Chart:
    return (
        Chart(
            "Drift through a typical year",
            "Net drift along the shore in each month, as a mean over the years; north is up.",
            Axis(_month, None, "category"),
            Axis("distance_km", _INDICES["distance_km"]),
        )
        .bars(result["typical_year"])
        .rule(y=0)
    )


def octants(result: Stored) -> Chart:
    return Chart(
        "Where the water went",
        "All the drift toward each direction in each chosen month, as in Hester's Figure 2.",
        Axis("distance_km", "Drift over all years (km)"),
        Axis("octant", None, "category"),
        panel=lambda row: calendar.month_name[row["month"]],
    ).bars(result["octants"])


def spectra(result: Stored) -> Chart:
    return Chart(
        "Cycles in the annual series",
        "The share of each series' variance in waves of each length, as in Hester's Figure 8.",
        Axis("period_years", "Period (years, log scale)", "log"),
        Axis("variance_share", "Variance (%)", "percent"),
        panel=lambda row: _SERIES[row["series"]].partition(" (")[0],
    ).stems(result["spectra"])


def correlations(result: Stored) -> Chart:
    return (
        Chart(
            "Drift against later catch",
            f"Each index's correlation with the catch some years on, with {level(result)} "
            "intervals.",
            Axis("correlation", "Correlation (Pearson's r)"),
            Axis(lambda row: _INDICES[row["index"]].partition(" (")[0], None, "category"),
            panel=lambda row: f"{row['lag_years']}-year lag",
        )
        .rule(x=0)
        .estimates(result["correlations"])
    )


def daily(result: Stored) -> Chart:
    return (
        Chart(
            "Drift day by day",
            "Net drift along the shore on the record's last days, up to a year; north is up.",
            Axis("date", None, "date"),
            Axis("alongshore_km", "Net drift north (km a day)"),
        )
        .rule(y=0)
        .intervals(result["daily"][-365:], low=lambda row: 0, high="alongshore_km")
    )


WIND_INDEX = [indices, correlations, typical_year, octants, spectra, daily]
