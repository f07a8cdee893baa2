import base64
import hashlib
import re
from html.parser import HTMLParser

import pytest

from bluecrab import execution, report
from bluecrab.catalogue import MODELS
from bluecrab.report.tables import headline_tables, rounded
from tests.support.pictures import AWKWARD, texts
from tests.support.probe import PROBE


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.words = [], []
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        self.tags.append((tag, dict(attrs)))

    def handle_data(self, data):
        self.words.append(data.strip())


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


def test_a_result_with_no_charts_has_a_report_that_gives_the_settings_and_counts_what_is_cut():
    result = execution.run(PROBE, {"pieces": 21}).model_dump(mode="json")
    page = Page(report.to_html(PROBE, result))
    assert "img" not in dict(page.tags)
    assert page.words[page.words.index("pieces") + 1] == ": 21"
    assert "draws.csv has 3 more rows." in page.words


def test_managements_report_leads_with_the_whole_run():
    rows = [{"procedure": "closed", "period": period} for period in ("all", "short", "long")]
    [table] = headline_tables(MODELS["management"], {"tradeoffs": rows})
    assert (table.rows, table.left_out) == ([["closed", "all"]], "tradeoffs.csv has 2 more rows.")


def test_a_table_has_units_and_percentages_and_years_as_years():
    row = {"year": 2021, "adult_females_millions": 138.449, "low": 67.96, "high": None}
    row |= {"quantity": "count", "probability_below_threshold": 0.0712}
    [table] = headline_tables(MODELS["assessment"], {"status": [row]})
    assert [(each.title, each.unit) for each in table.headings][1:3] == [
        ("Adult females", "millions"),
        ("Low", "millions"),
    ]
    assert table.rows == [["2021", "138", "68.0", "count", "7.1"]]


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (0, "0"),
        (-0.012345, "−0.0123"),
        (99.96, "100"),
        (741_408.3, "741,408"),
        (999_999.9, "1.00\xa0million"),
        (2.054e9, "2.05\xa0billion"),
        (2.467e-7, "2.47e−7"),
        (3e300, "3.00e300"),
    ],
)
def test_numbers_are_rounded_for_reading(value, text):
    assert rounded(value) == text
