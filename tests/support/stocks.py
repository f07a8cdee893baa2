"""Made-up stocks, records that they could have given, and one fit that many tests share."""

import itertools
import json

import numpy as np

import bluecrab
from api_schemas.advice.bay_fit import BayFitRequest
from bluecrab.advice.fit import BAY_FIT, simulated
from bluecrab.advice.fit.pieces import problem_of
from bluecrab.advice.fit.search import Search
from bluecrab.inputs.case import Case
from bluecrab.stock import crabs
from bluecrab.stocks import DEFAULT
from tests.support.sharing import once_a_run

MADE_UP = BAY_FIT.examples[0].request
"""The request of the made-up Sound: one place, one fleet, two indices, and no count or prices."""


@once_a_run
def made_up_fit():
    """Its result, to give as a `fit`. Do not alter it."""
    return bluecrab.run("bay-fit", MADE_UP | {"seed": 1, "draws": 40})


def stored_result(draws=slice(None)):
    """Some draws of the stored fit, as a result that can be saved, uploaded or given as `fit`."""
    result = json.loads(DEFAULT.stored_fit.read_bytes())
    yearly = {name: each[draws] for name, each in result["carried"]["yearly"].items()}
    return result | {
        "provenance": {"model": "bay-fit", "engine_version": "3"},
        "stock": DEFAULT.stock.model_dump(mode="json"),
        "draws": result["draws"][draws],
        "carried": result["carried"] | {"yearly": yearly},
    }


def problem_for(request):
    return problem_of(Case("bay-fit", BayFitRequest.model_validate(request | {"seed": 1})))


def as_json(rows):
    """Observations, as a request gives them."""
    cells = ({**row.series._asdict(), **row._asdict(), "series": None} for row in rows)
    return {"rows": [{name: x for name, x in each.items() if x is not None} for each in cells]}


def simulate(request, seed, *, spread=1.0):
    """A stock drawn from the priors, and the request with a record that it could have given.

    The request's own rows give only the layout and the rough size. Returns the problem, the true
    point and the new request. `spread` scales how far the truth may be from the priors' medians.
    """
    problem, random = problem_for(request), np.random.default_rng(seed)
    point, errors, _ = Search.start(problem, spread * random.standard_normal(len(problem.free)))
    truth = simulated.possible_stock(problem, point, errors, random)
    rows = simulated.recorded(problem, truth, errors, random)
    return problem, truth, request | {"observations": as_json(rows)}


def _rules(fleet, opens="04-01", closes="11-30"):
    season = {"fleet": fleet, "shell": "hard", "opens": opens, "closes": closes}
    return [
        season | {"sex": "male", "min_width_mm": 127},
        season | {"sex": "female", "mature": True},
    ]


def _each_year(years, *rows):
    return {"rows": [row | {"year": year} for year in years for row in rows]}


def one_place(years=range(2010, 2026)):
    """The made-up Sound's layout, with nothing but the priors to give its scale."""
    layout = [row for row in MADE_UP["observations"]["rows"] if row["year"] == 2014]
    return {"stock": MADE_UP["stock"] | {"facts": {}}, "observations": _each_year(years, *layout)}


def with_sizes(years=range(2010, 2026)):
    """One place, with the widths of the catch and of a June trawl."""
    catch = {"source": "pots", "measure": "catch_lb", "value": 8e6, "cv": 0.05}
    trawl = {"source": "trawl", "measure": "weight_index", "month": 6, "value": 1, "cv": 0.2}
    sizes = [
        each | {"measure": "size_share", "min_width_mm": x, "max_width_mm": x + 15, "samples": 200}
        for each, first in ((catch, 90), (trawl, 15))
        for x in range(first, 196, 15)
    ]
    return one_place() | {"observations": _each_year(years, catch, trawl, *sizes)}


