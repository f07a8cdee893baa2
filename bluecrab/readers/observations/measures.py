"""What a column's values are, and in what unit, from its header, its labels or the title."""

import re
from functools import lru_cache
from typing import get_args

from api_schemas.datasets import Measure
from bluecrab.readers import catch
from bluecrab.readers.catch import Weight, spaced
from bluecrab.readers.cells import is_number
from bluecrab.readers.dates import month_number
from bluecrab.readers.errors import (
    choose,
    quoted,
)
from bluecrab.readers.frame import Column, Frame
from bluecrab.readers.headers import take

IDLE = r"values?|estimate|amount|figure|result|mean|n|no"
PLAIN = rf"{IDLE}|obs\w*|total|standardi[sz]ed|(?:fe)?males?|(?:im)?mature"
WIDTHS = re.compile(r"(?i)(?:[<>≤≥]=? ?[\d.]+|[\d.]+ ?(?:-|–|to) ?[\d.]+) ?(?:mm|cm|in)\b")
_SHARE = r"size shares?|shares?|prop\w*|freq\w*|comp(?:osition)?s?|sizes?|lengths?|widths?|lf|%"
_INDEX = r"index|indices|cpue|per \w+|density|relative"
_NO_VALUE = (
    r"(?:lower|upper)(?= \d| bound| conf|$)|lo|hi|[lu]c[il]|c[il]|sd|std\w*|var\w*|id|code|flag"
    r"|notes?|tows|stations|sites|hauls|cumulative|ytd|(?:mean|average|avg) (?:weight|wt|cw|width)"
    r"|temp\w*|salinity|price|dollars|usd|quota|limit|target|threshold|season|step|timestep|day"
)


@lru_cache(2**12)
def meaning_of(text: str) -> tuple[str | None, Weight, str]:
    """The measure that a header or a label names, its unit, and its other words."""
    weight, words = catch.take_weight(spaced(text))
    index, words = take(_INDEX, words)
    caught, words = take(r"catch\w*|landings?|landed|harvest\w*|removals|tons?", words)
    effort, words = take(r"effort|trips|(?:pots|traps) (?:pulled|fished)|pot days", words)
    weighed, words = take("weight|wt|biomass", words)
    counted, words = take("counts?|numbers?|abundance|crabs|individuals", words)
    share, words = take(_SHARE, take("of|in", words)[1])
    if index or (weighed and not caught):
        return "weight_index" if weighed or weight.name else "index", weight, words
    if effort and not caught:
        return "effort", weight, words
    if weight.name and weight.name != catch.BUSHELS:
        return "catch_lb", weight, words
    if caught and not (weighed or weight.name) and (counted or weight.multiple == 1e6):
        return "catch_millions", weight | Weight(multiple=1), words
    if counted and weight.multiple:
        return "count_millions", weight, words
    return "size_share" if share else "catch" if caught or weight.name else None, weight, words


def is_value(column: Column) -> bool:
    words = spaced(WIDTHS.sub("", column.header.meaning))
    return column.mostly(is_number) and bool(column.header.words) and not take(_NO_VALUE, words)[0]


def is_plain(column: Column) -> bool:
    """Whether its header says only what is measured and of which crabs, and names no survey."""
    return is_value(column) and not take(PLAIN, meaning_of(column.header.meaning)[2])[1]


def months_across(frame: Frame) -> dict[Column, int]:
    """Three or more columns that are headed by months are of one source, and are not three."""
    months = {column: month_number(column.header.text) for column in frame.all("value")}
    months = {column: month for column, month in months.items() if month}
    return months if len(months) > 2 else {}


def measure_of(frame: Frame, column: Column, label: str | None, unit: str) -> tuple[str, float]:
    """A value's measure, and what to multiply it by."""
    option, asked = frame.options.measure, frame.options.unit or ""
    own = {each: meaning_of(each.header.meaning)[0] for each in frame.all("value")}
    # Of several, the options are for catches with no unit, or else for any with no measure.
    if len(own) > 1 and own[column] != ("catch" if "catch" in own.values() else None):
        option, asked = None, ""
    measure, weight, _ = meaning_of(said := f"{label or ''} {unit or asked}")
    if not label or measure in (None, "catch"):
        measure, weight, _ = meaning_of(f"{said} {column.header.meaning}")
    if label in get_args(Measure) or (option and not label):
        measure = label or option
    elif measure in (None, "catch") and (titled := _titled(frame, measure)):
        frame.warn(f"The column {column} was read as {titled}, from the text above the header.")
        measure, weight = titled, weight | meaning_of(frame.title)[1]
    elif measure is None and frame.one("class"):
        measure = "size_share"
    elif not (measure or label or is_plain(column) or months_across(frame)):
        frame.warn(f"The column {column} was read as an index of numbers. If not, set measure.")
        measure = "index"
    if measure in (None, "catch") or (measure == "catch_lb" and weight.name == catch.BUSHELS):
        what = f"The measure {quoted(label)}" if label else f"The column {column}"
        message = (
            f"{what} does not show what its values are, or in what unit. Say so in the file, or "
            f"set measure or unit. The measures are {', '.join(get_args(Measure))}."
        )
        if measure:
            units = (*catch.UNITS[:-1], "millions of crabs")
            raise choose(message, "unit", () if weight.name else units)
        raise choose(message, "measure", () if label else get_args(Measure))
    if measure == "catch_lb":
        return measure, (weight if unit or asked else catch.with_title(frame, weight)).pounds
    return str(measure), (weight.multiple or 1e6) / 1e6 if "millions" in str(measure) else 1


def _titled(frame: Frame, own: str | None) -> str | None:
    """The measure that the title gives with its unit, if it must be that of the column."""
    measure = meaning_of(frame.title)[0] or ""
    is_mixed = take("surveys?|biomass", spaced(frame.title))[0] or any(
        meaning_of(column.header.meaning)[0] for column in frame.all("value")
    )
    return measure if measure.startswith("catch_") and (own or not is_mixed) else None
