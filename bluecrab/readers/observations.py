"""Indices, counts, catches, effort and sizes, from any survey or fleet.

Each column of values gives an observation for each of its cells. What the observation is of comes
from the column's header, or else from the row's labels, or else from the options.
"""

import re
from collections.abc import Iterator
from functools import cache, lru_cache, partial
from math import inf
from typing import Any, get_args

import numpy as np
from pydantic import ValidationError

from api_schemas import observations as schema
from api_schemas.datasets import Cell, Measure
from api_schemas.observations import ObservationRow
from bluecrab.arrays import Floats
from bluecrab.readers import across, catch, classes, grades, periods, roles
from bluecrab.readers.catch import Weight, spaced
from bluecrab.readers.cells import is_blank, is_number
from bluecrab.readers.dates import month_number
from bluecrab.readers.errors import (
    FileTooLarge,
    NothingToRead,
    UnreadableFile,
    choose,
    listed,
    quoted,
)
from bluecrab.readers.frame import Column, Frame
from bluecrab.readers.headers import take
from bluecrab.readers.landings.figures import is_known
from bluecrab.readers.numbers import blank_codes, read_numbers
from bluecrab.readers.roles import Role
from bluecrab.readers.sexes import sex_named
from bluecrab.readers.units import PERCENT, Unit, named_in, unit_named

Labels = dict[str, Any]  # for each field of an observation, a value for each row
Edges = dict[str, list[float | None]]

_FIELDS = list(ObservationRow.model_fields)
_WIDTH = r"(?:carapace )?(?:width|size|length|cw|len)?"
_IDLE = r"values?|estimate|amount|figure|result|mean|n|no"
_PLAIN = rf"{_IDLE}|obs\w*|total|standardi[sz]ed|(?:fe)?males?|(?:im)?mature"
_CV = r"cv\d*|c v|variation|[pr]se"  # a proportional or a relative standard error is one too
_TOTAL = re.compile(r"(?i)(?:grand |sub-?)?totals?|sum")
_WIDTHS = re.compile(r"(?i)(?:[<>≤≥]=? ?[\d.]+|[\d.]+ ?(?:-|–|to) ?[\d.]+) ?(?:mm|cm|in)\b")
_SOURCE = r"(?:source|survey|fleet|series|program(?:me)?)(?: (?:or|per) \w+| name| id)?"
_MEASURE = r"measure(?:ment)?|metric|variable|(?:data|obs\w*) type"
_SAMPLES = r"samples|ess|n ?eff\w*|eff\w* (?:n|samples?(?: size)?)"
_MEASURED = r"n|n ?samp\w*|sample size|(?:n |number |crabs )?measured"
_TIME_OF_YEAR = r"(?i)\b(?:march|april|may|june|july|august|\w+ber|spring|summer|fall|autumn)\b"
_SHARE = r"size shares?|shares?|prop\w*|freq\w*|comp(?:osition)?s?|sizes?|lengths?|widths?|lf|%"
_INDEX = r"index|indices|cpue|per \w+|density|relative"
_NO_VALUE = (
    r"(?:lower|upper)(?= \d| bound| conf|$)|lo|hi|[lu]c[il]|c[il]|sd|std\w*|var\w*|id|code|flag"
    r"|notes?|tows|stations|sites|hauls|cumulative|ytd|(?:mean|average|avg) (?:weight|wt|cw|width)"
    r"|temp\w*|salinity|price|dollars|usd|quota|limit|target|threshold|season|step|timestep|day"
)
_MATURE = {
    **dict.fromkeys(("true", "t", "yes", "y", "1", "mature", "mat"), True),
    **dict.fromkeys(("false", "f", "no", "n", "0", "immature", "imm"), False),
}
_MOST_MM = 300  # no blue crab is so wide
_MOST_USUAL_CV = 2
_SEX_FIRST = re.compile(r"(?i)^([mf]|(?:fe)?males?)(?![a-z])[ _.]*")
_OF_AN_ERROR = rf"{_CV}|se\d*|s e|sem|\w*err(?:or)?|st(?:d|andard)?|coeff\w*|log|ln|of|%|percent|\d"
_OF_A_FLEET = r"comm(?:ercial)?|rec(?:reational)?|fishery|fleet \w+|discards?|total"
_ALL = re.compile(r"(?i)all\b.*|both\b.*|total|combined|any")


