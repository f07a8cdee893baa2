"""The time zone that a user names, and its offset from UTC through the year."""

from datetime import UTC, datetime, timedelta, timezone, tzinfo
from zoneinfo import ZoneInfo, available_timezones

import numpy as np

from bluecrab.arrays import Floats
from bluecrab.errors import UnreadableFile
from bluecrab.readers import dates
from bluecrab.readers.dates import DAY_SECONDS
from bluecrab.readers.errors import quoted
from bluecrab.readers.frame import Frame


def zone_option(frame: Frame) -> tzinfo | None:
    if (name := frame.options.timezone) is None:
        return None
    if key := next((key for key in available_timezones() if key.lower() == name.lower()), None):
        return ZoneInfo(key)
    if abs(offset := dates.offset_in(name)) < DAY_SECONDS:
        return timezone(timedelta(seconds=offset))
    raise UnreadableFile(
        f"timezone is {quoted(name)}. It must be a zone such as America/New_York, UTC or UTC-05:00."
    )


def zone_offsets(zone: tzinfo, seconds: Floats, *, are_utc: bool) -> Floats:
    """The zone's offset at each time. Clocks change only on a quarter of an hour."""
    quarters, place = np.unique(np.nan_to_num(seconds) // 900, return_inverse=True)

    def offset(quarter: float) -> float:
        moment = datetime(1970, 1, 1, tzinfo=UTC) + timedelta(seconds=quarter * 900)
        local = moment.astimezone(zone) if are_utc else moment.replace(tzinfo=zone)
        return (local.utcoffset() or timedelta()).total_seconds()

    return np.fromiter(map(offset, quarters), float)[place]
