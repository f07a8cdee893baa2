import itertools
import math

import numpy as np
import pytest
from bluecrab.models.management.nature import Luck, Recruitment

from api_schemas.management import Procedure
from api_schemas.operating_models import NAMED_MODELS, World
from api_schemas.reference_points import ReferencePoints
from bluecrab import execution
from bluecrab.models.management import MANAGEMENT, plan
from bluecrab.models.management.procedures import Count, advise
from tests.support.bay import find, one, refusal, survey, tables
from verification.bay import SURVEY

SMALL = {"crabs": 1000, "replicates": 2, "years": 4, "seed": 1}
UNFISHED = {"name": "none", "kind": "no-fishing"}
TODAY = {"name": "today", "kind": "fixed-rules"}
CONTROL = {"name": "control", "kind": "control-rule"}
EXACT = {"perfect_information": True, "implementation_error": 0}
CALM = dict.fromkeys(["recruitment_log_sd", "mortality_log_sd", "temperature_sd_c"], 0)


def run(*procedures, **request):
    return execution.run(MANAGEMENT, {**SMALL, "procedures": list(procedures), **request})


def constant(rate, **more):
    return {"name": str(rate), "kind": "constant-exploitation", "rate": rate, **more}


def row(result, metric, period="all", **names):
    return one(result.performance, metric=metric, period=period, **names)


def mean(result, metric, period="all", **names):
    return row(result, metric, period, **names).mean


@pytest.fixture(scope="module")
def result():
    procedures = [TODAY, TODAY | {"name": "again"}, UNFISHED, CONTROL]
    procedures += [constant(0.1), constant(0.25), constant(0.4, **EXACT)]
    procedures.append(TODAY | {"name": "shorter", "changes": [{"close_early_days": 45}]})
    return run(*procedures, years=8, replicates=10, single_runs=10)


def test_by_default_it_compares_no_fishing_todays_rules_and_the_control_rule():
    result = execution.run(MANAGEMENT, SMALL)
    names = [row.procedure for row in find(result.tradeoffs, period="all")]
    assert names == ["no fishing", "today's rules", "control rule"]
    assert execution.run(MANAGEMENT, result.provenance.request) == result


def test_equal_procedures_give_equal_results(result):
    differences = find(result.differences, procedure="again")
    assert {(row.mean, row.standard_error) for row in differences} == {(0, 0)}


def test_heavier_fishing_leaves_fewer_females(result):
    names = ("none", "0.1", "0.25", "0.4")
    females = [mean(result, "adult_females_millions", procedure=name) for name in names]
    assert females == sorted(females, reverse=True)


def test_a_shorter_season_at_the_same_rates_leaves_more_and_pairing_shows_it(result):
    names = {"procedure": "shorter", "period": "all", "metric": "adult_females_millions"}
    paired = one(result.differences, **names)
    assert paired.low > 0
    assert paired.standard_error < one(result.performance, **names).standard_error / 2


def test_a_constant_exploitation_is_achieved_within_its_error(result):
    for rate in (0.1, 0.25):
        achieved = row(result, "female_exploitation", procedure=str(rate))
        assert abs(achieved.mean - rate) < 3 * achieved.standard_error < 0.15 * rate
    exact = one(result.projections, procedure="0.4", quantity="female_exploitation", year=2023)
    assert exact.p50 == pytest.approx(0.4, rel=0.03)


def test_no_fishing_lands_nothing_and_settles_at_a_finite_stock():
    result = run(UNFISHED, years=40, replicates=1, crabs=4000, **CALM)
    assert mean(result, "catch_millions") == mean(result, "female_exploitation") == 0
    assert mean(result, "catch_variability") is None
    females = [row.adult_females_millions for row in result.runs]
    assert np.mean(females[-15:]) == pytest.approx(np.mean(females[10:25]), rel=0.05)
    assert 200 < females[-1] < 500


def test_crabs_are_conserved_every_year(result):
    for year, following in itertools.pairwise(result.runs):
        if following.year > year.year:
            gone = (
                year.catch_millions
                + year.recreational_catch_millions
                + year.natural_deaths_millions
            )
            assert following.crabs_millions == pytest.approx(
                year.crabs_millions - gone + following.recruits_millions
            )


def test_doubling_the_crabs_does_not_move_the_answers(result):
    doubled = run(TODAY, years=8, replicates=10, crabs=2000)
    for metric in ("adult_females_millions", "catch_million_lb", "sperm_per_female"):
        usual = row(result, metric, procedure="today")
        assert abs(mean(doubled, metric) - usual.mean) < max(
            2 * usual.standard_error, 0.03 * usual.mean
        )


