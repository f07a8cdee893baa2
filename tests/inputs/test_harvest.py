import numpy as np
import pytest

import bluecrab
from api_schemas.harvest import HarvestRule, RuleChanges
from bluecrab.inputs.harvest import apply_changes, daily_rates, fleet_names, harvest
from bluecrab.inputs.season_dates import calendar_days
from tests.studies.population.runs import rule

RISING_LIMIT = [rule(closes="07-14", min_width_mm=127), rule(opens="07-15", min_width_mm=133)]
JUNE_CLOSURE = {"closed_from": "06-01", "closed_to": "06-15"}
WINTER = [rule(opens="12-01", closes="03-31")]


def changed(rules, *changes, year=2025, is_first_year=True, **option):
    rules = [HarvestRule(**each) for each in rules]
    fleets = fleet_names(rules)
    harvests = [harvest(each, fleets, daily_rates(each, year)) for each in rules]
    option = RuleChanges(changes=list(changes), **option)
    return apply_changes(harvests, option, fleets, year, is_first_year=is_first_year)


def spans(harvests, year=2025):
    """The first and last day of each open spell."""
    days = calendar_days(year)
    return [
        (days[start], days[stop - 1])
        for each in harvests
        for start, stop in np.flatnonzero(
            np.diff(each.daily_rate > 0, prepend=False, append=False)
        ).reshape(-1, 2)
    ]


@pytest.mark.parametrize("year", [2024, 2025])
@pytest.mark.parametrize("season", [("04-01", "12-15"), ("12-01", "03-31"), ("01-01", "12-31")])
def test_a_yearly_rate_is_spread_over_its_season(year, season):
    each = HarvestRule(**rule("male", "hard", *season, fishing_mortality=1.05))
    assert daily_rates(each, year).sum() == pytest.approx(1.05)


@pytest.mark.parametrize(
    ("rules", "change", "expected"),
    [
        (RISING_LIMIT, {"delay_opening_days": 14}, [("04-15", "07-14"), ("07-15", "12-15")]),
        (RISING_LIMIT, {"delay_opening_days": -5}, [("03-27", "07-14"), ("07-15", "12-15")]),
        (RISING_LIMIT, {"close_early_days": 15}, [("04-01", "07-14"), ("07-15", "11-30")]),
        (RISING_LIMIT, {"opens": "08-01", "closes": "12-31"}, [("08-01", "12-31")]),
        (RISING_LIMIT, {"delay_opening_days": 366}, []),
        ([rule()], JUNE_CLOSURE, [("04-01", "05-31"), ("06-16", "12-15")]),
        ([rule()], {"opens": "01-01", "closes": "01-15"}, [("01-01", "01-15")]),
        (WINTER, {"opens": "02-01", "closes": "11-15"}, [("02-01", "11-15")]),
        (WINTER, {"delay_opening_days": 40}, [("01-10", "03-31")]),
        (WINTER, {"opens": "11-15", "closes": "02-29"}, [("01-01", "02-28"), ("11-15", "12-31")]),
        ([rule(opens="01-01", closes="12-31")], {"delay_opening_days": 31}, [("02-01", "12-31")]),
    ],
)  # fmt: skip
def test_dates_move_and_daily_rates_hold(rules, change, expected):
    harvests = changed(rules, change)
    assert spans(harvests) == expected
    assert {rate for each in harvests for rate in each.daily_rate} <= {0, 0.004}


@pytest.mark.parametrize(
    ("change", "opens", "closes"),
    [
        ({"opens": "12-01", "closes": "03-31"}, "12-01", "03-31"),
        ({"closes": "01-15"}, "04-01", "01-15"),
        ({"closes": "03-25"}, "04-01", "03-25"),
        ({"close_early_days": -30}, "04-01", "01-14"),
    ],
)
def test_a_season_carried_past_new_year_opens_the_next_january_only(change, opens, closes):
    assert spans(changed([rule()], change)) == [(opens, "12-31")]
    later = changed([rule()], change, is_first_year=False)
    assert spans(later) == [("01-01", closes), (opens, "12-31")]


@pytest.mark.parametrize(
    ("change", "is_emptied"),
    [
        ({"delay_opening_days": 366}, True),
        ({"closed_from": "03-01", "closed_to": "12-20"}, True),
        ({"max_width_mm": 100}, True),
        ({"closes": "02-28"}, False),
        ({"delay_opening_days": 100}, False),
    ],
)
def test_a_change_that_empties_a_season_is_warned_of_in_population(change, is_emptied):
    scenario = {"name": "a", "harvest": RISING_LIMIT, "changes": [change]}
    request = {"males": 50, "females": 50, "replicates": 1, "years": 1, "scenarios": [scenario]}
    warnings = " ".join(bluecrab.run("population", request)["warnings"])
    assert ("closes the whole season for male hard crabs" in warnings) == is_emptied


def test_a_change_holds_from_its_day_of_the_first_year():
    change = {"min_width_mm": 140, "effort_multiplier": 0.5}
    before, after = changed([rule(min_width_mm=127)], change, effective_from="07-01")
    assert spans([before, after]) == [("04-01", "06-30"), ("07-01", "12-15")]
    assert (before.min_width_mm, before.daily_rate.max()) == (127, 0.004)
    assert (after.min_width_mm, after.daily_rate.max()) == (140, 0.002)
    next_year = changed([rule()], change, effective_from="07-01", is_first_year=False)
    assert spans(next_year) == [("04-01", "12-15")]


def test_a_change_touches_only_the_rules_that_it_matches():
    rules = [rule(fleet="a"), rule(fleet="b"), rule("female", fleet="b")]
    harvests = changed(rules, {"fleet": "b", "sex": "male", "effort_multiplier": 0})
    assert [each.daily_rate.any() for each in harvests] == [True, False, True]


@pytest.mark.parametrize(("displaced", "days_fished"), [(0, 229), (0.5, 244), (1, 259)])
def test_displaced_effort_moves_to_the_days_that_remain(displaced, days_fished):
    harvests = changed(RISING_LIMIT, {"opens": "05-01"}, effort_displaced=displaced)
    assert sum(each.daily_rate.sum() for each in harvests) == pytest.approx(0.004 * days_fished)
