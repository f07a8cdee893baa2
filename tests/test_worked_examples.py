"""The manual's worked examples print what their pages show."""

import re

import pytest

from tests.support.manual import blocks

pytestmark = pytest.mark.slow

NUMBER = r"[-+]?\d+(?:\.\d+)?"


@pytest.mark.parametrize("page", ["docs/this-season.md", "docs/over-decades.md"])
def test_each_example_prints_what_the_page_shows(page, capsys):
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
