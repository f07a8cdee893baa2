"""The values that `solve` finds and the weeks of `savings`, each posted back as a plain option."""

import numpy as np
import pytest

from bluecrab.advice.outlook import SEASON_OUTLOOK
from tests.advice.outlook.runs import option, rows_of, run, warned
from tests.support.bay import find, one, refusal

FEMALES, MALES = {"sex": "female"}, {"sex": "male", "shell": "hard"}
DREDGE = {"name": "d", "place": "Virginia", "opens": "12-01", "closes": "02-28", "quota_lb": 1.5e6}


def solved(change, vary, quantity, percent, each_fleet=False, **more):
    aim = {"vary": vary, "quantity": quantity, "change_percent": percent, "each_fleet": each_fleet}
    return option("a", change, solve=aim, **more)


def reached(result, quantity):
    outlook, catch = result.outlook[1], result.catch_by_option
    male, female = (one(result.catch_by_sex, option="a", sex=sex) for sex in ("male", "female"))
    return {
        "catch_lb": catch[1].change_percent,
        "female_catch_lb": female.change_percent,
        "male_catch_lb": male.change_percent,
        "value_dollars": 100 * (catch[1].value_dollars / catch[0].value_dollars - 1),
        "adult_females": outlook.change_percent,
        "eggs": outlook.eggs_change_percent,
        "next_year_eggs": outlook.next_year_eggs_change_percent,
        "recreational_catch": outlook.recreational_catch_change_percent,
    }[quantity]


@pytest.mark.parametrize(
    ("change", "vary", "quantity", "percent"),
    [
        (FEMALES, "effort_multiplier", "female_catch_lb", -20),
        ({}, "effort_multiplier", "value_dollars", 5),
        (FEMALES, "effort_multiplier", "eggs", 2),
        (FEMALES, "bushel_limit_multiplier", "adult_females", 3),
        (FEMALES, "quota_lb", "next_year_eggs", 4),
        (MALES, "min_width_mm", "male_catch_lb", -15),
        ({}, "quota_lb", "catch_lb", -10),
        ({}, "cull_ring_mm", "male_catch_lb", -10),
        ({"fleet": "recreational"}, "quota_lb", "male_catch_lb", 1),
        ({"fleet": "recreational"}, "bushel_limit_multiplier", "recreational_catch", -20),
    ],
)
def test_a_solved_value_gives_the_same_change_as_a_plain_option(change, vary, quantity, percent):
    result = run(options=[solved(change, vary, quantity, percent)])
    [row] = result.solutions
    plain = run(options=[option("a", change | {vary: row.value})])
    assert reached(plain, quantity) == pytest.approx(percent, abs=0.05)
    assert (row.field, row.reached_percent) == (vary, pytest.approx(reached(plain, quantity)))
    for table in ("summary", "outlook", "catch", "calendar"):
        assert rows_of(result, table, "a") == rows_of(plain, table, "a")


@pytest.mark.parametrize("vary", ["close_early_days", "delay_opening_days"])
def test_days_are_the_fewest_whole_ones_that_reach_the_aim(vary):
    [row] = run(options=[solved(FEMALES, vary, "female_catch_lb", -20)]).solutions
    options = [option(str(days), FEMALES | {vary: days}) for days in (row.value - 1, row.value)]
    _, fewer, enough = run(options=options).summary
    assert enough.female_catch_change_percent <= -20 < fewer.female_catch_change_percent


@pytest.mark.parametrize(
    ("given", "vary", "shorter"),
    [
        ({"sponge_ban_from": "04-01"}, "sponge_ban_to", -1),
        ({"closed_to": "01-31"}, "closed_from", 1),
    ],
)
def test_a_date_is_that_of_the_shortest_period_that_reaches_the_aim(given, vary, shorter):
    [row] = run(options=[solved(FEMALES | given, vary, "female_catch_lb", -2)]).solutions
    day = np.datetime64(f"2026-{row.day}")
    days = [str(day + np.timedelta64(more, "D"))[5:] for more in (shorter, 0)]
    _, short, enough = run(options=[option(x, FEMALES | given | {vary: x}) for x in days]).summary
    assert enough.female_catch_change_percent <= -2 < short.female_catch_change_percent
    assert np.datetime64("2025-12-31") + np.timedelta64(int(row.value), "D") == day


