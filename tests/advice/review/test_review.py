"""A review of the made-up Sound, against hand calculations and against `bay-fit` itself."""

import math
from collections import defaultdict

import numpy as np
import pytest

import bluecrab
from bluecrab.advice.fit.search import Search
from bluecrab.advice.review import FIT_REVIEW
from bluecrab.errors import InvalidRequest
from bluecrab.export.charts import where
from bluecrab.export.report import to_html
from tests.support.reviews import (
    MIDWAY,
    TRIPLED,
    made_up_review,
    residual_tests,
    review,
    with_fault,
)
from tests.support.stocks import MADE_UP, made_up_fit

pytestmark = pytest.mark.filterwarnings("ignore:The result of bay-fit")

FEMALES, FISHING = "mature_females_millions", "fishing_mortality"
AUTUMN = "autumn trawl: crabs from 100 mm"


def by_year(rows, **wanted):
    return {row["year"]: row["estimate"] for row in where(rows, **wanted)}


def value_of(result, check, subject):
    [row] = where(result["checks"], check=check, subject=subject)
    return row["value"]


@pytest.mark.parametrize("quantity", [FEMALES, FISHING, "recruits_millions"])
def test_it_reviews_the_fit_that_it_was_given(quantity):
    ours = where(made_up_review()["retrospective"], peel=0, quantity=quantity)
    theirs = where(made_up_fit()["estimates"], quantity=quantity)
    for name in ("year", "estimate", "low", "high"):
        assert [row[name] for row in ours] == pytest.approx([x[name] for x in theirs], rel=0.03)


@pytest.mark.parametrize(("quantity", "last"), [(FEMALES, 2026), (FISHING, 2025)])
def test_mohns_rho_by_hand(quantity, last):
    rows = made_up_review()["retrospective"]
    whole, one, two = (by_year(rows, peel=peel, quantity=quantity) for peel in range(3))
    assert [max(whole), max(one), max(two)] == [last, last - 1, last - 2]
    rho = (one[last - 1] / whole[last - 1] - 1 + two[last - 2] / whole[last - 2] - 1) / 2
    assert value_of(made_up_review(), "mohns_rho", quantity) == pytest.approx(rho)


def test_the_scaled_error_by_hand():
    seen = {x["year"]: x["value"] for x in where(MADE_UP["observations"]["rows"], source=TRIPLED)}
    rows = where(made_up_review()["hindcast"], source=AUTUMN)
    assert [(row["year"], row["peel"]) for row in rows] == [(2024, 2), (2025, 1)]
    ours = sum(abs(math.log(row["forecast"] / seen[row["year"]])) for row in rows)
    naive = abs(math.log(seen[2023] / seen[2024])) + abs(math.log(seen[2024] / seen[2025]))
    assert value_of(made_up_review(), "hindcast", AUTUMN) == pytest.approx(ours / naive)


def test_forecasts_are_near_those_that_the_fit_makes_with_its_lasting_values_held():
    theirs = {(row["source"], row["year"]): row for row in made_up_fit()["history"]}
    for row in made_up_review()["hindcast"]:
        same = theirs[row["source"], row["year"]]
        assert row["forecast"] == pytest.approx(same["forecast"], rel=0.25)
        assert row["high"] / row["low"] == pytest.approx(
            same["forecast_high"] / same["forecast_low"], rel=0.3
        )


@pytest.mark.slow
def test_a_peel_sees_no_later_row_and_nothing_that_was_fitted_to_one():
    fit = made_up_fit()
    rows = [
        [*row[:10], 5 * row[10], 0.5, row[12]] if row[7] >= 2025 else row
        for row in fit["carried"]["rows"]
    ]
    yearly = {name: (np.array(x) + 0.2).tolist() for name, x in fit["carried"]["yearly"].items()}
    draws = [{x: y if x == "draw" else 0.9 * y for x, y in each.items()} for each in fit["draws"]]
    changed = {"draws": draws, "carried": fit["carried"] | {"rows": rows, "yearly": yearly}}
    other, usual = review(bluecrab.Result(fit | changed), peels=1), made_up_review()
    for table, columns in (("retrospective", ["estimate"]), ("hindcast", ["forecast", "high"])):
        ours, theirs = (
            [[row[name] for name in columns] for row in where(each[table], peel=1)]
            for each in (other, usual)
        )
        assert ours == theirs != []
    assert by_year(other["retrospective"], peel=0) != by_year(usual["retrospective"], peel=0)


@pytest.mark.slow
def test_a_peel_and_a_bridge_give_what_bay_fit_gives_for_the_same_record():
    rows = [row for row in MADE_UP["observations"]["rows"] if row["year"] < 2025]
    request = MADE_UP | {"observations": {"rows": rows}, "draws": 10, "seed": 1}
    earlier = bluecrab.run("bay-fit", request | {"facts": {"total_mortality": 1.8}})
    shorter = bluecrab.run("bay-fit", request)
    peel = by_year(made_up_review()["retrospective"], peel=1, quantity=FISHING)
    assert peel == pytest.approx(by_year(shorter["estimates"], quantity=FISHING), rel=0.03)

    result = review(made_up_fit(), earlier_fit=earlier)
    steps = list(dict.fromkeys(row["change"] for row in result["bridge"]))
    assert steps[1] == "Added 3 rows of 2025 (autumn trawl, pots, spring trawl)"
    assert steps[2].startswith("Changed facts.total_mortality from median 1.8 and log_sd 0.1 to")
    first, middle, last = (by_year(result["bridge"], step=x, quantity=FISHING) for x in range(3))
    assert first == pytest.approx(by_year(earlier["estimates"], quantity=FISHING), rel=0.03)
    assert last == pytest.approx(by_year(made_up_fit()["estimates"], quantity=FISHING), rel=0.03)
    assert middle[2020] == pytest.approx(first[2020], rel=0.15)
    assert last[2020] > 1.25 * middle[2020]
    assert "Since the earlier fit" in result["answer"]


