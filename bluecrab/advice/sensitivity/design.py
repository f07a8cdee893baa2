"""Checks a design at its extremes, and sizes it, without running the model."""

import contextlib
import dataclasses
import functools
import itertools
from collections.abc import Iterator, Sequence

from api_schemas.advice.bay import BayRequest
from api_schemas.advice.management import ManagementRequest
from api_schemas.advice.sensitivity import SensitivityRequest
from api_schemas.base import Request
from bluecrab.advice import management, outlook, reference_points
from bluecrab.advice.management.preparation import for_its_stock
from bluecrab.advice.sensitivity import paths
from bluecrab.advice.sensitivity.output import check_output
from bluecrab.advice.setting.basis import Basis
from bluecrab.advice.setting.past_rounds import PastAsked, after_the_past, past_asked
from bluecrab.advice.words.status import caveats
from bluecrab.errors import InvalidRequest, field_error
from bluecrab.execution.model import AnyModel, Size
from bluecrab.execution.pieces import count_pieces
from bluecrab.execution.validation import nearest
from bluecrab.field.growth import JUVENILE_GROWTH
from bluecrab.inputs.case import Case
from bluecrab.studies.cohorts import COHORTS
from bluecrab.studies.life_history import LIFE_HISTORY
from bluecrab.studies.population import POPULATION
from bluecrab.studies.sperm_limitation import SPERM_LIMITATION
from bluecrab.studies.stages import STAGE_DYNAMICS

SIMULATIONS: list[AnyModel] = [
    POPULATION,
    SPERM_LIMITATION,
    outlook.FROM_JANUARY,
    management.FROM_JANUARY,
    reference_points.FROM_JANUARY,
    STAGE_DYNAMICS,
    COHORTS,
    LIFE_HISTORY,
    JUVENILE_GROWTH,
]

_RUN_CRAB_YEARS = 100_000  # what checking a request and making its tables costs
_PIECE_CRAB_YEARS = 1_500_000
_LONG_RUN_CRAB_YEARS = 5_000_000  # about a second


