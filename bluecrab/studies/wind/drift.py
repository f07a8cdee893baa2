"""Hester's equations 1-5, for readings at any interval: from wind to drift, by day and month."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from api_schemas.studies.wind import Drift, Gaps, IndexName, WindIndexRequest
from bluecrab.arrays import Floats
from bluecrab.studies.wind.record import DAY, HOUR, WindRecord

OCTANTS = ("N", "NE", "E", "SE", "S", "SW", "W", "NW")


@dataclass(frozen=True)
class Current:
    """The surface current of each reading, and how long it holds: 0 s if the reading is missing."""

    start_seconds: Floats
    seconds: Floats
    km_per_second: Floats
    heading_deg: Floats
    longest_interval_hours: float

    def totals(self, per_second: Floats, edges: NDArray[Any]) -> Floats:
        """Equation 5, between each two dates in `edges`. A reading may be split between them."""
        edge_seconds = edges.astype("M8[s]").astype(np.int64)
        so_far = per_second * self.seconds
        np.cumsum(so_far, out=so_far)  # in place, as a record may be millions long
        reading = np.maximum(np.searchsorted(self.start_seconds, edge_seconds, "right") - 1, 0)
        elapsed = np.clip(edge_seconds - self.start_seconds[reading], 0, self.seconds[reading])
        before = np.where(reading > 0, so_far[reading - 1], 0)
        at_edges: Floats = before + per_second[reading] * elapsed
        return np.diff(at_edges)


@dataclass(frozen=True)
class Days:
    """The days that are observed enough, each scaled to 24 hours."""

    date: NDArray[np.datetime64]
    coverage: Floats
    alongshore_km: Floats
    net_drift_km: Floats
    heading_deg: Floats


@dataclass(frozen=True)
class Months:
    """Whole calendar years: a row a year and a column a month. NaN where too little is observed."""

    edges: NDArray[np.datetime64]
    days_observed: NDArray[np.int64]
    indices: dict[IndexName, Floats]

    @property
    def years(self) -> list[int]:
        return [int(year) + 1970 for year in self.edges[:-1:12].astype("M8[Y]").astype(np.int64)]


def surface_current(record: WindRecord, request: WindIndexRequest) -> Current:
    seconds, longest_hours = _seconds_held(record, request.gaps)
    is_missing = record.is_missing
    seconds[is_missing] = 0
    turn = request.coriolis_deg if request.coriolis else 0
    return Current(
        km_per_second=_current_m_s(np.where(is_missing, 0, record.speed_m_s), request.drift) / 1000,
        heading_deg=(np.nan_to_num(record.direction_deg) - 180 + turn) % 360,
        start_seconds=record.utc_seconds + request.utc_offset_hours * HOUR,
        seconds=seconds,
        longest_interval_hours=longest_hours,
    )


def _seconds_held(record: WindRecord, gaps: Gaps) -> tuple[Floats, float]:
    """How long each reading holds, and the most hours that one may."""
    intervals = np.diff(record.utc_seconds)
    usual = min(float(np.median(intervals[intervals > 0])), DAY) if intervals.any() else HOUR
    longest_hours = gaps.longest_interval_hours or max(1.5 * usual / HOUR, 6)
    # Before a gap, and at the end, a reading holds for only the usual interval.
    seconds = np.append(intervals, np.inf)
    seconds[seconds > longest_hours * HOUR] = min(usual, longest_hours * HOUR)
    return seconds, longest_hours


def _current_m_s(wind_m_s: Floats, drift: Drift) -> Floats:
    drag = drift.drag_intercept + drift.drag_slope * wind_m_s  # equation 2
    return drift.factor * np.sqrt(drag) * wind_m_s  # equation 1


def month_edges(current: Current) -> NDArray[np.datetime64]:
    """The first day of every month of the years in which readings start, and of the next."""
    first, last = np.floor(current.start_seconds[[0, -1]]).astype(np.int64).astype("M8[s]")
    years = np.array([first, last], "M8[Y]") + np.array([0, 1], "m8[Y]")
    start, end = years.astype("M8[M]")
    return np.arange(start, end + np.timedelta64(1, "M")).astype("M8[D]")


def by_day(current: Current, request: WindIndexRequest) -> Days:
    first, last = month_edges(current)[[0, -1]]
    edges = np.arange(first, last + np.timedelta64(1, "D"))
    coverage = np.round(current.totals(np.ones_like(current.seconds), edges) / DAY, 6)
    is_observed = coverage >= request.gaps.least_day_coverage
    coverage = coverage[is_observed]

    def km_a_day(part: np.ufunc) -> Floats:  # equation 3
        speed = current.km_per_second * part(np.radians(current.heading_deg - request.shore_deg))
        km: Floats = current.totals(speed, edges)[is_observed] / coverage
        return km

    along, across = km_a_day(np.cos), km_a_day(np.sin)
    # Rounded, so that float error cannot decide a wind square to the shore or on the octant's edge.
    heading = np.round(np.degrees(np.arctan2(across, along)) + request.shore_deg, 4) % 360
    net = np.hypot(along, across).round(8)
    return Days(
        date=edges[:-1][is_observed],
        coverage=coverage,
        alongshore_km=np.round(along, 8),
        net_drift_km=net,
        heading_deg=np.where(net > 0, heading, np.nan),
    )


def daily_indices(days: Days, request: WindIndexRequest) -> dict[IndexName, NDArray[Any]]:
    """What each day adds to the indices of Figures 4-7."""
    width = request.octant_to_deg - request.octant_from_deg
    is_in_octant = (days.heading_deg - request.octant_from_deg) % 360 <= (
        width if width >= 0 else width + 360
    )
    return {
        "distance_km": days.alongshore_km,
        "days_north": days.alongshore_km > 0,
        "days_past_threshold": days.alongshore_km > request.threshold_km,
        "days_into_octant": is_in_octant & (days.net_drift_km > request.threshold_km),
    }


def by_month(current: Current, days: Days, request: WindIndexRequest) -> Months:
    edges = month_edges(current)
    length = np.diff(edges).astype(np.int64)
    month = np.searchsorted(edges, days.date, "right") - 1
    observed = np.bincount(month, minlength=len(length))
    is_enough = observed / length >= request.gaps.least_month_coverage
    scale = length / np.where(is_enough, observed, np.nan)
    indices = {
        name: (np.bincount(month, daily, len(length)) * scale).reshape(-1, 12)
        for name, daily in daily_indices(days, request).items()
    }
    return Months(edges, observed.reshape(-1, 12), indices)


def by_octant(current: Current, months: Months) -> Floats:
    """Figure 2: kilometers by year, month and octant, each scaled to the whole month."""
    octant = (current.heading_deg + 22.5) % 360 // 45
    distances = [
        current.totals(current.km_per_second * (octant == each), months.edges)
        for each in range(len(OCTANTS))
    ]
    observed = current.totals(np.ones_like(current.seconds), months.edges)
    length = np.diff(months.edges).astype(np.int64) * DAY
    scaled: Floats = np.array(distances) * length / np.where(observed > 0, observed, np.nan)
    return scaled.T.reshape(-1, 12, len(OCTANTS))
