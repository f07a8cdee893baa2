"""What `bluecrab.run` returns, and the same from the client."""

import base64
import copy
import html
import io
import json
import pickle
import re
from pathlib import Path

import pandas as pd
import pytest
import yaml

import bluecrab
import bluecrab_client
from bluecrab.catalogue import MODELS
from tests.support.pictures import texts
from tests.support.processes import ROOT
from tests.support.stocks import stored_result

MARKUP = "<b>$1 & $2</b>"
SURVEY = ROOT / "examples/made-up-survey.csv"
REQUEST = {
    **{"males": 60, "females": 60, "years": 1, "replicates": 2, "seed": 1},
    "scenarios": [{"name": "today"}, {"name": MARKUP, "male_effort": 2}],
}


@pytest.fixture(scope="module")
def local():
    return bluecrab.run("population", REQUEST)


@pytest.fixture(scope="module")
def served(service):
    """Its client is closed by the time that it is used."""
    with bluecrab_client.Client(service.url, service.key) as client:
        return client.run("population", REQUEST)


@pytest.fixture(params=["local", "served"])
def result(request):
    return request.getfixturevalue(request.param)


def test_it_prints_briefly_and_is_still_a_dict(result):
    assert len(repr(result)) < 2000 < 100_000 < len(repr(dict(result)))
    assert result["answer"][:40] in str(result)
    assert json.loads(json.dumps(result)) == result == pickle.loads(pickle.dumps(result))
    emptied = copy.copy(result)
    emptied.clear()
    assert repr(emptied) == "{}"


def test_yaml_writes_it_as_the_dict_that_it_was(local):
    brief = bluecrab.Result({"answer": local["answer"]})
    assert yaml.safe_dump(brief) == yaml.dump(brief) == yaml.dump(dict(brief))


def test_a_frame_has_dates_and_units(result):
    daily = result.frame("daily")
    assert (daily.date.dt.day_of_year[0], len(daily)) == (1, len(result["daily"]))
    assert daily.attrs["units"]["males"] == "crabs"
    with pytest.raises((bluecrab.BluecrabError, bluecrab_client.NotFound), match="summary"):
        result.frame("sumary")


def test_a_notebook_shows_the_answer_and_each_chart_with_names_as_text(result):
    page = result._repr_html_()
    pictures = [base64.b64decode(each).decode() for each in re.findall(r'base64,([^"]+)', page)]
    assert MARKUP in result["answer"]
    assert html.escape(result["answer"]) in page
    assert "<b>" not in page
    assert pictures == [result.chart(name).svg for name in result.charts]
    assert result.chart().title in texts(pictures[0])


def test_both_kinds_of_result_show_and_save_the_same(local, served, tmp_path):
    assert (repr(local), local.tables) == (repr(served), served.tables)
    assert local._repr_html_() == served._repr_html_()
    ours, theirs = (
        {file.name: file.read_bytes() for file in each.save(tmp_path / name / "new").iterdir()}
        for name, each in {"local": local, "served": served}.items()
    )
    assert MARKUP in html.unescape(ours.pop("report.html").decode())
    assert b"Finished" in theirs.pop("report.html")
    assert json.loads(ours.pop("result.json")) == json.loads(theirs.pop("result.json")) == local
    assert len(ours.pop(".bluecrab-files")) == len(theirs.pop(".bluecrab-files"))
    assert ours == theirs
    assert ours[f"{local.charts[0]}.png"].startswith(b"\x89PNG")
    summary = pd.read_excel(io.BytesIO(ours["tables.xlsx"]), "summary", engine="openpyxl")
    pd.testing.assert_frame_equal(summary, local.frame("summary"), check_dtype=False)


def test_a_files_name_gets_one_file_and_not_a_folder(result, tmp_path):
    assert json.loads(result.save(tmp_path / "new/mine.json").read_bytes()) == result
    assert MARKUP in html.unescape(result.save(tmp_path / "mine.html").read_text("utf-8"))
    summary = pd.read_excel(result.save(tmp_path / "MINE.XLSX"), "summary", engine="openpyxl")
    assert MARKUP in set(summary.scenario)
    with pytest.raises((bluecrab.BluecrabError, bluecrab_client.BluecrabError), match="a folder"):
        result.save(tmp_path / "mine.csv")
    assert {each.name for each in tmp_path.iterdir()} == {"new", "mine.html", "MINE.XLSX"}


def test_a_chart_that_it_lacks_or_cannot_write_is_refused(result, tmp_path):
    errors = bluecrab.BluecrabError, bluecrab_client.BluecrabError
    with pytest.raises(errors, match=result.charts[0]):
        result.chart("none")
    with pytest.raises(errors, match=r"\.png, \.svg"):
        result.chart().save(tmp_path / "chart.jpg")


def test_a_chart_makes_its_folder(result, tmp_path):
    assert json.loads(result.chart().save(tmp_path / "new/a.json").read_bytes())


