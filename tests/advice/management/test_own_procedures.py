"""Procedures of triggers and of Python functions, and the tuning of a procedure."""

import numpy as np
import pytest

import bluecrab
from bluecrab.advice.management import MANAGEMENT
from tests.advice.management.runs import CONTROL, SMALL, TODAY, UNFISHED, constant, mean, row, run
from tests.support.bay import find, one, refusal, survey

LOW = {"count": "adult_females", "below": 110}
FEW_JUVENILES = {"count": "juveniles", "below": 150, "years": 2}
EARLY = [{"sex": "female", "closes": "10-22"}]
STEPS = [
    {"when": [LOW], "rate": 0.1},
    {"when": [FEW_JUVENILES], "effort_multiplier": 0.8, "changes": EARLY},
    {"effort_multiplier": 1},
]
TUNE = {"vary": "rate", "low": 0.05, "high": 0.45, "max_probability_below_threshold": 0.15}


def triggers(*steps, **more):
    return {"name": "steps", "kind": "triggers", "steps": list(steps), **more}


def function(choose, **more):
    return {"name": "mine", "kind": "function", "function": choose, **more}


def differences(result):
    return {each.mean for each in result.differences} - {None}


@pytest.mark.parametrize(
    ("built_in", "steps"),
    [
        (TODAY, [{"effort_multiplier": 1}]),
        (UNFISHED, [{"effort_multiplier": 0}]),
        (TODAY | {"changes": EARLY}, [{"changes": EARLY}]),
        (constant(0.2), [{"when": [LOW], "rate": 0.2}, {"rate": 0.2}]),
        (
            CONTROL
            | {"min_rate": 0.1, "threshold_females_millions": 110, "target_females_millions": 110},
            [STEPS[0], {"rate": 0.28}],
        ),
    ],
)
def test_triggers_that_restate_a_built_in_procedure_give_its_results(built_in, steps):
    result = run(built_in, triggers(*steps), replicates=6)
    assert max(map(abs, differences(result))) < 1e-6


def test_the_first_step_whose_conditions_all_hold_sets_the_season():
    result = run(triggers(*STEPS), years=12, replicates=10, single_runs=10)
    chosen = []
    for replicate in range(1, 11):
        juveniles_before = 103  # the count of 2025
        for season in find(result.runs, replicate=replicate)[:-1]:
            are_few = max(juveniles_before, season.counted_juveniles_millions) < 150
            chosen.append(1 if season.counted_females_millions < 110 else 2 if are_few else 3)
            assert season.step == chosen[-1]
            juveniles_before = season.counted_juveniles_millions
    shares = [each.share_of_seasons for each in result.steps]
    assert shares == pytest.approx([chosen.count(step) / 120 for step in (1, 2, 3)])
    assert min(shares) > 0


def test_a_fishery_that_a_step_opens_lands_its_quota_across_new_year():
    dredge = {"name": "d", "place": "Virginia", "opens": "12-01", "closes": "02-28"}

    def once(past):
        fisheries = [dredge | {"quota_lb": 1.5e6}] * (past.year == 2026)
        return {"effort_multiplier": 0, "fisheries": fisheries}

    first, second, *later = (
        each.catch_million_lb for each in run(function(once), replicates=1).runs
    )
    assert first + second == pytest.approx(1.5, rel=0.01)
    assert later == [0, 0, None]


def test_what_a_procedure_of_triggers_cannot_do_is_warned_of():
    never = {"when": [{"count": "juveniles", "below": 1, "years": 3}], "rate": 0.1}
    tune = TUNE | {"max_probability_below_threshold": 1}
    rows = [row for row in survey()["rows"] if row["year"] != 2025]
    result = run(
        triggers(never, {}, tune=tune, max_catch_change=0.1), survey={"rows": rows}, years=1
    )
    assert "The rate in step 1 of “steps”" in result.answer
    for words in ("the one chosen means nothing", "max_catch_change acts only", "was missing"):
        assert any(words in each for each in result.warnings)


def test_a_function_that_restates_triggers_gives_their_results():
    def choose(past):
        if past.surveys[-1].adult_females < 110:
            return 0.1
        if all(each.juveniles < 150 for each in past.surveys[-2:]):
            return {"effort_multiplier": 0.8, "changes": EARLY}
        return {}

    assert differences(run(triggers(*STEPS), function(choose), years=8, replicates=6)) == {0}


def test_a_rate_may_come_from_numpy():
    plain, chosen = (run(function(each)) for each in (lambda _: 0.2, lambda _: np.where(1, 0.2, 0)))
    assert chosen.runs == plain.runs


def test_a_function_sees_the_record_and_then_its_own_surveys_and_catches():
    seen = []
    result = run(function(lambda past: seen.append(past) or 0.2, data_lag_years=1), replicates=1)
    last = seen[-1]
    assert (last.year, last.surveys[0].year, last.surveys[-1].year) == (2029, 1990, 2028)
    assert last.surveys[-1].adult_females == result.runs[2].counted_females_millions
    assert last.catches[-1].million_lb == result.runs[2].catch_million_lb


