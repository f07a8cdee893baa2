"""The outlook of a stock that has no winter count, no prices and no reference points."""

import datetime
import json
import re

import pytest

from bluecrab.advice.outlook import SEASON_OUTLOOK
from bluecrab.export.charts.pictures import draw
from bluecrab.readers.fit import read_fit
from tests.advice.outlook.runs import option, run
from tests.support.bay import find, one, refusal
from tests.support.pages import without_charts
from tests.support.stocks import MADE_UP, made_up_fit

FLEET = MADE_UP["stock"]["baseline"]["rules"][0]["fleet"]
FEMALES = {"sex": "female"}
A_QUARTER = {"vary": "close_early_days", "quantity": "female_catch_lb", "change_percent": -25}
NETS = {"name": "nets", "opens": "12-01", "closes": "01-31", "quota_lb": 1e5}
SANCTUARY = {"sanctuary_from": "05-01", "sanctuary_to": "08-31", "sanctuary_share": 0.5}
OPTIONS = [
    option("close early", FEMALES, solve=A_QUARTER),
    option("quota", FEMALES | {"quota_lb": 2e5}),
    option("limits", {"bushel_limit_multiplier": 0.5}),
    option("sanctuary", SANCTUARY),
    option("nets", fisheries=[NETS]),
]


def on(fit=None):
    dataset = read_fit(json.dumps(fit or made_up_fit()).encode())
    return {"datasets": {dataset.id: dataset}, "fit": {"dataset": dataset.id}}


def outlook(fit=None, **request):
    return run(**{"options": [], "replicates": 40, **on(fit), **request})


@pytest.fixture(scope="module")
def result():
    return outlook(options=OPTIONS, include_savings=True)


def test_it_starts_from_the_fits_mature_females_and_has_no_survey(result):
    fitted = [x for x in made_up_fit()["estimates"] if x["quantity"] == "mature_females_millions"]
    ours = {row.year: row.adult_females_millions for row in result.estimates}
    for row in fitted[-5:]:
        assert row["low"] < ours[row["year"]] < row["high"]
    assert max(ours) == result.year
    assert f"On 1 January {result.year}, {MADE_UP['stock']['name']} had about" in result.answer
    assert "Next winter's mature females are" in result.answer
    assert (result.survey, [row.model for row in result.forecasts]) == ([], ["bay"])
    assert {row.quantity for row in result.scorecard} >= {"index", "catch_lb"}


def test_next_winters_figure_has_no_surveys_error():
    row = outlook(replicates=1).outlook[0]
    assert row.low == row.adult_females_millions == row.high


def test_every_measure_acts(result):
    for name in ("close early", "quota", "limits", "sanctuary"):
        row = one(result.summary, option=name)
        assert row.female_catch_change_percent < 0 < row.females_change_percent
    assert one(result.quotas, option="quota").catch_lb == pytest.approx(2e5, rel=0.01)
    assert one(result.quotas, option="nets").catch_lb == pytest.approx(1e5, rel=0.01)
    assert one(result.summary, option="nets").next_year_eggs_change_percent < 0
    assert any(row.lb_per_female for row in result.savings)
    killed = outlook(losses=[{"share_killed": 0.5, "from": "12-01"}]).summary[0]
    usual = result.summary[0].adult_females_millions
    assert killed.adult_females_millions == pytest.approx(usual / 2, rel=0.05)


def test_the_answer_gives_the_closing_date_that_cuts_the_female_catch_by_a_quarter(result):
    [solution] = result.solutions
    last = datetime.date.fromisoformat(f"{result.year}-{solution.day}")
    assert f"needs a last day of {last.day} {last:%B}" in result.answer
    days = (last, last + datetime.timedelta(1))
    by_date = outlook(options=[option(str(x), FEMALES | {"closes": f"{x:%m-%d}"}) for x in days])
    enough, too_late = (row.female_catch_change_percent for row in by_date.summary[1:])
    assert enough <= -25 < too_late


def test_nothing_is_borrowed_from_another_stock(result):
    stored = result.model_dump(mode="json")
    tables = [rows for rows in stored.values() if isinstance(rows, list)]
    cells = [pair for rows in tables for x in rows if isinstance(x, dict) for pair in x.items()]
    borrowed = "dollars|value_|threshold|target|trigger|overfishing|probability_(low|high)"
    assert {x for name, x in [*cells, *stored.items()] if re.search(borrowed, name)} == {None}
    charts = draw(SEASON_OUTLOOK.charts, stored)
    assert set(charts) == {
        "tradeoff",
        "females",
        "changes",
        "fleets",
        "savings",
        "survey",
        "months",
    }
    text = without_charts("season-outlook", stored).text
    assert "mature females" in text
    assert not re.findall(r"Bay|Chesapeake|Maryland|Virginia|dredge|\$|None(?! were)|\bnan\b", text)


