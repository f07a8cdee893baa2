"""The manual's links lead somewhere, and its quick examples run as they are printed."""

import json
import re
import subprocess
import sys

import pytest

from bluecrab.catalogue import MODELS
from bluecrab.execution.validation import validate
from tests.support.manual import PAGES, blocks
from tests.support.processes import ROOT, Deployment


@pytest.fixture(scope="module")
def service(tmp_path_factory):
    with Deployment(tmp_path_factory.mktemp("manual"), workers=1) as running:
        yield running


@pytest.mark.parametrize("page", PAGES)
def test_every_link_leads_to_a_file_and_its_heading(page):
    for file, anchor in re.findall(
        r"\]\((?!https?:)([^)#]*)#?([^)]*)", (ROOT / page).read_text("utf-8")
    ):
        target = (ROOT / page).parent / file if file else ROOT / page
        assert target.exists()
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.MULTILINE)
            assert anchor in [each.lower().replace(" ", "-") for each in headings]


@pytest.mark.parametrize("model", MODELS.values(), ids=MODELS)
def test_each_model_has_a_page_whose_requests_are_valid(model):
    requests = blocks(f"docs/models/{model.name}.md", "json")
    assert requests
    for request in requests:
        validate(model.request, json.loads(request))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("page", "language", "index", "words"),
    [
        ("README.md", "sh", 1, "males x2,catch_males,"),
        ("README.md", "python", 0, "two weeks later"),
        ("docs/api.md", "sh", 0, "no fishing,catch_males,"),
        ("docs/client.md", "python", 1, "adult_females_millions"),
        ("docs/client.md", "python", 0, "million"),
        ("docs/recipes.md", "sh", 0, "year,adult_females_millions"),
    ],
)
def test_an_example_can_be_pasted(service, page, language, index, words):
    if language == "sh" and sys.platform == "win32":
        pytest.skip("the example is for bash, which Windows lacks")
    code = blocks(page, language, service.url)[index]
    command = ["bash", "-ec", code] if language == "sh" else [sys.executable, "-c", code]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, timeout=300)
    assert words in done.stdout, done.stderr