class Design:
    """The model, and the request that each run alters."""

    def __init__(self, case: Case[SensitivityRequest]) -> None:
        request = case.request
        assert request.request is not None
        self.model = next(model for model in SIMULATIONS if model.name == request.model)
        seed = case.seed if request.request.seed is None else request.request.seed
        self.base = request.request.model_copy(update={"seed": seed})
        if isinstance(self.base, ManagementRequest):
            with contextlib.suppress(InvalidRequest):  # which `check` refuses, by its whole path
                self.base = for_its_stock(Case(self.model.name, self.base, case.datasets))
        self.runs = request.samples * (len(request.parameters) + 2)
        self._datasets = case.datasets
        self._ranges = request.parameters
        self._is_whole = self._find_parameters()
        pasts = self._pasts()
        self.shared_past = next(iter(pasts)) if len(pasts) == 1 else None
        if len(pasts) > 1:  # a parameter alters the record, so each run has a refit of its own
            self.model = after_the_past(self.model)

    @functools.cached_property
    def largest(self) -> Size:
        """The size of a run that is as large, in every way, as any at the ends of the ranges."""
        cases = [extreme for _, _, extreme in self.extremes()]
        with contextlib.suppress(InvalidRequest):
            cases.append(self.case([each.high for each in self._ranges]))
        sizes = [dataclasses.asdict(self.model.size(each)) for each in cases]
        most = {name: max(each[name] for each in sizes) for name in sizes[0]}
        by_round = itertools.zip_longest(*(each["rounds"] for each in sizes), fillvalue=0)
        return dataclasses.replace(Size(**most), rounds=tuple(map(max, by_round)))

    @property
    def slots(self) -> tuple[int, ...]:
        """How many pieces each run is given in each of its rounds. Short runs are not split."""
        is_long = self.largest.work > _LONG_RUN_CRAB_YEARS and self.largest.rounds != (1,)
        return self.largest.rounds if is_long else ()

    def caveats(self) -> list[str]:
        """What is wrong with the fit that the runs rest on, if they rest on one."""
        if not isinstance(self.base, BayRequest):
            return []
        return list(caveats(Basis.of(Case(self.model.name, self.base, self._datasets))))

    def bounds(self) -> list[tuple[float, float]]:
        """Widened for whole numbers, so that rounding gives the two ends their full share."""
        return [
            (each.low - 0.499 * is_whole, each.high + 0.499 * is_whole)
            for each, is_whole in zip(self._ranges, self._is_whole, strict=True)
        ]

    def rounded(self, values: Sequence[float]) -> list[float]:
        return [round(v) if whole else v for v, whole in zip(values, self._is_whole, strict=True)]

    def case(self, values: Sequence[float]) -> Case[Request]:
        given = dict(zip((each.path for each in self._ranges), values, strict=True))
        return Case(self.model.name, paths.with_values(self.base, given), self._datasets)

    def extremes(self) -> Iterator[tuple[str, float, Case[Request]]]:
        """Each end of each range, with the other parameters as the request has them."""
        for index, each in enumerate(self._ranges):
            for end, value in (("low", each.low), ("high", each.high)):
                field = f"parameters[{index}].{end}"
                with _refused_as(field, value):
                    request = paths.with_values(self.base, {each.path: value})
                yield field, value, Case(self.model.name, request, self._datasets)

    def _pasts(self) -> set[PastAsked]:
        """Those of the runs at the ends of the ranges, if they start from a fit."""
        with contextlib.suppress(InvalidRequest):  # which `check` refuses, by its whole path
            if isinstance(self.base, BayRequest):
                return {past_asked(extreme) for _, _, extreme in self.extremes()}
        return set()

    def _find_parameters(self) -> list[bool]:
        known = {path: kind for path, kind in paths.numbers(self.base) if path != "seed"}
        by_steps = {paths.steps(path): kind for path, kind in known.items()}
        is_whole = []
        for index, each in enumerate(self._ranges):
            if (kind := by_steps.pop(paths.steps(each.path), None)) is None:
                allowed = f"the path of a number in the request for {self.model.name}, used once"
                unused = [path for path in known if paths.steps(path) in by_steps]
                if instead := paths.replacement_of(self.base, each.path):
                    allowed += f". That field has gone: {instead}"
                elif guess := nearest(each.path, unused):
                    allowed += f" (did you mean {guess}?)"
                raise InvalidRequest.at(f"parameters[{index}].path", each.path, allowed)
            is_whole.append(kind is int)
        return is_whole


def size(case: Case[SensitivityRequest]) -> Size:
    design = case.once(Design)
    work = design.runs * (design.largest.work + _RUN_CRAB_YEARS)
    last_round = count_pieces(work, _PIECE_CRAB_YEARS, design.runs)
    rounds = (*(design.runs * slots for slots in design.slots), last_round)
    return dataclasses.replace(design.largest, rounds=rounds, work=work)


def check(case: Case[SensitivityRequest]) -> SensitivityRequest:
    design = case.once(Design)
    try:
        design.model.check(Case(design.model.name, design.base, case.datasets))
    except InvalidRequest as error:
        inside = [
            each.model_copy(
                update={"field": f"request.{each.field}", "message": f"request.{each.message}"}
            )
            for each in error.errors
        ]
        raise InvalidRequest(inside) from None
    check_output(case.request.output, design.model.result, design.base)
    for field, value, extreme in design.extremes():
        with _refused_as(field, value):
            design.model.check(extreme)
    return case.request.model_copy(update={"request": design.base})


@contextlib.contextmanager
def _refused_as(field: str, value: float) -> Iterator[None]:
    try:
        yield
    except InvalidRequest as error:
        first = error.errors[0]
        fault = f"is {value:g}, which {first.field} does not allow"
        raise InvalidRequest([field_error(field, value, first.allowed, fault)]) from None
