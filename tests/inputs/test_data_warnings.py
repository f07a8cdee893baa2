"""Rules that are written in a regulation's units, and not in the request's."""

import pytest

from bluecrab import execution
from bluecrab.advice.outlook import SEASON_OUTLOOK
from bluecrab.studies.population import POPULATION
from tests.advice.management import runs as management
from tests.advice.outlook.runs import SMALL, option, warned

DREDGE = {"name": "dredge", "place": "Virginia", "opens": "12-01", "closes": "02-28"}
RULE = {"fleet": "Maryland", "sex": "male", "shell": "hard", "opens": "04-01", "closes": "11-30"}


def outlook(**request):
    return execution.run(SEASON_OUTLOOK, SMALL | request)


@pytest.mark.parametrize(
    ("request_", "words"),
    [
        ({"options": [option("a", {"min_width_mm": 5.25})]}, "changes[0].min_width_mm is 5.25"),
        ({"options": [option("a", {"quota_lb": 20})]}, "options[0].changes[0].quota_lb is 20"),
        ({"options": [option("a", fisheries=[DREDGE | {"quota_lb": 1.5}])]}, "quota_lb is 1.5"),
        ({"options": [], "baseline": {"rules": [RULE | {"max_width_mm": 7}]}}, "max_width_mm is 7"),
    ],
)
def test_inches_and_millions_of_pounds_are_warned_of(request_, words):
    assert warned(outlook(**request_), words)


def test_no_limit_and_no_quota_are_no_slips():
    result = outlook(options=[option("a", {"min_width_mm": 0}), option("b", {"quota_lb": 0})])
    assert not warned(result, "That is read as")


def test_the_other_models_warn_too():
    inches = {"changes": [{"sex": "male", "min_width_mm": 5}]}
    small = {"males": 99, "females": 99, "replicates": 1, "scenarios": [{"name": "a"} | inches]}
    assert warned(execution.run(POPULATION, small), "multiply it by 25.4")
    assert warned(management.run(management.TODAY | inches), "multiply it by 25.4")
