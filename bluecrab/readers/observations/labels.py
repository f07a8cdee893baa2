"""What a figure is of: its source, time, place and crabs, from its row or its header."""

import re
from math import inf
from typing import Any

import numpy as np

from api_schemas.observations import ObservationRow
from bluecrab.readers import catch, classes, grades, periods
from bluecrab.readers.catch import spaced
from bluecrab.readers.cells import is_blank
from bluecrab.readers.dates import month_number
from bluecrab.readers.frame import Column, Frame
from bluecrab.readers.headers import take
from bluecrab.readers.observations.columns import SEX_FIRST, class_of
from bluecrab.readers.observations.figures import numbers_in, unit_mm
from bluecrab.readers.observations.measures import IDLE, WIDTHS, is_plain, meaning_of, months_across
from bluecrab.readers.sexes import sex_named

Labels = dict[str, Any]  # for each field of an observation, a value for each row
Edges = dict[str, list[float | None]]
FIELDS = list(ObservationRow.model_fields)
_MATURE = {
    **dict.fromkeys(("true", "t", "yes", "y", "1", "mature", "mat"), True),
    **dict.fromkeys(("false", "f", "no", "n", "0", "immature", "imm"), False),
}
_ALL = re.compile(r"(?i)all\b.*|both\b.*|total|combined|any")


def row_labels(frame: Frame) -> Labels:
    """What each row says of its figures, or else the options do. What neither says is None."""
    labels: Labels = {name: np.full(len(frame.lines), None) for name in FIELDS}
    labels["year"], labels["month"] = periods.read_periods(frame)
    for column in frame.all("months", "samples", "min_width_mm", "max_width_mm"):
        labels[str(column.role)][:] = [v if v == v else None for v in numbers_in(frame, column)]
    for column in frame.all("source", "measure", "place", "sex", "mature", "class", "month"):
        labels |= _labels_in(frame, column, labels)
    for name in ("source", "year", "month", "months"):
        labels[name] = [getattr(frame.options, name) if v is None else v for v in labels[name]]
    for column in frame.all("part"):
        pairs = zip(labels["source"], catch.spelled_one_way(column).cells, strict=True)
        labels["source"] = [f"{source or ''} {part}".strip() for source, part in pairs]
    for column in frame.all("last_month"):
        ends = zip(labels["month"], column.map(month_number), labels["months"], strict=True)
        labels["months"] = [(last - a) % 12 + 1 if a and last else n for a, last, n in ends]
    if (years := frame.one("year")) and years.mostly(periods.winter_of):
        is_bad = np.array([(month or 0) < 7 for month in labels["month"]])
        frame.refuse(years, is_bad, "runs across New Year. Give its first year, month and months.")
        labels["year"] = years.map(lambda cell: (periods.winter_of(cell) or 1) - 1)
    for column in frame.all(*{*FIELDS, "date", "class"} - {"value", "cv", "sex"}):
        frame.use(str(column.role), [column], getattr(column.header.unit, "name", None))
    return labels


def _labels_in(frame: Frame, column: Column, labels: Labels) -> Labels:
    """Those that one column of words gives."""
    role, is_open = str(column.role), column.where(lambda c: is_blank(c) or _ALL.fullmatch(c))
    if role == "month":
        spans = column.map(_span)
        is_bad = ~labels["month"].astype(bool) & ~spans.astype(bool) & ~column.where(is_blank)
        frame.refuse(column, is_bad, "is not a month. Give one from 1 to 12, or leave it blank.")
        for row in np.flatnonzero(spans):
            labels["month"][row], labels["months"][row] = spans[row]
        return labels
    if role == "class":
        edges = edges_of(frame, list(dict.fromkeys(column.cells)), column)
        is_bad = ~is_open & ~np.isin(column.cells, list(edges))
        frame.refuse(column, is_bad, "is not a size class, such as 20-29 or 200+.")
        least, most = zip(*(edges.get(cell, (None, None)) for cell in column.cells), strict=True)
        return {"min_width_mm": least, "max_width_mm": most}
    if role == "mature":
        mature = column.map(lambda cell: _MATURE.get(cell.lower().removesuffix(".0")))
        is_bad = ~is_open & np.array([each is None for each in mature])
        frame.refuse(column, is_bad, "is not mature or immature. Mend it, or leave it blank.")
        return {role: mature}
    if role == "sex":
        return {role: [sex if sex.endswith("male") else None for sex in grades.row_sexes(frame)]}
    is_all = _ALL.fullmatch if role == "place" else is_blank
    names = catch.spelled_one_way(column)
    return {role: names.map(lambda cell: None if is_blank(cell) or is_all(cell) else cell)}


def _span(cell: str) -> tuple[int, int] | None:
    """The first month and the number of months of Jul-Jun."""
    ends = [periods.period_in(end)[1] for end in re.split(r" ?(?:[-–/]|\bto\b) ?", cell)]
    first, last = ends if len(ends) == 2 else (None, None)
    return (first, (last - first) % 12 + 1) if first and last else None


def edges_of(frame: Frame, texts: list[str], column: Column | None) -> Edges:
    """The least and greatest width, in mm, of each text that is a size class."""
    found = classes.classes_in(texts)
    names = frame.options.classes or ("middle" if column and column.has(r"mid\w*") else None)
    if not names and any(each.low == each.high for each in found.values()):
        has_edge = any(each.low == 0 or each.high == inf for each in found.values())
        names, where = ("lower", "lower edge") if has_edge else ("middle", "middle")
        advice = "If it is not, set classes to lower, middle or upper"
        frame.warn(f"Each plain width was read as the {where} of its size class. {advice}.")
    widest = max((each.low if each.is_open else each.high for each in found.values()), default=0)
    is_bare = found and not any(each.mm for each in found.values())
    return classes.edges(found, names or "middle", unit_mm(frame, column, widest) if is_bare else 1)


def in_header(frame: Frame, column: Column, edges: Edges) -> Labels:
    """What a header says of the figures under it: their size class, survey or sex."""
    if column.role == "size":
        least, most = edges.get(class_of(column), (None, None))
        first = SEX_FIRST.match(column.header.text)
        sexed = {"sex": sex_named(first[1], {})} if first else {}
        return {"measure": "size_share", "min_width_mm": least, "max_width_mm": most, **sexed}
    words = spaced(column.header.meaning)
    sex = grades.take_sex(words)[0]
    own: Labels = {"sex": sex} if sex in ("male", "female") else {}
    if frame.one("size"):
        own["samples"] = None  # they are of the sizes
    if maturity := take("(?:im)?mature", words)[0]:
        own["mature"] = maturity == "mature"
    if (widths := WIDTHS.search(column.header.text)) and (
        ends := edges_of(frame, [widths[0]], None)
    ):
        own["min_width_mm"], own["max_width_mm"] = ends[widths[0]]
    if month := months_across(frame).get(column):
        return own | {"month": month, "months": 1}
    if frame.all("source", "part") or frame.options.source:
        return own
    measure, _, rest = meaning_of(column.header.meaning)
    if not is_plain(column):
        kept = take(IDLE, rest)[1].split()
        spelled = [w for w in re.findall(r"[^\W_]+", column.header.text) if w.lower() in kept]
        own["source"] = column.header.text if widths or not spelled else " ".join(spelled)
    elif not all(map(is_plain, frame.all("value"))):  # it needs a name beside those that have one
        own["source"] = "fishery" if str(measure).startswith(("catch", "effort")) else "survey"
    return own
