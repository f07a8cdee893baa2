"""Triggers on any survey of the fit, which the closed loop then simulates."""

import json
from types import SimpleNamespace

import numpy as np
import pytest

import bluecrab
from api_schemas.advice.measures import Measures
from api_schemas.advice.operating_models import World
from bluecrab.advice.fit.observations import in_order
from bluecrab.advice.fit.surveys import as_carried
from bluecrab.advice.management import MANAGEMENT
from bluecrab.advice.management.fleets import Fleets
from bluecrab.advice.management.operating_model import OperatingStock, Study
from bluecrab.advice.management.surveys import surveys_of
from bluecrab.execution.validation import validate
from bluecrab.inputs.case import Case
from bluecrab.readers import read
from bluecrab.stock.grid import share_at_least
from tests.advice.management import runs
from tests.advice.management.runs import CALM, EXACT
from tests.support.bay import refusal
from tests.support.stocks import MADE_UP, made_up_fit, problem_for, three_places

AUTUMN, SPRING = "autumn trawl", "spring trawl"


def rule(source, effort=0.5, name="rule", **condition):
    step = {"when": [{"source": source, "below": 3} | condition], "effort_multiplier": effort}
    return {"name": name, "kind": "triggers", "steps": [step, {}]}


def run(*procedures, replicates=40, fit=None, **request):
    size = {"years": 3, "replicates": replicates, "single_runs": replicates, "seed": 1}
    request = size | {"fit": fit or made_up_fit(), "procedures": list(procedures)} | request
    return bluecrab.run("management", request)


def column(result, name, procedure="rule"):
    """[replicate, January]"""
    rows = [row for row in result["runs"] if row["procedure"] == procedure]
    return np.array([row[name] for row in rows], dtype=float).reshape(rows[-1]["replicate"], -1)


def recorded(source, year):
    rows = MADE_UP["observations"]["rows"]
    return next(row["value"] for row in rows if (row["source"], row["year"]) == (source, year))


def test_a_season_is_set_by_the_surveys_of_the_years_before_it():
    result = run(rule("Autumn Trawl", below=3.5, years=2), year=2025)
    index = np.column_stack([np.full(40, recorded(AUTUMN, 2023)), column(result, "survey_index")])
    assert set(index[:, 1]) == {recorded(AUTUMN, 2024)}
    assert recorded(AUTUMN, 2025) not in index
    is_low = (index[:, :-2] < 3.5) & (index[:, 1:-1] < 3.5)
    assert 0.2 < is_low[:, 1:].mean() < 0.8
    assert np.array_equal(column(result, "step")[:, :-1], np.where(is_low, 1, 2))


@pytest.mark.parametrize("source", [AUTUMN, SPRING])
def test_the_first_simulated_survey_is_the_one_that_the_fit_forecast(source):
    """The fit makes its forecasts from its own slopes, with no closed loop."""
    rows = [x for x in made_up_fit()["history"] if x["source"].startswith(source)]
    [forecast] = [row for row in rows if row["year"] == 2025]
    result = run(rule(source, effort=1), year=2025, years=1, replicates=200)
    found = np.quantile(column(result, "survey_index")[:, 1], [0.05, 0.5, 0.95])
    wanted = [forecast[name] for name in ("forecast_low", "forecast", "forecast_high")]
    assert found == pytest.approx(wanted, rel=0.2)


def test_a_survey_with_no_error_is_its_catchability_times_the_crabs_of_its_month_and_widths():
    exact = rule(AUTUMN, effort=1) | EXACT
    result = run(exact, years=1, replicates=1, temperature_sd_c=0)
    request = validate(MANAGEMENT.request, result["provenance"]["request"])
    fit = read(json.dumps(made_up_fit()).encode(), "fit").dataset
    study = Study.of(Case("management", request, {request.fit.dataset: fit}))
    fleets = Fleets(OperatingStock.of(study, World()), request.procedures[0])
    start, schedule = study.start, fleets.plan(Measures(), 0).schedule
    year, effort = start.year(schedule, study.temperatures_c[0]), fleets.todays_effort(start)
    alive = [
        year.run(schedule.spread(effort), spells=slice(sum(schedule.month < month))).survivors[0]
        for month in (9, 10)
    ]
    large = np.mean(alive, axis=0).sum(axis=(0, 1, 2)) @ share_at_least(100)
    wanted = made_up_fit()["draws"][0]["autumn_trawl_catchability"] * large
    assert column(result, "survey_index")[0, 1] == pytest.approx(wanted, rel=1e-3)


def test_its_error_is_the_given_and_the_fitted_together():
    seen = rule(AUTUMN, effort=1) | {"implementation_error": 0}
    result = run(seen, seen | EXACT | {"name": "exact"}, replicates=200, years=5)
    errors = (column(result, "survey_index") / column(result, "survey_index", "exact"))[:, 1:]
    fitted = np.array([row["autumn_trawl_log_sd"] for row in made_up_fit()["draws"]])
    assert errors.mean() == pytest.approx(1, abs=0.02)
    wanted = np.sqrt(np.log1p(0.15**2) + np.mean(fitted**2))
    assert np.log(errors).std() == pytest.approx(wanted, rel=0.07)


def test_a_survey_feels_the_fishing_before_its_month_and_none_after():
    def october(**change):
        closed = rule(AUTUMN, effort=1) | EXACT | {"changes": [change]}
        return column(run(closed, years=1, replicates=2, **CALM), "survey_index")[:, 1]

    usual = october()
    assert october(closes="10-31") == pytest.approx(usual, rel=1e-5)
    assert (october(closes="10-15") > 1.005 * usual).all()


def test_a_winter_count_is_the_same_by_its_source_as_by_its_name():
    by_source = rule("winter survey: females from 60 mm", below=110)
    by_name = rule(None, name="count", count="adult_females", below=110)
    assert {row.mean for row in runs.run(by_name, by_source, replicates=6).differences} == {0}


def test_a_level_far_from_the_record_is_warned_of():
    result = run(rule(AUTUMN, below=600), replicates=1, years=1)
    assert any("runs from 1.7 to 7.06. Check the unit" in each for each in result["warnings"])


@pytest.mark.parametrize("source", ["June trawl", "pots", "trawl"])
def test_an_unknown_source_is_refused_with_those_that_exist(source):
    with pytest.raises(
        bluecrab.InvalidRequest, match=r"not a survey.*“spring trawl”, “autumn trawl”"
    ):
        run(rule(source))


def test_an_ambiguous_source_is_refused_with_its_series():
    error = refusal(MANAGEMENT, procedures=[rule("winter survey")])
    assert error.field == "procedures[0].steps[0].when[0].source"
    assert "any of 3 series" in error.message
    assert "“winter survey: males from 60 mm”" in error.message


def test_a_survey_of_several_places_and_months_has_a_name_for_each():
    request = three_places()
    rows = request["observations"]["rows"]
    rows += [row | {"month": 10} for row in rows if row.get("place") == "North"]
    problem = problem_for(request)
    basis = SimpleNamespace(fit=problem, rows=in_order(problem.rows), survey=[])
    found = {each.name: {row.month for row in each.rows} for each in surveys_of(basis)}
    assert found == {
        "trawl: crabs from 80 mm in North, from July": {7},
        "trawl: crabs from 80 mm in North, from October": {10},
        "trawl: crabs from 80 mm in South": {7},
        "trawl: crabs from 80 mm in Sea": {7},
    }
    offered = as_carried(problem.design, problem.rows)
    assert [(x.name, x.source, x.median) for x in offered] == [
        (x, "trawl", 1) for x in sorted(found)
    ]
