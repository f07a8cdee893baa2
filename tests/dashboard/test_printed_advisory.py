"""The advisory of five options with trip records and pasted landings, as Chromium prints it."""

import random
import re

import pytest

import bluecrab
from bluecrab.advice.outlook import SEASON_OUTLOOK
from bluecrab.export import report
from tests.support.stocks import made_up_fit

pytestmark = pytest.mark.slow

FEMALES = {"sex": "female"}
AIM = {"quantity": "female_catch_lb", "change_percent": -10, "each_fleet": True}
OPTIONS = [
    {"name": "20% lower bushel limits", "changes": [{"bushel_limit_multiplier": 0.8}]},
    {"name": "higher limits for females", "changes": [FEMALES | {"bushel_limit_multiplier": 1.1}]},
    {
        "name": "females · closing date to cut the catch of females by 10% in each fleet",
        "changes": [FEMALES],
        "solve": AIM | {"vary": "close_early_days"},
    },
    {"name": "males · minimum 5.5 in", "changes": [{"sex": "male", "min_width_mm": 139.7}]},
    {
        "name": "a quota, and a week closed",
        "changes": [{"quota_lb": 2e7}, {"closed_from": "10-01", "closed_to": "10-07"}],
    },
]


def trips(fleets):
    draw = random.Random(1).lognormvariate
    return "date,fleet,sex,bushels,limit\n" + "".join(
        f"2025-{month:02}-{day:02},{fleet},{sex},{min(month + 9, draw(2.2, 0.7)):.1f},{month + 9}\n"
        for fleet in fleets
        for sex in ("female", "male")
        for month in range(4, 12)
        for day in range(1, 29)
    )


@pytest.fixture(scope="module", params=["Maryland Virginia Potomac", "pots"])
def advisory(request, browser, tmp_path_factory):
    fleets, folder = request.param.split(), tmp_path_factory.mktemp("advisory")
    (folder / "trips.csv").write_text(trips(fleets))
    landed = [f"2026,{month},{fleets[0]},{month}00000\n" for month in (4, 5, 6)]
    (folder / "Pasted landings").write_text("year,month,fleet,pounds\n" + "".join(landed))
    asked = {"options": OPTIONS, "replicates": 6, "seed": 1}
    asked["trips"] = {"file": str(folder / "trips.csv")}
    asked["landings"] = {"file": str(folder / "Pasted landings")}
    if fleets == ["pots"]:
        asked["fit"] = made_up_fit()
    with browser.new_page() as page:
        page.html = report.to_html(SEASON_OUTLOOK, bluecrab.run("season-outlook", asked))
        page.fleets = fleets
        yield page


@pytest.fixture
def page(advisory):
    advisory.set_content(advisory.html)
    return advisory


def test_the_boards_part_fits_on_three_pages_with_a_line_to_a_fleet(page):
    assert "censored lognormal" in page.locator("#annex").inner_text()
    page.locator("#annex, #provenance, #more").evaluate_all("all => all.map((x) => x.remove())")
    assert len(re.findall(rb"/Type /Page\b", page.pdf(format="Letter"))) <= 3
    assert "lognormal" not in page.inner_text("main")
    limits = page.locator("#costs table").first.locator("tbody").first
    assert limits.locator("tr").count() == len(page.fleets)
    assert re.search(r"\d%$", limits.inner_text().strip())  # of the trips that reach the limit


def test_it_says_which_landings_were_pasted(page):
    assert (
        f"Landings: Pasted from a spreadsheet.\n{page.fleets[0]}: 1,500,000 lb of all crabs in "
        "April to June"
    ) in page.inner_text("#data")


def test_the_months_are_the_open_ones_and_no_page_break_parts_a_row_from_its_option(page):
    page.locator("#more summary").click()
    months = page.locator("#more table").first
    assert "1\xa0Sep to 30\xa0Sep" in months.inner_text()
    assert "Jan" not in months.inner_text()
    page.emulate_media(media="print")
    blocks = page.locator(".grouped tbody, .calendar").evaluate_all(
        """all => all.map((x) => [x.querySelector("th, h3").textContent.length > 0,
            getComputedStyle(x).breakInside, x.offsetHeight < 700])"""
    )
    page.emulate_media(media="screen")
    assert {tuple(each) for each in blocks} == {(True, "avoid", True)}
