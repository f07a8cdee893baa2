"""What one cell holds: nothing, a number or a date."""

import math
import re
from functools import lru_cache

from bluecrab.readers.dates import looks_like_time
from bluecrab.readers.units import plain, unit_named

_LONGEST_NUMBER = 40

_BLANK = re.compile(
    r"[-–—_.?*]*|n\.?/?a\.?|<na>|na[nt]|null|tb[adc]|missing|no ?data|not available"
    r"|#(?:n/a|name\?|[a-z/0]+!)",
    re.IGNORECASE,
)
# These are words in a column of text. MM is NDBC's, and those from Ice on are USGS's.
_NO_NUMBER = re.compile(
    r"mm?|n\.?/?[drm]\.?|none|nil|x|unk(?:nown)?|pending|err(?:or)?|[-+]?inf(?:inity)?"
    r"|ice|eqp|ssn|dis|mnt|bkw|fld|dry|rat|tst|zfl",
    re.IGNORECASE,
)
_NUMBER = re.compile(r"([-+]?) ?([0-9.,](?:[0-9.,' ]*[0-9.])?)(e[-+]?[0-9]+)? ?(\D.*)?")
_DIGITS = {
    ".": re.compile(r"(?:[1-9]\d{0,2}(?:[,' ]\d{3})+|\d+)(?:\.\d*)?|\.\d+"),
    ",": re.compile(r"(?:[1-9]\d{0,2}(?:[.' ]\d{3})+|\d+)(?:,\d+)?|,\d+"),
}


def is_blank(cell: str) -> bool:
    return bool(_BLANK.fullmatch(cell))


def is_missing_number(cell: str) -> bool:
    return is_blank(cell) or bool(_NO_NUMBER.fullmatch(cell))


@lru_cache(maxsize=2**16)
def number(cell: str, decimal_mark: str = ".") -> tuple[float, str]:
    """The number, or NaN, and what follows it. The mark decides only where both would do."""
    if len(cell) > _LONGEST_NUMBER or cell[:1].isalpha():
        return math.nan, ""
    if match := _NUMBER.fullmatch(_respelled(cell)):
        sign, digits, exponent, rest = match.groups("")
        for mark in (decimal_mark, *_DIGITS):
            if _DIGITS[mark].fullmatch(digits):
                value = float(
                    sign + re.sub(rf"[^\d{mark}]", "", digits).replace(",", ".") + exponent
                )
                # A spreadsheet keeps 15 digits, so a longer tail must not set two copies apart.
                return (float(f"{value:.15g}"), rest) if abs(value) < 1e200 else (math.nan, "")
    return math.nan, ""


def is_number(cell: str) -> bool:
    value, rest = number(cell)
    return not math.isnan(value) and (not rest or unit_named(rest) is not None)


def is_value(cell: str) -> bool:
    """Whether it is a number, a date or a time of day, as a header is not."""
    return is_number(cell) or looks_like_time(cell)


def _respelled(cell: str) -> str:
    """Without a footnote's mark, and with the usual forms of a negative and a power of ten."""
    text = plain(cell).lower().rstrip("*†‡").lstrip("'").replace("’", "'")
    text = re.sub(r"^\(([\d.,]+)\)$|^([\d.,]+)-$", r"-\1\2", text)
    return re.sub(r" ?[x×*] ?10\^?(?=-?\d)", "e", text)
