"""Whole fits of small stocks. `verification/bay` has the real ones, and many simulated ones."""

import json
import re

import numpy as np
import pytest

import bluecrab
from bluecrab.advice.fit import pieces
from bluecrab.advice.fit.history import history
from bluecrab.advice.fit.search import Search
from tests.support import stocks
from tests.support.stocks import MADE_UP, made_up_fit

QUICK = {"seed": 1, "draws": 20}
ROWS = [row for row in MADE_UP["observations"]["rows"] if row["year"] >= 2018]
SHORT = MADE_UP | {"observations": {"rows": ROWS}} | QUICK | {"draws": 10}


def rows(result, table, **wanted):
    found = [row for row in result[table] if wanted.items() <= row.items()]
    assert found, wanted
    return found


def test_the_example_settles_and_follows_its_record():
    fit = made_up_fit()
    assert fit["is_settled"]
    assert fit["answer"].startswith("On 1 January 2026, Made-up Sound had")
    assert len(fit["residuals"]) == len(MADE_UP["observations"]["rows"])
    for row in rows(fit, "residuals", source="pots"):
        assert row["fitted"] == pytest.approx(row["observed"], rel=0.08)
    for source in ("spring trawl", "autumn trawl"):
        fitted, observed = np.log(
            [[x["fitted"], x["observed"]] for x in rows(fit, "residuals", source=source)]
        ).T
        assert np.std(fitted - observed) < np.std(observed)
    for row in fit["residuals"]:
        assert row["standardized"] * (row["observed"] / row["fitted"] - 0.97) > -0.02
    assert not re.search("Chesapeake|Maryland|Virginia|Thomas Point|the Bay", json.dumps(fit))


@pytest.mark.slow
def test_its_fishing_and_natural_mortality_add_up_to_the_total_that_it_was_told():
    fit = made_up_fit()
    fishing = [row["estimate"] for row in rows(fit, "estimates", quantity="fishing_mortality")]
    [natural] = rows(fit, "parameters", parameter="natural_mortality")
    assert np.mean(fishing) + natural["estimate"] == pytest.approx(2.3, rel=0.1)
    potential = [x["estimate"] for x in rows(fit, "estimates", quantity="spawning_potential_ratio")]
    assert np.corrcoef(fishing, potential)[0, 1] < -0.95


def fit_with_sizes(seed, spread):
    layout = stocks.with_sizes(range(2018, 2026))
    problem, point, request = stocks.simulate(layout, seed, spread=spread)
    fit = bluecrab.run("bay-fit", request | QUICK | {"draws": 40})
    assert fit["is_settled"], fit["warnings"]
    return fit, {name: each[0] for name, each in problem.unpack(point[None])[0].items()}


@pytest.mark.slow
def test_the_intervals_span_two_speeds_of_growth_that_fit_the_sizes_as_well():
    """The best fit has a speed of 1.3, and another that is nearly as good has the true 1.8."""
    fit, true = fit_with_sizes(3, spread=0.7)
    for name, widest in (("molt_speed", 2), ("pots_retention_ratio", 1.2)):
        [row] = rows(fit, "parameters", parameter=name)
        assert row["low"] < true[name] < row["high"] < widest * row["low"]


@pytest.mark.slow
def test_a_simulated_stock_with_sizes_is_found_with_its_growth_and_retention():
    """A search from any speed of growth, at the usual retention, ends a whole molt out."""
    fit, true = fit_with_sizes(102, spread=1)
    for name, within in (("molt_speed", 0.15), ("pots_retention_ratio", 0.05)):
        [row] = rows(fit, "parameters", parameter=name)
        assert row["estimate"] == pytest.approx(true[name], rel=within)
    for source in ("pots", "trawl"):
        misplaced = [abs(x["fitted"] - x["observed"]) for x in rows(fit, "sizes", source=source)]
        assert sum(misplaced) / 2 < 0.05
    assert "sizes" in fit.charts


@pytest.mark.slow
def test_a_simulated_stock_of_two_places_is_followed_year_by_year():
    problem, point, request = stocks.simulate(stocks.two_places(range(2016, 2026)), 1)
    fit = bluecrab.run("bay-fit", request | QUICK)
    true = [
        past.ahead.crabs[0, :, 2:].sum()
        for past, _ in problem.replay.run(*problem.unpack(point[None]))
    ]
    found = rows(fit, "estimates", quantity="mature_females_millions")
    assert fit["is_settled"]
    assert np.corrcoef(np.log([[row["estimate"] for row in found], true[2:]]))[0, 1] > 0.8
    assert sum(x["low"] < y < x["high"] for x, y in zip(found, true[2:], strict=True)) >= 8


