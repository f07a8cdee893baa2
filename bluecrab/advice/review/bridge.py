"""The steps from an earlier fit to this one: first its data, and then each setting in turn."""

import json
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from pydantic import ValidationError

from api_schemas.advice.stock import Stock
from bluecrab.advice.fit.climate import Climate
from bluecrab.advice.fit.given import Checker
from bluecrab.advice.fit.observations import MEASURES, Observation
from bluecrab.advice.fit.record import Record, check_stock
from bluecrab.advice.review.records import is_fact, made_of, record_of
from bluecrab.advice.setting.fit import Fit
from bluecrab.errors import InvalidRequest
from bluecrab.sentences import listed, years_from

_NOT_FITTED = ("name", "reference_points", "prices", "price_years")
_BY_NAME = ("priors", "facts")
_MOST_STEPS = 12
_LONGEST_VALUE = 45  # characters


class Step(NamedTuple):
    change: str
    record: Record | None
    """None stands for the record of the fit that is under review."""


class _Setup(NamedTuple):
    settings: dict[str, Any]
    rows: list[Observation]
    climate: Climate


def is_of_one_stock(earlier: Fit, fit: Fit) -> bool:
    """A stock may be renamed, or have all its rows replaced, but not both."""
    keys = {row.key for row in fit.observed}
    return earlier.stock.name == fit.stock.name or any(x.key in keys for x in earlier.observed)


def steps(earlier: Fit, fit: Fit) -> list[Step]:
    """A change that cannot stand alone, such as the catches of a new fleet, joins the next."""
    found, waiting = [Step("The earlier fit", record_of(earlier))], []
    changes = list(_changes(earlier, fit))
    for number, (change, setup) in enumerate(changes, 1):
        waiting.append(change)
        is_last = number == len(changes)
        record = None if is_last or len(found) >= _MOST_STEPS else _record(setup)
        if record or is_last:
            found.append(Step(listed(waiting, "; "), record))
            waiting = []
    if idle := [x for x in _NOT_FITTED if getattr(earlier.stock, x) != getattr(fit.stock, x)]:
        found.append(Step(f"Changed {listed(idle)}, on which no fit depends", None))
    return found if found[1:] else [*found, Step("No change in the data or the settings", None)]


def _changes(earlier: Fit, fit: Fit) -> Iterator[tuple[str, _Setup]]:
    old, new = ({x.key: x for x in each.rows if not is_fact(x)} for each in (earlier, fit))
    if not earlier.yearly:  # that release fitted the published months too, but did not keep them
        old |= {key: row for key, row in new.items() if row.series.measure not in MEASURES}
    settings, wanted = (each.stock.model_dump(mode="json") for each in (earlier, fit))
    setup = _Setup(settings, list(old.values()), earlier.climate)
    if not earlier.yearly:
        yield "Fitted by today's method, in place of that of release 0.2.0", setup

    revised = [row for key, row in old.items() if key in new and new[key] != row]
    if revised:
        setup = setup._replace(rows=[new.get(key, row) for key, row in old.items()])
        yield f"Revised {_in_words(revised)}", setup
    added = [row for key, row in new.items() if key not in old]
    dropped = [row for key, row in old.items() if key not in new]
    if added or dropped:
        # They are one step, since a catch that is given in a new form must not count twice.
        setup = setup._replace(rows=list(new.values()))
        parts = [(verb, rows) for verb, rows in (("added", added), ("dropped", dropped)) if rows]
        said = "; ".join(f"{verb} {_in_words(rows)}" for verb, rows in parts)
        yield said[0].upper() + said[1:], setup
    if _days(earlier.climate) != _days(fit.climate):
        setup = setup._replace(climate=fit.climate)
        yield "Changed the temperatures", setup

    for field, value in wanted.items():
        before = settings[field]
        if field in _BY_NAME:
            for name in sorted({*before, *value}):
                if before.get(name) != value.get(name):
                    beliefs = setup.settings[field] | {name: value.get(name)}
                    setup = setup._replace(settings=setup.settings | {field: beliefs})
                    yield _changed(f"{field}.{name}", before.get(name), value.get(name)), setup
        elif field not in (*_NOT_FITTED, "temperature") and before != value:
            setup = setup._replace(settings=setup.settings | {field: value})
            yield _changed(f"stock.{field}", before, value), setup


def _days(climate: Climate) -> list[float]:
    years = ([year, *climate.years_c[year]] for year in sorted(climate.years_c))
    return [*climate.usual_c, *(each for days in years for each in days)]


def _changed(name: str, *values: Any) -> str:
    def said(value: Any) -> str:
        if isinstance(value, dict):
            parts = (f"{key} {said(each)}" for key, each in value.items() if each is not None)
            return " and ".join(parts)
        if isinstance(value, float):
            return f"{value:g}"
        return "the default" if value is None else json.dumps(value, ensure_ascii=False)

    before, after = map(said, values)
    is_short = max(len(before), len(after)) <= _LONGEST_VALUE
    return f"Changed {name}" + f" from {before} to {after}" * is_short


def _in_words(rows: Sequence[Observation]) -> str:
    years = [row.year for row in rows]
    sources = listed(sorted({row.series.source for row in rows}), most=3)
    count = f"{len(rows):,} row{'s' * (len(rows) > 1)}"
    return f"{count} of {years_from(min(years), max(years))} ({sources})"


def _record(setup: _Setup) -> Record | None:
    """None if `bay-fit` would refuse it."""
    try:
        stock = Stock.model_validate(setup.settings)
        check_stock(stock)
        checker = Checker(stock)
        for row in setup.rows:
            if row.series.place not in (None, *stock.place_names):
                return None
            if row.series.measure in MEASURES:
                checker.checked(row.series._asdict() | row._asdict(), "observations")
        return made_of(stock, setup.rows, setup.climate)
    except (InvalidRequest, ValidationError):
        return None
