"""The wind record that a request asks for."""

from dataclasses import dataclass

import numpy as np

from api_schemas.studies.wind import WindIndexRequest
from bluecrab.arrays import Floats, Mask
from bluecrab.inputs.case import Case

HOUR, DAY = 3600, 86_400
MADE_UP_WARNING = (
    "No wind record was given, so these winds are made up and say nothing about the Bay. "
    "Upload a record before relying on the answer."
)
_MADE_UP_YEARS = range(1952, 1983)
_MADE_UP_STEP = 3 * HOUR


@dataclass(frozen=True)
class WindRecord:
    """Readings in order of time. What is missing is NaN."""

    utc_seconds: Floats
    speed_m_s: Floats
    direction_deg: Floats
    is_made_up: bool = False

    @property
    def is_missing(self) -> Mask:
        """A calm needs no direction."""
        missing: Mask = np.isnan(self.speed_m_s + self.direction_deg)
        missing[self.speed_m_s == 0] = False
        return missing


def read_record(case: Case[WindIndexRequest]) -> WindRecord:
    if dataset := case.dataset(case.request.wind):
        columns = dataset.columns
        times = np.fromiter((str(time).removesuffix("Z") for time in columns["time"]), "M8[ms]")
        return WindRecord(
            times.astype(np.int64) / 1000,
            np.array(columns["speed_m_s"], float),
            np.array(columns["direction_deg"], float),
        )
    if rows := case.request.wind.rows:
        table = np.array([(r.utc_seconds, r.speed_m_s, r.direction_deg) for r in rows], float)
        seconds, speed, direction = table[table[:, 0].argsort()].T
        return WindRecord(seconds, speed, direction)
    return _made_up()


def extent(case: Case[WindIndexRequest]) -> tuple[int, range]:
    """How many readings there are, and the years that they span, without reading them."""
    if dataset := case.dataset(case.request.wind):
        times = dataset.columns["time"]
        count, years = len(times), [int(str(time)[:4]) for time in times[:1] + times[-1:]]
    elif rows := case.request.wind.rows:
        count, years = len(rows), [row.time.year for row in rows]
    else:
        return len(_MADE_UP_YEARS) * 366 * DAY // _MADE_UP_STEP, _MADE_UP_YEARS
    return count, range(min(years), max(years) + 1) if years else range(0)


def _made_up() -> WindRecord:
    """Southwest in summer and northwest in winter, with weather, and waves of 5 and 7 years.

    It is a sum of sines, so that it is the same whatever the seed.
    """
    years = [str(_MADE_UP_YEARS.start), str(_MADE_UP_YEARS.stop)]
    start, end = np.array(years, "M8[s]").astype(np.int64)
    seconds = np.arange(start, end, _MADE_UP_STEP, dtype=float)
    day, year = (seconds - start) / DAY, 365.25

    def wave(*periods_days: float) -> Floats:
        waves: Floats = np.sin(2 * np.pi * day / np.array(periods_days)[:, np.newaxis]).sum(axis=0)
        return waves

    summer = np.cos(2 * np.pi * (day - 185) / year)
    north = 2 * summer - 0.5 + 0.5 * wave(5 * year, 7 * year) + 2 * wave(4.3, 9.7, 23.9)
    east = 0.8 + 1.6 * wave(3.7, 7.9, 31.3)
    return WindRecord(
        seconds, np.hypot(east, north), np.degrees(np.arctan2(-east, -north)) % 360, True
    )
