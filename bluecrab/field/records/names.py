"""The other names under which a table is likely to hold a column that an analysis needs."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import islice, pairwise
from typing import Any

from bluecrab.field.records import cells as field_cells
from bluecrab.field.records import units as field_units
from bluecrab.readers.dates import month_number
from bluecrab.readers.headers import column_name
from bluecrab.readers.sexes import sex_named

Table = Mapping[str, Sequence[Any]]

_NUMBER = r"n|no|num|number|counts?|total"
_LABEL = r"(?:_(?:name|id|code|no|number))?"
# For each default name, the likeliest names first. A unit that ends a name is not part of these.
_LIKELY = {
    "width_mm": (
        r"(?:(?:carapace|crab|shell|body)_)?width|cw|carapace(?:_size)?",
        r"(?:(?:carapace|crab|total)_)?(?:size|length)|cl"
        r"|mid_?(?:length|width|size|point)s?|(?:width|length|size)s|(?:width|size|length)_(?:class|bin|mid\w*)|class",
    ),
    "count": (
        rf"freq(?:uency|uencies)?|tally|(?:{_NUMBER})(?:_of)?_(?:crabs?|individuals|caught|measured|obs\w*)"
        r"|(?:crab|total)_counts?|counts|crabs|individuals|caught",
        r"n|num|number|numbers|no|cnt|abundance|catch|quantity|qty",
        "total",
    ),
    "date": (
        r"(?:sampl|collect|captur|survey|tow|trawl|catch|obs)\w*_(?:date|day|on)"
        r"|date_(?:of_)?(?:sampl|collect|captur|caught|survey|tow|catch)\w*",
        r"\w*date\w*|day|when|time|timestamp|sample[d]?|collected|datum|fecha",
        r"\w+",  # the only column of dates, whatever it is called
    ),
    "age_years": (r"(?:known_|true_|crab_)?age",),
    "group": (
        rf"(?:\w+_)?(?:groups?|grp){_LABEL}",
        rf"(?:treatment|cohort|pond|tank|batch){_LABEL}",
    ),
    "site": (
        rf"(?:sampl\w+_)?(?:site|station|stn|location|locality){_LABEL}",
        rf"(?:river|tributary|creek|area|region){_LABEL}",
    ),
    "river": (rf"(?:river|tributary|trib|creek){_LABEL}", rf"(?:site|station|location){_LABEL}"),
    "stage": (r"(?:life|maturity|mat)_?stage|maturity(?:_status)?|stages|stage_code",),
    "sex": (r"(?:crab_)?(?:sex|gender)(?:_code)?",),
    "id": (r"(?:crab|specimen|animal|tag)_(?:id|no|number)|tag|specimen",),
    "lipofuscin_index": (r"(?:lipofuscin|lf)(?:_index)?",),
    "temperature_c": (r"(?:water_)?temp(?:erature)?",),
    "sperm_count": (rf"(?:total_)?sperm(?:_(?:{_NUMBER}))?",),
}
_PARTS = ("year", "month", "day")
_SAMPLE_CELLS = 200
_FEWEST_CLASSES = 5


def likely_header(name: str, table: Table, free: Sequence[str]) -> str | None:
    """The one header among `free` that is likely to be `name`. Of two alike, neither is taken."""
    stem = re.escape(field_units.without_unit(name))
    for pattern in (stem, *_LIKELY.get(name, ())):
        found = [
            header
            for header in free
            if re.fullmatch(pattern, _stem(name, header)) and could_hold(name, table[header])
        ]
        if found:
            return None if found[1:] else found[0]
    return None


def years_header(table: Table, free: Sequence[str]) -> str | None:
    """The column of years, if it tells samples apart."""
    found = [header for header in free if column_name(header) in ("year", "yr")]
    return found[0] if found and len(set(table[found[0]]) - {None}) > 1 else None


def with_dates_joined(table: Table) -> Table:
    """The table with one more column, of dates, if it has columns of year and month.

    With no column of days, each month is dated the 15th.
    """
    headers = {column_name(header): header for header in table}
    if "date" in headers or not headers.keys() >= {"year", "month"}:
        return table
    if "day" not in headers and likely_header("date", table, list(table)):
        return table
    parts = [headers[part] for part in _PARTS if part in headers]
    header, rows = ", ".join(parts), zip(*(table[part] for part in parts), strict=True)
    return {**table, header: [_joined(*row) for row in rows]}


def _joined(year: object, month: object, day: object = 15) -> str | None:
    if any(map(field_cells.is_blank, (year, month, day))):
        return None
    year, month, day = map(field_cells.as_label, (year, month, day))
    return f"{year}-{month_number(month):02}-{day.zfill(2)}"


def with_sexes_stacked(table: Table) -> Table:
    """Two rows for each, if the table counts males in one column and females in another."""
    sexes = {sex_named(column_name(header), {}): header for header in table}
    pair = [sexes.get("male"), sexes.get("female")]
    counts = [cell for header in pair if header for cell in table[header]]
    is_whole = all(cell is None or (type(cell) is int and cell >= 0) for cell in counts)
    has_own = any(likely_header(name, table, list(table)) for name in ("sex", "count"))
    if not all(pair) or not is_whole or has_own or not any(map(_are_classes, table.values())):
        return table
    stacked = {header: [*cells, *cells] for header, cells in table.items() if header not in pair}
    half = len(counts) // 2
    return {**stacked, "sex": ["male"] * half + ["female"] * half, "count": counts}


def looks_like_frequencies(widths: Sequence[Any]) -> bool:
    """Whether each of some evenly spaced widths has as many rows as every other."""
    return len(set(Counter(widths).values())) == 1 and _are_classes(widths)


def _are_classes(cells: Sequence[Any]) -> bool:
    values = sorted({cell for cell in cells if isinstance(cell, int | float)})
    steps = Counter(round(high - low, 3) for low, high in pairwise(values))
    return len(values) >= _FEWEST_CLASSES and max(steps.values()) > 0.8 * len(values) - 1


def looks_like_counts(header: str, cells: Sequence[Any]) -> bool:
    """Whether the column is likely to say how many crabs each row stands for."""
    is_named = re.fullmatch("|".join(("count", *_LIKELY["count"])), column_name(header))
    return bool(is_named) and could_hold("count", cells)


def _stem(name: str, header: str) -> str:
    spelling = column_name(header)
    if field_units.is_count(name):
        return field_units.without_multiple(header)[0]
    return field_units.without_unit(spelling) if field_units.has_unit(name) else spelling


def could_hold(name: str, cells: Sequence[Any]) -> bool:
    sample = list(islice((c for c in cells if not field_cells.is_blank(c)), _SAMPLE_CELLS))
    if name == "date":
        return any(re.match(r"\d{4}-\d\d-\d\d", str(cell)) for cell in sample)
    are_all_different = len(set(cells)) == len(cells) > 2
    if name == "count" and are_all_different:  # "No" often numbers the crabs one by one
        numbers = [cell for cell in cells if isinstance(cell, int | float)]
        return bool(numbers) and max(numbers) - min(numbers) > 1.2 * len(numbers)
    return bool(sample) and not (are_all_different and name in ("group", "site", "river", "stage"))
