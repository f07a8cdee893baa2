"""The settled stock against effort, beside long runs of the closed loop."""

import pytest

from bluecrab import execution
from bluecrab.advice.reference_points import REFERENCE_POINTS
from tests.advice.management import runs
from tests.support.bay import find, one, refusal

SMALL = {"seed": 1, "replicates": 6}


def run(**request):
    return execution.run(REFERENCE_POINTS, SMALL | request)


@pytest.fixture(scope="module")
def result():
    return run()


def test_the_spawning_potential_is_one_with_no_fishing_and_falls_with_effort(result):
    unfished, ratios = result.curve[0], [row.spawning_potential_ratio for row in result.curve]
    assert (unfished.effort_multiplier, unfished.catch_million_lb, ratios[0]) == (0, 0, 1)
    assert ratios == sorted(set(ratios), reverse=True)


@pytest.mark.parametrize(
    ("effort", "level"), [(0, "current"), (1, "current"), (0, "long-term"), (2.5, "long-term")]
)
def test_a_long_run_with_no_noise_settles_on_the_curve(result, effort, level):
    procedure = runs.TODAY | {"effort_multiplier": effort, "implementation_error": 0}
    loop = runs.run(
        procedure, years=30, long_term_years=4, recruitment_level=level, **SMALL | runs.CALM
    )
    curve = result.curve if level == "current" else result.long_term_curve
    settled = one(curve, effort_multiplier=effort)
    for name in ("catch_million_lb", "adult_females_millions", "female_exploitation"):
        assert runs.mean(loop, name, "long") == pytest.approx(getattr(settled, name), rel=0.015)


def test_each_named_point_is_where_the_curve_says(result):
    current, msy, thirty, forty = result.points
    assert [row.name for row in result.points] == ["current", "msy", "spr-30", "spr-40"]
    assert current.catch_million_lb == pytest.approx(
        one(result.curve, effort_multiplier=1).catch_million_lb
    )
    assert msy.catch_million_lb >= max(row.catch_million_lb for row in result.curve)
    again = run(effort_multipliers=[thirty.effort_multiplier, forty.effort_multiplier])
    for point, ratio in ((thirty, 0.3), (forty, 0.4)):
        row = one(again.curve, effort_multiplier=point.effort_multiplier)
        assert row.spawning_potential_ratio == pytest.approx(ratio, abs=0.003)
        assert point.effort_low < point.effort_multiplier < point.effort_high


def test_the_greatest_yield_rests_on_the_form_and_the_answer_says_so(result):
    constant = run(recruitment_form="null")
    [listed] = find(result.msy_by_form, recruitment_form="null")
    assert listed.effort_multiplier == constant.points[1].effort_multiplier
    assert listed.effort_multiplier > 1.5 * result.points[1].effort_multiplier
    assert constant.points[0].spawning_potential_ratio == result.points[0].spawning_potential_ratio
    assert "rests on the form of recruitment" in result.answer


def test_the_points_do_not_depend_on_the_efforts_shown(result):
    sparse = run(effort_multipliers=[100])
    assert [row.effort_multiplier for row in sparse.curve] == [0, 1, 100]
    assert [row.effort_multiplier for row in sparse.points] == pytest.approx(
        [row.effort_multiplier for row in result.points], rel=0.02
    )


def test_recruitment_that_hardly_levels_off_is_warned_of_or_refused():
    assert (
        "over twice the most" in run(recruitment_elasticity=0.97, recruitment_multiplier=1.2).answer
    )
    assert refusal(REFERENCE_POINTS, recruitment_elasticity=1).field == "recruitment_elasticity"


def test_a_point_beyond_the_curve_is_warned_of():
    assert any(
        "spr-30 lies beyond 1 times" in each for each in run(effort_multipliers=[1]).warnings
    )


def test_a_spawning_potential_under_40_percent_is_said_to_rise_to_it():
    assert "which rises to 40% at 0." in run(biology={"natural_mortality": 0.2}).answer


def test_the_points_are_at_todays_recruitment_and_the_long_term_has_its_own(result):
    assert 130 < result.juveniles_millions < 190 < result.long_term_juveniles_millions
    assert result.answer.startswith("As of 2026, with recruitment at today's level, 1")
    assert "does not show that it is safe" in result.answer.split(". ")[1]
    today, long_term = result.points[0], result.long_term_points[0]
    assert today.catch_million_lb < 0.8 * long_term.catch_million_lb
    assert today.spawning_potential_ratio == long_term.spawning_potential_ratio


@pytest.mark.parametrize(
    ("points", "words"),
    [
        ({"target_exploitation": 0.35}, "35%, would leave adult females below their threshold"),
        ({"target_exploitation": 0.35}, "% that yields the most"),
        ({"target_females_millions": 900}, "900 million adult females is out of reach"),
        ({"threshold_females_millions": 190}, "That stock is below the threshold of 190"),
    ],
)
def test_a_conflict_with_the_official_points_is_named(points, words):
    assert words in run(reference_points=points).answer


def test_points_that_agree_with_the_curve_raise_no_conflict():
    points = {"target_exploitation": 0.05, "target_females_millions": 75}
    assert "target exploitation" not in run(reference_points=points).answer


def test_efforts_too_small_or_too_close_to_tell_apart_give_no_fault():
    assert refusal(REFERENCE_POINTS, effort_multipliers=[1e-300]).field == "effort_multipliers[0]"
    *_, first, second = run(effort_multipliers=[50, 50.00000000000001]).curve
    assert first.catch_million_lb == pytest.approx(second.catch_million_lb)
