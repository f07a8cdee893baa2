"""Under one engine version, a seeded request always gives the same tables."""

import shutil

import pytest

import bluecrab
from bluecrab.catalogue import MODELS
from bluecrab.version import ENGINE_VERSION
from tests.stability import seeded


@pytest.mark.parametrize(
    "model",
    [pytest.param(x, marks=pytest.mark.slow) if x == "fit-review" else x for x in MODELS],
)
def test_a_seeded_request_gives_the_figures_that_are_kept(model):
    command = f"run `python -m tests.stability.seeded {model}`"
    assert (seeded.FOLDER / f"{model}.yaml").exists(), f"No figures are kept: {command}"
    kept = seeded.read(model)
    assert kept["figures"]
    assert int(kept["engine_version"]) <= int(ENGINE_VERSION)
    today = seeded.figures(bluecrab.run(model, kept["request"]))
    advice = f"If that is meant, see that ENGINE_VERSION is above the last release's, and {command}"
    assert seeded.moved(kept["figures"], today) == [], advice


def test_figures_can_be_rewritten_only_under_an_unreleased_version(tmp_path):
    file = tmp_path / "cohorts.yaml"
    shutil.copy(seeded.FOLDER / file.name, file)
    edited = file.read_text("utf-8") + "  a_lost_figure: 1.0\n"
    file.write_text(edited)
    released = seeded.released_engine_version()

    with pytest.raises(SystemExit, match="raise ENGINE_VERSION"):
        seeded.rewrite("cohorts", str(released), tmp_path)
    assert file.read_text("utf-8") == edited

    seeded.rewrite("cohorts", str(released + 1), tmp_path)
    rewritten = seeded.read("cohorts", tmp_path)
    assert rewritten["engine_version"] == str(released + 1)
    assert "a_lost_figure" not in rewritten["figures"]
