"""About how much time and memory a year of the stock takes, from its rules alone.

Both grow with the spells that the dates cut the year into, times the ways in which crabs are
removed. They decide only how a job is cut into pieces, and never a result.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

from api_schemas.advice.measures import Loss, Measures
from api_schemas.advice.varying import MOVES
from bluecrab.advice.fishery.calendars import Rules

# The removals of one fleet's rule in one place: kept and put back, by group, and by who fishes.
_REMOVALS = {
    "female": {"hard": 6, "soft": 2, "peeler": 1},
    "male": {"hard": 3, "soft": 2, "peeler": 2},
}
_USUAL_SPELLS, _SPELLS_OF_A_QUOTA = 14, 70
_CELLS_A_YEAR = 3000  # spells times removals that take as long as one plain year
_BYTES_A_PLACE, _BYTES_A_CELL, _MOST_BYTES = 85_000, 100, 60_000_000


class Cost(NamedTuple):
    years: float
    """Plain years of one run, each of which takes about a fifth of a millisecond."""

    at_once: int
    """How many runs fit in memory side by side."""


def cost_of(
    rules: Rules,
    measures: Measures,
    losses: Sequence[Loss],
    *,
    spells: int = 0,
    bytes_a_cell: int = 0,
) -> Cost:
    """Of one year under the measures, cut into so many more `spells`, and keeping more of each."""
    places, fished = len(rules.stock.all_places), dict(zip(rules.fleets, rules.places, strict=True))
    gears = {(rule.fleet, rule.sex, rule.shell) for rule in rules.regulations}
    removals = 4 * (places * (len(losses) + 1) + len(measures.fisheries)) + sum(
        _REMOVALS[sex][shell] * (places if fished.get(fleet or "") is None else 1)
        for fleet, sex, shell in gears
    )
    periods = [part for change in measures.changes for part in change.bushel_limits or []]
    dates = {
        value
        for part in (*rules.regulations, *measures.changes, *measures.fisheries, *losses, *periods)
        for name, value in vars(part).items()
        if name.endswith(("opens", "closes", "from", "from_", "to"))
    }
    moved = sum(getattr(each, name) is not None for each in measures.changes for name in MOVES)
    quotas = quotas_in(measures)
    spells += (
        _USUAL_SPELLS + len(dates) + moved + _SPELLS_OF_A_QUOTA * (quotas > len(measures.fisheries))
    )
    cells = min(spells, 366) * removals
    # A quota is met by running the year again and again.
    trials = 3 + quotas / 5 if quotas else 1
    memory = places * _BYTES_A_PLACE + cells * (_BYTES_A_CELL + bytes_a_cell)
    return Cost(trials * (0.4 * places + cells / _CELLS_A_YEAR), max(_MOST_BYTES // memory, 1))


def quotas_in(measures: Measures) -> int:
    """Those of the changes, and of the added fisheries."""
    return sum(each.quota_lb is not None for each in measures.changes) + len(measures.fisheries)


def cut(runs: range, most: int, unit: int = 1) -> list[range]:
    """Into the fewest even parts of at most `most`, at multiples of `unit` from the start."""
    starts = runs[::unit]
    parts = math.ceil(len(starts) / max(most // unit, 1))
    ends = [starts[len(starts) * at // parts] for at in range(parts)] + [runs.stop]
    return list(map(range, ends, ends[1:]))
