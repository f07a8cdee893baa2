"""Saving loses no file, on the command line, in Python or through the client."""

import json
import os
import shutil
import subprocess
import sys

import openpyxl
import pytest

import bluecrab
import bluecrab_client
from bluecrab.portable import saving
from tests.support.processes import BLUECRAB, ROOT, environment
from tests.support.stocks import stored_result

REFUSED = bluecrab.BluecrabError, bluecrab_client.BluecrabError
SURVEY = ROOT / "examples/made-up-survey.csv"
LIST = ".bluecrab-files"


@pytest.fixture(scope="module")
def client(service):
    with bluecrab_client.Client(service.url, service.key) as client:
        yield client


@pytest.fixture(scope="module", params=["local", "served"])
def run(request):
    return bluecrab.run if request.param == "local" else request.getfixturevalue("client").run


@pytest.fixture(scope="module")
def first(run):
    return run("stage-sweep", {"seed": 1})


@pytest.fixture(scope="module")
def second(run):
    return run("stage-dynamics", {"years": 1, "seed": 1})


@pytest.fixture(scope="module")
def saved(first, tmp_path_factory):
    return first.save(tmp_path_factory.mktemp("saved"))


@pytest.fixture
def folder(saved, tmp_path):
    return shutil.copytree(saved, tmp_path / "out")


def contents(folder):
    return {file.name: file.read_bytes() for file in folder.iterdir()}


def assert_refused(save, place, words):
    folder = place if place.is_dir() else place.parent
    before = contents(folder)
    with pytest.raises(REFUSED, match=words) as raised:
        save(place)
    assert contents(folder) == before
    return str(raised.value)


def as_release_0_2_left_it(folder):
    """It wrote no list, and no mark in a PNG."""
    (folder / LIST).unlink()
    for png in folder.glob("*.png"):
        content = png.read_bytes()
        png.write_bytes(content[:33] + content[content.index(b"bluecrab") + 12 :])


def test_the_client_saves_by_the_same_file_and_yet_needs_no_bluecrab():
    code = "import sys; sys.modules['bluecrab'] = None; import bluecrab_client"
    subprocess.run([sys.executable, "-c", code], cwd=ROOT / "client", check=True)
    assert (ROOT / "client/bluecrab_client/_portable/saving.py").samefile(saving.__file__)


@pytest.mark.parametrize("is_old", [False, True])
def test_a_second_result_leaves_only_itself_and_the_users_files(second, folder, tmp_path, is_old):
    if is_old:
        as_release_0_2_left_it(folder)
    own = {"notes.csv": b"a\n1\n", "map.png": b"\x89PNG", "map.vl.json": b"{}"}
    for name, content in own.items():
        (folder / name).write_bytes(content)
    assert contents(second.save(folder)) == contents(second.save(tmp_path / "new")) | own


@pytest.mark.parametrize("is_old", [False, True])
def test_no_file_of_the_users_is_replaced_whatever_its_name(first, folder, is_old):
    if is_old:
        as_release_0_2_left_it(folder)
    names = contents(folder).keys() - {LIST}
    for name in names:
        (folder / name).write_text("year,crabs\n2020,1\n")
    said = assert_refused(first.save, folder, "Nothing was saved")
    assert all(name in said for name in names)


def test_a_file_that_was_edited_is_neither_replaced_nor_removed(first, second, folder):
    with (folder / "bifurcation.svg").open("a") as chart:
        chart.write("<!-- my notes -->")
    assert_refused(first.save, folder, "bifurcation.svg has been changed")
    second.save(folder)
    assert [file.name for file in folder.glob("bifurcation.*")] == ["bifurcation.svg"]


@pytest.mark.parametrize("name", ["a.json", "a.html", "a.xlsx", "c.png", "c.svg", "c.json"])
def test_one_file_replaces_only_an_earlier_results(first, second, tmp_path, name):
    old, new = (each.chart() if name[0] == "c" else each for each in (first, second))
    (file := tmp_path / name).touch()
    assert old.save(file).read_bytes() != new.save(file).read_bytes()
    if name == "a.xlsx":
        openpyxl.load_workbook(file).save(file)
    else:
        file.write_text('{"provenance": "my own"}')
    assert_refused(new.save, file, name)


def test_one_file_of_a_folder_can_be_replaced_and_then_the_rest(first, second, folder):
    second.save(folder / "result.json")
    assert json.loads((first.save(folder) / "result.json").read_bytes()) == first


def test_only_a_fit_replaces_a_fit(second, tmp_path):
    provenance = {"provenance": {"model": "bay-fit", "engine_version": "2"}}
    (file := tmp_path / "result.json").write_text(json.dumps(stored_result(slice(2))))
    for save, place in (second.save, tmp_path), (second.save, file), (second.chart().save, file):
        assert_refused(save, place, "is a fit")
    assert json.loads(bluecrab.Result(provenance).save(file).read_bytes()) == provenance


@pytest.mark.skipif(sys.platform == "win32", reason="a link needs a privilege on Windows")
@pytest.mark.parametrize("link", [os.symlink, os.link])
def test_an_earlier_results_table_is_kept_while_it_is_an_input(run, tmp_path, link):
    folder = saving.save_folder(tmp_path / "out", {"status.csv": SURVEY.read_bytes()}, "any", [])
    link(folder / "status.csv", other_name := tmp_path / "winters.csv")
    result = run("assessment", {"survey": other_name, "skill_years": 0, "retrospective_years": 0})
    assert_refused(result.save, folder, "status.csv is an input")


def test_an_input_is_not_cleared_away_with_the_earlier_result(tmp_path):
    saving.save_folder(tmp_path, {"a.csv": b"1", "b.csv": b"2"}, "any", [])
    for inputs in [tmp_path / "a.csv"], []:
        saving.save_folder(tmp_path, {"c.csv": b"3"}, "any", inputs)
        assert contents(tmp_path).keys() == {"a.csv", "c.csv", LIST}


def test_the_command_refuses_to_write_over_what_it_reads(tmp_path):
    shutil.copy(SURVEY, tmp_path / "survey.csv")
    (tmp_path / "result.json").write_text(json.dumps(stored_result(slice(2))))
    request = {"survey": {"file": "survey.csv"}, "fit": {"file": f"../{tmp_path.name}/result.json"}}
    (tmp_path / "may.json").write_text(json.dumps(request))
    before = contents(tmp_path)
    command = [*BLUECRAB, "run", "season-outlook", "may.json", "--out", "."]
    done = subprocess.run(command, cwd=tmp_path, env=environment(), capture_output=True, text=True)
    assert (done.returncode, done.stdout, contents(tmp_path)) == (1, "", before)
    assert "result.json is an input of this run. survey.csv is an input" in done.stderr


def test_the_command_takes_a_tilde_for_the_home_folder(tmp_path):
    (home := tmp_path / "home").mkdir()
    env = environment() | {"HOME": str(home), "USERPROFILE": str(home)}
    command = [*BLUECRAB, "run", "stage-sweep", "--out=~/out"]
    subprocess.run(command, cwd=tmp_path, env=env, capture_output=True, check=True)
    assert (home / "out/result.json").exists()
    assert list(tmp_path.iterdir()) == [home]