def test_a_profiles_sources_add_up_and_are_least_at_the_fit():
    for profile in ("natural_mortality", "scale"):
        misfits = defaultdict(list)
        for row in where(made_up_review()["profiles"], profile=profile):
            misfits[row["source"]].append(row["misfit"])
        total = np.array(misfits.pop("the total"))
        summed = np.sum(list(misfits.values()), axis=0)
        assert total == pytest.approx(summed - summed.min())
        assert total[1] == 0 < min(total[0], total[2])

    # The record says almost nothing of natural mortality, so its profile is that of its prior.
    for row in where(made_up_review()["profiles"], profile="natural_mortality", source="the total"):
        assert row["misfit"] == pytest.approx(math.log(row["value"] / 0.9) ** 2 / 0.045, abs=1)


def test_a_flat_profile_is_not_called_agreement():
    result = made_up_review()
    [row] = where(result["checks"], check="mortality_profile", subject=AUTUMN)
    assert "say little of the fitted natural mortality" in row["finding"]
    assert "rules out any value tried for the natural mortality" in result["answer"]


def test_the_answer_gives_a_rho_that_passes_and_says_that_checks_were_left_out():
    result = made_up_review()
    assert f"{value_of(result, 'mohns_rho', FISHING):+.2f} for fishing" in result["answer"]
    assert "not a whole review" in result["answer"]


def test_a_fact_is_not_shown_as_data():
    [row] = where(made_up_review()["record"], measure="total_mortality")
    assert (row["source"], row["figures"]) == ("assumed", 1)


def test_an_earlier_fit_of_another_stock_is_refused():
    with pytest.raises(InvalidRequest, match="earlier_fit is of Chesapeake Bay, and shares no"):
        review(made_up_fit(), earlier_fit={})


def test_priors_stand_beside_posteriors():
    rows = {row["parameter"]: row for row in made_up_review()["priors"]}
    assert rows["natural_mortality"]["prior_high"] == pytest.approx(0.9 * math.exp(1.644854 * 0.15))
    assert rows["female_maturity_width_mm"]["narrowing"] < 0.25 < 0.5 < rows["fishing"]["narrowing"]
    assert "autumn_trawl_catchability" not in rows


def test_more_peels_than_the_record_can_spare_are_refused():
    with pytest.raises(InvalidRequest, match=r"peels.*at most 7, which is all"):
        review(made_up_fit(), peels=8)


@pytest.mark.slow
def test_a_refit_that_does_not_settle_is_named_and_left_out(monkeypatch):
    go_on = Search.go_on

    def stuck(search, problem, steps, **options):
        return search if problem.years[-1] == 2025 else go_on(search, problem, steps, **options)

    fit, usual = made_up_fit(), made_up_review()
    monkeypatch.setattr(Search, "go_on", stuck)
    result = review(fit, peels=2)
    assert "These refits did not settle, and are left out: peel 1, to 2025." in result["warnings"]
    assert {row["peel"] for row in result["retrospective"] + result["hindcast"]} == {0, 2}
    [last] = where(usual["retrospective"], peel=2, quantity=FEMALES, year=2024)
    assert value_of(result, "mohns_rho", FEMALES) == last["relative_difference"]


@pytest.mark.slow
def test_jittered_searches_and_simulated_records_find_the_fit():
    result = review(made_up_fit(), jitters=1, self_tests=1)
    assert abs(result["jitters"][0]["misfit"]) < 0.5
    [row] = where(result["self_tests"], quantity=FISHING)
    assert 0 < abs(row["mean_error"]) < 0.4


@pytest.mark.slow
def test_a_survey_whose_catchability_triples_is_named():
    """Not every such record is caught. The model's page gives the share that is."""
    result = review(bluecrab.run("bay-fit", with_fault("catchability", seed=4)))
    assert f"The figures of “{TRIPLED}: crabs from 100 mm” shift from {MIDWAY}" in result["answer"]
    [row] = [row for row in result["residual_tests"] if row["source"].startswith(TRIPLED)]
    assert 2 < row["step"] < 4.5


@pytest.mark.slow
def test_sound_records_fail_no_more_tests_of_residuals_than_chance_would():
    rows = [row for seed in range(1, 4) for row in residual_tests(with_fault("sound", seed))]
    chances = [x for row in rows for x in (row.runs_p_value, row.trend_p_value, row.step_p_value)]
    chances = [each for each in chances if each is not None]
    assert len(chances) == 39
    assert sum(each < 0.05 for each in chances) <= 4  # more has a chance of one in twenty


def test_the_paper_has_its_parts_and_keeps_names_as_text():
    paper = to_html(FIT_REVIEW, made_up_review() | {"stock_name": "<b>Sound"})
    for part in ("data", "model", "estimates", "checks", "bridge", "unknown"):
        assert f'<section id="{part}">' in paper
    assert "Review of the fit of &lt;b&gt;Sound" in paper
    assert all(row["finding"].replace("'", "&#39;") in paper for row in made_up_review()["checks"])
