"""Answers of the closed loop that once led the wrong way."""

import re

import numpy as np
import pytest

from bluecrab import execution
from bluecrab.advice.management import MANAGEMENT
from bluecrab.advice.management.history import by_draw
from bluecrab.sentences import significant
from bluecrab.statistics.replicates import Mean
from tests.advice.management.runs import (
    CALM,
    CONTROL,
    TODAY,
    UNFISHED,
    constant,
    mean,
    refitted,
    row,
    run,
)
from tests.support.bay import PUBLISHED, find, one

TWO_TIERS = {
    "name": "two tiers",
    "kind": "triggers",
    "steps": [
        {"when": [{"count": "adult_females", "below": 100}], "effort_multiplier": 0.5},
        {"effort_multiplier": 1},
    ],
}


def test_recruitment_does_not_recover_by_default_and_the_answer_names_its_level():
    result = execution.run(MANAGEMENT, {"seed": 1, "replicates": 60})
    [base], today = result.operating_models, {"procedure": "today's rules"}
    recent = np.mean([each.juveniles_millions for each in PUBLISHED if 2017 <= each.year <= 2026])
    assert base.mean_juveniles_millions == pytest.approx(recent, rel=0.15)
    juveniles = find(result.projections, quantity="counted_juveniles_millions", **today)
    assert np.mean([each.mean for each in juveniles[-8:]]) == pytest.approx(recent, rel=0.2)
    assert mean(result, "probability_below_threshold", **today) > 0.15
    level, todays, *_ = result.answer.split(". ")
    assert f"today's level, {significant(base.mean_juveniles_millions, 2)} million" in level
    assert "“today's rules”" in todays
    assert "over the limit of 10%" in todays


def test_recruitment_carries_on_from_the_fits_last_years_under_any_form():
    forms = ["null", "hyperm", "rickerm", "rickerAm"]
    models = [{"name": form, "recruitment_form": form} for form in forms]
    # The eggs of 2018 were nearly twice the record's mean, where the forms would be far apart.
    result = refitted(TODAY, operating_models=models, year=2018, years=1, replicates=1, **CALM)
    recruits = [each.recruits_millions for each in find(result.runs, year=2019)]
    assert max(recruits) < 1.1 * min(recruits)


def test_if_no_rule_is_safe_it_says_so_and_gives_the_risk_with_no_fishing():
    lean = {"operating_models": ["base", "low recruitment"], "years": 8, "replicates": 20}
    answer, unfished = run(TODAY, **lean).answer, run(UNFISHED, **lean)
    risk = mean(unfished, "probability_below_threshold", operating_model="low recruitment")
    assert "No rule that was tried keeps the risk within 10%" in answer
    assert "safest that fishes" not in answer  # only one was tried
    assert f"With no fishing, the risk under “low recruitment” is {risk:.0%}." in answer


def test_no_fishing_and_perfect_information_are_not_put_forward_as_rules():
    perfect = constant(0.02, perfect_information=True)
    answer = run(UNFISHED, perfect, constant(0.6), years=6, replicates=10).answer
    assert "Over 6 years, “0.6” lands" in answer
    assert "No rule that was tried keeps" in answer
    assert "there is overfishing in" in answer


def test_under_several_operating_models_each_catch_says_what_it_is_of():
    result = run(CONTROL, operating_models=["base", "high mortality"], years=6, replicates=10)
    base, worst = (each.catch_million_lb for each in find(result.tradeoffs, period="all"))
    assert (
        f"lands {significant((base + worst) / 2, 2)} million lb a year as a mean of the operating "
        f"models; under its riskiest, “high mortality”, it lands {significant(worst, 2)} million lb"
    ) in result.answer


def test_a_risk_just_over_the_limit_is_not_called_acceptable():
    size = {"years": 6, "replicates": 30}
    risk = row(run(CONTROL, **size), "probability_below_threshold")
    answer = run(CONTROL, acceptable_risk=round(risk.mean - 0.015, 2), **size).answer
    assert "within the limit" not in answer
    assert f"over the limit of {risk.mean - 0.015:.0%}, but perhaps by chance" in answer
    assert f"({risk.low:.0%} to {risk.high:.0%})" in answer


def test_the_answer_names_its_year_its_one_operating_model_and_the_threshold():
    answer = refitted(TODAY, year=2012, operating_models=["high mortality"]).answer
    assert answer.startswith("As of 2012, under “high mortality”, recruitment")
    assert "the count of adult females below the threshold of 72.5 million" in answer


def test_tuning_holds_overfishing_within_its_limit_and_the_answer_gives_the_swings():
    tune = {"vary": "effort_multiplier", "low": 0.5, "high": 4}
    tune["max_probability_below_threshold"] = 1
    rich = {"years": 4, "replicates": 20, "recruitment_form": "null"}
    held, free = (
        run(TWO_TIERS | {"tune": tune | more}, **rich)
        for more in ({}, {"max_probability_overfishing": 1})
    )
    chosen, greedy = (one(each.tuning, is_chosen=True) for each in (held, free))
    assert chosen.probability_overfishing <= 0.25 < greedy.probability_overfishing
    assert chosen.value < greedy.value
    swing = mean(held, "catch_variability")
    assert f"the catch changes by {swing:.0%} from one year to the next" in held.answer


def test_it_says_why_a_shortage_of_sperm_costs_so_little():
    usual, short = (run(TODAY, operating_models=[x]).answer for x in ("base", "sperm limitation"))
    assert "unfertilised" not in usual
    assert re.search(r"\d+% of eggs go unfertilised.* already allows .* fewer eggs", short)


@pytest.mark.parametrize("replicates", [50, 130, 2000])
def test_an_interval_on_a_risk_holds_the_value_from_many_more_draws(replicates):
    """Each of 50 draws has a risk of its own, whose mean over all possible draws is a fifth."""
    random, held = np.random.default_rng(1), 0
    for _ in range(300):
        risks = random.beta(1, 4, 50)[np.arange(replicates) % 50]
        shares = random.binomial(20, risks) / 20
        found = Mean.of_shares(by_draw(shares, 50))
        assert found.value == pytest.approx(shares.mean())
        held += found.low <= 0.2 <= found.high
    assert 0.9 <= held / 300 <= 0.98


def test_replicates_that_repeat_the_fits_draws_do_not_narrow_an_interval_to_nothing():
    still = {"implementation_error": 0}
    once, twice = (
        row(run(TODAY | still, years=1, replicates=count, **CALM), "catch_million_lb")
        for count in (200, 400)
    )
    assert twice.standard_error == pytest.approx(once.standard_error, rel=1e-3)


def test_rules_that_leave_a_place_unfished_are_not_called_safe_without_a_word():
    males = {
        "fleet": "Maryland",
        "sex": "male",
        "shell": "hard",
        "opens": "04-01",
        "closes": "11-30",
    }
    answer = run(TODAY | {"baseline": {"rules": [males]}}).answer
    assert answer.startswith("Some rules given leave Virginia mostly unfished")
