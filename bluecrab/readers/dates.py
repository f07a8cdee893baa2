"""The spellings of a date and of a time of day.

numpy reads ISO dates, and dateutil knows the months. Its parser cannot read the rest: it settles
day-or-month cell by cell without saying so, refuses 24:00, and takes GMT-04:00 for east of UTC.
"""

import re
from datetime import date
from functools import lru_cache
from itertools import compress

import numpy as np
from dateutil.parser import parserinfo

from bluecrab.arrays import Floats
from bluecrab.readers.units import plain

DAY_SECONDS = 86_400
ORDERS = ("mdy", "dmy", "ymd")

_LONGEST_TIME = 60
_FIRST_YEAR, _LAST_YEAR = 1700, 2300
_CENTURY_TURNS_AT = 50  # 49 is 2049, and 50 is 1950
_EPOCH = date(1970, 1, 1).toordinal()
_NAMES = parserinfo()
_ZONE_HOURS = {
    **dict.fromkeys(("z", "utc", "gmt"), 0),
    **{"est": -5, "edt": -4, "cst": -6, "cdt": -5, "mst": -7, "mdt": -6, "pst": -8, "pdt": -7},
    **{"akst": -9, "akdt": -8, "hst": -10, "bst": 1, "cet": 1, "cest": 2},
}
_ZONE = rf"({'|'.join(_ZONE_HOURS)})? ?(?:([-+])(\d\d?):?(\d\d)?)?"
_CLOCK = re.compile(
    r"(?<![\d:])(\d\d?)(?::(\d\d)(?::(\d\d)(?:[.,]\d+)?)?|(?= ?[ap]\.?m\b))"
    rf" ?(?:([ap])\.?m\b\.?)? ?{_ZONE}(?: utc)?(?![\w:])"
)
_ISO_DAY = re.compile(r"(?:19|20)[0-9]{2}-[0-9]{2}-[0-9]{2}")
_COMPACT = re.compile(
    r"^((?:19|20)\d\d)-?(\d\d)-?(\d\d)(?:[t ]|(?<=\d{8}))(\d\d)(\d\d)?(\d\d)?(?=$|[-+z ])"
)
_WEEKDAY = re.compile(
    r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\b|(?<=\d)(?:st|nd|rd|th)\b|\b(?:of|at)\b"
)


def split_time(cell: str) -> tuple[str, str]:
    """Its date and its time of day, either of which may be empty."""
    if len(cell) > _LONGEST_TIME:
        return "?", ""
    text = plain(cell).lower()
    day, _, rest = text.partition("t" if text[10:11] == "t" else " ")
    if day[-1:].isdigit() and ":" not in day and read_clock(rest)[0] >= 0:
        return day, rest  # the usual spellings, quickly
    if ":" not in text[:17] and (compact := _COMPACT.match(text)):
        text = "{}-{}-{} {}:{}:{}".format(*compact.groups("00")) + text[compact.end() :]
    if clock := _CLOCK.search(text):
        return (text[: clock.start()].removesuffix("t") + text[clock.end() :]).strip(), clock[0]
    return text, ""


@lru_cache(maxsize=2**17)
def read_clock(text: str) -> tuple[float, float]:
    """Seconds since midnight and seconds ahead of UTC, each NaN if it is not there."""
    if not (match := _CLOCK.fullmatch(text)):
        return float("nan"), float("nan")
    hour, minute, second = (int(part or 0) for part in match.groups()[:3])
    if match[4] and hour <= 12:
        hour = hour % 12 + 12 * (match[4] == "p")
    seconds = hour * 3600 + minute * 60 + second
    is_real = minute < 60 and second <= 60 and seconds <= DAY_SECONDS
    return seconds if is_real else float("nan"), _offset(*match.groups()[4:])


@lru_cache(maxsize=2**17)
def read_day(text: str, order: str) -> int | None:
    """Days since 1970. `order` matters only where the spelling does not show it."""
    if re.fullmatch(r"\d{8}", text):
        text = f"{text[:4]}-{text[4:6]}-{text[6:]}"
    text = _WEEKDAY.sub(" ", text).strip(" ,.")
    parts = re.findall(r"[0-9]+|[a-z]+", text)
    if len(parts) != 3 or re.search(r"[^\w ,./-]", text):
        return None
    if not any(part.isalpha() for part in parts):
        if len(set(re.findall(r"[-/.]", text))) > 1 or "," in text:
            return None  # such as 1,234.50
        order = "ymd" if len(parts[0]) == 4 else order
    elif len(parts[0]) == 4 and parts[0].isdigit():
        order = "ymd"
    elif parts[0].isalpha():
        order = "mdy"
    elif order != "ymd" or len(parts[2]) == 4:
        order = "dmy"
    year, month, day = (parts[order.index(letter)] for letter in "ymd")
    if not (year.isdigit() and day.isdigit() and len(year) in (2, 4)):
        return None
    return day_number(int(year), month_number(month), int(day))


def read_days(texts: list[str]) -> dict[str, Floats]:
    """`read_day` of each text, in each order, with NaN for None."""
    is_iso = np.array([bool(_ISO_DAY.fullmatch(text)) for text in texts], bool)
    days = np.full(len(texts), np.nan)
    try:
        days[is_iso] = np.array(list(compress(texts, is_iso)), "datetime64[D]").astype(np.int64)
    except ValueError:  # one of them is a day such as 30 February
        is_iso[:] = False
    readings = {order: days.copy() for order in ORDERS}
    for order, each in readings.items():
        each[~is_iso] = np.array([read_day(t, order) for t in compress(texts, ~is_iso)], float)
    return readings


def day_number(year: int, month: int, day: int) -> int | None:
    year = full_year(year)
    if not _FIRST_YEAR <= year <= _LAST_YEAR:
        return None
    try:
        return date(year, month, day).toordinal() - _EPOCH
    except (ValueError, OverflowError):
        return None


def full_year(year: int) -> int:
    return year if not 0 <= year < 100 else year + (2000 if year < _CENTURY_TURNS_AT else 1900)


def month_number(text: str) -> int:
    """From its number or its name; 0 if it is neither."""
    if re.fullmatch(r"[0-9]{1,2}(?:\.0*)?", text):
        return int(float(text))
    return _NAMES.month(text.rstrip(".")) or 0


@lru_cache(2**12)
def looks_like_date(cell: str) -> bool:
    day = split_time(cell)[0]
    return not cell.isdigit() and any(read_day(day, order) is not None for order in ORDERS)


def looks_like_time(cell: str) -> bool:
    """Whether it is a date, a time of day or both."""
    day, clock = split_time(cell)
    return bool(clock and not day) or looks_like_date(cell)


def offset_in(text: str) -> float:
    """Seconds ahead of UTC of a zone that the text names, such as GMT-04:00 or EST; else NaN."""
    named = rf"(?<![a-z])(?=[a-z]{{3}}){_ZONE}(?![a-z])|^(?=[-+]\d){_ZONE}$"
    found = (match for match in re.finditer(named, plain(text).lower()) if match[0])
    offsets = {_offset(*match.groups()[:4] if match[1] else match.groups()[4:]) for match in found}
    return offsets.pop() if len(offsets) == 1 else float("nan")  # EST/EDT is no one offset


def _offset(zone: str | None, sign: str | None, hours: str | None, minutes: str | None) -> float:
    if sign and hours:
        return int(sign + "1") * (int(hours) * 3600 + int(minutes or 0) * 60)
    return _ZONE_HOURS[zone] * 3600 if zone else float("nan")