@pytest.mark.parametrize(
    ("choose", "words"),
    [
        (lambda past: 1 / 0, "raised ZeroDivisionError"),
        (lambda past: None, "returned None"),
        (lambda past: float("nan"), "returned nan"),
        (lambda past: 28, "returned 28"),
        (lambda past: True, "returned True"),
        (lambda past: {"rte": 0.2}, "rte"),
        (lambda past: {"changes": [{"fleet": "Ohio"}]}, "Ohio"),
    ],
)
def test_a_function_that_raises_or_returns_nonsense_gets_a_clear_error(choose, words):
    with pytest.raises(bluecrab.InvalidRequest, match=rf"“mine” .*{words}.*season of 2026"):
        bluecrab.run("management", SMALL | {"procedures": [function(choose)]})


def tuned_with(seed):
    models = ["base", {"name": "worse", "mortality_multiplier": 1.1}]
    request = {"operating_models": models, "years": 6, "replicates": 100, "seed": seed}
    return run(constant(0.9, tune=TUNE), **request)


@pytest.fixture(scope="module")
def tuned():
    return tuned_with(1)


@pytest.mark.slow
def test_the_chosen_value_has_the_most_catch_of_those_safe_under_every_model(tuned):
    chosen = one(tuned.tuning, is_chosen=True)
    safe = [each for each in tuned.tuning if each.probability_below_threshold <= 0.15]
    assert chosen == max(safe, key=lambda each: each.catch_million_lb)
    assert chosen.worst_operating_model == "worse"
    assert chosen.probability_below_threshold > 0.14
    assert len(tuned.tuning) <= 7


@pytest.mark.slow
def test_a_tuned_rules_risk_on_new_replicates_is_at_its_limit(tuned):
    results = [tuned, tuned_with(2), tuned_with(3)]
    risks = [row(each, "probability_below_threshold", operating_model="worse") for each in results]
    assert risks[0].mean != one(tuned.tuning, is_chosen=True).probability_below_threshold
    # The search has as much sampling error as the new replicates.
    error = np.mean([each.standard_error for each in risks]) * (2 / len(risks)) ** 0.5
    assert abs(np.mean([each.mean for each in risks]) - 0.15) < 2.5 * error < 0.05


def test_the_tables_of_a_tuned_rule_are_those_of_its_value(tuned):
    plain = run(constant(one(tuned.tuning, is_chosen=True).value), years=6, replicates=100)
    for metric in ("catch_million_lb", "probability_below_threshold"):
        assert mean(plain, metric) == mean(tuned, metric, operating_model="base")


def test_a_step_of_triggers_can_be_tuned():
    tune = {
        "vary": "effort_multiplier",
        "low": 0.1,
        "high": 0.5,
        "max_probability_below_threshold": 1,
    }
    result = run(triggers(*STEPS, tune=tune))
    assert one(result.tuning, is_chosen=True).value == 0.5
    assert any("only 2 replicates is rough" in each for each in result.warnings)
    assert any("at an end of the range" in each for each in result.warnings)


def test_if_no_value_is_safe_it_says_so():
    result = run(constant(None, tune=TUNE), mean_juveniles_millions=20, years=6)
    assert {row.is_chosen for row in result.tuning} == {False}
    assert "No rate that was tried for “None” is safe" in result.answer


@pytest.mark.parametrize(
    ("procedure", "field", "words"),
    [
        (triggers(*STEPS[:2]), "steps", "ends in a fallback"),
        (triggers(STEPS[2], *STEPS), "steps[0].when", "no later step"),
        (triggers({"when": [{"count": "juveniles"}]}, {}), "steps[0].when[0].below", "unless"),
        (triggers({"changes": [{"fleet": "x"}]}), "steps[0].changes[0].fleet", "Maryland"),
        (constant(0.2, tune=TUNE | {"high": 0.05}), "tune.high", "the range to tune is empty"),
        (TODAY | {"tune": TUNE}, "tune.vary", "effort_multiplier"),
        (function("os.system"), "function", "Python function"),
        (function(None), "function", "runs no code"),
    ],
)  # fmt: skip
def test_bad_input_is_refused_by_name(procedure, field, words):
    error = refusal(MANAGEMENT, procedures=[procedure])
    assert error.field == f"procedures[0].{field}"
    assert words in error.message


@pytest.mark.parametrize(
    ("second", "is_hidden"),
    [
        ([LOW | {"below": 72.5}], True),
        ([LOW | {"years": 2}, FEW_JUVENILES], True),
        ([LOW | {"below": 150}], False),
        ([{"count": "adult_females", "above": 50}], False),
        ([FEW_JUVENILES | {"below": 50}], False),
    ],
)
def test_a_step_that_an_earlier_one_hides_is_warned_of(second, is_hidden):
    result = run(triggers({"when": [LOW], "rate": 0.2}, {"when": second, "rate": 0}, {"rate": 0.3}))
    assert any("Step 2 of “steps” can never" in each for each in result.warnings) == is_hidden
