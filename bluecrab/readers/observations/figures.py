"""The numbers in a column, with their units and their errors."""

import numpy as np

from bluecrab.arrays import Floats
from bluecrab.readers.frame import Column, Frame
from bluecrab.readers.headers import take
from bluecrab.readers.numbers import blank_codes, read_numbers
from bluecrab.readers.observations.columns import CV
from bluecrab.readers.units import PERCENT, Unit, named_in, unit_named

_MOST_MM = 300  # no blue crab is so wide
_MOST_USUAL_CV = 2
_OF_AN_ERROR = rf"{CV}|se\d*|s e|sem|\w*err(?:or)?|st(?:d|andard)?|coeff\w*|log|ln|of|%|percent|\d"


def unit_mm(frame: Frame, column: Column | None, widest: float) -> float:
    """The length of the unit that widths are in: by the option, their header or the title."""
    stated = [
        unit_named(frame.options.unit or "", "length"),
        column.header.unit if column else None,
    ]
    for unit in [unit for unit in stated if unit and unit.quantity == "length"]:
        return unit.scale
    if len(titled := named_in(frame.title, "length")) == 1 and widest * titled[0].scale < _MOST_MM:
        frame.warn(
            f"The unit of width, {titled[0].name}, was taken from the text above the header."
        )
        return titled[0].scale
    if 0 < widest < _MOST_MM / 12:
        frame.warn("The widths have no unit, and were read as mm. If not, set unit to cm or in.")
    return 1


def numbers_in(frame: Frame, column: Column) -> Floats:
    numbers = read_numbers(frame, column, small=column.role == "cv", signed=True)
    frame.refuse(column, numbers.unreadable, "is not a number. Mend it, or leave it blank.")
    blank_codes(frame, column, numbers.values, may_be_high=True)
    if column.role == "size" or (column.role == "samples" and frame.all("size")):
        numbers.values[numbers.values == -1] = np.nan  # assessment programs' word for none
    if str(column.role).endswith("_mm"):
        bare = Unit("", "length", unit_mm(frame, column, numbers.bare.max(initial=0)))
        return numbers.converted(bare).round(6)
    if column.role != "cv":
        return numbers.values
    is_percent = column.header.unit == PERCENT or column.has("%|percent|pse")
    if not is_percent and len(numbers.bare) and np.median(numbers.bare) > _MOST_USUAL_CV:
        frame.warn(f"The CVs in {column} are too large to be fractions, and were read as percent.")
        is_percent = True
    return numbers.converted(PERCENT if is_percent else None).round(6)


def error_columns(frame: Frame) -> dict[Column, Column]:
    """Each column of values' CVs or SEs: those that name it, or else the next after it."""
    found, values = dict[Column, Column](), frame.all("value")
    words, errors = {c: {*c.header.written} for c in frame.columns}, frame.all("cv", "se")
    is_block = len(errors) == len(values) and frame.all("value", "cv", "se") == values + errors
    for place, column in enumerate(errors if values else ()):
        earlier = [each for each in frame.columns[: frame.columns.index(column)] if each in values]
        its = values[place] if is_block else (earlier or values[:1])[-1]
        own = {*take(_OF_AN_ERROR, " ".join(column.header.written))[1].split()}
        if named := [each for each in values if own & words[each]]:
            its = min(named, key=lambda c: (-len(own & words[c]), len(words[c]), c is not its))
        elif own and values[1:]:
            frame.warn(f"The column {column} was taken for the errors of {its}.")
        if its not in found or (found[its].role, column.role) == ("se", "cv"):
            found[its] = column
    for column in {*frame.all("cv", "se")} - {*found.values()}:
        column.role = None
    return found


def cvs_of(frame: Frame, errors: Column | None, values: Floats) -> Floats:
    if not errors:
        return np.full(len(values), np.nan)
    frame.use("cv", [errors])
    given = numbers_in(frame, errors)
    with np.errstate(all="ignore"):
        from_log = np.sqrt(np.expm1(given**2)) * np.sign(given)
        cvs = (from_log if errors.has("log|ln") else given / values).round(6)
    return given if errors.role == "cv" else np.where(values > 0, cvs, np.nan)
