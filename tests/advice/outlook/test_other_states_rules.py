"""Bans on sponge crabs, deaths on release, cull rings, recreational rules and effort that moves."""

import calendar
import functools
import itertools

import pytest

import bluecrab
from api_schemas.advice.outlook import OutlookRequest
from bluecrab.advice.fit import BAY_FIT
from bluecrab.advice.outlook import SEASON_OUTLOOK
from bluecrab.stocks import DEFAULT
from tests.advice.outlook.runs import option, rows_of, run, warned
from tests.support.bay import find, one, refusal
from tests.support.stocks import MADE_UP, problem_for

BAN = {"sponge_ban_from": "05-01", "sponge_ban_to": "09-30"}
SHUT = {"fleet": "Virginia", "sex": "male", "closed_from": "06-16", "closed_to": "08-31"}
BIGGER = {"min_width_mm": 150}
OPTIONS = [
    option("ban", BAN),
    option("winter ban", {"sponge_ban_from": "10-01", "sponge_ban_to": "04-30"}),
    option("bigger", BIGGER),
    option("bushels", {"bushel_limit_multiplier": 0.5}),
    option("no autumn females", {"sex": "female", "closed_from": "10-01", "closed_to": "10-31"}),
    option("female quota", {"sex": "female", "quota_lb": 5e6}),
    option("ring", {"cull_ring_mm": 58.7}),
    option("wide ring", {"cull_ring_mm": 70}),
    option("no sport", {"fleet": "recreational", "effort_multiplier": 0}),
    option("sport quota", {"fleet": "recreational", "quota_lb": 5e5}),
    option("no Maryland", {"fleet": "Maryland", "effort_multiplier": 0}),
    option("sanctuary", {"sanctuary_share": 0.9}),
    option("sanctuary moved", {"sanctuary_share": 0.9}, effort_displaced=1),
    option("shut and moved", SHUT, effort_displaced=1),
]


@functools.cache
def outlook(release_mortality=None):
    chosen = OPTIONS if release_mortality is None else OPTIONS[:6]
    return run(options=chosen, release_mortality=release_mortality)


def ahead(name, release_mortality=None):
    return one(outlook(release_mortality).outlook, option=name)


def catch_change(name, release_mortality=None):
    return one(outlook(release_mortality).summary, option=name).catch_change_percent


def males_landed(result):
    return sum(x.catch_millions for x in find(result.catch_by_shell, option="baseline", sex="male"))


def test_a_ban_outside_the_spawning_season_changes_nothing_and_says_so():
    for table in ("outlook", "catch_by_month"):
        assert rows_of(outlook(), table, "winter ban") == rows_of(outlook(), table, "baseline")
    assert warned(outlook(), "“winter ban”, a ban on sponge crabs spares none")


def test_a_ban_costs_only_the_spawning_place_and_names_what_it_assumes():
    assert ahead("ban").eggs_change_low > 0
    for row in find(outlook().catch, option="ban", sex="female"):
        assert (row.change_percent < -2) if row.fleet == "Virginia" else not row.change_percent
    assumed = " ".join(outlook().assumptions)
    for name in ("release_mortality", "sponge_release_mortality", "bay.sponge_days"):
        assert f"({name})" in assumed


@pytest.mark.parametrize("name", ["ban", "bigger", "bushels", "no autumn females", "female quota"])
def test_if_all_that_are_put_back_die_then_putting_back_saves_none(name):
    assert catch_change(name, 1) < -1
    assert ahead(name, 1).change_percent == pytest.approx(0, abs=1e-3)
    assert ahead(name, 1).males_change_percent == pytest.approx(0, abs=1e-3)
    assert ahead(name).change_percent > 0.3


def test_with_no_release_mortality_every_crab_that_is_put_back_lives():
    for row in outlook(0).outlook:
        assert (row.release_deaths_high > 0) == (row.option == "ban")
    assert warned(outlook(0), "the fit did not have them: release_mortality")
    assert not warned(outlook(), "the fit did not have them")


def test_the_doubt_about_what_is_assumed_is_in_the_intervals():
    def ratio(**given):
        """Of the ends of the interval on what a ban gains, which the sponge's days decide."""
        row = run(options=OPTIONS[:1], replicates=60, **given).outlook[1]
        return row.eggs_change_high / row.eggs_change_low

    assert ratio() > 1.3 * ratio(sponge_release_mortality=0.15, bay={"sponge_days": 14})


