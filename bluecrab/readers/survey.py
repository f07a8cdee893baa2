"""The winter dredge survey's table, under the agency's headers or ours."""

import re

import numpy as np

from api_schemas.datasets import Cell
from api_schemas.survey import SurveyYear
from bluecrab.arrays import Floats
from bluecrab.errors import UnreadableFile
from bluecrab.readers.bay_scale import scale_warnings
from bluecrab.readers.errors import NothingToRead, listed, quoted
from bluecrab.readers.frame import Column, Frame
from bluecrab.readers.headers import Header, bracketed
from bluecrab.readers.numbers import blank_codes, read_numbers, unit_option
from bluecrab.readers.survey_years import dates_to_years, spread_stages, year_of
from bluecrab.readers.times import holds_dates
from bluecrab.readers.units import FRACTION, PERCENT, Unit, words_of

_FIGURES = [name for name in SurveyYear.model_fields if name != "year"]
_ADULTS = "adults_millions"
_DECIMALS = 6
_MOST_MILLIONS = 100_000  # a figure above this, with no unit, counts single crabs or pounds

_SINGLE = "units?|crabs|individuals|numbers?"
_SCALES = {
    "millions?|mil|m": 1.0,
    "thousands?|x?1000s?|x?1 000|x?10 ?3|000s": 1e-3,
    "billions?": 1e3,
    _SINGLE: 1e-6,
}
_POUNDS = {"kg|kilograms?": 2.204622622, "tonnes?|metric tons?|mt|t": 2204.622622}
_WEIGHT = r"lbs?|pounds?|kg|kilograms?|ton(?:ne)?s?|biomass|weight"
_NO_WEIGHT = r"bushels?|dollars?|usd|(?:million|thousand)s? (?:of )?(?:crabs|individuals)"
# The words that may stand in a header's brackets without changing what its figures mean.
_IN_BRACKETS = "|".join(
    (
        *_SCALES,
        *_POUNDS,
        r"lbs?|pounds?|metric|%|percent\w*|pct|fraction|proportion|rate|u|of|in|the|and|or|x|no|n",
        r"both|all|sex\w*|(?:fe)?males?|ages?|adults?|spaw\w*|juv\w*|older|under|over|mm|inches",
        r"total|bay\w*|wide|commercial|crab|hard|estimated?|mean|\d+(?:mm)?",
    )
)


def read_survey(frame: Frame) -> dict[str, list[Cell]]:
    spread_stages(frame)
    sources = _sources(frame)
    year_column = sources.pop("year")
    dates_to_years(frame, year_column)
    frame.remove(np.array([year_of(cell) is None for cell in year_column.cells]), "no year")
    if not len(frame.lines):
        raise NothingToRead(f"{frame.heading} has no years under it. {frame.found()}")
    frame.use("year", [year_column], None)
    figures = {name: _figures(frame, name, column) for name, column in sources.items()}
    _warn_of_no_unit(frame, sources)
    _warn_of_other_stocks(frame, sources)
    years, figures = _by_year(frame, year_column, figures)
    if _ADULTS in figures:
        _work_out_males(frame, sources, years, figures)
    if {column.name for column in frame.used} != set(SurveyYear.model_fields):
        frame.warn_of_unused()

    nothing = np.full(len(years), np.nan)
    if empty := np.array(years)[
        np.isnan([figures.get(n, nothing) for n in _FIGURES]).all(0)
    ].tolist():
        frame.warn(f"These years have none of the figures used: {', '.join(map(str, empty))}.")
    survey: dict[str, list[Cell]] = {"year": list(years)}
    for name in _FIGURES:
        values = figures.get(name, nothing).tolist()
        survey[name] = [None if np.isnan(v) else round(v, _DECIMALS) + 0.0 for v in values]
    frame.warnings += scale_warnings(survey)
    return survey


def _by_year(
    frame: Frame, column: Column, figures: dict[str, Floats]
) -> tuple[list[int], dict[str, Floats]]:
    """A year's figures may be on several rows, so long as no two differ."""
    own = np.array([year_of(cell) for cell in column.cells])
    years, first, place = np.unique(own, return_index=True, return_inverse=True)
    is_repeat, by_year = first[place] != np.arange(len(own)), {}
    for name, values in figures.items():
        given = np.flatnonzero(~np.isnan(values))
        places, earliest, among = np.unique(place[given], return_index=True, return_inverse=True)
        earlier = given[earliest][among]
        if (differs := values[given].round(_DECIMALS) != values[earlier].round(_DECIMALS)).any():
            raise UnreadableFile(
                f"{frame.where(column, given[differs][0])} repeats the year of line "
                f"{frame.lines[earlier[differs][0]]} with other figures. Keep one of the two."
            )
        is_repeat[given[earliest]] = False
        by_year[name] = np.full(len(years), np.nan)
        by_year[name][places] = values[given[earliest]]
    is_repeat &= ~np.isnan(list(figures.values())).all(0)
    frame.note_skipped(frame.lines[is_repeat], "a repeat of an earlier row")
    return years.tolist(), by_year