def test_replicates_differ_but_share_their_survey_errors_across_procedures(result):
    def errors(procedure):
        rows = find(result.runs, procedure=procedure, year=2024)
        return [row.counted_females_millions / row.adult_females_millions for row in rows]

    assert errors("none") == pytest.approx(errors("control"))
    assert len(set(errors("none"))) == 10


def test_a_procedure_is_beaten_by_one_with_more_catch_and_no_more_risk():
    result = run(constant(0.02), constant(0.05), constant(0.45, **EXACT), **CALM)
    assert [row.is_unbeaten for row in find(result.tradeoffs, period="all")] == [False, True, True]


def test_the_tables_do_not_depend_on_how_the_work_is_split(monkeypatch):
    request = {"replicates": 3, "years": 2, "operating_models": ["base", "warming"]}
    whole = run(TODAY, CONTROL, **request)
    monkeypatch.setattr(plan, "_PIECE_WORK", 40_000)
    assert run(TODAY, CONTROL, **request) == whole


def test_a_replicate_does_not_depend_on_how_many_there_are():
    few, more = (run(TODAY, replicates=count, single_runs=1) for count in (1, 3))
    assert few.runs == more.runs


def test_a_longer_run_begins_as_a_shorter_one_does_and_sees_no_later_rows():
    short = run(CONTROL, year=2015, years=2, replicates=1)
    assert short.runs[:2] == run(CONTROL, year=2015, replicates=1).runs[:2]
    assert tables(short) == tables(run(CONTROL, survey=survey(2015), years=2, replicates=1))


@pytest.mark.parametrize("procedure", [TODAY, CONTROL])
def test_a_tiny_implementation_error_is_next_to_none(procedure):
    none, tiny = (run(procedure | {"implementation_error": error}) for error in (0, 1e-9))
    assert mean(tiny, "catch_million_lb") == pytest.approx(mean(none, "catch_million_lb"), rel=1e-6)


@pytest.mark.parametrize(
    ("fields", "counted", "last_catch", "expected"),
    [
        ({}, 250, 0, 102),
        ({}, 72.5, 0, 0),
        ({}, (72.5 + 196) / 2, 0, 51),
        ({"min_rate": 0.1}, 10, 0, 40),
        ({"data_lag_years": 1}, 10, 0, 25.5),
        ({"max_catch_change": 0.2}, 250, 50, 60),
        ({"kind": "constant-exploitation", "rate": 0.3}, 10, 0, 120),
    ],
)
def test_a_procedure_sets_the_catch_from_records_alone(fields, counted, last_catch, expected):
    counts = [Count(2020, 200, 100), Count(2021, counted, 400)]
    advice = advise(Procedure(**CONTROL | fields), ReferencePoints(), 2021, counts, [last_catch])
    assert advice.female_catch_millions == pytest.approx(expected)


def test_the_catch_follows_the_survey_and_not_the_stock():
    result = run(constant(0.2, implementation_error=0, data_lag_years=1), replicates=1)
    for seen, season in itertools.pairwise(result.runs[:-1]):
        implied = seen.counted_females_millions + 0.5 * seen.counted_juveniles_millions / 0.4
        assert season.female_catch_asked_millions == pytest.approx(0.2 * implied)


def test_a_limit_on_effort_is_spared_the_surveys_errors():
    result = run(constant(0.2, implementation_error=0, limits="effort"), crabs=4000, replicates=1)
    exploitation = [row.female_exploitation for row in result.runs[:-1]]
    assert exploitation == pytest.approx([0.2] * 4, rel=0.05)


def test_a_failed_survey_falls_back_on_the_last_and_is_counted():
    result = run(CONTROL | {"implementation_error": 0}, survey_failure_probability=1)
    assert len({row.female_catch_asked_millions for row in result.runs} - {None}) == 1
    assert mean(result, "probability_fallback") == 0.75
    assert any("6 of 8" in warning for warning in result.warnings)


def test_a_catch_that_cannot_be_taken_is_cut_and_counted():
    result = run(constant(1, **EXACT))
    assert mean(result, "probability_catch_shortfall") == 1
    assert 0.3 < mean(result, "female_exploitation") < 0.7
    assert any("could not be taken" in each and "8 of 8" in each for each in result.warnings)


def test_a_stock_that_dies_out_is_counted():
    result = run(CONTROL, mean_juveniles_millions=0, years=40)
    assert mean(result, "probability_died_out") == 1
    assert any("died out" in each and "2 of 2" in each for each in result.warnings)


def test_a_boom_stays_finite():
    boom = {"recruitment_form": "linearm", "mean_juveniles_millions": 1e5, "years": 30}
    result = run(UNFISHED, replicates=1, **boom)
    assert 1e6 < mean(result, "adult_females_millions", "long") < 1e10
    assert "far beyond" in result.warnings[-1]