def test_a_ring_lets_out_small_crabs_and_a_wide_one_legal_crabs_too():
    assert ahead("ring").release_deaths_millions < 0.5 * ahead("baseline").release_deaths_millions
    assert catch_change("wide ring") < 3 * catch_change("ring") < 0
    assert warned(outlook(), "“ring” is judged against pots with no cull rings")


def test_the_recreational_fleet_takes_changes_and_is_in_no_commercial_table():
    usual = ahead("baseline").recreational_catch_millions
    assert usual == pytest.approx(0.08 * males_landed(outlook()))
    assert ahead("no sport").recreational_catch_millions == 0
    assert 0 < catch_change("no sport") < 4
    assert ahead("no Maryland").recreational_catch_millions > usual
    assert one(outlook().quotas, option="sport quota").catch_lb == pytest.approx(5e5, rel=0.002)
    for table in (outlook().catch, outlook().catch_by_month, outlook().calendar):
        assert {row.fleet for row in table} == {"Maryland", "Virginia", "Potomac"}


def test_recreational_rules_of_a_calendar_keep_its_share_of_the_catch():
    sport = {"fleet": "Recreational", "sex": "male", "shell": "hard", "min_width_mm": 127}
    rules = [*DEFAULT.stock.baseline.rules, sport | {"opens": "06-01", "closes": "09-30"}]
    winter = option("a", {"fleet": "recreational", "closed_from": "10-01", "closed_to": "05-31"})
    result = run(baseline={"rules": rules}, options=[winter])
    assert 0.06 < result.outlook[0].recreational_catch_millions / males_landed(result) < 0.1
    assert result.outlook[1].recreational_catch_change_percent == 0
    assert warned(result, "recreational rules are not those that the fit had")


@pytest.mark.parametrize("name", ["Recreational", "RECREATIONAL "])
def test_the_recreational_fleet_is_one_fleet_however_it_is_spelt(name):
    def asked(name):
        shares = {"Maryland": 0.5, "Virginia": 0.4, "Potomac": 0.1}
        fleets = [{"name": fleet, "catch_share": share} for fleet, share in shares.items()]
        sport = {"fleet": name, "sex": "male", "shell": "hard", "opens": "06-01", "closes": "09-30"}
        baseline = {
            "fleets": [*fleets, {"name": name, "cull_ring_mm": 60}],
            "rules": [*DEFAULT.stock.baseline.rules, sport],
        }
        options = [option("a", {"fleet": name, "effort_multiplier": 0.5})]
        return OutlookRequest(baseline=baseline, options=options)

    assert asked(name) == asked("recreational")


def test_all_the_effort_of_closed_days_is_fished_on_the_others():
    def fishing_mortality(option, open_days):
        rows = find(outlook().catch_by_month, option=option, fleet="Virginia", sex="male")
        days = {x: calendar.monthrange(2026, x)[1] for x in range(1, 13)} | {3: 15, 12: 16}
        return sum(x.daily_fishing_mortality * (days | open_days)[x.month] for x in rows)

    usual = fishing_mortality("baseline", {})
    assert fishing_mortality("shut and moved", {6: 15}) == pytest.approx(usual, rel=0.02)
    assert fishing_mortality("baseline", {6: 15, 7: 0, 8: 0}) < 0.7 * usual


def test_a_sanctuary_is_also_shown_with_its_effort_moved():
    [moved] = rows_of(outlook(), "if_effort_moves", "sanctuary")
    assert [moved] == rows_of(outlook(), "outlook", "sanctuary moved")
    assert moved["change_percent"] < ahead("sanctuary").change_percent / 2


def test_the_answer_gives_a_bans_eggs_of_this_summer_and_what_a_ring_is_judged_against():
    assert f"this summer's eggs by {ahead('ban').eggs_change_percent:+.1f}%" in outlook().answer
    assert "against pots with none" not in outlook().answer
    assert "against pots with none" in run(options=[option("a", {"cull_ring_mm": 60})]).answer