@lru_cache(2**12)
def _meaning(text: str) -> tuple[str | None, Weight, str]:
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


def _is_value(column: Column) -> bool:
    words = spaced(_WIDTHS.sub("", column.header.meaning))
    return column.mostly(is_number) and bool(column.header.words) and not take(_NO_VALUE, words)[0]


def _is_plain(column: Column) -> bool:
    """Whether its header says only what is measured and of which crabs, and names no survey."""
    return _is_value(column) and not take(_PLAIN, _meaning(column.header.meaning)[2])[1]


def _holds_names(column: Column) -> bool:
    return column.has("survey|fleet|fishery|gear|index|^name") and not column.mostly(is_number)


def _holds_measures(column: Column) -> bool:
    return column.mostly(lambda cell: _meaning(cell)[0] and not _meaning(cell)[2])


def _class(column: Column) -> str:
    """Its header, less the sex that may stand before a size class."""
    return _SEX_FIRST.sub("", column.header.text)


def _is_edge(column: Column, end: str) -> bool:
    """A bare "Lower" is more likely to be the end of an interval than of a size class."""
    return column.has(end) and (column.header.measures == "length" or column.has("bin|class|len"))


_ROLES = (
    Role("source", "surveys or fleets", _SOURCE, _holds_names),
    Role("part", "labels that part a source into several, such as stages", takes="any"),
    *grades.ROLES[:2],
    Role("unit", "the units of the values", "units?|uom"),
    Role("measure", "measures, such as index or catch_lb", _MEASURE, _holds_measures),
    Role("months", "numbers of months", r"(?:n |no |number )?(?:of )?months|(?:duration|span).*"),
    Role("last_month", "last months", r"(?:last|end\w*|to|final) (?:month|mo)|month (?:end|to)"),
    *periods.ROLES,
    Role("mature", "maturity", r"(?:is )?matur\w*(?: stage| status)?"),
    Role("place", "places of the stock", r"place|region|area|zone|location"),
    Role("min_width_mm", "least widths", lambda c: _is_edge(c, r"min\w*|lower|low|from|start")),
    Role("max_width_mm", "greatest widths", lambda c: _is_edge(c, r"max\w*|upper|high|to|end")),
    Role("class", "size classes", rf"(?=.)(?:mid ?)?{_WIDTH} ?(?:class|bin|mid\w*|range)?"),
    Role("samples", "effective numbers of crabs measured", _SAMPLES, _MEASURED),
    Role("cv", "coefficients of variation", lambda c: c.has(_CV), takes="any"),
    Role("se", "standard errors", lambda c: c.has(r"se\d*|s e|sem|\w*err(?:or)?"), takes="any"),
    Role("size", "a size class's shares", lambda c: classes.size_class(_class(c)), takes="any"),
    Role("value", "values", _is_value, option="value_column", takes="several"),
)


