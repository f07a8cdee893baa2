import json

import pandas as pd
import pytest

import bluecrab
from api_schemas.datasets import ReadOptions
from api_schemas.survey import SurveyYear
from bluecrab.catalogue import MODELS
from bluecrab.export.charts.pictures import draw
from bluecrab.inputs.case import Case
from bluecrab.inputs.data_warnings import data_warnings
from bluecrab.inputs.survey_scale import is_on_bay_scale, survey_warnings
from bluecrab.readers import read
from bluecrab.readers.fit import read_fit
from tests.support.stocks import MADE_UP, stored_result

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


@pytest.mark.parametrize("model", ["bay-fit", "season-outlook"])
def test_another_stocks_survey_is_not_set_against_the_bays(model):
    rows = [*survey(0.01), {"year": 2017, "adult_females_millions": 900}]
    file = pd.DataFrame(rows).to_csv(index=False).encode()
    datasets = [read(file, "survey", ReadOptions()).dataset]
    source = {"dataset": datasets[0].id, "added_rows": [{"year": 2020, "juveniles_millions": 2}]}
    other = {"stock": MADE_UP["stock"]}
    if model != "bay-fit":
        result = stored_result(slice(2))
        result["stock"]["name"] = "Another Bay"
        datasets.append(read_fit(json.dumps(result).encode()))
        other = {"fit": {"dataset": datasets[1].id}}

    def said(request):
        request = MODELS[model].request.model_validate(request)
        return " ".join(data_warnings(Case(model, request, {x.id: x for x in datasets})))

    assert "the Bay's scale" in said({"survey": source})
    assert "Bay" not in said({"survey": source} | other)
    assert "adult females of 2017" in said({"survey": source} | other)
    assert "take the place" not in said({"survey": source | {"dataset": None}} | other)
