"""How often the 90% intervals hold the truth of simulated stocks of one, two and three places.

Each stock's lasting values are drawn from the priors, and its years at random. Its surveys and
catches are recorded with error, and `bay-fit` and `season-outlook` are given only that record.
"""

from collections.abc import Iterator

import bluecrab
from tests.support import stocks

_STOCKS, _SEEDS_WITH_SIZES = 10, range(200, 208)
_OPTION = {"name": "a fifth less", "changes": [{"sex": "female", "effort_multiplier": 0.8}]}


def report() -> Iterator[str]:
    yield f"| of {_STOCKS} stocks | settled | last year's females | the option's effect |"
    yield "|---|---|---|---|"
    for layout in (stocks.one_place, stocks.two_places, stocks.three_places):
        settled = held_females = held_effect = 0
        for seed in range(_STOCKS):
            problem, point, request = stocks.simulate(layout(), seed)
            females, effect = stocks.truth_of(problem, point, 0.8)
            fit = bluecrab.run("bay-fit", request | {"seed": 1, "draws": 100}, progress=False)
            last = [row for row in fit["estimates"] if row["quantity"].startswith("mature")][-1]
            asked = {"fit": fit, "options": [_OPTION], "replicates": 100, "seed": 1}
            option = bluecrab.run("season-outlook", asked, progress=False)["outlook"][1]
            settled += fit["is_settled"]
            held_females += last["low"] <= females <= last["high"]
            held_effect += option["change_low"] <= effect <= option["change_high"]
        name = layout.__name__.replace("_", " ")
        yield f"| {name} | {settled} | {held_females} | {held_effect} |"
    yield from _with_sizes()


def _with_sizes() -> Iterator[str]:
    yield "\n| eight years of sizes | settled | lasting values held | speed of molting held |"
    yield "|---|---|---|---|"
    for seed in _SEEDS_WITH_SIZES:
        problem, point, request = stocks.simulate(stocks.with_sizes(range(2018, 2026)), seed)
        fit = bluecrab.run("bay-fit", request | {"seed": 1}, progress=False)
        true, _ = problem.unpack(point[None])
        held = {
            name: row["low"] <= true[name][0] <= row["high"]
            for row in fit["parameters"]
            if (name := row["parameter"]) in true
        }
        counts = f"{sum(held.values())} of {len(held)} | {held['molt_speed']}"
        yield f"| seed {seed} | {fit['is_settled']} | {counts} |"
