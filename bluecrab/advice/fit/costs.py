"""How much time and memory the parts of a fit take, so that no piece of a job is too large.

Time is in the units of a job's work, and memory in numbers of eight bytes. The factors were fitted
to made-up stocks with up to 8 places, 20 fleets and 100 surveys, and err on the high side.
"""

from collections.abc import Sequence
from typing import NamedTuple, Self

from bluecrab.advice.fishery.calendars import Rules
from bluecrab.advice.fit.design import Design
from bluecrab.advice.fit.observations import Observation, by_series, needs_widths
from bluecrab.inputs.harvest import UNNAMED_FLEET

PIECE_WORK = 18_000_000  # a piece does as many steps or draws as fit into this
BLOCK = 4  # the compiled loop takes as long over fewer runs as over so many
_MOST_AT_ONCE, _NUMBERS_AT_ONCE = 100, 12_000_000  # twice as many numbers, to fill one block
_STEPS_TRIED, _BATCHES_A_STEP = 18, 5
_USUAL_SPELLS = 16  # the months, and the ends of the spawning season and of the sanctuary's


class Costs(NamedTuple):
    run_work: float
    """For one run of the stock through its record."""

    step_work: float
    """For one step of a search, which cannot be split."""

    runs_at_once: int
    """As many as are held in memory together."""

    search_numbers: int
    numbers_a_draw: int

    @classmethod
    def of(
        cls, design: Design, rows: Sequence[Observation], years: range, *, is_update: bool = False
    ) -> Self:
        """An update fits only the yearly values."""
        lasting = 0 if is_update else len(design.lasting)
        stock, series, length = design.stock, by_series(rows), len(years) + 3
        places, settles = len(stock.all_places), stock.recruitment_months is not None
        calendars = [Rules.of(each, stock) for each in (stock.baseline, *stock.earlier_rules)]
        removals = 4 * places + max(map(_removals, calendars))
        table = removals * max(map(_spells, calendars))
        a_year = (520 if settles else 220) * places + 8 * removals + table / 5 + 15 * len(series)
        by_width = needs_widths(rows, has_winter_counts=design.has_winter_counts)
        a_run = (120 if by_width else 20) * table + 50_000 * places + 12 * length * len(series)

        sizes = [own for each, own in series.items() if each.measure == "size_share"]
        unknowns = lasting + len(design.yearly) * len(years)
        figures = len(rows) - sum(map(len, sizes))
        misfits = figures + sum(map(_size_misfits, sizes)) + unknowns
        runs = lasting + (8 if settles else 6) * len(design.yearly) + _STEPS_TRIED
        room = _NUMBERS_AT_ONCE / (a_run + 3 * misfits)
        at_once = int(max(min(room, _MOST_AT_ONCE), min(2 * room, BLOCK), 1))
        a_year *= max(BLOCK / at_once, 1)
        a_batch = length * (6000 + 90 * len(series) + 15 * removals) + 45 * len(rows)
        batches = (_BATCHES_A_STEP + runs // at_once) * a_batch
        solved = misfits + max(len(design.errors), 20) * (figures + 2 * unknowns)
        return cls(
            run_work=a_year * length,
            step_work=runs * a_year * length + batches + solved * unknowns**2 / 4000,
            runs_at_once=at_once,
            search_numbers=5 * (misfits + 2 * unknowns) * (unknowns + 100),
            numbers_a_draw=3 * figures + 7 * unknowns,
        )

    @property
    def search_work(self) -> float:
        """What a whole search usually takes: a dozen steps, at half of their high figure."""
        return 6 * self.step_work

    @property
    def steps_a_piece(self) -> int:
        return max(int(PIECE_WORK // self.step_work), 1)

    def draws_a_piece(self, runs_each: int) -> int:
        return max(min(int(PIECE_WORK // (runs_each * self.run_work)), self.runs_at_once), 1)

    def memory_mb(self, draws: int) -> float:
        """The search's, or that of a result with so many draws."""
        return 8e-6 * max(self.search_numbers, draws * self.numbers_a_draw)


def _removals(rules: Rules) -> int:
    """Two for each gear, place and group of crabs: those that its pots hold, and those kept."""
    places = {x: 1 for x, at in zip(rules.fleets, rules.places, strict=True) if at is not None}
    every = (*rules.regulations, *rules.recreational)
    return sum(
        2 * places.get(fleet, len(rules.stock.all_places)) * (3 if sex == "female" else 1)
        for fleet, sex, _ in {(x.fleet or UNNAMED_FLEET, x.sex, x.shell) for x in every}
    )


def _spells(rules: Rules) -> int:
    every = (*rules.regulations, *rules.recreational)
    return _USUAL_SPELLS + len({day for x in every for day in (x.opens, x.closes)})


def _size_misfits(rows: Sequence[Observation]) -> int:
    """Each sample is given every class that any of its source's samples has."""
    ends = {end for row in rows for end in (row.series.min_width_mm, row.series.max_width_mm)}
    return len({row.span for row in rows}) * (len(ends) + 1)
