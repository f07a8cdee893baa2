"""Procedures that are Python functions. One is called for each season of each replicate."""

import math
import numbers
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import numpy as np

from api_schemas.advice.procedures import Procedure, Setting
from bluecrab.advice.management.procedures import KnownPast, lag_of
from bluecrab.errors import InvalidRequest, field_error
from bluecrab.execution.validation import validate

_ALLOWED = (
    "a function that takes the past and returns a rate from 0 to 1, or a dict with any of rate, "
    "effort_multiplier, changes and fisheries"
)


class Survey(NamedTuple):
    """One winter's counts, in millions. A count that is not known is None."""

    year: int
    juveniles: float | None
    adult_males: float | None
    adult_females: float | None


class Catch(NamedTuple):
    """One season's commercial catch. What is not known is None."""

    year: int
    females_millions: float | None
    million_lb: float | None


class Past(NamedTuple):
    """What a function is given. Both lists run from the oldest, and begin with the real record."""

    year: int
    """The season to set."""

    surveys: tuple[Survey, ...]
    """Up to the newest that the procedure may see. A winter with no survey is left out."""

    catches: tuple[Catch, ...]


class Caller:
    """Keeps each replicate's past, and checks what the function returns."""

    def __init__(self, procedure: Procedure, field: str, check: Callable[[Setting], None]) -> None:
        """`check` raises `InvalidRequest` for changes that the calendar cannot take."""
        self._procedure, self._field, self._check = procedure, f"{field}.function", check
        self._surveys: dict[int, list[Survey]] = {}
        self._catches: dict[int, list[Catch]] = {}
        self._checked: set[str] = set()

    def settings(self, records: KnownPast) -> list[Setting]:
        """What the function chooses for each replicate."""
        newest, chosen = records.year - lag_of(self._procedure), []
        for replicate, (counts, catches) in enumerate(
            zip(records.counts, records.catches, strict=True)
        ):
            surveys, landed = (
                self._surveys.setdefault(replicate, []),
                self._catches.setdefault(replicate, []),
            )
            surveys += [
                Survey(records.first_year + at, *_known(counts[at]))
                for at in range(len(surveys), len(counts))
            ]
            landed += [
                Catch(records.first_year + at, *_known(catches[at]))
                for at in range(len(landed), len(catches))
            ]
            seen = tuple(
                each for each in surveys if each.year <= newest and each[1:] != (None,) * 3
            )
            chosen.append(self._call(Past(records.year, seen, tuple(landed))))
        return chosen

    def _call(self, past: Past) -> Setting:
        assert self._procedure.function is not None
        try:
            returned = self._procedure.function(past)
        except Exception as error:
            raise self._refusal(
                f"raised {type(error).__name__}: {str(error)[:200]}", past
            ) from error
        if isinstance(returned, np.ndarray) and returned.ndim == 0:  # as np.where gives
            returned = returned.item()
        is_number = isinstance(returned, numbers.Real) and not isinstance(returned, bool)
        if is_number and 0 <= returned <= 1:
            return Setting.model_construct(rate=float(returned), changes=[], fisheries=[])
        if not isinstance(returned, Mapping | Setting):
            raise self._refusal(f"returned {repr(returned)[:200]}", past)
        try:
            setting = (
                returned if isinstance(returned, Setting) else validate(Setting, dict(returned))
            )
            if (measures := repr((setting.changes, setting.fisheries))) not in self._checked:
                self._check(setting)
                self._checked.add(measures)
        except InvalidRequest as error:
            fault = f"returned a setting that cannot be used ({str(error).rstrip('.')})"
            raise self._refusal(fault, past) from None
        return setting

    def _refusal(self, fault: str, past: Past) -> InvalidRequest:
        fault = f"of “{self._procedure.name}” {fault}, for the season of {past.year}"
        return InvalidRequest([field_error(self._field, None, _ALLOWED, fault)])


def _known(values: Any) -> list[float | None]:
    return [None if math.isnan(value) else value for value in values.tolist()]
