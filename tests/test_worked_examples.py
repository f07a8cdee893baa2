"""The manual's worked examples print what their pages show."""

import json
import re
import shutil
import subprocess
import sys

import pytest

from tests.support.manual import blocks
from tests.support.processes import ROOT

pytestmark = pytest.mark.slow

NUMBER = r"[-+]?\d+(?:\.\d+)?"


@pytest.mark.parametrize(
    "page", ["docs/this-season.md", "docs/over-decades.md", "docs/rebuilding.md"]
)
def test_each_example_prints_what_the_page_shows(page, capsys, monkeypatch):
    monkeypatch.chdir(ROOT)
    names = {}
    for code, shown in zip(blocks(page, "python"), blocks(page, "text"), strict=True):
        exec(code, names)
        printed = capsys.readouterr().out
        assert re.sub(NUMBER, "#", printed).split() == re.sub(NUMBER, "#", shown).split()
        # Another processor may round a last digit the other way.
        for ours, theirs in zip(
            *(re.findall(NUMBER, each) for each in (printed, shown)), strict=True
        ):
            last_digit = 10.0 ** -len(theirs.partition(".")[2])
            assert float(ours) == pytest.approx(float(theirs), abs=1.01 * last_digit), printed


@pytest.mark.skipif(sys.platform == "win32", reason="the commands are for bash")
def test_a_new_user_gets_from_indices_and_landings_to_a_closing_date(tmp_path):
    shutil.copytree(ROOT / "examples", tmp_path / "examples")
    commands = "\n".join(blocks("docs/your-own-stock.md", "sh"))
    script = f'bluecrab() {{ "{sys.executable}" -m bluecrab "$@"; }}\n{commands}'
    done = subprocess.run(["bash", "-ec", script], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    outlook = json.loads((tmp_path / "my-stock/outlook/result.json").read_bytes())
    [solution] = outlook["solutions"]
    assert solution["reached_percent"] == pytest.approx(-25, abs=1)
    assert "08-01" < solution["day"] < "11-01"