def two_places(years=range(2010, 2026)):
    """Recruits enter in January, a winter survey counts the stock, and catches are by sex."""
    stock = {
        "name": "Two Rivers",
        "temperature": {"monthly_c": [5, 5, 8, 13, 19, 24, 27, 27, 24, 18, 12, 7]},
        "places": [
            {
                "name": "Mouth",
                "females_spawn": True,
                "sanctuary": {"opens": "06-01", "closes": "08-31"},
            },
            {"name": "Head"},
        ],
        "recruitment_months": None,
        "spawning": {"opens": "05-15", "closes": "09-15"},
        "baseline": {"rules": [*_rules("lower pots"), *_rules("upper pots")]},
        "fleets": [
            {"name": "lower pots", "place": "Mouth"},
            {"name": "upper pots", "place": "Head"},
        ],
    }
    count = {"source": "winter dredge", "measure": "count_millions", "value": 30}
    counts = [count | {"max_width_mm": 60}]
    counts += [count | {"sex": sex, "min_width_mm": 60} for sex in ("male", "female")]
    catches = [
        {"source": fleet, "measure": "catch_lb", "sex": sex, "value": 3e6, "cv": 0.1}
        for fleet in ("lower pots", "upper pots")
        for sex in ("male", "female")
    ]
    rows = _each_year(years, *counts, *catches)["rows"] + _each_year([years.stop], *counts)["rows"]
    return {"stock": stock, "observations": {"rows": rows}}


def three_places(years=range(2010, 2026)):
    """Juveniles settle in two of the places, and each place has a fleet and a trawl index."""
    names = ["North", "South", "Sea"]
    stock = MADE_UP["stock"] | {
        "name": "Three Sounds",
        "places": [
            {"name": "North"},
            {"name": "South"},
            {"name": "Sea", "females_spawn": True, "juveniles_settle": False},
        ],
        "baseline": {"rules": [rule for name in names for rule in _rules(f"{name} pots")]},
        "fleets": [{"name": f"{name} pots", "place": name} for name in names],
        "facts": {},
    }
    index = {
        "source": "trawl",
        "measure": "index",
        "month": 7,
        "min_width_mm": 80,
        "value": 1,
        "cv": 0.2,
    }
    rows = [index | {"place": name} for name in names]
    rows += [
        {"source": f"{x} pots", "measure": "catch_lb", "value": 2e6, "cv": 0.08} for x in names
    ]
    return {"stock": stock, "observations": _each_year(years, *rows)}


def truth_of(problem, point, change):
    """The last January's true mature females, and the percent that `change` to the effort on
    females adds to the next January's adult females."""
    *_, (last, usual) = problem.replay.run(*problem.unpack(point[None]))
    changed = last._replace(effort=last.effort * np.array([[1], [change]])).run()
    before, after = (crabs.counted(x.survivors, last.ahead.life)[0, 2] for x in (usual, changed))
    return crabs.mature_females(last.ahead.crabs).sum(), 100 * (after / before - 1)


def large(years=20, *, places=1, fleets=1, surveys=1, classes=0, months=12, dates=1, roam=False):
    """A layout of any size, with `classes` of width in each survey and catches of so many `months`.

    Each fleet has so many opening `dates`, and fishes in one place unless it may `roam`.
    """
    waters = [f"bay {at}" for at in range(places)]
    names = [f"pots {at}" for at in range(fleets)]
    days = (f"{1 + at % 3:02}-{1 + at // 3 % 28:02}" for at in itertools.count())
    stock = MADE_UP["stock"] | {
        "places": [{"name": x, "females_spawn": x == waters[0]} for x in waters],
        "baseline": {"rules": [x for name in names * dates for x in _rules(name, next(days))]},
        "fleets": [
            {"name": name, "place": None if roam else waters[at % places]}
            for at, name in enumerate(names)
        ],
        "facts": {},
    }
    for at, rule in enumerate(stock["baseline"]["rules"]):
        rule["min_width_mm"] = 100 + at % 30
    catch = {"measure": "catch_lb", "months": months, "value": 1e5 * months, "cv": 0.1}
    firsts = [1] if months == 12 else range(4, 13 - months, months)
    rows = [catch | {"source": name, "month": first} for name in names for first in firsts]
    for at in range(surveys):
        index = {"source": f"trawl {at}", "measure": "index", "month": 6, "value": 1, "cv": 0.2}
        widths = itertools.pairwise(np.linspace(20, 200, classes + 1).tolist())
        sizes = ({"measure": "size_share", "min_width_mm": a, "max_width_mm": b} for a, b in widths)
        rows += [index, *(index | each for each in sizes)]
    return {"stock": stock, "observations": _each_year(range(2026 - years, 2026), *rows)}