def _warn_of_other_stocks(frame: Frame, sources: dict[str, Column]) -> None:
    for name, column in sources.items():
        header, text = column.header, quoted(column.header.text)
        is_grown = header.has(r"adults?|spaw\w*|mature|age 1|sooks?|jimmies")
        if name.startswith("adult_") and header.has("total|all ages") and not is_grown:
            frame.warn(f"The column {text} was read as adults alone, but may include juveniles.")
        if header.has("md|maryland") != header.has("va|virginia"):
            frame.warn(f"The column {text} is of one state, but was read as the whole Bay's.")


def _sources(frame: Frame) -> dict[str, Column]:
    found: dict[str, list[Column]] = {}
    for column in frame.columns:
        if name := _field(column.header):
            found.setdefault(name, []).append(column)
    if named := frame.chosen("time_column"):
        found["year"] = [named]
    if named := frame.chosen("value_column"):
        found[_field(named.header) or ""] = [named]
    if "year" not in found and (dated := list(filter(holds_dates, frame.columns))):
        found["year"] = dated
    if "year" not in found or not found.keys() & set(_FIGURES):
        raise NothingToRead(
            f"{frame.heading} needs a column of years, which time_column can name, and at least "
            f"one of {', '.join(_FIGURES)}. {frame.found()}"
        )
    for name, columns in found.items():
        if any((column.cells != columns[0].cells).any() for column in columns):
            raise UnreadableFile(
                f"{frame.heading} has more than one column for {name}: "
                f"{listed(column.header.text for column in columns)}. "
                f"Choose one with {'time_column' if name == 'year' else 'value_column'}."
            )
    return {name: found[name][0] for name in ("year", *_FIGURES, _ADULTS) if name in found}


def _field(header: Header) -> str | None:
    female, male = header.has("fem|females?|sooks?"), header.has("males?|jimmies")
    is_share = header.unit == PERCENT or header.has("%|percent|percentage|pct|fraction|rate|share")
    is_catch = header.has(r"harvest\w*|landings?|catch|caught|removed")
    if header.has(
        r"sd|se|cv|ci|error|lower|upper|target|threshold|notes?|source|flags?|qc|quality"
    ):
        return None
    if header.has(r"density|per (?:\d+\w*|sq\w*|m2?|km2|ha|tow)"):
        return None
    if header.has(r"exploit\w*") or (is_share and is_catch):
        return None if male and not female else "female_exploitation"
    if is_share:
        return None
    if is_catch:
        is_other = female != male or header.has(f"recreational|{_NO_WEIGHT}") or "$" in header.text
        return None if is_other else "harvest_million_lb"
    if header.has(_WEIGHT):  # the survey's stages are counted, not weighed
        return None
    if header.has(r"juv\w*|recruits?|age ?0|yoy|young|immature"):
        return None if female != male else "juveniles_millions"
    if female != male:
        return "adult_females_millions" if female else "adult_males_millions"
    if header.has(r"spaw\w*|adults?|age 1"):
        return _ADULTS
    return (
        "year" if header.has("year|yr|yyyy|winter|season") and not header.has("millions?") else None
    )


def _figures(frame: Frame, name: str, column: Column) -> Floats:
    is_share = name == "female_exploitation"
    numbers = read_numbers(frame, column, "share", small=is_share, signed=False)
    if numbers.unreadable.any():
        where = frame.where(column, numbers.unreadable.argmax())
        raise UnreadableFile(f"{where} is not a number. Mend it, or leave it blank.")
    blank_codes(frame, column, numbers.values)
    if is_share:
        unit = _share_unit(frame, column, numbers.bare)
        values, most = numbers.converted(unit), 1.0
        unit_name = PERCENT.name if numbers.cell_units else unit.name
    else:
        scale, unit_name = _scale(frame, column, numbers.values)
        values, most = numbers.values * scale, 1e6
    if (impossible := (values < 0) | (values > most)).any():
        raise UnreadableFile(
            f"{frame.where(column, impossible.argmax())}, read as {unit_name}, cannot be right: "
            f"{name} must be from 0 to {most:,.0f}."
        )
    _warn_of_other_words(frame, column, unit_name)
    if name != _ADULTS:
        frame.use(name, [column], unit_name)
    return values


