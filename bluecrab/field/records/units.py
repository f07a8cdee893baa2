"""From the unit that a header names to the one that an analysis needs."""

import re

from bluecrab.arrays import Floats
from bluecrab.readers.headers import column_name, read_header

# What an upload keeps as it came, since no other kind of dataset has these units.
_ENDINGS = (
    dict.fromkeys(("d", "day", "days"), 1.0)
    | dict.fromkeys(("wk", "week", "weeks"), 7.0)
    | dict.fromkeys(("mo", "month", "months"), 365 / 12)
    | {"years": 365.0},
    {"ug": 1e-3, "μg": 1e-3, "mg": 1.0, "g": 1e3, "grams": 1e3, "kg": 1e6},
    {"ul": 1e-3, "μl": 1e-3, "ml": 1.0},
)

# What a header may end in that is a unit, though not one that is converted.
_OTHER_UNITS = r"mm|c|ft|feet|px|pixels|h|hours|oz|lbs?|l|thousands?|millions?|billions?"
_MULTIPLE = re.compile(
    r"(?:^|_)(?:0_0*[15]|1_\d+|x_?10+|10+s?|tenths?|hundredths?|\w+ands|\w+ions"
    r"|log\d*|ln|sqrt)(?:_|$)"
)
_MULTIPLES = {
    1e9: r"billions?|(?:x_?)?(?:10_?9|1e9)",
    1e6: r"millions?|mill?|(?:x_?)?(?:10_?6|1e6|1_?000_?000)",
    1e3: r"thousands?|(?:x_?)?(?:10_?3|1e3|1_?000s?)",
}


def without_multiple(header: str) -> tuple[str, float]:
    """`sperm` and a million, for `Sperm (millions)`. After "per", a number is a divisor."""
    name = column_name(header)
    for multiple, pattern in _MULTIPLES.items():
        rest, count = re.subn(rf"(?<!_per)(?:^|_)(?:in_)?(?:{pattern})(?:_of)?(?=_|$)", "", name)
        if count == 1 and not _MULTIPLE.search(rest):
            return rest.strip("_"), multiple
    return name, 1.0


def is_count(name: str) -> bool:
    return "count" in name.split("_")


def has_unit(name: str) -> bool:
    """Whether a name in snake case ends in a unit."""
    return without_unit(name) != name


def without_unit(name: str) -> str:
    """`width` for `width_mm`. In a rate, the last word is a divisor, and stays."""
    stem, _, last = name.rpartition("_")
    is_unit = any(last in scales for scales in _ENDINGS) or re.fullmatch(_OTHER_UNITS, last)
    return stem if stem and is_unit and "_per_" not in name else name


def doubts(header: str, name: str) -> list[str]:
    """A warning, unless the header plainly gives the unit of `name` or one that converts to it."""
    spelling, needed = column_name(header), name.rpartition("_")[2]
    given = spelling.rpartition("_")[2]
    is_known = given == needed or any(given in s and needed in s for s in _ENDINGS)
    if is_count(name) and (multiple := without_multiple(header)[1]) > 1:
        return [f"The values of {header} were multiplied by {multiple:,.0f}, as its header says."]
    if _MULTIPLE.search(spelling) and (has_unit(name) or is_count(name)):
        return [f"The header {header} may give a multiple or a log, which was not undone."]
    if has_unit(name) and not is_known:
        unit = {"c": "°C"}.get(needed, needed)
        return [f"The header {header} gives no unit that is known, so it was read in {unit}."]
    return []


def converted(values: Floats, header: str, name: str) -> Floats:
    """Values under `Width (cm)` as `width_mm`, or under `Age (months)` as `age_years`."""
    if is_count(name):
        return values * without_multiple(header)[1]
    unit, ours = read_header(header).unit, read_header(name).unit
    if unit and ours and unit.quantity == ours.quantity and unit != ours:
        return (values - unit.zero) * unit.scale / ours.scale + ours.zero
    given, needed = (column_name(each).split("_")[-1] for each in (header, name))
    for scales in _ENDINGS:
        if given in scales and needed in scales and "_per_" not in name:  # there it is a divisor
            return values * (scales[given] / scales[needed])
    return values