@pytest.mark.parametrize("none", [["adult_males"], ["adult_females", "juveniles"]])
def test_one_year_of_one_replicate_runs_without_a_sex(none):
    rows = survey(**{f"{name}_millions": 0 for name in none})
    result = run(TODAY, CONTROL, survey=rows, years=1, replicates=1)
    assert {row.standard_error for row in result.performance} == {None}
    assert (mean(result, "female_exploitation", procedure="today") is None) == (len(none) == 2)


def test_named_operating_models_differ_as_their_names_say():
    result = run(TODAY, operating_models=list(NAMED_MODELS), replicates=1, crabs=3000, **CALM)

    def ratio(name, metric="adult_females_millions"):
        return mean(result, metric, operating_model=name) / mean(
            result, metric, operating_model="base"
        )

    assert max(ratio("low recruitment"), ratio("high mortality")) < 0.8
    assert ratio("low mortality") > 1.05
    assert ratio("sperm limitation", "fertilised_share") < 0.7
    assert ratio("sperm limitation", "sperm_per_female") < 0.7


@pytest.mark.parametrize(
    "given", [{}, {"recruitment_years": [2013, 2018]}, {"mean_juveniles_millions": 110}]
)
def test_recruitment_is_said_to_be_the_whole_surveys_only_when_it_is(given):
    assumptions = " ".join(run(UNFISHED, years=1, **given).assumptions)
    assert ("as in the whole survey" in assumptions) == (not given)


def test_a_variant_changes_only_what_it_gives():
    variant = {"name": "mine", "biology": {"molt_speed": 2}, "recruitment_years": [2017, 2019]}
    models = [variant, {"name": "low recruitment"}]
    mine, low = run(
        UNFISHED, biology={"natural_mortality": 1}, operating_models=models
    ).operating_models
    assert (mine.natural_mortality, mine.molt_speed, low.molt_speed) == (1, 2, 1.5)
    assert mine.mean_juveniles_millions == pytest.approx((125 + 167 + 324) / 3)
    assert mine.mean_spawners_millions == pytest.approx((194 + 254 + 147) / 3)
    assert low.mean_juveniles_millions == 110


def test_widely_spread_recruitment_keeps_its_mean():
    world = World(recruitment_log_sd=1.2, recruitment_autocorrelation=0.5, recruitment_index=[1, 5])
    multipliers = Luck.of(world, 1, 0, 200_000).recruitment
    assert multipliers.mean() == pytest.approx(1, abs=0.03)
    assert multipliers[1::2].mean() / multipliers[::2].mean() == pytest.approx(5, rel=0.05)


def test_warming_is_a_trend():
    luck = Luck.of(World(warming_c_per_decade=0.5, temperature_sd_c=0), 1, 0, 21)
    assert luck.warmth_c[[0, 20]] == pytest.approx([0, 1])


@pytest.mark.parametrize("form", ["hyperm", "hyperAm", "rickerm", "rickerAm"])
def test_each_form_has_the_surveys_mean_and_slope_and_needs_eggs(form):
    curve = Recruitment.of(World(recruitment_form=form), SURVEY)
    usual, more = (curve.expected_millions(curve.usual_eggs * times) for times in (1, 1.001))
    assert usual == pytest.approx(np.mean([row.juveniles_millions for row in SURVEY]) / 0.4)
    assert math.log(more / usual, 1.001) == pytest.approx(0.15, abs=0.002)
    assert curve.expected_millions(0) == 0


@pytest.mark.parametrize(
    ("request_", "field"),
    [
        ({"replicates": 100_000, "years": 100}, "work"),
        ({"procedures": [constant(None)]}, "procedures[0].rate"),
        ({"procedures": [TODAY | {"rate": 0.2}]}, "procedures[0].rate"),
        ({"procedures": [CONTROL | {"min_rate": 0.5}]}, "procedures[0].min_rate"),
        ({"procedures": [TODAY, TODAY]}, "procedures.name"),
        ({"procedures": [TODAY | {"changes": [{"fleet": "x"}]}]}, "procedures[0].changes[0].fleet"),
        ({"procedures": [TODAY | {"baseline": "x"}]}, "procedures[0].baseline"),
        ({"operating_models": ["hot"]}, "operating_models[0]"),
        (
            {"operating_models": [{"name": "a", "biology": {"molt_speed": 0}}]},
            "operating_models[0].biology.molt_speed",
        ),
        (
            {"operating_models": [{"name": "a", "recruitment_years": [2021, 2024]}]},
            "operating_models[0].recruitment_years",
        ),
        ({"recruitment_index": [0, 0]}, "recruitment_index"),
        ({"survey": {"rows": survey()["rows"][-1:]}}, "procedures[1].female_exploitation"),
    ],
)
def test_bad_input_is_refused_by_name(request_, field):
    assert refusal(MANAGEMENT, **request_).field == field