def test_a_path_stands_for_its_file(service, monkeypatch):
    result = bluecrab.run("assessment", {"survey": SURVEY, "seed": 1})
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(SURVEY.parent))
    with bluecrab_client.Client(service.url, service.key) as client:
        assert client.run("assessment", {"survey": Path("~", SURVEY.name), "seed": 1}) == result


@pytest.mark.parametrize(
    ("model", "body", "words"),
    [
        ("assessment", "request.yaml", "a dict of fields"),
        ("assessment", pd.DataFrame({"year": [2020]}), "a dict of fields"),
        ("assessment", {"survey": str(SURVEY)}, "give a pathlib.Path"),
        ("assessment", {"survey": {"file": str(SURVEY)}}, "not a known field.*pathlib.Path"),
        ("season-outlook", {"landings": "landings.csv"}, "give a pathlib.Path"),
        ("assessment", {"seed": "one"}, r"or null\.$"),
        ("assessment", {"survey": pd.DataFrame({"year": [2020]})}, "^The survey data frame: "),
        ({"seed": 1}, None, "the name of a model"),
    ],
)
def test_a_slip_with_the_client_is_told_its_remedy(service, model, body, words):
    with (
        bluecrab_client.Client(service.url, service.key) as client,
        pytest.raises(bluecrab_client.BluecrabError, match=words),
    ):
        client.submit(model, body)


def test_a_generator_stands_for_a_list_with_or_without_a_service(service, local):
    def request():
        return REQUEST | {"scenarios": (each for each in REQUEST["scenarios"])}

    with bluecrab_client.Client(service.url, service.key) as client:
        assert client.run("population", request()) == bluecrab.run("population", request()) == local


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ("request.yaml", "a dict of fields"),
        (pd.DataFrame({"year": [2020]}), "a dict of fields"),
        ({"survey": {"dataset": "a" * 32}}, 'survey.dataset .* replaced by "file"'),
        ({"survey": pd.DataFrame({"juveniles_millions": [195]}, [2001])}, "index has no name"),
        ({"survey": pd.DataFrame({"year": [2001], "juveniles_millions": [-4]}, [7])}, r"000\.$"),
        ({"survey": {"rows": pd.DataFrame({"year": [2020]})}}, "rows .* goes where a file would"),
    ],
)
def test_a_slip_in_a_notebook_is_told_its_remedy(body, words):
    with pytest.raises(bluecrab.BluecrabError, match=words):
        bluecrab.run("assessment", body)


def test_a_request_with_no_model_is_told_its_remedy():
    with pytest.raises(bluecrab.InvalidRequest, match="the name of a model"):
        bluecrab.run({"seed": 1})


def test_a_pickle_holds_no_key_and_still_shows_its_answer(service, served):
    kept = pickle.dumps(served)
    assert service.key.encode() not in kept
    assert "The charts cannot be shown" in pickle.loads(kept)._repr_html_()


@pytest.mark.slow
def test_frames_and_a_fit_give_what_their_files_give_with_or_without_a_service(service):
    fit = bluecrab.Result(stored_result(slice(5, 8)))
    survey = pd.read_csv(SURVEY, skiprows=2, index_col="Year")
    days = pd.date_range("2020-01-01", "2020-12-31")
    water = pd.Series(60 - 20 * abs(days.day_of_year - 200) / 200 + 10.125, days, name="water")
    request = {"seed": 1, "replicates": 3, "fit": fit, "survey": survey}
    request["temperature"] = {"file": water, "unit": "F", "warming_c": 1}
    result = bluecrab.run("season-outlook", request)
    with bluecrab_client.Client(service.url, service.key) as client:
        assert client.run("season-outlook", request) == result
        assert client.upload(SURVEY, "survey").id in result["provenance"]["datasets"]
        with pytest.raises(bluecrab_client.BluecrabError, match="seed takes no data frame"):
            client.submit("season-outlook", {"seed": survey})
    assert {each["kind"] for each in result["provenance"]["files"]} == {
        "fit",
        "survey",
        "temperature",
    }
    assert bluecrab.run("season-outlook", request | {"fit": {}})["outlook"] != result["outlook"]


@pytest.mark.parametrize(
    ("field", "words"), [("fit", "a result of population"), ("survey", 'is "a result"')]
)
def test_a_result_in_the_wrong_place_is_refused(local, field, words):
    with pytest.raises(bluecrab.BluecrabError, match=words):
        bluecrab.run("season-outlook", {field: local})


def test_the_models_are_listed_briefly_and_their_examples_can_be_edited():
    models = bluecrab.list_models()
    assert [each["name"] for each in models] == list(MODELS)
    assert len(repr(models).splitlines()) == len(MODELS)
    assert models["assessment"] == models[list(MODELS).index("assessment")]
    models[0]["examples"][0]["request"]["mine"] = 1
    assert "mine" not in bluecrab.list_models()[0]["examples"][0]["request"]
