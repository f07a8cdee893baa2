"""Winters that are typed under a survey."""

import pytest

from bluecrab import readers
from bluecrab.advice.assessment import ASSESSMENT
from bluecrab.errors import InvalidRequest
from bluecrab.execution import run

ROWS = [
    {
        "year": 2005 + n,
        "juveniles_millions": 200 + 37 * (n % 4),
        "adult_females_millions": 150 - 11 * (n % 5),
        "female_exploitation": 0.2,
    }
    for n in range(15)
]
NEW = {"year": 2020, "juveniles_millions": 180, "adult_females_millions": 99}
FILE = "\n".join([",".join(ROWS[0]), *(",".join(map(str, row.values())) for row in ROWS)])


def test_they_give_what_a_file_that_held_them_would_and_the_result_says_so():
    dataset = readers.read(FILE.encode(), "survey").dataset
    added = [NEW, {"year": 2019, "female_exploitation": 0.3}]
    survey = {"dataset": dataset.id, "added_rows": added}
    typed = run(ASSESSMENT, {"survey": survey}, {dataset.id: dataset})
    whole = [*ROWS[:-1], ROWS[-1] | {"female_exploitation": 0.3}, NEW]
    assert typed.answer == run(ASSESSMENT, {"survey": {"rows": whole}}).answer
    assert any("female exploitation of 2019 (0.2, now 0.3)" in each for each in typed.warnings)


def test_a_year_may_be_added_only_once():
    with pytest.raises(InvalidRequest, match=r"added_rows\.year is 2020"):
        run(ASSESSMENT, {"survey": {"added_rows": [NEW, NEW]}})
