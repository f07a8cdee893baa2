"""The columns that `size-regression` reads, and the two that it works out from molt dates."""

from dataclasses import replace
from datetime import timedelta

import numpy as np

from api_schemas.field.size_regression import MAX_BREAKPOINTS, SizeRegressionRequest
from bluecrab.errors import InvalidRequest, field_error
from bluecrab.execution.model import Size
from bluecrab.execution.pieces import count_pieces
from bluecrab.execution.validation import validate
from bluecrab.field.hooks import count_rows, holding_work
from bluecrab.field.records import GROUP, FieldColumn, Records, read_records
from bluecrab.field.sizes.examples import MOLTS
from bluecrab.inputs.case import Case
from bluecrab.inputs.temperature import temperatures
from bluecrab.readers.headers import column_name, read_header

_FROM_MOLT_DATES = ("intermolt_days", "mean_temperature_c")
_SMALLEST_POSITIVE = 1e-9


def size(case: Case[SizeRegressionRequest]) -> Size:
    request, rows = case.request, count_rows(case)
    searches = MAX_BREAKPOINTS if request.breakpoints == "auto" else request.breakpoints
    groups = max(len(set(case.once(read).labels("group"))), 1) if searches else 1
    work = groups * searches * 500_000
    return Size(
        rounds=(max(count_pieces(work, 10e6, groups), 1),),
        work=rows * 100 + work,
        result_rows=rows if request.molt_dates else 0,
        piece_work=holding_work(case, more_columns=3 * len(request.covariates)),
    )


def check(case: Case[SizeRegressionRequest]) -> SizeRegressionRequest:
    """An upload's `Width (cm)` is now `width_mm`, and its slope must be labelled so."""
    request = case.request
    case.once(read)
    if (dataset := case.dataset(request.data)) is None:
        return request

    def stored(name: str) -> str:
        is_renamed = name not in dataset.columns and column_name(name) in dataset.columns
        return column_name(name) if is_renamed and read_header(name).unit else name

    covariates = [stored(name) for name in request.covariates]
    names = {"x": stored(request.x), "y": stored(request.y), "covariates": covariates}
    return validate(SizeRegressionRequest, request.model_dump() | names)


def read(case: Case[SizeRegressionRequest]) -> Records:
    """Holds `x`, `y`, `covariates[0]` and so on, and `group` if there is one."""
    request = case.request
    headers = {"x": request.x, "y": request.y}
    headers |= {f"covariates[{index}]": name for index, name in enumerate(request.covariates)}
    positive = {"x"} if request.log_x or request.x_power != 1 or request.response != "y" else set()
    positive |= {"y"} if request.log_y else set()
    derived = {
        field: header
        for field, header in headers.items()
        if request.molt_dates and header in _FROM_MOLT_DATES
    }
    wanted = [
        FieldColumn(
            field,
            least=_SMALLEST_POSITIVE if field in positive else FieldColumn.least,
            header=header,
            field=field,
        )
        for field, header in headers.items()
        if field not in derived
    ]
    if request.group:
        wanted.append(replace(GROUP, header=request.group, field="group"))
    for name, header in request.molt_dates or []:
        field = f"molt_dates.{name}"
        wanted.append(FieldColumn(name, "date", most_labels=100_000, header=header, field=field))

    records = read_records(case, wanted, MOLTS)
    if request.molt_dates:
        _add_intermolts(case, records, request.molt_dates.second)
    for field, header in derived.items():
        records.columns[field] = records[header]
        if field in positive and np.any(records[field] < _SMALLEST_POSITIVE):
            raise InvalidRequest.at(field, header, "a column of numbers above 0, for this scale")
    return records


def _add_intermolts(case: Case[SizeRegressionRequest], records: Records, header: str) -> None:
    """From the day of the first molt to the day before the second (Bryant 1991, appendix 1)."""
    first, second = records["first"], records["second"]
    days = (second - first).astype(float)
    if np.any(days <= 0):
        index = np.argmax(days <= 0)
        fault = f"has {second[index]} {records.place(index)}"
        allowed = f"later than the first molt, {first[index]}"
        raise InvalidRequest([field_error("molt_dates.second", header, allowed, fault)])
    degree_days = np.zeros(0)
    if len(records):
        last_day = second.max().item() - timedelta(days=1)
        water = temperatures(case, case.request.temperature, first.min().item(), last_day)
        records.warnings.extend(water.warnings)
        total = np.concatenate([[0], np.cumsum(water.daily_c)])
        start, stop = (np.searchsorted(water.dates, dates) for dates in (first, second))
        degree_days = total[stop] - total[start]
    # Rounded, so that a tank at one temperature is seen not to vary.
    records.columns.update(intermolt_days=days, mean_temperature_c=(degree_days / days).round(6))