@pytest.mark.parametrize(
    ("point", "value", "column"),
    [
        ("threshold_females_millions", 1e5, "probability_below_threshold"),
        ("target_females_millions", 1e-3, "probability_above_target"),
        ("threshold_exploitation", 1e-6, "probability_overfishing"),
        ("trigger_male_exploitation", 1e-6, "probability_above_male_trigger"),
    ],
)
def test_each_reference_point_is_judged_on_its_own(point, value, column):
    stored = outlook(reference_points={point: value}, replicates=4).model_dump(mode="json")
    chances = {name: x for name, x in stored["outlook"][0].items() if "probability" in name}
    del chances["probability_low"], chances["probability_high"]
    assert {name: x for name, x in chances.items() if x is not None} == {column: 1}
    text = without_charts("season-outlook", stored).text
    assert ("depleted" in text) == (point == "threshold_females_millions")


def test_one_price_gives_dollars_and_a_month_that_is_opened_takes_its_neighbours():
    rules = MADE_UP["stock"]["baseline"]["rules"]
    summer = {"rules": [rule | {"opens": "06-01", "closes": "07-31"} for rule in rules]}
    prices = [{"month": 6, "dollars_per_lb": 1}, {"month": 7, "dollars_per_lb": 2}]
    longer = [option("longer", {"closes": "08-31"})]
    result = outlook(baseline=summer, prices=prices, options=longer, replicates=2)
    rows = find(result.catch_by_month, option="longer", month=8)
    assert sum(x.value_dollars for x in rows) == pytest.approx(2 * sum(x.catch_lb for x in rows))
    assert rows[0].catch_lb > 0


def test_an_exploitation_is_reached_and_says_what_it_is_of(result):
    rate = result.female_exploitation_reached / 2
    halved = outlook(female_exploitation=rate)
    assert halved.female_exploitation_reached == pytest.approx(rate, rel=0.001)
    assert "% of females" in halved.answer
    assert "takes" not in result.answer


def test_good_landings_are_evidence_of_more_crabs(result):
    months = [x for x in find(result.catch_by_month, option="baseline") if x.month <= 8]
    rows = [{"fleet": x.fleet, "sex": x.sex, "month": x.month} for x in months]
    poor, usual, good = (
        outlook(
            landings=[
                row | {"catch_lb": x.catch_lb * k} for row, x in zip(rows, months, strict=True)
            ]
        )
        .summary[0]
        .adult_females_millions
        for k in (0.6, 1, 1.6)
    )
    assert poor < usual < good
    # The mean catch is above the median, so landing it is slightly good news.
    assert 0.95 < usual / result.summary[0].adult_females_millions < 1.3


def test_a_fit_that_is_unsettled_or_has_no_scale_says_so_first(result):
    fit = made_up_fit()
    assert outlook(fit | {"is_settled": False}).answer.startswith("The fit has not settled")
    scaling = ("size_share", "total_mortality")
    rows = [row for row in fit["carried"]["rows"] if row[1] not in scaling]
    unscaled = outlook(fit | {"carried": fit["carried"] | {"rows": rows}}, replicates=2)
    assert unscaled.answer.startswith("The stock's scale rests on the priors")
    assert result.answer.startswith("On 1 January")


IN_DOLLARS = option("a", FEMALES, solve=A_QUARTER | {"quantity": "value_dollars"})


@pytest.mark.parametrize(
    ("request_", "field", "words"),
    [
        ({"options": [IN_DOLLARS]}, "options[0].solve.quantity", "unless you give prices"),
        ({"prices": [{"month": 7, "dollars_per_lb": 1}]}, "prices", f"males of {FLEET} in"),
        ({"prices": [{"sex": "male", "dollars_per_lb": 1}]}, "prices", "the females of"),
        ({"baseline": "chesapeake-2025"}, "baseline", "left out"),
        ({"options": [option("a", {"sanctuary_share": 1})]}, "options[0].changes[0]", "no sanc"),
    ],
)  # fmt: skip
def test_what_the_stock_lacks_is_refused_by_name(request_, field, words):
    error = refusal(SEASON_OUTLOOK, **on(), **request_)
    assert error.field == field
    assert words in error.message
