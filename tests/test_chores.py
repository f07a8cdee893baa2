"""The commands behind `make bench`, `make coverage` and `make reproduce`."""

from pathlib import Path

import pytest

pytest.importorskip("resource", reason="the benchmarks measure memory in a way that Windows lacks")

from benchmarks import __main__ as bench
from benchmarks.figure import Figure
from verification.coverage import __main__ as coverage
from verification.reproduce import __main__ as reproduce


@pytest.mark.parametrize(
    ("command", "function"), [(bench, "measure"), (coverage, "measure"), (reproduce, "compare")]
)
def test_a_command_lists_every_module_of_its_folder(command, function):
    files = Path(command.__file__).parent.glob("*.py")
    expected = {each for each in files if f"\ndef {function}(" in each.read_text(encoding="utf-8")}
    assert {Path(module.__file__) for module in command.MODULES} == expected


def test_an_unknown_name_is_refused_with_the_choices():
    with pytest.raises(SystemExit, match=r"no rain\. Choose from: .*rains"):
        reproduce.main(["rain"])


def test_a_benchmark_speaks_of_its_bounds_only_when_it_is_checked(monkeypatch, capsys):
    figures = [Figure("slow", 3, "s", at_most=2), Figure("quick", 3, "×", at_least=2)]
    monkeypatch.setattr(bench.cohorts, "measure", lambda: figures)
    bench.main(["cohorts"])
    assert capsys.readouterr().out.endswith("| slow | 3 s |\n| quick | 3 × |\n")
    with pytest.raises(SystemExit, match=r"^slow is 3 s, and should be at most 2\.$"):
        bench.main(["cohorts", "--check"])