def read_observations(frame: Frame) -> dict[str, list[Cell]]:
    """Rows are put in order of their labels, so their order in the file does not change the id."""
    frame.require_header()
    across.turn_under_year(frame, f"years|{periods.YEAR}|{_SOURCE}|index|{_WIDTH}")
    roles.give_roles(frame, _ROLES)
    _keep_values(frame)
    if frame.options.year in (None, "any") and not frame.one("date"):
        advice = "If the file is of one year, give the option year."
        roles.need(frame, "year", advice, "Which year are these figures of?")
    columns = frame.all("size", "value") or roles.need(frame, "value")
    if sum(np.count_nonzero(column.cells) for column in columns) > schema.MOST_OBSERVATIONS:
        raise FileTooLarge(f"The file has over {schema.MOST_OBSERVATIONS:,} figures.")
    catch.fill_down(frame, frame.all("source", "measure", "year"))
    grades.keep_commercial_crabs(frame)
    for column in frame.all("source", "part", "month"):
        is_total = column.where(_TOTAL.fullmatch)
        frame.remove(is_total & ~is_total.all(), "a total of other rows", warn=False)
    labels, values = _row_labels(frame), {column: _numbers(frame, column) for column in columns}
    edges = _edges(frame, [_class(column) for column in frame.all("size")], None)
    errors = _errors(frame)
    has_sizes = np.any([values[column] > 0 for column in frame.all("size")], axis=0)
    found: list[tuple[ObservationRow, int]] = []
    for column in columns:
        if column.role == "size":
            values[column][(values[column] == 0) & ~has_sizes] = np.nan  # no crabs were measured
        own, cvs = _in_header(frame, column, edges), _cvs(frame, errors.get(column), values[column])
        found += _observations(frame, column, values[column], cvs, labels, own)
    if not found:
        raise NothingToRead(f"{frame.heading} has no values under it.")
    rows, lines = schema.with_spans([row for row, _ in found]), [line for _, line in found]
    _refuse_repeats(frame, rows, lines)
    frame.note_skipped(frame.lines[np.isnan([*values.values()]).all(0)], "no value")
    frame.warn_of_unused()
    cells = [(*vars(row).values(), line) for row, line in zip(rows, lines, strict=True)]
    cells.sort(key=lambda row: [(cell is not None, cell) for cell in row])
    frame.lines = np.array([row[-1] for row in cells])
    return dict(zip([*_FIELDS, "line"], map(list, zip(*cells, strict=True)), strict=True))


def _refuse_repeats(frame: Frame, rows: list[ObservationRow], lines: list[int]) -> None:
    if pair := schema.first_repeat(rows):
        row, (first, second) = rows[pair[0]], (lines[place] for place in pair)
        message = (
            f"Line {second} has a second {row.measure} of {quoted(row.source)} for the same time "
            f"and crabs as line {first}. Keep one, set months to the number that each covers, or "
            f"give the column that tells them apart its role, with columns. {frame.found()}"
        )
        if row.month != rows[pair[1]].month:
            raise choose(message, "months", "1")
        both = np.isin(frame.lines, (first, second))
        apart = [column for column in frame.all(None) if len({*column.cells[both]}) > 1]
        proposals = [{column: role} for column in apart for role in ("part", "place")]
        alone = [{column: "value"} for column in frame.all("value") if first == second]
        raise roles.ask(frame, message, proposals + alone)


def _keep_values(frame: Frame) -> None:
    """Where the rows name their source or measure, another column of numbers is no survey."""
    found = [column for column in frame.all("value") if not column.is_given]
    for column in [column for column in found if column.has(r"log\d*|ln")]:
        message = f"The column {column} holds logarithms. Give the values themselves. If it is"
        raise roles.ask(frame, f"{message} not needed, say so with columns", [{column: "none"}])
    if months := _months_across(frame):
        for column in found:
            column.role = "value" if column in months else None
    elif frame.all("source", "measure", "size") or frame.options.source:
        named = [column for column in found if _meaning(column.header.meaning)[0]]
        plain = list(filter(_is_plain, found))
        kept = plain if frame.one("measure") or frame.options.measure else {*plain, *named}
        for column in found if kept or found[1:] or frame.all("size") else ():
            is_sum = column.is_just("total|sum") and frame.all("size")
            column.role = column.role if column in kept and not is_sum else None
    else:
        _keep_sources(frame, found)


def _keep_sources(frame: Frame, found: list[Column]) -> None:
    """A total is not one more fleet, and pounds of something unknown are not one on a guess."""
    measures = {column: _meaning(column.header.meaning)[0] for column in found}
    parts = [measure for column, measure in measures.items() if not column.has("totals?")]
    for column, measure in measures.items():
        is_total = column.has("totals?") and parts.count(measure) + parts.count(None) > 1
        is_classless = measure == "size_share" and not frame.all(
            "class", "min_width_mm", "max_width_mm"
        )
        column.role = None if (is_total and _is_plain(column)) or is_classless else "value"
    catches = [c for c in found if c.role and str(measures[c]).startswith("catch")]
    names = {c: take(f"{_OF_A_FLEET}|{_PLAIN}", _meaning(c.header.meaning)[2])[1] for c in catches}
    if catches[1:] and (unknown := [c for c in catches if not is_known(names[c])]):
        message = f"{frame.heading} does not show whether these are catches of blue crabs: "
        message += f"{listed(unknown)}. Name every column of values with columns"
        known = [column for column in frame.all("value") if column not in unknown]
        sets = filter(None, (known, frame.all("value")))
        raise roles.ask(frame, message, [dict.fromkeys(each, "value") for each in sets])


