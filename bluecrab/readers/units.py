"""The units that are converted, and how people spell them."""

import math
import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache
from typing import Literal

Quantity = Literal["temperature", "speed", "length", "share", "age"]


@dataclass(frozen=True)
class Unit:
    """A value in our own unit of the quantity is (value − zero) × scale."""

    name: str
    quantity: Quantity
    scale: float = 1.0
    zero: float = 0.0

    @property
    def is_ours(self) -> bool:
        return (self.scale, self.zero) == (1, 0)

    def in_steps_of(self, step: float) -> "Unit":
        """The unit of values that count tenths, say, of this one."""
        if step == 1:
            return self
        return Unit(f"{step:g} {self.name}", self.quantity, self.scale * step, self.zero / step)


CELSIUS = Unit("°C", "temperature")
FAHRENHEIT = Unit("°F", "temperature", 5 / 9, 32)
KELVIN = Unit("K", "temperature", 1, 273.15)
PERCENT = Unit("percent", "share", 0.01)
FRACTION = Unit("fraction", "share")

# The words with which our own unit ends a column's name.
ENDINGS: dict[Quantity, tuple[str, ...]] = {
    "temperature": ("c",),
    "speed": ("m", "s"),
    "length": ("mm",),
    "share": (),
    "age": ("years",),
}

_DEGREES = "(?:°|o|deg|degrees?) ?"
_PER = "(?: | per )"
# For each unit, spellings that can mean nothing else, then those that can.
_SPELLINGS = {
    CELSIUS: (f"(?:{_DEGREES})?(?:celsius|celcius|centigrade)|(?!oc){_DEGREES}c", "o?c"),
    FAHRENHEIT: (f"(?:{_DEGREES})?fah?renheit|(?!of){_DEGREES}f", "o?f"),
    KELVIN: (f"(?:{_DEGREES})?kelvins?|(?!ok){_DEGREES}k", "k"),
    Unit("m/s", "speed"): (f"(?:m|meters?|metres?){_PER}(?:s|sec|second)(?: ?1)?|mps", "ms(?: 1)?"),
    Unit("knots", "speed", 1852 / 3600): ("knots?|kts|sknt", "kt|kn"),
    Unit("mph", "speed", 0.44704): (f"mph|(?:mi|miles){_PER}(?:h|hr|hour)", ""),
    Unit("km/h", "speed", 1 / 3.6): (
        f"kph|kmh|kmph|(?:km|kilometers|kilometres){_PER}(?:h|hr|hour)(?: 1)?",
        "",
    ),
    Unit("cm/s", "speed", 0.01): (f"cm{_PER}(?:s|sec)", ""),
    Unit("ft/s", "speed", 0.3048): (f"ft{_PER}(?:s|sec)", "fps"),
    Unit("mm", "length"): ("mm|millimet(?:er|re)s?", ""),
    Unit("cm", "length", 10): ("cm|centimet(?:er|re)s?", ""),
    Unit("in", "length", 25.4): ("inch|inches", "ins?"),
    Unit("m", "length", 1000): ("", "m|met(?:er|re)s?"),
    Unit("µm", "length", 0.001): ("", "[uμ]m|microns?"),
    PERCENT: ("%|pct|percent|per cent|percentage", ""),
    FRACTION: ("", "fraction|proportion"),
    Unit("years", "age"): ("", "y|yrs?|years?"),
}
_PATTERNS = {unit: [re.compile(text) for text in both] for unit, both in _SPELLINGS.items()}


_STEPS = {
    0.1: r"tenths?|10ths?|0[.,]1|1/10",
    0.01: r"hundredths?|100ths?|0[.,]01|1/100",
    10.0: r"tens|10'?s(?= ?(?:of|deg|°))",
    # With a sign, it may say what was done to the values or what is still to be done.
    math.nan: r"x *10+|10+ *x",
}


def take_step(text: str) -> tuple[float, str]:
    """The step that "tenths of °C" or "10s deg" gives, and the rest of the text.

    It is 1 if there is none, and NaN if it could be read either way, as in "°C × 10".
    """
    signed = re.sub(r"[×*]|(?<=[^\d\s]) ?/(?= ?10+\b)", " x ", text)
    for step, pattern in _STEPS.items():
        start, end = r"(?<![^\W_])(?<![.,])", r"(?![.,]?\d|[^\W_])"
        no_depth = r"(?! ?c?m\b(?! ?/| s))"  # as "0.1 m" is, and "0.1 m/s" is not
        whole = rf"{start}(?:{pattern}){end}{no_depth}(?:[ _]of(?: an?)?\b)?"
        rest, count = re.subn(rf"(?i){whole}", " ", signed)
        if count:
            return step, rest
    return 1.0, text


def plain(text: str) -> str:
    """With one form of each letter, digit, space, degree sign and dash."""
    if text.isascii():
        return text
    text = unicodedata.normalize("NFKC", re.sub("Â?[°º˚]|\ufffd(?=[CF])", "°", text))
    return re.sub("[−–—‐]", "-", text)


def words_of(text: str) -> list[str]:
    """In lower case, with camelCase taken apart."""
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", plain(text))
    return re.findall(r"[^\W_]+|[%°]", spaced.casefold())


@lru_cache(2**12)
def unit_named(text: str, expected: Quantity | None = None) -> Unit | None:
    """A spelling such as F or in, which can mean other things, counts only where it is expected."""
    spelling = "in" if text in ('"', "”") else " ".join(words_of(text))
    for unit, (sure, unsure) in _PATTERNS.items():
        if spelling and (
            sure.fullmatch(spelling) or (unit.quantity == expected and unsure.fullmatch(spelling))
        ):
            return unit
    return None


def spellings(unit: Unit) -> str:
    """A pattern for every spelling of a unit."""
    return "|".join(filter(None, _SPELLINGS[unit]))


def named_in(text: str, quantity: Quantity) -> list[Unit]:
    """The units of a quantity that some text, such as a title, surely names."""
    words = " ".join(words_of(text))
    sure = {unit: both[0] for unit, both in _SPELLINGS.items() if unit.quantity == quantity}
    return [unit for unit in sure if re.search(rf"(?<!\S)(?:{sure[unit]})(?!\S)", words)]


def names_of(quantity: Quantity) -> list[str]:
    return [unit.name.removeprefix("°") for unit in _SPELLINGS if unit.quantity == quantity]
