"""The winter dredge survey that a request asks for."""

import math
from collections.abc import Sequence
from statistics import median
from typing import Any

from api_schemas.survey import SurveySource, SurveyYear
from bluecrab.inputs.case import Case
from bluecrab.sentences import listed

# The survey's three counts, in the Bay's order.
COUNT_NAMES = {
    "juveniles_millions": "juveniles",
    "adult_males_millions": "adult males",
    "adult_females_millions": "adult females",
}

PUBLISHED_WARNING = (
    "No survey was given, so this uses the published winter dredge survey figures of 1990-2026 "
    "(Maryland DNR and the Virginia Institute of Marine Science). They are second-hand, 2026 has a "
    "single source, and the catches of 2021, 2022 and 2025 are missing: upload the current table "
    "before relying on the answer."
)

# Maryland DNR and VIMS, in the order of SurveyYear's fields. The counts are from the survey's table
# of 2026, and the catches from its table of 2020. The exploitation of 2020 is from the committee's
# advisory report of 2021, and the catch of 2024 from its report of 2025, both as the press gave
# them. The pounds of 2023 are from Virginia's report RD835 of 2024.
_FIGURES = (
    (1990, 463, 117, 197, 0.43, 104),
    (1991, 356, 227, 242, 0.4, 100),
    (1992, 105, 167, 90, 0.63, 61),
    (1993, 503, 177, 179, 0.28, 118),
    (1994, 295, 102, 103, 0.36, 84),
    (1995, 300, 80, 109, 0.36, 79),
    (1996, 476, 108, 59, 0.25, 78),
    (1997, 512, 93, 70, 0.24, 89),
    (1998, 166, 106, 80, 0.43, 66),
    (1999, 223, 53, 31, 0.42, 70),
    (2000, 135, 93, 40, 0.49, 54),
    (2001, 156, 61, 43, 0.42, 54),
    (2002, 194, 55, 65, 0.37, 54),
    (2003, 172, 84, 85, 0.36, 49.5),
    (2004, 143, 82, 47, 0.46, 60),
    (2005, 242, 110, 46, 0.27, 58.5),
    (2006, 196, 85, 36, 0.31, 52),
    (2007, 112, 89, 50, 0.38, 43),
    (2008, 166, 91, 37, 0.25, 49),
    (2009, 170, 162, 54, 0.24, 54),
    (2010, 348, 246, 72, 0.16, 85),
    (2011, 204, 191, 64, 0.24, 67),
    (2012, 581, 95, 82, 0.1, 56),
    (2013, 111, 147, 42, 0.23, 37),
    (2014, 199, 69, 29, 0.17, 35),
    (2015, 269, 101, 44, 0.15, 50),
    (2016, 271, 194, 91, 0.16, 60),
    (2017, 125, 254, 76, 0.21, 53),
    (2018, 167, 147, 59, 0.23, 55),
    (2019, 324, 191, 80, 0.17, 61),
    (2020, 185, 141, 79, 0.19, None),
    (2021, 86, 158, 39, None, None),
    (2022, 101, 97, 28, None, None),
    (2023, 116, 152, 55, None, 45.7),
    (2024, 138, 133, 46, 0.22, 42.5),
    (2025, 103, 108, 26, None, None),
    (2026, 228, 81, 37, None, None),
)
PUBLISHED = tuple(
    SurveyYear.model_validate(dict(zip(SurveyYear.model_fields, row, strict=True)))
    for row in _FIGURES
)

# The committee's exploitation takes half of the juveniles to be female, and 0.4 to be counted.
FEMALES_PER_JUVENILE_COUNTED = 0.5 / 0.4


def is_published(source: SurveySource) -> bool:
    return source.dataset is None and source.rows is None


def survey_years(
    case: Case[Any], source: SurveySource, usual: Sequence[SurveyYear] = PUBLISHED
) -> list[SurveyYear]:
    """Its rows, or else the `usual` ones, with any that are added, in order of year."""
    years = _before_additions(case, source, usual)
    for row in source.added_rows:
        figures = row.model_dump(exclude_none=True)
        years[row.year] = years.get(row.year, row).model_copy(update=figures)
    return [years[year] for year in sorted(years)]


def added_rows_warnings(case: Case[Any], source: SurveySource) -> list[str]:
    """Says which figures are not the survey's own."""
    if not source.added_rows:
        return []
    years = _before_additions(case, source, PUBLISHED)
    replaced = [
        f"{name.replace('_', ' ').removesuffix(' millions')} of {row.year} ({old:g}, now {new:g})"
        for row in source.added_rows
        for name, new in row.model_dump(exclude_none=True).items()
        if (old := getattr(years.get(row.year), name, None)) not in (None, new)
    ]
    typed = listed(str(row.year) for row in source.added_rows)
    instead = f" They take the place of the {listed(replaced)}." if replaced else ""
    return [f"Figures for {typed} were typed in, and added to the survey.{instead}"]


def _before_additions(
    case: Case[Any], source: SurveySource, usual: Sequence[SurveyYear]
) -> dict[int, SurveyYear]:
    if dataset := case.dataset(source):
        return {row.year: row for row in map(SurveyYear.model_validate, dataset.rows())}
    return {row.year: row for row in (usual if source.rows is None else source.rows)}


def female_catch_millions(row: SurveyYear) -> float | None:
    """The catch that the committee's exploitation implies, where the row has all three figures."""
    females, juveniles = row.adult_females_millions, row.juveniles_millions
    if females is None or juveniles is None or row.female_exploitation is None:
        return None
    return row.female_exploitation * (females + juveniles * FEMALES_PER_JUVENILE_COUNTED)


def without_zero_counts(rows: Sequence[SurveyYear]) -> tuple[list[SurveyYear], list[str]]:
    """A count of 0 was not made, since the stock had crabs afterwards. Returns any warning too."""
    blanks = {
        row.year: {name: None for name in COUNT_NAMES if getattr(row, name) == 0} for row in rows
    }
    years = [str(year) for year, blank in blanks.items() if blank]
    warning = f"The survey has counts of 0 in {listed(years)}. The model skips them, as not made."
    return [row.model_copy(update=blanks[row.year]) for row in rows], [warning] * bool(years)


def with_published_catches(
    rows: Sequence[SurveyYear], before_year: int
) -> tuple[list[SurveyYear], list[str]]:
    """Fills in the earlier seasons' catches, if the rows are of the Bay and give none at all.

    Returns the rows, and a warning if any were filled.
    """
    published = {row.year: row for row in PUBLISHED if row.female_exploitation is not None}
    earlier = [row for row in rows if row.year < before_year and row.year in published]
    misfits = [
        abs(
            math.log(row.adult_females_millions / (published[row.year].adult_females_millions or 1))
        )
        for row in earlier
        if row.adult_females_millions
    ]
    has_catches = any(
        (row.female_exploitation, row.harvest_million_lb) != (None, None)
        for row in rows
        if row.year <= before_year
    )
    if has_catches or not misfits or median(misfits) > 0.1:
        return list(rows), []
    catches = {"female_exploitation", "harvest_million_lb"}
    filled = [
        row.model_copy(update=published[row.year].model_dump(include=catches))
        if row in earlier
        else row
        for row in rows
    ]
    warning = (
        "The survey gives no catches. Its counts are the Bay's, so the published exploitation and "
        f"pounds of {earlier[0].year}-{earlier[-1].year} fill in. Add your own to replace them."
    )
    return filled, [warning]
