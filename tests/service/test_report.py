import base64
import hashlib
import re

import pytest

from tests.support.pages import Page
from tests.support.pictures import AWKWARD, texts


@pytest.fixture(scope="module")
def reply(science):
    return science.http.get(science.job["links"]["report"])


def test_the_answer_and_one_chart_lead_and_the_provenance_ends(science, reply):
    page, result = Page(reply.text), science.result(science.job["id"])
    parts = (
        each.get("id", tag) for tag, each in page.tags if "id" in each or tag in ("img", "table")
    )
    order = "answer img (table )+img img assumptions (warnings )?provenance"
    assert re.fullmatch(order, " ".join(parts))
    seed = str(result["provenance"]["seed"])
    said = [result["answer"], *result["assumptions"], *result["warnings"], science.job["id"], seed]
    assert set(said) <= set(page.words)


def test_users_text_stays_text(reply):
    page = Page(reply.text)
    assert set(AWKWARD[:2]) <= set(page.words)
    assert f"Growth curve: {AWKWARD[0]}" in page.words
    assert "script" not in dict(page.tags)


def test_it_needs_nothing_else_and_its_policy_allows_nothing_else(reply):
    page, policy = Page(reply.text), reply.headers["content-security-policy"]
    assert {"http-equiv": "Content-Security-Policy", "content": policy} in [a for _, a in page.tags]
    style = re.search("<style>(.*)</style>", reply.text, re.DOTALL)[1]
    digest = base64.b64encode(hashlib.sha256(style.encode()).digest()).decode()
    assert policy.startswith(f"default-src 'none'; img-src data:; style-src 'sha256-{digest}';")
    for tag, attributes in page.tags:
        assert attributes.get("href", "#").startswith("#")
        if tag == "img":
            svg = base64.b64decode(attributes["src"].removeprefix("data:image/svg+xml;base64,"))
            assert attributes["alt"].partition(". ")[0] in texts(svg)
