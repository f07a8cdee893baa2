"""A dataset of commercial landings, as pounds by year, fleet, sex and month."""

from collections import defaultdict
from dataclasses import dataclass
from typing import Any, NamedTuple, Self

from api_schemas.advice.stock import Stock
from bluecrab.advice.fishery.calendars import usual_name
from bluecrab.readers.dataset import Dataset

_SAME = 0.01  # a row this near the sum of others is taken as their total


class Landed(NamedTuple):
    """One row. A month or a sex of None is all of them, and any other None is not known.

    Only an outlook takes rows with no year, which are of its season.
    """

    year: int
    month: int | None
    fleet: str
    sex: str | None
    catch_lb: float | None
    value_dollars: float | None
    effort: float | None


@dataclass(frozen=True)
class Landings:
    rows: list[Landed]

    @classmethod
    def of(cls, dataset: Dataset, stock: Stock) -> Self:
        """Known fleets get their usual names, and a row that only totals others is left out."""
        rows: list[Any] = list(dataset.rows())
        landed = [
            Landed(**{name: row.get(name) for name in Landed._fields})._replace(
                fleet=usual_name(str(row["fleet"]), stock)
            )
            for row in rows
        ]
        return cls(_without_totals(_without_totals(landed, "sex"), "month"))

    @property
    def fleets(self) -> list[str]:
        return list(dict.fromkeys(row.fleet for row in self.rows))


def _without_totals(rows: list[Landed], over: str) -> list[Landed]:
    """Drops each row that leaves `over` blank, and only sums those that do not."""

    def key(row: Landed) -> tuple[Any, ...]:
        return row.year, row.fleet, row.month if over == "sex" else row.sex

    parts: dict[tuple[Any, ...], float] = defaultdict(float)
    for row in rows:
        if getattr(row, over) is not None:
            parts[key(row)] += row.catch_lb or 0
    return [
        row
        for row in rows
        if getattr(row, over) is not None
        or key(row) not in parts
        or abs((row.catch_lb or 0) - parts[key(row)]) > _SAME * parts[key(row)]
    ]
