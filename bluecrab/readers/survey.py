"""The winter dredge survey's table, under the agency's headers or ours."""

import re
from functools import partial

import numpy as np

from api_schemas.datasets import Cell
from api_schemas.survey import SurveyYear
from bluecrab.arrays import Floats
from bluecrab.readers import across, bay_scale, periods, roles
from bluecrab.readers.cells import is_number
from bluecrab.readers.errors import NothingToRead, choose, quoted
from bluecrab.readers.frame import Column, Frame, texts
from bluecrab.readers.headers import bracketed, read_header, take
from bluecrab.readers.numbers import blank_codes, read_numbers, unit_option
from bluecrab.readers.roles import Role
from bluecrab.readers.sexes import sex_named
from bluecrab.readers.times import holds_dates
from bluecrab.readers.units import FRACTION, PERCENT, Unit, words_of

Figures = dict[str, Floats]

_FIGURES = [name for name in SurveyYear.model_fields if name != "year"]
_JUVENILES, _FEMALES, _MALES, _EXPLOITATION, _HARVEST = _FIGURES
_ADULTS = "adults_millions"
_MOST_MILLIONS = 100_000  # a figure above this, with no unit, counts single crabs or pounds

_STAGE = r"juv\w*|recruits?|yoy|adults?|spaw\w*|(?:fe)?males?|age ?[01]"
_ABOUT = r"sd|se|cv|ci|error|lower|upper|target|threshold|notes?|source|flags?|qc|quality"
_VALUE = r"abundance|estimate|value|numbers?|count|crabs|millions?|thousands?|mean|n"
_SINGLE = "units?|crabs|individuals|numbers?"
_THOUSANDS = "thousands?|x?1000s?|x?1 000|x?10 ?3|000s"
_SCALES = {"millions?|mil|m": 1.0, _THOUSANDS: 1e-3, "billions?": 1e3, _SINGLE: 1e-6}
_POUNDS = {"kg|kilograms?": 2.204622622, "tonnes?|metric tons?|mt|t": 2204.622622}
_NO_WEIGHT = r"bushels?|dollars?|usd|(?:million|thousand)s? (?:of )?(?:crabs|individuals)"
# The words that may stand in a header's brackets without changing what its figures mean.
_IN_BRACKETS = "|".join((*_SCALES, *_POUNDS, _STAGE)) + (
    r"|lbs?|pounds?|%|percent\w*|pct|fraction|proportion|rate|u|of|in|the|and|or|x|no|n|both|all"
    r"|sex\w*|ages?|older|under|over|mm|inches|total|bay\w*|wide|commercial|crab|hard|estimated?"
    r"|mean|\d+(?:mm)?"
)


def _is_figure(name: str, column: Column) -> bool:
    """Whether its header names this figure. The survey's stages are counted, not weighed."""
    has, is_percent = column.has, column.header.unit == PERCENT
    female, male = has("fem|females?|sooks?"), has("males?|jimmies")
    is_share = is_percent or has("%|percent|percentage|pct|fraction|rate|share")
    is_catch = has(r"harvest\w*|landings?|catch|caught|removed")
    if has(rf"{_ABOUT}|density|per (?:\d+\w*|sq\w*|m2?|km2|ha|tow)"):
        return False
    if has(r"exploit\w*") or (is_share and is_catch):
        return name == _EXPLOITATION and (female or not male)
    if is_catch or is_share or has(r"lbs?|pounds?|kg|kilograms?|ton(?:ne)?s?|biomass|weight"):
        is_other = female != male or has(f"recreational|{_NO_WEIGHT}") or "$" in column.header.text
        return name == _HARVEST and is_catch and not is_other
    if has(r"juv\w*|recruits?|age ?0|yoy|young|immature"):
        return name == _JUVENILES and female == male
    if female != male:
        return name == (_FEMALES if female else _MALES)
    return name == _ADULTS and has(r"spaw\w*|adults?|age 1")


def _holds_stages(column: Column) -> bool:
    cells = [] if column.has("notes?|comments?|remarks?") else column.sample
    return column.is_just("sex|units?") or any(read_header(c[:80]).has(_STAGE) for c in set(cells))


def _holds_values(column: Column) -> bool:
    return column.has(_VALUE) and not column.has(_ABOUT) and column.mostly(is_number)


def _holds_winters(column: Column) -> bool:
    return column.has("year|yr|yyyy|winter|season") and periods.holds_years(column)


def _same_years(frame: Frame, columns: list[Column]) -> Column | None:
    first, *others = (_years(frame, column).tolist() for column in columns)
    return columns[0] if all(other == first for other in others) else None


_YEARS = (_holds_winters, *periods.ROLES[0].tests, holds_dates)
_ROLES = (
    Role("year", "years", *_YEARS, option="time_column", settle=_same_years),
    *(Role(n, n, partial(_is_figure, n), option="value_column") for n in (*_FIGURES, _ADULTS)),
)


