"""The published figures of the winter dredge survey."""

from api_schemas.survey import SurveyYear

CAVEAT = (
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
SURVEY = tuple(
    SurveyYear.model_validate(dict(zip(SurveyYear.model_fields, row, strict=True)))
    for row in _FIGURES
)
