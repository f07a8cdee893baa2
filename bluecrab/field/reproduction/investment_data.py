"""The columns that `reproductive-investment` reads, and which of its analyses they allow."""

import numpy as np
from numpy.typing import NDArray

from api_schemas.field.reproductive_investment import InvestmentRequest
from api_schemas.temperature import COLDEST_C, WARMEST_C
from bluecrab.errors import InvalidRequest, field_error
from bluecrab.field.records import GROUP, FieldColumn, Records, read_records
from bluecrab.field.reproduction.examples import SPIDER_CRABS
from bluecrab.inputs.case import Case

# The columns of each analysis. Having any but the shared egg weight asks for it.
EGG_NUMBER = ("egg_min_diameter_mm", "egg_max_diameter_mm", "egg_dry_weight_mg")
ENERGY = ("soma_dry_weight_mg", "ovary_dry_weight_mg", "egg_dry_weight_mg")
_OXYGEN = ("oxygen_ul_per_hour", "dry_weight_g", "temperature_c")
OXYGEN_PER_GRAM = ("oxygen_ul_per_hour_g", "temperature_c")

_RANGES = {
    "egg_min_diameter_mm": (0.01, 20),
    "egg_max_diameter_mm": (0.01, 20),
    "egg_dry_weight_mg": (0, 1e7),
    "soma_dry_weight_mg": (0.001, 1e8),
    "ovary_dry_weight_mg": (0, 1e7),
    "egg_stage": (1, 4),
    "temperature_c": (COLDEST_C, WARMEST_C),
    "oxygen_ul_per_hour": (1e-6, 1e9),
    "dry_weight_g": (1e-6, 1e5),
    "oxygen_ul_per_hour_g": (1e-6, 1e9),
}


def read(case: Case[InvestmentRequest]) -> Records:
    """Blanks are NaN, since a female may have been measured for only one analysis."""
    wanted = [_column(name, optional=True) for name in _RANGES]
    records = read_records(case, [*wanted, GROUP], SPIDER_CRABS)
    needed = [
        *(EGG_NUMBER if any(name in records for name in EGG_NUMBER[:2]) else ()),
        *(ENERGY if any(name in records for name in ENERGY[:2]) else ()),
        *(OXYGEN_PER_GRAM if "oxygen_ul_per_hour_g" in records else ()),
    ]
    is_per_female = "oxygen_ul_per_hour" in records and "oxygen_ul_per_hour_g" not in records
    needed += _OXYGEN if is_per_female else ()
    for name in needed or EGG_NUMBER:
        if name not in records:
            read_records(case, [_column(name, optional=False)], SPIDER_CRABS)  # lists what is there
            header = getattr(case.request.columns, name)
            raise InvalidRequest.at(f"columns.{name}", header, "a column with values in it")

    if is_per_female:
        per_gram = records["oxygen_ul_per_hour"] / records["dry_weight_g"]
        records.columns["oxygen_ul_per_hour_g"] = per_gram
    records.columns["egg_stage"] = _stages(case.request, records)
    return records


def _column(name: str, *, optional: bool) -> FieldColumn:
    return FieldColumn(name, "number", *_RANGES[name], optional=optional, keep_blanks=True)


def _stages(request: InvestmentRequest, records: Records) -> NDArray[np.int64]:
    stages = records.columns.get("egg_stage", np.full(len(records), np.nan))
    stages = np.nan_to_num(stages, nan=request.egg_stage)
    if np.any(between := stages % 1 != 0):
        fault = f"has {stages[between][0]:g} {records.place(between.argmax())}"
        header = request.columns.egg_stage
        raise InvalidRequest([field_error("columns.egg_stage", header, "1, 2, 3 or 4", fault)])
    return np.asarray(stages, dtype=np.int64)