def read_survey(frame: Frame) -> dict[str, list[Cell]]:
    _give_roles(frame)
    [year_column] = roles.need(frame, "year")
    named = roles.chosen(frame, "value_column")
    if named and not frame.options.columns and not _is_figure(str(named.role), named):
        message = f"The header {named} does not show which figure it is. Say so with columns"
        raise roles.ask(frame, message, [{named: name} for name in _FIGURES])
    if not frame.all(*_FIGURES):
        roles.need(frame, _JUVENILES, f"Any of {', '.join(_FIGURES)} would do.")
    own = _years(frame, year_column)
    frame.remove(np.isnan(own), "no year")
    if not len(own := own[~np.isnan(own)].astype(int)):
        raise NothingToRead(f"{frame.heading} has no years under it. {frame.found()}")
    frame.use("year", [year_column])
    sources = {name: column for name in (*_FIGURES, _ADULTS) if (column := frame.one(name))}
    years, figures = _by_year(frame, own, {name: _figures(frame, c) for name, c in sources.items()})
    counts = np.array([figures[name] for name in (_JUVENILES, _FEMALES, _MALES, _ADULTS)])
    if (is_zero := (counts == 0).any(0) & ~(counts > 0).any(0)).any():
        empty = ", ".join(map(str, years[is_zero]))
        frame.warn(f"Every count of {empty} is 0, which was taken to mean no survey.")
        for values in figures.values():
            values[is_zero & (values == 0)] = np.nan
    # Males, where they are not given, are spawning-age crabs less females.
    males = np.where(np.isnan(figures[_MALES]), figures[_ADULTS] - figures[_FEMALES], np.nan)
    if (males < 0).any():
        fault = f"the column {sources[_ADULTS]} is less than the females alone"
        frame.warn(f"In {years[(males < 0).argmax()]}, {fault}, so males are left blank.")
    if (males >= 0).any():
        frame.use(_MALES, [sources[_ADULTS], sources[_FEMALES]], "the first less the second")
    elif _FEMALES not in sources and _ADULTS in sources:
        sources[_ADULTS].role = None
    figures[_MALES] = np.where(males >= 0, males, figures[_MALES])
    if {column.name for column in frame.how.columns} != set(SurveyYear.model_fields):
        frame.warn_of_unused()
    if len(bare := years[np.isnan([figures[name] for name in _FIGURES]).all(0) & ~is_zero]):
        frame.warn(f"These years have none of the figures used: {', '.join(map(str, bare))}.")
    survey = {"year": years.tolist()}
    for name in _FIGURES:
        survey[name] = [None if v != v else round(v, 6) + 0.0 for v in figures[name].tolist()]
    _warn_of_scale(frame, survey)
    return survey


def _warn_of_scale(frame: Frame, survey: dict[str, list[Cell]]) -> None:
    frame.warnings += bay_scale.odd_counts(survey)
    if bay_scale.stage_off_scale(survey):
        frame.warn(f"{bay_scale.scale_warnings(survey)[0]} Ignore this if it is of another stock.")


def _give_roles(frame: Frame) -> None:
    """Where the stages run down the side, first give each a column."""
    is_long = not any(column.has(_STAGE) for column in frame.columns)
    stage = Role("stage", "stages, sexes or units", *[_holds_stages] * is_long, takes="any")
    table = (stage, Role("value", "the stages' values", *[_holds_values] * is_long), *_ROLES)
    roles.give_roles(frame, table, until="value")
    if labels := frame.all("stage"):
        cells = (c.respelled(lambda cell: sex_named(cell, {}) or cell).cells for c in labels)
        names = texts(" ".join(row).lower().rstrip(".") for row in zip(*cells, strict=True))
        if years := [column for column in frame.all(None) if periods.is_year(column.header.text)]:
            unit = labels[0].header.text * labels[0].has("millions?|thousands?")
            across.turn(frame, years, [read_header(name, f"{name} {unit}") for name in names])
        elif value := frame.one("value"):
            headers = [read_header(n, f"{n} {value.header.text}") for n in dict.fromkeys(names)]
            across.spread(frame, value, names, headers)
    roles.give_roles(frame, table)


def _years(frame: Frame, column: Column) -> Floats:
    """A winter, such as 1989-90, is known by the year in which it ends."""
    found = list(zip(column.cells, periods.periods_of(frame, column), strict=True))
    is_late = np.array([(month or 0) > 10 and not periods.winter_of(c) for c, (_, month) in found])
    advice = "A winter is known by the year in which it ends, which may be the next"
    frame.warn_of(column, is_late, f"was read as the survey of its own year. {advice}")
    return np.array([periods.winter_of(cell) or year for cell, (year, _) in found], float)


