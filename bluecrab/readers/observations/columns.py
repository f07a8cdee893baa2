"""The roles of a file's columns, and which columns of numbers hold observations."""

import re

from bluecrab.readers import classes, grades, periods, roles
from bluecrab.readers.cells import is_number
from bluecrab.readers.errors import (
    listed,
)
from bluecrab.readers.frame import Column, Frame
from bluecrab.readers.headers import take
from bluecrab.readers.landings.figures import is_known
from bluecrab.readers.observations.measures import (
    PLAIN,
    is_plain,
    is_value,
    meaning_of,
    months_across,
)
from bluecrab.readers.roles import Role

WIDTH = r"(?:carapace )?(?:width|size|length|cw|len)?"
CV = r"cv\d*|c v|variation|[pr]se"  # a proportional or a relative standard error is one too
SOURCE = r"(?:source|survey|fleet|series|program(?:me)?)(?: (?:or|per) \w+| name| id)?"
_MEASURE = r"measure(?:ment)?|metric|variable|(?:data|obs\w*) type"
_SAMPLES = r"samples|ess|n ?eff\w*|eff\w* (?:n|samples?(?: size)?)"
_MEASURED = r"n|n ?samp\w*|sample size|(?:n |number |crabs )?measured"
SEX_FIRST = re.compile(r"(?i)^([mf]|(?:fe)?males?)(?![a-z])[ _.]*")
_OF_A_FLEET = r"comm(?:ercial)?|rec(?:reational)?|fishery|fleet \w+|discards?|total"


def _holds_names(column: Column) -> bool:
    return column.has("survey|fleet|fishery|gear|index|^name") and not column.mostly(is_number)


def _holds_measures(column: Column) -> bool:
    return column.mostly(lambda cell: meaning_of(cell)[0] and not meaning_of(cell)[2])


def class_of(column: Column) -> str:
    """Its header, less the sex that may stand before a size class."""
    return SEX_FIRST.sub("", column.header.text)


def _is_edge(column: Column, end: str) -> bool:
    """A bare "Lower" is more likely to be the end of an interval than of a size class."""
    return column.has(end) and (column.header.measures == "length" or column.has("bin|class|len"))


ROLES = (
    Role("source", "surveys or fleets", SOURCE, _holds_names),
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
    Role("class", "size classes", rf"(?=.)(?:mid ?)?{WIDTH} ?(?:class|bin|mid\w*|range)?"),
    Role("samples", "effective numbers of crabs measured", _SAMPLES, _MEASURED),
    Role("cv", "coefficients of variation", lambda c: c.has(CV), takes="any"),
    Role("se", "standard errors", lambda c: c.has(r"se\d*|s e|sem|\w*err(?:or)?"), takes="any"),
    Role("size", "a size class's shares", lambda c: classes.size_class(class_of(c)), takes="any"),
    Role("value", "values", is_value, option="value_column", takes="several"),
)


def keep_values(frame: Frame) -> None:
    """Where the rows name their source or measure, another column of numbers is no survey."""
    found = [column for column in frame.all("value") if not column.is_given]
    for column in [column for column in found if column.has(r"log\d*|ln")]:
        message = f"The column {column} holds logarithms. Give the values themselves. If it is"
        raise roles.ask(frame, f"{message} not needed, say so with columns", [{column: "none"}])
    if months := months_across(frame):
        for column in found:
            column.role = "value" if column in months else None
    elif frame.all("source", "measure", "size") or frame.options.source:
        named = [column for column in found if meaning_of(column.header.meaning)[0]]
        plain = list(filter(is_plain, found))
        kept = plain if frame.one("measure") or frame.options.measure else {*plain, *named}
        for column in found if kept or found[1:] or frame.all("size") else ():
            is_sum = column.is_just("total|sum") and frame.all("size")
            column.role = column.role if column in kept and not is_sum else None
    else:
        _keep_sources(frame, found)


def _keep_sources(frame: Frame, found: list[Column]) -> None:
    """A total is not one more fleet, and pounds of something unknown are not one on a guess."""
    measures = {column: meaning_of(column.header.meaning)[0] for column in found}
    parts = [measure for column, measure in measures.items() if not column.has("totals?")]
    for column, measure in measures.items():
        is_total = column.has("totals?") and parts.count(measure) + parts.count(None) > 1
        is_classless = measure == "size_share" and not frame.all(
            "class", "min_width_mm", "max_width_mm"
        )
        column.role = None if (is_total and is_plain(column)) or is_classless else "value"
    catches = [c for c in found if c.role and str(measures[c]).startswith("catch")]
    names = {c: take(f"{_OF_A_FLEET}|{PLAIN}", meaning_of(c.header.meaning)[2])[1] for c in catches}
    if catches[1:] and (unknown := [c for c in catches if not is_known(names[c])]):
        message = f"{frame.heading} does not show whether these are catches of blue crabs: "
        message += f"{listed(unknown)}. Name every column of values with columns"
        known = [column for column in frame.all("value") if column not in unknown]
        sets = filter(None, (known, frame.all("value")))
        raise roles.ask(frame, message, [dict.fromkeys(each, "value") for each in sets])
