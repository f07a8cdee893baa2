"""Numbers, days and sizes, as a reader expects to see them."""

import calendar
import re
from collections.abc import Callable, Iterable

from api_schemas.advice.varying import day_of

NOT_KNOWN = "–"
_MM_AN_INCH = 25.4
_UNITS = {"_days": "days", "_lb": "lb", "_millions": "million", "bushel": "bushels"}
_WIDEST_RING_MM = 76.2
_EIGHTHS = ("", "⅛", "¼", "⅜", "½", "⅝", "¾", "⅞")


def rounded(value: float) -> str:
    """To three significant figures, or to the whole number up to a million."""
    size = abs(float(f"{value:.3g}"))
    if size >= 1e12 or 0 < size < 1e-4:
        text = re.sub(r"e\+?(-?)0?", r"e\1", f"{value:.2e}")
    elif size >= 1e6:
        scale, name = (1e9, "billion") if size >= 1e9 else (1e6, "million")
        text = f"{rounded(value / scale)}\N{NO-BREAK SPACE}{name}"
    else:
        text = f"{value:,.0f}" if size >= 100 else f"{value:#.3g}" if size else "0"
    return text.replace("-", "−")


def as_given(value: float) -> str:
    """A number of the request: as it was typed, unless it has more than five figures."""
    if 1e3 <= abs(value) < 1e15:
        return f"{value:,.0f}".replace("-", "−")
    return f"{value:z.5g}".replace("-", "−")


def fixed(value: float, places: int = 1, *, is_change: bool = False) -> str:
    text = f"{value:z,.{places}f}"
    return ("+" * (is_change and round(value, places) > 0) + text).replace("-", "−")


def change(percent: float) -> str:
    return fixed(percent, is_change=True)


def percent(share: float) -> str:
    """To a tenth of a point, unless that would make a small share nothing."""
    points = 100 * share
    return f"{as_given(round(points, 1) or float(f'{points:.2g}'))}%"


def chance(probability: float) -> str:
    if 0.005 < probability < 0.995:
        return f"{probability:.0%}"
    return "under 1%" if probability < 0.5 else "over 99%"


def interval(low: float | None, high: float | None, write: Callable[[float], str] = rounded) -> str:
    """Empty if it has no width to show."""
    if low is None or high is None or write(low) == write(high):
        return ""
    return f"{write(low)} to {write(high)}"


def day(month_and_day: str, *, is_short: bool = False) -> str:
    """From MM-DD."""
    month, number = map(int, month_and_day.split("-"))
    names = calendar.month_abbr if is_short else calendar.month_name
    return f"{number}\N{NO-BREAK SPACE}{names[month]}"


def inches(mm: float) -> str:
    """As regulations have it, if it is within a tenth of a millimetre of that: in eighths, or in
    sixteenths if it is as small as a cull ring."""
    whole, sixteenths = divmod(round(16 * mm / _MM_AN_INCH), 16)
    if abs((whole + sixteenths / 16) * _MM_AN_INCH - mm) <= 0.1:
        if sixteenths % 2 == 0:
            return f"{whole or ''}{_EIGHTHS[sixteenths // 2]}" or "0"
        if mm < _WIDEST_RING_MM:
            return f"{whole or ''}\N{NO-BREAK SPACE}{sixteenths}/16".strip()
    return f"{mm / _MM_AN_INCH:.2f}"


def width(mm: float) -> str:
    return f"{inches(mm)} inches ({round(mm, 1):g}\N{NO-BREAK SPACE}mm)"


def counted(number: float, noun: str) -> str:
    return f"{as_given(number)} {noun}{'' if number == 1 else 's'}"


def setting(field: str, value: float) -> str:
    """A value that was found or tried for a field, in the unit in which that field is typed."""
    if field.endswith(("multiplier", "rate", "exploitation")):
        return percent(value)
    if field.endswith("_mm"):
        return width(value)
    if field.endswith(("_from", "_to")):
        return day(day_of(value))
    units = (unit for part, unit in _UNITS.items() if part in field)
    return " ".join([as_given(round(value, 1)), *units])


def joined(items: Iterable[str]) -> str:
    """As "a, b and c"."""
    *first, last = list(items) or [""]
    return f"{', '.join(first)} and {last}" if first else last
