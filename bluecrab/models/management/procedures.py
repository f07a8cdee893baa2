"""The manager's side of the loop. Nothing here can reach the stock: it is handed only records."""

from collections.abc import Sequence
from typing import NamedTuple, Self

from api_schemas.management import Procedure
from api_schemas.reference_points import ReferencePoints


class Count(NamedTuple):
    """One winter's survey."""

    year: int
    adult_females_millions: float
    females_millions: float
    """Of all sizes, with the juveniles divided by the catchability that the manager assumes."""


class Advice(NamedTuple):
    female_exploitation: float
    female_catch_millions: float
    is_fallback: bool


class Ramp(NamedTuple):
    threshold_millions: float
    target_millions: float
    min_rate: float
    rate: float

    @classmethod
    def of(cls, procedure: Procedure, points: ReferencePoints) -> Self:
        """A constant exploitation is a level ramp."""
        is_level = procedure.kind == "constant-exploitation"
        choices = (
            (procedure.threshold_females_millions, points.threshold_females_millions),
            (procedure.target_females_millions, points.target_females_millions),
            (procedure.rate if is_level else procedure.min_rate, 0.0),
            (procedure.rate, points.target_exploitation),
        )
        return cls(*(default if given is None else given for given, default in choices))

    def exploitation(self, adult_females_millions: float) -> float:
        if adult_females_millions >= self.target_millions:
            return self.rate
        if adult_females_millions <= self.threshold_millions:
            return self.min_rate
        above = adult_females_millions - self.threshold_millions
        share = above / (self.target_millions - self.threshold_millions)
        return self.min_rate + share * (self.rate - self.min_rate)


def advise(
    procedure: Procedure,
    points: ReferencePoints,
    year: int,
    counts: Sequence[Count],
    female_catches_millions: Sequence[float],
) -> Advice:
    """The exploitation, and so the catch of females, to allow in `year`.

    Without the survey that it wants, it falls back on the last one before; with none, it closes.
    """
    wanted_year = year - (0 if procedure.perfect_information else procedure.data_lag_years)
    count = next((each for each in reversed(counts) if each.year <= wanted_year), None)
    if count is None:
        return Advice(0.0, 0.0, is_fallback=True)
    exploitation = Ramp.of(procedure, points).exploitation(count.adult_females_millions)
    catch = exploitation * count.females_millions
    last = female_catches_millions[-1] if female_catches_millions else 0
    if last and (change := procedure.max_catch_change) is not None:
        catch = min(max(catch, last * (1 - change)), last * (1 + change))
    return Advice(exploitation, catch, is_fallback=count.year != wanted_year)