@pytest.mark.slow
def test_the_unit_of_an_index_and_the_seed_change_no_estimate():
    in_thousands = [
        x | {"value": x["value"] * (1 if x["source"] == "pots" else 1000)} for x in ROWS
    ]
    one, other = (
        [row["estimate"] for row in bluecrab.run("bay-fit", each)["estimates"]]
        for each in (SHORT, SHORT | {"observations": {"rows": in_thousands}, "seed": 2})
    )
    assert one == pytest.approx(other, rel=0.01)


@pytest.fixture(scope="module")
def odd():
    """No scale, a slipped digit, a prior that is held, and one that the record contradicts."""
    slipped = [
        x | {"value": x["value"] * 100} if (x["source"], x["year"]) == ("autumn trawl", 2023) else x
        for x in ROWS
    ]
    priors = {
        "natural_mortality": {"median": 1.1, "log_sd": 0.0001},
        "autumn_trawl_log_sd": {"median": 0.2, "log_sd": 0.2},
    }
    request = {"stock": MADE_UP["stock"] | {"facts": {}}, "observations": {"rows": slipped}}
    facts = {"landed_male_lb": {"median": 1.2, "log_sd": 0.01}}
    return bluecrab.run("bay-fit", request | QUICK | {"priors": priors, "facts": facts})


def test_with_no_count_and_no_sizes_the_answer_says_that_the_scale_is_the_priors(odd):
    assert "scale and its fishing mortality rest on the priors" in odd["answer"]
    assert "rest on the priors" not in made_up_fit()["answer"]


def test_a_tight_prior_holds_its_value(odd):
    [row] = rows(odd, "parameters", parameter="natural_mortality")
    assert (row["low"], row["high"]) == pytest.approx((1.1, 1.1), abs=0.001)


def test_a_slip_and_a_prior_that_the_record_contradicts_are_named(odd):
    warnings = " ".join(odd["warnings"])
    assert re.search(r"far from what the model expected.*autumn trawl[^;]* in 2023", warnings)
    assert re.search(r"far from their priors.*autumn_trawl_log_sd \([\d.]+ against 0.2\)", warnings)
    assert made_up_fit()["warnings"] == []


def test_a_fit_that_has_not_settled_says_so_first_and_so_does_its_outlook(monkeypatch):
    monkeypatch.setattr(pieces, "steps_a_round", lambda case: 0)
    fit = bluecrab.run("bay-fit", SHORT)
    assert not fit["is_settled"]
    assert fit["answer"].startswith("The fit has not settled")
    with pytest.warns(UserWarning, match="has not settled"):
        outlook = bluecrab.run("season-outlook", {"fit": fit, "options": [], "replicates": 4})
    assert "not settled" in outlook["answer"][:80]


def test_a_forecast_never_sees_a_later_row():
    """With the lasting values held, only a later row's own pull could move it."""

    def forecasts(problem):
        return {(x.source, x.year): x.forecast for x in history(problem, point, errors, 0.9)}

    problem = stocks.problem_for(SHORT)
    point, errors, _ = Search.start(problem)
    later = [x | {"value": x["value"] * (3 if x["year"] >= 2023 else 1)} for x in ROWS]
    changed = stocks.problem_for(SHORT | {"observations": {"rows": later}})
    changed.usual_log_eggs = problem.usual_log_eggs
    before, after = forecasts(problem), forecasts(changed)
    for (source, year), forecast in before.items():
        if year > 2019:
            assert (after[source, year] == pytest.approx(forecast, rel=1e-6)) == (year <= 2023)


def test_the_result_of_another_model_is_no_fit(tmp_path):
    (tmp_path / "result.json").write_text(json.dumps(bluecrab.run("stage-dynamics", {"years": 1})))
    with pytest.raises(bluecrab.BluecrabError, match="stage-dynamics"):
        bluecrab.run("season-outlook", {"fit": {"file": str(tmp_path / "result.json")}})


@pytest.mark.parametrize(
    "damage",
    [
        lambda fit: fit["draws"].pop(),
        lambda fit: fit["months"].pop(),
        lambda fit: fit["carried"]["yearly"].pop("recruits"),
        lambda fit: [each.pop("fishing") for each in fit["draws"]],
        lambda fit: fit["carried"].update(years_c={"2020": [20]}),
    ],
)
def test_a_fit_that_has_lost_a_part_is_refused(damage):
    fit = json.loads(json.dumps(made_up_fit()))
    damage(fit)
    with pytest.raises(bluecrab.BluecrabError, match="whole result of bay-fit"):
        bluecrab.run("season-outlook", {"fit": fit, "options": [], "replicates": 2})
