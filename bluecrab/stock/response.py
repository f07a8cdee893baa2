"""A season's outcome, tabulated against effort, so that the filter need not run the Bay again.

The outcome is in proportion to January's juveniles plus its adults, and the two sexes do not affect
each other. So a few runs of the Bay give every outcome: juveniles alone and adults alone, at a few
efforts, and once more with a higher natural mortality.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from bluecrab.arrays import Floats, Indices
from bluecrab.stock import stock as stocks
from bluecrab.stock.life import Life
from bluecrab.stock.schedule import Schedule
from bluecrab.stock.settled import settle
from bluecrab.stock.stock import ADULT_FEMALES, ADULT_MALES, JUVENILES, Stock
from bluecrab.stock.year import advance

# What is tabulated for each sex: next January's adults as the survey would count them, and the
# commercial catch in millions and in million lb.
SURVIVORS, CRABS, POUNDS = range(3)

_EFFORTS = np.array([1e-6, 0.4, 1.0, 2.3, 6.0])  # as multiples of the fitted effort
_USUAL = 2
_MOST_EFFORT = 8.0  # beyond this, the table is not stretched further
_MORE_MORTALITY = 0.2


@dataclass(frozen=True)
class Response:
    """For one million counted of juveniles, or of adults. Its axes are [run, what, sex, source]."""

    make_up: Stock
    """The settled January, whose adults show how those of any January are made up."""

    usual_counts: Floats
    """[run, count]: what the survey would count in that January, for each juvenile counted."""

    _curves: Floats
    """The coefficients, on a last axis, of a polynomial in e ÷ (1 + e), where e is the effort. It
    gives the log of the survivors, or of the catch for a unit of effort."""

    _mortality_slope: Floats

    @classmethod
    def of(cls, life: Life, schedule: Schedule, temperature_c: Floats) -> Self:
        settled = settle(life, schedule, temperature_c).january
        seen = life.parameters.survey_catchability
        sources = (
            stocks.add_juveniles(stocks.empty(len(life)), life, 1 / seen[:, JUVENILES]),
            stocks.with_adults(settled, 1 / seen[:, ADULT_MALES], 1 / seen[:, ADULT_FEMALES]),
        )

        def logs(effort: float, mortality: float = 1.0) -> Floats:
            table = np.empty((len(life), 3, 2, 2))
            for source, january in enumerate(sources):
                outcome = advance(
                    january,
                    life=life,
                    schedule=schedule,
                    temperature_c=temperature_c,
                    effort=effort,
                    mortality=mortality,
                )
                table[:, SURVIVORS, :, source] = (stocks.census(outcome.stock) * seen)[:, 1:]
                table[:, CRABS, :, source] = schedule.by_sex(outcome.crabs) / effort
                table[:, POUNDS, :, source] = schedule.by_sex(outcome.pounds) / effort
            return np.log(np.maximum(table, 1e-12))

        tables = np.stack([logs(effort) for effort in _EFFORTS], axis=-1)
        powers = np.vander(_EFFORTS / (1 + _EFFORTS), increasing=True)
        counts = stocks.census(settled) * seen
        return cls(
            make_up=settled,
            usual_counts=np.maximum(counts / counts[:, :1], 1e-9),
            _curves=np.einsum("...e,pe->...p", tables, np.linalg.inv(powers)),
            _mortality_slope=(logs(1.0, 1 + _MORE_MORTALITY) - tables[..., _USUAL])
            / _MORE_MORTALITY,
        )

    def take(self, runs: Indices, *, with_make_up: bool = True) -> Self:
        """Only these runs, in this order."""
        make_up = self.make_up[runs if with_make_up else runs[:0]]
        arrays = self.usual_counts, self._curves, self._mortality_slope
        return type(self)(make_up, *(each[runs] for each in arrays))

    def at(
        self, log_counts: Floats, log_effort: Floats, mortality: Floats
    ) -> tuple[Floats, Floats]:
        """The log of each outcome, [run, what, sex], and its slopes, on a last axis.

        The slopes are against the logs of the juveniles, of that sex's adults and of its effort,
        and against `mortality`.

        Args:
            log_counts: [run, count], on the survey's scale.
            log_effort: [run, sex], as a multiple of the fitted effort.
            mortality: [run], the share by which natural mortality is above its mean.
        """
        log_effort = np.minimum(log_effort, np.log(_MOST_EFFORT))[:, None, :, None]
        scaled = 1 / (1 + np.exp(-log_effort))
        value, slope = np.zeros(self._mortality_slope.shape), 0.0 * self._mortality_slope
        for power in reversed(range(len(_EFFORTS))):
            slope = slope * scaled + value
            value = value * scaled + self._curves[..., power]
        slope *= scaled * (1 - scaled)
        value[:, CRABS:] += log_effort
        slope[:, CRABS:] += 1
        value += self._mortality_slope * mortality[:, None, None, None]
        from_juveniles = value[..., 0] + log_counts[:, None, :1]
        total = np.logaddexp(from_juveniles, value[..., 1] + log_counts[:, None, 1:])
        young = np.exp(from_juveniles - total)

        def mixed(slopes: Floats) -> Floats:
            return np.asarray(young * slopes[..., 0] + (1 - young) * slopes[..., 1])

        slopes = young, 1 - young, mixed(slope), mixed(self._mortality_slope)
        return total, np.stack(slopes, axis=-1)
