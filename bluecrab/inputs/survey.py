"""The winter dredge survey that a request asks for."""

from typing import Any

from api_schemas.survey import SurveySource, SurveyYear
from bluecrab.inputs.case import Case

PUBLISHED_WARNING = (
    "No survey was given, so this uses the published winter dredge survey figures of 1990-2020 "
    "(Maryland DNR and the Virginia Institute of Marine Science). They are old, and may since "
    "have been revised: upload the current table before relying on the answer."
)

# Maryland DNR and VIMS, winter dredge survey table of 2020, in the order of SurveyYear's fields.
# Adult males are its spawning-age crabs less its spawning-age females.
_PUBLISHED = (
    (1990, 463, 117, 159, 0.43, 104),
    (1991, 356, 227, 230, 0.40, 100),
    (1992, 105, 167, 84, 0.63, 61),
    (1993, 503, 177, 170, 0.28, 118),
    (1994, 295, 102, 88, 0.36, 84),
    (1995, 300, 80, 103, 0.36, 79),
    (1996, 476, 108, 38, 0.25, 78),
    (1997, 512, 93, 72, 0.24, 89),
    (1998, 166, 106, 81, 0.43, 66),
    (1999, 223, 53, 33, 0.42, 70),
    (2000, 135, 93, 53, 0.49, 54),
    (2001, 156, 61, 40, 0.42, 54),
    (2002, 194, 55, 66, 0.37, 54),
    (2003, 172, 84, 87, 0.36, 49.5),
    (2004, 143, 82, 40, 0.46, 60),
    (2005, 243, 110, 46, 0.27, 58.5),
    (2006, 197, 85, 35, 0.31, 52),
    (2007, 112, 89, 50, 0.38, 43),
    (2008, 166, 91, 37, 0.25, 49),
    (2009, 171, 162, 58, 0.24, 54),
    (2010, 340, 246, 64, 0.16, 85),
    (2011, 204, 191, 64, 0.24, 67),
    (2012, 581, 95, 80, 0.10, 56),
    (2013, 111, 147, 33, 0.23, 37),
    (2014, 198, 68.5, 30.5, 0.17, 35),
    (2015, 269, 101, 42, 0.15, 50),
    (2016, 271, 194, 90, 0.16, 60),
    (2017, 125, 254, 76, 0.21, 53),
    (2018, 167, 147, 59, 0.23, 55),
    (2019, 324, 191, 80, 0.17, 61),
    (2020, 185, 141, 79, None, None),
)


def is_published(source: SurveySource) -> bool:
    return source.dataset is None and source.rows is None


def survey_years(case: Case[Any], source: SurveySource) -> list[SurveyYear]:
    """Its rows, in order of year."""
    if dataset := case.dataset(source):
        years = [SurveyYear.model_validate(row) for row in dataset.rows()]
    elif source.rows is not None:
        years = source.rows
    else:
        rows = (dict(zip(SurveyYear.model_fields, row, strict=True)) for row in _PUBLISHED)
        years = [SurveyYear.model_validate(row) for row in rows]
    return sorted(years, key=lambda row: row.year)
