"""The fit of the Bay that a request asks for."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any, Self

import numpy as np

from api_schemas.advice.bay_fit import FitSource
from bluecrab.arrays import Floats
from bluecrab.errors import InvalidRequest
from bluecrab.inputs.case import Case
from bluecrab.readers.dataset import Dataset
from bluecrab.readers.fit import read_fit
from bluecrab.stock.grid import PLACES
from bluecrab.stock.parameters import Errors, Parameters
from bluecrab.stocks import chesapeake

STORED_FIT = Path(chesapeake.__file__).with_name("stored_fit.json")


@dataclass(frozen=True)
class Fit:
    """The draws of a posterior, and the usual season that they were fitted to."""

    id: str
    parameters: Parameters
    errors: Errors
    effort_by_month: Floats  # [place, month]
    usual_catch_lb: Floats  # [place, month]
    dollars_per_lb: Floats  # [place, month]
    price_years: tuple[int, int]
    is_settled: bool

    @classmethod
    def of(cls, dataset: Dataset) -> Self:
        lists: dict[Any, list[Any]] = defaultdict(list)
        for name, value in zip(dataset.columns["name"], dataset.columns["value"], strict=True):
            lists[name].append(value)
        columns = {name: np.array(values, dtype=float) for name, values in lists.items()}

        def by_month(name: str) -> Floats:
            return np.array([columns[f"{place} {name}"] for place in PLACES])

        return cls(
            id=dataset.id,
            parameters=Parameters.of(columns),
            errors=Errors.of(columns),
            effort_by_month=by_month("effort_share"),
            usual_catch_lb=by_month("catch_lb"),
            dollars_per_lb=by_month("dollars_per_lb"),
            price_years=(int(lists["price_first_year"][0]), int(lists["price_last_year"][0])),
            is_settled=bool(lists["is_settled"][0]),
        )


def fit_of(case: Case[Any], source: FitSource) -> Fit:
    if dataset := case.dataset(source):
        return Fit.of(dataset)
    if source.job is not None:
        allowed = 'left out with no server: give {"file": "result.json"} as the fit'
        raise InvalidRequest.at("fit.job", source.job, allowed)
    return stored_fit()


@cache
def stored_fit() -> Fit:
    """The result of `bay-fit {}`, which `make fit` remakes."""
    return Fit.of(read_fit(STORED_FIT.read_bytes()))
