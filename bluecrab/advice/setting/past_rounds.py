"""Cuts the finding of the first January into pieces, which lead a job if they would take long."""

import itertools
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self

from api_schemas.advice.bay import BayRequest
from bluecrab.advice.fishery.costs import cut
from bluecrab.advice.fit.costs import Costs
from bluecrab.advice.fit.observations import Observation
from bluecrab.advice.fit.record import YEARS_BEFORE
from bluecrab.advice.setting.basis import Basis
from bluecrab.advice.setting.fit import Fit
from bluecrab.execution.model import Model, RequestT, ResultT, Science, Size
from bluecrab.execution.pieces import EarlierOutputs, Piece, PieceOutput, PieceOutputs
from bluecrab.inputs.case import Case

# The years that are fitted again begin so long before the first row that is not the fit's own.
# Little of the years before that is left in the stock, so nothing that they learnt later leaks in.
_YEARS_REFITTED = 12
_MOST_STEPS, _RUNS_A_DRAW = 15, 10
_LONG_WORK = 8_000_000  # about a second, since the costs err on the high side


@dataclass(frozen=True)
class PastAsked:
    """The first so many draws. `rows` are in order, and none is later than the year's winter."""

    fit: Fit = field(compare=False)
    fit_id: str
    rows: tuple[Observation, ...]
    year: int
    draws: int

    @classmethod
    def of(cls, basis: Basis, draws: int | None = None) -> Self:
        fit = basis.fit
        return cls(fit, fit.id, tuple(basis.rows), basis.year, min(draws or fit.draws, fit.draws))

    @property
    def first_year(self) -> int:
        return self.rows[0].year - YEARS_BEFORE

    @cached_property
    def _differ(self) -> list[int]:
        """The years that are not as they were fitted."""
        fit = self.fit
        added = [fit.years.stop] * (self.year not in fit.years) if fit.yearly else [self.first_year]
        return [row.year for row in set(self.rows) ^ set(fit.observed)] + added

    def years_from(self, reach: int) -> range:
        return range(max(self.first_year, min([*self._differ, self.year]) - reach), self.year + 1)

    @property
    def years(self) -> range:
        return self.years_from(_YEARS_REFITTED)

    def rows_of(self, years: range) -> list[Observation]:
        return [row for row in self.rows if row.year >= years[0] + YEARS_BEFORE]

    @cached_property
    def costs(self) -> Costs:
        rows = self.rows_of(self.years) if self._differ else []
        return Costs.of(self.fit.design, rows, self.years, is_update=True)

    @cached_property
    def steps(self) -> list[int]:
        """Those of the search in each round. There are none if the rows are the fit's own."""
        parts = cut(range(_MOST_STEPS), self.costs.steps_a_piece) if self._differ else []
        return [len(each) for each in parts]

    @cached_property
    def batches(self) -> list[range]:
        """The draws of each piece of the last round."""
        return cut(range(self.draws), self.costs.draws_a_piece(self._runs_a_draw))

    @property
    def rounds(self) -> tuple[int, ...]:
        """The search's, one for the slopes at the best fit, and the draws'."""
        return (*[1] * (len(self.steps) + bool(self.steps)), len(self.batches))

    @property
    def work(self) -> float:
        search = self.costs.search_work * bool(self.steps)
        return search + self.draws * self._runs_a_draw * self.costs.run_work

    @property
    def _runs_a_draw(self) -> int:
        return _RUNS_A_DRAW if self._differ else 1


def draws_needed(request: BayRequest) -> int | None:
    """The first so many of the fit's, or None for all.

    Landings are weighed against them all, and so is the effort of a closed loop's procedures.
    """
    fields = dict(request)
    return None if fields.get("landings") or "procedures" in fields else int(fields["replicates"])


def past_asked(case: Case[Any]) -> PastAsked:
    return PastAsked.of(case.once(Basis.of), draws_needed(case.request))


def after_the_past(
    model: Model[RequestT, ResultT],
    asked_by: Callable[[Case[RequestT]], PastAsked | None] = past_asked,
) -> Model[RequestT, ResultT]:
    """The model, led by the rounds of a long past. Its own pieces are numbered as before.

    Without them, the first of its pieces on each worker would find the whole past alone.
    """

    def long_past(case: Case[RequestT]) -> PastAsked | None:
        asked = asked_by(case)
        return asked if asked and asked.work > _LONG_WORK else None

    def size(case: Case[RequestT]) -> Size:
        own, asked = model.size(case), case.once(long_past)
        if asked is None:
            return own
        return replace(
            own,
            rounds=(*asked.rounds, *own.rounds),
            work=own.work + asked.work,
            piece_work=max(own.piece_work, asked.costs.step_work * bool(asked.steps)),
            piece_memory_mb=max(own.piece_memory_mb, asked.costs.memory_mb(0) * bool(asked.steps)),
        )

    def science() -> Science[RequestT, ResultT]:
        from bluecrab.advice.setting import past

        own = model.science()

        def run_piece(case: Case[RequestT], piece: Piece) -> PieceOutput:
            assert own.run_piece
            if asked := case.once(long_past):
                first, earlier = sum(asked.rounds), piece.earlier
                if piece.index < first:
                    return past.run_piece(asked, piece.index, earlier)
                past.keep(asked, _part(earlier, range(first)))
                piece = replace(
                    piece,
                    index=piece.index - first,
                    round=piece.round - len(asked.rounds),
                    earlier=_part(earlier, range(first, len(earlier))),
                )
            return own.run_piece(case, piece)

        def finish(case: Case[RequestT], outputs: PieceOutputs) -> ResultT:
            outputs = iter(outputs)
            if asked := case.once(long_past):
                past.keep(asked, list(itertools.islice(outputs, sum(asked.rounds))))
            return own.finish(case, outputs)

        return replace(own, run_piece=run_piece, finish=finish)

    return replace(model, size=size, science=science)


def _part(outputs: Sequence[Any], indices: range) -> EarlierOutputs:
    return EarlierOutputs(len(indices), lambda at: outputs[indices[at]])