def _months_across(frame: Frame) -> dict[Column, int]:
    """Three or more columns that are headed by months are of one source, and are not three."""
    months = {column: month_number(column.header.text) for column in frame.all("value")}
    months = {column: month for column, month in months.items() if month}
    return months if len(months) > 2 else {}


def _row_labels(frame: Frame) -> Labels:
    """What each row says of its figures, or else the options do. What neither says is None."""
    labels: Labels = {name: np.full(len(frame.lines), None) for name in _FIELDS}
    labels["year"], labels["month"] = periods.read_periods(frame)
    for column in frame.all("months", "samples", "min_width_mm", "max_width_mm"):
        labels[str(column.role)][:] = [v if v == v else None for v in _numbers(frame, column)]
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
    for column in frame.all(*{*_FIELDS, "date", "class"} - {"value", "cv", "sex"}):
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
        edges = _edges(frame, list(dict.fromkeys(column.cells)), column)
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


def _edges(frame: Frame, texts: list[str], column: Column | None) -> Edges:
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
    return classes.edges(found, names or "middle", _mm(frame, column, widest) if is_bare else 1)


def _mm(frame: Frame, column: Column | None, widest: float) -> float:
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


def _numbers(frame: Frame, column: Column) -> Floats:
    numbers = read_numbers(frame, column, small=column.role == "cv", signed=True)
    frame.refuse(column, numbers.unreadable, "is not a number. Mend it, or leave it blank.")
    blank_codes(frame, column, numbers.values, may_be_high=True)
    if column.role == "size" or (column.role == "samples" and frame.all("size")):
        numbers.values[numbers.values == -1] = np.nan  # assessment programs' word for none
    if str(column.role).endswith("_mm"):
        bare = Unit("", "length", _mm(frame, column, numbers.bare.max(initial=0)))
        return numbers.converted(bare).round(6)
    if column.role != "cv":
        return numbers.values
    is_percent = column.header.unit == PERCENT or column.has("%|percent|pse")
    if not is_percent and len(numbers.bare) and np.median(numbers.bare) > _MOST_USUAL_CV:
        frame.warn(f"The CVs in {column} are too large to be fractions, and were read as percent.")
        is_percent = True
    return numbers.converted(PERCENT if is_percent else None).round(6)


def _errors(frame: Frame) -> dict[Column, Column]:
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


def _cvs(frame: Frame, errors: Column | None, values: Floats) -> Floats:
    if not errors:
        return np.full(len(values), np.nan)
    frame.use("cv", [errors])
    given = _numbers(frame, errors)
    with np.errstate(all="ignore"):
        from_log = np.sqrt(np.expm1(given**2)) * np.sign(given)
        cvs = (from_log if errors.has("log|ln") else given / values).round(6)
    return given if errors.role == "cv" else np.where(values > 0, cvs, np.nan)


