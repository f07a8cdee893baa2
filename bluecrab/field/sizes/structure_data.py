"""The columns that `size-structure` reads."""

import dataclasses
from dataclasses import dataclass

import numpy as np

from api_schemas.field.size_structure import SizeStructureRequest
from bluecrab.errors import InvalidRequest
from bluecrab.field.records import WIDTH, FieldColumn, Records, read_records
from bluecrab.field.sizes.examples import SURVEY
from bluecrab.inputs.case import Case

_MOST_CRABS = 1_000_000
_LABELS = [
    FieldColumn("sex", "sex"),
    FieldColumn("stage", "label", most_labels=30, optional=True),
    FieldColumn("site", "label", optional=True),
]
_VALUES = {
    "none": FieldColumn("value"),
    "log": FieldColumn("value", least=1e-9),
    "angular": FieldColumn("value", least=0, most=100),
}


@dataclass(frozen=True)
class SizeSample:
    rows: Records
    """As they were given."""
    crabs: Records
    """One row a crab. Always has `site`, `stage`, and the `value` to compare, perhaps NaN."""
    factors: dict[str, str]
    """From each factor's name to its column of `crabs`."""


def read(case: Case[SizeStructureRequest]) -> SizeSample:
    names, comparison = case.request.columns, case.request.comparison
    header = comparison.value or names.width_mm
    value = dataclasses.replace(
        _VALUES[comparison.transform], keep_blanks=True, header=header, field="comparison.value"
    )
    wanted = [
        WIDTH,
        *_LABELS,
        value,
        FieldColumn("count", least=0, most=_MOST_CRABS, optional=True),
    ]
    known = {getattr(names, column.name): column.name for column in _LABELS}
    factors = {}
    for index, name in enumerate(comparison.factors or []):
        field = f"comparison.factors[{index}]"
        factors[name] = known.get(name, field)
        wanted.append(FieldColumn(field, "label", keep_blanks=True, header=name, field=field))

    records = read_records(case, wanted, SURVEY)
    if comparison.transform == "angular" and not np.any(records["value"] > 1):
        records.columns["value"] = 100 * records["value"]  # an upload keeps 25% as 0.25
        records.warnings.append(f"{header} was read as fractions, and is given as percentages.")
    if "stage" in records:
        records.columns["stage"] = np.array([stage.lower() for stage in records["stage"]], object)
    for name in ("site", "stage"):
        records.columns[name] = records.labels(name)
    varied = [name for name in ("site", "stage") if len(set(records[name])) > 1]
    factors = factors or {name: name for name in [*varied[:1], "sex"]}
    return SizeSample(records, _one_row_a_crab(records, names.count), factors)


def _one_row_a_crab(records: Records, header: str | None) -> Records:
    counts = records.counts()
    if np.any(counts % 1) or counts.sum() > _MOST_CRABS:
        allowed = f"a column of whole numbers that add up to at most {_MOST_CRABS:,}"
        raise InvalidRequest.at("columns.count", header, allowed)
    rows = np.repeat(np.arange(len(records)), counts.astype(int))
    columns = {name: values[rows] for name, values in records.columns.items()}
    return dataclasses.replace(records, columns=columns, row_numbers=records.row_numbers[rows])
