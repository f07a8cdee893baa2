"""What a column's header says: its words and its unit."""

import re
from dataclasses import dataclass
from functools import cache, cached_property

from bluecrab.readers.units import ENDINGS, Quantity, Unit, plain, unit_named, words_of

_LONGEST_HEADER = 300
_LONGEST_UNIT_WORDS = 4

# Words that tell what a column measures, and so what F or in would mean after them.
MEASURES: dict[Quantity, str] = {
    "temperature": r"(?:water|air|[wa])?te?mp\d*|\w*temperat\w*|t(?:mean|avg)|sst|bulb|dewp?",
    "speed": r"(?:wind)?speed|w?spd|wind|ws(?:\d+m)?|gusts?|velocity",
    "length": r"\w*(?:width|length|size|sz)\d*|diam(?:eter)?\d*|carapace|chela|c[wl]|\w*mou?lt",
    "age": "age",
}
# Advice on how to fill a column in, and loggers' serial numbers, are no part of its name.
_ASIDES = re.compile(
    r"[(\[](?:[ymdhs]{1,4}(?:[-/.: ]+[ymdhs]{1,4}){2,5}|hh?:mm|m/f|f/m|male/female|LGR S/N.*)[)\]]",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Header:
    text: str  # as the file has it
    meaning: str  # with a row of units added, or an agency's code spelled out
    words: tuple[str, ...]  # of the meaning, less the unit
    unit: Unit | None

    @property
    def name(self) -> str:
        words = (*self.words, *(ENDINGS[self.unit.quantity] if self.unit else ()))
        return "_".join({"%": "percent", "°": "deg"}.get(word, word) for word in words)

    @cached_property
    def written(self) -> list[str]:
        """The words of the header as the file has it, unit and all."""
        return words_of(self.text)

    @property
    def measures(self) -> Quantity | None:
        return self.unit.quantity if self.unit else _measured(self.words)

    def has(self, pattern: str) -> bool:
        """Whether any word, or run of words, matches."""
        return bool(_whole(pattern).search(" ".join(self.words)))

    def is_just(self, pattern: str) -> bool:
        return bool(re.fullmatch(pattern, " ".join(self.words)))


def take(pattern: str, words: str) -> tuple[str | None, str]:
    """The first run of words that matches, and the words without any such run."""
    found = _whole(pattern).search(words)
    return found and found[0], " ".join(_whole(pattern).sub(" ", words).split())


@cache
def _whole(pattern: str) -> re.Pattern[str]:
    return re.compile(rf"(?<!\S)(?:{pattern})(?!\S)")


def column_name(header: str) -> str:
    """The name of a table's column that has this header: `Width (cm)` gives `width_mm`."""
    return read_header(header).name


def read_header(text: str, meaning: str = "", expected: Quantity | None = None) -> Header:
    meaning = (meaning or text)[:_LONGEST_HEADER]
    named = re.sub(r'\("\)', "(inches)", _ASIDES.sub("", plain(meaning)))
    named = re.sub(r"(?i)(?<=temp)(?=[cfk]$)", " ", named)
    # A unit ends one of the parts that brackets and commas make. One after a stroke is a divisor.
    parts = [words_of(part) for part in re.split(r"[()\[\],]", named.replace("/", " per "))]
    words = words_of(named)
    expected = expected or _measured(tuple(words))
    for part in reversed(parts):
        for start in range(max(len(part) - _LONGEST_UNIT_WORDS, 0), len(part)):
            unit = unit_named(" ".join(part[start:]), expected)
            before = part[start - 1] if start else ""
            is_divisor = before in ("per", "us", "μs", "ms")  # conductivity is in µS/cm
            if not unit or is_divisor or (before.isdigit() and unit.quantity != expected):
                continue
            rest = _without(words, part[start - (before == "in") :])
            is_first = part is parts[0] and not start  # as NDBC's MM is
            if not is_first or unit.quantity in ("temperature", "speed"):
                return Header(text[:_LONGEST_HEADER], meaning, tuple(rest), unit)
    return Header(text[:_LONGEST_HEADER], meaning, tuple(words), None)


def bracketed(header: str) -> list[str]:
    """What a header has in brackets, where a unit usually is, in the parts that commas make."""
    inside = re.findall(r"[(\[]([^)\]]*)", _ASIDES.sub("", plain(header)))
    return [part.strip() for each in inside for part in re.split(r"[,;] ", each)]


def _measured(words: tuple[str, ...]) -> Quantity | None:
    found = (each for each, pattern in MEASURES.items() if take(pattern, " ".join(words))[0])
    return next(found, None)


def _without(words: list[str], unit: list[str]) -> list[str]:
    """Less the last run that spells `unit`, in which a stroke has become the word per."""
    for spelling in (unit, [word for word in unit if word != "per"]):
        for start in reversed(range(len(words))):
            if words[start : start + len(spelling)] == spelling:
                return words[:start] + words[start + len(spelling) :]
    return words