def _observations(
    frame: Frame, column: Column, values: Floats, cvs: Floats, labels: Labels, own: Labels
) -> Iterator[tuple[ObservationRow, int]]:
    """Those of one column of values, each with its line. `own` is what its header says."""
    measure, units = cache(partial(_measure, frame, column)), frame.one("unit")
    frame.use("value", [column])
    if not (own.get("source") or frame.options.source or frame.one("part")):
        advice = "If it is of one survey or fleet, give the option source."
        roles.need(frame, "source", advice, "Which survey or fleet are these figures from?")
    for row in np.flatnonzero(~np.isnan(values)).tolist():
        fields, line = {name: each[row] for name, each in labels.items()} | own, frame.lines[row]
        if column.role == "value":
            fields["measure"], scale = measure(fields["measure"], units.cells[row] if units else "")
            values[row] *= scale
        fields["value"] = float(f"{values[row]:.12g}") + 0.0
        fields["cv"] = None if np.isnan(cvs[row]) else float(cvs[row])
        if not fields["month"] and re.search(_TIME_OF_YEAR, source := fields["source"] or ""):
            frame.warn(f"{quoted(source)} gives no month, and was taken to be of January.")
        try:
            yield ObservationRow(**fields), column.line or int(line)
        except ValidationError as error:
            fault = error.errors()[0]
            said = fault.get("ctx", {})
            name = str(said.get("field") or fault["loc"][0])
            given = "blank" if fields[name] is None else fields[name]
            allowed = said.get("allowed") or fault["msg"].removeprefix("Input should be ")
            message = f"{frame.where(column, row)} cannot be used: its {name} is {given}."
            raise UnreadableFile(f"{message} It must be {allowed}.") from None


def _in_header(frame: Frame, column: Column, edges: Edges) -> Labels:
    """What a header says of the figures under it: their size class, survey or sex."""
    if column.role == "size":
        least, most = edges.get(_class(column), (None, None))
        first = _SEX_FIRST.match(column.header.text)
        sexed = {"sex": sex_named(first[1], {})} if first else {}
        return {"measure": "size_share", "min_width_mm": least, "max_width_mm": most, **sexed}
    words = spaced(column.header.meaning)
    sex = grades.take_sex(words)[0]
    own: Labels = {"sex": sex} if sex in ("male", "female") else {}
    if frame.one("size"):
        own["samples"] = None  # they are of the sizes
    if maturity := take("(?:im)?mature", words)[0]:
        own["mature"] = maturity == "mature"
    if (widths := _WIDTHS.search(column.header.text)) and (
        ends := _edges(frame, [widths[0]], None)
    ):
        own["min_width_mm"], own["max_width_mm"] = ends[widths[0]]
    if month := _months_across(frame).get(column):
        return own | {"month": month, "months": 1}
    if frame.all("source", "part") or frame.options.source:
        return own
    measure, _, rest = _meaning(column.header.meaning)
    if not _is_plain(column):
        kept = take(_IDLE, rest)[1].split()
        spelled = [w for w in re.findall(r"[^\W_]+", column.header.text) if w.lower() in kept]
        own["source"] = column.header.text if widths or not spelled else " ".join(spelled)
    elif not all(map(_is_plain, frame.all("value"))):  # it needs a name beside those that have one
        own["source"] = "fishery" if str(measure).startswith(("catch", "effort")) else "survey"
    return own


def _measure(frame: Frame, column: Column, label: str | None, unit: str) -> tuple[str, float]:
    """A value's measure, and what to multiply it by."""
    option, asked = frame.options.measure, frame.options.unit or ""
    own = {each: _meaning(each.header.meaning)[0] for each in frame.all("value")}
    # Of several, the options are for catches with no unit, or else for any with no measure.
    if len(own) > 1 and own[column] != ("catch" if "catch" in own.values() else None):
        option, asked = None, ""
    measure, weight, _ = _meaning(said := f"{label or ''} {unit or asked}")
    if not label or measure in (None, "catch"):
        measure, weight, _ = _meaning(f"{said} {column.header.meaning}")
    if label in get_args(Measure) or (option and not label):
        measure = label or option
    elif measure in (None, "catch") and (titled := _titled(frame, measure)):
        frame.warn(f"The column {column} was read as {titled}, from the text above the header.")
        measure, weight = titled, weight | _meaning(frame.title)[1]
    elif measure is None and frame.one("class"):
        measure = "size_share"
    elif not (measure or label or _is_plain(column) or _months_across(frame)):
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
    measure = _meaning(frame.title)[0] or ""
    is_mixed = take("surveys?|biomass", spaced(frame.title))[0] or any(
        _meaning(column.header.meaning)[0] for column in frame.all("value")
    )
    return measure if measure.startswith("catch_") and (own or not is_mixed) else None