def test_a_ban_that_leaves_out_days_of_todays_says_so():
    rules = [
        each | BAN if (each["sex"], each["shell"]) == ("female", "hard") else each
        for each in (x.model_dump() for x in DEFAULT.stock.baseline.rules)
    ]
    later, longer = BAN | {"sponge_ban_from": "07-01"}, BAN | {"sponge_ban_from": "04-01"}
    result = run(baseline={"rules": rules}, options=[option("a", later), option("b", longer)])
    assert result.outlook[1].eggs_change_percent < 0
    assert warned(result, "“a”, the ban on sponge crabs takes the place of today's")
    assert not warned(result, "“b”, the ban")


def test_a_baseline_with_other_rings_keeps_the_fit_and_warns():
    result = run(baseline={"fleets": [{"name": "Maryland", "cull_ring_mm": 58.7}]}, options=[])
    assert warned(result, "cull rings are not those that the fit had")
    assert result.outlook[0].release_deaths_millions < ahead("baseline").release_deaths_millions


def test_the_fit_runs_a_stocks_own_bans_rings_and_deaths_on_release():
    def year(*, rule=None, fleets=None, **more):
        rules = [
            each | (rule or {}) if each["sex"] == "female" else each
            for each in MADE_UP["stock"]["baseline"]["rules"]
        ]
        stock = MADE_UP["stock"] | {"baseline": {"rules": rules, "fleets": fleets}}
        problem = problem_for(MADE_UP | {"stock": stock} | more)
        return next(problem.replay.run(*problem.unpack(point)))[1]

    usual = problem_for(MADE_UP)
    point = usual.first_point()[None]
    plain, name = year(), MADE_UP["stock"]["baseline"]["rules"][0]["fleet"]
    assert year(rule=BAN).eggs > plain.eggs
    assert year(fleets=[{"name": name, "cull_ring_mm": 60}]).release_deaths < plain.release_deaths
    assert year(release_mortality=0).release_deaths == 0 < plain.release_deaths


def test_the_closed_loop_counts_every_crab_of_a_stock_under_these_rules():
    changes = [BAN, {"cull_ring_mm": 60}, {"fleet": "recreational", "min_width_mm": 140}]
    procedure = {"name": "a", "kind": "fixed-rules", "changes": changes}
    request = {"procedures": [procedure], "years": 3, "replicates": 1, "single_runs": 1, "seed": 1}
    years = bluecrab.run("management", request)["runs"]
    for now, then in itertools.pairwise(years):
        fates = ("catch", "recreational_catch", "release_deaths", "natural_deaths")
        gone = sum(now[f"{fate}_millions"] for fate in fates)
        left = then["crabs_millions"] - then["recruits_millions"]
        assert gone + left == pytest.approx(now["crabs_millions"], rel=1e-4)
        assert now["release_deaths_millions"] > 1e-3 * gone


@pytest.mark.parametrize(
    ("change", "field", "cause"),
    [
        (BAN | {"sex": "male"}, "sex", "males carry no eggs"),
        (BAN | {"shell": "peeler"}, "shell", "only hard crabs carry eggs"),
        ({"sponge_ban_to": "09-30"}, "sponge_ban_from", "given with sponge_ban_to"),
        ({"cull_ring_mm": 2.3125}, "cull_ring_mm", "2.3125 inches is 58.7 mm"),
        (BAN | {"fleet": "recreational"}, "", "hard females, since only those carry eggs"),
    ],
)
def test_a_measure_that_cannot_be_meant_is_refused(change, field, cause):
    error = refusal(SEASON_OUTLOOK, options=[option("a", change)])
    assert error.field == f"options[0].changes[0].{field}".rstrip(".")
    assert cause in error.allowed


def test_a_stocks_own_ban_on_males_or_ring_in_inches_is_refused():
    rules = [each | BAN for each in MADE_UP["stock"]["baseline"]["rules"]]
    stock = MADE_UP["stock"] | {"baseline": {"rules": rules}}
    assert "males carry no eggs" in refusal(BAY_FIT, **MADE_UP | {"stock": stock}).allowed
    stock = MADE_UP["stock"] | {"fleets": [{"name": "pots", "cull_ring_mm": 2.375}]}
    assert "inches" in refusal(BAY_FIT, **MADE_UP | {"stock": stock}).allowed


def test_a_change_to_a_recreational_fleet_that_is_not_there_is_refused():
    options = [option("a", {"fleet": "recreational", "effort_multiplier": 0.5})]
    error = refusal(SEASON_OUTLOOK, options=options, bay={"recreational_share": 0})
    assert "recreational_share" in error.allowed