def _warn_of_other_words(frame: Frame, column: Column, unit_name: str) -> None:
    """As in "log millions" or "thousand tons", where the unit that was found is part of one."""
    header = column.header
    words = [word for phrase in bracketed(header.meaning) for word in words_of(phrase)]
    words += [
        word for word in header.words if re.fullmatch(r"log\d*|ln|tens|hundreds?|tons?", word)
    ]
    others = [word for word in dict.fromkeys(words) if not re.fullmatch(_IN_BRACKETS, word)]
    if others and not (others == ["tons"] and header.has("metric")):
        frame.warn(
            f"The column {quoted(header.text)} was read as {unit_name}: "
            f"{quoted(' '.join(others))} is not understood."
        )


def _share_unit(frame: Frame, column: Column, values: Floats) -> Unit:
    if not _size_option(frame) and (unit := unit_option(frame, "share")):
        return unit
    if not values.any():
        return FRACTION
    if column.header.unit != PERCENT and not column.header.has("%|percent|percentage|pct"):
        return PERCENT if values[values != 0].min() >= 1 and values.max() > 1 else FRACTION
    if values.max() < 1:
        raise UnreadableFile(
            f"{frame.heading} calls {listed([column.header.text])} a percentage, but every value "
            "is under 1. Set unit to percent or fraction."
        )
    return PERCENT


def _size_option(frame: Frame) -> str | None:
    """The key of `_SCALES` that the option `unit` names."""
    words = " ".join(words_of(frame.options.unit or "")).removesuffix(" of crabs")
    return next((size for size in _SCALES if re.fullmatch(size, words)), None)


def _size(frame: Frame, column: Column) -> str | None:
    """The key of `_SCALES` in the header, or else in the option or in the title."""
    own = next((size for size in _SCALES if column.header.has(size) and size != _SINGLE), None)
    if own or any(map(column.header.has, _POUNDS)):
        return own
    title = " ".join(cell for row in frame.titles for cell in row)[:2000].lower()
    named = [size for size in _SCALES if re.search(rf"(?:\(|\bin )(?:{size})\b", title)]
    return _size_option(frame) or (named[0] if len(named) == 1 and named != [_SINGLE] else None)


def _warn_of_no_unit(frame: Frame, sources: dict[str, Column]) -> None:
    read_as = {column.name: column.unit for column in frame.used}
    for unit, words in (("millions", "millions"), ("units", "single crabs or pounds")):
        bare = [
            column.header.text
            for name, column in sources.items()
            if read_as.get(name) == unit
            and column.sample()
            and not _size(frame, column)
            and not (unit == "units" and column.header.has("lbs?|pounds"))
        ]
        if bare:
            frame.warn(
                f"There is no unit that is known in {listed(bare)}. The figures were read as "
                f"{words}. To say which they are, set unit to millions, thousands or crabs."
            )


def _scale(frame: Frame, column: Column, values: Floats) -> tuple[float, str]:
    """What turns the values into millions, of crabs or of pounds."""
    header = column.header
    weight = next((w for w in _POUNDS if header.has(w)), None)
    if size := _size(frame, column):
        scale, name = _SCALES[size], size.partition("?")[0]
    elif weight or (values > _MOST_MILLIONS).any():
        scale, name = 1e-6, "units"
    else:
        scale, name = 1.0, "millions"
    if weight:
        return scale * _POUNDS[weight], f"{name} of {weight.partition('|')[0].rstrip('?')}"
    return scale, name


def _work_out_males(
    frame: Frame, sources: dict[str, Column], years: list[int], figures: dict[str, Floats]
) -> None:
    """Where they are not given, as spawning-age crabs less females."""
    females, males = "adult_females_millions", "adult_males_millions"
    if females not in figures:
        return
    given = figures.get(males, np.full(len(years), np.nan))
    worked_out = np.where(np.isnan(given), figures[_ADULTS] - figures[females], np.nan)
    if (impossible := worked_out < 0).any():
        frame.warn(
            f"In {years[impossible.argmax()]}, the column {quoted(sources[_ADULTS].header.text)} "
            "is less than the females alone, so males are left blank."
        )
    figures[males] = np.where(worked_out >= 0, worked_out, given)
    if (worked_out >= 0).any():
        frame.use(
            males, [sources[_ADULTS], sources[females]], "millions, the first less the second"
        )
