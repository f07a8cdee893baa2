"""The winter dredge survey that a request asks for."""

import math
from collections.abc import Sequence
from statistics import median
from typing import Any

from api_schemas.survey import SurveySource, SurveyYear
from bluecrab.inputs.case import Case
from bluecrab.sentences import listed
from bluecrab.stocks import DEFAULT

# The survey's three counts, in the Bay's order.
COUNT_NAMES = {
    "juveniles_millions": "juveniles",
    "adult_males_millions": "adult males",
    "adult_females_millions": "adult females",
}

# What a request that gives no survey rests on.
PUBLISHED, PUBLISHED_WARNING = DEFAULT.survey, DEFAULT.survey_caveat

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


def added_rows_warnings(
    case: Case[Any], source: SurveySource, usual: Sequence[SurveyYear]
) -> list[str]:
    """Says which figures are not the survey's own."""
    if not source.added_rows:
        return []
    years = _before_additions(case, source, usual)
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
    published = {x.year: x for x in PUBLISHED if x.female_exploitation or x.harvest_million_lb}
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
