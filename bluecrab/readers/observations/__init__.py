"""Indices, counts, catches, effort and sizes, from any survey or fleet.

Each column of values gives an observation for each of its cells. What the observation is of comes
from the column's header, or else from the row's labels, or else from the options.
"""

import re
from collections.abc import Iterator
from functools import cache, partial

import numpy as np
from pydantic import ValidationError

from api_schemas import observations as schema
from api_schemas.datasets import Cell
from api_schemas.observations import ObservationRow
from bluecrab.arrays import Floats
from bluecrab.readers import across, catch, grades, periods, roles
from bluecrab.readers.errors import (
    FileTooLarge,
    NothingToRead,
    UnreadableFile,
    choose,
    quoted,
)
from bluecrab.readers.frame import Column, Frame
from bluecrab.readers.observations.columns import ROLES, SOURCE, WIDTH, class_of, keep_values
from bluecrab.readers.observations.figures import cvs_of, error_columns, numbers_in
from bluecrab.readers.observations.labels import FIELDS, Labels, edges_of, in_header, row_labels
from bluecrab.readers.observations.measures import measure_of

_TOTAL = re.compile(r"(?i)(?:grand |sub-?)?totals?|sum")
_TIME_OF_YEAR = r"(?i)\b(?:march|april|may|june|july|august|\w+ber|spring|summer|fall|autumn)\b"


def read_observations(frame: Frame) -> dict[str, list[Cell]]:
    """Rows are put in order of their labels, so their order in the file does not change the id."""
    frame.require_header()
    across.turn_under_year(frame, f"years|{periods.YEAR}|{SOURCE}|index|{WIDTH}")
    roles.give_roles(frame, ROLES)
    keep_values(frame)
    if frame.options.year in (None, "any") and not frame.one("date"):
        advice = "If the file is of one year, give the option year."
        roles.need(frame, "year", advice, "Which year are these figures of?")
    columns = frame.all("size", "value") or roles.need(frame, "value")
    if sum(np.count_nonzero(column.cells) for column in columns) > schema.MOST_OBSERVATIONS:
        raise FileTooLarge(f"The file has over {schema.MOST_OBSERVATIONS:,} figures.")
    catch.fill_down(frame, frame.all("source", "measure", "year"))
    grades.keep_commercial_crabs(frame)
    for column in frame.all("source", "part", "month"):
        is_total = column.where(_TOTAL.fullmatch)
        frame.remove(is_total & ~is_total.all(), "a total of other rows", warn=False)
    labels, values = row_labels(frame), {column: numbers_in(frame, column) for column in columns}
    edges = edges_of(frame, [class_of(column) for column in frame.all("size")], None)
    errors = error_columns(frame)
    has_sizes = np.any([values[column] > 0 for column in frame.all("size")], axis=0)
    found: list[tuple[ObservationRow, int]] = []
    for column in columns:
        if column.role == "size":
            values[column][(values[column] == 0) & ~has_sizes] = np.nan  # no crabs were measured
        own, cvs = (
            in_header(frame, column, edges),
            cvs_of(frame, errors.get(column), values[column]),
        )
        found += _observations(frame, column, values[column], cvs, labels, own)
    if not found:
        raise NothingToRead(f"{frame.heading} has no values under it.")
    rows, lines = schema.with_spans([row for row, _ in found]), [line for _, line in found]
    _refuse_repeats(frame, rows, lines)
    frame.note_skipped(frame.lines[np.isnan([*values.values()]).all(0)], "no value")
    frame.warn_of_unused()
    cells = [(*vars(row).values(), line) for row, line in zip(rows, lines, strict=True)]
    cells.sort(key=lambda row: [(cell is not None, cell) for cell in row])
    frame.lines = np.array([row[-1] for row in cells])
    return dict(zip([*FIELDS, "line"], map(list, zip(*cells, strict=True)), strict=True))


def _refuse_repeats(frame: Frame, rows: list[ObservationRow], lines: list[int]) -> None:
    if pair := schema.first_repeat(rows):
        row, (first, second) = rows[pair[0]], (lines[place] for place in pair)
        message = (
            f"Line {second} has a second {row.measure} of {quoted(row.source)} for the same time "
            f"and crabs as line {first}. Keep one, set months to the number that each covers, or "
            f"give the column that tells them apart its role, with columns. {frame.found()}"
        )
        if row.month != rows[pair[1]].month:
            raise choose(message, "months", "1")
        both = np.isin(frame.lines, (first, second))
        apart = [column for column in frame.all(None) if len({*column.cells[both]}) > 1]
        proposals = [{column: role} for column in apart for role in ("part", "place")]
        alone = [{column: "value"} for column in frame.all("value") if first == second]
        raise roles.ask(frame, message, proposals + alone)


def _observations(
    frame: Frame, column: Column, values: Floats, cvs: Floats, labels: Labels, own: Labels
) -> Iterator[tuple[ObservationRow, int]]:
    """Those of one column of values, each with its line. `own` is what its header says."""
    measure, units = cache(partial(measure_of, frame, column)), frame.one("unit")
    frame.use("value", [column])
    if not (own.get("source") or frame.options.source or frame.one("part")):
        advice = "If it is of one survey or fleet, give the option source."
        roles.need(frame, "source", advice, "Which survey or fleet are these figures from?")
    for row in np.flatnonzero(~np.isnan(values)).tolist():
        fields, line = {name: each[row] for name, each in labels.items()} | own, frame.lines[row]
        if column.role == "value":
            fields["measure"], scale = measure(fields["measure"], units.cells[row] if units else "")
            values[row] *= scale
        fields["value"] = float(f"{values[row]:.12g}") + 0.0
        fields["cv"] = None if np.isnan(cvs[row]) else float(cvs[row])
        if not fields["month"] and re.search(_TIME_OF_YEAR, source := fields["source"] or ""):
            frame.warn(f"{quoted(source)} gives no month, and was taken to be of January.")
        try:
            yield ObservationRow(**fields), column.line or int(line)
        except ValidationError as error:
            fault = error.errors()[0]
            said = fault.get("ctx", {})
            name = str(said.get("field") or fault["loc"][0])
            given = "blank" if fields[name] is None else fields[name]
            allowed = said.get("allowed") or fault["msg"].removeprefix("Input should be ")
            message = f"{frame.where(column, row)} cannot be used: its {name} is {given}."
            raise UnreadableFile(f"{message} It must be {allowed}.") from None
