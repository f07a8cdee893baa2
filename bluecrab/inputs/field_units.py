"""From the unit that a header names to the one that an analysis needs."""

from bluecrab.common.arrays import Floats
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


def converted(values: Floats, header: str, name: str) -> Floats:
    """Values under `Width (cm)` as `width_mm`, or under `Age (months)` as `age_years`."""
    unit, ours = read_header(header).unit, read_header(name).unit
    if unit and ours and unit.quantity == ours.quantity and unit != ours:
        return (values - unit.zero) * unit.scale / ours.scale + ours.zero
    given, needed = (column_name(each).split("_")[-1] for each in (header, name))
    for scales in _ENDINGS:
        if given in scales and needed in scales and "_per_" not in name:  # there it is a divisor
            return values * (scales[given] / scales[needed])
    return values