@pytest.mark.parametrize("vary", ["bushel_limit_multiplier", "close_early_days", "quota_lb"])
def test_each_fleet_takes_its_own_share_of_a_cut(vary):
    result = run(options=[solved(FEMALES, vary, "female_catch_lb", -20, each_fleet=True)])
    assert [row.fleet for row in result.solutions] == ["Maryland", "Virginia", "Potomac"]
    changes = [FEMALES | {"fleet": row.fleet, vary: row.value} for row in result.solutions]
    for row in find(run(options=[option("a", *changes)]).catch, option="a", sex="female"):
        assert -(22 if vary == "close_early_days" else 20.1) < row.change_percent < -19.9


def test_a_neutral_package_is_neutral():
    result = run(
        options=[solved(FEMALES, "effort_multiplier", "next_year_eggs", 0, fisheries=[DREDGE])]
    )
    [row] = result.solutions
    offset = option("a", FEMALES | {"effort_multiplier": row.value}, fisheries=[DREDGE])
    assert 0.5 < row.value < 0.98
    assert reached(run(options=[offset]), "next_year_eggs") == pytest.approx(0, abs=0.05)


def test_an_aim_out_of_reach_gets_the_most_that_the_measure_can_do():
    potomac = FEMALES | {"fleet": "Potomac"}
    closed = option("closed", potomac | {"effort_multiplier": 0})
    result = run(options=[solved(potomac, "effort_multiplier", "adult_females", 50), closed])
    [row], most = result.solutions, result.summary[2].females_change_percent
    assert (row.is_reached, row.value, row.reached_percent) == (False, 0, pytest.approx(most))
    assert warned(result, f"The nearest that a change in effort can come is {most:+.1f}%")


def test_the_answer_reads_out_a_solved_option_among_many():
    others = [option(str(days), {"delay_opening_days": days}) for days in (1, 2, 3)]
    result = run(options=[*others, solved({}, "effort_multiplier", "catch_lb", -10)])
    said = f"“a” needs effort at {result.solutions[0].value:.0%}. That changes the catch by -10%"
    assert said in result.answer


def test_an_aim_that_comes_too_late_to_move_says_so():
    late = solved(FEMALES, "effort_multiplier", "eggs", 5, effective_from="10-01")
    assert warned(run(options=[late]), "A change in effort does not move it at all")


@pytest.mark.parametrize(
    ("asked", "field", "words"),
    [
        (solved(MALES, "min_width_mm", "eggs", 5), "solve.quantity", "only to males"),
        (solved(FEMALES, "quota_lb", "eggs", 5, each_fleet=True), "solve.quantity", "catch_lb"),
        (solved(FEMALES, "quota_lb", "eggs", 5) | {"changes": []}, "changes", "at least one"),
    ],
)
def test_an_aim_that_the_measure_cannot_move_is_refused(asked, field, words):
    error = refusal(SEASON_OUTLOOK, options=[asked])
    assert error.field == f"options[0].{field}"
    assert words in error.message


@pytest.mark.parametrize(
    ("replicates", "tolerance"), [(8, 0.002), pytest.param(200, 0.04, marks=pytest.mark.slow)]
)
def test_the_weeks_of_savings_agree_with_the_same_closures_as_options(replicates, tolerance):
    savings = run(options=[], include_savings=True, replicates=replicates).savings
    weeks = [("Maryland", "female", 42), ("Virginia", "female", 18), ("Maryland", "male", 28)]
    rows = [one(savings, fleet=fleet, sex=sex, week=week) for fleet, sex, week in weeks]
    closures = [
        {"fleet": row.fleet, "sex": row.sex, "closed_from": row.from_, "closed_to": row.to}
        for row in rows
    ]
    result = run(
        options=[option(*each) for each in zip("abc", closures, strict=True)], replicates=replicates
    )
    for row, summary, outlook in zip(rows, result.summary[1:], result.outlook[1:], strict=True):
        assert (
            row.cost_lb,
            row.cost_dollars,
            row.females_change_percent,
            row.eggs_change_percent,
            row.next_year_eggs_change_percent,
        ) == pytest.approx(
            (
                result.summary[0].catch_lb - summary.catch_lb,
                -summary.value_change_dollars,
                outlook.change_percent,
                outlook.eggs_change_percent,
                outlook.next_year_eggs_change_percent,
            ),
            rel=tolerance,
            abs=1e-4,
        )