def _by_year(frame: Frame, own: Floats, figures: Figures) -> tuple[Floats, Figures]:
    """A year's figures may be on several rows, so long as no two differ."""
    years, place = np.unique(own, return_inverse=True)
    by_year = {name: np.full(len(years), np.nan) for name in (*_FIGURES, _ADULTS)}
    is_repeat = np.asarray(~np.isnan(list(figures.values())).all(0))
    for name, values in figures.items():
        given = np.flatnonzero(~np.isnan(values))
        places, earliest = np.unique(place[given], return_index=True)
        by_year[name][places], is_repeat[given[earliest]] = values[given[earliest]], False
        differs = np.abs(values - by_year[name][place]) > 1e-6
        line = frame.lines[(~np.isnan(values) & (own == own[differs.argmax()])).argmax()]
        fault = f"repeats the year of line {line} with another figure. Keep one of the two."
        frame.refuse(frame.all(name)[0], differs, fault)
    frame.note_skipped(frame.lines[is_repeat], "a repeat of an earlier row")
    return years, by_year


def _figures(frame: Frame, column: Column) -> Floats:
    name, is_share = str(column.role), column.role == _EXPLOITATION
    numbers = read_numbers(frame, column, "share", small=is_share, signed=False)
    frame.refuse(column, numbers.unreadable, "is not a number. Mend it, or leave it blank.")
    blank_codes(frame, column, numbers.values)
    if is_share:
        share = _share_unit(frame, column, numbers.bare)
        values, most = numbers.converted(share), 1
        unit = (PERCENT if numbers.cell_units else share).name
    else:
        scale, unit = _scale(frame, column, numbers.values)
        values, most = numbers.values * scale, 10**6
    fault = f"cannot be right, read as {unit}: {name} must be from 0 to {most:,}."
    frame.refuse(column, (values < 0) | (values > most), fault)
    # As in "log millions" or "thousand tons", the unit that was found may be only part of one.
    words = " ".join(words_of(" ".join(bracketed(column.header.meaning))))
    loose = take(r"log\d*|ln|tens|hundreds?|(?<!metric )tons?", " ".join(column.header.words))[0]
    if others := take(_IN_BRACKETS, words)[1] or loose:
        frame.warn(f"The column {column} was read as {unit}: {quoted(others)} is not understood.")
    is_grown = column.has(r"adults?|spaw\w*|mature|age 1|sooks?|jimmies")
    if name in (_FEMALES, _MALES) and column.has("total|all ages") and not is_grown:
        frame.warn(f"The column {column} was read as adults alone, but may include juveniles.")
    if column.has("md|maryland") != column.has("va|virginia"):
        frame.warn(f"The column {column} is of one state, but was read as the whole Bay's.")
    if name != _ADULTS:
        frame.use(name, [column], unit)
    return values


def _share_unit(frame: Frame, column: Column, values: Floats) -> Unit:
    if not _size_option(frame) and (unit := unit_option(frame, "share")):
        return unit
    is_said = column.header.unit == PERCENT or column.has("%|percent(?:age)?|pct")
    if not (values.any() and is_said):
        return PERCENT if (values[values != 0] >= 1).all() and (values > 1).any() else FRACTION
    if values.max() < 1:
        message = f"{frame.heading} calls {column} a percentage, but every value is under 1."
        raise choose(f"{message} Set unit to percent or fraction.", "unit", ("percent", "fraction"))
    return PERCENT


def _size_option(frame: Frame) -> str | None:
    """The key of `_SCALES` that the option `unit` names."""
    words = " ".join(words_of(frame.options.unit or "")).removesuffix(" of crabs")
    return next((size for size in _SCALES if re.fullmatch(size, words)), None)


def _scale(frame: Frame, column: Column, values: Floats) -> tuple[float, str]:
    """What turns the values into millions, of crabs or of pounds: by header, option or title."""
    weight = next(filter(column.has, _POUNDS), None)
    size = next((size for size in _SCALES if column.has(size) and size != _SINGLE), None)
    titled = [size for size in _SCALES if re.search(rf"(?i)(?:\(|\bin )(?:{size})\b", frame.title)]
    if not (size or weight):
        is_titled = len(titled) == 1 and titled != [_SINGLE]
        size = _size_option(frame) or (titled[0] if is_titled else None)
    if not size:
        size = _SINGLE if weight or (values > _MOST_MILLIONS).any() else next(iter(_SCALES))
        if column.sample and not weight and not (size == _SINGLE and column.has("lbs?|pounds")):
            read = "single crabs or pounds" if size == _SINGLE else "millions"
            advice = f"It was read as {read}. If not, set unit to millions, thousands or crabs"
            frame.warn(f"There is no unit that is known in {column}. {advice}.")
    name = " of ".join(re.split("[?|]", each)[0] for each in (size, weight) if each)
    return _SCALES[size] * _POUNDS.get(weight or "", 1), name
