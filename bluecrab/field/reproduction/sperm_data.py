"""The columns that `sperm-counts` reads, as total counts and fractions of fullness."""

import dataclasses

import numpy as np

from api_schemas.field.sperm_counts import SpermCountsRequest
from bluecrab.errors import InvalidRequest
from bluecrab.field.records import FieldColumn, Records, read_records
from bluecrab.field.reproduction.published_counts import RAINS
from bluecrab.inputs.case import Case

_TOTAL = [FieldColumn("sperm_count", least=0)]
_RAW = [
    FieldColumn("count_per_square", least=0, most=1e6),
    FieldColumn("sample_volume_ml", least=0, most=1e3),
]


def read(case: Case[SpermCountsRequest]) -> Records:
    """Holds `sperm_count`, `river`, and a `fullness` and `sex_ratio` that are NaN if not known."""
    request = case.request
    wanted = [
        *_count_columns(case),
        FieldColumn("river", "label", optional=True),
        FieldColumn("fullness", least=0, most=100, optional=True, keep_blanks=True),
        FieldColumn("sex_ratio", least=0, most=1e4, optional=True, keep_blanks=True),
    ]
    records = read_records(case, wanted, RAINS)
    columns = records.columns
    if "sperm_count" not in records:
        slide = request.hemocytometer
        per_ml = records["count_per_square"] / slide.square_ul * 1000
        subsamples = records["sample_volume_ml"] / slide.subsample_ml
        columns["sperm_count"] = per_ml * slide.diluted_ml * subsamples
    if "fullness" in records:  # an upload keeps 25% as 0.25
        unit, full = ("percentage", 100) if np.any(records["fullness"] > 1) else ("fraction", 1)
        records.warnings.append(f"Fullness was read as a {unit}.")
        columns["fullness"] = records["fullness"] / full
    columns["river"] = records.labels("river")
    for name in ("fullness", "sex_ratio"):
        columns.setdefault(name, np.full(len(records), np.nan))
    return records


def _count_columns(case: Case[SpermCountsRequest]) -> list[FieldColumn]:
    """Totals, unless the data have only raw counts."""
    either = [dataclasses.replace(each, optional=True, keep_blanks=True) for each in _TOTAL + _RAW]
    found = read_records(case, either, RAINS)
    is_raw = "sperm_count" not in found and "count_per_square" in found
    columns = _RAW if is_raw else _TOTAL
    for column in columns:
        if getattr(case.request.columns, column.name) is None:
            allowed = "a column: counts need sperm_count, or count_per_square and sample_volume_ml"
            raise InvalidRequest.at(f"columns.{column.name}", None, allowed)
    return columns
