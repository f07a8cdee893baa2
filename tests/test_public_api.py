import json
import subprocess
import sys

import pytest

import bluecrab


def test_the_public_names_are_these_and_no_more():
    assert set(bluecrab.__all__) == {
        "BluecrabError",
        "Chart",
        "FileTooLarge",
        "InvalidRequest",
        "Result",
        "UnreadableFile",
        "__version__",
        "list_models",
        "run",
    }
    assert all(hasattr(bluecrab, name) for name in bluecrab.__all__)


@pytest.mark.parametrize(
    ("module", "also_absent"), [("bluecrab", set()), ("service.cli", {"pydantic", "rich"})]
)
def test_importing_loads_nothing_heavy(module, also_absent):
    code = f"import sys, {module}; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not set(loaded) & ({"numpy", "numba", "scipy", "sqlalchemy", "fastapi"} | also_absent)


def test_run_gives_plain_json_that_can_be_repeated():
    result = bluecrab.run("population", {"males": 50, "females": 50, "years": 1, "replicates": 2})
    assert json.loads(json.dumps(result)) == result
    assert bluecrab.run("population", result["provenance"]["request"]) == result


def test_a_bad_request_raises_with_its_fields():
    with pytest.raises(bluecrab.InvalidRequest) as raised:
        bluecrab.run("population", {"years": -1})
    assert [(error.field, error.value) for error in raised.value.errors] == [("years", -1)]
