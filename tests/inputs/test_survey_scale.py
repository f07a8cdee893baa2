import pytest

import bluecrab
from api_schemas.survey import SurveyYear
from bluecrab.catalogue import MODELS
from bluecrab.export.charts.pictures import draw
from bluecrab.inputs.survey_scale import is_on_bay_scale, survey_warnings

QUICK = {"retrospective_years": 0, "skill_years": 0}
COUNTS = [(300, 120), (150, 160), (420, 90), (210, 180), (260, 110), (180, 140), (330, 100)]


def survey(times):
    return [
        {"year": year, "juveniles_millions": young * times, "adult_females_millions": old * times}
        | {"female_exploitation": 0.2}
        for year, (young, old) in enumerate(COUNTS, 2010)
    ]


@pytest.mark.parametrize(
    ("times", "is_the_bays"), [(1, True), (0.25, True), (3, True), (0.1, False), (100, False)]
)
def test_a_poor_or_rich_bay_is_the_bay_but_a_density_is_not(times, is_the_bays):
    years = [SurveyYear(**row) for row in survey(times)]
    assert is_on_bay_scale(years) == is_the_bays
    assert bool(survey_warnings(years)) != is_the_bays


def test_one_year_in_another_unit_is_named():
    years = [SurveyYear(**row) for row in survey(1)]
    years.append(SurveyYear(year=2017, adult_females_millions=130_000))
    assert is_on_bay_scale(years)
    assert "adult females of 2017" in survey_warnings(years)[0]


def test_a_huge_count_is_written_out_in_full():
    rows = [SurveyYear(year=2017, adult_females_millions=1_000_000)]
    assert "to 1,000,000 million" in survey_warnings(rows)[0]


def test_an_index_given_as_rows_gets_a_warning_and_no_status():
    request = QUICK | {"survey": {"rows": survey(0.01)}}
    result = bluecrab.run("assessment", request)
    assert "not on the Bay's scale" in result["warnings"][0]
    assert (result["status"], result["threshold_females_millions"]) == ([], 0.9)
    assert "no status" in result["answer"]
    assert "72.5" not in result["answer"]
    pictures = draw(MODELS["assessment"].charts, result)
    assert "kobe" not in pictures
    assert "72.5" not in pictures["stock"].spec
    own = {"threshold_females_millions": 0.7, "target_females_millions": 2}
    assert len(bluecrab.run("assessment", request | {"reference_points": own})["status"]) == 3


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_a_local_files_warning_is_in_the_result_once_and_under_its_name(tmp_path):
    lines = [",".join(map(str, row.values())) for row in survey(100)]
    (tmp_path / "dredge.csv").write_text("\n".join([",".join(survey(1)[0]), *lines]))
    result = bluecrab.run("stock-recruit", {"survey": {"file": tmp_path / "dredge.csv"}})
    [warning] = [each for each in result["warnings"] if "scale" in each]
    assert warning.startswith("dredge.csv: The survey is not on the Bay's scale")
    assert result["provenance"]["files"][0]["name"] == "dredge.csv"
